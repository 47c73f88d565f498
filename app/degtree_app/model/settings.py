"""The old address of these names."""

from degtree_app.model.launch import Launch
from degtree_core.settings import Settings, settings_for

__all__ = ["Launch", "Settings", "settings_for"]

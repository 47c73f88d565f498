"""The earlier home of these names, which are now in `degtree_core.formats`."""

from degtree_core.model.columns.choices import Ambiguous as AmbiguousTable
from degtree_core.model.columns.choices import Layout

__all__ = ["AmbiguousTable", "Layout"]

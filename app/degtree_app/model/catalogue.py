"""The old address of these names."""

from degtree_core.catalogue import Catalogue

__all__ = ["Catalogue"]

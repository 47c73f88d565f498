"""Moved to `double_tree` and `christofides`."""

from degtree_core.algorithms.christofides import CHRISTOFIDES
from degtree_core.algorithms.double_tree import DOUBLE_TREE
from degtree_core.machinery.euler.matching import match_all_but_two

__all__ = ["CHRISTOFIDES", "DOUBLE_TREE", "match_all_but_two"]

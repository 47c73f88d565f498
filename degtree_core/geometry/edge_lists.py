"""Telling whether rows of values could be the edges of a graph."""

from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from degtree_core.geometry import trees
from degtree_core.geometry.points import Floats


def is_connected(pairs: Iterable[Sequence[Hashable]]) -> bool:
    """Do these pairs of names make one graph, with no edge from a vertex to itself?"""
    index: dict[Hashable, int] = {}
    ends = np.array([[index.setdefault(name, len(index)) for name in pair] for pair in pairs])
    return bool((ends[:, 0] != ends[:, 1]).all()) and trees.components(len(index), ends)[0] == 1


def looks_like_edges(rows: Floats) -> bool:
    """Could these points in space be triples (u, v, cost)? Then u and v are whole numbers that
    differ, and they name few vertices for so many rows, or all the numbers up to the last."""
    if rows.shape[1] != 3 or len(rows) < 2:
        return False
    ends = rows[:, :2]
    if ends.min() < 0 or (ends != np.rint(ends)).any():
        return False
    vertices, loops = np.unique(ends), np.count_nonzero(ends[:, 0] == ends[:, 1])
    few = len(vertices) <= len(rows) + 1 or vertices[-1] <= len(vertices)
    return bool(few and 10 * loops < len(rows))

"""Nearest neighbours, each answer with a bound on what it leaves out."""

from typing import Any

import numpy as np

from degtree_core.cancelling import slices
from degtree_core.geometry.kdtree import KdTree, Members, build_tree, everyone, find_nearest
from degtree_core.geometry.points import Floats, Ints
from degtree_core.geometry.trees import distinct
from degtree_core.jit import expect, kernel

ROUNDING = 1e-12
"""A radius stops this share short of the last neighbour, with whom others may tie."""


def kd_tree(points: Floats) -> Any:
    """scipy's k-d tree, for searches that must never wait for the compiler."""
    from scipy.spatial import cKDTree  # slow to import

    return cKDTree(points, balanced_tree=False, compact_nodes=False)


class Neighbours:
    """Finds the nearest among a fixed subset of the points, the members."""

    def __init__(self, points: Floats, members: Ints) -> None:
        self.points = points
        self.members = members
        self._tree = build_tree(points[members])
        self._home = np.ones(len(points), np.intp)
        self._home[members[self._tree.vertex]] = self._tree.leaf

    def nearest(self, sources: Ints, k: int) -> tuple[Ints, Floats, Floats]:
        """Each source's k nearest members, their distances, and a radius.

        Ties go to the earlier member. Every member that a row leaves out is at least that row's
        radius away.
        """
        k, homes = min(k, len(self.members)), self._home[sources]
        index, span = np.empty((len(sources), k), np.intp), np.empty((len(sources), k))
        if k:
            at, order, members = self.points[sources], np.argsort(homes), everyone(self._tree, k)
            expect(len(sources) * (k + 4) * 6e-6, _fill_rows)
            for start, stop in slices(len(sources)):
                _fill_rows(self._tree, members, at, homes, order[start:stop], index, span)
        if k == len(self.members):
            return self.members[index], span, np.full(len(sources), np.inf)
        return self.members[index], span, span[:, -1] * (1 - ROUNDING)


@kernel(allocates=False, views=True)
def _fill_rows(
    tree: KdTree, members: Members, at: Floats, homes: Ints, rows: Ints, index: Ints, span: Floats
) -> None:
    k = len(members.found)
    for row in rows:
        find_nearest(tree, members, at[row, 0], at[row, 1], homes[row], k)
        for column in range(k):
            index[row, column] = tree.vertex[members.found[column]]
            span[row, column] = members.length[column]


def near_pairs(points: Floats, k: int) -> Ints:
    """The edges from each point to its k nearest."""
    every = np.arange(len(points))
    near = Neighbours(points, every).nearest(every, k + 1)[0]
    return distinct(np.column_stack([every.repeat(near.shape[1]), near.ravel()]), len(points))

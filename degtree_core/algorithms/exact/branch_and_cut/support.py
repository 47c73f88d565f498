"""The graph of the edges that a fractional answer uses."""

from typing import NamedTuple

import numpy as np

from degtree_core.geometry import trees
from degtree_core.geometry.points import Flags, Floats, Ints

WHOLE = 1e-6
"""A share this close to 0 or 1 counts as a whole number."""


class Support(NamedTuple):
    """The edges that an answer uses, and their shares, between groups of the core's vertices."""

    size: int
    group: Ints
    edges: Ints
    share: Floats

    def shrunk(self, links: Ints) -> "Support":
        """Merge the groups that these links join. Parallel edges add up."""
        size, merged = trees.components(self.size, links)
        ends = np.sort(merged[self.edges], axis=1)
        apart = ends[:, 0] != ends[:, 1]
        codes, which = np.unique(ends[apart, 0] * size + ends[apart, 1], return_inverse=True)
        edges = np.column_stack(np.divmod(codes, size))
        share = np.bincount(which, self.share[apart]).astype(float)
        return Support(size, merged[self.group], edges, share)

    def load(self) -> Floats:
        return np.bincount(self.edges.ravel(), self.share.repeat(2), self.size).astype(float)

    def members(self, groups: Ints) -> Flags:
        """Which of the core's vertices are in these groups."""
        chosen = np.zeros(self.size, dtype=bool)
        chosen[groups] = True
        return chosen[self.group]


def support(size: int, edges: Ints, share: Floats) -> Support:
    used = (share > WHOLE) & (edges.max(axis=1) < size)
    return Support(size, np.arange(size), edges[used], share[used])

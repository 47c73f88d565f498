"""The graph of the edges that a fractional solution uses."""

from typing import NamedTuple

import numpy as np

from degtree_core.geometry import trees
from degtree_core.geometry.points import Flags, Floats, Ints

INTEGRAL = 1e-6
"""An LP value this close to 0 or 1 counts as a whole number."""


class Support(NamedTuple):
    """The support graph: the edges of positive LP value, between groups of the core's vertices."""

    size: int
    group: Ints
    edges: Ints
    lp_value: Floats

    def shrunk(self, links: Ints) -> "Support":
        """Merge the groups that these links join. Parallel edges add up."""
        size, merged = trees.components(self.size, links)
        ends = np.sort(merged[self.edges], axis=1)
        apart = ends[:, 0] != ends[:, 1]
        codes, which = np.unique(ends[apart] @ np.array([size, 1], np.int64), return_inverse=True)
        edges = np.column_stack(np.divmod(codes, size))
        lp_value = np.bincount(which, self.lp_value[apart]).astype(float)
        return Support(size, merged[self.group], edges, lp_value)

    def load(self) -> Floats:
        return np.bincount(self.edges.ravel(), self.lp_value.repeat(2), self.size).astype(float)

    def members(self, groups: Ints) -> Flags:
        """Which of the core's vertices are in these groups."""
        chosen = np.zeros(self.size, dtype=bool)
        chosen[groups] = True
        return chosen[self.group]


def support(size: int, edges: Ints, lp_value: Floats) -> Support:
    used = (lp_value > INTEGRAL) & (edges.max(axis=1) < size)
    return Support(size, np.arange(size), edges[used], lp_value[used])

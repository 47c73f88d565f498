"""Lists of nearest neighbours, made only for the vertices that are asked about again and again."""

from typing import NamedTuple

import numpy as np

from degtree_core.geometry.kdtree import KdTree, Members, everyone, find_nearest
from degtree_core.geometry.points import Floats, Ints
from degtree_core.jit import kernel

LISTED = 12
PATIENCE = 3
"""A list costs about as much as this many searches of the k-d tree."""


class Nearby(NamedTuple):
    """Once p has been asked about more than PATIENCE times, row p holds its nearest other
    vertices, in order of length and then of vertex number."""

    asked: Ints
    neighbour: Ints
    length: Floats
    members: Members


def nobody_nearby(space: KdTree) -> Nearby:
    n = len(space.x)
    shape = n, min(LISTED, n - 1)
    members = everyone(space, shape[1] + 1)
    return Nearby(np.zeros(n, np.intp), np.empty(shape, np.intp), np.empty(shape), members)


@kernel(allocates=False, inline=True)
def listed_neighbours(space: KdTree, nearby: Nearby, p: int) -> int:
    """How many neighbours row p holds."""
    if nearby.asked[p] <= PATIENCE:
        nearby.asked[p] += 1
        if nearby.asked[p] <= PATIENCE:
            return 0
        _fill_row(space, nearby, p)
    count: int = nearby.length.shape[1]
    return count


@kernel(allocates=False)
def _fill_row(space: KdTree, nearby: Nearby, p: int) -> None:
    found, count, source = nearby.members.found, nearby.length.shape[1], 0
    find_nearest(space, nearby.members, space.x[p], space.y[p], space.leaf[p], count + 1)
    for column in range(count):
        source += found[source] == p
        nearby.neighbour[p, column] = found[source]
        nearby.length[p, column] = nearby.members.length[source]
        source += 1

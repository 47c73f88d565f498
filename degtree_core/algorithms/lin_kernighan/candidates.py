"""The few edges at each vertex that a light tree is likely to use."""

from weakref import WeakKeyDictionary

import numpy as np

from degtree_core.cancelling import check_cancelled, slices
from degtree_core.geometry.neighbours import Neighbours
from degtree_core.geometry.points import Floats, Ints, lengths
from degtree_core.geometry.trees import distinct
from degtree_core.model.algorithm import Problem

NEAREST = 4
LOOKED_AT = 12
"""How many of a vertex's nearest neighbours are searched for one in each quadrant."""

_known: WeakKeyDictionary[Problem, Ints] = WeakKeyDictionary()


def candidates(problem: Problem) -> Ints:
    """The MST, and edges to near neighbours on every side, shortest first."""
    if problem not in _known:
        points, every = problem.points, np.arange(problem.n)
        leaf = problem.bounds == 1
        found = [problem.instance.mst, *_all_round(points, every[~leaf])]
        found.append(nearest_pairs(points, every[leaf], every[~leaf], NEAREST + 2))
        _known[problem] = shortest_first(points, np.vstack(found))
    return _known[problem]


def _all_round(points: Floats, members: Ints) -> list[Ints]:
    """Edges to each member's nearest few, and to its nearest in each quadrant.

    The members that find a quadrant empty lie on the rim of a cluster. They look again among
    themselves, and so see across the gaps between clusters.
    """
    found, nearest = [], NEAREST
    while len(members) > 1:
        index, rim = Neighbours(points, members), []
        for start, stop in slices(len(members)):
            sources = members[start:stop]
            near = index.nearest(sources, LOOKED_AT + 1)[0]
            dx, dy = (points[near, axis] - points[sources, axis, None] for axis in (0, 1))
            # Each half-axis belongs to one quadrant, which gives a lattice all four neighbours.
            quadrants = [(dx > 0) & (dy >= 0), (dx <= 0) & (dy > 0)]
            quadrants += (dx < 0) & (dy <= 0), (dx >= 0) & (dy < 0)
            chosen = np.zeros(near.shape, dtype=bool)
            chosen[:, : nearest + 1] = True
            for inside in quadrants:
                chosen[np.arange(len(near)), inside.argmax(axis=1)] = True
            found.append(np.column_stack([sources[chosen.nonzero()[0]], near[chosen]]))
            rim.append(sources[~np.all([inside.any(axis=1) for inside in quadrants], axis=0)])
        fewer, nearest = np.concatenate(rim), 0
        members = fewer if len(fewer) < 0.7 * len(members) else fewer[::2]
    return found


def nearest_pairs(points: Floats, sources: Ints, members: Ints, count: int) -> Ints:
    """The edges from each source to its `count` nearest members."""
    found = [np.empty((0, 2), dtype=np.intp)]
    if len(sources) and len(members):
        index = Neighbours(points, members)
        for start, stop in slices(len(sources)):
            near = index.nearest(sources[start:stop], count)[0]
            found.append(np.column_stack([sources[start:stop].repeat(near.shape[1]), near.ravel()]))
    return np.vstack(found)


def shortest_first(points: Floats, pairs: Ints) -> Ints:
    """The distinct edges among these pairs, each with its lower vertex first."""
    edges = distinct(pairs, len(points))
    if len(edges) > 100_000:
        check_cancelled()
    return edges[np.argsort(lengths(points, edges), kind="stable")]


def grouped(n: int, vertices: Ints) -> tuple[Ints, Ints]:
    """(first, order), such that order[first[v]:first[v + 1]] are the places of v, in order."""
    count = len(vertices)
    order = np.sort(vertices * count + np.arange(count)) % count  # faster than a stable argsort
    return np.append(0, np.bincount(vertices, minlength=n).cumsum()), order

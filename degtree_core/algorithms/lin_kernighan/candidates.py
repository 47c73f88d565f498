"""The few edges at each vertex that a light tree is likely to use."""

from functools import singledispatch
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from degtree_core.cancelling import check_cancelled, slices
from degtree_core.costs.base import NO_NEIGHBOUR, Costs
from degtree_core.costs.plane import PlaneCosts
from degtree_core.geometry.neighbours import Neighbours
from degtree_core.geometry.points import Floats, Ints
from degtree_core.geometry.trees import distinct
from degtree_core.model.algorithm import Problem

SMALL = 200
"""Up to this many vertices, a search is short enough to do without the compiler. It reads nothing
but costs then, so points and their matrix of distances give the same run."""

CHEAPEST, ACROSS, TESTED = 6, 3, 30
NEAREST, LOOKED_AT = 4, 12
"""In the plane fewer will do, with one in each quadrant from among the nearest LOOKED_AT."""

_known: WeakKeyDictionary[Problem, Ints] = WeakKeyDictionary()


class Guide(NamedTuple):
    """The candidate edges of a search, and the Lagrange multipliers by which it ranks them."""

    pairs: Ints
    multipliers: Floats


def candidates(problem: Problem) -> Ints:
    """The MST, and a few cheap edges at each vertex, cheapest first. Bounds of 1 are not paired."""
    if problem not in _known:
        costs, every, leaf = problem.costs, np.arange(problem.n), problem.bounds == 1
        around = _cheap_edges if problem.n <= SMALL else _promising_edges
        found = [problem.instance.mst, around(costs, every[~leaf], problem.instance.mst)]
        found.append(nearest_pairs(costs, every[leaf], every[~leaf], NEAREST + 2))
        _known[problem] = cheapest_first(costs, np.vstack(found))
    return _known[problem]


def _cheap_edges(costs: Costs, members: Ints, mst: Ints) -> Ints:
    """Each member's cheapest edges to the other members, and some edges between clusters.

    The ends of the MST's heaviest edges lie on the rims of clusters. Searching again among ever
    fewer of those ends finds edges across the gaps.
    """
    few = costs.n <= SMALL and costs.complete and len(members) > CHEAPEST
    found = [
        _unshadowed(costs, members) if few else nearest_pairs(costs, members, members, CHEAPEST)
    ]
    heavy = cheapest_first(costs, mst)
    while len(heavy := heavy[len(heavy) - len(heavy) // 3 :]):
        rim = np.intersect1d(heavy, members)
        found.append(nearest_pairs(costs, rim, rim, ACROSS))
    return np.vstack(found)


def _unshadowed(costs: Costs, members: Ints) -> Ints:
    """Each member's cheapest edges, and those further out that have no vertex in their way.

    This is Gabriel's test, which tells directions apart by costs alone: w is in the way from v to u
    if vw² + wu² < vu².
    """
    near = costs.nearest(members, min(TESTED, len(members) - 1), members)[0]
    square = ((costs.matrix() - costs.lowest) / (costs.highest - costs.lowest or 1.0)) ** 2
    direct = square[members[:, None], near]
    detour = direct.copy()
    for w in near.T[:LOOKED_AT]:
        np.minimum(detour, square[members, w, None] + square[w[:, None], near], out=detour)
    kept = detour >= direct
    kept[:, : CHEAPEST - 1] = True
    # Where costs tie the test removes nothing, so cap the count.
    kept &= kept.cumsum(axis=1) <= LOOKED_AT
    return np.column_stack([members[kept.nonzero()[0]], near[kept]])


_promising_edges = singledispatch(_cheap_edges)


@_promising_edges.register
def _all_round(costs: PlaneCosts, members: Ints, mst: Ints) -> Ints:
    """Edges to each member's nearest few, and to its nearest in each quadrant.

    The members that find a quadrant empty lie on the rim of a cluster. They look again among
    themselves, and so see across the gaps between clusters.
    """
    points, found, nearest = costs.points, [np.empty((0, 2), dtype=np.intp)], NEAREST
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
    return np.vstack(found)


def nearest_pairs(costs: Costs, sources: Ints, members: Ints, count: int) -> Ints:
    """The edges from each source to its `count` cheapest members, or to as many as it has."""
    if not (len(sources) and len(members)):
        return np.empty((0, 2), dtype=np.intp)
    near = costs.nearest(sources, count, members)[0].ravel()
    return np.column_stack([sources.repeat(count), near])[near != NO_NEIGHBOUR]


def cheapest_first(costs: Costs, pairs: Ints) -> Ints:
    """The distinct edges among these pairs, each with its lower vertex first."""
    edges = distinct(pairs, costs.n)
    if len(edges) > 100_000:
        check_cancelled()
    return costs.cheapest_first(edges)


def grouped(n: int, vertices: Ints) -> tuple[Ints, Ints]:
    """(first, order), such that order[first[v]:first[v + 1]] are the places of v, in order."""
    count = len(vertices)
    order = np.sort(vertices * count + np.arange(count)) % count  # faster than a stable argsort
    return np.append(0, np.bincount(vertices, minlength=n).cumsum()), order

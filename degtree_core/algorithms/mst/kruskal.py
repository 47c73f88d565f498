"""The minimum spanning tree, shown in Kruskal's order. It ignores δ: it is the yardstick."""

from itertools import repeat

import numpy as np

from degtree_core.algorithms.mst.narration import apart, lay_mst, lightest, merging
from degtree_core.algorithms.mst.referee import KruskalReferee
from degtree_core.geometry.points import Ints, as_edges, as_pairs
from degtree_core.geometry.trees import among
from degtree_core.model.algorithm import Algorithm, Problem, Steps

SKIPS_UP_TO = 50_000
"""Among more edges than this, those that are skipped are not shown."""

PSEUDOCODE = (
    "T ← no edges",
    "for each edge, cheapest first, until T is one component:",
    "    if it joins two components: add it to T; else skip it, as it would close a cycle",
    "return T",
)


def mst(problem: Problem) -> Steps:
    """The lightest spanning tree of all, whatever its degrees (Kruskal, 1956).

    >>> from degtree_core import solve
    >>> solve([(0, 0), (10, 0), (0, 11), (-12, 0)], "mst").edges
    [(0, 1), (0, 2), (0, 3)]
    """
    if problem.wanted == "tree":
        yield lay_mst(problem, 3)
        return
    taken = problem.costs.cheapest_first(problem.instance.mst)
    told = problem.narrated and problem.costs.edge_count <= SKIPS_UP_TO
    yield apart(1, told)
    skips = _skipped_before(problem, taken) if told else repeat(as_edges(()))
    for done, (link, skipped) in enumerate(zip(as_pairs(taken), skips, strict=False), 1):
        yield merging(3, link, skipped, problem.n - done)
    yield lightest(problem, 4)


def _skipped_before(problem: Problem, taken: Ints) -> list[Ints]:
    """For each edge taken, the edges that were looked at and skipped since the one before it.

    Among edges of equal cost, those of the tree are looked at first.
    """
    costs, every = problem.costs, problem.costs.edges()
    cheaper = every[costs.of(every) < costs.bottleneck(taken)]
    skipped = costs.cheapest_first(cheaper[~among(cheaper, taken, problem.n)])
    return np.split(skipped, np.searchsorted(costs.of(skipped), costs.of(taken)))


MST = Algorithm(
    "mst",
    "Minimum spanning tree",
    mst,
    PSEUDOCODE,
    family="Yardstick",
    summary="Kruskal's algorithm finds the lightest tree of all. It ignores δ.",
    guarantee="optimal if it happens to fit δ",
    citation="J. B. Kruskal (1956)",
    referee=KruskalReferee(),
    bounded=False,
    needs="any",
)

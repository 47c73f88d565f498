"""The minimum spanning tree, shown in Kruskal's order. It ignores δ: it is the yardstick."""

import numpy as np

from degtree_core.algorithms.mst.narration import lay_mst, lightest, merging
from degtree_core.model.algorithm import Algorithm, Problem, Steps
from degtree_core.model.steps import Step

PSEUDOCODE = (
    "T ← no edges",
    "while T is in more than one component:",
    "    add the cheapest edge between two components",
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
    yield Step("phase", 1, "Every vertex starts as a component of its own.")
    order = np.argsort(problem.costs.of(problem.instance.mst), kind="stable")
    for done, row in enumerate(order.tolist(), 1):
        yield merging(3, problem.mst[row], problem.n - done)
    yield lightest(problem, 4)


MST = Algorithm(
    "mst",
    "Minimum spanning tree",
    mst,
    PSEUDOCODE,
    family="Yardstick",
    summary="The lightest tree of all. It ignores δ.",
    guarantee="optimal when it fits δ",
    citation="J. B. Kruskal (1956)",
    bounded=False,
    needs="any",
)

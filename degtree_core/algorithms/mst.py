"""The minimum spanning tree, shown in Kruskal's order. It ignores δ: it is the yardstick."""

import numpy as np

from degtree_core.geometry import trees
from degtree_core.geometry.points import lengths
from degtree_core.model.algorithm import Algorithm, Problem, Steps
from degtree_core.model.steps import Step
from degtree_core.model.words import say

PSEUDOCODE = (
    "T ← no edges",
    "while T is in more than one piece:",
    "    add the shortest edge between two pieces",
    "return T",
)


def mst(problem: Problem) -> Steps:
    yield Step("phase", 1, "Every point starts as a piece of its own.")
    order = np.argsort(lengths(problem.points, problem.instance.mst), kind="stable")
    for done, row in enumerate(order.tolist(), 1):
        link = problem.mst[row]
        says = say(
            "Add {link:e}, of length {link:len}: no edge between two pieces is shorter. "
            "That leaves {left:#piece}.",
            link=link,
            left=problem.n - done,
        )
        yield Step("add", 3, says, add=(link,))
    degree = trees.degrees(problem.n, problem.instance.mst)
    says = say(
        "No spanning tree is lighter than this one, at {weight:n}. "
        "Its highest degree is {top}, {verdict} δ = {delta}.",
        weight=trees.weight(problem.points, problem.instance.mst),
        top=int(degree.max()),
        verdict="above" if degree.max() > problem.delta else "within",
        delta=problem.delta,
    )
    yield Step("phase", 4, says)


MST = Algorithm(
    "mst",
    "Minimum spanning tree",
    mst,
    PSEUDOCODE,
    family="Yardstick",
    summary="The lightest tree of all. It ignores δ, and always fits δ ≥ 5.",
    guarantee="optimal when it fits δ",
    citation="J. B. Kruskal (1956)",
    bounded=False,
)

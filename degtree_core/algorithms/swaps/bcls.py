"""Bi-criteria local search: lighten the tree when that is free, else lower the excess."""

from degtree_core.algorithms.mst.narration import finish, lay_mst
from degtree_core.algorithms.swaps.choices import Lighter, LighterOrLower, Lightest
from degtree_core.algorithms.swaps.narration import take, weighing
from degtree_core.algorithms.swaps.referee import SwapReferee
from degtree_core.algorithms.swaps.tree import SwapTree
from degtree_core.model.algorithm import PAPER, Algorithm, Problem, Steps

PSEUDOCODE = (
    "T ← MST",
    "while the excess is above 0:",
    "    list the swaps that do not raise the excess",
    "    if some make T lighter: make the best of them",
    "    else: make the lightest swap that lowers the excess",
    "return T",
)
REFEREE = SwapReferee(LighterOrLower)


def bcls(problem: Problem) -> Steps:
    """FWLS that also takes every free saving on the way (Andersen and Ras). No known guarantee.

    >>> from degtree_core import solve
    >>> solve([(0, 0), (10, 0), (0, 11), (-12, 0), (0, -13)], "bcls", delta=3).edges
    [(0, 1), (0, 2), (0, 3), (1, 4)]
    """
    tree = SwapTree(problem)
    lighter, lower = Lighter(tree), Lightest(tree)
    yield lay_mst(problem, 1)
    while tree.excess > 0:
        yield weighing(tree, 3, REFEREE, "does not raise it")
        if swap := lighter.improvement():
            yield take(tree, swap, 4, "it saves the most weight without raising the excess")
        else:
            swap = lower.best()
            yield take(
                tree, swap, 5, "no swap saves weight, and this one lowers the excess most cheaply"
            )
        lighter.update(swap)
        lower.update(swap)
    yield finish(problem, 6, tree.ends)


BCLS = Algorithm(
    "bcls",
    "BCLS",
    bcls,
    PSEUDOCODE,
    family="Edge swaps",
    summary="Bi-criteria local search: FWLS that also takes every free saving on the way.",
    citation=PAPER,
    referee=REFEREE,
    least_bound=2,
    needs="any",
)

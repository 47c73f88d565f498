"""Feasibility local search and its two weighted forms: one loop, three ways to choose."""

from functools import partial

from degtree_core.algorithms.mst.narration import finish, lay_mst
from degtree_core.algorithms.swaps.choices import LeastBottleneck, LeastExcess, Lightest
from degtree_core.algorithms.swaps.narration import take, weighing
from degtree_core.algorithms.swaps.referee import SwapReferee
from degtree_core.algorithms.swaps.tree import SwapTree
from degtree_core.model.algorithm import PAPER, Algorithm, Problem, Steps


def descend(referee: SwapReferee, why: str, problem: Problem) -> Steps:
    """Lower the excess by one swap at a time (Andersen and Ras). No known guarantee.

    >>> from degtree_core import solve
    >>> solve([(0, 0), (10, 0), (0, 11), (-12, 0), (0, -13)], "fwls", delta=3).edges
    [(0, 1), (0, 2), (0, 3), (1, 4)]
    """
    tree = SwapTree(problem)
    neighbourhood = referee.chooser(tree)
    yield lay_mst(problem, 1)
    while tree.excess > 0:
        yield weighing(tree, 3, referee, "lowers it")
        swap = neighbourhood.best()
        yield take(tree, swap, 4, why)
        neighbourhood.update(swap)
    yield finish(problem, 5, tree.ends)


def _variant(name: str, summary: str, referee: SwapReferee, choice: str, why: str) -> Algorithm:
    pseudocode = (
        "T ← MST",
        "while the excess is above 0:",
        "    list the swaps that lower the excess",
        f"    make the one that {choice}",
        "return T",
    )
    return Algorithm(
        name,
        name.upper(),
        partial(descend, referee, why),
        pseudocode,
        family="Edge swaps",
        summary=summary,
        objective="bottleneck" if referee.chooser is LeastBottleneck else "weight",
        citation=PAPER,
        referee=referee,
        least_bound=2,
        needs="any",
    )


FLS = _variant(
    "fls",
    "Feasibility local search: lowers the excess fastest, whatever that weighs.",
    SwapReferee(LeastExcess),
    "lowers it most, whatever it weighs",
    "no swap leaves less excess, and weight plays no part",
)
FWLS = _variant(
    "fwls",
    "Feasibility weight local search: the lightest swap that lowers the excess.",
    SwapReferee(Lightest),
    "leaves T lightest",
    "no swap that lowers the excess is lighter",
)
FWLS_B = _variant(
    "fwls-b",
    "FWLS for the bottleneck: lowers the excess and keeps the bottleneck low.",
    SwapReferee(LeastBottleneck),
    "leaves the least bottleneck; in a tie, the least weight",
    "no swap that lowers the excess leaves a lower bottleneck",
)

"""Diminishing neighbourhood local search: relieve a vertex, then never let it relapse."""

from degtree_core.algorithms.mst.narration import finish, lay_mst
from degtree_core.algorithms.swaps.choices import LightestUnlocked
from degtree_core.algorithms.swaps.locks import forbidden_swap, limiting, lock_state, locking
from degtree_core.algorithms.swaps.narration import take, weighing
from degtree_core.algorithms.swaps.referee import SwapReferee
from degtree_core.algorithms.swaps.tree import SwapTree
from degtree_core.model.algorithm import PAPER, Algorithm, Problem, Steps

PSEUDOCODE = (
    "T ← MST; every vertex is unlocked",
    "while some vertex is overloaded:",
    "    list the swaps that lower an overloaded vertex's degree, and do not raise the degree "
    "of a locked vertex, or of a semi-locked one at δ",
    "    make the one that leaves T lightest",
    "    lock each vertex whose degree fell, or semi-lock it if it is within δ",
    "    add a cut: the relieved vertex stays below its old degree",
    "return T",
)
ALLOWED = "lowers an overloaded vertex's degree and obeys the locks"
REFEREE = SwapReferee(LightestUnlocked)


def dnls(problem: Problem) -> Steps:
    """Andersen and Ras's search. It always ends, but has no known guarantee on the weight.

    >>> from degtree_core import solve
    >>> solve([(0, 0), (10, 0), (0, 11), (-12, 0), (0, -13)], "dnls", delta=3).edges
    [(0, 1), (0, 2), (0, 3), (1, 4)]
    """
    tree = SwapTree(problem)
    status: dict[int, str] = {}  # a vertex that is not in here is unlocked
    neighbourhood = LightestUnlocked(tree, status)
    yield lay_mst(problem, 1)
    while tree.excess > 0:
        forbidden = forbidden_swap(neighbourhood, status)
        yield weighing(tree, 3, REFEREE, ALLOWED, forbidden)
        swap = neighbourhood.best()
        yield take(tree, swap, 4, "no allowed swap leaves a lighter tree", forbidden)
        marks = {v: lock_state(tree.degree[v], tree.bound[v]) for v in swap.lowered}
        yield locking(tree, 5, marks, status)
        yield limiting(tree, 6, swap.lowered, status)
        status.update(marks)
        neighbourhood.update(swap)
    yield finish(problem, 7, tree.ends)


DNLS = Algorithm(
    "dnls",
    "DNLS",
    dnls,
    PSEUDOCODE,
    family="Edge swaps",
    summary="Diminishing neighbourhood local search: swaps, with locks against undoing them.",
    citation=PAPER,
    referee=REFEREE,
    least_bound=2,
    needs="any",
)

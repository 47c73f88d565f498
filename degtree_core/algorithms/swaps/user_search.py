"""`swap_search`: an edge-swap algorithm from a user's rule for what is allowed, best and marked."""

import hashlib
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from degtree_core.algorithms.mst.narration import finish, lay_mst
from degtree_core.algorithms.swaps.narration import forbid, no_swap_left, take, weighing
from degtree_core.algorithms.swaps.tree import SwapTree
from degtree_core.algorithms.swaps.user_referee import UserRuleReferee
from degtree_core.algorithms.swaps.user_rule import Choosing, EdgeSwap, SwapState, UserRule
from degtree_core.errors import Cycles, DegtreeError, brief
from degtree_core.model.algorithm import Algorithm, Problem, Steps
from degtree_core.model.steps import PLAIN, Step
from degtree_core.model.words import Words, counted

MOST_POINTS = 2000


def swap_search(
    name: str,
    *,
    allowed: Callable[[EdgeSwap, SwapState], object] | None = None,
    score: Callable[[EdgeSwap, SwapState], Any] | None = None,
    marks: Callable[[EdgeSwap, SwapState], Mapping[int, str | None] | None] | None = None,
    title: str | None = None,
) -> Algorithm:
    """Make an `Algorithm` that swaps edges by a rule of your own.

    It starts from the MST. While a vertex is overloaded, it looks at the swaps that lower an
    overloaded vertex's degree, and takes the allowed one of least score. Ties go to the lighter
    tree, and then by vertex number. A run that comes back to an earlier tree with the same marks
    is `Stuck`. It takes up to 2,000 vertices.

    Each function is called with a `swap` and the `state` before it, and should depend on nothing
    else. A swap has the edges `remove` and `add`, its `change` in weight, and the vertices whose
    degree it `lowered` and `raised`. A state has `degree[v]`, `bound[v]`, `marks` (a dict of the
    marked vertices), the tree's `edges`, and `length(u, v)`.

    Args:
        name: What `solve` and the command line call it.
        allowed: Says whether a swap may be made. By default every swap may.
        score: Gives a number or a tuple of numbers, of which the least is best. It is asked about
            forbidden swaps too. By default it is the change in weight.
        marks: Gives the marks that a swap changes, by vertex: "locked", "semi-locked", "open",
            "full", "odd", "end" or "visited". None removes a mark.
        title: What the window calls it. By default, its name.

    >>> def allowed(swap, state):
    ...     return not any(v in state.marks for v in swap.raised)
    >>> def marks(swap, state):
    ...     return {v: "locked" for v in swap.lowered}
    >>> mine = swap_search("hard-locks", allowed=allowed, marks=marks)
    >>> dt.solve([(0, 0), (10, 0), (0, 11), (-12, 0), (0, -13)], mine, delta=3).edges
    [(0, 1), (0, 2), (0, 3), (1, 4)]
    """
    if not isinstance(name, str) or not name:
        raise DegtreeError(f"swap_search takes a name first, not {brief(name)}.")
    rule = UserRule(allowed, score, marks)
    for keyword, function in rule._asdict().items():
        if function is not None and not callable(function):
            raise DegtreeError(
                f"{keyword} must be a function of (swap, state), not {brief(function)}."
            )
    referee = UserRuleReferee(rule)
    return Algorithm(
        name,
        title or name,
        partial(search, referee),
        (
            "T ← MST",
            "while some vertex is overloaded:",
            "    list the swaps that lower an overloaded vertex's degree"
            + (", and that the rule allows" if allowed else ""),
            "    make the one " + ("of least score" if score else "that leaves T lightest"),
            *(["    change the marks as the rule says"] if marks else []),
            "return T",
        ),
        summary="Edge swaps by a rule of your own.",
        referee=referee,
        max_points=MOST_POINTS,
        least_bound=1,
        needs="any",
    )


def search(referee: UserRuleReferee, problem: Problem) -> Steps:
    rule, tree, history = referee.functions, SwapTree(problem), _History()
    marks: dict[int, str] = {}
    which = "lowers an overloaded vertex's degree" + (" and obeys the rule" if rule.allowed else "")
    why = "no allowed swap " + ("has a lower score" if rule.score else "leaves a lighter tree")
    yield lay_mst(problem, 1)
    while tree.excess > 0:
        history.visit(tree, marks, uses_marks=bool(rule.marks))
        choosing, forbidden = Choosing(rule, tree, marks), None
        best, better = choosing.choice()
        if better and problem.narrated:
            by = choosing.forbidder(better.swap)
            forbidden = forbid(better.swap, by, "" if by is None else marks[by])
        yield weighing(tree, 3, referee, which, forbidden)
        if best is None:
            raise no_swap_left(tree)
        changed = choosing.new_marks(best.swap)
        yield take(tree, best.swap, 4, why, forbidden)
        if rule.marks:
            yield Step("mark", 5, partial(_tell_marks, changed, marks), marks=changed)
            marks = {v: mark for v, mark in (marks | changed).items() if mark != PLAIN}
    yield finish(problem, 6 if rule.marks else 5, tree.ends)


class _History:
    """The trees and marks that a run has been at, each with how many swaps led to it."""

    def __init__(self) -> None:
        self._swaps_before: dict[bytes, int] = {}

    def visit(self, tree: SwapTree, marks: Mapping[int, str], uses_marks: bool) -> None:
        """Raise Cycles if the run has been here before: it would do the same again."""
        place = tree.ends.tobytes() + repr(sorted(marks.items())).encode()
        now = len(self._swaps_before)
        then = self._swaps_before.setdefault(hashlib.sha256(place).digest(), now)
        if then != now:
            raise Cycles(
                f"it is back at the {'tree and marks' if uses_marks else 'tree'} of step "
                f"{1 + (3 if uses_marks else 2) * then:,}, and would make the same "
                f"{counted(now - then, 'swap')} again and again."
            )


def _tell_marks(changed: Mapping[int, str], before: Mapping[int, str], words: Words) -> str:
    sentences = [
        words("Vertex {v:v} is no longer {mark}.", v=v, mark=before[v])
        if mark == PLAIN
        else words("Vertex {v:v} is now {mark}.", v=v, mark=mark)
        for v, mark in list(changed.items())[:4]
    ]
    more = [f"{counted(len(changed) - 4, 'more mark changes', 'more marks change')}."]
    return " ".join(sentences + more * (len(changed) > 4)) or "No mark changes."

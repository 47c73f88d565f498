"""A swap rule that a user writes: what its functions are given, and how it is applied to a tree."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import Any, NamedTuple

from degtree_core.algorithms.swaps.neighbourhood import relieving_swaps, swaps_by_leaving_edge
from degtree_core.algorithms.swaps.tree import Swap, SwapTree
from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import Edge, as_pairs
from degtree_core.model.steps import HIDDEN, MARKS, PLAIN

USERS_MARKS = tuple(mark for mark in MARKS if mark not in (PLAIN, HIDDEN))


class EdgeSwap(NamedTuple):
    """The edge `remove` leaves and `add` enters, which changes the weight by `change`. The degree
    falls at the vertices `lowered`, and rises at those `raised`."""

    remove: Edge
    add: Edge
    change: float
    lowered: tuple[int, ...]
    raised: tuple[int, ...]


@dataclass(frozen=True)
class SwapState:
    """The tree before a swap. `marks` holds only the vertices that have one."""

    degree: Sequence[int]
    bound: Sequence[int]
    marks: Mapping[int, str]
    edges: Sequence[Edge]
    length: Callable[[int, int], float]


class UserRule(NamedTuple):
    """The three functions of `swap_search`. None stands for a default."""

    allowed: Callable[[EdgeSwap, SwapState], object] | None = None
    score: Callable[[EdgeSwap, SwapState], Any] | None = None
    marks: Callable[[EdgeSwap, SwapState], Mapping[int, str | None] | None] | None = None


class Scored(NamedTuple):
    """These compare by score, and then by the tie rule of all swap searches."""

    score: Any
    swap: Swap


class Choosing:
    """A user's rule, applied to one tree and its marks."""

    def __init__(self, rule: UserRule, tree: SwapTree, marks: Mapping[int, str]) -> None:
        self.rule, self.tree = rule, tree
        self.state = SwapState(
            tuple(tree.degree),
            tuple(tree.bound),
            MappingProxyType(dict(marks)),
            tuple(as_pairs(tree.ends)),
            tree.costs.length,
        )

    def allows(self, swap: Swap, state: SwapState | None = None) -> bool:
        if self.rule.allowed is None:
            return True
        answer = self.rule.allowed(_for_user(swap), state or self.state)
        if answer is None:
            raise DegtreeError("allowed returned None: it must return True or False.")
        return bool(answer)

    def scored(self, swap: Swap) -> Scored:
        if self.rule.score is None:
            return Scored(swap.cost, swap)
        score = self.rule.score(_for_user(swap), self.state)
        try:
            if not any(map(math.isnan, score if isinstance(score, tuple) else [score])):
                return Scored(score, swap)
        except TypeError:
            pass
        raise DegtreeError(f"score must return a number or a tuple of numbers, not {brief(score)}.")

    def _in_order(self, lightest_first: Iterable[Swap]) -> Iterable[Scored]:
        scored = map(self.scored, lightest_first)
        return scored if self.rule.score is None else sorted(scored)

    def choice(self) -> tuple[Scored | None, Scored | None]:
        """The best allowed swap, and the best of all if that one is forbidden and scores less."""
        ranked = iter(self._in_order(relieving_swaps(self.tree)))
        first = next(ranked, None)
        if first is None or self.allows(first.swap):
            return first, None
        best = next((one for one in ranked if self.allows(one.swap)), None)
        tied = best and (
            first.score == best.score if self.rule.score else first.swap.ties_with(best.swap)
        )
        return best, None if tied else first

    def best_for_each_edge(self) -> Iterable[Scored]:
        """The best allowed swap of each leaving edge, best first."""
        firsts = (
            next((one for one in self._in_order(swaps) if self.allows(one.swap)), None)
            for swaps in swaps_by_leaving_edge(self.tree)
        )
        return sorted(filter(None, firsts))

    def forbidder(self, swap: Swap) -> int | None:
        """The end of a forbidden swap whose mark forbids it; None if no mark does."""
        marks = self.state.marks
        ends = [v for v in dict.fromkeys((*swap.raised, *swap.out)) if v in marks]
        # With two marks against it, the swap is allowed only once both are gone.
        for count, vertex in enumerate(ends, 1):
            fewer = {v: mark for v, mark in marks.items() if v not in ends[:count]}
            if self.allows(swap, replace(self.state, marks=fewer)):
                return vertex
        return None

    def new_marks(self, swap: Swap) -> dict[int, str]:
        """The marks that a swap changes. A vertex that loses its mark becomes plain."""
        given = self.rule.marks(_for_user(swap), self.state) if self.rule.marks else None
        if not isinstance(given, Mapping | None):
            raise DegtreeError(f"marks must return a dict by vertex, not {brief(given)}.")
        changed = {}
        for vertex, mark in (given or {}).items():
            if vertex not in range(self.tree.n):
                raise DegtreeError(
                    f"marks returned a mark for {brief(vertex)}, which is no vertex."
                )
            if mark not in (None, PLAIN, *USERS_MARKS):
                raise DegtreeError(
                    f"marks returned {brief(mark)}; a mark is None or one of "
                    f"{', '.join(USERS_MARKS)}."
                )
            if (mark or PLAIN) != self.state.marks.get(vertex, PLAIN):
                changed[int(vertex)] = mark or PLAIN
        return changed


def _for_user(swap: Swap) -> EdgeSwap:
    return EdgeSwap(swap.out, swap.into, swap.cost, swap.lowered, swap.raised)

"""Candidates, "why not this swap?" and Predict for a swap rule that a user writes."""

from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import cache

import numpy as np

from degtree_core.algorithms.statements import BEST
from degtree_core.algorithms.swaps import referee
from degtree_core.algorithms.swaps.tree import Swap, SwapTree
from degtree_core.algorithms.swaps.user_rule import Choosing, Scored, UserRule
from degtree_core.geometry.points import Edge, Floats, edge
from degtree_core.model.algorithm import Verdict
from degtree_core.model.steps import Listing, State
from degtree_core.model.words import Words, number

OWN_RULE = "The rule must allow the swap."


@dataclass(frozen=True)
class UserRuleReferee:
    """The referee of a user's rule. As a `Tutor` it asks nothing about marks, and sets no
    homework."""

    functions: UserRule

    decides = "swap"
    rule = ()
    locks = None
    tests_sign = sets_homework = False

    def in_force(self) -> AbstractContextManager[UserRule]:
        """A context that gives the rule's functions, for as long as one question takes."""
        return nullcontext(self.functions)

    def homework_moves(self, delta: int, n: int, excess: int) -> int:
        return excess

    def remark(self, state: State) -> str:
        return ""

    def figures(self, state: State, moves: Sequence[tuple[Edge, Edge | None]]) -> Floats:
        """Each move's change in weight. With the user's own score there are no figures, so that no
        wrong answer is forgiven as a near tie."""
        with self.in_force() as rule:
            if rule.score:
                return np.empty((len(moves), 0))
        costs = state.instance.costs
        new, old = costs.of([add for add, _ in moves]), costs.of([out for _, out in moves])
        return np.column_stack([new - old])

    def listing(self, state: State) -> Listing:
        tree = referee.unfinished_tree(state)
        with self.in_force() as rule:
            best = _choosing(rule, tree, state).best_for_each_edge() if tree else []
        scores = {one.swap: f"score {_written(one)}" if rule.score else "" for one in best}
        return referee.swap_listing(state, list(scores), scores.__getitem__)

    def judge(self, state: State, add: Edge, remove: Edge | None) -> Verdict:
        return self.judge_all(state, [(add, remove)])[0]

    def judge_all(self, state: State, moves: Iterable[tuple[Edge, Edge | None]]) -> list[Verdict]:
        tree, words = referee.unfinished_tree(state), Words(state.instance)
        if tree is None:
            return [referee.NO_SWAP for _ in moves]
        with self.in_force() as rule:
            choosing = _choosing(rule, tree, state)
            choice = cache(choosing.choice)

            def verdict(into: Edge, out: Edge) -> Verdict:
                if refusal := referee.impossible(tree, into, out, words):
                    return refusal
                swap = tree.swap(out, into)
                refusal = _not_allowed(choosing, swap, words)
                return refusal or _compare(choosing, swap, choice()[0], words)

            return [
                verdict(edge(*add), edge(*remove)) if remove is not None else referee.NO_SWAP
                for add, remove in moves
            ]


def _choosing(rule: UserRule, tree: SwapTree, state: State) -> Choosing:
    return Choosing(rule, tree, {v: state.mark(v) for v in np.flatnonzero(state.marks).tolist()})


def _written(scored: Scored) -> str:
    if isinstance(scored.score, tuple):
        return f"({', '.join(number(float(part)) for part in scored.score)})"
    return number(float(scored.score))


def _not_allowed(choosing: Choosing, swap: Swap, words: Words) -> Verdict | None:
    if not any(map(choosing.tree.overloaded, swap.lowered)):
        return referee.refused(*referee.no_relief(swap, words))
    if choosing.allows(swap):
        return None
    vertex = choosing.forbidder(swap)
    if vertex is None:
        return referee.refused(OWN_RULE, "the rule forbids it.")
    text = "the rule forbids it, because vertex {v:v} is {mark}."
    return referee.refused(OWN_RULE, words(text, v=vertex, mark=choosing.state.marks[vertex]))


def _compare(choosing: Choosing, swap: Swap, best: Scored | None, words: Words) -> Verdict:
    if best is None:  # the rule answers differently now, as a random one may
        return referee.refused(OWN_RULE, "the rule forbids it.")
    if choosing.rule.score is None or swap == best.swap:
        return referee.compare_weights(choosing.tree, swap, best.swap, words)
    mine = choosing.scored(swap)
    if mine.score <= best.score:
        text = "Allowed, and it has the same score as swapping {out:e} for {into:e}."
        return Verdict(True, True, words(text, out=best.swap.out, into=best.swap.into))
    text = words(
        "Allowed, but it scores {mine}, against {theirs} for swapping {out:e} for {into:e}.",
        mine=_written(mine),
        theirs=_written(best),
        out=best.swap.out,
        into=best.swap.into,
    )
    return Verdict(True, False, text, BEST)

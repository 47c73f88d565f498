"""Candidates and "why not this swap?", answered from a state by the algorithm's own rule."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from degtree_core.algorithms.statements import (
    BEST,
    EXISTS,
    LOCKED_LIMIT,
    LOWER,
    ONE_FOR_ONE,
    REJOIN,
    RELIEVE,
    SEMI_LOCKED_LIMIT,
)
from degtree_core.algorithms.swaps.by_hand import BY_HAND
from degtree_core.algorithms.swaps.choices import Chooser, LighterOrLower
from degtree_core.algorithms.swaps.locks import LockRule
from degtree_core.algorithms.swaps.tree import Swap, SwapTree
from degtree_core.geometry.points import Edge, Floats, edge
from degtree_core.model.algorithm import Problem, Verdict
from degtree_core.model.solution import TOLERANCE, shape_faults
from degtree_core.model.steps import LOCKED, Candidate, Listing, State
from degtree_core.model.words import Words, among, number

SHOWN = 12
NO_SWAP = Verdict(False, False, "There is no swap to choose at this step.")


@dataclass
class SwapReferee:
    chooser: type[Chooser]
    decides: str = "swap"

    sets_homework = True

    @property
    def rule(self) -> Sequence[str]:
        return BY_HAND[self.chooser].rule

    @property
    def locks(self) -> LockRule | None:
        return LockRule() if self.chooser.rule.locks else None

    @property
    def tests_sign(self) -> bool:
        return self.chooser is LighterOrLower

    def homework_moves(self, delta: int, n: int, excess: int) -> int:
        extras = {0: 0, **BY_HAND[self.chooser].extra_swaps.get(delta, {})}
        return excess + extras[max(size for size in extras if size <= n)]

    def remark(self, state: State) -> str:
        return ""

    def figures(self, state: State, moves: Sequence[tuple[Edge, Edge | None]]) -> Floats:
        if self.chooser.measure == "excess":
            return np.empty((len(moves), 0))
        costs = state.instance.costs
        new, old = costs.of([add for add, _ in moves]), costs.of([out for _, out in moves])
        if self.chooser.measure == "weight":
            return np.column_stack([new - old])
        second, heaviest = np.sort(costs.of(state.edges))[-2:]
        kept = np.where(old == heaviest, second, heaviest)
        return np.column_stack([np.maximum(new, kept), new - old])

    def _at(self, state: State) -> Chooser | None:
        tree = unfinished_tree(state)
        return self.chooser(tree, set(np.flatnonzero(state.marks).tolist())) if tree else None

    def listing(self, state: State) -> Listing:
        chooser, words = self._at(state), Words(state.instance)
        swaps = chooser.ranked(SHOWN + 1) if chooser else []
        if chooser is None or chooser.measure == "weight":
            return swap_listing(state, swaps)
        words = words.for_list([swap.into for swap in swaps])
        return swap_listing(state, swaps, lambda swap: _measured(chooser, swap, words))

    def judge(self, state: State, add: Edge, remove: Edge | None) -> Verdict:
        return self.judge_all(state, [(add, remove)])[0]

    def judge_all(self, state: State, moves: Iterable[tuple[Edge, Edge | None]]) -> list[Verdict]:
        """The verdict on each (add, remove), from one search of the state."""
        chooser, words = self._at(state), Words(state.instance)
        best = cache(chooser.first) if chooser else None
        return [
            _verdict(chooser, best, edge(*add), edge(*remove), state, words)
            if chooser and best and remove is not None
            else NO_SWAP
            for add, remove in moves
        ]


def unfinished_tree(state: State) -> SwapTree | None:
    """The tree of a state; None if the state is not a tree with an overloaded vertex."""
    if (state.degree <= state.bounds).all() or shape_faults(state.instance, state.edges, None):
        return None
    return SwapTree(Problem(state.instance, state.delta, state.options), state.edges)


def swap_listing(
    state: State, swaps: Sequence[Swap], measured: Callable[[Swap], str] = lambda _: ""
) -> Listing:
    """The first of these swaps as rows. `measured` gives what counts before the weight."""
    words, rows = Words(state.instance).for_list([swap.into for swap in swaps[: SHOWN + 1]]), []
    for swap in swaps[:SHOWN]:
        value = ", ".join(filter(None, [measured(swap), words.change([swap.into], [swap.out])]))
        text = words("{out:e} out, {into:e} in", out=swap.out, into=swap.into)
        rows.append(Candidate(text, value, [swap.into], [swap.out]))
    extent = among(len(rows), len(swaps) if len(swaps) <= SHOWN else None)
    return Listing(f"Best swap for each leaving edge ({extent})", rows)


def refused(broke: str, reason: str) -> Verdict:
    return Verdict(False, False, f"Not allowed: {reason}", broke)


def impossible(tree: SwapTree, into: Edge, out: Edge, words: Words) -> Verdict | None:
    """The verdict on a move that would not leave a tree, whatever the rule; None for a swap."""
    if tree.slot(out) < 0:
        return refused(ONE_FOR_ONE, words("{out:e} is not an edge of the tree.", out=out))
    if tree.slot(into) >= 0:
        return refused(ONE_FOR_ONE, words("{into:e} is in the tree already.", into=into))
    if tree.costs.length(*into) == math.inf:
        return refused(EXISTS, words("the graph has no edge {into:e}.", into=into))
    if not tree.rejoins(tree.slot(out), into):
        text = (
            "{into:e} does not rejoin the two components that removing {out:e} leaves: "
            "it would close a cycle."
        )
        return refused(REJOIN, words(text, into=into, out=out))
    return None


def _verdict(
    chooser: Chooser,
    best: Callable[[], Swap | None],
    into: Edge,
    out: Edge,
    state: State,
    words: Words,
) -> Verdict:
    if refusal := impossible(chooser.tree, into, out, words):
        return refusal
    swap, chosen = chooser.tree.swap(out, into), best()  # choosing also settles BCLS's rule
    broke, reason = _broken_rule(chooser, swap, state, words)
    if reason:
        return refused(broke, reason)
    assert chosen, "where a swap is allowed, there is a best one"
    return _compare(chooser, swap, chosen, words)


def _broken_rule(chooser: Chooser, swap: Swap, state: State, words: Words) -> tuple[str, str]:
    tree, rule = chooser.tree, chooser.rule
    score = rule.score(tree, chooser.locked, swap)
    if score >= rule.need:
        return "", ""
    if isinstance(chooser, LighterOrLower) and score == 0:
        return LOWER, "it leaves the excess as it is, and no such swap makes the tree lighter."
    closed = [v for v in swap.raised if rule.closed(tree, chooser.locked, v)]
    if closed and rule.locks:
        return _broken_lock(closed[0], state, words)
    if closed:
        return LOWER, words(
            "vertex {v:v} already has degree {degree}, so the excess would {fate}.",
            v=closed[0],
            degree=tree.degree[closed[0]],
            fate="not fall" if score == 0 else f"rise from {tree.excess} to {tree.excess - score}",
        )
    return no_relief(swap, words)


def no_relief(swap: Swap, words: Words) -> tuple[str, str]:
    return RELIEVE, words(
        "it relieves no overloaded vertex: the degree would fall only at {fell:vertices}.",
        fell=swap.lowered,
    )


def _broken_lock(vertex: int, state: State, words: Words) -> tuple[str, str]:
    """The rule that forbids raising a vertex's degree, and how it applies here."""
    degree = state.degree.item(vertex)
    text = words(
        "vertex {v:v} is {mark}, and its degree would rise from {old} to {new}.",
        v=vertex,
        mark=state.mark(vertex),
        old=degree,
        new=degree + 1,
    )
    limit = LOCKED_LIMIT if state.mark(vertex) == LOCKED else SEMI_LOCKED_LIMIT
    return limit, f"{text} {limit}"


def _measured(chooser: Chooser, swap: Swap, words: Words) -> str:
    """What the chooser looks at before the weight."""
    value = chooser.key(swap)[0]
    return (
        f"{chooser.measure} {number(value) if chooser.measure == 'excess' else words.figure(value)}"
    )


def _compare(chooser: Chooser, swap: Swap, best: Swap, words: Words) -> Verdict:
    slack = 0 if chooser.measure == "excess" else _slack(chooser.tree, swap, best)
    if chooser.measure == "weight" or swap == best:
        return compare_weights(chooser.tree, swap, best, words)
    if abs(chooser.key(swap)[0] - chooser.key(best)[0]) > slack:
        text = words(
            "Allowed, but it leaves {mine}, against {theirs} for swapping {out:e} for {into:e}.",
            mine=_measured(chooser, swap, words),
            theirs=_measured(chooser, best, words),
            out=best.out,
            into=best.into,
        )
        return Verdict(True, False, text, BEST)
    if chooser.measure == "excess":
        return _tie(best, words)
    return compare_weights(chooser.tree, swap, best, words)


def compare_weights(tree: SwapTree, swap: Swap, best: Swap, words: Words) -> Verdict:
    """The verdict on an allowed swap, where only the weight is left to tell it from the best."""
    pair = swap.into, swap.out
    if swap == best:
        text = words("Allowed, and the best: it changes the weight by {pair:change}.", pair=pair)
        return Verdict(True, True, text)
    if abs(swap.cost - best.cost) <= _slack(tree, swap, best):
        return _tie(best, words)
    text = words(
        "Allowed, but it changes the weight by {pair:change}, which is {gap} more than "
        "swapping {out:e} for {into:e}.",
        pair=pair,
        gap=words.gap([swap.into, best.out], [best.into, swap.out]),
        out=best.out,
        into=best.into,
    )
    return Verdict(True, False, text, BEST)


def _slack(tree: SwapTree, swap: Swap, best: Swap) -> float:
    return TOLERANCE * float(abs(tree.costs.of([swap.into, swap.out, best.into, best.out])).max())


def _tie(best: Swap, words: Words) -> Verdict:
    text = "Allowed, and it ties with swapping {out:e} for {into:e}, whose vertices come first."
    return Verdict(True, True, words(text, out=best.out, into=best.into))

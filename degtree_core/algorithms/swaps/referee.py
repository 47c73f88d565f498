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
        """The chooser for a state; None if the state is not a tree with work left to do."""
        if (state.degree <= state.bounds).all() or shape_faults(state.instance, state.edges, None):
            return None
        tree = SwapTree(Problem(state.instance, state.delta, state.options), state.edges)
        return self.chooser(tree, set(np.flatnonzero(state.marks).tolist()))

    def listing(self, state: State) -> Listing:
        chooser, rows = self._at(state), []
        swaps = chooser.ranked(SHOWN + 1) if chooser else []
        words = Words(state.instance).for_list([swap.into for swap in swaps])
        for swap in swaps[:SHOWN]:
            assert chooser
            value = words.change([swap.into], [swap.out])
            if chooser.measure != "weight":
                value = f"{_measured(chooser, swap, words)}, {value}"
            text = words("{out:e} out, {into:e} in", out=swap.out, into=swap.into)
            rows.append(Candidate(text, value, [swap.into], [swap.out]))
        extent = among(len(rows), len(swaps) if len(swaps) <= SHOWN else None)
        return Listing(f"Best swap for each leaving edge ({extent})", rows)

    def judge(self, state: State, add: Edge, remove: Edge | None) -> Verdict:
        return self.judge_all(state, [(add, remove)])[0]

    def judge_all(self, state: State, moves: Iterable[tuple[Edge, Edge | None]]) -> list[Verdict]:
        """The verdict on each (add, remove), from one search of the state."""
        chooser, words = self._at(state), Words(state.instance)
        best = cache(chooser.first) if chooser else None
        return [
            _verdict(chooser, best, edge(*add), edge(*remove), state, words)
            if chooser and best and remove is not None
            else Verdict(False, False, "There is no swap to choose at this step.")
            for add, remove in moves
        ]


def _verdict(
    chooser: Chooser,
    best: Callable[[], Swap | None],
    into: Edge,
    out: Edge,
    state: State,
    words: Words,
) -> Verdict:
    tree = chooser.tree
    if tree.slot(out) < 0:
        broke, refusal = ONE_FOR_ONE, words("{out:e} is not an edge of the tree.", out=out)
    elif tree.slot(into) >= 0:
        broke, refusal = ONE_FOR_ONE, words("{into:e} is in the tree already.", into=into)
    elif tree.costs.length(*into) == math.inf:
        broke, refusal = EXISTS, words("the graph has no edge {into:e}.", into=into)
    elif not tree.rejoins(tree.slot(out), into):
        text = (
            "{into:e} does not rejoin the two components that removing {out:e} leaves: "
            "it would close a cycle."
        )
        broke, refusal = REJOIN, words(text, into=into, out=out)
    else:
        swap, chosen = tree.swap(out, into), best()  # choosing also settles BCLS's rule
        broke, refusal = _broken_rule(chooser, swap, state, words)
        if not refusal:
            assert chosen, "where a swap is allowed, there is a best one"
            return _compare(chooser, swap, chosen, words)
    return Verdict(False, False, "Not allowed: " + refusal, broke)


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
    facts = {"pair": (swap.into, swap.out), "out": best.out, "into": best.into}
    if swap == best:
        text = words("Allowed, and the best: it changes the weight by {pair:change}.", **facts)
        return Verdict(True, True, text)
    size = abs(chooser.tree.costs.of([swap.into, swap.out, best.into, best.out])).max()
    keys = zip((chooser.measure, "weight"), chooser.key(swap), chooser.key(best), strict=False)
    for measure, mine, theirs in keys:
        if abs(mine - theirs) <= (0 if measure == "excess" else TOLERANCE * size):
            continue
        if measure == "weight":
            text = "it changes the weight by {pair:change}, which is {gap} more than"
            more = {"gap": words.gap([swap.into, best.out], [best.into, swap.out])}
        else:
            text = "it leaves {mine}, against {theirs} for"
            more = {
                "mine": _measured(chooser, swap, words),
                "theirs": _measured(chooser, best, words),
            }
        text = "Allowed, but " + text + " swapping {out:e} for {into:e}."
        return Verdict(True, False, words(text, **facts, **more), BEST)
    text = "Allowed, and it ties with swapping {out:e} for {into:e}, whose vertices come first."
    return Verdict(True, True, words(text, **facts))

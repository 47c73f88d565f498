"""Fürer and Raghavachari's rule, applied to any tree: for "why not?", Predict and homework.

The search may look at edges in any order, so every swap that some order could make is right. With
own bounds a degree is measured against its bound, as the search does.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, pairwise

import numpy as np

from degtree_core.algorithms.statements import (
    EXISTS,
    MAKE_ROOM,
    ONE_FOR_ONE,
    REJOIN,
    RELIEVE_WORST,
    ROOM_AT_ENDS,
)
from degtree_core.cancelling import check_cancelled
from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge, Floats, as_pairs, edge
from degtree_core.model.algorithm import Verdict
from degtree_core.model.solution import shape_faults
from degtree_core.model.steps import Candidate, Listing, State
from degtree_core.model.words import Words, among

SHOWN, ALL_LISTED_UP_TO = 12, 500
"""How many swaps are listed, unless the graph has so few edges that all can be."""


class _Choices:
    """The swaps that the search could make from one tree."""

    def __init__(self, state: State) -> None:
        self.state, self.words = state, Words(state.instance)
        self.edges = {edge(*link) for link in as_pairs(state.edges)}
        excess = state.degree - state.bounds
        self.below: list[int] = (excess.max() - excess).tolist()
        """How far each vertex is below the most overloaded: 0 at degree k, and 1 at k − 1."""
        rooted = trees.rooted(len(excess), state.edges, 0)
        self._parent, self._depth = list(rooted.parent), [0] * len(excess)
        for v in rooted.order[1:]:
            self._depth[v] = self._depth[self._parent[v]] + 1

    def cycle(self, link: Edge) -> list[int]:
        """The tree's path between the ends of a new edge."""
        up, down = [link[0]], [link[1]]
        while up[-1] != down[-1]:
            deeper = up if self._depth[up[-1]] >= self._depth[down[-1]] else down
            deeper.append(self._parent[deeper[-1]])
        return up + down[-2::-1]

    def _new_edges(self, least: int) -> Iterator[Edge]:
        """The edges outside the tree whose ends are both at least this far below the worst."""
        costs = self.state.instance.costs
        every = costs.edges()
        every = every[(np.array(self.below)[every] >= least).all(axis=1)]
        for u, v in costs.cheapest_first(every).tolist():
            check_cancelled()
            if (u, v) not in self.edges:
                yield u, v

    @cached_property
    def needing_room(self) -> set[int]:
        """The vertices of degree k − 1 that stand in the way of relieving one of degree k, at once
        or through others, where room can be made at each."""
        inner = {link: set(self.cycle(link)[1:-1]) for link in self._new_edges(1)}
        free = {v for v, below in enumerate(self.below) if below > 1}
        while True:
            usable = [link for link in inner if free.issuperset(link)]
            freed = {v for link in usable for v in inner[link] if self.below[v] == 1}
            if freed <= free:
                break
            free |= freed
        wanted = {v for v, below in enumerate(self.below) if not below}
        while True:
            ends = {v for link in usable if inner[link] & wanted for v in link}
            if not (more := {v for v in ends if self.below[v] == 1} - wanted):
                return {v for v in wanted if self.below[v]}
            wanted |= more

    def allowed(self) -> Iterator[tuple[Edge, Edge]]:
        """Each swap as (enters, leaves). Those that relieve a vertex of degree k come first."""
        for direct in (True, False):
            for link in self._new_edges(2):
                for out in pairwise(self.cycle(link)):
                    relieves = any(not self.below[v] for v in out)
                    if relieves == direct and (direct or self.needing_room.intersection(out)):
                        yield link, edge(*out)

    def verdict(self, into: Edge, out: Edge) -> Verdict:
        words, degree = self.words, self.state.degree
        broke, refusal = self._broken_rule(into, out)
        if refusal:
            return Verdict(False, False, "Not allowed: " + refusal, broke)
        if worst := [v for v in out if not self.below[v]]:
            text = "Allowed: it lowers the degree of vertex {v:v} from {degree}, the worst."
            return Verdict(True, True, words(text, v=worst[0], degree=degree[worst[0]]))
        if making_room := sorted(self.needing_room.intersection(out)):
            text = "Allowed: it makes room at vertex {v:v}, for a swap that needs it."
            return Verdict(True, True, words(text, v=making_room[0]))
        text = (
            "Not allowed: {out:e} has no end of the worst degree, and no swap is waiting for room "
            "at either of its ends."
        )
        return Verdict(False, False, words(text, out=out), RELIEVE_WORST)

    def _broken_rule(self, into: Edge, out: Edge) -> tuple[str, str]:
        words = self.words
        if out not in self.edges:
            return ONE_FOR_ONE, words("{out:e} is not an edge of the tree.", out=out)
        if into in self.edges:
            return ONE_FOR_ONE, words("{into:e} is in the tree already.", into=into)
        if self.state.instance.costs.length(*into) == math.inf:
            return EXISTS, words("the graph has no edge {into:e}.", into=into)
        if out not in {edge(*link) for link in pairwise(self.cycle(into))}:
            text = "{out:e} is not on the cycle that {into:e} would close."
            return REJOIN, words(text, out=out, into=into)
        for v in into:
            if self.below[v] < 2:
                text = "the new edge ends at vertex {v:v}, whose degree of {degree} is {how}."
                how = "only one below the worst" if self.below[v] else "the worst"
                return ROOM_AT_ENDS, words(text, v=v, degree=self.state.degree[v], how=how)
        return "", ""


@dataclass
class LowDegreeReferee:
    decides: str = "swap"

    locks = None
    tests_sign = False
    sets_homework = True
    rule = (
        "A vertex is overloaded if it has more edges than {bound}. Start from the minimum spanning "
        "tree, and swap until no vertex is overloaded or no swap is allowed. Weight plays no part.",
        "A swap adds a new edge, and removes another edge of the cycle that it closes.",
        "Before each swap, k is the greatest degree. Where vertices have bounds of their own, "
        "count each degree from its bound.",
        f"{ROOM_AT_ENDS} {RELIEVE_WORST}",
        MAKE_ROOM,
    )

    def homework_moves(self, delta: int, n: int, excess: int) -> int:
        return excess

    def remark(self, state: State) -> str:
        return ""

    def figures(self, state: State, moves: Sequence[tuple[Edge, Edge | None]]) -> Floats:
        return np.empty((len(moves), 0))

    def _at(self, state: State) -> _Choices | None:
        """The swaps open to the search. None if the state is no tree, or is within its bounds."""
        if (state.degree <= state.bounds).all() or shape_faults(state.instance, state.edges, None):
            return None
        return _Choices(state)

    def listing(self, state: State) -> Listing:
        choices, words = self._at(state), Words(state.instance)
        most = None if state.instance.costs.edge_count <= ALL_LISTED_UP_TO else SHOWN
        rows = [
            Candidate(words("{out:e} out, {into:e} in", out=out, into=into), "", [into], [out])
            for into, out in islice(choices.allowed() if choices else (), most)
        ]
        total = None if len(rows) == most else len(rows)
        return Listing(f"Allowed swaps ({among(len(rows), total)})", rows)

    def judge(self, state: State, add: Edge, remove: Edge | None) -> Verdict:
        return self.judge_all(state, [(add, remove)])[0]

    def judge_all(self, state: State, moves: Iterable[tuple[Edge, Edge | None]]) -> list[Verdict]:
        choices = self._at(state)
        return [
            choices.verdict(edge(*add), edge(*remove))
            if choices and remove is not None
            else Verdict(False, False, "There is no swap to choose at this step.")
            for add, remove in moves
        ]

"""The offers at any state of a growing tree, and "why not this edge?"."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from degtree_core.algorithms.growth.alleles import allele_at, in_force
from degtree_core.algorithms.growth.replay import Offer
from degtree_core.geometry.points import Edge, Flags, Floats, Ints, as_edges
from degtree_core.model.algorithm import Verdict
from degtree_core.model.solution import TOLERANCE
from degtree_core.model.steps import MARKS, OPEN, Candidate, Listing, State
from degtree_core.model.words import Words, listed, number

SHOWN = 40

EXISTS = "The new edge must be an edge of the graph."
GROW = "The new edge must join a tree vertex to an outside vertex."
FULL = "A full vertex may gain no edge."
ALLELE = "A vertex offers only the edge that its allele names."
DEAD_END = "The tree's last free place may not go to a vertex with a bound of 1 while others wait."
SHORTEST = "Of the allowed edges, take the shortest."

_GROWING = (
    "The tree starts as vertex {root:v} alone. Add edges until it reaches every vertex.",
    "A vertex of the tree is full once it has as many edges as {bound}, and open until then.",
)
_BY_COST = ("Add the edge of least {noun} from an open vertex to a vertex outside the tree.",)
_BY_ALLELE = (
    "An open vertex whose allele is a offers the edge to its a-th nearest outside vertex, or to "
    "the farthest if too few are left.",
    "Add the offer of least {noun}.",
)


def _may_join(state: State) -> Flags:
    """The outside vertices, but for those that would leave no room for the rest."""
    outside: Flags = state.marks == 0
    if (state.bounds - state.degree)[~outside].sum() == 1 and outside.sum() > 1:
        outside &= state.bounds > 1
    return outside


@dataclass
class GrowthReferee:
    uses_alleles: bool
    decides: str = "add"

    locks = None
    tests_sign = False

    @property
    def rule(self) -> Sequence[str]:
        return _GROWING + (_BY_ALLELE if self.uses_alleles else _BY_COST)

    @property
    def sets_homework(self) -> bool:
        """A sheet has no room for a table of alleles."""
        return not self.uses_alleles

    def homework_moves(self, delta: int, n: int, excess: int) -> int:
        return n - 1

    def remark(self, state: State) -> str:
        if not self.uses_alleles:
            return ""
        words, vertices = Words(state.instance), np.flatnonzero(state.marks == MARKS.index(OPEN))
        each = [
            words("vertex {v:v} has allele {allele}", v=v, allele=allele)
            for v, allele in zip(vertices.tolist(), self._ranks(state, vertices), strict=True)
        ]
        return f"Now {listed(each, SHOWN)}."

    def figures(self, state: State, moves: Sequence[tuple[Edge, Edge | None]]) -> Floats:
        return state.instance.costs.of(as_edges([add for add, _ in moves]))[:, None]

    def judge_all(self, state: State, moves: Iterable[tuple[Edge, Edge | None]]) -> list[Verdict]:
        """The verdict on each (add, remove), from one search of the state."""
        offers = self._all_offers(state)
        return [self._verdict(state, offers, add) for add, _ in moves]

    def _ranks(self, state: State, vertices: Ints) -> Ints:
        if not self.uses_alleles:
            return np.ones(len(vertices), dtype=np.intp)
        table = in_force(len(state.instance), state.delta, state.options)
        return np.array([allele_at(table, v, state.degree[v]) for v in vertices])

    def _offers(self, state: State, vertices: Ints) -> list[tuple[Offer, int]]:
        """The shortest offers of these vertices, each with its allele."""
        outside = np.flatnonzero(_may_join(state))
        if not len(outside) or not len(vertices):
            return []
        alleles = self._ranks(state, vertices)
        most = min(int(alleles.max()), len(outside))
        near, cost = state.instance.costs.nearest(vertices, most, outside)
        rows = np.flatnonzero(cost[:, 0] < np.inf)
        ranks = np.minimum(alleles, (cost < np.inf).sum(axis=1))[rows] - 1
        order = np.argsort(cost[rows, ranks], kind="stable")[:SHOWN]
        return [
            ((cost.item(row, rank), vertices.item(row), near.item(row, rank)), alleles.item(row))
            for row, rank in zip(rows[order], ranks[order], strict=True)
        ]

    def _all_offers(self, state: State) -> list[tuple[Offer, int]]:
        return self._offers(state, np.flatnonzero(state.marks == MARKS.index(OPEN)))

    def listing(self, state: State) -> Listing:
        words = Words(state.instance)
        text = "{u:v} offers {v:v}" + (" (allele {allele})" if self.uses_alleles else "")
        rows = [
            Candidate(words(text, u=u, v=v, allele=allele), number(length), [(u, v)])
            for (length, u, v), allele in self._all_offers(state)
        ]
        return Listing("Offers of the open vertices", rows)

    def judge(self, state: State, add: Edge, remove: Edge | None) -> Verdict:
        return self.judge_all(state, [(add, remove)])[0]

    def _verdict(self, state: State, offers: list[tuple[Offer, int]], add: Edge) -> Verdict:
        words = Words(state.instance)
        if not offers:
            return Verdict(False, False, "There is no edge to choose at this step.")
        u, v = add if state.marks[add[0]] else add[::-1]
        length = state.instance.costs.length(u, v)
        broke, refusal = self._broken_rule(state, u, v, length, words)
        if refusal:
            return Verdict(False, False, "Not allowed: " + refusal, broke)
        least, *best = offers[0][0]
        facts = {"mine": (u, v), "best": best, "gap": length - least}
        if best == [u, v]:
            text = "Allowed, and the best: at {mine:len} it is the shortest offer."
        elif math.isclose(length, least, rel_tol=TOLERANCE):
            text = "Allowed, and it ties with {best:e}, which wins on vertex numbers."
        else:
            text = "Allowed, but at {mine:len} it is {gap:n} longer than {best:e}."
            return Verdict(True, False, words(text, **facts), SHORTEST)
        return Verdict(True, True, words(text, **facts))

    def _broken_rule(
        self, state: State, u: int, v: int, length: float, words: Words
    ) -> tuple[str, str]:
        if length == math.inf:
            return EXISTS, words("the graph has no edge {link:e}.", link=(u, v))
        if not state.marks[u]:
            return GROW, words("neither {u:v} nor {v:v} is in the tree yet.", u=u, v=v)
        if state.marks[v]:
            return GROW, words(
                "{u:v} and {v:v} are both in the tree, so it would close a cycle.", u=u, v=v
            )
        if state.degree[u] >= state.bounds[u]:
            text = "vertex {u:v} is full: it has reached {bound:bound}."
            return FULL, words(text, u=u, bound=(u, state.delta))
        if not _may_join(state)[v]:
            text = "{v:v} has a bound of 1, so no vertex of the tree would have room for the rest."
            return DEAD_END, words(text, v=v)
        if self.uses_alleles:
            (span, _, offered), allele = self._offers(state, np.array([u]))[0]
            if not math.isclose(span, length, rel_tol=TOLERANCE):
                text = "the allele of {u:v} is {allele}, so it offers {offered:v}, not {v:v}."
                return ALLELE, words(text, u=u, v=v, allele=allele, offered=offered)
        return "", ""

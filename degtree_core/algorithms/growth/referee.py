"""The offers at any state of a growing tree, and "why not this edge?"."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from degtree_core.algorithms.growth.alleles import allele_at, in_force
from degtree_core.algorithms.growth.replay import Offer
from degtree_core.algorithms.statements import (
    ALLELE,
    CHEAPEST,
    EXISTS,
    FULL_LIMIT,
    GROW,
    LAST_PLACE,
)
from degtree_core.geometry.points import Edge, Flags, Floats, Ints, edge
from degtree_core.model.algorithm import Verdict
from degtree_core.model.solution import TOLERANCE
from degtree_core.model.steps import MARKS, OPEN, Candidate, Listing, State
from degtree_core.model.words import Words, among, listed

SHOWN = 40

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
    """Which vertices may join the tree now. If it has room for only one more edge, and several
    vertices wait, one with a bound of 1 may not: the others could never follow."""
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
        """Homework is set only for δ-Prim, since a printed sheet has no room for a table of
        alleles."""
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
        return state.instance.costs.of([add for add, _ in moves])[:, None]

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
        """The offers of these vertices, cheapest first, each with its allele."""
        outside = np.flatnonzero(_may_join(state))
        if not len(outside) or not len(vertices):
            return []
        alleles = self._ranks(state, vertices)
        most = min(int(alleles.max()), len(outside))
        near, cost = state.instance.costs.nearest(vertices, most, outside)
        ranks = np.minimum(alleles, np.isfinite(cost).sum(axis=1))
        return sorted(
            (
                (cost.item(row, rank - 1), vertices.item(row), near.item(row, rank - 1)),
                alleles.item(row),
            )
            for row, rank in enumerate(ranks.tolist())
            if rank
        )

    def _all_offers(self, state: State) -> list[tuple[Offer, int]]:
        return self._offers(state, np.flatnonzero(state.marks == MARKS.index(OPEN)))

    def _with_ties(self, state: State) -> list[tuple[Offer, int]]:
        """Every offer. A vertex with the cheapest one also offers its other edges of that cost."""
        offers = self._all_offers(state)
        outside, tied = np.flatnonzero(_may_join(state)), []
        for (cost, u, offered), allele in offers[:SHOWN]:
            if not math.isclose(cost, offers[0][0][0], rel_tol=TOLERANCE):
                break
            same = np.isclose(state.instance.costs.between(u, outside), cost, TOLERANCE, 0)
            tied += [((cost, u, v), allele) for v in outside[same].tolist() if v != offered]
        return offers[:1] + sorted(offers[1:] + tied)

    def tied(self, state: State) -> list[Edge]:
        """The edges that are as good as the one that the algorithm takes."""
        [((least, _, _), _), *others] = self._with_ties(state)
        return [
            (u, v) for (cost, u, v), _ in others if math.isclose(cost, least, rel_tol=TOLERANCE)
        ]

    def listing(self, state: State) -> Listing:
        offers = self._with_ties(state)
        links = [(u, v) for (_, u, v), _ in offers[:SHOWN]]
        words = Words(state.instance).for_list(links)
        text = "vertex {link[0]:v} offers {link:e}"
        text += " (allele {allele})" if self.uses_alleles else ""
        rows = [
            Candidate(words(text, link=link, allele=allele), words.length(link), [link])
            for link, (_, allele) in zip(links, offers, strict=False)
        ]
        return Listing(f"Offers of the open vertices ({among(len(rows), len(offers))})", rows)

    def judge(self, state: State, add: Edge, remove: Edge | None) -> Verdict:
        return self.judge_all(state, [(add, remove)])[0]

    def _verdict(self, state: State, offers: list[tuple[Offer, int]], add: Edge) -> Verdict:
        words, (u, v) = Words(state.instance), add if state.marks[add[0]] else add[::-1]
        if state.marks.all():
            return Verdict(False, False, "There is no edge to choose at this step.")
        cost = state.instance.costs.length(u, v)
        broke, refusal = self._broken_rule(state, u, v, cost, words)
        if refusal:
            return Verdict(False, False, "Not allowed: " + refusal, broke)
        least, *ends = offers[0][0]
        mine, best = edge(u, v), edge(*ends)
        if best == mine:
            text = "Allowed, and the best: at {mine:len} it is the cheapest offer."
        elif math.isclose(cost, least, rel_tol=TOLERANCE):
            text = "Allowed, and it ties with {best:e}, whose vertices come first."
        else:
            text = "Allowed, but at {mine:len} it weighs {gap} more than {best:e}."
            return Verdict(
                True,
                False,
                words(text, mine=mine, best=best, gap=words.gap([mine], [best])),
                CHEAPEST,
            )
        return Verdict(True, True, words(text, mine=mine, best=best))

    def _broken_rule(
        self, state: State, u: int, v: int, cost: float, words: Words
    ) -> tuple[str, str]:
        if cost == math.inf:
            return EXISTS, words("the graph has no edge {link:e}.", link=edge(u, v))
        if not state.marks[u]:
            return GROW, words(
                "neither vertex {u:v} nor vertex {v:v} is in the tree yet.", u=u, v=v
            )
        if state.marks[v]:
            text = "{ends:vertices} are both in the tree, so it would close a cycle."
            return GROW, words(text, ends=edge(u, v))
        if state.degree[u] >= state.bounds[u]:
            text = "vertex {u:v} is full, since it has reached {bound:bound}."
            return FULL_LIMIT, words(text, u=u, bound=(u, state.delta))
        if not _may_join(state)[v]:
            text = "vertex {v:v} has a bound of 1, so the tree would have no room for the rest."
            return LAST_PLACE, words(text, v=v)
        if self.uses_alleles:
            (due, _, offered), allele = self._offers(state, np.array([u]))[0]
            if not math.isclose(due, cost, rel_tol=TOLERANCE):
                text = "vertex {u:v} has allele {allele}, so it offers {due:e}, not {mine:e}."
                return ALLELE, words(text, u=u, allele=allele, due=(u, offered), mine=(u, v))
        return "", ""

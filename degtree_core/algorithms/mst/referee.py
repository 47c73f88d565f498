"""Kruskal's rule, applied to any forest: for "why not this edge?", Predict and homework."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from degtree_core.algorithms.statements import CHEAPEST, EXISTS, NO_CYCLE
from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge, Floats, Ints, as_pairs, edge
from degtree_core.model.algorithm import Verdict
from degtree_core.model.solution import TOLERANCE
from degtree_core.model.steps import Candidate, Listing, State
from degtree_core.model.words import Words, among

SHOWN = 3


@dataclass
class KruskalReferee:
    decides: str = "add"

    locks = None
    tests_sign = False
    sets_homework = True
    rule = (
        "Start with no edges, so that every vertex is a component of its own. Add edges until "
        "there is one component. Degrees play no part.",
        f"{NO_CYCLE} {CHEAPEST}",
    )

    def homework_moves(self, delta: int, n: int, excess: int) -> int:
        return n - 1

    def remark(self, state: State) -> str:
        return ""

    def figures(self, state: State, moves: Sequence[tuple[Edge, Edge | None]]) -> Floats:
        return state.instance.costs.of([add for add, _ in moves])[:, None]

    def listing(self, state: State) -> Listing:
        links, words = _joining(state, _components(state)), Words(state.instance)
        rows = [
            Candidate(words("{link:e}", link=link), words.length(link), [link])
            for link in as_pairs(links[:SHOWN])
        ]
        return Listing(f"Edges still to be added ({among(len(rows), len(links))})", rows)

    def judge(self, state: State, add: Edge, remove: Edge | None) -> Verdict:
        return self.judge_all(state, [(add, remove)])[0]

    def judge_all(self, state: State, moves: Iterable[tuple[Edge, Edge | None]]) -> list[Verdict]:
        component, words = _components(state), Words(state.instance)
        best = as_pairs(_joining(state, component)[:1])
        if not best:
            return [
                Verdict(False, False, "There is no edge to choose at this step.") for _ in moves
            ]
        return [_verdict(edge(*add), best[0], component, words) for add, _ in moves]


def _components(state: State) -> Ints:
    return trees.components(len(state.instance), state.edges)[1]


def _joining(state: State, component: Ints) -> Ints:
    """The MST's edges between components, cheapest first. Whatever the forest is, no other edge
    between its components is cheaper than the first of these."""
    mst = state.instance.mst
    return state.instance.costs.cheapest_first(mst[component[mst[:, 0]] != component[mst[:, 1]]])


def _verdict(mine: Edge, best: Edge, component: Ints, words: Words) -> Verdict:
    cost, least = (words.instance.costs.length(*link) for link in (mine, best))
    if cost == math.inf:
        text = words("Not allowed: the graph has no edge {mine:e}.", mine=mine)
        return Verdict(False, False, text, EXISTS)
    if component[mine[0]] == component[mine[1]]:
        text = "Not allowed: {mine:vertices} are in one component, so it would close a cycle."
        return Verdict(False, False, words(text, mine=mine), NO_CYCLE)
    if mine == best:
        text = "Allowed, and the best: at {mine:len} it is the cheapest edge between components."
    elif math.isclose(cost, least, rel_tol=TOLERANCE):
        text = "Allowed, and it ties with {best:e}."
    else:
        text = "Allowed, but at {mine:len} it weighs {gap} more than {best:e}."
        said = words(text, mine=mine, best=best, gap=words.gap([mine], [best]))
        return Verdict(True, False, said, CHEAPEST)
    return Verdict(True, True, words(text, mine=mine, best=best))

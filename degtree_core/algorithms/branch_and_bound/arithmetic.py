"""A Lagrangian bound written out, as a student would work it with Kruskal and a pencil."""

import math
from collections.abc import Mapping, Sequence

from degtree_core.geometry.points import Edge, Ints, as_pairs
from degtree_core.model.instance import Instance
from degtree_core.model.steps import Candidate, Overlay
from degtree_core.model.words import Words, listed

MOST_PRICED = 60
"""In a graph with more edges, only those of the penalised MST have their penalty written."""


class PenaltyWorking:
    """The sums behind the bound that some multipliers give. Only those above 0 are listed."""

    def __init__(self, words: Words, bounds: Ints, multipliers: Mapping[int, float]) -> None:
        self._words, self._bounds, self._multipliers = words, bounds, multipliers
        self._instance: Instance = words.instance

    def figure(self, value: float) -> str:
        return exact_figure(self._words, value)

    def cost(self, link: Edge) -> float:
        return self._instance.costs.length(*link) + sum(self._penalties(link))

    def _penalties(self, link: Edge) -> list[float]:
        return [self._multipliers[v] for v in link if v in self._multipliers]

    def weight(self, tree: Sequence[Edge]) -> float:
        return math.fsum(map(self.cost, tree))

    @property
    def refund(self) -> float:
        """Σ λ(v) b(v): the most that a tree within the bounds can pay in penalties."""
        return math.fsum(value * self._bounds.item(v) for v, value in self._multipliers.items())

    def difference(self, tree: Sequence[Edge]) -> str:
        """Such as "79 − 32 = 47"."""
        weight = self.weight(tree)
        total, refund, bound = map(self.figure, (weight, self.refund, weight - self.refund))
        return f"{total} − {refund} = {bound}"

    def multipliers(self) -> str:
        """Such as "λ = 10 at vertex A and 6 at vertex D"."""
        parts = [
            self._words("{value} at vertex {v:v}", value=in_full(value), v=v)
            for v, value in self._multipliers.items()
        ]
        return "λ = " + listed(parts, 3)

    def rows(self, tree: Sequence[Edge], forced: Sequence[Edge] = ()) -> list[Candidate]:
        """The tree's edges in Kruskal's order, their total, each vertex's refund, and the bound."""
        words, weight = self._words, self.weight(tree)
        rows = []
        for link in sorted(tree, key=lambda link: (link not in forced, self.cost(link), link)):
            terms = [words.length(link), *map(in_full, self._penalties(link))]
            text = words("{link:e}", link=link) + (f": {' + '.join(terms)}" if terms[1:] else "")
            status = "forced" if link in forced else ""
            rows.append(Candidate(text, self.figure(self.cost(link)), lights=[link], status=status))
        rows.append(Candidate("penalised MST", self.figure(weight), lights=tree, status="sum"))
        for v, value in self._multipliers.items():
            bound = self._bounds.item(v)
            text = words("λ × degree bound at {v:v}: ", v=v) + f"{in_full(value)} × {bound}"
            at = [link for link in tree if v in link]
            rows.append(Candidate(text, self.figure(-value * bound), lights=at))
        rows.append(Candidate("lower bound", self.figure(weight - self.refund), status="sum"))
        return rows

    def overlays(self, tree: Sequence[Edge], forbidden: Sequence[Edge] = ()) -> list[Overlay]:
        """Each multiplier at its vertex, and each cost that they change."""
        costs, vertices = self._instance.costs, list(self._multipliers)
        drawn = self._instance.is_graph and costs.edge_count <= MOST_PRICED
        edges = as_pairs(costs.edges()) if drawn else tree if self._instance.is_graph else ()
        changed = [link for link in edges if self._penalties(link) and link not in forbidden]
        texts = [f"{self._words.length(link)} → {self.figure(self.cost(link))}" for link in changed]
        notes = [f"λ = {in_full(value)}" for value in self._multipliers.values()]
        return [
            Overlay("penalised", "cost → penalised cost", changed, texts=texts),
            Overlay("focus", "multiplier λ", (), vertices, notes=notes),
        ]


def exact_figure(words: Words, value: float) -> str:
    """Write a sum of costs in full if the costs are written in full, and otherwise rounded."""
    return in_full(value) if words.exact else words("{value:f}", value=value)


def in_full(value: float) -> str:
    return f"{value:z,.13g}".replace("-", "−", value < 0)

"""The questions that an algorithm may ask about costs."""

import math
from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from degtree_core.costs.space import Space
from degtree_core.geometry.points import Floats, Ints, as_edges
from degtree_core.geometry.trees import distinct

NO_NEIGHBOUR = -1

EXACT_SUMS = 2.0**53
"""Floating point holds every whole number up to this one."""


class Costs(ABC):
    """The edges between `n` vertices. A cost may be zero or negative, and a missing edge costs inf.

    Edges compare by cost, then by their lower and their higher vertex number.
    """

    n: int
    edge_count: int
    whole = False
    """Is every cost known to be a whole number?"""
    lowest = 0.0
    """No cost is below this, and it is never above 0."""
    highest: float
    """No cost of an edge that exists is above this."""
    noun = "length"

    @abstractmethod
    def between(self, u: Any, v: Any) -> Floats:
        """The costs between vertices, broadcast over index arrays. From a vertex to itself, 0."""

    @abstractmethod
    def length(self, u: int, v: int) -> float:
        """The cost of one edge. This is faster than `between` for a single pair."""

    @abstractmethod
    def nearest(self, sources: Ints, k: int, among: Ints | None = None) -> tuple[Ints, Floats]:
        """A row for each source: its k cheapest neighbours in order, and their costs.

        `among` limits them to some vertices, in rising order. A row that falls short is filled
        with NO_NEIGHBOUR and inf.
        """

    @abstractmethod
    def mst(self) -> Ints:
        """A minimum spanning forest: lower vertex first, in index order."""

    @abstractmethod
    def edges(self) -> Ints:
        """Every edge: lower vertex first, in index order."""

    @abstractmethod
    def degrees(self) -> Ints:
        """How many edges each vertex has to choose from."""

    @abstractmethod
    def space(self) -> Space:
        """What one thread's kernels search in."""

    @property
    @abstractmethod
    def triangle_inequality(self) -> bool | None:
        """Is no detour cheaper than the direct edge? None if there are too many to check."""

    @property
    def complete(self) -> bool:
        return self.edge_count == self.n * (self.n - 1) // 2

    def of(self, edges: Any) -> Floats:
        ends = as_edges(edges)
        return self.between(ends[:, 0], ends[:, 1])

    def cheapest_first(self, edges: Ints) -> Ints:
        """The edges sorted by cost. Those of equal cost keep their order."""
        return edges.take(np.argsort(self.of(edges), kind="stable"), axis=0)

    def weight(self, edges: Any) -> float:
        return math.fsum(self.of(edges).data)

    def excess_weight(self, edges: Any, others: Any) -> float:
        """How much more `edges` weigh than `others`. Huge costs in both hide no small ones."""
        return math.fsum(np.concatenate([self.of(edges), -self.of(others)]).data)

    def rounding(self, figure: float, tolerance: float = 1e-9) -> float:
        """How far a weight or a cost may be from `figure`, and still count as equal to it.

        Whole costs add up exactly, so among them only equal figures are equal.
        """
        return 0.0 if self.whole and abs(figure) <= EXACT_SUMS else tolerance * abs(figure)

    def bottleneck(self, edges: Any) -> float:
        return self.figures(edges)[1]

    def figures(self, edges: Any) -> tuple[float, float]:
        """The weight and the bottleneck. With no edges, both are 0."""
        cost = self.of(edges)
        return math.fsum(cost.data), float(cost.max()) if len(cost) else 0.0

    def matrix(self) -> Floats:
        every = np.arange(self.n)
        return self.between(every[:, None], every)

    def near_pairs(self, k: int) -> Ints:
        """The edges from each vertex to its k cheapest neighbours."""
        every = np.arange(self.n)
        near = self.nearest(every, min(k, self.n - 1))[0]
        pairs = np.column_stack([every.repeat(near.shape[1]), near.ravel()])
        return distinct(pairs[pairs[:, 1] != NO_NEIGHBOUR], self.n)

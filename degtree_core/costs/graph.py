"""Costs that are listed edge by edge. Memory grows with the number of edges."""

from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from degtree_core.cancelling import slices
from degtree_core.costs.adjacency import Adjacency, SmallInts, boruvka, order_by_cost
from degtree_core.costs.base import NO_NEIGHBOUR, Costs
from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import Floats, Ints
from degtree_core.geometry.trees import in_order

MAX_EDGES = 12_500_000
MAX_COMPLETE = 5_000
"""The vertices of the largest complete graph within MAX_EDGES."""
MAX_DETOURS = 1_000**3
"""The most detours that the test of the triangle inequality tries."""


def check_edge_count(count: int) -> None:
    if count > MAX_EDGES:
        raise DegtreeError(
            f"{count:,} edges are too many: the limit is {MAX_EDGES:,}, which is a full matrix "
            f"of {MAX_COMPLETE:,} vertices."
        )


class GraphCosts(Costs):
    """Costs kept in the arrays of an `Adjacency`. The arrays must be checked already, and never
    change."""

    noun = "cost"

    def __init__(self, start: Ints, neighbour: SmallInts, cost: Floats) -> None:
        self.start, self.neighbour, self.cost = start, neighbour, cost
        self.n, self.edge_count = len(start) - 1, len(cost) // 2
        self.lowest, self.highest = float(cost.min(initial=0.0)), float(cost.max(initial=0.0))

    @classmethod
    def of_matrix(cls, matrix: Floats) -> Self:
        """From a symmetric matrix, with inf where there is no edge. The diagonal is not read."""
        present = np.isfinite(matrix)
        np.fill_diagonal(present, False)
        columns = np.broadcast_to(np.arange(len(matrix), dtype=np.int32), matrix.shape)
        start = np.r_[0, np.count_nonzero(present, axis=1).cumsum()].astype(np.intp)
        return cls(start, columns[present], matrix[present])

    @classmethod
    def of_edges(cls, n: int, edges: Ints, cost: Floats) -> Self:
        """From edges with no repeats or loops."""
        tail, head = edges.T.ravel(), edges[:, ::-1].T.ravel()
        order = np.argsort(tail.astype(np.int64, copy=False) * n + head)
        start = np.r_[0, np.bincount(tail, minlength=n).cumsum()].astype(np.intp)
        return cls(start, head.take(order).astype(np.int32), np.tile(cost, 2).take(order))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.start, self.neighbour, self.cost)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, GraphCosts):
            return NotImplemented
        return self is other or all(
            map(np.array_equal, self.__reduce__()[1], other.__reduce__()[1])
        )

    def __hash__(self) -> int:
        return hash((self.n, *self.cost[:8].tolist()))

    @cached_property
    def whole(self) -> bool:  # type: ignore[override]
        return bool((self.cost == np.rint(self.cost)).all())

    @cached_property
    def _codes(self) -> NDArray[np.int64]:
        """One number for each arc, in rising order."""
        return (
            np.repeat(np.arange(self.n, dtype=np.int64) * self.n, self.degrees()) + self.neighbour
        )

    def between(self, u: Any, v: Any) -> Floats:
        u, v = np.asarray(u, np.intp), np.asarray(v, np.intp)
        cost: Any = np.inf
        if self.edge_count and self.complete:
            cost = self.cost.take(u * (self.n - 1) + np.where(v > u, v - 1, v), mode="clip")
        elif self.edge_count:
            arc = np.searchsorted(self._codes, code := u.astype(np.int64) * self.n + v)
            present = self._codes.take(arc, mode="clip") == code
            cost = np.where(present, self.cost.take(arc, mode="clip"), np.inf)
        return np.where(u == v, 0.0, cost)

    def length(self, u: int, v: int) -> float:
        low, high = self.start.item(u), self.start.item(u + 1)
        arc = low + int(self.neighbour[low:high].searchsorted(np.int32(v)))
        if arc < high and self.neighbour.item(arc) == v:
            return self.cost.item(arc)
        return 0.0 if u == v else np.inf

    def nearest(self, sources: Ints, k: int, among: Ints | None = None) -> tuple[Ints, Floats]:
        arcs, start = self.space().by_cost, self.start
        if among is not None:
            member = np.zeros(self.n, bool)
            member[among] = True
            kept = np.flatnonzero(member.take(self.neighbour.take(arcs)))
            arcs, start = arcs.take(kept), kept.searchsorted(start)
        places = start[sources, None] + np.arange(k)
        present = places < start[sources + 1, None]
        index, cost = np.full(places.shape, NO_NEIGHBOUR), np.full(places.shape, np.inf)
        chosen = arcs.take(places[present])
        index[present], cost[present] = self.neighbour.take(chosen), self.cost.take(chosen)
        return index, cost

    def mst(self) -> Ints:
        return in_order(boruvka(self.space()), self.n)

    def edges(self) -> Ints:
        tail = np.repeat(np.arange(self.n), self.degrees())
        forward = tail < self.neighbour
        return np.column_stack([tail[forward], self.neighbour[forward]])

    def degrees(self) -> Ints:
        return np.diff(self.start)

    @cached_property
    def _adjacency(self) -> Adjacency:
        by_cost = order_by_cost(self.start, self.cost)
        return Adjacency(self.start, self.neighbour, self.cost, by_cost, np.arange(self.n))

    def space(self) -> Adjacency:
        return self._adjacency

    @cached_property
    def triangle_inequality(self) -> bool | None:
        if not self.complete or self.lowest < 0:
            return False
        matrix = self.matrix()
        checked = min(self.n, MAX_DETOURS // max(self.n, 1) ** 2)
        direct = matrix * (1 - 1e-12)
        for first, last in slices(checked, 1):
            for middle in matrix[first:last]:
                if (middle[:, None] + middle < direct).any():
                    return False
        return True if checked == self.n else None

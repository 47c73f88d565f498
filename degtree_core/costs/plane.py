"""Euclidean distances in the plane. No list of edges is ever needed to search them."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from degtree_core.costs.base import NO_NEIGHBOUR, Costs
from degtree_core.geometry.kdtree import KdTree, build_tree
from degtree_core.geometry.mst import euclidean_mst
from degtree_core.geometry.neighbours import Neighbours
from degtree_core.geometry.points import Floats, Ints, distance


class PlaneCosts(Costs):
    def __init__(self, points: Floats) -> None:
        self.points, self.n = points, len(points)
        self.edge_count = self.n * (self.n - 1) // 2

    @cached_property
    def highest(self) -> float:  # type: ignore[override]
        return 2 * float(np.ptp(self.points))

    def between(self, u: Any, v: Any) -> Floats:
        return distance(self.points, u, v)

    @cached_property
    def _coordinates(self) -> list[list[float]]:
        columns: list[list[float]] = self.points.T.tolist()
        return columns

    def length(self, u: int, v: int) -> float:
        xs, ys = self._coordinates
        dx, dy = xs[u] - xs[v], ys[u] - ys[v]
        return math.sqrt(dx * dx + dy * dy)

    def nearest(self, sources: Ints, k: int, among: Ints | None = None) -> tuple[Ints, Floats]:
        members = np.arange(self.n) if among is None else among
        cost = np.full((len(sources), k + 1), np.inf)
        index = np.full(cost.shape, NO_NEIGHBOUR)
        if len(members):
            found, span, _ = Neighbours(self.points, members).nearest(sources, k + 1)
            index[:, : span.shape[1]], cost[:, : span.shape[1]] = found, span
        others = index != sources[:, None]
        others[:, -1] &= ~others.all(axis=1)
        return index[others].reshape(len(sources), k), cost[others].reshape(len(sources), k)

    def mst(self) -> Ints:
        """The Euclidean MST, in which no degree is above 5."""
        return euclidean_mst(self.points, self.space)

    def edges(self) -> Ints:
        return np.column_stack(np.triu_indices(self.n, 1))

    def degrees(self) -> Ints:
        return np.full(self.n, self.n - 1)

    @cached_property
    def _tree(self) -> KdTree:
        return build_tree(self.points)

    def space(self) -> KdTree:
        return self._tree._replace(stack=self._tree.stack.copy())

    @property
    def triangle_inequality(self) -> bool:
        return True

"""A search through all edges that looks at few of them.

Vertices are grouped in boxes, and a pair of boxes is opened only if it may hold an edge that is
wanted. Level 0 holds the vertices themselves, and box i of any other level is made of boxes 2i and
2i + 1 of the level below. Points in the plane are halved again and again, as in a k-d tree. Other
costs have only level 0, and their edges are read from the list.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import singledispatch
from typing import Any

import numpy as np
from numpy.typing import NDArray

from degtree_core.cancelling import check_cancelled
from degtree_core.costs.base import Costs
from degtree_core.costs.graph import GraphCosts
from degtree_core.costs.plane import PlaneCosts
from degtree_core.geometry.points import Flags, Floats, Ints

TOP_BOXES = 128
BATCH = 20_000

Wanted = Callable[[int, Ints, Ints], Flags]
"""Given a level and pairs of its boxes: which of them may hold a wanted edge?"""


class BoxHierarchy(ABC):
    """`order` lists the vertices as level 0 holds them, and `top` is the highest level."""

    def __init__(self, costs: Costs) -> None:
        self.costs, self.order, self.top = costs, np.arange(costs.n), 0

    @abstractmethod
    def nearest(self, level: int, a: Ints, b: Ints) -> Floats:
        """No edge between these boxes costs less. At level 0 it is exact."""

    def farthest(self, level: int, a: Ints, b: Ints) -> Floats:
        """No edge between these boxes costs more."""
        return self.nearest(level, a, b)

    @abstractmethod
    def edges(self, wanted: Wanted, longest: float) -> Iterator[Ints]:
        """The wanted edges up to a cost, in batches. `wanted` may grow stricter between two."""

    def least(self, values: NDArray[Any]) -> list[NDArray[Any]]:
        """For each level, the least in each box of a value that every vertex has."""
        levels = [values[self.order]]
        for _ in range(self.top):
            levels.append(np.minimum.reduceat(levels[-1], np.arange(0, len(levels[-1]), 2)))
        return levels

    def most(self, values: NDArray[Any]) -> list[NDArray[Any]]:
        return [-level for level in self.least(-values)]

    def next_cost(self, above: float, known: float) -> float:
        """The least cost of an edge that costs more than `above`. One of them is `known`."""

        def between(level: int, a: Ints, b: Ints) -> Flags:
            return (self.nearest(level, a, b) < known) & (self.farthest(level, a, b) > above)

        for found in self.edges(between, known):
            known = float(self.costs.of(found).min(initial=known))
        return known


class ListedEdges(BoxHierarchy):
    costs: GraphCosts

    def nearest(self, level: int, a: Ints, b: Ints) -> Floats:
        return self.costs.between(a, b)

    def edges(self, wanted: Wanted, longest: float) -> Iterator[Ints]:
        costs = self.costs
        for low in range(0, len(costs.cost), 8 * BATCH):
            check_cancelled()
            arcs = low + np.flatnonzero(costs.cost[low : low + 8 * BATCH] <= longest)
            u = costs.start.searchsorted(arcs, side="right") - 1
            v = costs.neighbour[arcs].astype(np.intp)
            u, v = u[u < v], v[u < v]
            kept = wanted(0, u, v)
            yield np.column_stack([u[kept], v[kept]])


class KdBoxes(BoxHierarchy):
    def __init__(self, costs: PlaneCosts) -> None:
        super().__init__(costs)
        self._points, self.top = costs.points, ((costs.n - 1) // TOP_BOXES).bit_length()
        for level in range((costs.n - 1).bit_length() if self.top else 0, 0, -1):
            check_cancelled()
            self._halve(level)
        self._low = [self.least(along) for along in costs.points.T]
        self._high = [self.most(along) for along in costs.points.T]

    def _halve(self, level: int) -> None:
        """Sort the points of each box along its longer side."""
        n, size, at = self.costs.n, 1 << level, self._points[self.order]
        starts, places = np.arange(0, n, size), np.arange(n)
        side = (np.maximum.reduceat(at, starts) - np.minimum.reduceat(at, starts)).argmax(axis=1)
        keys = np.full(len(starts) * size, np.inf)
        keys[:n] = at[places, side[places >> level]]
        moved = keys.reshape(-1, size).argsort(axis=1, kind="stable") + starts[:, None]
        self.order = self.order[moved.ravel()[:n]]

    def nearest(self, level: int, a: Ints, b: Ints) -> Floats:
        """The least distance between two boxes, rounded in the same way as the edges' lengths."""
        dx, dy = (
            np.maximum(np.maximum(low[a] - high[b], low[b] - high[a]), 0)
            for low, high in self._sides(level)
        )
        result: Floats = np.sqrt(dx * dx + dy * dy)
        return result

    def farthest(self, level: int, a: Ints, b: Ints) -> Floats:
        dx, dy = (
            np.maximum(high[a] - low[b], high[b] - low[a]) for low, high in self._sides(level)
        )
        result: Floats = np.sqrt(dx * dx + dy * dy)
        return result

    def _sides(self, level: int) -> list[tuple[Floats, Floats]]:
        return [(self._low[axis][level], self._high[axis][level]) for axis in (0, 1)]

    def edges(self, wanted: Wanted, longest: float) -> Iterator[Ints]:
        boxes = np.arange(len(self._low[0][self.top]))
        a, b = np.nonzero(boxes[:, None] <= boxes)
        waiting = [(self.top, a, b)]
        while waiting:
            check_cancelled()
            level, a, b = waiting.pop()
            kept = wanted(level, a, b)
            if level == 0:
                kept &= a != b
                u, v = self.order[a[kept]], self.order[b[kept]]
                found = np.column_stack([np.minimum(u, v), np.maximum(u, v)])
                yield found[self.costs.of(found) <= longest]
                continue
            a, b = np.add(2 * a[kept, None], [0, 0, 1, 1]), np.add(2 * b[kept, None], [0, 1, 0, 1])
            real = (a <= b) & (b < len(self._low[0][level - 1]))
            a, b = a[real], b[real]
            waiting += [
                (level - 1, a[i : i + BATCH], b[i : i + BATCH]) for i in range(0, len(a), BATCH)
            ]


@singledispatch
def boxes_for(costs: Costs) -> BoxHierarchy:
    return ListedEdges(costs)


boxes_for.register(PlaneCosts, KdBoxes)

"""A search through all pairs of points that looks at few of them.

The points are halved again and again, as in a k-d tree. A pair of boxes is opened only if it may
hold a pair of points that is wanted. Level 0 holds the points themselves, and box i of any other
level is made of boxes 2i and 2i + 1 of the level below.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from degtree_core.cancelling import check_cancelled
from degtree_core.geometry.points import Flags, Floats, Ints, lengths
from degtree_core.model.algorithm import Problem

TOP_BOXES = 128
BATCH = 20_000

Wanted = Callable[[int, Ints, Ints], Flags]
"""Given a level and pairs of its boxes: which of them may hold a wanted pair of points?"""


class Boxes:
    def __init__(self, problem: Problem) -> None:
        self.problem, n = problem, problem.n
        self.top = ((n - 1) // TOP_BOXES).bit_length()
        self.order = np.arange(n)
        for level in range((n - 1).bit_length() if self.top else 0, 0, -1):
            check_cancelled()
            self._halve(level)
        self._low = [self.least(along) for along in problem.points.T]
        self._high = [self.most(along) for along in problem.points.T]

    def _halve(self, level: int) -> None:
        """Sort the points of each box along its longer side."""
        n, size, at = self.problem.n, 1 << level, self.problem.points[self.order]
        starts, places = np.arange(0, n, size), np.arange(n)
        side = (np.maximum.reduceat(at, starts) - np.minimum.reduceat(at, starts)).argmax(axis=1)
        keys = np.full(len(starts) * size, np.inf)
        keys[:n] = at[places, side[places >> level]]
        moved = keys.reshape(-1, size).argsort(axis=1, kind="stable") + starts[:, None]
        self.order = self.order[moved.ravel()[:n]]

    def least(self, values: NDArray[Any]) -> list[NDArray[Any]]:
        """For each level, the least in each box of a value that every point has."""
        levels = [values[self.order]]
        for _ in range(self.top):
            levels.append(np.minimum.reduceat(levels[-1], np.arange(0, len(levels[-1]), 2)))
        return levels

    def most(self, values: NDArray[Any]) -> list[NDArray[Any]]:
        return [-level for level in self.least(-values)]

    def nearest(self, level: int, a: Ints, b: Ints) -> Floats:
        """No edge between these boxes is shorter. It rounds as the lengths do, so that is exact."""
        dx, dy = (
            np.maximum(np.maximum(low[a] - high[b], low[b] - high[a]), 0)
            for low, high in self._sides(level)
        )
        result: Floats = np.sqrt(dx * dx + dy * dy)
        return result

    def farthest(self, level: int, a: Ints, b: Ints) -> Floats:
        """No edge between these boxes is longer."""
        dx, dy = (
            np.maximum(high[a] - low[b], high[b] - low[a]) for low, high in self._sides(level)
        )
        result: Floats = np.sqrt(dx * dx + dy * dy)
        return result

    def _sides(self, level: int) -> list[tuple[Floats, Floats]]:
        return [(self._low[axis][level], self._high[axis][level]) for axis in (0, 1)]

    def edges(self, wanted: Wanted) -> Iterator[Ints]:
        """The wanted edges, in batches. `wanted` may grow stricter between two batches."""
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
                yield np.column_stack([np.minimum(u, v), np.maximum(u, v)])
                continue
            a, b = np.add(2 * a[kept, None], [0, 0, 1, 1]), np.add(2 * b[kept, None], [0, 1, 0, 1])
            real = (a <= b) & (b < len(self._low[0][level - 1]))
            a, b = a[real], b[real]
            waiting += [
                (level - 1, a[i : i + BATCH], b[i : i + BATCH]) for i in range(0, len(a), BATCH)
            ]

    def next_length(self, above: float, known: float) -> float:
        """The least length of an edge that is longer than `above`. One of them is `known`."""

        def between(level: int, a: Ints, b: Ints) -> Flags:
            return (self.nearest(level, a, b) < known) & (self.farthest(level, a, b) > above)

        for found in self.edges(between):
            known = float(lengths(self.problem.points, found).min(initial=known))
        return known

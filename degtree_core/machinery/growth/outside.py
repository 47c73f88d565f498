"""Each vertex's neighbours in order of distance, extended on demand as the tree grows."""

import numpy as np

from degtree_core.geometry.neighbours import Neighbours
from degtree_core.geometry.points import Floats, Ints

ROW = 12
# Costs, in units of putting one point into a k-d tree.
SEARCH_COST, REFILL_COST = 400, 10


class Outside:
    """Row v of `index` and `span` runs nearest first. It holds every vertex outside the tree
    that is nearer than `radius[v]`, and may hold some that are inside."""

    def __init__(self, points: Floats, complete: bool = False) -> None:
        n = len(points)
        self._points = points
        self._finder = Neighbours(points, np.arange(n))
        self._wasted = 0
        self.exhausted: set[int] = set()
        self.index: list[tuple[int, ...]] = [()] * n
        self.span: list[tuple[float, ...]] = [()] * n
        self.radius = [0.0] * n
        self._fill(np.arange(n), n if complete else ROW)

    def _fill(self, sources: Ints, k: int) -> None:
        index, span, radius = self._finder.nearest(sources, k)
        if (span[:, 1:] <= span[:, :-1]).any():
            order = np.lexsort((index, span))
            index, span = np.take_along_axis(index, order, 1), np.take_along_axis(span, order, 1)
        sure = (span < radius[:, None]).sum(axis=1).tolist()
        # Tuples of numbers cost the garbage collector nothing; lists would slow it by a third.
        vertices, spans = (zip(*part.T.tolist(), strict=True) for part in (index, span))
        for v, row, lengths, reach, count in zip(
            sources.tolist(), vertices, spans, radius.tolist(), sure, strict=True
        ):
            if reach > self.radius[v]:
                self.index[v], self.span[v], self.radius[v] = row[:count], lengths, reach

    def extend(self, vertex: int, others: list[int], inside: bytearray) -> None:
        """Make the row of `vertex` reach farther, and those of `others` in the same search.

        Single searches slow down as the k-d tree fills with inside vertices. Once they have cost
        as much as that would, the k-d tree is built anew and every exhausted row is refilled.
        """
        before, k = self.radius[vertex], ROW
        while self.radius[vertex] == before:
            self._wasted += SEARCH_COST + k * (1 + len(others))
            sources = [vertex, *others]
            if self._wasted > len(self._finder.members) + REFILL_COST * len(self.exhausted):
                members = np.flatnonzero(np.frombuffer(inside, dtype=np.uint8) == 0)
                self._finder, self._wasted = Neighbours(self._points, members), 0
                sources = list(self.exhausted | {vertex}) if k <= 4 * ROW else [vertex]
            self.exhausted.difference_update(sources)
            self._fill(np.array(sources), k)
            k, others = 4 * k, others if k < 16 * ROW else []

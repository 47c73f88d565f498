"""RPM's growth in a form that can be copied half way, for MHC's many regrowths of one tree.

MHC takes few enough points that each can list all the others in order of distance.
"""

from array import array
from collections.abc import Sequence
from copy import copy
from heapq import heappop, heappush, heapreplace
from typing import Self

import numpy as np

from degtree_core.cancelling import slices
from degtree_core.geometry.points import Floats, distance

Offer = tuple[float, int, int]
"""Length, tree vertex, outside vertex. Offers compare by the tie rule."""


class Rankings:
    """Row v of `index` and `span` holds every vertex and its distance from v, nearest first."""

    def __init__(self, points: Floats) -> None:
        self.index: list[Sequence[int]] = []
        self.span: list[Sequence[float]] = []
        every = np.arange(len(points))
        for start, stop in slices(len(points), 64):
            away = distance(points, every[start:stop, None], every)
            span = np.sort(away, axis=1)
            tied = (span[:, 1:] == span[:, :-1]).any()
            order = np.argsort(away, axis=1, kind="stable" if tied else "quicksort")
            self.index += [array("h", row.tobytes()) for row in order.astype(np.int16)]
            self.span += [row.data for row in span]


class Growth:
    """Offers wait in a heap, where an old entry is a lower bound on its vertex's offer."""

    def __init__(
        self, rows: Rankings, bounds: Sequence[int], root: int, alleles: list[list[int]]
    ) -> None:
        n = len(bounds)
        self.rows, self.bounds, self.alleles = rows, bounds, alleles
        self.top_allele, self.last_column = max(map(max, alleles)), len(alleles[0]) - 1
        self.inside = bytearray(n)
        self.inside[root] = 1
        self.degree = [0] * n
        self.left = n - 1
        self.heap: list[Offer] = [(0.0, root, -1)]

    def fork(self) -> Self:
        twin = copy(self)
        twin.inside, twin.degree, twin.heap = self.inside[:], self.degree[:], self.heap[:]
        return twin

    def _offer(self, u: int) -> Offer:
        degree, inside, row = self.degree[u], self.inside, self.rows.index[u]
        rank = self.alleles[u][degree if degree < self.last_column else -1]
        if rank > self.left:
            rank = self.left
        for v in row:
            if not inside[v]:
                rank -= 1
                if not rank:
                    break
        return self.rows.span[u][row.index(v)], u, v

    def reoffer(self, u: int, allele: int) -> None:
        """Take note that an allele of `u` has changed."""
        self.top_allele = max(self.top_allele, allele)
        if self.inside[u] and self.degree[u] < self.bounds[u]:
            heappush(self.heap, self._offer(u))

    def grow(self) -> Offer:
        """Take the shortest offer."""
        heap, degree, bounds = self.heap, self.degree, self.bounds
        while True:
            _, u, v = taken = heap[0]
            if degree[u] >= bounds[u]:
                heappop(heap)
            elif (offer := self._offer(u)) != taken:
                heapreplace(heap, offer)
            else:
                break
        self.inside[v] = 1
        degree[u] += 1
        degree[v] = 1
        self.left -= 1
        if self.left:
            heapreplace(heap, self._offer(v))
            if degree[u] < bounds[u]:
                heappush(heap, self._offer(u))
            if self.left < self.top_allele:
                # An allele beyond the vertices left offers to the farthest, which can get nearer.
                for w in {entry[1] for entry in heap}:
                    if max(self.alleles[w]) > self.left:
                        self.reoffer(w, 1)
        return taken

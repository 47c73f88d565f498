"""RPM's growth in a form that can be copied half way, for MHC's many regrowths of one tree.

MHC takes few enough points that each can list all its neighbours in order of cost.
"""

import math
from array import array
from collections.abc import Sequence
from copy import copy
from heapq import heappop, heappush, heapreplace
from typing import Self

import numpy as np

from degtree_core.cancelling import slices
from degtree_core.costs.base import Costs

Offer = tuple[float, int, int]
"""Length, tree vertex, outside vertex. Offers compare by the tie rule."""


NO_OFFER = math.inf


class Rankings:
    """Row v of `index` and `span` holds v's neighbours and their costs, cheapest first."""

    def __init__(self, costs: Costs) -> None:
        self.index: list[Sequence[int]] = []
        self.span: list[Sequence[float]] = []
        self.lowest, self.dearest = costs.lowest, 0.0
        every, degrees = np.arange(costs.n), costs.degrees()
        self.missing = costs.n - 1 - int(degrees.min())
        for start, stop in slices(costs.n, 64):
            away = costs.between(every[start:stop, None], every)
            self.dearest = max(self.dearest, away.max(where=away < np.inf, initial=0))
            away[np.arange(stop - start), every[start:stop]] = np.inf
            span = np.sort(away, axis=1)
            tied = (span[:, 1:] == span[:, :-1]).any()
            order = np.argsort(away, axis=1, kind="stable" if tied else "quicksort")
            for row, count in enumerate(degrees[start:stop].tolist()):
                self.index.append(array("h", order[row, :count].astype(np.int16).tobytes()))
                self.span.append(span[row, :count].data)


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
        self.heap: list[Offer] = [(-math.inf, root, -1)]

    def fork(self) -> Self:
        twin = copy(self)
        twin.inside, twin.degree, twin.heap = self.inside[:], self.degree[:], self.heap[:]
        return twin

    def _offer(self, u: int) -> Offer:
        degree, inside, row = self.degree[u], self.inside, self.rows.index[u]
        rank = self.alleles[u][degree if degree < self.last_column else -1]
        offered = -1
        for v in row:
            if not inside[v]:
                offered, rank = v, rank - 1
                if not rank:
                    break
        return NO_OFFER if offered < 0 else self.rows.span[u][row.index(offered)], u, offered

    def reoffer(self, u: int, allele: int) -> None:
        """Take note that an allele of `u` has changed."""
        self.top_allele = max(self.top_allele, allele)
        if self.inside[u] and self.degree[u] < self.bounds[u]:
            heappush(self.heap, self._offer(u))

    def grow(self) -> Offer | None:
        """Take the shortest offer, if there is one."""
        heap, degree, bounds = self.heap, self.degree, self.bounds
        while True:
            _, u, v = taken = heap[0]
            if degree[u] >= bounds[u]:
                heappop(heap)
            elif (offer := self._offer(u)) != taken:
                heapreplace(heap, offer)
            else:
                break
        if v < 0:
            return None
        self.inside[v] = 1
        degree[u] += 1
        degree[v] = 1
        self.left -= 1
        if self.left:
            heapreplace(heap, self._offer(v))
            if degree[u] < bounds[u]:
                heappush(heap, self._offer(u))
            fewest_outside = max(self.left - self.rows.missing, 1)
            if fewest_outside < self.top_allele:
                # A vertex whose allele exceeds its outside neighbours offers to the farthest, which
                # can change.
                for w in self.rows.index[v]:
                    if self.inside[w] and max(self.alleles[w]) > fewest_outside:
                        self.reoffer(w, 1)
        return taken

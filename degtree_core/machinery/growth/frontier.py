"""A growing tree and the offers of its open vertices.

Offers wait in a heap. An offer only gets longer as vertices join the tree, so an old entry is a
lower bound, and is checked when it reaches the top.
"""

from collections.abc import Sequence
from copy import copy
from heapq import heappop, heappush, heapreplace
from typing import Self

from degtree_core.machinery.growth.outside import Outside

Offer = tuple[float, int, int]
"""Length, tree vertex, outside vertex. Offers compare by the tie rule."""

LOOK_AHEAD = 127
"""The front of a heap holds the entries that are likely to reach its top soon."""

Alleles = Sequence[Sequence[int]]


class Frontier:
    """With no alleles, every open vertex offers its nearest outside vertex."""

    def __init__(
        self, rows: Outside, delta: int, root: int, alleles: Alleles | None = None
    ) -> None:
        n = len(rows.radius)
        self.rows, self.delta, self.alleles = rows, delta, alleles
        self.top_allele = max(map(max, alleles)) if alleles else 1
        self.inside = bytearray(n)
        self.inside[root] = 1
        self.degree = [0] * n
        self.left = n - 1
        self.heap: list[Offer] = [(0.0, root, -1)]

    def fork(self) -> Self:
        twin = copy(self)
        twin.inside, twin.degree, twin.heap = self.inside[:], self.degree[:], self.heap[:]
        return twin

    def offer(self, u: int) -> Offer:
        """The offer of `u`; if its row ends too soon, a lower bound with no outside vertex."""
        rank = self.alleles[u][self.degree[u]] if self.alleles else 1
        if rank > self.left:
            rank = self.left
        inside, row = self.inside, self.rows.index[u]
        for v in row:
            if not inside[v]:
                rank -= 1
                if not rank:
                    return self.rows.span[u][row.index(v)], u, v
        self.rows.exhausted.add(u)
        return self.rows.radius[u], u, -1

    def reoffer(self, u: int, allele: int) -> None:
        """Take note that an allele of `u` has changed."""
        self.top_allele = max(self.top_allele, allele)
        if self.inside[u] and self.degree[u] < self.delta:
            heappush(self.heap, self.offer(u))

    def shortest(self) -> Offer:
        heap, degree, delta = self.heap, self.degree, self.delta
        while True:
            top = heap[0]
            u = top[1]
            if degree[u] >= delta:
                heappop(heap)
                continue
            offer = self.offer(u)
            if offer != top:
                heapreplace(heap, offer)
            elif offer[2] >= 0:
                return offer
            else:
                soon = {entry[1] for entry in heap[:LOOK_AHEAD]} & self.rows.exhausted
                self.rows.extend(u, list(soon), self.inside)

    def grow(self) -> Offer:
        """Take the shortest offer."""
        taken = _, u, v = self.shortest()
        self.inside[v] = 1
        self.degree[u] += 1
        self.degree[v] = 1
        self.left -= 1
        if self.left:
            if self.degree[u] < self.delta:
                heapreplace(self.heap, self.offer(u))
                heappush(self.heap, self.offer(v))
            else:
                heapreplace(self.heap, self.offer(v))
            if self.left < self.top_allele:
                self._reoffer_farthest()
        return taken

    def _reoffer_farthest(self) -> None:
        """An allele beyond the vertices left offers the farthest, and that offer can shrink."""
        assert self.alleles
        for u in {entry[1] for entry in self.heap}:
            if self.degree[u] < self.delta and self.alleles[u][self.degree[u]] > self.left:
                heappush(self.heap, self.offer(u))

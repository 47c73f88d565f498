"""A spanning tree under edge swaps, kept as an Euler tour.

The tour lists every vertex once and every edge twice. What lies between an edge's two entries
is one side of that edge, so telling the sides apart is a comparison of positions.
"""

from typing import NamedTuple

import numpy as np

from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge, Ints, as_pairs, lengths
from degtree_core.model.algorithm import Problem


class Swap(NamedTuple):
    """`out` leaves and `into` enters. Swaps compare by the tie rule: the lighter tree, then the
    lower-numbered leaving edge, then the shorter and the lower-numbered entering edge."""

    cost: float
    out: Edge
    length: float
    into: Edge

    @property
    def lowered(self) -> list[int]:
        return [v for v in self.out if v not in self.into]

    @property
    def raised(self) -> list[int]:
        return [v for v in self.into if v not in self.out]


class SwapTree:
    """Edges live in numbered slots; an entering edge takes the slot of the one that leaves.

    In `tour`, v < n stands for a vertex, and n + 2s and n + 2s + 1 for the edge in slot s.
    `place` is the inverse of `tour`.
    """

    def __init__(self, problem: Problem, edges: Ints | None = None) -> None:
        self.problem = problem
        self.points, self.n, self.delta = problem.points, problem.n, problem.delta
        self.ends = np.sort(problem.instance.mst if edges is None else edges, axis=1)
        self.edges = as_pairs(self.ends)
        self.length = lengths(self.points, self.ends)
        self.weight = float(self.length.sum())
        degree = trees.degrees(self.n, self.ends)
        self.degree: list[int] = degree.tolist()
        self.excess = self._first_excess = trees.excess(degree, self.delta)
        self.slots: list[list[int]] = [[] for _ in range(self.n)]
        for slot, (u, v) in enumerate(self.edges):
            self.slots[u].append(slot)
            self.slots[v].append(slot)
        self._lay_tour()

    def _lay_tour(self) -> None:
        n, rooted = self.n, trees.rooted(self.n, self.ends, 0)
        self.place = np.empty(3 * n - 2, dtype=np.intp)
        self.place[rooted.order] = 3 * np.arange(n)
        self.place[:n] -= rooted.depths()
        u, v = self.ends.T
        child = np.where(np.array(rooted.parent)[u] == v, u, v)
        self.place[n::2] = self.place[child] - 1
        self.place[n + 1 :: 2] = self.place[child] + 3 * np.array(rooted.sizes())[child] - 2
        self.tour = np.empty_like(self.place)
        self.tour[self.place] = np.arange(len(self.place))

    def slot(self, link: Edge) -> int:
        """The slot of an edge, or −1 if it is not in the tree."""
        for slot in self.slots[link[0]]:
            if self.edges[slot] == link:
                return slot
        return -1

    def span(self, slot: int) -> tuple[int, int]:
        """The positions of an edge's two entries, in order."""
        entry = self.n + 2 * slot
        i, j = self.place.item(entry), self.place.item(entry + 1)
        return (i, j) if i < j else (j, i)

    def spans(self, slots: Ints) -> tuple[Ints, Ints]:
        entries = self.n + 2 * slots
        i, j = self.place.take(entries), self.place.take(entries + 1)
        return np.minimum(i, j), np.maximum(i, j)

    def side(self, slot: int, inner: bool) -> Ints:
        """The tour entries between an edge's two entries, or all the others."""
        i, j = self.span(slot)
        return (
            self.tour[i + 1 : j] if inner else np.concatenate((self.tour[:i], self.tour[j + 1 :]))
        )

    def rejoins(self, slot: int, link: Edge) -> bool:
        """Does `link` have an end on each side of the edge in `slot`?"""
        i, j = self.span(slot)
        return (i < self.place.item(link[0]) < j) != (i < self.place.item(link[1]) < j)

    def path(self, u: int, v: int) -> Ints:
        """The slots on the tree path between two vertices, in no set order."""
        i, j = sorted((self.place.item(u), self.place.item(v)))
        entries = self.tour[i:j] - self.n
        entries = entries.compress(entries >= 0)
        twin = self.place[self.n :].take(entries ^ 1)
        slots: Ints = entries.compress((twin < i) | (twin > j)) >> 1
        return slots

    def swap(self, slot: int, into: Edge) -> Swap:
        length = self.problem.length(*into)
        return Swap(length - self.length.item(slot), self.edges[slot], length, into)

    def apply(self, swap: Swap) -> None:
        slot = self.slot(swap.out)
        self._splice(slot, swap.into)
        self.edges[slot] = self.ends[slot] = swap.into
        self.length[slot] = swap.length
        self.weight += swap.cost
        for v in swap.out:
            self.slots[v].remove(slot)
            self.excess -= self.degree[v] > self.delta
            self.degree[v] -= 1
        for v in swap.into:
            self.slots[v].append(slot)
            self.degree[v] += 1
            self.excess += self.degree[v] > self.delta
        if self._first_excess:
            self.problem.progress = 1 - self.excess / self._first_excess

    def _splice(self, slot: int, into: Edge) -> None:
        """Turn the inner side to start at its new end, and move it beside the outer end."""
        tour, (i, j) = self.tour, self.span(slot)
        inner, outer = self.place.item(into[0]), self.place.item(into[1])
        if not i < inner < j:
            inner, outer = outer, inner
        moved = (tour[i : i + 1], tour[inner:j], tour[i + 1 : inner], tour[j : j + 1])
        if outer < i:
            start, part = outer + 1, np.concatenate((*moved, tour[outer + 1 : i]))
        else:
            start, part = i, np.concatenate((tour[j + 1 : outer], *moved))
        tour[start : start + len(part)] = part
        self.place[part] = np.arange(start, start + len(part))

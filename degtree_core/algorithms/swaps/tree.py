"""A spanning tree under edge swaps, as the algorithms see it: in the vertices' own numbers."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from degtree_core.algorithms.swaps.search.links import (
    NONE,
    Links,
    new_links,
    rejoins,
    rewire,
    root_links,
)
from degtree_core.cancelling import report_progress
from degtree_core.costs.space import Space
from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge, Ints
from degtree_core.jit import Repeated, expect
from degtree_core.model.algorithm import Problem

ROUNDING = 1e-14


class Swap(NamedTuple):
    """`out` leaves and `into` enters. Swaps compare by the tie rule: the lighter tree, then the
    lower-numbered leaving edge, then the shorter and the lower-numbered entering edge."""

    cost: float
    out: Edge
    length: float
    into: Edge
    slot: int
    """Where the tree keeps the leaving edge, and will keep the entering one."""
    lowered: Edge | tuple[int]
    raised: Edge | tuple[int]

    def ties_with(self, other: "Swap") -> bool:
        """Do the two changes in weight differ by rounding at most?"""
        lengths = (self.length, self.length - self.cost, other.length, other.length - other.cost)
        return abs(self.cost - other.cost) <= ROUNDING * max(map(abs, lengths))


def new_swap(slot: int, out: Edge, into: Edge, length: float, cost: float) -> Swap:
    (a, b), (x, y) = out, into
    lowered = (b,) if a in into else (a,) if b in into else out
    raised = (y,) if x in out else (x,) if y in out else into
    return Swap(cost, out, length, into, slot, lowered, raised)


class SwapTree:
    """The MST, or the tree of `edges`. The arrays for searching are made when first needed."""

    def __init__(self, problem: Problem, edges: Ints | None = None) -> None:
        self.problem = problem
        self.costs, self.n, self.delta = problem.costs, problem.n, problem.delta
        self._first_edges = problem.instance.mst if edges is None else edges
        self._swapped = False
        self.weight = float(self.costs.of(self._first_edges).sum())
        degree = trees.degrees(self.n, self._first_edges)
        self.degree: list[int] = degree.tolist()
        self.bound: list[int] = problem.bounds.tolist()
        self.excess = self._first_excess = trees.excess(degree, problem.bounds)

    @property
    def plain_seconds(self) -> float:
        """Roughly how long a whole search would take without compiled kernels."""
        return float(self.n * 3e-5 + self._first_excess * (2e-4 + 1e-4 * self.n**0.5))

    @cached_property
    def space(self) -> Space:
        return self.costs.space()

    @cached_property
    def position(self) -> memoryview:
        """Each vertex's position in `space`, by which the kernels know it."""
        return self.space.positions().data

    @cached_property
    def links(self) -> Links:
        ends = trees.in_order(np.asarray(self.position)[self._first_edges], self.n)
        vertex = self.space.vertex
        expect(self.plain_seconds, root_links, rewire)
        return new_links(ends, self.costs.of(vertex[ends]), self.problem.bounds[vertex])

    @cached_property
    def _rewire(self) -> Repeated:
        return Repeated(rewire, self.links)

    @cached_property
    def _rings(self) -> tuple[memoryview, ...]:
        links = self.links
        return links.first.data, links.around.data, links.tail.data, self.space.vertex.data

    @property
    def ends(self) -> Ints:
        """The edges as they are now, lower vertex first."""
        edges = self._first_edges
        if self._swapped:
            edges = self.space.vertex[self.links.tail].reshape(-1, 2)
        return trees.in_order(edges, self.n)

    def edges_at(self, v: int) -> dict[Edge, int]:
        """The edges at a vertex, each with its slot."""
        first, around, tail, vertex = self._rings
        found, arc = {}, first[self.position[v]]
        for _ in range(self.degree[v]):
            w = vertex[tail[arc ^ 1]]
            found[(v, w) if v < w else (w, v)] = arc // 2
            arc = around[arc]
        return found

    def slot(self, link: Edge) -> int:
        """The slot of an edge, or −1 if it is not in the tree."""
        return self.edges_at(link[0]).get(link, NONE)

    def rejoins(self, slot: int, link: Edge) -> bool:
        """Does `link` have an end on each side of the edge in `slot`?"""
        return rejoins(self.links, slot, self.position[link[0]], self.position[link[1]])

    def swap(self, out: Edge, into: Edge) -> Swap:
        slot, length = self.slot(out), self.problem.length(*into)
        return new_swap(slot, out, into, length, length - self.links.length.item(slot))

    def overloaded(self, v: int) -> bool:
        return self.degree[v] > self.bound[v]

    def apply(self, swap: Swap) -> None:
        degree, bound, (x, y) = self.degree, self.bound, swap.into
        self._rewire(swap.slot, self.position[x], self.position[y], swap.length)
        self._swapped = True
        self.weight += swap.cost
        for v in swap.lowered:
            self.excess -= degree[v] > bound[v]
            degree[v] -= 1
        for v in swap.raised:
            degree[v] += 1
            self.excess += degree[v] > bound[v]
        if self._first_excess:
            report_progress(1 - self.excess / self._first_excess)

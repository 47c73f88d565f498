"""From the candidate edges to all of them: what each edge left out would cost.

To take an edge in, a tree gives up the heaviest edge on the path between its ends. The difference
in penalised cost is the edge's reduced cost. A tree with that edge weighs at least the
Lagrangian bound plus its reduced cost, and the bound holds if no reduced cost is negative.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from degtree_core.algorithms.exact.boxes import BoxHierarchy
from degtree_core.algorithms.exact.lagrangian import CandidateGraph, Relaxation, penalised
from degtree_core.costs.base import Costs
from degtree_core.geometry.boruvka import find_root
from degtree_core.geometry.points import Flags, Floats, Ints
from degtree_core.jit import kernel

MAX_POINTS = 100_000


@kernel
def kruskal_line(tree: Ints) -> tuple[Ints, Ints]:
    """Lay the vertices on a line so that every component that Kruskal forms is a stretch of it.

    Returns each vertex's place, and for each gap between two places the row of the tree that
    closed it. Each component is a linked list from its root to `last[root]`.
    """
    n = len(tree) + 1
    above, last = np.arange(n), np.arange(n)
    after, closed_by = np.zeros(n, np.intp), np.zeros(n, np.intp)
    a = 0
    for row in range(n - 1):
        a, b = find_root(above, tree[row, 0]), find_root(above, tree[row, 1])
        after[last[a]], closed_by[last[a]] = b, row
        above[b], last[a] = a, last[b]
    place, gaps = np.empty(n, np.intp), np.empty(n, np.intp)
    for index in range(n):
        place[a], gaps[index] = index, closed_by[a]
        a = after[a]
    return place, gaps[: n - 1]


class ReducedCosts:
    """Finds the edges of low reduced cost, among those that cost at most `longest`."""

    def __init__(self, boxes: BoxHierarchy, relaxation: Relaxation, longest: float) -> None:
        self.boxes, self.longest = boxes, longest
        place, gaps = kruskal_line(relaxation.tree)
        cost = penalised(boxes.costs.of(relaxation.tree), relaxation.multipliers, relaxation.tree)
        # The heaviest edge between two vertices is the heaviest in the gaps between their places.
        # Row k of this table holds the heaviest in the 2ᵏ gaps from each place on.
        self._heaviest = np.full((len(gaps).bit_length(), len(place)), cost[-1])
        self._heaviest[0, :-1] = cost[gaps]
        for k in range(1, len(self._heaviest)):
            row, half = self._heaviest[k - 1], 1 << (k - 1)
            self._heaviest[k, :-half] = np.maximum(row[:-half], row[half:])
        self._first, self._last = boxes.least(place), boxes.most(place)
        self._multipliers, self._rank = boxes.least(relaxation.multipliers), boxes.order.argsort()

    def _lower_bound(self, level: int, a: Ints, b: Ints) -> Floats:
        """No edge between these boxes has a lower reduced cost. Between points it is exact."""
        first, last, multipliers = self._first[level], self._last[level], self._multipliers[level]
        start, stop = np.minimum(first[a], first[b]), np.maximum(last[a], last[b])
        count = np.maximum(stop - start, 1)
        k = np.frexp(count)[1] - 1
        heaviest = np.maximum(self._heaviest[k, start], self._heaviest[k, start + count - (1 << k)])
        span = self.boxes.nearest(level, a, b)
        return np.where(
            span <= self.longest, span + (multipliers[a] + multipliers[b]) - heaviest, np.inf
        )

    def of(self, edges: Ints) -> Floats:
        return self._lower_bound(0, *self._rank[edges.T])

    def _below(self, limits: list[Floats]) -> Iterator[tuple[Ints, Floats]]:
        """Batches of the edges whose reduced cost is below the limit of either end, with those
        costs. `limits` are by box, and may fall between two batches."""

        def wanted(level: int, a: Ints, b: Ints) -> Flags:
            return self._lower_bound(level, a, b) < np.maximum(limits[level][a], limits[level][b])

        dearest = limits[0].max() + self._heaviest[0].max()
        longest = min(self.longest, dearest + abs(dearest) * 1e-12)
        for found in self.boxes.edges(wanted, longest):
            yield found, self.of(found)

    def lowest(self, count: int, limit: Floats) -> Ints:
        """For each vertex, up to `count` edges of the lowest reduced cost below its limit."""
        edges, costs = np.empty((0, 2), dtype=np.intp), np.empty(0)
        limits, room = self.boxes.most(limit), 2 * count * len(limit)
        for found, cost in self._below(limits):
            edges, costs = np.vstack([edges, found]), np.concatenate([costs, cost])
            if len(costs) > room:
                kept, last = _best_at_each(edges, costs, count, limit)
                edges, costs = edges[kept], costs[kept]
                limits[:] = self.boxes.most(np.minimum(limit, np.nextafter(last, np.inf)))
        return edges[_best_at_each(edges, costs, count, limit)[0]]

    def alpha_nearest(self, known: Ints, count: int) -> Ints:
        """Each vertex's `count` edges of the lowest reduced cost (Helsgaun's α-nearness, 2000).

        The `known` edges say how far to look.
        """
        everywhere = np.full(len(self._rank), np.inf)
        last = _best_at_each(known, self.of(known), count, everywhere)[1]
        return self.lowest(count, np.nextafter(last, np.inf))

    def cheapest(self, reach: float, most: int) -> "PricedEdges":
        """The edges below `reach`, which is lowered if there are more than about `most`."""
        edges, costs = np.empty((0, 2), dtype=np.intp), np.empty(0)
        limits = self.boxes.most(np.full(len(self._rank), reach))
        for found, cost in self._below(limits):
            edges, costs = np.vstack([edges, found]), np.concatenate([costs, cost])
            if len(costs) > 1.5 * most:
                kept = costs.argpartition(most)
                reach = costs.item(kept[most])
                edges, costs = edges[kept[:most]], costs[kept[:most]]
                limits[:] = self.boxes.most(np.full(len(self._rank), reach))
        order = np.lexsort((edges[:, 1], edges[:, 0], costs))
        return PricedEdges(edges[order], reach)


def _best_at_each(edges: Ints, costs: Floats, count: int, limit: Floats) -> tuple[Ints, Floats]:
    """The rows that are among the `count` cheapest below the limit at either end, and for each
    vertex the cost of the last of them (inf if it has fewer).

    A tie goes to the next vertex round from this one, so that not all choose the same.
    """
    n, ends, others = len(limit), edges.ravel(), edges[:, ::-1].ravel()
    cost = costs.repeat(2)
    arcs = np.flatnonzero(cost < limit[ends])
    arcs = arcs[np.lexsort(((others[arcs] - ends[arcs]) % n, cost[arcs], ends[arcs]))]
    rank = np.arange(len(arcs)) - ends[arcs].searchsorted(ends[arcs])
    last, final = np.full(n, np.inf), arcs[rank == count - 1]
    last[ends[final]] = cost[final]
    return np.unique(arcs[rank < count] // 2), last


class PricedEdges(NamedTuple):
    """Edges in order of reduced cost. Every edge left out has one of at least `reach`."""

    edges: Ints
    reach: float


def price(graph: CandidateGraph, boxes: BoxHierarchy, relaxation: Relaxation) -> Relaxation:
    """Bring into the graph the edges that its tree should have used, until there are none."""
    zero = np.zeros(graph.problem.n)
    while len(wanted := ReducedCosts(boxes, relaxation, graph.longest).lowest(1, zero)):
        graph.include(wanted)
        relaxation = graph.relax(relaxation.multipliers)
    return relaxation


@kernel
def cheapest_replacements(tree: Ints, others: Ints, cost: Floats) -> Floats:
    """For each edge of a tree, the least cost of one of the `others` that could replace it.

    The others come cheapest first, and each settles the unsettled edges of the cycle that it
    closes. `top` leads from a vertex up the tree, past the settled edges.
    """
    n = len(tree) + 1
    # Root the tree by peeling off leaves. A vertex's `rows` add up to its one remaining edge.
    degree, rows = np.zeros(n, np.intp), np.zeros(n, np.intp)
    for row in range(n - 1):
        for v in tree[row]:
            degree[v] += 1
            rows[v] += row
    parent, peeled = np.arange(n), np.full(n, n)
    count = 0
    for v in range(n):
        while degree[v] == 1:
            up = tree[rows[v], 0] + tree[rows[v], 1] - v
            parent[v], peeled[v], degree[v] = up, count, 0
            degree[up] -= 1
            rows[up] -= rows[v]
            count += 1
            v = up
    top, cheapest = np.arange(n), np.full(n - 1, np.inf)
    for row in range(len(others)):
        u, v = others[row, 0], others[row, 1]
        while u != v:
            if peeled[u] > peeled[v]:  # the one that was peeled first is no ancestor of the other
                u, v = v, u
            if top[u] == u:
                cheapest[rows[u]], top[u] = cost[row], parent[u]
            top[u] = top[top[u]]
            u = top[u]
    return cheapest


def fixed_edges(costs: Costs, priced: Relaxation, others: Ints, reach: float) -> Flags:
    """Which edges of the priced tree cannot be replaced for less than `reach`."""
    cost = penalised(costs.of(others), priced.multipliers, others)
    order = cost.argsort()
    cheapest = cheapest_replacements(priced.tree, others[order], cost[order])
    result: Flags = (
        cheapest - penalised(costs.of(priced.tree), priced.multipliers, priced.tree) >= reach
    )
    return result

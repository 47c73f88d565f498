"""A graph in adjacency arrays, and the kernels that search it."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from degtree_core.cancelling import check_cancelled, slices
from degtree_core.geometry.boruvka import find_root, name_of
from degtree_core.geometry.points import Floats, Ints
from degtree_core.jit import expect, kernel

NONE = -1
SORTED_AT_ONCE = 1 << 15

SmallInts = NDArray[np.int32]


class Adjacency(NamedTuple):
    """An edge is two *arcs*, one from each end. Those from p are numbered from `start[p]` to
    before `start[p + 1]`, in order of `neighbour`."""

    start: Ints
    neighbour: SmallInts
    cost: Floats
    by_cost: SmallInts
    """In the same ranges, each vertex's arcs in order of cost and then of neighbour."""
    vertex: Ints
    """0, 1, 2, …: here a vertex's position is its number."""

    def positions(self) -> Ints:
        return self.vertex


def order_by_cost(start: Ints, cost: Floats) -> SmallInts:
    """numpy's stable sort is several times slower than two of its vectorised ones: the first
    ranks the costs of some rows, and the second sorts (row, rank, arc) packed into one number."""
    order, bits = np.empty(len(cost), np.int32), 21  # no row has 2²⁰ arcs
    cuts = np.unique([0, *np.searchsorted(start, range(0, len(cost), SORTED_AT_ONCE))])
    for first, last in zip(cuts.tolist(), [*cuts[1:].tolist(), len(start) - 1], strict=True):
        low, high = start[first], start[last]
        arcs = np.argsort(cost[low:high])
        rising = cost[low:high].take(arcs)
        rank = np.cumsum(np.diff(rising, prepend=rising[:1]) != 0)
        rows = np.arange(last - first, dtype=np.int64)  # three fields of 21 bits
        row = np.repeat(rows, np.diff(start[first : last + 1])).take(arcs)
        order[low:high] = low + (np.sort((row << bits | rank) << bits | arcs) & (1 << bits) - 1)
        if first:
            check_cancelled()
    return order


@kernel(allocates=False, inline=True, views=True)
def cost_between(graph: Adjacency, p: int, q: int) -> float:
    low, high = graph.start[p], graph.start[p + 1]
    if p == q:
        return 0.0
    if high - low == len(graph.vertex) - 1:
        direct: float = graph.cost[low + (q - 1 if q > p else q)]
        return direct
    while low < high:
        middle = (low + high) // 2
        if graph.neighbour[middle] == q:
            found: float = graph.cost[middle]
            return found
        if graph.neighbour[middle] < q:
            low = middle + 1
        else:
            high = middle
    return math.inf


@kernel(allocates=False)
def within(graph: Adjacency, p: int, limit: float, found: Ints, length: Floats) -> int:
    count = 0
    for i in range(graph.start[p], graph.start[p + 1]):
        arc = graph.by_cost[i]
        if graph.cost[arc] > limit:
            break
        found[count], length[count] = graph.neighbour[arc], graph.cost[arc]
        count += 1
    return count


class GraphMembers(NamedTuple):
    """Some of the vertices. A search leaves its answer, cheapest first, in `found` and `length`."""

    present: Ints
    cursor: Ints
    """For each vertex, a place in `by_cost` before which none of its neighbours is a member."""
    found: Ints
    length: Floats


def everyone(graph: Adjacency, most: int) -> GraphMembers:
    present, cursor = np.ones(len(graph.vertex), np.intp), graph.start[:-1].copy()
    return GraphMembers(present, cursor, np.zeros(most, np.intp), np.zeros(most))


@kernel(allocates=False, inline=True)
def dismiss(graph: Adjacency, members: GraphMembers, p: int) -> None:
    members.present[p] = 0


@kernel(allocates=False)
def nearest_members(graph: Adjacency, members: GraphMembers, p: int, k: int) -> int:
    count = 0
    for i in range(members.cursor[p], graph.start[p + 1]):
        arc = graph.by_cost[i]
        if members.present[graph.neighbour[arc]]:
            members.found[count], members.length[count] = graph.neighbour[arc], graph.cost[arc]
            count += 1
            if count == k:
                break
        elif not count:
            members.cursor[p] = i + 1
    return count


class GraphForest(NamedTuple):
    component: Ints
    """The links of a union-find over the components."""
    barred: Ints
    cursor: Ints
    """Before this place in `by_cost`, no arc leaves a vertex's component."""
    exit: Ints
    """For a component: the vertex from which its cheapest known way out starts, or NONE."""
    edges: Ints


def boruvka(graph: Adjacency, barred: Ints | None = None) -> Ints:
    """The minimum spanning forest, with no edge from p to `barred[p]`."""
    n = len(graph.vertex)
    forest = GraphForest(
        component=np.arange(n),
        barred=np.full(n, NONE) if barred is None else barred,
        cursor=graph.start[:-1].copy(),
        exit=np.full(n, NONE),
        edges=np.empty((max(n - 1, 0), 2), np.intp),
    )
    expect(n * 3e-5 + len(graph.cost) * 1e-7, _find_exits, _join_components)
    count, before = 0, -1
    while before < count < n - 1:
        for start, stop in slices(n, 1024):
            _find_exits(graph, forest, start, stop)
        before, count = count, _join_components(graph, forest, count)
    return forest.edges[:count]


@kernel(allocates=False, views=True)
def _find_exits(graph: Adjacency, forest: GraphForest, start: int, stop: int) -> None:
    component, cursor, barred = forest.component, forest.cursor, forest.barred
    for p in range(start, stop):
        known, limit, name = forest.exit[component[p]], math.inf, 0
        if known != NONE:
            arc = graph.by_cost[cursor[known]]
            limit, name = graph.cost[arc], name_of(graph, known, graph.neighbour[arc])
        while cursor[p] < graph.start[p + 1]:
            arc = graph.by_cost[cursor[p]]
            q = graph.neighbour[arc]
            if graph.cost[arc] > limit:
                break
            if component[q] != component[p] and barred[p] != q and barred[q] != p:
                if graph.cost[arc] < limit or name_of(graph, p, q) < name:
                    forest.exit[component[p]] = p
                break
            cursor[p] += 1


@kernel(allocates=False, views=True)
def _join_components(graph: Adjacency, forest: GraphForest, count: int) -> int:
    component = forest.component
    for name in range(len(component)):
        p = forest.exit[name]
        if p != NONE:
            forest.exit[name], q = NONE, graph.neighbour[graph.by_cost[forest.cursor[p]]]
            here, there = find_root(component, p), find_root(component, q)
            if here != there:
                component[max(here, there)] = min(here, there)
                forest.edges[count, 0], forest.edges[count, 1] = p, q
                count += 1
    for p in range(len(component)):
        component[p] = component[component[p]]  # links point to lower vertices, which are done
    return count

"""Searching across a cut in adjacency arrays: each vertex of the smaller side tries its edges,
cheapest first. `across` says what each kernel does."""

import math
from typing import NamedTuple

import numpy as np

from degtree_core.algorithms.swaps.search.cut import Link, allowance, penalty_at, way_out
from degtree_core.algorithms.swaps.search.links import NONE, Links
from degtree_core.costs.adjacency import Adjacency
from degtree_core.geometry.boruvka import name_of
from degtree_core.geometry.points import Flags, Ints
from degtree_core.jit import kernel


class GraphCut(NamedTuple):
    closed: Flags
    mark: Flags
    need: int
    penalty: int
    side: Ints
    """The marked vertices."""


def new_cut(graph: Adjacency, closed: Flags, need: int, penalty: int) -> GraphCut:
    return GraphCut(closed, np.zeros_like(closed), need, penalty, np.zeros_like(graph.vertex))


@kernel(allocates=False, inline=True)
def set_closed(graph: Adjacency, cut: GraphCut, p: int, closed: bool) -> None:
    cut.closed[p] = closed


@kernel(allocates=False)
def mark_smaller_side(graph: Adjacency, links: Links, cut: GraphCut, slot: int) -> int:
    last = way_out(links, slot)
    arc, count = last ^ 1, 0
    while arc != last:
        arc = links.around[arc ^ 1]
        p = cut.side[count] = links.tail[arc]
        count += 0 if cut.mark[p] else 1
        cut.mark[p] = True
    return count


@kernel(allocates=False)
def unmark(graph: Adjacency, cut: GraphCut, count: int) -> None:
    for i in range(count):
        cut.mark[cut.side[i]] = False


@kernel(allocates=False, inline=True)
def nearest_across(
    graph: Adjacency, cut: GraphCut, p: int, closed_too: bool, barred: int, limit: float
) -> tuple[float, int]:
    for i in range(graph.start[p], graph.start[p + 1]):
        cost, q = graph.cost[graph.by_cost[i]], graph.neighbour[graph.by_cost[i]]
        if cost > limit:
            break
        if cut.mark[q] != cut.mark[p] and closed_too >= cut.closed[q] and q != barred:
            return cost, graph.vertex[q]
    return limit, NONE


@kernel(allocates=False)
def shortest_replacement(graph: Adjacency, links: Links, cut: GraphCut, slot: int) -> Link:
    count, last = mark_smaller_side(graph, links, cut, slot), way_out(links, slot)
    best, near, far = (math.inf, NONE, NONE), links.tail[last], links.tail[last ^ 1]
    for k in range(count):
        p = cut.side[k]
        spare = allowance(links, cut, slot) - penalty_at(links, cut, slot, p)
        for i in range(graph.start[p], graph.start[p + 1] if spare >= 0 else 0):
            cost, q = graph.cost[graph.by_cost[i]], graph.neighbour[graph.by_cost[i]]
            if cost > best[0]:
                break
            if cut.mark[q] or penalty_at(links, cut, slot, q) > spare or (p == near and q == far):
                continue
            if cost < best[0] or name_of(graph, p, q) < name_of(graph, best[1], best[2]):
                best = cost, p, graph.vertex[q]
            break
    unmark(graph, cut, count)
    return best


@kernel(allocates=False, views=True)
def lowest_numbered(
    graph: Adjacency, links: Links, cut: GraphCut, position: Ints, slot: int
) -> tuple[int, int]:
    count = mark_smaller_side(graph, links, cut, slot)
    a, b = links.tail[2 * slot], links.tail[2 * slot + 1]
    least, best = (int(links.room[a] < 0) + int(links.room[b] < 0), NONE), (NONE, NONE)
    for k in range(count):
        p = cut.side[k]
        for arc in range(graph.start[p], graph.start[p + 1]):
            q = graph.vertex[graph.neighbour[arc]]
            if not cut.mark[q]:
                here, there = links.room[p] + (p in (a, b)) <= 0, links.room[q] + (q in (a, b)) <= 0
                key = int(here) + int(there), name_of(graph, p, q)
                if key < least:
                    least, best = key, (p, q)
                if not there:
                    break
    unmark(graph, cut, count)
    return best

"""Searching across a cut in adjacency arrays: each vertex of the smaller side tries its edges,
cheapest first. `across` says what each kernel does.

A large side is slow to mark, but in a well-mixed graph many edges leave it. So for such a side the
graph's cheapest edges are first tried in order, for about as long as marking would take.
"""

import math
from typing import NamedTuple

import numpy as np

from degtree_core.algorithms.swaps.search.cut import (
    Link,
    allowance,
    penalty_at,
    smaller_side,
    way_out,
)
from degtree_core.algorithms.swaps.search.links import NONE, Links, rejoins
from degtree_core.costs.adjacency import Adjacency
from degtree_core.geometry.boruvka import name_of
from degtree_core.geometry.points import Flags, Floats, Ints
from degtree_core.jit import kernel

LARGE = 400
"""From this many vertices on the smaller side, the cheapest edges are tried first."""
LISTED = 4
"""How many of the graph's cheapest edges are listed, for each vertex."""
WALKING = 10
"""Walking up the tree to see whether an edge crosses a cut takes as long as marking this many."""


class GraphCut(NamedTuple):
    closed: Flags
    mark: Flags
    need: int
    penalty: int
    side: Ints
    """The marked vertices."""
    large: int
    cheapest: Ints
    """The graph's cheapest edges, in order of cost and then of their ends."""
    cost: Floats
    in_tree: Flags
    """The listed edges that have been found in the tree, and can be passed over at a glance."""
    row_of: Ints
    """For each slot, the row at which its edge was found; or NONE, which is a spare last row."""
    unmarked: Ints
    """One number: the slot whose sides are parted without marks, or NONE."""


def new_cut(graph: Adjacency, closed: Flags, need: int, penalty: int) -> GraphCut:
    mark, side = np.zeros_like(closed), np.zeros_like(graph.vertex)
    count = LISTED * len(closed) if len(closed) >= 10 * LARGE else 0
    ends, cost = _cheapest_edges(graph, count)
    found = np.zeros(len(cost) + 1, bool), np.full(len(closed), NONE)
    return GraphCut(closed, mark, need, penalty, side, LARGE, ends, cost, *found, np.full(1, NONE))


def _cheapest_edges(graph: Adjacency, count: int) -> tuple[Ints, Floats]:
    """The ends and the costs of about `count` of the cheapest edges, in order of cost."""
    arcs, stride = np.empty(0, np.intp), 1 + len(graph.cost) // (8 * count + 1)
    if count and len(graph.cost):
        sample = np.sort(graph.cost[::stride])
        arcs = np.flatnonzero(graph.cost <= sample[min(2 * count // stride, len(sample) - 1)])
    tail = graph.start.searchsorted(arcs, "right") - 1
    ends = np.column_stack([tail, graph.neighbour[arcs]])
    forward = np.flatnonzero(ends[:, 0] < ends[:, 1])
    order = forward[np.argsort(graph.cost[arcs[forward]], kind="stable")[: 2 * count]]
    return ends[order], graph.cost[arcs[order]]


@kernel(allocates=False, inline=True)
def set_closed(graph: Adjacency, cut: GraphCut, p: int, closed: bool) -> None:
    cut.closed[p] = closed


@kernel(allocates=False, inline=True)
def note_swap(graph: Adjacency, links: Links, cut: GraphCut, slot: int) -> None:
    cut.in_tree[cut.row_of[slot]], cut.row_of[slot] = False, NONE


@kernel(allocates=False)
def _mark_smaller_side(graph: Adjacency, links: Links, cut: GraphCut, slot: int) -> int:
    last = way_out(links, slot)
    arc, count = last ^ 1, 0
    while arc != last:
        arc = links.around[arc ^ 1]
        p = cut.side[count] = links.tail[arc]
        count += 0 if cut.mark[p] else 1
        cut.mark[p] = True
    return count


@kernel(allocates=False)
def part_sides(graph: Adjacency, links: Links, cut: GraphCut, slot: int) -> int:
    """A large side is not marked. Each question about it walks up the tree instead."""
    if smaller_side(links, slot) < cut.large:
        cut.unmarked[0] = NONE
        return _mark_smaller_side(graph, links, cut, slot)
    cut.unmarked[0] = slot
    return -1


@kernel(allocates=False)
def join_sides(graph: Adjacency, cut: GraphCut, count: int) -> None:
    for i in range(count):
        cut.mark[cut.side[i]] = False


@kernel(allocates=False, inline=True)
def nearest_open_across(
    graph: Adjacency, links: Links, cut: GraphCut, p: int, limit: float
) -> float:
    slot = cut.unmarked[0]
    for i in range(graph.start[p], graph.start[p + 1]):
        cost, q = graph.cost[graph.by_cost[i]], graph.neighbour[graph.by_cost[i]]
        if cost > limit:
            break
        if not cut.closed[q] and (
            cut.mark[q] != cut.mark[p] if slot == NONE else rejoins(links, slot, p, graph.vertex[q])
        ):
            return float(cost)
    return limit


@kernel(allocates=False)
def _among_cheapest(links: Links, cut: GraphCut, slot: int, least: float) -> Link:
    """The first listed edge that may replace this one; NONE if none is found soon."""
    spare, effort = allowance(links, cut, slot), smaller_side(links, slot) // WALKING
    for i in range(np.searchsorted(cut.cost, least), len(cut.cost)):
        if cut.in_tree[i]:
            continue
        p, q = cut.cheapest[i, 0], cut.cheapest[i, 1]
        if penalty_at(links, cut, slot, p) + penalty_at(links, cut, slot, q) > spare:
            continue
        if links.parent[p] == q or links.parent[q] == p:
            cut.in_tree[i], cut.row_of[links.up[p if links.parent[p] == q else q] // 2] = True, i
        elif effort < 0:
            break
        elif rejoins(links, slot, p, q):
            return cut.cost[i], p, q
        else:
            effort -= 1
    return math.inf, NONE, NONE


@kernel(allocates=False)
def shortest_replacement(
    graph: Adjacency, links: Links, cut: GraphCut, slot: int, least: float
) -> Link:
    if smaller_side(links, slot) >= cut.large:
        found = _among_cheapest(links, cut, slot, least)
        if found[1] != NONE:
            return found
    count, last = _mark_smaller_side(graph, links, cut, slot), way_out(links, slot)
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
    join_sides(graph, cut, count)
    return best


@kernel(allocates=False, views=True)
def lowest_numbered(
    graph: Adjacency, links: Links, cut: GraphCut, position: Ints, slot: int
) -> tuple[int, int]:
    count = _mark_smaller_side(graph, links, cut, slot)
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
    join_sides(graph, cut, count)
    return best

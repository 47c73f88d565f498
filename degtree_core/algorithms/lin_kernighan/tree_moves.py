"""Lin–Kernighan moves on a tree with a bound at each vertex, and kicks.

A move takes out an edge at the anchor, whose other end is then loose. Each link of the chain
joins the loose end to a candidate. If that vertex has an edge to spare, the move is over.
Otherwise it lets go of a neighbour, which is the new loose end. The tree is kept whole
meanwhile by an edge from the anchor to the loose end.
"""

import math

from degtree_core.algorithms.lin_kernighan.moves import (
    CLOCK,
    JOURNAL,
    LOGGED,
    QUEUED,
    NeighbourLists,
    Work,
    cost,
    draw,
    pop,
    push,
    wander,
)
from degtree_core.algorithms.lin_kernighan.tree import Tree, pivot, towards, undo_pivots
from degtree_core.geometry.points import Ints
from degtree_core.jit import kernel

KICK_LINKS = 3


@kernel(allocates=False, views=True)
def improve_tree(
    graph: NeighbourLists, tree: Tree, work: Work, depth: int, sites: Ints, tries: int, wanted: int
) -> tuple[int, int]:
    """As improve_tour, on a tree."""
    tried = found = 0
    while tried < tries and found < wanted and (work.counters[QUEUED] or len(sites)):
        work.counters[LOGGED] = 0
        start = work.counters[LOGGED]
        kicked = work.counters[QUEUED] == 0
        saving = _kick(graph, tree, work, sites[draw(work, len(sites))]) if kicked else 0.0
        while work.counters[QUEUED]:
            v = pop(work)
            if work.counters[LOGGED] < JOURNAL:
                saving += _move(graph, tree, work, depth, v)
            if not kicked:
                break
        if saving < -graph.tolerance:
            undo_pivots(tree, work, start)
        tried += 1
        found += saving > graph.least_saving
    return tried, found


@kernel(allocates=False)
def _move(graph: NeighbourLists, tree: Tree, work: Work, depth: int, v: int) -> float:
    """Make a move that starts with v loose. Returns the saving, or 0.

    Every candidate is tried for the first link, and only the most promising for the others.
    """
    kept = work.counters[LOGGED]
    for k in range(tree.first[v], tree.first[v] + tree.degree[v]):
        anchor = tree.around[k]
        freed = cost(graph, anchor, v)
        for j in range(graph.first[v], graph.first[v + 1]):
            if not _gains(graph, anchor, freed, j):
                break
            loose, gain, start, stop = v, freed, j, j + 1
            work.counters[CLOCK] += 1
            now = tree.used[v] = work.counters[CLOCK]
            for _ in range(depth):
                b, c, gain = _best_link(graph, tree, work, anchor, loose, gain, start, stop, now)
                if b < 0:
                    break
                _make_link(tree, work, anchor, loose, b, c)
                saving = gain if c < 0 else gain - cost(graph, c, anchor)
                if saving > graph.least_saving:
                    _queue_changes(work, kept)
                    return saving
                tree.used[b] = now
                loose, start, stop = c, graph.first[c], graph.first[c + 1]
            undo_pivots(tree, work, kept)
    return 0.0


@kernel(allocates=False, inline=True)
def _gains(graph: NeighbourLists, anchor: int, gain: float, j: int) -> bool:
    """The gain criterion: with candidate j, is the gain still positive under penalised costs?"""
    credit = graph.multiplier[anchor] - graph.multiplier[graph.near[j]]
    return gain - graph.near_cost[j] + credit > graph.least_saving


@kernel(allocates=False)
def _best_link(
    graph: NeighbourLists,
    tree: Tree,
    work: Work,
    anchor: int,
    loose: int,
    gain: float,
    start: int,
    stop: int,
    now: int,
) -> tuple[int, int, float]:
    """The loose end joins b, one of `near[start:stop]`, which lets go of c: (b, c, the gain).

    It is the first link that ends the move, or else the one of the highest gain. c is −1 if b has
    an edge to spare, and b is −1 if there is no link.
    """
    best, highest = (-1, -1, 0.0), -math.inf
    for j in range(start, stop):
        b, gain_b = graph.near[j], gain - graph.near_cost[j]
        if not _gains(graph, anchor, gain, j):
            break
        if graph.near_cost[j] > graph.limit:
            continue
        if tree.used[b] == now or tree.parent[b] == loose or tree.parent[loose] == b:
            continue
        across = towards(tree, work, loose, b) == anchor
        if across and tree.degree[b] < tree.bound[b] and gain_b > graph.least_saving:
            return b, -1, gain_b
        # On the loose end's own side, b must open the cycle. Across, it must keep that edge.
        inward = towards(tree, work, b, loose)
        for k in range(tree.first[b], tree.first[b] + tree.degree[b]):
            c = tree.around[k]
            if (c != inward) == across:
                gain_c = gain_b + cost(graph, b, c)
                if gain_c - cost(graph, c, anchor) > graph.least_saving:
                    return b, c, gain_c
                if gain_c + graph.multiplier[c] > highest:
                    best, highest = (b, c, gain_c), gain_c + graph.multiplier[c]
    return best


@kernel(allocates=False)
def _make_link(tree: Tree, work: Work, anchor: int, loose: int, b: int, c: int) -> None:
    if towards(tree, work, loose, b) == anchor:
        pivot(tree, work, loose, anchor, b)
        if c >= 0:
            pivot(tree, work, c, b, anchor)
    else:
        pivot(tree, work, b, c, loose)
        pivot(tree, work, anchor, loose, c)


@kernel(allocates=False)
def _queue_changes(work: Work, since: int) -> None:
    for k in range(since, work.counters[LOGGED]):
        push(work, work.journal[k])


@kernel(allocates=False)
def _kick(graph: NeighbourLists, tree: Tree, work: Work, loose: int) -> float:
    """A chain of a few random links. Returns the saving, which is nearly always negative."""
    anchor = tree.around[tree.first[loose] + draw(work, tree.degree[loose])]
    start, saving = work.counters[LOGGED], 0.0
    for _ in range(KICK_LINKS):
        b = wander(graph, work, loose)
        if b == loose or tree.parent[b] == loose or tree.parent[loose] == b:
            continue
        c = towards(tree, work, b, loose)
        if towards(tree, work, loose, b) == anchor:
            inward, c = c, tree.around[tree.first[b] + draw(work, tree.degree[b])]
            if c == inward:
                if tree.degree[b] == tree.bound[b]:
                    continue
                c = -1
        saving += cost(graph, anchor, loose) - cost(graph, loose, b)
        _make_link(tree, work, anchor, loose, b, c)
        if c < 0:
            break
        saving += cost(graph, b, c) - cost(graph, c, anchor)
        loose = c
    _queue_changes(work, start)
    return saving

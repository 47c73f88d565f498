"""Lin–Kernighan moves on a tour, and kicks out of its local optima.

A move takes out an edge at the anchor, which leaves a row with a loose end at index 0. Each link
of the chain joins the loose end to a candidate and takes out one of that candidate's edges,
twice over (a 3-opt link, as in K. Helsgaun, 2000). The `gain`, cost out less cost in, must stay
positive under the penalised costs. The move is made as soon as joining the loose end to the anchor
leaves a saving.
"""

import math

from degtree_core.algorithms.lin_kernighan.moves import (
    JOURNAL,
    LOGGED,
    QUEUED,
    NeighbourLists,
    Work,
    cost,
    draw,
    pop,
    wander,
)
from degtree_core.algorithms.lin_kernighan.tour import (
    Tour,
    carry_out,
    index_of,
    plan_reversal,
    undo,
    vertex_at,
)
from degtree_core.geometry.points import Ints
from degtree_core.jit import kernel


@kernel(allocates=False, views=True)
def improve_tour(
    graph: NeighbourLists, tour: Tour, work: Work, depth: int, sites: Ints, tries: int, wanted: int
) -> tuple[int, int]:
    """Try moves at the queued vertices or, with none queued, kicks at some of the `sites`.

    Stops after `tries` tries or `wanted` successes, and returns how many of each there were.
    """
    tried = found = 0
    while tried < tries and found < wanted and (work.counters[QUEUED] or len(sites)):
        work.counters[LOGGED] = 0
        kicked = work.counters[QUEUED] == 0
        saving = kick(graph, tour, work, sites[draw(work, len(sites))]) if kicked else 0.0
        while work.counters[QUEUED]:
            anchor = pop(work)
            if work.counters[LOGGED] < JOURNAL:
                saving += move(graph, tour, work, depth, anchor)
            if not kicked:
                break
        if saving < -graph.tolerance:
            undo(tour, work)
        tried += 1
        found += saving > graph.least_saving
    return tried, found


@kernel(allocates=False)
def move(graph: NeighbourLists, tour: Tour, work: Work, depth: int, anchor: int) -> float:
    """Make a move of at most `depth` links that starts at the anchor. Returns the saving, or 0."""
    for way in (1, -1):
        planned = 0
        gain = cost(graph, anchor, vertex_at(tour, anchor, way, planned, planned))
        for _ in range(depth):
            planned, gain, closed = add_link(graph, tour, anchor, way, planned, gain)
            if closed:
                carry_out(tour, work, anchor, way, planned)
                return gain
            if gain == -math.inf:
                break
    return 0.0


@kernel(allocates=False)
def add_link(
    graph: NeighbourLists, tour: Tour, anchor: int, way: int, planned: int, gain: float
) -> tuple[int, float, bool]:
    """Plan the first link that closes with a saving, or else the link of the highest gain.

    The loose end a joins b, which lets go of c; c joins d, which lets go of e. Their indices in
    the row are 0, ib, ic, id and ie. Returns the plan's length, the gain (−inf if there is
    no link), and whether it closed.
    """
    near, near_cost, last = graph.near, graph.near_cost, len(tour.order) - 1
    multiplier, credit = graph.multiplier, graph.multiplier[anchor]
    best, best_gain, best_link = -math.inf, -math.inf, (0, 0, 0, 0)
    a = vertex_at(tour, anchor, way, planned, 0)
    for j in range(graph.first[a], graph.first[a + 1]):
        b, gain_b = near[j], gain - near_cost[j]
        if gain_b + credit <= multiplier[b]:
            break
        ib = index_of(tour, anchor, way, planned, b)
        if ib == 1 or ib == last or (near_cost[j] > graph.limit and b != last):
            continue
        for ic in (ib - 1, ib + 1):
            if ic == last:
                continue
            c = vertex_at(tour, anchor, way, planned, ic)
            if planned and not are_adjacent(tour, b, c):  # the chain has only just added it
                continue
            gain_c = gain_b + cost(graph, b, c)
            saving = gain_c - cost(graph, c, anchor) if ic < ib else 0.0
            if saving > graph.least_saving:
                return plan_reversal(tour, planned, 0, ic), saving, True
            for k in range(graph.first[c], graph.first[c + 1]):
                d, gain_d = near[k], gain_c - near_cost[k]
                if gain_d + credit <= multiplier[d]:
                    break
                id_ = index_of(tour, anchor, way, planned, d)
                if abs(id_ - ic) == 1 or id_ == last:
                    continue
                if near_cost[k] > graph.limit and d != last:
                    continue
                for ie in (id_ - 1, id_ + 1):
                    if ic < ib:  # the row is whole again, and e must lie on c's side of d
                        if (ie < id_) != (ic < id_):
                            continue
                    elif ie < 0 or id_ > ib:  # a…b is a cycle, which d and e must open
                        continue
                    e = vertex_at(tour, anchor, way, planned, ie)
                    gain_e = gain_d + cost(graph, d, e)
                    saving = gain_e - cost(graph, e, anchor)
                    if saving > graph.least_saving:
                        return plan_link(tour, planned, ib, ic, id_, ie), saving, True
                    if gain_e + multiplier[e] > best and are_adjacent(tour, d, e):
                        best, best_gain = gain_e + multiplier[e], gain_e
                        best_link = (ib, ic, id_, ie)
    if best > -math.inf:
        ib, ic, id_, ie = best_link
        planned = plan_link(tour, planned, ib, ic, id_, ie)
    return planned, best_gain, False


@kernel(allocates=False, inline=True)
def are_adjacent(tour: Tour, u: int, v: int) -> bool:
    """Is uv an edge of the tour as it stands, whatever is planned?"""
    apart = abs(tour.place[u] - tour.place[v])
    return apart == 1 or apart == len(tour.order) - 1


@kernel(allocates=False)
def plan_link(tour: Tour, planned: int, ib: int, ic: int, id_: int, ie: int) -> int:
    """The reversals that make a link, and leave e at index 0."""
    if ic < ib:
        planned = plan_reversal(tour, planned, 0, ic)
        return plan_reversal(tour, planned, 0, ie if ie > ic else ic - ie)
    if ie < id_:  # a…e d…b becomes e…a b…d
        planned = plan_reversal(tour, planned, 0, ie)
        return plan_reversal(tour, planned, id_, ib)
    planned = plan_reversal(tour, planned, 0, id_)  # a…d e…b becomes e…b a…d
    planned = plan_reversal(tour, planned, ie, ib)
    return plan_reversal(tour, planned, 0, ib)


@kernel(allocates=False)
def kick(graph: NeighbourLists, tour: Tour, work: Work, anchor: int) -> float:
    """A double bridge near the anchor, which no chain can undo: A B C D becomes C B A D.

    Returns the saving, which is nearly always negative.
    """
    way = 2 * draw(work, 2) - 1
    a0 = vertex_at(tour, anchor, way, 0, 0)
    if cost(graph, anchor, a0) > graph.surcharge / 2 and draw(work, 2) == 0:
        return move_end(graph, tour, work, anchor, way)
    i = index_of(tour, anchor, way, 0, wander(graph, work, anchor))
    j = index_of(tour, anchor, way, 0, wander(graph, work, anchor))
    k = index_of(tour, anchor, way, 0, wander(graph, work, anchor))
    i, j, k = min(i, j, k), i + j + k - min(i, j, k) - max(i, j, k), max(i, j, k)
    if not 0 < i < j < k:
        return 0.0
    a1 = vertex_at(tour, anchor, way, 0, i - 1)
    b0, b1 = vertex_at(tour, anchor, way, 0, i), vertex_at(tour, anchor, way, 0, j - 1)
    c0, c1 = vertex_at(tour, anchor, way, 0, j), vertex_at(tour, anchor, way, 0, k - 1)
    d0 = vertex_at(tour, anchor, way, 0, k)
    saving = cost(graph, anchor, a0) + cost(graph, a1, b0) + cost(graph, b1, c0)
    saving += cost(graph, c1, d0)
    if saving < -graph.surcharge:  # it would move an end that must stay
        return 0.0
    saving -= cost(graph, anchor, c0) + cost(graph, c1, b0) + cost(graph, b1, a0)
    saving -= cost(graph, a1, d0)
    planned = plan_reversal(tour, 0, 0, i - 1)
    planned = plan_reversal(tour, planned, i, j - 1)
    planned = plan_reversal(tour, planned, j, k - 1)
    carry_out(tour, work, anchor, way, plan_reversal(tour, planned, 0, k - 1))
    return saving


@kernel(allocates=False)
def move_end(graph: NeighbourLists, tour: Tour, work: Work, anchor: int, way: int) -> float:
    """The kick for an edge above the limit: the path now ends there, and its old end takes over."""
    dummy = len(tour.order) - 1
    last = index_of(tour, anchor, way, 0, dummy) - 1
    new_end, old_end = vertex_at(tour, anchor, way, 0, 0), vertex_at(tour, anchor, way, 0, last)
    if graph.end_cost[old_end] == -math.inf:
        return 0.0
    carry_out(tour, work, anchor, way, plan_reversal(tour, 0, 0, last))
    return cost(graph, anchor, new_end) - cost(graph, anchor, old_end)

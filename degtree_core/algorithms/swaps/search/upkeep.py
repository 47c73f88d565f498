"""Keeping the queue's bounds true. After a swap, a cheaper one can appear in three ways only:

1. an edge is new, or one of its ends has just become overloaded;
2. an edge lies on the swap's cycle, so its two sides have changed;
3. a closed vertex has opened, and may now end an entering edge.
"""

import math
from typing import NamedTuple

import numpy as np

from degtree_core.algorithms.swaps.search.across import (
    join_sides,
    nearest_open_across,
    note_swap,
    part_sides,
    set_closed,
)
from degtree_core.algorithms.swaps.search.cut import Cut, allowance
from degtree_core.algorithms.swaps.search.links import NONE, Links, make_root
from degtree_core.algorithms.swaps.search.queue import Queue, requeue
from degtree_core.costs.space import Space, cost_between, within
from degtree_core.geometry.points import Flags, Floats, Ints
from degtree_core.jit import kernel


class Scratch(NamedTuple):
    closable: Flags
    """The vertices that are closed whenever they have no room left."""
    beyond: Floats
    """Infinite between calls: the distance to the nearest partner below a vertex."""
    visited: Ints
    partner: Ints
    partner_cost: Floats


@kernel(allocates=False, views=True)
def catch_up(
    space: Space, links: Links, cut: Cut, queue: Queue, scratch: Scratch, slot: int, a: int, b: int
) -> None:
    """Update the closed vertices and the queue's bounds after a swap.

    The edge a–b has just left `slot`. Its replacement must be its cheapest one between open
    vertices, or a cheaper one.
    """
    x, y = links.tail[2 * slot], links.tail[2 * slot + 1]
    note_swap(space, links, cut, slot)
    was_closed = cut.closed[a], cut.closed[b]
    for p in (a, b, x, y):
        set_closed(space, cut, p, scratch.closable[p] and links.room[p] <= 0)
    _lower(space, links, cut, queue, slot, queue.lowest)
    for p in (x, y):
        if links.room[p] == -1 and p != a and p != b:
            arc = links.first[p]
            while True:
                _lower(space, links, cut, queue, arc // 2, queue.lowest)
                arc = links.around[arc]
                if arc == links.first[p]:
                    break
    _bound_cycle(space, links, cut, queue, slot, a, b)
    for p, closed in ((a, was_closed[0]), (b, was_closed[1])):
        if closed and not cut.closed[p]:
            make_root(links, p)
            for incurred in range(3 - cut.need):
                if incurred in (0, cut.penalty):
                    _bound_by_vertex(space, links, cut, queue, scratch, p, incurred)


@kernel(allocates=False, inline=True)
def _lower(space: Space, links: Links, cut: Cut, queue: Queue, slot: int, length: float) -> None:
    """Lower an edge's bound, because a replacement as short as `length` may have appeared."""
    if length <= queue.least[slot]:
        queue.least[slot], queue.known[slot, 0] = length, NONE
        requeue(space, links, cut, queue, slot)


@kernel(allocates=False)
def _bound_cycle(
    space: Space, links: Links, cut: Cut, queue: Queue, entered: int, a: int, b: int
) -> None:
    """What newly rejoins an edge of the cycle also rejoins the edge that entered. Between open
    vertices it is therefore no shorter than that edge, or is the edge that left. From a closed
    end of the cycle's edge, it is no shorter than that end's way across."""
    open_bound, parted = links.length[entered], 0
    if not cut.closed[a] and not cut.closed[b]:
        open_bound = min(open_bound, cost_between(space, a, b))
    while a != b:
        if links.size[a] > links.size[b]:
            a, b = b, a
        slot, a = links.up[a] // 2, links.parent[a]
        spare = allowance(links, cut, slot)
        if spare < 0:
            continue
        least = queue.lowest if spare >= cut.penalty else open_bound
        for arc in range(2 * slot, 2 * slot + 2):
            p, limit = links.tail[arc], min(least, queue.least[slot])
            if limit > queue.lowest and cut.closed[p] and spare >= (links.room[p] < 0):
                parted = parted or part_sides(space, links, cut, entered)
                span = nearest_open_across(space, links, cut, p, np.nextafter(limit, math.inf))
                least = span if span <= limit else least
        _lower(space, links, cut, queue, slot, least)
    join_sides(space, cut, parted)


@kernel(allocates=False)
def _bound_by_vertex(
    space: Space, links: Links, cut: Cut, queue: Queue, scratch: Scratch, v: int, incurred: int
) -> None:
    """Bound the edges that can bear the penalty `incurred` by the nearest partner that the root
    v has below them. A partner that is farther than the greatest bound can lower none."""
    beyond, count = scratch.beyond, 0
    for i in range(within(space, v, queue.greatest[0], scratch.partner, scratch.partner_cost)):
        p, cost = scratch.partner[i], scratch.partner_cost[i]
        if cut.closed[p] and not incurred:  # it can still end the replacement of its own edge
            if allowance(links, cut, links.up[p] // 2) >= (links.room[p] < 0):
                _lower(space, links, cut, queue, links.up[p] // 2, cost)
            continue
        while p != v and cost < beyond[p]:
            if beyond[p] == math.inf:
                scratch.visited[count] = p
                count += 1
            beyond[p], p = cost, links.parent[p]
    for i in range(count):
        p = scratch.visited[i]
        if allowance(links, cut, links.up[p] // 2) >= incurred:
            _lower(space, links, cut, queue, links.up[p] // 2, beyond[p])
        beyond[p] = math.inf

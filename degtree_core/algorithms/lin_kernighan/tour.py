"""A tour in an array, with reversals that can be planned before they are made.

A path becomes a tour through one dummy vertex, whose two neighbours are the path's ends.
"""

from typing import NamedTuple

from degtree_core.algorithms.lin_kernighan.moves import LOGGED, Work, push
from degtree_core.geometry.points import Ints
from degtree_core.jit import kernel


class Tour(NamedTuple):
    """`order` lists the vertices, and `place` is its inverse. `plan` holds pairs (low, high).

    A move looks at the tour as a row that starts beside one vertex, the anchor, runs one `way`
    round (1 or −1) and ends at the anchor. Each pair of the plan reverses a stretch of that row.
    Planning costs nothing per vertex, so a move that comes to nothing is never made.
    """

    order: Ints
    place: Ints
    plan: Ints


@kernel(allocates=False, inline=True)
def index_of(tour: Tour, anchor: int, way: int, planned: int, v: int) -> int:
    """Where v stands in the row, after the first `planned` entries of the plan."""
    index = (tour.place[v] - tour.place[anchor]) * way - 1
    if index < 0:
        index += len(tour.order)
    k = 0
    while k < planned:
        low, high = tour.plan[k], tour.plan[k + 1]
        if low <= index <= high:
            index = low + high - index
        k += 2
    return index


@kernel(allocates=False, inline=True)
def vertex_at(tour: Tour, anchor: int, way: int, planned: int, index: int) -> int:
    """The inverse of index_of."""
    while planned:
        planned -= 2
        low, high = tour.plan[planned], tour.plan[planned + 1]
        if low <= index <= high:
            index = low + high - index
    place = tour.place[anchor] + way * (index + 1)
    return tour.order[place - len(tour.order) if place >= len(tour.order) else place]


@kernel(allocates=False, inline=True)
def plan_reversal(tour: Tour, planned: int, low: int, high: int) -> int:
    tour.plan[planned], tour.plan[planned + 1] = low, high
    return planned + 2


@kernel(allocates=False)
def carry_out(tour: Tour, work: Work, anchor: int, way: int, planned: int) -> None:
    """Make the planned reversals, log them, and queue the vertices whose edges change."""
    size = len(tour.order)
    for k in range(0, planned, 2):
        low, high = tour.plan[k], tour.plan[k + 1]
        start = tour.place[anchor] + (low + 1 if way == 1 else -high - 1)
        count = high - low + 1
        if 2 * count > size:  # reversing the rest gives the same tour, the other way round
            start, count, way = start + count, size - count, -way
        start %= size
        for place in (start - 1, start, start + count - 1, start + count):
            push(work, tour.order[place % size])
        reverse(tour, start, count)
        logged = work.counters[LOGGED]
        work.journal[logged], work.journal[logged + 1] = start, count
        work.counters[LOGGED] = logged + 2


@kernel(allocates=False)
def undo(tour: Tour, work: Work) -> None:
    for k in range(work.counters[LOGGED] - 2, -1, -2):
        reverse(tour, work.journal[k], work.journal[k + 1])


@kernel(allocates=False)
def reverse(tour: Tour, start: int, count: int) -> None:
    """Reverse `count` entries from `start`, going round the end of the array if need be."""
    order, place, size = tour.order, tour.place, len(tour.order)
    i, j = start, (start + count - 1) % size
    for _ in range(count // 2):
        u, v = order[i], order[j]
        order[i], order[j] = v, u
        place[v], place[u] = i, j
        i = i + 1 if i + 1 < size else 0
        j = j - 1 if j else size - 1

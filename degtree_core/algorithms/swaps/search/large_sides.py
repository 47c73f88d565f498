"""Searching across a cut in the plane: by marking, or for a large side in an Euler tour tree.

Few edges have two large sides, but marking those would cost more than all the rest. The tour slows
every swap a little, so it is built only once large sides have proved common.
"""

import math

from degtree_core.algorithms.swaps.search.closest_pair import alone, closest_pair
from degtree_core.algorithms.swaps.search.cut import (
    Link,
    allowance,
    penalty_at,
    smaller_side,
)
from degtree_core.algorithms.swaps.search.euler_tour import (
    build_tour,
    follow_swap,
    reunite,
    separate,
    set_usable,
    side_of,
)
from degtree_core.algorithms.swaps.search.links import NONE, Links
from degtree_core.algorithms.swaps.search.plane import (
    PlaneCut,
    is_usable,
    mark_smaller_side,
    nearest_across,
    shortest_by_marking,
    unmark,
)
from degtree_core.geometry.kdtree import (
    KdTree,
)
from degtree_core.jit import kernel

BY_TOUR = -1
"""In place of a count of marks: the sides were separated in the tour."""


@kernel(allocates=False, inline=True)
def note_swap(space: KdTree, links: Links, cut: PlaneCut, slot: int) -> None:
    if cut.patience[0] < 0:
        follow_swap(space, links, cut.tour, slot)


@kernel(allocates=False)
def _suits_tour(space: KdTree, links: Links, cut: PlaneCut, slot: int) -> bool:
    """Is the tour to be used for this edge? This builds it when its time has come."""
    if smaller_side(links, slot) < cut.large:
        return False
    if cut.patience[0] >= 0:
        cut.patience[0] -= smaller_side(links, slot)
        if cut.patience[0] >= 0:
            return False
        for p in range(len(cut.closed)):
            cut.tour.usable[p + 1] = is_usable(cut, p)
        build_tour(space, links, cut.tour)
    return True


@kernel(allocates=False)
def part_sides(space: KdTree, links: Links, cut: PlaneCut, slot: int) -> int:
    if not _suits_tour(space, links, cut, slot):
        return mark_smaller_side(space, links, cut, slot)
    cut.apart[0] = slot
    cut.apart[1], cut.apart[2] = separate(space, cut.tour, slot)
    return BY_TOUR


@kernel(allocates=False)
def join_sides(space: KdTree, cut: PlaneCut, count: int) -> None:
    if count == BY_TOUR:
        reunite(space, cut.tour, cut.apart[0], cut.apart[1], cut.apart[2])
        cut.apart[0] = NONE
    else:
        unmark(space, cut, count)


@kernel(allocates=False, inline=True)
def _other_side(cut: PlaneCut, p: int) -> int:
    root: int = cut.apart[2] if side_of(cut.tour, p) == cut.apart[1] else cut.apart[1]
    return root


@kernel(allocates=False)
def nearest_open_across(space: KdTree, links: Links, cut: PlaneCut, p: int, limit: float) -> float:
    if cut.apart[0] == NONE:
        return nearest_across(space, cut, p, False, NONE, limit)[0]
    return closest_pair(space, cut.tour, alone(p), _other_side(cut, p), (limit, NONE, NONE))[0]


@kernel(allocates=False)
def _shortest_by_tour(space: KdTree, links: Links, cut: PlaneCut, slot: int) -> Link:
    """The shortest replacement for an edge, found in the Euler tour. The edge's own ends have
    different penalties once it is gone, so they are tried separately."""
    tour, best = cut.tour, (math.inf, NONE, NONE)
    ends, count = (
        (links.tail[2 * slot], links.tail[2 * slot + 1]),
        part_sides(space, links, cut, slot),
    )
    for p in ends:
        set_usable(space, tour, p, False)
    for p in ends:
        if penalty_at(links, cut, slot, p) <= allowance(links, cut, slot):
            best = closest_pair(space, tour, alone(p), _other_side(cut, p), best)
    best = closest_pair(space, tour, cut.apart[1], cut.apart[2], best)
    for p in ends:
        set_usable(space, tour, p, is_usable(cut, p))
    join_sides(space, cut, count)
    return best


@kernel(allocates=False)
def shortest_replacement(
    space: KdTree, links: Links, cut: PlaneCut, slot: int, least: float
) -> Link:
    only_usable = allowance(links, cut, slot) < cut.penalty or cut.penalty == 0
    if only_usable and _suits_tour(space, links, cut, slot):
        return _shortest_by_tour(space, links, cut, slot)
    return shortest_by_marking(space, links, cut, slot)

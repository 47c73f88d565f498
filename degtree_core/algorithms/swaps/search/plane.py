"""Searching across a cut in the plane. `across` says what each kernel does.

The smaller side of the edge is marked, and counted in the nodes of the k-d tree. A search for
the nearest vertex on the other side then skips every node that has none.

`large_sides` takes the edges whose smaller side is too large for that.
"""

import math
from typing import NamedTuple

import numpy as np

from degtree_core.algorithms.swaps.search.cut import (
    Link,
    allowance,
    penalty_at,
    way_out,
)
from degtree_core.algorithms.swaps.search.euler_tour import (
    EulerTour,
    set_usable,
    unbuilt_tour,
)
from degtree_core.algorithms.swaps.search.links import NONE, Links
from degtree_core.algorithms.swaps.search.nearby import Nearby, listed_neighbours, nobody_nearby
from degtree_core.geometry.boruvka import name_of
from degtree_core.geometry.kdtree import (
    BOTTOM,
    LEFT,
    RIGHT,
    TOP,
    KdTree,
    encloses,
    is_leaf,
    push_children,
    squared_distance,
    squared_gap,
    squared_reach,
)
from degtree_core.geometry.points import Flags, Ints
from degtree_core.jit import kernel

OPEN, ANY = 0, 1

LARGE = 400
"""From this many vertices, a side is quicker to search in the Euler tour than to mark."""
PATIENCE = 20
"""The tour is built once the large sides that were marked add up to this many times n."""


class PlaneCut(NamedTuple):
    """`total` and `marked` count each node's vertices: in column OPEN the open ones, in ANY all."""

    closed: Flags
    mark: Flags
    total: Ints
    marked: Ints
    touched: Ints
    """The nodes with marked vertices, leaves first."""
    need: int
    penalty: int
    nearby: Nearby
    tour: EulerTour
    large: int
    patience: Ints
    """One number: how many more vertices of large sides to mark. Below 0, the tour is built."""
    apart: Ints
    """The slot whose edge is out of the tour and the roots of its sides; or NONE."""


def new_cut(space: KdTree, closed: Flags, need: int, penalty: int) -> PlaneCut:
    opens = np.r_[0, np.cumsum(~closed)]
    total = np.column_stack([opens[space.stop] - opens[space.start], space.stop - space.start])
    touched = np.zeros(len(total) + 1, np.intp)
    mark, nearby = np.zeros_like(closed), nobody_nearby(space)
    n = len(closed)
    for_large = unbuilt_tour(n), LARGE, np.full(1, PATIENCE * n), np.full(3, NONE)
    marking = closed, mark, total, np.zeros_like(total), touched
    return PlaneCut(*marking, need, penalty, nearby, *for_large)


@kernel(allocates=False, inline=True)
def set_closed(space: KdTree, cut: PlaneCut, p: int, closed: bool) -> None:
    if cut.closed[p] != closed:
        cut.closed[p], node = closed, space.leaf[p]
        if cut.patience[0] < 0:
            set_usable(space, cut.tour, p, is_usable(cut, p))
        while node:
            cut.total[node, OPEN] += -1 if closed else 1
            node //= 2


@kernel(allocates=False, inline=True)
def is_usable(cut: PlaneCut, p: int) -> bool:
    """May a replacement end at p with no penalty?"""
    return cut.penalty == 0 or not cut.closed[p]


@kernel(allocates=False)
def mark_smaller_side(space: KdTree, links: Links, cut: PlaneCut, slot: int) -> int:
    """Returns how many nodes were touched."""
    tail, around = links.tail, links.around
    mark, marked, touched = cut.mark, cut.marked, cut.touched
    last = way_out(links, slot)
    arc, count = last ^ 1, 0
    while arc != last:
        arc = around[arc ^ 1]
        p = tail[arc]
        mark[p], leaf = True, space.leaf[p]
        touched[count] = leaf  # it stays only if the leaf is new; a branch would be slower
        count += 1 - marked[leaf, ANY]
        marked[leaf, ANY] = 1
    for i in range(count):
        leaf, opens, every = touched[i], 0, 0
        for p in range(space.start[leaf], space.stop[leaf]):
            opens += mark[p] > cut.closed[p]
            every += mark[p]
        marked[leaf, OPEN], marked[leaf, ANY] = opens, every
    i = 0
    while touched[i] > 1:  # level by level, up to the root
        node = touched[i]
        if not marked[node // 2, ANY]:
            touched[count] = node // 2
            count += 1
        marked[node // 2, OPEN] += marked[node, OPEN]
        marked[node // 2, ANY] += marked[node, ANY]
        i += 1
    return count


@kernel(allocates=False)
def unmark(space: KdTree, cut: PlaneCut, count: int) -> None:
    for i in range(count):
        node = cut.touched[i]
        cut.marked[node, OPEN] = cut.marked[node, ANY] = 0
        if is_leaf(space, node):
            for p in range(space.start[node], space.stop[node]):
                cut.mark[p] = False


@kernel(allocates=False, inline=True)
def nearest_across(
    space: KdTree, cut: PlaneCut, p: int, closed_too: bool, barred: int, limit: float
) -> tuple[float, int]:
    for column in range(listed_neighbours(space, cut.nearby, p)):
        span, q = cut.nearby.length[p, column], cut.nearby.neighbour[p, column]
        if span > limit:
            return limit, NONE
        if cut.mark[q] != cut.mark[p] and closed_too >= cut.closed[q] and q != barred:
            return span, q
    return _search_across(space, cut, p, closed_too, barred, limit)


@kernel(allocates=False)
def _search_across(
    space: KdTree, cut: PlaneCut, p: int, closed_too: bool, barred: int, limit: float
) -> tuple[float, int]:
    x, y, side, home, stack = space.x[p], space.y[p], cut.mark[p], space.leaf[p], space.stack
    best, reach, column = NONE, squared_reach(limit), ANY if closed_too else OPEN
    stack[0], height = home, 1
    while height or not encloses(space, home, x, y, reach):
        if height:
            height -= 1
            node = stack[height]
        else:
            node, home = home ^ 1, home // 2
        if cut.marked[node, column] == (cut.total[node, column] if side else 0):
            continue
        if squared_gap(space, node, x, y) > reach:
            continue
        if not is_leaf(space, node):
            height = push_children(space, node, x, y, height)
            continue
        for q in range(space.start[node], space.stop[node]):
            squared = squared_distance(space, q, x, y)
            usable = (cut.mark[q] != side) & (closed_too >= cut.closed[q])
            if usable & (squared <= reach) and q != barred:
                span = math.sqrt(squared)
                if span < limit or (
                    span == limit and (best == NONE or space.vertex[q] < space.vertex[best])
                ):
                    best, limit, reach = q, span, squared_reach(span)
    return limit, best


@kernel(allocates=False, inline=True)
def _is_inland(space: KdTree, cut: PlaneCut, leaf: int, column: int, limit: float) -> bool:
    """Is this leaf more than `limit` from every unmarked vertex that `column` counts?"""
    box, reach, home = space.box, squared_reach(limit), leaf
    if cut.marked[leaf, column] != cut.total[leaf, column]:
        return False
    left, right, bottom, top = box[leaf, LEFT], box[leaf, RIGHT], box[leaf, BOTTOM], box[leaf, TOP]
    while not (
        encloses(space, home, left, bottom, reach) and encloses(space, home, right, top, reach)
    ):
        space.stack[0], height, home = home ^ 1, 1, home // 2
        while height:
            height -= 1
            node = space.stack[height]
            if cut.marked[node, column] == cut.total[node, column]:
                continue
            dx = max(box[node, LEFT] - right, left - box[node, RIGHT], 0.0)
            dy = max(box[node, BOTTOM] - top, bottom - box[node, TOP], 0.0)
            if dx * dx + dy * dy <= reach:
                if is_leaf(space, node):
                    return False
                space.stack[height], space.stack[height + 1] = 2 * node, 2 * node + 1
                height += 2
    return True


@kernel(allocates=False)
def shortest_by_marking(space: KdTree, links: Links, cut: PlaneCut, slot: int) -> Link:
    count, spare = mark_smaller_side(space, links, cut, slot), allowance(links, cut, slot)
    near, far = links.tail[2 * slot], links.tail[2 * slot + 1]
    if cut.mark[far]:
        near, far = far, near
    best = _better(space, links, cut, slot, far, near, (math.inf, NONE, NONE))
    best = _better(space, links, cut, slot, near, far, best)
    column = ANY if spare >= cut.penalty else OPEN
    for i in range(count):
        leaf = cut.touched[i]
        if not is_leaf(space, leaf):
            break
        if cut.marked[leaf, column] and not _is_inland(space, cut, leaf, column, best[0]):
            for p in range(space.start[leaf], space.stop[leaf]):
                if cut.mark[p] and p != near:
                    best = _better(space, links, cut, slot, p, far, best)
    unmark(space, cut, count)
    return best


@kernel(allocates=False, inline=True)
def _better(
    space: KdTree, links: Links, cut: PlaneCut, slot: int, p: int, barred: int, best: Link
) -> Link:
    """The better of `best` and the shortest replacement from p to any vertex but `barred`."""
    spare = allowance(links, cut, slot) - penalty_at(links, cut, slot, p)
    if spare < 0:
        return best
    span, q = nearest_across(space, cut, p, spare >= cut.penalty, barred, best[0])
    if q != NONE and (span < best[0] or name_of(space, p, q) < name_of(space, best[1], best[2])):
        return span, p, q
    return best


@kernel(allocates=False, views=True)
def lowest_numbered(
    space: KdTree, links: Links, cut: PlaneCut, position: Ints, slot: int
) -> tuple[int, int]:
    """On each side of an edge, the lowest vertex number that has room once the edge has left."""
    count = mark_smaller_side(space, links, cut, slot)
    a, b = links.tail[2 * slot], links.tail[2 * slot + 1]
    inner, outer = len(position), 0
    for i in range(count):
        leaf = cut.touched[i]
        if not is_leaf(space, leaf):
            break
        for p in range(space.start[leaf], space.stop[leaf]):
            if cut.mark[p] and links.room[p] + (p in (a, b)) > 0:
                inner = min(inner, space.vertex[p])
    for outer in range(len(position)):
        p = position[outer]
        if not cut.mark[p] and links.room[p] + (p in (a, b)) > 0:
            break
    unmark(space, cut, count)
    return inner, outer

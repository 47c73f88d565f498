"""The best swap of the whole neighbourhood, without looking at most of it.

Every edge that may leave waits in a heap under a lower bound on the cost of its cheapest swap.
Only the edge on top is searched; if its swap meets its bound, nothing else can be better.
"""

import math
from typing import NamedTuple

import numpy as np

from degtree_core.algorithms.heap import Heap, drop, empty_heap, put
from degtree_core.algorithms.swaps.search.across import shortest_replacement
from degtree_core.algorithms.swaps.search.cut import Cut, allowance, penalty_at, smaller_side
from degtree_core.algorithms.swaps.search.links import NONE, Links, rejoins
from degtree_core.costs.space import Space
from degtree_core.geometry.boruvka import find_root, name_of
from degtree_core.geometry.points import Floats, Ints
from degtree_core.jit import kernel

UNFINISHED = -2


class Queue(NamedTuple):
    """For each edge that may leave, no allowed replacement is shorter than `least[slot]`."""

    heap: Heap
    least: Floats
    known: Ints
    """A replacement of just that length, which wins any tie if it is still allowed; or NONE."""
    greatest: Floats
    """One number that no `least` exceeds."""
    lowest: float
    """No edge costs less."""


def empty_queue(slots: int, lowest: float) -> Queue:
    least, known = np.full(slots, lowest), np.full((slots, 2), NONE)
    return Queue(empty_heap(slots), least, known, np.full(1, lowest), lowest)


@kernel(allocates=False)
def requeue(space: Space, links: Links, cut: Cut, queue: Queue, slot: int) -> None:
    """Put an edge where its bound belongs, or take it out if it has no swap."""
    least = queue.least[slot]
    if allowance(links, cut, slot) >= 0:
        queue.greatest[0] = max(queue.greatest[0], least)
        if least < math.inf:
            name = name_of(space, links.tail[2 * slot], links.tail[2 * slot + 1])
            put(queue.heap, slot, least - links.length[slot], name)
            return
    drop(queue.heap, slot)


@kernel(allocates=False, views=True)
def fill_queue(space: Space, links: Links, cut: Cut, queue: Queue, start: int, stop: int) -> None:
    for slot in range(start, stop):
        if allowance(links, cut, slot) >= 0:
            requeue(space, links, cut, queue, slot)


@kernel(allocates=False, views=True)
def bound_by_replacements(
    links: Links, queue: Queue, others: Ints, spans: Floats, skip: Ints, start: int, stop: int
) -> None:
    """Give each tree edge the first of the `others`, shortest first, whose cycle it lies on.

    `skip` is a union-find that jumps over the edges that have theirs.
    """
    for i in range(start, stop):
        tied = (i > 0 and spans[i - 1] == spans[i]) or (
            i + 1 < len(spans) and spans[i + 1] == spans[i]
        )
        p, q = find_root(skip, others[i, 0]), find_root(skip, others[i, 1])
        while p != q:
            if links.size[p] > links.size[q]:
                p, q = q, p
            slot = links.up[p] // 2
            queue.least[slot] = spans[i]
            if not tied:
                queue.known[slot, 0], queue.known[slot, 1] = others[i, 0], others[i, 1]
            skip[p] = links.parent[p]
            p = find_root(skip, p)


Found = tuple[int, int, int, int, int, float, float]
"""A slot, the leaving and the entering edge's vertex numbers, the new length, and the cost."""


@kernel(allocates=False, views=True)
def best_swap(
    space: Space, links: Links, cut: Cut, queue: Queue, only: int, below: float, effort: int
) -> Found:
    """The cheapest swap that costs under `below`, or the cheapest for the slot `only`.

    The slot is NONE if there is no such swap, and UNFINISHED after marking `effort` vertices.
    """
    heap = queue.heap
    while effort > 0:
        slot = only
        if only == NONE and heap.size[0] and heap.key[0] < below:
            slot = heap.item[0]
        if slot == NONE:
            break
        spare, p, q = allowance(links, cut, slot), queue.known[slot, 0], queue.known[slot, 1]
        if (
            p != NONE
            and penalty_at(links, cut, slot, p) + penalty_at(links, cut, slot, q) <= spare
            and rejoins(links, slot, p, q)
        ):
            a, b = space.vertex[links.tail[2 * slot]], space.vertex[links.tail[2 * slot + 1]]
            x, y, length = space.vertex[p], space.vertex[q], queue.least[slot]
            cost = length - links.length[slot]
            return slot, min(a, b), max(a, b), min(x, y), max(x, y), length, cost
        if spare >= 0:
            queue.least[slot], p, q = shortest_replacement(
                space, links, cut, slot, queue.least[slot]
            )
            queue.known[slot, 0], queue.known[slot, 1] = p, q
            effort -= smaller_side(links, slot) + 20
        requeue(space, links, cut, queue, slot)
        if slot == only and (spare < 0 or p == NONE):
            return NONE, 0, 0, 0, 0, 0.0, 0.0
    return NONE if effort > 0 else UNFINISHED, 0, 0, 0, 0, 0.0, 0.0

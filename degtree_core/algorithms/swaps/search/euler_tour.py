"""An Euler tour tree (Henzinger and King, 1995) whose nodes carry bounding boxes.

A walk around the spanning tree passes each arc once, and notes each vertex once. That sequence is
kept in a treap: a binary tree in the walk's order, balanced by random priorities. The two sides of
an edge are the stretches between its two arcs, so they come apart in logarithmic time however
large they are.

Vertex p is node p + 1, and the arcs follow the vertices. Node 0 stands for no node.
"""

import math
from typing import NamedTuple

import numpy as np

from degtree_core.algorithms.swaps.search.links import Links
from degtree_core.geometry.kdtree import BOTTOM, LEFT, RIGHT, TOP, KdTree
from degtree_core.geometry.points import Flags, Floats, Ints
from degtree_core.jit import kernel


class EulerTour(NamedTuple):
    before: Ints
    """A node's child that holds the earlier part of its stretch."""
    after: Ints
    above: Ints
    priority: Ints
    """No node has a higher one than the node above it."""
    usable: Flags
    """May a new edge end at this node? An arc is never usable."""
    box: Floats
    """Around the usable vertices of a node's stretch. With none, LEFT is infinite."""
    stack: Ints
    """Room for the pairs of nodes that a search has yet to visit."""


def unbuilt_tour(n: int) -> EulerTour:
    """Room for a tour of n vertices. It takes up no memory until `build_tour` writes to it."""
    before, after, above, priority = np.zeros((4, 3 * n), np.intp)
    usable, box, stack = np.zeros(3 * n, bool), np.zeros((3 * n, 4)), np.zeros((2048, 2), np.intp)
    return EulerTour(before, after, above, priority, usable, box, stack)


@kernel(allocates=False)
def build_tour(space: KdTree, links: Links, tour: EulerTour) -> None:
    """Fill in the tour of the current tree. `tour.usable` must be filled in already."""
    tour.box[0, LEFT] = tour.box[0, BOTTOM] = math.inf
    tour.box[0, RIGHT] = tour.box[0, TOP] = -math.inf
    chance = 1
    for node in range(len(tour.priority)):
        chance = chance * 48271 % 2147483647
        # The arcs rank below the vertices, so that a search for vertices never passes one.
        tour.priority[node] = chance if node <= len(space.x) else -chance
    arc, last = links.first[0], 0
    for _ in range(len(links.tail)):
        if arc == links.first[links.tail[arc]]:
            last = _append(space, tour, last, links.tail[arc] + 1)
        last = _append(space, tour, last, len(space.x) + 1 + arc)
        arc = links.around[arc ^ 1]
    _refit_upwards(space, tour, last)


@kernel(allocates=False)
def _append(space: KdTree, tour: EulerTour, last: int, node: int) -> int:
    """Put a node after the last one. Only the boxes from it up to the root are left unfitted."""
    passed = 0
    while last and tour.priority[last] < tour.priority[node]:
        _refit(space, tour, last)
        passed, last = last, tour.above[last]
    tour.before[node], tour.above[passed] = passed, node
    tour.after[last], tour.above[node] = node, last
    return node


@kernel(allocates=False, inline=True)
def _refit(space: KdTree, tour: EulerTour, node: int) -> None:
    box, a, b = tour.box, tour.before[node], tour.after[node]
    left, right = min(box[a, LEFT], box[b, LEFT]), max(box[a, RIGHT], box[b, RIGHT])
    bottom, top = min(box[a, BOTTOM], box[b, BOTTOM]), max(box[a, TOP], box[b, TOP])
    if tour.usable[node]:
        x, y = space.x[node - 1], space.y[node - 1]
        left, right, bottom, top = min(left, x), max(right, x), min(bottom, y), max(top, y)
    box[node, LEFT], box[node, RIGHT], box[node, BOTTOM], box[node, TOP] = left, right, bottom, top


@kernel(allocates=False)
def _refit_upwards(space: KdTree, tour: EulerTour, node: int) -> int:
    """Recompute the boxes from a node up to the root, and return the root."""
    root = node
    while node:
        _refit(space, tour, node)
        root, node = node, tour.above[node]
    return root


@kernel(allocates=False)
def set_usable(space: KdTree, tour: EulerTour, p: int, usable: bool) -> None:
    if tour.usable[p + 1] != usable:
        tour.usable[p + 1] = usable
        _refit_upwards(space, tour, p + 1)


@kernel(allocates=False, inline=True)
def side_of(tour: EulerTour, p: int) -> int:
    """The root of the stretch that holds vertex p."""
    node = p + 1
    while tour.above[node]:
        node = tour.above[node]
    return node


@kernel(allocates=False)
def _take_out(space: KdTree, tour: EulerTour, node: int) -> tuple[int, int]:
    """Leave a node on its own. Returns the roots of what came before it and after it."""
    earlier, later, child, up = tour.before[node], tour.after[node], node, tour.above[node]
    tour.before[node] = tour.after[node] = tour.above[node] = 0
    _refit(space, tour, node)
    while up:
        if tour.after[up] == child:
            tour.after[up], tour.above[earlier] = earlier, up
            earlier = up
        else:
            tour.before[up], tour.above[later] = later, up
            later = up
        _refit(space, tour, up)
        child, up = up, tour.above[up]
    tour.above[earlier] = tour.above[later] = 0
    return earlier, later


@kernel(allocates=False)
def _join(space: KdTree, tour: EulerTour, earlier: int, later: int) -> int:
    """Make two stretches one, and return its root."""
    parent, comes_after = 0, False
    while True:
        from_earlier = not later or (earlier and tour.priority[earlier] > tour.priority[later])
        node = earlier if from_earlier else later
        if comes_after:
            tour.after[parent] = node
        else:
            tour.before[parent] = node
        tour.above[node] = parent
        if not (earlier and later):
            root: int = _refit_upwards(space, tour, parent) if parent else node
            return root
        parent, comes_after = node, bool(from_earlier)
        if from_earlier:
            earlier = tour.after[node]
        else:
            later = tour.before[node]


@kernel(allocates=False)
def separate(space: KdTree, tour: EulerTour, slot: int) -> tuple[int, int]:
    """Take out the arcs of an edge. Returns the roots of its two sides."""
    arc = len(space.x) + 1 + 2 * slot
    earlier, later = _take_out(space, tour, arc)
    _join(space, tour, later, earlier)
    return _take_out(space, tour, arc + 1)


@kernel(allocates=False)
def reunite(space: KdTree, tour: EulerTour, slot: int, one: int, other: int) -> None:
    """Join two sides by the edge in `slot`. Each side's stretch must begin at its end of it."""
    arc = len(space.x) + 1 + 2 * slot
    _join(space, tour, _join(space, tour, arc, one), _join(space, tour, arc + 1, other))


@kernel(allocates=False)
def follow_swap(space: KdTree, links: Links, tour: EulerTour, slot: int) -> None:
    """Update the tour after another edge has taken this slot."""
    separate(space, tour, slot)
    one = _begin_at(space, tour, links.tail[2 * slot] + 1)
    reunite(space, tour, slot, one, _begin_at(space, tour, links.tail[2 * slot + 1] + 1))


@kernel(allocates=False)
def _begin_at(space: KdTree, tour: EulerTour, node: int) -> int:
    """Rotate a stretch to begin at this node, and return its root. A stretch is a closed walk, so
    it may begin anywhere."""
    earlier, later = _take_out(space, tour, node)
    return _join(space, tour, _join(space, tour, node, later), earlier)

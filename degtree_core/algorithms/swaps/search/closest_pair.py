"""The shortest edge between two stretches of an Euler tour, by descending both at once.

A *part* is a node with all that hangs below it, or, written −node, the node's own vertex alone.
"""

import math

from degtree_core.algorithms.swaps.search.cut import Link
from degtree_core.algorithms.swaps.search.euler_tour import EulerTour
from degtree_core.algorithms.swaps.search.links import NONE
from degtree_core.geometry.boruvka import name_of
from degtree_core.geometry.kdtree import BOTTOM, LEFT, RIGHT, TOP, KdTree, squared_reach
from degtree_core.jit import kernel

Box = tuple[float, float, float, float]


@kernel(allocates=False, inline=True)
def alone(p: int) -> int:
    """The part that is vertex p alone. It counts whether or not it is usable."""
    return -p - 1


@kernel(allocates=False, inline=True)
def _box(space: KdTree, tour: EulerTour, part: int) -> Box:
    if part < 0:
        x, y = space.x[-part - 1], space.y[-part - 1]
        return x, x, y, y
    return tour.box[part, LEFT], tour.box[part, RIGHT], tour.box[part, BOTTOM], tour.box[part, TOP]


@kernel(allocates=False, inline=True)
def _squared_gap(a: Box, b: Box) -> float:
    """The squared distance between two boxes. It is infinite if either is empty."""
    dx = max(a[LEFT] - b[RIGHT], b[LEFT] - a[RIGHT], 0.0)
    dy = max(a[BOTTOM] - b[TOP], b[BOTTOM] - a[TOP], 0.0)
    return dx * dx + dy * dy


@kernel(allocates=False, inline=True)
def _extent(box: Box) -> float:
    return box[RIGHT] - box[LEFT] + box[TOP] - box[BOTTOM]


@kernel(allocates=False)
def closest_pair(space: KdTree, tour: EulerTour, one: int, other: int, best: Link) -> Link:
    """The better of `best` and the shortest edge between the usable vertices of two parts."""
    stack, height = tour.stack, 1
    reach = min(squared_reach(best[0]), 1e308)
    stack[0, 0], stack[0, 1] = one, other
    while height:
        height -= 1
        a, b = stack[height, 0], stack[height, 1]
        a_box, b_box = _box(space, tour, a), _box(space, tour, b)
        gap = _squared_gap(a_box, b_box)
        while gap <= reach and (a > 0 or b > 0):
            if a < 0 or (b > 0 and _extent(b_box) > _extent(a_box)):
                a, b, b_box = b, a, a_box
            # Divide a. Its nearer child is followed at once, and the rest waits.
            near, far = tour.before[a], tour.after[a]
            a_box, far_box = _box(space, tour, near), _box(space, tour, far)
            gap, far_gap = _squared_gap(a_box, b_box), _squared_gap(far_box, b_box)
            if far_gap < gap:
                near, far, gap, far_gap, a_box = far, near, far_gap, gap, far_box
            stack[height, 0], stack[height, 1] = far, b
            height += far_gap <= reach
            if tour.usable[a]:
                stack[height, 0], stack[height, 1] = -a, b
                height += _squared_gap(_box(space, tour, -a), b_box) <= reach
            a = near
        if gap <= reach:
            best = _better(space, (math.sqrt(gap), -a - 1, -b - 1), best)
            reach = squared_reach(best[0])
    return best


@kernel(allocates=False, inline=True)
def _better(space: KdTree, new: Link, best: Link) -> Link:
    if new[0] != best[0]:
        return new if new[0] < best[0] else best
    wins = best[1] == NONE or name_of(space, new[1], new[2]) < name_of(space, best[1], best[2])
    return new if wins else best

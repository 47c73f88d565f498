"""Walks that use every edge once, and the shortcuts that turn one into a path."""

from collections.abc import Iterable, Iterator

import numpy as np

from degtree_core.cancelling import check_cancelled, in_thread, wait_for
from degtree_core.geometry.points import Edge, Floats, Ints
from degtree_core.model.algorithm import Problem

STEPS_BETWEEN_CHECKS = 20_000


def walk_round(problem: Problem, root: int) -> list[int]:
    """Walk round the outside of the MST's drawing, along each edge twice. This Euler circuit of the
    doubled tree never crosses itself."""
    if problem.n == 1:
        return [root]
    mst = problem.instance.mst
    arcs = np.vstack([mst, mst[:, ::-1]])
    arc, following = wait_for(in_thread(_turns, problem.instance.positions, arcs, root))
    walk = [root]
    for count in range(len(arcs)):
        if count % STEPS_BETWEEN_CHECKS == 0:
            check_cancelled()
        walk.append(arcs.item(arc, 1))
        arc = following.item(arc)
    return walk


def _turns(points: Floats, arcs: Ints, root: int) -> tuple[int, Ints]:
    """The first arc out of the root, and for each arc the one that follows it.

    The second half of `arcs` reverses the first. On arriving at a vertex, the walk leaves by the
    arc that is next clockwise from the way back.
    """
    dx, dy = (points[arcs[:, 1]] - points[arcs[:, 0]]).T
    order = np.lexsort((np.arctan2(dy, dx), arcs[:, 0]))  # by tail, then anticlockwise
    degree = np.bincount(arcs[:, 0])
    starts = np.cumsum(degree) - degree
    before = np.arange(len(arcs)) - 1
    before[starts] += degree  # round each vertex, the last arc comes before the first
    clockwise = np.empty_like(order)
    clockwise[order] = order[before]
    return order.item(starts[root]), np.roll(clockwise, len(arcs) // 2)


def euler_trail(edges: list[Edge], start: int) -> list[int]:
    """A walk from `start` over every edge, in a graph whose only odd degrees are at its ends."""
    import networkx

    walk = list(networkx.eulerian_path(networkx.MultiGraph(edges), start))
    trail = [walk[0][0], *(v for _, v in walk)]
    return trail if trail[0] == start else trail[::-1]


def stretches(walk: Iterable[int]) -> Iterator[list[int]]:
    """Cut a walk into stretches, each ending at a vertex that is visited for the first time. The
    shortcut of a stretch is the edge between its two ends."""
    seen: set[int] = set()
    stretch: list[int] = []
    for v in walk:
        stretch.append(v)
        if v not in seen:
            if seen:
                yield stretch
            seen.add(v)
            stretch = [v]

"""Borůvka's method on a k-d tree: in each round, every component takes its shortest way out.

Edges compare by length, then by their lower and their higher vertex number, so the tree is unique.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from degtree_core.cancelling import check_cancelled, slices
from degtree_core.geometry.kdtree import (
    KdTree,
    encloses,
    is_leaf,
    push_children,
    squared_distance,
    squared_gap,
    squared_reach,
)
from degtree_core.geometry.points import Floats, Ints
from degtree_core.jit import expect, kernel

MIXED = NONE = -1


class BoruvkaForest(NamedTuple):
    """The components so far, by position. A component is named by one of its points."""

    component: Ints
    node_component: Ints
    """The component that holds all of a node's points, or MIXED."""
    barred: Ints
    """A point to which this one may not be joined, or NONE."""
    nearest: Ints
    """The nearest point in another component, or NONE if that is not known."""
    away: Floats
    """No point of another component is nearer. Components only grow, so it stays true."""
    exit: Ints
    """For a component: the point from which the shortest known way out starts, or NONE."""
    edges: Ints


def boruvka(tree: KdTree, barred: Ints | None = None) -> Ints:
    """The minimum spanning forest, as pairs of positions, with no edge from p to `barred[p]`."""
    n = len(tree.x)
    forest = BoruvkaForest(
        component=np.arange(n),
        node_component=np.full(len(tree.start), MIXED),
        barred=np.full(n, NONE) if barred is None else barred,
        nearest=np.full(n, NONE),
        away=np.zeros(n),
        exit=np.full(n, NONE),
        edges=np.empty((n - 1, 2), np.intp),
    )
    expect(n * 8e-5, _find_exits, _join_components)
    count, before = 0, -1
    while before < count < n - 1:
        for start, stop in slices(n, 4096):
            _find_exits(tree, forest, start, stop)
        before, count = count, _join_components(tree, forest, count)
        if n > 50_000:
            check_cancelled()
    return forest.edges[:count]


@kernel(allocates=False, views=True)
def _find_exits(tree: KdTree, forest: BoruvkaForest, start: int, stop: int) -> None:
    """Search from each point that may yet have a shorter way out than its component knows."""
    for p in range(start, stop):
        known = forest.exit[forest.component[p]]
        limit = math.inf if known == NONE else forest.away[known]
        if forest.nearest[p] == NONE and forest.away[p] <= limit:
            _look_around(tree, forest, p, limit)
            if forest.nearest[p] != NONE:
                _propose(tree, forest, p)


@kernel(allocates=False, inline=True)
def _look_around(tree: KdTree, forest: BoruvkaForest, p: int, limit: float) -> None:
    """Find p's nearest point in another component, if there is one within `limit`."""
    component, barred, stack = forest.component, forest.barred, tree.stack
    x, y, own, home = tree.x[p], tree.y[p], component[p], tree.leaf[p]
    best, reach = NONE, squared_reach(limit)
    stack[0], height = home, 1
    while height or not encloses(tree, home, x, y, reach):
        if height:
            height -= 1
            node = stack[height]
        else:
            node, home = home ^ 1, home // 2
        if forest.node_component[node] == own or squared_gap(tree, node, x, y) > reach:
            continue
        if not is_leaf(tree, node):
            height = push_children(tree, node, x, y, height)
            continue
        for q in range(tree.start[node], tree.stop[node]):
            squared = squared_distance(tree, q, x, y)
            if (squared <= reach) & (component[q] != own) and barred[p] != q and barred[q] != p:
                span = math.sqrt(squared)
                if span < limit or (
                    span == limit and (best == NONE or tree.vertex[q] < tree.vertex[best])
                ):
                    best, limit, reach = q, span, squared_reach(span)
    forest.nearest[p], forest.away[p] = best, limit


@kernel(allocates=False, inline=True)
def _propose(tree: KdTree, forest: BoruvkaForest, p: int) -> None:
    """Make p its component's exit, if its way out is the best so far."""
    known = forest.exit[forest.component[p]]
    if known != NONE and forest.away[p] >= forest.away[known]:
        if forest.away[p] > forest.away[known]:
            return
        if name_of(tree, p, forest.nearest[p]) > name_of(tree, known, forest.nearest[known]):
            return
    forest.exit[forest.component[p]] = p


@kernel(allocates=False, inline=True)
def name_of(tree: Any, p: int, q: int) -> int:
    """One number for an edge, which orders edges by their lower vertex and then their higher."""
    u, v = tree.vertex[p], tree.vertex[q]
    name: int = min(u, v) * len(tree.vertex) + max(u, v)
    return name


@kernel(allocates=False, views=True)
def _join_components(tree: KdTree, forest: BoruvkaForest, count: int) -> int:
    """Take every exit, and set up the next round. Returns the new number of edges."""
    component, nearest = forest.component, forest.nearest
    for name in range(len(component)):
        p = forest.exit[name]
        if p != NONE:
            forest.exit[name] = NONE
            here, there = find_root(component, p), find_root(component, nearest[p])
            if here != there:
                component[max(here, there)] = min(here, there)
                forest.edges[count, 0], forest.edges[count, 1] = p, nearest[p]
                count += 1
    for p in range(len(component)):
        component[p] = component[component[p]]  # links point to lower positions, which are done
    for p in range(len(component)):
        if nearest[p] != NONE and component[nearest[p]] != component[p]:
            _propose(tree, forest, p)
        else:
            nearest[p] = NONE
    for node in range(len(tree.start) - 1, 0, -1):
        if is_leaf(tree, node):
            common = component[tree.start[node]]
            for p in range(tree.start[node], tree.stop[node]):
                common = common if component[p] == common else MIXED
        else:
            common = forest.node_component[2 * node]
            common = common if forest.node_component[2 * node + 1] == common else MIXED
        forest.node_component[node] = common
    return count


@kernel(allocates=False, inline=True)
def find_root(link: Ints, p: int) -> int:
    """Union-find: follow the links to their end, halving the way for the next time."""
    while link[p] != p:
        link[p] = link[link[p]]
        p = link[p]
    return p

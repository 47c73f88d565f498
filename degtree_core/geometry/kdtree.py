"""A k-d tree in arrays, and the search for the nearest points in it.

Points are stored in the tree's order, so that neighbours in the plane are neighbours in memory.
Kernels name a point by its *position* in that order, and break ties by its vertex number.
"""

import math
from typing import NamedTuple

import numpy as np

from degtree_core.cancelling import slices
from degtree_core.geometry.points import Floats, Ints
from degtree_core.jit import expect, kernel

LEAF_SIZE = 12
LEFT, RIGHT, BOTTOM, TOP = range(4)
NOBODY = 1 << 62
"""Higher than any vertex number."""


class KdTree(NamedTuple):
    """Node 1 is the root, and node k has the children 2k and 2k + 1, down to equally deep leaves.

    A node holds the positions from `start` to before `stop`, and `box` is tight around them.
    """

    x: Floats
    y: Floats
    vertex: Ints
    leaf: Ints
    start: Ints
    stop: Ints
    box: Floats
    stack: Ints
    """Room for the nodes that a search has yet to visit."""

    def positions(self) -> Ints:
        """The position of each vertex."""
        position = np.empty_like(self.vertex)
        position[self.vertex] = np.arange(len(position))
        return position


def build_tree(points: Floats) -> KdTree:
    n = len(points)
    nodes = 2 << (max(n - 1, 0) // LEAF_SIZE).bit_length()
    start, stop = np.zeros(nodes, np.intp), np.full(nodes, n, np.intp)
    x, y, vertex = points[:, 0].copy(), points[:, 1].copy(), np.arange(n)
    box, stack = np.zeros((nodes, 4)), np.zeros(256, np.intp)
    tree = KdTree(x, y, vertex, np.zeros(n, np.intp), start, stop, box, stack)
    expect(n * 1e-5, _split_nodes)
    for first, last in slices(nodes, 2 + 50_000 // (n + 1)):
        _split_nodes(tree, max(first, 1), last)
    return tree


@kernel(allocates=False, views=True)
def _split_nodes(tree: KdTree, first: int, last: int) -> None:
    """Give each node its box, and halve it across the box's longer side."""
    x, y, box = tree.x, tree.y, tree.box
    for node in range(first, last):
        start, stop = tree.start[node], tree.stop[node]
        left, right, bottom, top = math.inf, -math.inf, math.inf, -math.inf
        for p in range(start, stop):
            left, right = min(left, x[p]), max(right, x[p])
            bottom, top = min(bottom, y[p]), max(top, y[p])
        box[node, LEFT], box[node, RIGHT] = left, right
        box[node, BOTTOM], box[node, TOP] = bottom, top
        if is_leaf(tree, node):
            for p in range(start, stop):
                tree.leaf[p] = node
            continue
        middle = (start + stop) // 2
        along, across = (x, y) if right - left >= top - bottom else (y, x)
        _select(along, across, tree.vertex, start, stop - 1, middle)
        tree.start[2 * node], tree.stop[2 * node] = start, middle
        tree.start[2 * node + 1], tree.stop[2 * node + 1] = middle, stop


@kernel(allocates=False)
def _select(along: Floats, across: Floats, vertex: Ints, low: int, high: int, middle: int) -> None:
    """Hoare's selection: reorder low..high so that `along` is in order around `middle`."""
    chance = 1
    while low < high:
        chance = chance * 48271 % 2147483647  # so that no order of the points is a bad one
        pivot, i, j = along[low + chance % (high - low + 1)], low, high
        while i <= j:
            while along[i] < pivot:
                i += 1
            while along[j] > pivot:
                j -= 1
            if i <= j:
                along[i], along[j] = along[j], along[i]
                across[i], across[j] = across[j], across[i]
                vertex[i], vertex[j] = vertex[j], vertex[i]
                i, j = i + 1, j - 1
        if j < middle:
            low = i
        if middle < i:
            high = j


@kernel(allocates=False, inline=True)
def is_leaf(tree: KdTree, node: int) -> bool:
    return 2 * node >= len(tree.start)


@kernel(allocates=False, inline=True)
def squared_distance(tree: KdTree, p: int, x: float, y: float) -> float:
    dx, dy = tree.x[p] - x, tree.y[p] - y
    squared: float = dx * dx + dy * dy
    return squared


@kernel(allocates=False, inline=True, views=True)
def distance_between(tree: KdTree, p: int, q: int) -> float:
    return math.sqrt(squared_distance(tree, p, tree.x[q], tree.y[q]))


@kernel(allocates=False, inline=True)
def squared_gap(tree: KdTree, node: int, x: float, y: float) -> float:
    """The squared distance from (x, y) to a node's box. Even after rounding, it is no more than the
    squared distance to any of the node's points."""
    box = tree.box
    dx = max(box[node, LEFT] - x, x - box[node, RIGHT], 0.0)
    dy = max(box[node, BOTTOM] - y, y - box[node, TOP], 0.0)
    squared: float = dx * dx + dy * dy
    return squared


@kernel(allocates=False, inline=True)
def squared_reach(length: float) -> float:
    """The square of `length`, raised a little: any greater square has a root above `length`."""
    return length * length * (1 + 1e-15) + 1e-320


@kernel(allocates=False, inline=True)
def encloses(tree: KdTree, node: int, x: float, y: float, reach: float) -> bool:
    """Is the disc of squared radius `reach` round (x, y) inside the node's box? Then no point of
    another node lies in it."""
    box = tree.box
    room = min(x - box[node, LEFT], box[node, RIGHT] - x, y - box[node, BOTTOM], box[node, TOP] - y)
    enclosed: bool = node == 1 or room * room > reach
    return enclosed


@kernel(allocates=False, inline=True)
def push_children(tree: KdTree, node: int, x: float, y: float, height: int) -> int:
    """Put a node's children on the stack, the nearer on top. Returns the stack's new height."""
    nearer = 2 * node + (squared_gap(tree, 2 * node + 1, x, y) < squared_gap(tree, 2 * node, x, y))
    tree.stack[height], tree.stack[height + 1] = nearer ^ 1, nearer
    return height + 2


@kernel(allocates=False)
def within(tree: KdTree, p: int, limit: float, found: Ints, length: Floats) -> int:
    """List the other points within `limit` of p, and their distances. Returns how many."""
    x, y, reach = tree.x[p], tree.y[p], squared_reach(limit)
    tree.stack[0], height, count = 1, 1, 0
    while height:
        height -= 1
        node = tree.stack[height]
        if squared_gap(tree, node, x, y) > reach:
            continue
        if not is_leaf(tree, node):
            height = push_children(tree, node, x, y, height)
            continue
        for q in range(tree.start[node], tree.stop[node]):
            squared = squared_distance(tree, q, x, y)
            if squared <= reach and q != p:
                found[count], length[count] = q, math.sqrt(squared)
                count += 1
    return count


class Members(NamedTuple):
    """Some of a tree's points. `lowest` is each node's lowest member's vertex number, or NOBODY.

    A search leaves its answer, nearest first, in `found` (positions) and `length`.
    """

    present: Ints
    lowest: Ints
    found: Ints
    length: Floats


def everyone(tree: KdTree, most: int) -> Members:
    """All the points as members, with room to find `most` of them."""
    present = np.ones(len(tree.x), np.intp)
    return Members(present, lowest_vertices(tree), np.zeros(most, np.intp), np.zeros(most))


def lowest_vertices(tree: KdTree) -> Ints:
    lowest, width = np.full(len(tree.start), NOBODY, np.int64), len(tree.start) // 2
    lowest[width:] = np.minimum.reduceat(tree.vertex, tree.start[width:])
    while width > 1:
        lowest[width // 2 : width] = lowest[width : 2 * width].reshape(-1, 2).min(axis=1)
        width //= 2
    return lowest


@kernel(allocates=False)
def dismiss(tree: KdTree, members: Members, p: int) -> None:
    """Remove the point at position p from the members."""
    members.present[p] = 0
    node, lowest = tree.leaf[p], NOBODY
    if members.lowest[node] != tree.vertex[p]:
        return
    for q in range(tree.start[node], tree.stop[node]):
        lowest = min(lowest, tree.vertex[q] if members.present[q] else NOBODY)
    while node >= 1 and members.lowest[node] != lowest:
        members.lowest[node] = lowest
        lowest = min(lowest, members.lowest[node ^ 1])
        node //= 2


@kernel(allocates=False, inline=True)
def nearest_members(tree: KdTree, members: Members, p: int, k: int) -> int:
    return find_nearest(tree, members, tree.x[p], tree.y[p], tree.leaf[p], k)


@kernel(allocates=False)
def find_nearest(tree: KdTree, members: Members, x: float, y: float, home: int, k: int) -> int:
    """Find up to k nearest members, with ties to the lower vertex. Returns how many.

    The search starts in `home`, which is the root or a node that has (x, y) among its points,
    and widens to that node's ancestors until one encloses the k found.
    """
    found, length, vertex, stack = members.found, members.length, tree.vertex, tree.stack
    count, reach = 0, math.inf
    stack[0], height = home, 1
    while height or not encloses(tree, home, x, y, reach):
        if height:
            height -= 1
            node = stack[height]
        else:
            node, home = home ^ 1, home // 2
        if members.lowest[node] == NOBODY:
            continue
        gap = squared_gap(tree, node, x, y)
        if gap > reach:
            continue
        # Among the copies of one point, only the vertex number can still improve.
        only_copies = reach < 1e-300 and count == k and length[k - 1] == 0
        if only_copies and members.lowest[node] > vertex[found[k - 1]]:
            continue
        if not is_leaf(tree, node):
            height = push_children(tree, node, x, y, height)
            continue
        for p in range(tree.start[node], tree.stop[node]):
            squared = squared_distance(tree, p, x, y)
            if squared > reach or not members.present[p]:
                continue
            span, i = math.sqrt(squared), count
            while i and (span, vertex[p]) < (length[i - 1], vertex[found[i - 1]]):
                if i < k:
                    found[i], length[i] = found[i - 1], length[i - 1]
                i -= 1
            if i < k:
                found[i], length[i] = p, span
                count = min(count + 1, k)
                if count == k:
                    reach = squared_reach(length[k - 1])
    return count

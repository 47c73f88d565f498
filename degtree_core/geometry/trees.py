"""Facts about a set of edges. Nothing here recurses, so depth is no danger."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from degtree_core.cancelling import check_cancelled, slices
from degtree_core.geometry.points import Flags, Ints, as_edges


def degrees(n: int, edges: Any) -> Ints:
    return np.bincount(as_edges(edges).ravel(), minlength=n)


def excess(degree: Ints, bound: int | Ints) -> int:
    """The sum of the degrees above their bounds, which the paper calls the feasibility error f."""
    return int(np.maximum(degree - bound, 0).sum())


def components(n: int, edges: Any) -> tuple[int, Ints]:
    """How many components the edges leave, and each vertex's component.

    Each round hooks every component under its lowest neighbour. scipy's version spends most of
    a small MST's time in building its matrix, which a dragged point cannot afford.
    """
    top, (u, v) = np.arange(n), as_edges(edges).T
    while (apart := u != v).any():
        u, v = u[apart], v[apart]
        np.minimum.at(top, np.maximum(u, v), np.minimum(u, v))
        while ((higher := top.take(top)) != top).any():
            top = higher
        u, v = top.take(u), top.take(v)
    roots = top == np.arange(n)
    return int(roots.sum()), (roots.cumsum() - 1).take(top)


def edge_codes(n: int, edges: Ints) -> NDArray[np.int64]:
    """One number for each edge, in order."""
    u, v = edges.astype(np.int64, copy=False).T
    return np.sort(np.minimum(u, v) << n.bit_length() | np.maximum(u, v))


def coded_edges(n: int, codes: NDArray[np.int64]) -> Ints:
    bits = n.bit_length()
    return np.column_stack([codes >> bits, codes & ((1 << bits) - 1)]).astype(np.intp, copy=False)


def in_order(edges: Ints, n: int) -> Ints:
    """The edges with their lower vertex first, sorted."""
    return coded_edges(n, edge_codes(n, edges))


def distinct(pairs: Ints, n: int) -> Ints:
    """As `in_order`, without repeats or loops."""
    codes = edge_codes(n, pairs[pairs[:, 0] != pairs[:, 1]])
    return coded_edges(n, codes[np.diff(codes, prepend=-1) != 0])


def among(edges: Ints, others: Ints, n: int) -> Flags:
    """Which of `edges` are in `others`. Both must have their lower vertex first."""
    weights = np.array([n, 1], np.int64)
    return np.isin(edges @ weights, others @ weights)


def on_cycles(n: int, edges: Ints) -> Ints:
    """The edges that are left when leaves are pruned until there are none."""
    while len(edges) and (leaf := degrees(n, edges) == 1).any():
        edges = edges[~leaf[edges].any(axis=1)]
    return edges


class Rooted(NamedTuple):
    """A rooted tree. `order` is a preorder; the root's parent is −1."""

    order: list[int]
    parent: list[int]

    def children(self) -> list[list[int]]:
        below: list[list[int]] = [[] for _ in self.parent]
        for v, parent in enumerate(self.parent):
            if parent >= 0:
                below[parent].append(v)
        return below

    def sizes(self) -> list[int]:
        size = [1] * len(self.parent)
        for v in self.order[:0:-1]:
            size[self.parent[v]] += size[v]
        return size

    def depths(self) -> list[int]:
        depth = [0] * len(self.parent)
        for v in self.order[1:]:
            depth[v] = depth[self.parent[v]] + 1
        return depth


def adjacency(n: int, edges: Ints) -> list[list[int]]:
    """Each vertex's neighbours, in the order of the edges."""
    around: list[list[int]] = [[] for _ in range(n)]
    for start, stop in slices(len(edges), 4096):
        for u, v in zip(*edges[start:stop].T.tolist(), strict=True):
            around[u].append(v)
            around[v].append(u)
    return around


def rooted(n: int, edges: Any, root: int) -> Rooted:
    around = adjacency(n, as_edges(edges)[::-1])
    order, parent, stack = [], [-1] * n, [root]
    while stack:
        order.append(u := stack.pop())
        if len(order) % 20_000 == 0:
            check_cancelled()
        for v in around[u]:
            if v != parent[u]:
                parent[v] = u
                stack.append(v)
    return Rooted(order, parent)


def first_leaf(n: int, edges: Any) -> int:
    return int(degrees(n, edges).argmin())

"""The Euclidean minimum spanning tree, by Borůvka's method on a k-d tree.

No triangulation is used, so collinear, cocircular and many-scaled points need no special care.
Ties go to the edge with the lower vertex numbers, and no degree exceeds 5.
"""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from degtree_core.geometry.boruvka import boruvka
from degtree_core.geometry.kdtree import KdTree, build_tree
from degtree_core.geometry.points import Floats, Ints, distance
from degtree_core.geometry.repeats import find_copies, with_copies
from degtree_core.geometry.trees import degrees, in_order


def euclidean_mst(points: Floats, kd_tree: Callable[[], KdTree]) -> Ints:
    """The edges of the MST, lower vertex first, in index order.

    `kd_tree` is called to get the k-d tree of the points, unless some of them repeat.
    """
    if len(points) < 2:
        return np.empty((0, 2), dtype=np.intp)
    copies = find_copies(points)
    tree = build_tree(points[copies.firsts]) if copies else kd_tree()
    edges = tree.vertex[boruvka(tree)]
    if copies:
        edges = with_copies(points, copies, edges)
    return in_order(_relieve_sixes(points, edges), len(points))


def _relieve_sixes(points: Floats, edges: Ints) -> Ints:
    """Remove any vertex of degree 6. Its neighbours form a regular hexagon, so one of its edges can
    be swapped for a side of the hexagon at no cost."""
    degree = degrees(len(points), edges)
    for centre in np.flatnonzero(degree > 5).tolist():
        while degree[centre] > 5:
            rows = np.flatnonzero((edges == centre).any(axis=1))
            rim = dict(zip((edges[rows].sum(axis=1) - centre).tolist(), rows, strict=True))
            _, _, moved, host = min(
                (degree[b] > 4, distance(points, a, b) - distance(points, a, centre), a, b)
                for pair in combinations(rim, 2)
                for a, b in (pair, pair[::-1])
            )
            edges[rim[moved]] = moved, host
            degree[centre] -= 1
            degree[host] += 1
    return edges

"""The lightest matching that leaves two vertices free."""

from itertools import combinations

import numpy as np

from degtree_core.geometry.points import Edge, Floats, edge, lengths
from degtree_core.machinery.euler.blossoms import Report, lightest_perfect_matching

MOST_FOR_LIBRARY = 120
"""rustworkx cannot be stopped once it has begun, so it gets only what it ends in a blink."""


def match_all_but_two(
    points: Floats, vertices: list[int], report: Report = lambda share: None
) -> list[Edge]:
    """Two dummies, each joined for free to every vertex, make this a perfect matching.

    `report` is told often what share is done, and may raise to stop the work.
    """
    count = len(vertices)
    if count <= MOST_FOR_LIBRARY:
        pairs = _by_library(points[vertices])
    else:
        pairs = _by_blossoms(points[vertices], report)
    return sorted(edge(vertices[u], vertices[v]) for u, v in pairs if max(u, v) < count)


def _by_library(points: Floats) -> list[Edge]:
    import rustworkx

    count = len(points)
    pairs = list(combinations(range(count), 2))
    spans = lengths(points, pairs)
    # The library maximises whole numbers, so lengths are counted down from the longest.
    unit, top = spans.max() / 2**52 or 1.0, 2**53
    gains = (top - np.rint(spans / unit).astype(np.int64)).tolist()
    graph: rustworkx.PyGraph[int, int] = rustworkx.PyGraph()
    graph.add_nodes_from(range(count + 2))
    graph.add_edges_from([(u, v, gain) for (u, v), gain in zip(pairs, gains, strict=True)])
    graph.add_edges_from([(u, count + i, top) for u in range(count) for i in range(2)])
    return list(rustworkx.max_weight_matching(graph, max_cardinality=True, weight_fn=int))


def _by_blossoms(points: Floats, report: Report) -> list[Edge]:
    count = len(points)
    x, y = points.T
    spans = np.hypot(x[:, None] - x, y[:, None] - y)
    costs = np.zeros((count + 2, count + 2), np.int64)
    costs[:count, :count] = np.rint(spans / (spans.max() or 1.0) * 2**52)
    costs[count:, count:] = 2**53  # the dummies gain nothing from each other
    return lightest_perfect_matching(costs, report)

"""Where to draw a graph that has no coordinates: cheap edges short, and dear ones long.

Each vertex is placed so that distances in the picture follow those along the graph's shortest
paths. Pivot MDS (Brandes and Pich, 2006) gives a first layout at any size, and stress majorisation
(de Leeuw, 1977) improves a small one.
"""

from typing import Any

import numpy as np

from degtree_core.costs.base import Costs
from degtree_core.geometry.points import Floats
from degtree_core.geometry.trees import distinct

FIELD = 10_000
PIVOTS, ROUNDS = 30, 150
MOST_MAJORISED = 400


def layout(costs: Costs) -> Floats:
    """Whole coordinates, so that a saved file does not depend on the last bits of a sum."""
    from scipy.sparse.csgraph import dijkstra  # slow to import

    n = costs.n
    if n < 3:
        return np.array([[0.0, 0.0], [FIELD, 0.0]])[:n]
    rng, small = np.random.default_rng(0), n <= MOST_MAJORISED
    pivots = np.arange(n) if small else rng.choice(n, PIVOTS, replace=False)
    apart = dijkstra(_lengths(costs, small), directed=False, indices=pivots)
    reached = np.isfinite(apart)
    apart[~reached] = max(apart[reached].max(), 1)
    points = _pivot_mds(apart)
    # Twins, such as the leaves of a star, would otherwise stay on one spot.
    points += rng.normal(0, points.std() / (20 if small else n**0.5), points.shape)
    if small:
        points = _majorised(points, apart)
    points -= points.min(axis=0)
    scaled: Floats = np.rint(points * (FIELD / points.max()))
    return scaled


def _lengths(costs: Costs, every_edge: bool) -> Any:
    """The edges with a length of 1 or more, so that no two vertices are drawn on one spot."""
    from scipy.sparse import csr_array

    near = costs.near_pairs(4)
    edges = costs.edges() if every_edge else distinct(np.vstack([near, costs.mst()]), costs.n)
    length = costs.of(edges)
    if len(edges):
        cheapest = length.min()
        length = 1 + (length - cheapest) / (costs.of(near).mean() - cheapest or 1)
    return csr_array((length, tuple(edges.T.astype(np.int32))), (costs.n, costs.n))


def _pivot_mds(apart: Floats) -> Floats:
    squares = apart.T**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    values, vectors = np.linalg.eigh(centred.T @ centred)
    points: Floats = centred @ vectors[:, :-3:-1] / np.maximum(values[:-3:-1], 1e-12) ** 0.25
    return points * np.where(points[0] > 0, -1, 1)  # an eigenvector's sign is anybody's guess


def _majorised(points: Floats, apart: Floats) -> Floats:
    weights = np.divide(1, apart**2, out=np.zeros_like(apart), where=apart > 0)
    inverse = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights, hermitian=True)
    for _ in range(ROUNDS):
        x, y = points.T
        drawn = np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2)
        pull = weights * apart / np.maximum(drawn, 1e-9)
        points = inverse @ (pull.sum(axis=1)[:, None] * points - pull @ points)
    return points

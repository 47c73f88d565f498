"""Where to draw a graph that has no coordinates: cheap edges short, and dear ones long.

Each vertex is placed so that distances in the picture follow those along the graph's shortest
paths. Pivot MDS (Brandes and Pich, 2006) gives a first layout at any size, and stress majorisation
(de Leeuw, 1977) improves a small one. Where the costs fit no plane, the MST's paths are followed
instead. The smallest are also made as wide as a screen, with their vertices clear of other edges.
"""

from typing import Any

import numpy as np

from degtree_core.costs.base import Costs
from degtree_core.geometry.points import Floats, Ints, distance_matrix
from degtree_core.geometry.trees import distinct

FIELD = 10_000
PIVOTS, ROUNDS = 30, 150
MOST_MAJORISED, MOST_CLEARED = 400, 60
FEW_VERTICES, FEW_EDGES = 40, 200
"""A graph within both is drawn with every edge and its cost."""

ASPECT, POOR_FIT = 1.5, 0.05


def layout(costs: Costs) -> Floats:
    """Coordinates for drawing the graph. They are whole numbers, so that a saved file does not
    depend on the last bits of a sum."""
    n = costs.n
    if n < 3:
        return np.array([[0.0, 0.0], [FIELD, 0.0]])[:n]
    if n > MOST_MAJORISED:
        points = _placed(costs, distinct(np.vstack([costs.near_pairs(4), costs.mst()]), n))[0]
    else:
        points, stress = _placed(costs, costs.edges())
        if n <= FEW_VERTICES and costs.edge_count <= FEW_EDGES:
            points = _cleared(_widened(points), costs.edges())
        elif stress > POOR_FIT and costs.edge_count > 5 * n:
            points = _widened(_placed(costs, costs.mst())[0])
            points = _cleared(points, costs.mst()) if n <= MOST_CLEARED else points
    points -= points.min(axis=0)
    scaled: Floats = np.rint(points * (FIELD / points.max()))
    return scaled


def _placed(costs: Costs, edges: Ints) -> tuple[Floats, float]:
    """Points that follow the shortest paths along these edges, and the mean square of the share
    by which their distances are wrong; 0 where that is not worked out."""
    from scipy.sparse.csgraph import dijkstra  # slow to import

    n = costs.n
    rng, small = np.random.default_rng(0), n <= MOST_MAJORISED
    pivots = np.arange(n) if small else rng.choice(n, PIVOTS, replace=False)
    apart = dijkstra(_lengths(costs, edges), directed=False, indices=pivots)
    reached = np.isfinite(apart)
    apart[~reached] = max(apart[reached].max(), 1)
    points = _pivot_mds(apart)
    # Twins, such as the leaves of a star, would otherwise stay on one spot.
    points += rng.normal(0, points.std() / (20 if small else n**0.5), points.shape)
    if not small:
        return points, 0.0
    points, pairs = _majorised(points, apart), apart > 0
    return points, float(np.mean((distance_matrix(points)[pairs] / apart[pairs] - 1) ** 2))


def _widened(points: Floats) -> Floats:
    """Turn the drawing so that its long side is horizontal, and stretch it to ASPECT if it is
    narrower."""
    x, y = (points - points.mean(axis=0)).T
    turned = (x + 1j * y) * np.exp(-0.5j * np.arctan2(2 * x @ y, x @ x - y @ y))
    stretch = max(1.0, ASPECT * np.ptp(turned.imag) / np.ptp(turned.real))
    return np.column_stack([turned.real * stretch, turned.imag])


def _cleared(points: Floats, edges: Ints) -> Floats:
    """Push vertices apart, and away from edges that pass by: those would seem to end at them."""
    n, (u, v), home = len(points), edges.T, points
    width = np.ptp(points[:, 0])
    spacing, clearance = 0.8 * width / n**0.5, min(0.07, 0.3 / n**0.5) * width
    passing = (np.arange(n)[:, None] != u) & (np.arange(n)[:, None] != v)
    for _ in range(ROUNDS):
        run, to = points[v] - points[u], points[:, None] - points[u]
        along = np.clip((to * run).sum(axis=2) / np.maximum((run * run).sum(axis=1), 1e-12), 0, 1)
        push = _repelled(to - along[..., None] * run, clearance) * passing[..., None]
        move = push.sum(axis=1) + _repelled(points[:, None] - points, spacing).sum(axis=1)
        np.subtract.at(move, u, (push * (1 - along[..., None])).sum(axis=0))
        np.subtract.at(move, v, (push * along[..., None]).sum(axis=0))
        points = points + 0.15 * move + 0.01 * (home - points)
    return points


def _repelled(away: Floats, reach: float) -> Floats:
    """A push along each vector that is shorter than `reach`. It grows with the square of the
    shortfall."""
    length = np.linalg.norm(away, axis=-1, keepdims=True)
    lack: Floats = away / np.maximum(length, 1e-12) * np.maximum(reach - length, 0) ** 2 / reach
    return lack


def _lengths(costs: Costs, edges: Ints) -> Any:
    """A sparse matrix of the edges' lengths for drawing. Costs are shifted and scaled so that the
    least is 1, which keeps two vertices from being drawn on one spot."""
    from scipy.sparse import csr_array

    near = costs.near_pairs(4)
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
    return points * np.where(points[0] > 0, -1, 1)  # an eigenvector's sign is arbitrary, so fix it


def _majorised(points: Floats, apart: Floats) -> Floats:
    weights = np.divide(1, apart**2, out=np.zeros_like(apart), where=apart > 0)
    inverse = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights, hermitian=True)
    for _ in range(ROUNDS):
        x, y = points.T
        drawn = np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2)
        pull = weights * apart / np.maximum(drawn, 1e-9)
        points = inverse @ (pull.sum(axis=1)[:, None] * points - pull @ points)
    return points

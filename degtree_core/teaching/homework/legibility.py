"""Can an exercise's picture be read on paper and on a phone?"""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from degtree_core.geometry.points import Edge, Floats

SPACING, CLEARANCE = 15, 7
"""The least distance from a vertex to another, and to an edge that is drawn."""


def crowded(positions: Floats, drawn: Sequence[Edge]) -> list[int]:
    """Two vertices that are too close, or an edge's ends and a vertex that it passes too near."""
    apart = np.sqrt(((positions[:, None] - positions) ** 2).sum(axis=2)).tolist()
    for u, v in combinations(range(len(positions)), 2):
        if apart[u][v] < SPACING:
            return [u, v]
    points = positions.tolist()
    for u, v in drawn:
        (ax, ay), (bx, by) = points[u], points[v]
        square = (bx - ax) ** 2 + (by - ay) ** 2
        for w, (x, y) in enumerate(points):
            along = (x - ax) * (bx - ax) + (y - ay) * (by - ay)
            aside = (x - ax) * (by - ay) - (y - ay) * (bx - ax)
            if 0 < along < square and aside**2 < CLEARANCE**2 * square:
                return [u, v, w]
    return []

"""The ways in which coordinates can give costs."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from degtree_core.cancelling import slices
from degtree_core.costs.base import Costs
from degtree_core.costs.graph import MAX_COMPLETE, GraphCosts
from degtree_core.costs.plane import PlaneCosts
from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.globe import Places, angles
from degtree_core.geometry.points import Floats, Ints

EUCLIDEAN, GREAT_CIRCLE = "euclidean", "great-circle"


def _squared(a: Floats, b: Floats) -> Floats:
    """The squared distance from each point of a to each of b, rounded as in `points.distance`."""
    total = np.zeros((len(a), len(b)))
    for x, y in zip(a.T, b.T, strict=True):
        total += (x[:, None] - y) ** 2
    return total


def _manhattan(a: Floats, b: Floats) -> Floats:
    total = np.zeros((len(a), len(b)))
    for x, y in zip(a.T, b.T, strict=True):
        total += np.abs(x[:, None] - y)
    return total


def _tsplib_geo(a: Floats, b: Floats) -> Floats:
    """Latitude and longitude as degrees.minutes, with TSPLIB's own π and radius."""
    a, b = (3.141592 * (np.trunc(x) + 5 * (x - np.trunc(x)) / 3) / 180 for x in (a, b))
    q1, q2 = np.cos(a[:, 1, None] - b[:, 1]), np.cos(a[:, 0, None] - b[:, 0])
    q3 = np.cos(a[:, 0, None] + b[:, 0])
    cosine = np.clip(((1 + q1) * q2 - (1 - q1) * q3) / 2, -1, 1)
    kilometres: Floats = np.floor(6378.388 * np.arccos(cosine) + 1)
    return kilometres


class Metric(NamedTuple):
    distances: Callable[[Floats, Floats], Floats]
    triangle_inequality: bool = True
    """Does the triangle inequality always hold? Rounding can break it."""


METRICS = {
    EUCLIDEAN: Metric(lambda a, b: np.sqrt(_squared(a, b))),
    "rounded": Metric(lambda a, b: np.floor(np.sqrt(_squared(a, b)) + 0.5), False),
    "floored": Metric(lambda a, b: np.floor(np.sqrt(_squared(a, b))), False),
    "ceiling": Metric(lambda a, b: np.ceil(np.sqrt(_squared(a, b)))),
    "manhattan": Metric(_manhattan),
    GREAT_CIRCLE: Metric(angles),
    "att": Metric(lambda a, b: np.ceil(np.sqrt(_squared(a, b) / 10))),
    "geo": Metric(_tsplib_geo),
}


def is_plane(points: Floats, metric: str) -> bool:
    return metric == EUCLIDEAN and points.shape[1] == 2


def check_metric(points: Floats, metric: str) -> None:
    if not isinstance(metric, str) or metric not in METRICS:
        raise DegtreeError(f"There is no metric {brief(metric)}; choose from {', '.join(METRICS)}.")
    n, dimensions = points.shape
    if metric in (GREAT_CIRCLE, "geo") and dimensions != 2:
        raise DegtreeError(f"The metric {metric} takes two coordinates, not {dimensions}.")
    if n > MAX_COMPLETE and not is_plane(points, metric):
        what = f"with {dimensions} coordinates" if dimensions > 2 else f"with the metric {metric}"
        raise DegtreeError(
            f"{n:,} points are too many {what}: the limit is {MAX_COMPLETE:,}, except for "
            "Euclidean distances in the plane."
        )


def metric_costs(points: Floats, metric: str, places: Places | None) -> Costs:
    """Great circles join the places, if there are any, and else the points as degrees."""
    if is_plane(points, metric):
        return PlaneCosts(points)
    scale = 1.0
    if metric == GREAT_CIRCLE:
        places = places or Places(points)
        points, scale = places.degrees, places.radius
    matrix = np.empty((len(points), len(points)))
    for start, stop in slices(len(points), 32):
        matrix[start:stop] = scale * METRICS[metric].distances(points[start:stop], points)
    costs = GraphCosts.of_matrix(matrix)
    costs.noun = "length"
    if METRICS[metric].triangle_inequality:
        costs.triangle_inequality = True
    return costs


def edge_lengths(points: Floats, edges: Ints, metric: str) -> Floats:
    """The lengths of some edges. For great circles, the points are longitudes and latitudes."""
    scale = Places(points).radius if metric == GREAT_CIRCLE else 1.0
    lengths = np.empty(len(edges))
    for start, stop in slices(len(edges), 32):  # a metric gives all pairs, so keep the blocks small
        tails, heads = points[edges[start:stop].T]
        lengths[start:stop] = scale * METRICS[metric].distances(tails, heads).diagonal()
    return lengths

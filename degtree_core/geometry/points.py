"""Point sets and the one definition of length."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from degtree_core.errors import DegtreeError

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]
Edge = tuple[int, int]

MAX_POINTS = 1_000_000
# Squared distances must neither overflow nor vanish.
MAX_COORDINATE = 1e150
MIN_SPREAD = 1e-140


def check_count(n: int) -> None:
    if n > MAX_POINTS:
        raise DegtreeError(f"{n:,} points are too many: the limit is {MAX_POINTS:,}.")


def as_points(data: ArrayLike) -> Floats:
    """Return a checked, read-only copy of `data`, with two or more coordinates to a row."""
    try:
        raw = np.asarray(data)
        if raw.dtype.kind not in "fiuO":
            raise TypeError
        check_count(len(raw))
        points = np.array(raw, dtype=np.float64, order="C")
    except DegtreeError:
        raise
    except (TypeError, ValueError, OverflowError):
        raise DegtreeError("Points must be pairs of numbers, [x, y].") from None
    if points.shape == (0,):
        points = points.reshape(0, 2)
    if points.ndim != 2 or points.shape[1] < 2:
        raise DegtreeError(
            f"Points must have the shape (n, 2), or (n, d) with d > 2, not {points.shape}."
        )
    wild = np.argwhere(~(np.abs(points) <= MAX_COORDINATE))
    if len(wild):
        value = points[tuple(wild[0])]
        fault = f"is beyond ±{MAX_COORDINATE:g}" if np.isfinite(value) else "is not finite"
        raise DegtreeError(f"Point {wild[0, 0]} has a coordinate that {fault} ({value}).")
    if len(points) and 0 < max(map(np.ptp, points.T)) < MIN_SPREAD:
        raise DegtreeError(f"The points span less than {MIN_SPREAD:g}: scale them up.")
    points.setflags(write=False)
    return points


def distance(points: Floats, u: Any, v: Any) -> Floats:
    """Distances between vertices, broadcast over index arrays.

    Every length comes from this formula, which rounds the same way in numpy and in plain
    Python. That is what makes a tie the same tie in every part of the code.
    """
    gap = points.take(u, axis=0) - points.take(v, axis=0)
    gap *= gap
    result: Floats = np.sqrt(gap[..., 0] + gap[..., 1])
    return result


def distance_matrix(points: Floats) -> Floats:
    every = np.arange(len(points))
    return distance(points, every[:, None], every)


def as_edges(edges: Any) -> Ints:
    return np.asarray(edges, dtype=np.intp).reshape(-1, 2)


def as_pairs(edges: Ints) -> list[Edge]:
    return list(zip(edges[:, 0].tolist(), edges[:, 1].tolist(), strict=True))


class PackedEdges(Sequence[Edge]):
    """Many edges, which travel between processes as one array rather than as a tuple each."""

    def __init__(self, edges: Any) -> None:
        self._array = as_edges(edges)

    def __len__(self) -> int:
        return len(self._array)

    def __getitem__(self, index: Any) -> Any:
        part = self._array[index]
        return as_pairs(part) if isinstance(index, slice) else tuple(part.tolist())

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Ints:
        return np.array(self._array, dtype, copy=copy)


def lengths(points: Floats, edges: Any) -> Floats:
    ends = as_edges(edges)
    return distance(points, ends[:, 0], ends[:, 1])


def edge(u: int, v: int) -> Edge:
    """An edge is written with its lower vertex first."""
    return (u, v) if u < v else (v, u)

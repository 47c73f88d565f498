"""Costs as users give them, checked and turned into `GraphCosts`.

`name` gives a vertex's name for messages, and what had to be assumed is added to `notes`.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from degtree_core.costs.graph import GraphCosts, check_edge_count
from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import MAX_COORDINATE, Floats, Ints, check_count

Name = Callable[[int], str]

SAME = 1e-9
"""Two directions whose costs differ by less, relatively, differ only by rounding."""


def is_sparse(matrix: Any) -> bool:
    return hasattr(matrix, "tocoo")


def looks_like_costs(points: Any) -> bool:
    """Square and symmetric, with no costs on the diagonal. Two points in the plane stay points."""
    try:
        if is_sparse(points) or not 2 < len(points) == len(points[0]):
            return is_sparse(points)
        matrix = np.asarray(points, dtype=float)
    except (TypeError, ValueError, LookupError, OverflowError):
        return False
    blank = np.isin(matrix.diagonal(), (0, np.inf)).all()
    return bool(blank) and np.allclose(matrix, matrix.T, rtol=SAME, atol=0, equal_nan=True)


def side_of(matrix: Any) -> int:
    """The number of vertices of a square matrix."""
    try:
        shape = matrix.shape if is_sparse(matrix) else np.shape(matrix)
    except ValueError:
        raise DegtreeError("The rows of a cost matrix must be equally long.") from None
    if len(shape) != 2 or shape[0] != shape[1]:
        raise DegtreeError(f"A cost matrix must be square, and this has the shape {shape}.")
    return int(shape[0])


def matrix_costs(given: Any, name: Name, notes: list[str]) -> GraphCosts:
    n = side_of(given)
    if is_sparse(given):
        entries = given.tocoo()
        ends = np.column_stack([entries.row, entries.col])
        off_diagonal = entries.row != entries.col
        return edge_costs(n, ends[off_diagonal], entries.data[off_diagonal], True, name, notes)
    if isinstance(given, np.ma.MaskedArray):
        given = np.ma.filled(given.astype(float), np.inf)
    matrix = _numbers(given)
    np.fill_diagonal(matrix, 0)
    if not np.array_equal(matrix, matrix.T):
        matrix = _mirrored(matrix, name, notes)
    if n and not -MAX_COORDINATE <= matrix.min() <= matrix.max() <= MAX_COORDINATE:
        ends = np.argwhere(~(np.abs(matrix) <= MAX_COORDINATE) & (matrix != np.inf))
        _check_finite(ends, matrix[tuple(ends.T)], name)
    check_edge_count((int(np.count_nonzero(matrix != np.inf)) - n) // 2)
    return GraphCosts.of_matrix(matrix)


def _mirrored(matrix: Floats, name: Name, notes: list[str]) -> Floats:
    """One triangle, on both sides of the diagonal. The other must agree with it, or be blank."""
    upper = np.triu(np.ones(matrix.shape, bool))
    for side, whole in (("upper", matrix), ("lower", matrix.T)):
        other = whole[~upper]
        if len(matrix) > 2 and (not other.any() or not np.isfinite(other).any()):
            notes.append(f"Only the {side} triangle holds costs, so it was used both ways.")
            return np.where(upper, whole, whole.T)
    unequal = ~np.isclose(matrix, matrix.T, rtol=SAME, atol=0, equal_nan=True)
    if unequal.any():
        u, v = divmod(int(unequal.argmax()), len(matrix))
        raise _two_directions(name(u), name(v), matrix[u, v], matrix[v, u])
    return np.where(upper, matrix, matrix.T)


def edge_costs(
    n: int, edges: Any, costs: Any, directed: bool, name: Name, notes: list[str]
) -> GraphCosts:
    """If the edges are `directed`, a pair that is given both ways must cost the same both ways."""
    check_count(n)
    ends, cost = _ends(edges, n), _numbers(costs)
    if cost.shape != (len(ends),):
        raise DegtreeError(f"There are {cost.size:,} costs for {len(ends):,} edges.")
    loops, kept = ends[:, 0] == ends[:, 1], cost != np.inf
    if loops.any():
        notes.append(
            f"Edges from a vertex to itself were left out: {loops.sum():,}, the first at "
            f"{name(ends[loops][0, 0])}."
        )
    ends, cost = ends[kept & ~loops], cost[kept & ~loops]
    _check_finite(ends, cost, name)
    low, high = ends.min(axis=1), ends.max(axis=1)
    codes = (low.astype(np.int64) * n + high) * 2 + (directed & (ends[:, 0] > ends[:, 1]))
    order = np.argsort(codes)
    firsts = np.flatnonzero(np.diff(codes.take(order), prepend=-1))
    if len(firsts) < len(codes):
        u, v = ends[order[firsts[np.diff(firsts, append=len(codes)) > 1][0]]]
        notes.append(
            f"Of parallel edges the cheapest counts, so {len(codes) - len(firsts):,} "
            f"{'was' if len(codes) - len(firsts) == 1 else 'were'} left out, the first between "
            f"{name(u)} and {name(v)}."
        )
    pair, cost = codes[order[firsts]] // 2, np.minimum.reduceat(cost.take(order), firsts)
    back = np.flatnonzero(np.diff(pair) == 0) + 1
    for row in back[~np.isclose(cost[back], cost[back - 1], rtol=SAME, atol=0)][:1]:
        u, v = divmod(pair.item(row), n)
        raise _two_directions(name(u), name(v), cost[row - 1], cost[row])
    check_edge_count(len(pair) - len(back))
    pair, cost = np.delete(pair, back), np.delete(cost, back)
    return GraphCosts.of_edges(n, np.column_stack(np.divmod(pair, max(n, 1))), cost)


def _numbers(given: Any) -> Floats:
    try:
        raw = np.asarray(given)
        if raw.dtype.kind not in "fiuO":
            raise TypeError
        return np.array(raw, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError):
        raise DegtreeError("Costs must be numbers, with inf where there is no edge.") from None


def _ends(edges: Any, n: int) -> Ints:
    try:
        ends = np.asarray(edges)
        if ends.size and (ends.ndim != 2 or ends.shape[1] != 2 or (ends % 1).any()):
            raise TypeError
    except (TypeError, ValueError):
        raise DegtreeError("Edges must be pairs of vertex numbers, [u, v].") from None
    for wrong in ends[(ends < 0) | (ends >= n)][:1]:
        raise DegtreeError(f"An edge names vertex {wrong:.0f}, but the vertices are 0 to {n - 1}.")
    return ends.astype(np.intp).reshape(-1, 2)


def _check_finite(ends: Ints, cost: Floats, name: Name) -> None:
    for row in np.flatnonzero(~(np.abs(cost) <= MAX_COORDINATE))[:1]:
        fault = "is not a number" if np.isnan(cost[row]) else f"is beyond ±{MAX_COORDINATE:g}"
        raise DegtreeError(
            f"The cost between {name(ends[row, 0])} and {name(ends[row, 1])} {fault}. "
            "Where there is no edge, write inf."
        )


def _two_directions(u: str, v: str, there: float, back: float) -> DegtreeError:
    one, other = (f"costs {x:.12g}" if np.isfinite(x) else "has no edge" for x in (there, back))
    return DegtreeError(
        f"From {u} to {v} {one}, but from {v} to {u} {other}. A tree's edges have no direction, "
        "so give each pair one cost."
    )

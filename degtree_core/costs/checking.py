"""Costs as users give them, checked and turned into `GraphCosts`.

`name` gives a vertex's name for messages, and what had to be assumed is added to `notes`.
"""

import numbers
from collections.abc import Callable
from typing import Any

import numpy as np

from degtree_core.costs.graph import GraphCosts, check_edge_count
from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import MAX_COORDINATE, Floats, Ints, check_count
from degtree_core.notes import Note, choosing

Name = Callable[[int], str]

SAME = 1e-9
"""Two directions whose costs differ by less, relatively, count as equal."""
ROUNDING = 1e-6
"""Up to this, they differ only by rounding in single precision, which gets a note."""
SYMMETRISE: dict[str, Callable[[Floats, Floats], Floats]] = {
    "min": np.minimum,
    "mean": lambda there, back: (there + back) / 2,
    "max": np.maximum,
}
"""The ways to give a pair one cost where its directions differ."""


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
    return bool(blank) and np.allclose(matrix, matrix.T, rtol=ROUNDING, atol=0, equal_nan=True)


def side_of(matrix: Any) -> int:
    """The number of vertices of a square matrix."""
    try:
        shape = matrix.shape if is_sparse(matrix) else np.shape(matrix)
    except ValueError:
        raise DegtreeError("The rows of a cost matrix must be equally long.") from None
    if len(shape) != 2 or shape[0] != shape[1]:
        raise DegtreeError(f"A cost matrix must be square, and this has the shape {shape}.")
    return int(shape[0])


def matrix_costs(
    given: Any,
    name: Name,
    notes: list[Note],
    symmetrise: str | None = None,
    no_edge: float | None = None,
) -> GraphCosts:
    """The graph of a dense or sparse matrix, in which the cost `no_edge` stands for no edge."""
    n = side_of(given)
    _check_symmetrise(symmetrise)
    if no_edge is not None and (isinstance(no_edge, bool) or not isinstance(no_edge, numbers.Real)):
        raise DegtreeError(f"no_edge must be a number, not {brief(no_edge)}.")
    if is_sparse(given):
        ends, cost = _entries(given, notes)
        return edge_costs(n, ends, _with_gaps(cost, no_edge), True, name, notes, symmetrise)
    if isinstance(given, np.ma.MaskedArray):
        given = np.ma.filled(given.astype(float), np.inf)
    matrix = _with_gaps(_numbers(given), no_edge)
    np.fill_diagonal(matrix, 0)
    if not np.array_equal(matrix, matrix.T):
        matrix = _mirrored(matrix, name, notes, symmetrise)
    if n and not -MAX_COORDINATE <= matrix.min() <= matrix.max() <= MAX_COORDINATE:
        ends = np.argwhere(~(np.abs(matrix) <= MAX_COORDINATE) & (matrix != np.inf))
        _check_finite(ends, matrix[tuple(ends.T)], name)
    check_edge_count((int(np.count_nonzero(matrix != np.inf)) - n) // 2)
    return GraphCosts.of_matrix(matrix)


def _with_gaps(costs: Floats, no_edge: float | None) -> Floats:
    """Put inf in place of the cost that stands for no edge. The array is changed."""
    if no_edge is not None:
        costs[np.isnan(costs) if no_edge != no_edge else costs == no_edge] = np.inf
    return costs


def _entries(sparse: Any, notes: list[Note]) -> tuple[Ints, Floats]:
    """The places and values off the diagonal. Repeated entries add up, as they do in scipy."""
    if sparse.dtype.kind == "c":
        raise DegtreeError("The entries are complex numbers, and a cost must be real.")
    given = sparse.tocoo()
    entries = type(given)((_numbers(given.data), (given.row, given.col)), given.shape, copy=True)
    entries.sum_duplicates()
    if repeats := given.nnz - entries.nnz:
        notes.append(Note(f"Entries for the same place were added up: {repeats:,} were repeats."))
    off_diagonal = entries.row != entries.col
    return np.column_stack([entries.row, entries.col])[off_diagonal], entries.data[off_diagonal]


def _mirrored(matrix: Floats, name: Name, notes: list[Note], symmetrise: str | None) -> Floats:
    """A symmetric matrix, from one whose triangles differ or of which one is blank."""
    upper = np.triu(np.ones(matrix.shape, bool))
    for side, whole in (("upper", matrix), ("lower", matrix.T)):
        other = whole[~upper]
        if len(matrix) > 2 and (not other.any() or not np.isfinite(other).any()):
            notes.append(Note(f"Only the {side} triangle holds costs, so it was used both ways."))
            return np.where(upper, whole, whole.T)
    u, v = np.nonzero(upper & (matrix != matrix.T))
    ends = np.column_stack([u, v])
    matrix[u, v] = matrix[v, u] = _one_cost(
        ends, matrix[u, v], matrix[v, u], name, notes, symmetrise
    )
    return matrix


def _one_cost(
    ends: Ints, there: Floats, back: Floats, name: Name, notes: list[Note], symmetrise: str | None
) -> Floats:
    """One cost for each pair that is given both ways. Unless the user says how to `symmetrise`,
    the two may differ only by rounding."""
    for cost in (there, back):
        _check_finite(ends, np.where(cost == np.inf, 0, cost), name)
    differ = ~np.isclose(there, back, rtol=SAME, atol=0)
    if not differ.any():
        return there
    pairs = f"{differ.sum():,} {'pair' if differ.sum() == 1 else 'pairs'}"
    if symmetrise:
        one_way = np.isinf(there) | np.isinf(back)
        what = {"min": "the lower", "mean": "the mean", "max": "the higher"}[symmetrise]
        text = f"The two directions differ for {pairs}, so {what} of the two costs was used."
        notes.append(
            Note(text + " An edge that goes one way only kept its cost." * bool(one_way.any()))
        )
        return np.where(one_way, np.minimum(there, back), SYMMETRISE[symmetrise](there, back))
    whole = (there == np.rint(there)) & (back == np.rint(back)) & (np.abs(there) < 2**24)
    for row in np.flatnonzero(differ & (whole | ~np.isclose(there, back, ROUNDING, 0)))[:1]:
        raise _two_directions(name(ends[row, 0]), name(ends[row, 1]), there[row], back[row])
    notes.append(Note(f"For {pairs}, the two directions differ only by rounding, so one was used."))
    return there


def _check_symmetrise(symmetrise: str | None) -> None:
    if symmetrise not in (None, *SYMMETRISE):
        raise DegtreeError(f'symmetrise must be "min", "mean" or "max", not {brief(symmetrise)}.')


def edge_costs(
    n: int,
    edges: Any,
    costs: Any,
    directed: bool,
    name: Name,
    notes: list[Note],
    symmetrise: str | None = None,
) -> GraphCosts:
    """The graph of a list of edges. If they are `directed`, (u, v) and (v, u) are the two
    directions of one edge. Otherwise they are parallel edges, of which the cheapest counts."""
    check_count(n)
    _check_symmetrise(symmetrise)
    ends, cost = _ends(edges, n), _numbers(costs)
    if cost.shape != (len(ends),):
        raise DegtreeError(f"There are {cost.size:,} costs for {len(ends):,} edges.")
    loops, kept = ends[:, 0] == ends[:, 1], cost != np.inf
    if loops.any():
        text = (
            f"Edges from a vertex to itself were left out: {loops.sum():,}, the first at "
            f"{name(ends[loops][0, 0])}."
        )
        notes.append(Note(text))
    ends, cost = ends[kept & ~loops], cost[kept & ~loops]
    _check_finite(ends, cost, name)
    low, high = ends.min(axis=1), ends.max(axis=1)
    codes = (low * n + high) * 2 + (directed & (ends[:, 0] > ends[:, 1]))
    order = np.argsort(codes)
    firsts = np.flatnonzero(np.diff(codes.take(order), prepend=-1))
    if len(firsts) < len(codes):
        u, v = ends[order[firsts[np.diff(firsts, append=len(codes)) > 1][0]]]
        text = (
            f"Of parallel edges the cheapest counts, so {len(codes) - len(firsts):,} "
            f"{'was' if len(codes) - len(firsts) == 1 else 'were'} left out, the first between "
            f"{name(u)} and {name(v)}."
        )
        notes.append(Note(text))
    pair, cost = codes[order[firsts]] // 2, np.minimum.reduceat(cost.take(order), firsts)
    back = np.flatnonzero(np.diff(pair) == 0) + 1
    check_edge_count(len(pair) - len(back))
    both_ways = np.column_stack(np.divmod(pair[back], max(n, 1)))
    cost[back - 1] = _one_cost(both_ways, cost[back - 1], cost[back], name, notes, symmetrise)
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
        "so give each pair one cost.",
        choosing("takes the lower", symmetrise="min"),
        choosing("their mean", symmetrise="mean"),
        choosing("the higher", symmetrise="max"),
    )

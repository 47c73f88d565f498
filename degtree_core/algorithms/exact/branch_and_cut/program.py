"""The LP relaxation of the paper's integer program: each edge has a value between 0 and 1."""

from collections.abc import Iterable

import numpy as np
from scipy.sparse import csr_array, hstack, vstack

from degtree_core.algorithms.exact.branch_and_cut.core import Core
from degtree_core.algorithms.exact.branch_and_cut.cuts import ZeroHalfCut
from degtree_core.algorithms.exact.branch_and_cut.highs import Solver
from degtree_core.algorithms.exact.incumbent import ROUNDING
from degtree_core.cancelling import check_cancelled
from degtree_core.geometry.points import Flags, Floats, Ints

MEAN_COST = 1e4
"""Costs are scaled so that the solver's absolute tolerances are negligible."""

PATIENCE = 6
"""A cut is dropped once it has been slack in this many solves in a row."""


class LinearProgram:
    """Its columns are some of the core's edges. Its rows are the degrees, the number of edges,
    and the cuts. `lp_value` holds the last solution."""

    def __init__(self, core: Core) -> None:
        size = np.abs(core.cost)
        scale = MEAN_COST / (size[: core.size].mean() or size.max() or 1)
        self.core, self.solver = core, Solver(scale, core.problem.costs.whole)
        self._model = self.solver.model
        self.columns = np.empty(0, dtype=np.intp)
        self.cuts: list[ZeroHalfCut] = []
        self.lp_value = self.lower = self.upper = np.empty(0)
        self._idle = np.empty(0, dtype=np.intp)
        # A tour's degrees settle its number of edges, so that row is left empty.
        count = 0 if core.is_tour else core.size - 1
        self._high = np.r_[core.bounds, count].astype(float)
        self._low = np.r_[np.full(len(core.bounds), 1 + core.is_tour), count].astype(float)
        self._dual = np.zeros(len(self._low))
        self._matrix = csr_array((len(self._low), 0))
        self._send_rows(self._matrix, self._low, self._high)

    @property
    def edges(self) -> Ints:
        return self.core.edges[self.columns]

    def _cut_rows(self, cuts: list[ZeroHalfCut], edges: Ints) -> csr_array:
        rows = [(np.empty(0, dtype=np.intp),) * 2]
        for cut in cuts:
            check_cancelled()
            times = cut.coefficients(edges)
            rows.append((np.flatnonzero(times), times[times != 0]))
        columns, times = map(np.concatenate, zip(*rows, strict=True))
        starts = np.cumsum([len(row) for row, _ in rows])
        return csr_array((times.astype(float), columns, starts), shape=(len(cuts), len(edges)))

    def _send_rows(self, rows: csr_array, low: Floats, high: Floats) -> None:
        status = self._model.addRows(len(low), low, high, rows.nnz, *_packed(rows))
        self.solver.check(status, "adding rows")

    def add_columns(self, rows: Ints) -> None:
        """Give these edges of the core an LP value too."""
        core, edges, count = self.core, self.core.edges[rows], len(rows)
        where = edges.ravel(), np.arange(count).repeat(2)
        degrees = csr_array((np.ones(2 * count), where), shape=(len(core.bounds), count))
        total = csr_array(np.full((1, count), float(not core.is_tour)))
        block = vstack([degrees, total, self._cut_rows(self.cuts, edges)], format="csr")
        lower, upper = core.forced[rows].astype(float), np.ones(count)
        cost = core.cost[rows] + core.tie_break[rows]
        self.solver.add_columns(cost, lower, upper, block.nnz, *_packed(block.tocsc()))
        self._matrix = hstack([self._matrix, block], format="csr")
        self.columns = np.concatenate([self.columns, rows])
        self.lower, self.upper = np.r_[self.lower, lower], np.r_[self.upper, upper]

    def drop_columns(self, dropped: Flags) -> None:
        self.solver.drop_columns(dropped)
        kept = ~dropped
        self._matrix, self.columns = self._matrix[:, kept], self.columns[kept]
        self.lp_value, self.lower, self.upper = (
            self.lp_value[kept],
            self.lower[kept],
            self.upper[kept],
        )

    def add_cuts(self, found: Iterable[ZeroHalfCut], most: int) -> list[ZeroHalfCut]:
        """Add the most violated of these cuts, and return them."""
        cuts = list({cut.key: cut for cut in found}.values())
        if not cuts:
            return []
        rows, high = self._cut_rows(cuts, self.edges), np.array([float(cut.most) for cut in cuts])
        violated = rows @ self.lp_value - high
        best = np.argsort(-violated / np.sqrt(np.diff(rows.indptr) + 1), kind="stable")[:most]
        best = best[violated[best] > 1e-5]
        if len(best):
            self._drop_idle_cuts()
            rows, low = rows[best], np.full(len(best), -np.inf)
            self._send_rows(rows, low, high[best])
            self._matrix = vstack([self._matrix, rows], format="csr")
            self._low, self._high = np.r_[self._low, low], np.r_[self._high, high[best]]
            self._dual = np.r_[self._dual, np.zeros(len(best))]
            self._idle = np.r_[self._idle, np.zeros(len(best), dtype=np.intp)]
            self.cuts += [cuts[index] for index in best]
        return [cuts[index] for index in best]

    def _drop_idle_cuts(self) -> None:
        idle = self._idle >= PATIENCE
        if idle.sum() < 10:
            return
        kept = np.r_[np.ones(len(self._low) - len(idle), dtype=bool), ~idle]
        which = np.flatnonzero(~kept).astype(np.int32)
        self.solver.check(self._model.deleteRows(len(which), which), "dropping rows")
        self._matrix, self._dual = self._matrix[kept], self._dual[kept]
        self._low, self._high, self._idle = self._low[kept], self._high[kept], self._idle[~idle]
        self.cuts = [cut for cut, gone in zip(self.cuts, idle, strict=True) if not gone]

    def restrict(self, lower: Flags, upper: Flags) -> None:
        """Keep each LP value between these limits, of 0 or 1."""
        which = np.flatnonzero((lower != self.lower) | (upper != self.upper)).astype(np.int32)
        self.lower, self.upper = lower.astype(float), upper.astype(float)
        status = self._model.changeColsBounds(
            len(which), which, self.lower[which], self.upper[which]
        )
        self.solver.check(status, "fixing edges")

    def solve(self) -> bool:
        """False if the program is proved to have no solution."""
        if not self.solver.solve(self._refutes):
            return False
        solution = self._model.getSolution()
        self.lp_value, dual = (
            np.array(solution.col_value),
            np.array(solution.row_dual) / self.solver.scale,
        )
        self._dual = np.where(np.isfinite(self._low), dual, np.minimum(dual, 0))
        room = (self._high - solution.row_value)[len(self._low) - len(self.cuts) :]
        self._idle = np.where(room > 1e-4, self._idle + 1, 0)
        return True

    def _refutes(self, ray: Floats) -> bool:
        """Check Farkas's certificate: add up the rows, each `ray` times, and no LP values within
        their limits can meet the sum. As with `bound`, the solver's rounding cannot fool this."""
        ray = np.where(np.isfinite(self._low), ray, np.minimum(ray, 0))
        needed, times = ray * np.where(ray > 0, self._low, self._high), ray @ self._matrix
        most = times * np.where(times > 0, self.upper, self.lower)
        return bool(needed.sum() - most.sum() > 1e-9 * (np.abs(needed).sum() + np.abs(times).sum()))

    def estimate(self, column: int, lp_value: int, pivots: int) -> float:
        """Roughly what the solution would weigh with this LP value."""
        self._model.changeColBounds(column, lp_value, lp_value)
        value = self.solver.estimate(pivots)
        self._model.changeColBounds(column, self.lower[column], self.upper[column])
        return self.core.fixed_weight + value / self.solver.scale

    def bound(self) -> tuple[float, Floats]:
        """A bound on the trees among the columns, and each column's reduced cost.

        It is worked out afresh from the solver's dual values, and is true whatever they are:
        they only say how many times to add each row to the weight (Neumaier and Shcherbina, 2004).
        """
        cost = self.core.cost[self.columns]
        reduced = cost - self._dual @ self._matrix
        rows = self._dual * np.where(self._dual > 0, self._low, self._high)
        columns = reduced * np.where(reduced > 0, self.lower, self.upper)
        sizes = np.abs(cost) + np.abs(self._dual) @ self._matrix  # no entry is negative
        counted = (self.lower > 0) | (reduced < ROUNDING * sizes)
        error = ROUNDING * (abs(self.core.fixed_weight) + np.abs(rows).sum() + sizes[counted].sum())
        return self.core.fixed_weight + float(rows.sum() + columns.sum() - error), reduced

    def reduced_costs(self, rows: Ints) -> Floats:
        """The reduced costs of edges of the core that are not columns, under the same dual
        values."""
        edges, size = self.core.edges[rows], len(self.core.bounds)
        reduced: Floats = self.core.cost[rows] - self._dual[edges].sum(axis=1)
        if not self.core.is_tour:
            reduced -= self._dual[size]
        for cut, dual in zip(self.cuts, self._dual[size + 1 :], strict=True):
            if dual:
                check_cancelled()
                reduced -= dual * cut.coefficients(edges)
        return reduced


def _packed(matrix: csr_array) -> tuple[object, object, object]:
    return matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32), matrix.data

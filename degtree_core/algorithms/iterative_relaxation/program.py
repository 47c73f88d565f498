"""The spanning-tree LP, with degree constraints that can be dropped.

    minimise Σ cost(e) x(e), for 0 ≤ x(e) ≤ 1, where
        x adds up to n − 1,
        x adds up to at most |S| − 1 inside each set S of vertices (no cycles), and
        x adds up to at most b(v) at each vertex v whose constraint is in force.

The sets are too many to list, so one is added whenever a solution breaks it. The simplex method
ends at an extreme point of the sets so far, which is one of the whole LP if it breaks no other.
"""

import numpy as np

from degtree_core.algorithms.exact.branch_and_cut.highs import Solver
from degtree_core.algorithms.exact.branch_and_cut.subtours import violated_sets
from degtree_core.algorithms.exact.branch_and_cut.support import INTEGRAL, support
from degtree_core.costs.base import Costs
from degtree_core.costs.compression import compressed
from degtree_core.geometry import trees
from degtree_core.geometry.points import Flags, Floats, Ints


class SpanningTreeLP:
    """`x` has a value for each of the `edges` that are left. `sets` are those added so far."""

    def __init__(self, costs: Costs, bounds: Ints) -> None:
        self.costs, self.bounds, self.edges = costs, bounds, costs.edges()
        self.in_force = np.ones(costs.n, bool)
        self.x: Floats = np.zeros(len(self.edges))
        self._ranking = compressed(costs)
        cost, nothing = self._ranking.of(self.edges), np.zeros(0)
        # Every solution has n − 1 edges in all, so costs can be moved to where HiGHS is precise.
        self._cheapest = cost.min(initial=np.inf)
        cost = cost - self._cheapest
        self._solver = Solver(1000 / self._typical(cost), self._ranking.whole)
        self._solver.add_columns(cost, self.x, self.x + 1, 0, nothing, nothing, nothing)
        self._rows: list[tuple[Flags, float]] = []
        self.sets: list[Flags] = []
        self._first_bound: float | None = None
        for v, bound in enumerate(bounds.tolist()):
            self._add_row((self.edges[:, 0] == v) | (self.edges[:, 1] == v), -np.inf, bound)
        self._add_row(np.ones(len(cost), bool), costs.n - 1, costs.n - 1)

    def _typical(self, cost: Floats) -> float:
        """The median cost, unless most edges are far too dear to be in a tree."""
        if not cost.any():
            return 1.0
        in_mst = self._ranking.of(self._ranking.mst()) - self._cheapest
        usual = np.median(in_mst[in_mst > 0]) if in_mst.any() else cost[cost > 0].min()
        return float(min(np.median(cost[cost > 0]), 1000 * usual))

    def _add_row(self, counted: Flags, least: float, most: float) -> None:
        columns = np.flatnonzero(counted).astype(np.int32)
        status = self._solver.model.addRow(
            least, most, len(columns), columns, np.ones(len(columns))
        )
        self._solver.check(status, "adding a constraint")
        self._rows.append((counted, most))

    def _sum_of_rows(self, dual: Floats) -> tuple[Floats, float]:
        """The coefficients and the limit of a sum of the constraints, which every solution obeys.

        It is asked only of the first LP, whose rows are still as they were added.
        """
        counted, most = map(np.array, zip(*self._rows, strict=True))
        times = np.where(np.arange(len(dual)) == self.costs.n, -dual, np.maximum(-dual, 0))
        return times @ counted, float(times @ most)

    def _refutes(self, ray: Floats) -> bool:
        """Check Farkas's certificate: a sum of the constraints that no x from 0 to 1 can meet."""
        coefficients, limit = self._sum_of_rows(ray)
        return bool(np.minimum(coefficients, 0).sum() > limit + 1e-9 * abs(ray).sum())

    def _lower_bound(self) -> float:
        """A bound on the LP's value that is true whatever dual values the solver gives."""
        dual = np.array(self._solver.model.getSolution().row_dual) / self._solver.scale
        coefficients, limit = self._sum_of_rows(dual)
        reduced = self._ranking.of(self.edges) - self._cheapest + coefficients
        return float(np.minimum(reduced, 0).sum()) - limit

    def meets_guarantee(self) -> bool:
        """Do the edges at 1 weigh no more than a checked lower bound on the first LP's value?"""
        weight = float((self._ranking.of(self.whole) - self._cheapest).sum())
        tolerance = max(0.5, 1e-14 * weight) if self._ranking.whole else 1e-7 * weight
        return weight <= max(self._first_bound or 0.0, 0.0) + tolerance

    def close(self) -> None:
        self._solver.close()

    def solve(self) -> bool:
        """False if there is no solution."""
        while len(self.edges):
            if not self._solver.solve(self._refutes):
                return False
            self.x = np.array(self._solver.model.getSolution().col_value)
            broken = list(violated_sets(support(self.costs.n, self.edges, self.x), cycles=True))
            if not broken:
                if self._first_bound is None:
                    self._first_bound = self._lower_bound()
                break
            self.sets += broken
            for members in broken:
                self._add_row(members[self.edges].sum(axis=1) == 2, -np.inf, members.sum() - 1)
        return True

    @property
    def value(self) -> float:
        return float(self.costs.of(self.edges) @ self.x)

    @property
    def multipliers(self) -> Floats:
        """The degree constraints' dual values, which are the best Lagrange multipliers."""
        dual = np.array(self._solver.model.getSolution().row_dual[: self.costs.n])
        return np.asarray(np.maximum(-dual / self._solver.scale, 0))

    @property
    def whole(self) -> Ints:
        """The edges at 1."""
        edges: Ints = self.edges[self.x > 1 - INTEGRAL]
        return edges

    @property
    def fractional(self) -> Flags:
        return (self.x > INTEGRAL) & (self.x <= 1 - INTEGRAL)

    def delete_edges_at_zero(self) -> Ints:
        unused = self.x <= INTEGRAL
        deleted = self.edges[unused]
        self._solver.drop_columns(unused)
        self.edges, self.x = self.edges[~unused], self.x[~unused]
        return deleted

    @property
    def binding(self) -> Flags:
        """The vertices that have more than b edges left, whose x add up to b."""
        slack = self.bounds - np.bincount(self.edges.ravel(), self.x.repeat(2), self.costs.n)
        return (trees.degrees(self.costs.n, self.edges) > self.bounds) & (slack < INTEGRAL)

    def droppable(self) -> int:
        """A vertex in force with at most b + 1 edges left. Dropping a constraint that does not
        bind would change nothing, so one that binds comes first."""
        left = trees.degrees(self.costs.n, self.edges)
        allowed = np.flatnonzero(self.in_force & (left <= self.bounds + 1))
        return int(allowed[self.binding[allowed].argmax()])

    def drop_constraint(self, v: int) -> None:
        self.in_force[v] = False
        status = self._solver.model.changeRowBounds(v, -np.inf, np.inf)
        self._solver.check(status, "dropping a constraint")

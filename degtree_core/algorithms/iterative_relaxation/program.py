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
from degtree_core.geometry import trees
from degtree_core.geometry.points import Flags, Floats, Ints


class SpanningTreeLP:
    """`x` has a value for each of the `edges` that are left."""

    def __init__(self, costs: Costs, bounds: Ints) -> None:
        self.costs, self.bounds, self.edges = costs, bounds, costs.edges()
        self.in_force = np.ones(costs.n, bool)
        self.x: Floats = np.zeros(len(self.edges))
        self._solver, self._rows = Solver(), list[tuple[Flags, float]]()
        cost, nothing = costs.of(self.edges), np.zeros(0)
        # Every solution has n − 1 edges in all, so costs can be moved to where HiGHS is precise.
        cost = cost - cost.min(initial=np.inf)
        typical = np.median(cost[cost > 0]) if cost.any() else 1.0
        scaled = np.minimum(cost * (1000 / typical), 1e15)
        self._solver.model.addCols(
            len(cost), scaled, self.x, self.x + 1, 0, nothing, nothing, nothing
        )
        for v, bound in enumerate(bounds.tolist()):
            self._add_row((self.edges[:, 0] == v) | (self.edges[:, 1] == v), -np.inf, bound)
        self._add_row(np.ones(len(cost), bool), costs.n - 1, costs.n - 1)

    def _add_row(self, counted: Flags, least: float, most: float) -> None:
        columns = np.flatnonzero(counted).astype(np.int32)
        status = self._solver.model.addRow(
            least, most, len(columns), columns, np.ones(len(columns))
        )
        self._solver.check(status, "adding a constraint")
        self._rows.append((counted, most))

    def _refutes(self, ray: Floats) -> bool:
        """Check Farkas's certificate: a sum of the constraints that no x from 0 to 1 can meet.

        Only the first LP can lack a solution, so the rows are still as they were added.
        """
        counted, most = map(np.array, zip(*self._rows, strict=True))
        times = np.where(np.arange(len(ray)) == self.costs.n, -ray, np.maximum(-ray, 0))
        return bool(np.minimum(times @ counted, 0).sum() > times @ most + 1e-9 * abs(times).sum())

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
                break
            for members in broken:
                self._add_row(members[self.edges].sum(axis=1) == 2, -np.inf, members.sum() - 1)
        return True

    @property
    def value(self) -> float:
        return float(self.costs.of(self.edges) @ self.x)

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
        columns, deleted = np.flatnonzero(unused).astype(np.int32), self.edges[unused]
        self._solver.check(self._solver.model.deleteCols(len(columns), columns), "deleting edges")
        self.edges, self.x = self.edges[~unused], self.x[~unused]
        return deleted

    def droppable(self) -> int:
        """A vertex in force with at most b + 1 edges left. Dropping a constraint that does not
        bind would change nothing, so one with b + 1 edges that add up to b comes first."""
        left = trees.degrees(self.costs.n, self.edges)
        slack = self.bounds - np.bincount(self.edges.ravel(), self.x.repeat(2), self.costs.n)
        binds = (left > self.bounds) & (slack < INTEGRAL)
        allowed = np.flatnonzero(self.in_force & (left <= self.bounds + 1))
        return int(allowed[binds[allowed].argmax()])

    def drop_constraint(self, v: int) -> None:
        self.in_force[v] = False
        status = self._solver.model.changeRowBounds(v, -np.inf, np.inf)
        self._solver.check(status, "dropping a constraint")

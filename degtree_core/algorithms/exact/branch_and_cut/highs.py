"""HiGHS, kept to one thread and to the clock.

HiGHS gives each calling thread a pool of workers. The pool does not survive a fork, and a solve
fails if it asks for another size than the pool has. So every solve runs in a thread of our own
with a pool of one, and whatever else the process does with HiGHS is neither felt nor disturbed.
The caller meanwhile watches the clock, and can leave even if HiGHS does not come back.
"""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

import numpy as np

from degtree_core.cancelling import PORTION, check_cancelled, seconds_left, wait_for
from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import Flags, Floats

PIVOTS = 500
"""Pivots in one call. Counting them, and not seconds, keeps the answer the same on any machine."""

DEAREST = 1e11
"""HiGHS fails on much greater costs, so it sees none above this."""

LEAST_UNIT = 1e-3
"""A difference of 1 between whole costs is scaled to no less, to stay above HiGHS's tolerances."""


class Solver:
    """`model` is for building and reading the linear program; only `solve` runs it.

    HiGHS sees each cost times `scale`, and capped. The scale shrinks if that misleads it.
    """

    def __init__(self, scale: float, whole_costs: bool) -> None:
        import highspy

        self.scale = max(scale, LEAST_UNIT) if whole_costs else scale
        self._costs: Floats = np.empty(0)
        self._api = highspy
        self.model: Any = highspy.Highs()
        self._thread = ThreadPoolExecutor(1, "highs")
        self._running: Future[Any] = self._thread.submit(bool)
        self._set(output_flag=False, threads=1, parallel="off", solver="simplex", presolve="off")

    def close(self) -> None:
        self._thread.shutdown(wait=self._running.done())

    def _set(self, **options: Any) -> None:
        for name, value in options.items():
            self.check(self.model.setOptionValue(name, value), f"setting {name}")

    def check(self, status: Any, doing: str) -> None:
        if status == self._api.HighsStatus.kError:
            raise DegtreeError(f"The solver HiGHS failed while {doing}.")

    def _scaled(self, costs: Floats) -> Floats:
        return np.clip(costs * self.scale, -DEAREST, DEAREST)

    def add_columns(self, costs: Floats, lower: Floats, upper: Floats, *entries: object) -> None:
        """`entries` are the columns' coefficients, as `addCols` takes them."""
        status = self.model.addCols(len(costs), self._scaled(costs), lower, upper, *entries)
        self.check(status, "adding columns")
        self._costs = np.concatenate([self._costs, costs])

    def drop_columns(self, dropped: Flags) -> None:
        which = np.flatnonzero(dropped).astype(np.int32)
        self.check(self.model.deleteCols(len(which), which), "dropping columns")
        self._costs = self._costs[~dropped]

    def solve(self, refutes: Callable[[Floats], bool]) -> bool:
        """Solve to the end. False if there is no solution, by a dual ray that `refutes` accepts."""
        while (solved := self._solve_as_scaled(refutes)) and self._misled_by_the_cap():
            self.scale /= 1000
            every = np.arange(len(self._costs), dtype=np.int32)
            status = self.model.changeColsCost(len(every), every, self._scaled(self._costs))
            self.check(status, "scaling the costs")
        return solved

    def _misled_by_the_cap(self) -> bool:
        """Does the solution use a column that costs more than it seems, or skip one that costs
        less? If not, it is optimal for the true costs too."""
        capped = np.abs(self._costs) * self.scale > DEAREST
        if not capped.any():
            return False
        values = np.array(self.model.getSolution().col_value)
        return bool((np.where(self._costs > 0, values, 1 - values)[capped] > 1e-9).any())

    def _solve_as_scaled(self, refutes: Callable[[Floats], bool]) -> bool:
        """If rounding errors have built up, or the ray is not accepted, it starts afresh once."""
        states, pivots, retried = self._api.HighsModelStatus, PIVOTS, False
        while (state := self._run(pivots)) != states.kOptimal:
            if state == states.kInfeasible and refutes(self._dual_ray()):
                return False
            if state == states.kIterationLimit:
                # Allow more each time, so that the solver cannot cycle for ever.
                pivots += PIVOTS // 10
            elif state in (states.kUnknown, states.kInfeasible) and not retried:
                self.model.clearSolver()
                retried = True
            elif state != states.kTimeLimit:
                raise DegtreeError(
                    "The solver HiGHS gave no answer that could be checked: "
                    f"{self.model.modelStatusToString(state)}."
                )
        return True

    def _dual_ray(self) -> Floats:
        """The dual ray of an infeasible program. HiGHS may solve again to find it, so the call runs
        in our own thread."""
        self._running = self._thread.submit(self.model.getDualRay)
        _, found, ray = wait_for(self._running)
        return np.array(ray) if found else np.zeros(self.model.getNumRow())

    def estimate(self, pivots: int) -> float:
        """Roughly the optimum, after a few pivots. This is a guide, and no bound."""
        if self._run(pivots) == self._api.HighsModelStatus.kInfeasible:
            return float("inf")
        return float(self.model.getObjectiveValue())

    def _run(self, pivots: int) -> Any:
        check_cancelled()
        # HiGHS's clock runs on across all the solves of one model.
        seconds = self.model.getRunTime() + max(seconds_left(), PORTION)
        self._set(simplex_iteration_limit=pivots, time_limit=seconds)
        self._running = self._thread.submit(self.model.run)
        self.check(wait_for(self._running), "solving a linear program")
        return self.model.getModelStatus()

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
from degtree_core.geometry.points import Floats

PIVOTS = 500
"""Pivots in one call. Counting them, and not seconds, keeps the answer the same on any machine."""


class Solver:
    """`model` is for building and reading the linear program; only `solve` runs it."""

    def __init__(self) -> None:
        import highspy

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

    def solve(self, refutes: Callable[[Floats], bool]) -> bool:
        """Solve to the end. False if there is no solution, by a dual ray that `refutes` accepts.

        If rounding errors have built up, or the ray is not accepted, it starts afresh once.
        """
        states, pivots, retried = self._api.HighsModelStatus, PIVOTS, False
        while (state := self._run(pivots)) != states.kOptimal:
            if state == states.kInfeasible and refutes(self._dual_ray()):
                return False
            if state == states.kIterationLimit:
                pivots += PIVOTS // 10  # so that it cannot go round in a circle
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
        """Asking for it may start a solve, so that too is done in our thread."""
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
        # Its clock adds up all the runs of one model.
        seconds = self.model.getRunTime() + max(seconds_left(), PORTION)
        self._set(simplex_iteration_limit=pivots, time_limit=seconds)
        self._running = self._thread.submit(self.model.run)
        self.check(wait_for(self._running), "solving a linear program")
        return self.model.getModelStatus()

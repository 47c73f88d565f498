"""The best tree known for the points on show, sought in the background."""

import time
from collections.abc import Sequence
from typing import Any

from degtree_app.model import jobs
from degtree_app.model.document import same_problem
from degtree_app.model.signal import Signal
from degtree_app.model.workers import Job, Worker
from degtree_core import ALGORITHMS, Algorithm, DegtreeError, Instance, Solution
from degtree_core.errors import NoTreeFits
from degtree_core.geometry.points import Ints
from degtree_core.geometry.trees import among
from degtree_core.model.algorithm import TIME_LIMIT
from degtree_core.model.steps import Overlay
from degtree_core.model.words import number
from degtree_core.render.moment import beside_optimum
from degtree_core.settings import Settings

SETTLE = 0.4
"""Seconds without an edit before the search starts."""

EFFORTS = (3.0, 30.0)
"""The time limits of the searches in turn: a short one for a first bound, then a longer one."""

SOLVERS: dict[str, Algorithm] = {"weight": ALGORITHMS["exact"], "bottleneck": ALGORITHMS["exact-b"]}


def same_task(one: Sequence[Any] | None, other: Sequence[Any] | None) -> bool:
    """Are two tasks the same? Each is a tuple that starts with an instance, which is compared by
    `same_problem` and not point by point."""
    if one is None or other is None:
        return one is other
    return same_problem(one[0], other[0]) and one[1:] == other[1:]


def lacking(edges: Ints, others: Ints, n: int) -> Ints:
    """Those of `edges` that are not among `others`."""
    return edges[~among(edges, others, n)]


def sharing(edges: Ints, others: Ints, n: int) -> Ints:
    return edges[among(edges, others, n)]


def search(objective: str, delta: int, seconds: float) -> Settings:
    return Settings(SOLVERS[objective], delta, {TIME_LIMIT.name: seconds})


def percentage(percent: float) -> str:
    return f"{percent:.1f}%" if percent >= 1 else f"{max(percent, 0.001):.2g}%"


def distance(value: float, best: float) -> str:
    """How far a value is above the best: a percentage, or a difference if the best is not
    positive."""
    return percentage(100 * (value / best - 1)) if best > 0 else number(value - best)


def gap(solution: Solution, objective: str, best: Solution | None, searching: bool) -> str:
    """Say how far a tree is from the optimum, or at most how far if only a lower bound is known."""
    value, bound = (getattr(solution, name + objective) for name in ("", "mst_"))
    bound = max(bound, best.lower_bound) if best else bound
    if value <= bound + solution.instance.costs.rounding(bound):
        return "optimal"
    above = f"{distance(value, bound)} above the optimum"
    if best and best.optimal:
        return f"under {above}" if bound > 0 and value < bound * 1.00001 else above
    return f"at most {above}" + (" (searching…)" if searching else "")


class Optimum:
    def __init__(self) -> None:
        self.worker, self.changed = Worker(low_priority=True), Signal()
        self.best: Solution | None = None
        self.none_fits = False
        """Is it proved that no tree fits the bounds?"""
        self.objective = "weight"
        self._problem: tuple[Instance, int, str] | None = None
        self._efforts: list[float] = []
        self._due = 0.0

    @property
    def searching(self) -> bool:
        return bool(self._efforts or self.worker.job)

    def follow(self, solution: Solution | None, objective: str, proved: bool) -> None:
        """Seek the optimum for a solution's problem. `proved` means that this solution is known to
        be optimal, and not only that its file says so."""
        problem = (solution.instance, solution.delta, objective) if solution else None
        if not same_task(problem, self._problem):
            self.worker.cancel()
            self._problem, self.objective, self.best = problem, objective, None
            self.none_fits = False
            fits = solution and len(solution.instance) <= SOLVERS[objective].max_points
            self._efforts, self._due = list(EFFORTS) if fits else [], time.monotonic() + SETTLE
        if solution and proved and not (self.best and self.best.optimal):
            self.worker.cancel()
            self._found(solution)

    def poll(self) -> None:
        self.worker.poll()
        if (
            self._problem
            and self._efforts
            and not self.worker.job
            and time.monotonic() >= self._due
        ):
            instance, delta, objective = self._problem
            settings = search(objective, delta, self._efforts.pop(0))
            arguments = instance, settings
            self.worker.submit(Job("the optimum", jobs.solve, arguments, self._found, self._failed))

    def _failed(self, error: DegtreeError) -> None:
        if isinstance(error, NoTreeFits):
            self.none_fits, self._efforts = True, []
        self.changed.emit()

    def _found(self, solution: Solution) -> None:
        self.best = solution
        if solution.optimal:
            self._efforts = []
        self.changed.emit()

    def gap(self, solution: Solution) -> str:
        return gap(solution, self.objective, self.best, self.searching)

    def overlays(self, edges: Ints) -> Sequence[Overlay]:
        """Overlays that mark where the best known tree differs from these edges."""
        return beside_optimum(edges, self.best) if self.best else ()

"""Raise the bound: the student sets Lagrange multipliers, and the lower bound follows."""

import numpy as np

from degtree_app.model.modes.mode import Can, Click, Mode
from degtree_app.model.playground import Playground
from degtree_app.model.workers import Job
from degtree_core import DegtreeError, Trace
from degtree_core.algorithms.branch_and_bound import bounding
from degtree_core.algorithms.branch_and_bound.bounding import PenalisedMST, TreeFamily
from degtree_core.geometry.points import Floats
from degtree_core.model.fit import check_connected, check_room
from degtree_core.proofs import raising
from degtree_core.proofs.lower_bound import raising_step
from degtree_core.proofs.raising import BoundGoal

QUICK_VERTICES = 10
"""Up to this many vertices, the best tree and multipliers are found without a worker."""


class RaiseBound(Mode):
    """`goal` is None while it is being worked out, and `failure` says why if it cannot be.
    `hinted` holds the multipliers of the hint on show."""

    abilities = Can.SEE_POINTS | Can.SEE_ONE_RUN | Can.SEE_AHEAD
    hint = (
        "Click a vertex or press N, then ↑ and ↓ change its λ, by more with Shift. "
        "So does the wheel over a vertex. Esc leaves."
    )
    replaces_run = True

    def __init__(self, playground: Playground) -> None:
        super().__init__(playground)
        instance = self.instance = playground.document.instance
        if not 2 <= len(instance) <= raising.MOST_VERTICES:
            raise DegtreeError(f"{raising.TITLE} takes from 2 to {raising.MOST_VERTICES} vertices.")
        check_connected(instance)
        self.unit, self._stride = raising.student_unit(instance), raising.long_stride(instance)
        self.most = self.unit * round(
            1000 * max(abs(instance.costs.highest), abs(instance.costs.lowest), 1) / self.unit
        )
        self._begin(playground.runner.settings.delta)

    def _begin(self, delta: int) -> None:
        check_room(self.instance, delta)
        self._delta = delta
        self._family = TreeFamily(self.instance, self.instance.degree_bounds(delta))
        self._history = [self._family.under(np.zeros(len(self.instance)))]
        self._undone: list[PenalisedMST] = []
        self.goal: BoundGoal | None = None
        self.hinted: PenalisedMST | None = None
        self.failure = ""

    @property
    def now(self) -> PenalisedMST:
        return self._history[-1]

    @property
    def delta(self) -> int:
        return self._delta

    def choose_delta(self, delta: int) -> None:
        self._begin(delta)
        self.start()

    def start(self) -> None:
        self.playground.runner.by_hand = self._picture
        self._show()
        arguments = self.instance, self._delta
        job = Job("Finding the best tree", raising.find_goal, arguments, self._found, self._failed)
        self.playground.referee_worker.do(job, here=len(self.instance) <= QUICK_VERTICES)

    def end(self) -> None:
        self.playground.referee_worker.cancel()
        self.playground.runner.by_hand = None
        self.playground.runner.recompute()

    def cancel(self) -> None:
        if not (self.goal or self.failure):
            self._failed(DegtreeError("The search for the best tree was cancelled."))

    def _found(self, goal: BoundGoal) -> None:
        self.goal = goal
        self.playground.changed.emit()

    def _failed(self, error: DegtreeError) -> None:
        self.failure = str(error)
        self.playground.changed.emit()

    def _picture(self) -> Trace:
        return raising.picture_of(self.instance, self._delta, self.now)

    def _show(self) -> None:
        self.hinted = None
        self.playground.runner.recompute()

    def click(self, click: Click) -> None:
        self.playground.spotlight.select(click.vertex)

    def drop(self, vertex: int, onto: int | None) -> None:
        self.playground.spotlight.select(vertex)

    def adjust(self, vertex: int, way: int, far: bool) -> bool:
        self.playground.spotlight.select(vertex)
        units = way * (self._stride if far else 1)
        self.set_multiplier(vertex, self.now.multipliers.item(vertex) + units * self.unit)
        return True

    def set_multiplier(self, vertex: int, value: float) -> None:
        """To the nearest that is allowed."""
        multipliers = self.now.multipliers.copy()
        multipliers[vertex] = min(max(value, 0), self.most)
        self._set(bounding.multiples(multipliers, self.unit))

    def reset(self) -> None:
        self._set(np.zeros(len(self.instance)))

    def _set(self, multipliers: Floats) -> None:
        if (multipliers != self.now.multipliers).any():
            self._history.append(self._family.under(multipliers))
            self._undone = []
        self._show()

    def ask_for_hint(self) -> None:
        """The first time, say the step. The second time, take it."""
        if self.hinted:
            self._set(self.hinted.multipliers)
        elif self.goal:
            self.hinted = raising_step(self._family, self.now, self.goal.best, self.unit)
            self.playground.changed.emit()

    def undo(self) -> None:
        if len(self._history) > 1:
            self._undone.append(self._history.pop())
            self._show()

    def redo(self) -> None:
        if self._undone:
            self._history.append(self._undone.pop())
            self._show()

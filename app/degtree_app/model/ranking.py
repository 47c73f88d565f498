"""Every algorithm on the points on show. It follows their edits, one algorithm at a time."""

import math
import time
from typing import NamedTuple

from degtree_app.model import jobs
from degtree_app.model.optimum import SETTLE, same_task
from degtree_app.model.refusals import algorithms_serving, refusal
from degtree_app.model.signal import Signal
from degtree_app.model.workers import Job, Worker
from degtree_core import Algorithm, Instance
from degtree_core.algorithms.registry import in_titles
from degtree_core.catalogue import Catalogue
from degtree_core.errors import Stuck
from degtree_core.model.algorithm import TIME_LIMIT
from degtree_core.settings import Settings

SECONDS_EACH = 10.0


class Ranked(NamedTuple):
    """One algorithm's result. `proved` names the measure that is optimal, and `failure` says why
    there is no tree. A `stale` result is for the points as they were before the last edit."""

    name: str
    title: str
    weight: float = math.inf
    bottleneck: float = math.inf
    proved: str = ""
    failure: str = ""
    stale: bool = False
    outcome: str = ""
    """The failure in a word or two."""


class Ranking:
    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self.worker, self.changed = Worker(low_priority=True), Signal()
        self.problem: tuple[Instance, int] | None = None
        self.entries: dict[str, Ranked] = {}
        self.waiting: list[Algorithm] = []
        self._due = 0.0

    def follow(self, problem: tuple[Instance, int] | None) -> None:
        """Rank for these points and this δ; with None, stop."""
        old, self.problem = self.problem, problem
        if same_task(problem, old):
            return
        self.worker.cancel()
        able = (
            algorithms_serving(self._catalogue, problem[1]) if problem and len(problem[0]) else []
        )
        self.waiting = sorted(able, key=lambda algorithm: (algorithm.proves, algorithm.slow))
        edit = bool(able and old and problem and old[1] == problem[1])
        self.entries = {
            name: one._replace(stale=True) for name, one in self.entries.items() if edit
        }
        self._due = time.monotonic() + (SETTLE if edit else 0)
        self.changed.emit()

    def poll(self) -> None:
        self.worker.poll()
        if not (self.problem and self.waiting) or self.worker.job or time.monotonic() < self._due:
            return
        (instance, delta), algorithm = self.problem, self.waiting[0]

        def solved(found: jobs.Measures) -> None:
            proved = algorithm.objective if found.optimal else ""
            self._enter(
                Ranked(algorithm.name, algorithm.title, found.weight, found.bottleneck, proved)
            )

        def failed(why: object, outcome: str = "no tree") -> None:
            outcome = "stuck" if isinstance(why, Stuck) else outcome
            self._enter(
                Ranked(
                    algorithm.name, algorithm.title, failure=in_titles(str(why)), outcome=outcome
                )
            )

        if refused := refusal(algorithm, instance, delta, self._catalogue):
            return failed(refused.reason, "cannot run" if refused.able else "no tree")
        settings = Settings(algorithm, delta, {TIME_LIMIT.name: SECONDS_EACH})
        self.worker.submit(Job(algorithm.title, jobs.measure, (instance, settings), solved, failed))

    def _enter(self, entry: Ranked) -> None:
        self.entries[entry.name] = entry
        del self.waiting[0]
        self.changed.emit()

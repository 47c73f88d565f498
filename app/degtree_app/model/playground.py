"""The playground: points, settings, the run that follows from them, and what is on show."""

import time
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from degtree_app.model import jobs
from degtree_app.model.activity import Activity
from degtree_app.model.document import Document
from degtree_app.model.optimum import Optimum
from degtree_app.model.playback import Playback
from degtree_app.model.signal import Signal
from degtree_app.model.workers import Job, Worker
from degtree_core import DegtreeError, Instance, Solution, Trace, check
from degtree_core.catalogue import Catalogue
from degtree_core.errors import Stopped
from degtree_core.formats import documents
from degtree_core.model.steps import Listing
from degtree_core.model.trace import state_at, still
from degtree_core.pictures.moment import Moment, bare, moment_at
from degtree_core.settings import Settings, nearest_delta, settings_for

QUICK_UP_TO = 400
"""Up to this many points, work is first tried here, where it needs no round trip."""

QUICK_SECONDS = 0.08
DRAG_SECONDS = 0.007
"""While dragging, a run that takes longer is made beside the drawing instead of before it."""


class Playground:
    """`changed` fires when anything but the position changes. `noticed` carries a message that
    must be seen, and whether it is an error; `outdated` says that it no longer applies.
    `reported` carries a passing remark."""

    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        self.document, self.optimum = Document(), Optimum()
        self.playback = Playback(lambda: self.document.dragging)
        self.settings = settings_for(None, catalogue)
        self.solver, self.filer, self.ranker, self.adviser = Worker(), Worker(), Worker(), Worker()
        self.activity: Activity | None = None
        self.stored = False
        """Is a stored tree on show, rather than a run?"""
        self.show_optimum = self._play_when_ready = False
        self.ranking: list[jobs.Ranked] | None = None
        self.changed, self.noticed, self.outdated, self.reported = (Signal() for _ in range(4))
        self._last_seconds = 0.0
        self._listed: tuple[Trace, int] | None = None
        self._listing: Listing | None = None
        self._pending: tuple[Trace | None, int | None] | None = None
        self.document.changed.connect(self._points_changed)
        self.optimum.changed.connect(self.changed.emit)

    @property
    def workers(self) -> tuple[Worker, ...]:
        return self.solver, self.filer, self.ranker, self.adviser

    @property
    def small(self) -> bool:
        return len(self.document.instance) <= QUICK_UP_TO

    @property
    def trace(self) -> Trace | None:
        """The run on show, if it is of the points as they are now."""
        trace = self.playback.trace
        return (
            trace
            if trace is not None and trace.solution.instance is self.document.instance
            else None
        )

    @property
    def unsaved(self) -> Instance | Solution | None:
        """Work that exists nowhere else."""
        made = self.activity.unsaved if self.activity else None
        return made or (self.document.instance if self.document.dirty else None)

    def tick(self, seconds: float) -> None:
        for worker in self.workers:
            worker.poll()
        self.optimum.poll()
        self.playback.tick(seconds)

    def close(self) -> None:
        for worker in (*self.workers, self.optimum.worker):
            worker.close()

    def fail(self, error: DegtreeError) -> None:
        self.noticed.emit(str(error), True)

    def tell(self, message: str) -> None:
        self.noticed.emit(message, False)

    def do(self, worker: Worker, job: Job, here: bool) -> None:
        if here:
            worker.cancel()
            job.run_here()
        else:
            worker.submit(job)

    def open(
        self,
        document: documents.Document,
        path: Path | None = None,
        saved: bool = True,
        settings: Settings | None = None,
        position: int | None = 1,
    ) -> None:
        """Show a document. A stored tree or trace is shown as it is, unless `settings` are
        given."""
        solution, trace = documents.solution_of(document), None
        if solution and not settings:
            try:
                settings = settings_for(solution, self.catalogue)
            except DegtreeError:
                settings = settings_for(None, self.catalogue, "dnls", solution.delta)
            trace = document if isinstance(document, Trace) and len(document) else still(solution)
        self.settings = settings or self._for_new_points()._replace(
            options=self._options_without("vertex", "table")
        )
        self._pending = trace, position
        self.document.replace(documents.instance_of(document), path, saved)
        if trace and solution and self.small and (faults := check(solution)):
            self.noticed.emit(f"This is not a valid solution: {'; '.join(faults)}.", True)

    def choose(self, algorithm: str | None = None, delta: int | None = None) -> None:
        """A new algorithm brings a δ that it serves; a δ that it does not serve is refused."""
        row = self.catalogue[algorithm] if algorithm else self.settings.row
        names = {option.name for option in row.options}
        options = {
            name: value for name, value in self._options_without("table").items() if name in names
        }
        delta = nearest_delta(row, self.settings.delta) if delta is None else delta
        self.apply(settings_for(None, self.catalogue, row.name, delta, options))

    def set_option(self, name: str, value: Any, position: int | None = 1) -> None:
        # A table drawn from the other options gives way when they change.
        options = {**self._options_without("table"), name: value}
        self.apply(self.settings._replace(options=options), position)

    def apply(self, settings: Settings, position: int | None = 1) -> None:
        if settings.delta != self.settings.delta:
            self._forget_ranking()
        self.settings = settings
        self.outdated.emit()
        self.recompute(position)

    def _options_without(self, *kinds: str) -> Mapping[str, Any]:
        dropped = {option.name for option in self.settings.row.options if option.kind in kinds}
        return {name: value for name, value in self.settings.options.items() if name not in dropped}

    def _for_new_points(self) -> Settings:
        """The star generator replays one instance, and cannot follow to another."""
        if self.settings.row.name in self.catalogue.rows:
            return self.settings
        return settings_for(None, self.catalogue, None, self.settings.delta)

    def remove_point(self, vertex: int) -> None:
        options = dict(self.settings.options)
        for name in options.keys() - self._options_without("vertex").keys():
            root = options.pop(name)
            if root is not None and root != vertex:
                options[name] = root - (root > vertex)
        self.settings = self.settings._replace(options=options)
        self.document.remove(vertex)

    def _points_changed(self, how: str) -> None:
        pending, self._pending = self._pending, None
        self.activity = None
        self._forget_ranking()
        if how == "replaced":
            self.outdated.emit()
        if pending is None:
            n, kinds = (
                len(self.document.instance),
                {o.name: o.kind for o in self.settings.row.options},
            )
            self.settings = self._for_new_points()
            options = {
                name: value
                for name, value in self.settings.options.items()
                if value is None
                or not (
                    (kinds.get(name) == "vertex" and value >= n)
                    or (kinds.get(name) == "table" and len(value) != n)
                )
            }
            self.settings = self.settings._replace(options=options)
        trace, position = pending or (None, None)
        if trace:
            self.solver.cancel()
            self.present(trace, position, opened=True)
        else:
            self.recompute(position, dragging=how == "dragged")

    def recompute(self, position: int | None = 1, dragging: bool = False) -> None:
        """Run the settings on the points, and show the result at `position` (None: the end)."""
        instance, settings = self.document.instance, self.settings
        if self.activity and self.activity.takes_over():
            return
        if not len(instance):
            self.solver.cancel()
            return self.present(None)

        def done(trace: Trace) -> None:
            trace.solution = replace(trace.solution, instance=instance)  # a worker sends a copy
            self.present(trace, position)

        def failed(error: DegtreeError) -> None:
            self.present(None)
            self.fail(error)

        sluggish = dragging and (self.solver.job or self._last_seconds > DRAG_SECONDS)
        if self.small and not settings.row.slow and not sluggish:
            start = time.monotonic()
            try:
                trace = jobs.record(
                    lambda _: time.monotonic() > start + QUICK_SECONDS, instance, settings
                )
                self._last_seconds = time.monotonic() - start
                self.solver.cancel()
                return done(trace)
            except Stopped:
                pass
            except DegtreeError as error:
                self.solver.cancel()
                return failed(error)
        self.solver.submit(
            Job(settings.title, jobs.record, (instance, settings), done, failed), patient=dragging
        )
        if dragging:  # the old tree stays, stretched to the new points
            self.optimum.follow(None, self.optimum.objective, False)
            self.changed.emit()
        else:
            self.present(None)
        return None

    def present(
        self, trace: Trace | None, position: int | None = None, opened: bool = False
    ) -> None:
        """Put a run on show. One that was `opened` did not come from the solver."""
        self.stored = opened and trace is not None and len(trace) == 1
        row = self.catalogue.rows.get(trace.solution.algorithm) if trace else None
        current = trace is not None and trace.solution.instance is self.document.instance
        solution = trace.solution if trace and current else None
        proved = bool(solution and solution.optimal and not opened)
        self.optimum.follow(solution, row.objective if row else "weight", proved)
        self.playback.load(trace, position)
        if trace and self._play_when_ready:
            self.playback.toggle()
        self._play_when_ready = False
        if self.activity:
            self.activity.run_changed()
        self.changed.emit()

    def play(self) -> None:
        """Play or pause. With no run on show, only a stored tree or nothing, run first."""
        if not (self.activity or self.solver.job) and (self.stored or not self.trace):
            self.recompute()
        if self.solver.job:
            self._play_when_ready = not self._play_when_ready
        else:
            self.playback.toggle()

    def cancel(self) -> None:
        """An algorithm that can stop early is asked for its best; anything else is dropped."""
        for worker in self.workers:
            job = worker.job
            if job and not (
                worker is self.solver and self.settings.row.anytime and worker.wrap_up()
            ):
                worker.cancel()
                self.reported.emit(f"Cancelled: {job.title}.")
        self.changed.emit()

    def begin(self, activity: Activity | None) -> None:
        old, self.activity = self.activity, activity
        self.playback.barrier = None
        if old:
            old.end()
        if activity:
            activity.run_changed()
        self.changed.emit()

    def rank(self) -> None:
        delta = self.settings.delta
        rows = [row for row in self.catalogue.rows.values() if row.serves(delta) and row.bounded]

        def done(ranking: list[jobs.Ranked]) -> None:
            self.ranking = ranking
            self.changed.emit()

        if self.ranking is None and not self.ranker.job and len(self.document.instance):
            self.ranker.submit(
                Job("Ranking", jobs.rank, (self.document.instance, delta, rows), done, self.fail)
            )
        self.changed.emit()

    def _forget_ranking(self) -> None:
        self.ranker.cancel()
        self.ranking = None

    def listing(self, k: int) -> Listing | None:
        """What step k weighs. For a large instance it is fetched while playback rests."""
        trace, playback = self.playback.trace, self.playback
        if not trace or not k or (self.activity and self.activity.hides_candidates):
            return None
        step = trace[k - 1]
        if not step.listing or (playback.playing and (playback.speed > 10 or not self.small)):
            return None
        if self._listed != (trace, k):
            self._listed, self._listing = (trace, k), None

            def done(listing: Listing | None) -> None:
                self._listing = listing
                if not self.small:
                    self.changed.emit()

            job = Job(
                "Weighing the candidates", jobs.listing, (step, state_at(trace, k)), done, self.fail
            )
            self.do(self.adviser, job, self.small)
        return self._listing

    def moment(self) -> Moment:
        instance, trace, k = self.document.instance, self.playback.trace, self.playback.drawn
        if not trace or len(trace.solution.instance) != len(instance):
            return bare(instance)
        moment = moment_at(trace, k, self.listing(k))
        extras = [*(self.optimum.overlays(moment.state.edges) if self.show_optimum else ())]
        extras += self.activity.overlays() if self.activity else ()
        return moment._replace(state=replace(moment.state, instance=instance), extras=extras)

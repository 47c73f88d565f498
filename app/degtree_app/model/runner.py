"""The run that follows from the points and the settings."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from degtree_app.model import jobs
from degtree_app.model.document import Document, DocumentChange, same_problem
from degtree_app.model.messages import Messages
from degtree_app.model.optimum import Optimum
from degtree_app.model.options import kept_options
from degtree_app.model.playback import Playback
from degtree_app.model.refusals import Refusal, refusal
from degtree_app.model.signal import Signal
from degtree_app.model.workers import Job, Worker
from degtree_core import DegtreeError, Instance, Trace
from degtree_core.algorithms.registry import in_titles
from degtree_core.cancelling import cancel_scope
from degtree_core.catalogue import Catalogue
from degtree_core.errors import Stopped
from degtree_core.model.demonstration import Demonstration
from degtree_core.model.instance import printable
from degtree_core.model.offences import first_offence
from degtree_core.proofs.claim import Claim
from degtree_core.settings import Settings, nearest_delta, settings_for

QUICK_SECONDS = 0.08
DRAG_SECONDS = 0.007
"""During a drag, a run that takes longer than this goes to a worker, so that drawing need not
wait."""

WATCHED_FROM_START = ("solved", "stuck", "no-tree")
"""A run that ends in any other way opens at its last step, which says what went wrong."""


def redraw(trace: Trace, instance: Instance) -> None:
    """Make a trace use the new positions of its graph's vertices, if only those have changed."""
    if same_problem(trace.solution.instance, instance):
        trace.solution = replace(trace.solution, instance=instance)


class Runner:
    """Runs the chosen algorithm whenever the points or the settings change. `presented` fires when
    another run, or none, comes on show, and `changed` on any change."""

    def __init__(self, document: Document, catalogue: Catalogue, messages: Messages) -> None:
        self._document, self._catalogue, self._messages = document, catalogue, messages
        self.settings = settings_for(None, catalogue)
        self.playback = Playback(lambda: document.dragging)
        self.solver, self.optimum = Worker(), Optimum()
        self.opened = False
        """Did what is on show come from a file or from the user's hand, and not from a run?"""
        self.refusal: Refusal | None = None
        self.by_hand: Callable[[], Trace] | None = None
        """While this is set, it gives the trace to show, and the algorithm is not run."""
        self.claim: Claim | None = None
        """While this is set, its proof is played in place of the run."""
        self._proof_step: int | None = 1
        self._loaded: tuple[Trace | None, int] = None, 0
        self.presented, self.changed = Signal(), Signal()
        self._play_when_ready = self._sketched = False
        self._last_seconds = 0.0
        self.optimum.changed.connect(self.changed.emit)
        document.bookmark = self._bookmark
        document.changed.connect(self._points_changed)
        document.dropped.connect(self._dropped)

    @property
    def trace(self) -> Trace | None:
        """The run on show, if it is of the points as they are now."""
        trace = self.playback.trace
        current = trace is not None and trace.solution.instance is self._document.instance
        return trace if current else None

    @property
    def stored(self) -> bool:
        """Is a finished tree on show, with no steps that lead to it?"""
        return self.opened and self.playback.length == 1

    @property
    def title(self) -> str:
        """The title of whatever made the tree on show."""
        algorithm, trace = self.settings.algorithm, self.trace
        if self.claim:
            return self.claim.title
        if self.by_hand:
            return trace.title if isinstance(trace, Demonstration) else "Your own tree"
        if trace and trace.solution.algorithm != algorithm.name:
            return f"Stored: {printable(trace.solution.algorithm)[:30]}"
        return algorithm.title

    def choose(self, algorithm: str | None = None, delta: int | None = None) -> None:
        """Choose the algorithm or δ. A new algorithm moves δ to the nearest that it serves, but a δ
        that is asked for and not served is refused."""
        chosen = self._catalogue[algorithm] if algorithm else self.settings.algorithm
        delta = nearest_delta(chosen, self.settings.delta) if delta is None else delta
        options = kept_options(self.settings, chosen)
        try:
            settings = settings_for(None, self._catalogue, chosen.name, delta, options)
        except DegtreeError as error:
            raise DegtreeError(in_titles(str(error))) from None
        if algorithm:
            self.claim = None
        self.apply(settings, self._step_to_keep() if self.claim else 1)

    def set_option(self, name: str, value: Any, position: int | None = 1) -> None:
        options = {**kept_options(self.settings, self.settings.algorithm), name: value}
        self.apply(self.settings._replace(options=options), position)

    def apply(self, settings: Settings, position: int | None = 1) -> None:
        self.settings, self._proof_step = settings, position
        self._messages.dismiss()
        self.recompute(position)

    def _bookmark(self) -> tuple[str, int | None]:
        """The run on show and its step, for Undo to come back to. None is the last step."""
        position = self.playback.position
        return self.settings.title, position if position < self.playback.length else None

    def _step_to_keep(self) -> int | None:
        """The proof's step that the user last went to, even if an edit has cut it short."""
        trace, position = self._loaded
        if trace is not None and (
            trace is not self.playback.trace or position != self.playback.position
        ):
            self._proof_step = self._bookmark()[1]
        return self._proof_step

    def _points_changed(self, change: DocumentChange) -> None:
        if change.picture_only:
            if trace := self.playback.trace:
                redraw(trace, self._document.instance)
            if self.claim:  # what a proof draws beside the vertices must follow them
                self.recompute(self._step_to_keep(), dragging=True)
            self.changed.emit()
            return
        algorithm, delta, _ = self.settings
        self.settings = Settings(algorithm, delta, kept_options(self.settings, algorithm, change))
        if change.new_points:
            self._messages.dismiss()
        if change.kind != "opened":  # the code that opens points also chooses the run to show
            title, position = change.bookmark or ("", None)
            position = position if title == self.settings.title else None
            position = self._step_to_keep() if self.claim else position
            self.recompute(position, dragging=change.kind == "dragged")

    def _dropped(self) -> None:
        if self._sketched:
            self.recompute(None, dragging=True)

    def recompute(self, position: int | None = 1, dragging: bool = False) -> None:
        """Run the settings on the points, and show the result at `position` (None: the end)."""
        instance, settings = self._document.instance, self.settings
        if self.by_hand:
            return self.show(self.by_hand())
        claim, self.refusal = self.claim, None
        if not claim:  # a proof says itself what it needs of the instance
            self.refusal = refusal(settings.algorithm, instance, settings.delta, self._catalogue)
        if self.refusal or not len(instance):
            self.solver.cancel()
            return self._present(None)

        def done(trace: Trace) -> None:
            trace.solution = replace(trace.solution, instance=instance)  # a worker sends a copy
            redraw(trace, self._document.instance)
            self._present(trace, position if trace.status in WATCHED_FROM_START else None)
            if trace.status == "invalid" and (offence := first_offence(trace)):
                self.playback.seek(offence[0])
                self._messages.fail(DegtreeError(offence[1]))

        def failed(error: DegtreeError) -> None:
            self._present(None)
            if error.status == "cancelled":
                self._messages.report(f"Cancelled: {settings.title}.")
            else:
                self._messages.fail(DegtreeError(in_titles(str(error))))

        sluggish = dragging and bool(self.solver.job or self._last_seconds > DRAG_SECONDS)
        slow = (claim or settings.algorithm).slow
        # A sketch is run again when the drag ends, which only a move-by-move search can afford.
        sketches = not claim and (not slow or settings.algorithm.referee is not None)
        self._sketched = sluggish and self._document.dragging and sketches
        work = jobs.sketch if self._sketched else jobs.record
        job = Job(settings.title, work, (instance, settings), done, failed)
        if claim:
            job = Job("the proof", jobs.prove, (instance, claim, settings), done, failed)
        if jobs.is_small(instance) and not (slow or sluggish) and self._try_here(job):
            return None
        self.solver.submit(job, patient=dragging)
        if not dragging:
            return self._present(None)
        self.optimum.follow(None, self.optimum.objective, False)
        return self.changed.emit()  # the old tree stays, stretched to the new points

    def _try_here(self, job: Job) -> bool:
        """Try a job in this process for `QUICK_SECONDS`. Return False if it did not finish."""
        start = time.perf_counter()  # on Windows, `monotonic` ticks every 16 ms
        try:
            with cancel_scope(seconds=QUICK_SECONDS):
                outcome = job.work(*job.arguments)
        except Stopped:
            return False
        except DegtreeError as error:
            outcome = error
        finally:
            self._last_seconds = time.perf_counter() - start
        if isinstance(outcome, Trace) and outcome.status == "cancelled":
            return False
        self.solver.cancel()
        job.finish(outcome)
        return True

    def show(self, trace: Trace, position: int | None = None) -> None:
        """Show a trace that was made elsewhere."""
        self.solver.cancel()
        self.refusal = self.claim = None
        self._present(trace, position, opened=True)

    def clear(self) -> None:
        """Show no run until another is ready."""
        self.solver.cancel()
        self._present(None)

    def _present(
        self, trace: Trace | None, position: int | None = None, opened: bool = False
    ) -> None:
        self.opened = opened
        algorithm = self._catalogue.algorithms.get(trace.solution.algorithm) if trace else None
        current = trace is not None and trace.solution.instance is self._document.instance
        solution = (
            trace.solution if trace and current and not isinstance(trace, Demonstration) else None
        )
        proved = bool(solution and solution.optimal and not opened)
        self.optimum.follow(solution, algorithm.objective if algorithm else "weight", proved)
        self.playback.load(trace, position)
        self._loaded = trace, self.playback.position
        if trace and self._play_when_ready:
            self.playback.toggle()
        self._play_when_ready = False
        self.presented.emit()
        self.changed.emit()

    def play(self) -> None:
        """Play or pause. With no run on show, only a stored tree or nothing, run first."""
        if not self.solver.job and (self.stored or not self.trace):
            self.recompute()
        if self.solver.job:
            self._play_when_ready = not self._play_when_ready
        else:
            self.playback.toggle()

    def cancel(self) -> None:
        """Stop the run and keep its best tree or its steps so far. A second call drops it."""
        job = self.solver.job
        if job and not self.solver.wrap_up():
            self.solver.cancel()
            self._messages.report(f"Cancelled: {job.title}.")
            self._present(None)

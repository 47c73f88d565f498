"""The candidate moves at a step, which are computed only when they are shown."""

from degtree_app.model import jobs
from degtree_app.model.messages import Messages
from degtree_app.model.playback import Playback
from degtree_app.model.signal import Signal
from degtree_app.model.workers import Job, Worker
from degtree_core import Trace
from degtree_core.model.steps import Candidate, Listing
from degtree_core.model.trace import state_at
from degtree_core.render.step_words import forbidden_row


class Candidates:
    """Finds the candidates for the step on show. For a large instance a worker finds them while
    playback is paused, and `arrived` fires when it has."""

    def __init__(self, playback: Playback, messages: Messages) -> None:
        self._playback, self._messages = playback, messages
        self.worker, self.arrived = Worker(), Signal()
        self._trace: Trace | None = None
        self._k = 0
        self._listing: Listing | None = None

    @property
    def step(self) -> int:
        """The step whose candidates are shown. A step that makes a move shows the list before
        it."""
        trace, k = self._playback.trace, self._playback.position
        step = trace[k - 1] if trace and k else None
        return k - 1 if step and step.add and step.kind != "phase" and not step.listing else k

    def forbidden(self, k: int) -> tuple[Candidate, str] | None:
        """The row for the swap that a lock forbids, and its remark, while step k's list shows."""
        trace = self._playback.trace
        swap = trace[k - 1].forbidden if trace and self.at(k) else None
        return forbidden_row(swap, trace.solution.instance) if trace and swap else None

    def rows(self, k: int) -> list[Candidate]:
        """The list as it is shown: any forbidden swap, and then the candidates."""
        listing, forbidden = self.at(k), self.forbidden(k)
        return [*(forbidden[:1] if forbidden else ()), *(listing.rows if listing else ())]

    def at(self, k: int) -> Listing | None:
        playback, trace = self._playback, self._playback.trace
        if not trace or not k or playback.hides_future:
            return None
        step, small = trace[k - 1], jobs.is_small(trace.solution.instance)
        if not step.listing or (playback.playing and (playback.speed > 10 or not small)):
            return None
        if trace is not self._trace or k != self._k:
            self._trace, self._k, self._listing = trace, k, None

            def done(listing: Listing | None) -> None:
                self._listing = listing
                if not small:
                    self.arrived.emit()

            arguments = step, state_at(trace, k)
            job = Job("Weighing the candidates", jobs.listing, arguments, done, self._messages.fail)
            self.worker.do(job, here=small)
        return self._listing

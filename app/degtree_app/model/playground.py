"""The playground: the points, and all that is worked out from them."""

from pathlib import Path

from degtree_app.model import jobs
from degtree_app.model.candidates import Candidates
from degtree_app.model.comparison import Comparison
from degtree_app.model.document import Document
from degtree_app.model.messages import Messages
from degtree_app.model.ranking import Ranking
from degtree_app.model.runner import Runner
from degtree_app.model.signal import Signal
from degtree_app.model.spotlight import Spotlight
from degtree_app.model.workers import Job, Worker
from degtree_core import DegtreeError, Trace
from degtree_core.catalogue import Catalogue
from degtree_core.io import documents
from degtree_core.model.trace import still
from degtree_core.rechecking import rechecked
from degtree_core.settings import Settings, settings_for
from degtree_core.teaching.clean import clean_instance


class Playground:
    """Holds the document, the run, the comparison and the ranking, and keeps them in step.

    `changed` fires when the run, the mode or anything that they show changes, but not for a move
    along the timeline. `file_worker` reads and writes files, and `referee_worker` judges moves.
    """

    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue, self.document, self.messages = catalogue, Document(), Messages()
        self.runner = Runner(self.document, catalogue, self.messages)
        self.playback = self.runner.playback
        self.spotlight = Spotlight(self.document, self.playback)
        self.candidates = Candidates(self.playback, self.messages)
        self.comparison = Comparison(self.document, catalogue, self.messages)
        self.ranking = Ranking(catalogue)
        self.file_worker, self.referee_worker = Worker(), Worker()
        self.changed = Signal()
        self.generating_ended = Signal()
        """Fires when a request for generated points has been met or turned down."""
        for news in (self.runner.changed, self.candidates.arrived):
            news.connect(self.changed.emit)

    @property
    def small(self) -> bool:
        return jobs.is_small(self.document.instance)

    @property
    def workers(self) -> tuple[Worker, ...]:
        """The workers whose jobs the user waits for, so not those that only improve a figure."""
        others = (
            self.file_worker,
            self.referee_worker,
            self.candidates.worker,
            self.comparison.worker,
        )
        return self.runner.solver, *others

    def tick(self, seconds: float) -> None:
        for worker in self.workers:
            worker.poll()
        self.runner.optimum.poll()
        self.ranking.poll()
        for playback in (self.playback, self.comparison.playback):
            playback.tick(seconds)

    def file(self, job: Job, here: bool) -> None:
        """Start a job on a file. It is refused while a save is under way, which it would cancel."""
        busy = self.file_worker.job
        if busy and busy.work not in (jobs.generate, clean_instance, jobs.read):
            raise DegtreeError(f"{busy.title} is still under way: wait for it, or cancel it.")
        self.file_worker.do(job, here)

    def cancel(self) -> None:
        self.runner.cancel()
        self.comparison.cancel()
        for worker in (self.file_worker, self.referee_worker, self.candidates.worker):
            if job := worker.job:
                worker.cancel()
                self.messages.report(f"Cancelled: {job.title}.")

    def close(self) -> None:
        for worker in (*self.workers, self.runner.optimum.worker, self.ranking.worker):
            worker.close()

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
        runner, solution = self.runner, documents.solution_of(document)
        self.document.open(documents.instance_of(document), path, saved)
        if settings or not solution:
            return runner.apply(settings or runner.settings, position)
        try:
            runner.settings = settings_for(solution, self.catalogue)
        except DegtreeError:
            runner.settings = settings_for(None, self.catalogue, "dnls", solution.delta)
        self._show_stored(document, position)
        return None

    def _show_stored(self, document: documents.Document, position: int | None) -> None:
        """Show a stored tree or trace, once its figures have been checked against its instance."""
        solution = documents.solution_of(document)
        assert solution

        def done(fault: str) -> None:
            if solution.instance is not self.document.instance:
                return
            true = rechecked(document)[0] if fault else document
            tree = documents.solution_of(true) or solution
            self.runner.show(
                true if isinstance(true, Trace) and len(true) else still(tree), position
            )
            if fault:
                title = f"Run {self.runner.settings.algorithm.title} on the file as it is now"
                self.messages.fail(DegtreeError(fault), (title, self._run_afresh))

        # A worker needs none of the steps.
        stuck = document.stuck if isinstance(document, Trace) else ""
        checked = document if self.small else Trace(solution, [], (), stuck)
        job = Job("Checking the figures", jobs.fault_in, (checked,), done, self.messages.fail)
        if not self.small:
            self.runner.clear()
        self.referee_worker.do(job, here=self.small)

    def _run_afresh(self) -> None:
        self.runner.apply(self.runner.settings)

"""Opening and pasting. Nothing here drops unsaved work without asking."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QWidget

from degtree_app.model import jobs
from degtree_app.model.document import name_after
from degtree_app.model.launch import Launch, with_names
from degtree_app.model.modes.proving import Proving
from degtree_app.model.session import Session
from degtree_app.model.workers import Job
from degtree_app.presenters import remedies
from degtree_app.window.shell import dialogs, preview, recent
from degtree_core import DegtreeError, Instance, Trace
from degtree_core.io import Reading
from degtree_core.io.documents import instance_of
from degtree_core.proofs.stars import STARS
from degtree_core.settings import settings_for
from degtree_core.teaching import lessons

OPENS = (
    "Points, costs, solutions, traces and lessons (*.json *.csv *.tsv *.txt *.dat *.tsp *.npy "
    "*.npz *.xlsx *.geojson *.gpx *.kml *.kmz *.graphml *.gexf *.gml *.net *.dot *.gv "
    "*.edgelist *.mtx *.gz *.stp *.node *.wkt *.qs *.toml)"
    ";;All files (*)"
)
MOST_OFFERS = 2


class Opener:
    def __init__(self, window: QWidget, session: Session) -> None:
        self._window, self._session, self._playground = window, session, session.playground

    def launch(self, launch: Launch) -> None:
        """Show what the command line asked for, or else a run in which DNLS locks a vertex."""
        if launch.algorithm == STARS.name:
            launch = launch.proving(STARS.name)
        playground, path = self._playground, Path(launch.file) if launch.file else None
        if isinstance(launch.reading, lessons.Lesson):
            self._session.open_lesson(launch.reading)
        elif launch.reading and path and preview.is_doubtful(launch.reading):
            playground.open(Instance([]))
            self._confirm(launch.reading, path, launch, False)
        elif launch.reading:
            self._show(launch.reading, path, launch)
        elif path:
            playground.open(Instance([]))
            self.open(path, launch)
        else:
            settings = settings_for(
                None, playground.catalogue, launch.algorithm, launch.delta, launch.options
            )
            step = 1 if launch.step is None else launch.step
            playground.open(lessons.opening().instance, settings=settings, position=step)
            self._prove(launch, step)

    def _prove(self, launch: Launch, step: int) -> None:
        try:
            if launch.claim:
                self._session.enter(partial(Proving, claim=launch.claim, position=step))
        except DegtreeError as error:
            self._playground.messages.fail(error)

    def browse(self, choose: bool = False) -> None:
        self._playground.file_worker.warm_up()  # so that it is ready once the user has chosen
        if path := dialogs.open_path(self._window, "Open", str(recent.folder()), OPENS):
            self.open(path, choose=choose)

    def open(
        self,
        source: Path | bytes,
        launch: Launch | None = None,
        choose: bool = False,
        homework: Path | None = None,
    ) -> None:
        """Open a file or pasted text. With `choose`, show the preview even if nothing is in doubt.

        A file is always read in a worker, since a small one may unpack to much, or lie on a slow
        disk.
        """
        launch = launch or Launch()

        def done(outcome: Reading | lessons.Lesson | DegtreeError) -> None:
            if isinstance(outcome, lessons.Lesson):
                self._session.open_lesson(outcome)
            else:
                self._confirm(outcome, source, launch, choose)

        arguments = source, launch.read_options, self._playground.catalogue, homework
        quick = isinstance(source, bytes) and len(source) <= jobs.QUICK_BYTES
        self._playground.file(Job("Opening", jobs.read, arguments, done, done), here=quick)

    def _confirm(
        self, outcome: Reading | DegtreeError, source: Path | bytes, launch: Launch, choose: bool
    ) -> None:
        """Open what was read, after a preview if the reading is in doubt."""
        is_table = isinstance(outcome, Reading) and not outcome.ours
        if preview.is_doubtful(outcome) or (choose and is_table):
            worker = self._playground.file_worker
            settled = preview.ask(self._window, worker, source, launch.read_options, outcome)
            if settled is None:
                return
            outcome = settled._replace(report=replace(settled.report, notes=[]))  # just read
        if isinstance(outcome, DegtreeError):
            self._refused(source, outcome)
        elif self._session.may_discard():
            self._show(outcome, source, launch)

    def _refused(self, source: Path | bytes, error: DegtreeError) -> None:
        """Show why a file was refused. For a hand-in that lacks its points, ask for its
        homework."""
        from degtree_core.teaching.homework import assignment, review  # slow to import

        if not (isinstance(error, review.NeedsHomework) and isinstance(source, Path)):
            return self._playground.messages.fail(error)
        title, kinds = f"Choose this hand-in's {assignment.FILE}", "Homework (*.json)"
        if chosen := dialogs.open_path(self._window, title, str(source.parent), kinds):
            self.open(source, homework=chosen)
        return None

    def show_run(self, trace: Trace) -> bool:
        """Show a trace in the window. Return False if the user would rather keep unsaved work."""
        if allowed := self._session.may_discard():
            self._playground.open(trace)
        return allowed

    def _show(self, reading: Reading, source: Path | bytes | None, launch: Launch) -> None:
        path = source if isinstance(source, Path) else None
        try:
            reading, launch = with_names(reading, launch)
        except DegtreeError as error:
            return self._playground.messages.fail(error)
        playground, document = self._playground, reading.document
        settings = None
        if launch.algorithm or launch.delta is not None or launch.options:
            settings = settings_for(
                document, playground.catalogue, launch.algorithm, launch.delta, launch.options
            )
        # Save writes an instance, so it goes back only to a file that was one.
        ours = reading.ours and isinstance(document, Instance)
        step = 1 if launch.step is None else launch.step
        if path and ours:
            name_after(instance_of(document), path)
        playground.open(document, path if ours else None, path is not None, settings, step)
        self._prove(launch, step)
        if path:
            playground.document.source = path
            playground.document.seen.see(path)
            recent.remember(path)
        if reading.notes:
            self._tell(reading, source, launch)
        return None

    def _tell(self, reading: Reading, source: Path | bytes | None, launch: Launch) -> None:
        """Show the reader's notes, with buttons that read the source again as they advise."""
        texts = [note.text for note in reading.notes]
        advised = list(remedies.buttons(reading.notes, launch.read_options).items())
        offers = [
            (title, partial(self.open, source, launch._replace(read_options=options, reading=None)))
            for title, options in advised[:MOST_OFFERS]
            if source
        ]
        if isinstance(source, Path) and sum(len(n.remedies) for n in reading.notes) > len(offers):
            texts.append("File ▸ Open with choices reads it another way.")
        self._playground.messages.tell(" ".join(texts), *offers)

    def take(self, data: QMimeData | None) -> None:
        """Open what was pasted or dropped: a file, or the text of one."""
        paths = (
            [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()] if data else []
        )
        if paths:
            self.open(paths[0])
        elif data and data.hasText():
            self.open(data.text().encode(errors="replace"))
        else:
            raise DegtreeError("There are no points to paste: copy a table, some JSON or a file.")

"""Opening, pasting, saving and exporting. Nothing here drops unsaved work without asking."""

import contextlib
import re
import time
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from degtree_app import exporting
from degtree_app.model import jobs
from degtree_app.model.building import Build
from degtree_app.model.launch import Launch
from degtree_app.model.playground import Playground
from degtree_app.model.workers import Job
from degtree_app.painting.shapes import to_image
from degtree_app.window.parts.appearance import Appearance, preferences
from degtree_app.window.shell import dialogs
from degtree_app.window.shell.recovery import Recovery
from degtree_core import DegtreeError, Instance, Solution, Trace
from degtree_core.formats import Reading, read_file
from degtree_core.formats.columns import AmbiguousTable
from degtree_core.formats.documents import Document, instance_of
from degtree_core.pictures.figure import figure
from degtree_core.settings import settings_for
from degtree_core.teaching.lessons import is_lesson

QUICK_POINTS = 20_000
MOST_RECENT = 8
OPENS = (
    "Points, solutions, traces and lessons (*.json *.csv *.tsv *.txt *.dat *.tsp *.npy "
    "*.toml);;All files (*)"
)
STEP_KINDS = {
    "svg": "SVG",
    "pdf": "PDF",
    "png": "PNG",
    "tex": "TikZ",
    "csv": "Edges as CSV",
    "graphml": "GraphML",
}
RUN_KINDS = {
    "gif": "Animated GIF",
    "pdf": "PDF handout, a page a step",
    "html": "Web page that plays it",
}


class Files:
    def __init__(
        self,
        window: QWidget,
        playground: Playground,
        appearance: Appearance,
        open_lesson: Callable[[Path], object],
    ) -> None:
        self.window, self.playground, self.appearance, self._open_lesson = (
            window,
            playground,
            appearance,
            open_lesson,
        )
        self.recovery = Recovery(playground, window)

    @property
    def recent(self) -> list[str]:
        stored = preferences().value("recent", [])
        return (
            [stored]
            if isinstance(stored, str)
            else [str(name) for name in stored]
            if isinstance(stored, list)
            else []
        )

    def _remember(self, path: Path) -> None:
        name = str(path.absolute())
        preferences().setValue(
            "recent", [name, *(other for other in self.recent if other != name)][:MOST_RECENT]
        )

    def _suggest(self, ending: str) -> Path:
        folder = Path(self.recent[0]).parent if self.recent else Path.cwd()
        return folder / (
            re.sub(r"[^\w-]+", "-", self.playground.document.instance.name).strip("-")[:60] + ending
        )

    def _work(self, job: Job, here: bool) -> None:
        """One thing at a time, so that a save is never cancelled by what follows it."""
        if busy := self.playground.filer.job:
            raise DegtreeError(f"{busy.title} is still under way: wait for it, or cancel it.")
        self.playground.do(self.playground.filer, job, here)

    def may_discard(self, work: Instance | Solution | None = None) -> bool:
        points_too = work is None and self.playground.document.dirty
        work = work or self.playground.unsaved
        if work is None:
            return True
        what = "These points are"
        if isinstance(work, Solution):
            what = "The tree that you built " + ("and its points are" if points_too else "is")
        choice = dialogs.ask(self.window, f"{what} not saved.", ("Save", "Discard", "Cancel"))
        if choice == "Save":
            self._save(work, wait=True)
            return self.playground.unsaved is None
        return choice == "Discard"

    def may_close(self) -> bool:
        job = self.playground.filer.job
        writing = job and job.work in (jobs.save, exporting.export)
        question = "A file is still being written."
        if writing and dialogs.ask(self.window, question, ("Quit anyway", "Wait")) == "Wait":
            return False
        return self.may_discard()

    def generate(self, kind: str, n: int, seed: int) -> None:
        def done(instance: Instance) -> None:
            if self.may_discard():
                self.playground.open(instance)

        self._work(
            Job("Generating", jobs.generate, (kind, n, seed), done, self.playground.fail), n <= 2000
        )

    def browse(self) -> None:
        if path := dialogs.open_path(self.window, "Open", str(self._suggest("x").parent), OPENS):
            self.open(path)

    def open(self, source: Path | bytes, launch: Launch | None = None) -> None:
        launch = launch or Launch()
        if isinstance(source, Path) and is_lesson(source):
            self._open_lesson(source)
            return

        def done(reading: Reading) -> None:
            if self.may_discard():
                self._show(reading, source if isinstance(source, Path) else None, launch)

        def failed(error: DegtreeError) -> None:
            if not isinstance(error, AmbiguousTable):
                self.playground.fail(error)
            elif layout := dialogs.ColumnsDialog(self.window, error).chosen():
                self.open(source, launch._replace(layout=layout))

        size = len(source) if isinstance(source, bytes) else 0
        with contextlib.suppress(OSError, ValueError):
            size = source.stat().st_size if isinstance(source, Path) else size
        self._work(
            Job("Opening", jobs.read, (source, launch.layout), done, failed),
            size <= jobs.QUICK_BYTES,
        )

    def _show(self, reading: Reading, path: Path | None, launch: Launch) -> None:
        playground, document = self.playground, reading.document
        settings = None
        if launch.algorithm or launch.delta is not None or launch.options:
            settings = settings_for(
                document, playground.catalogue, launch.algorithm, launch.delta, launch.options
            )
        # Save writes an instance, so it goes back only to a file that was one.
        ours = reading.ours and isinstance(document, Instance)
        playground.open(
            document,
            path if ours else None,
            path is not None,
            settings,
            1 if launch.step is None else launch.step,
        )
        if path:
            self._remember(path)
        if reading.notes:
            playground.tell(" ".join(reading.notes))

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

    def _run(self) -> Trace:
        if self.playground.trace is None:
            raise DegtreeError("There is no finished run yet.")
        return self.playground.trace

    def save(self) -> None:
        """Save the points to their own file; a tree built by hand is saved as a solution."""
        made, document = (
            self.playground.activity and self.playground.activity.unsaved,
            self.playground.document,
        )
        self._save(made or document.instance, None if made else document.path)

    def save_points_as(self) -> None:
        self._save(self.playground.document.instance)

    def save_solution(self) -> None:
        self._save(self._run().solution)

    def save_trace(self) -> None:
        self._save(self._run())

    def _save(self, work: Document, path: Path | None = None, wait: bool = False) -> None:
        playground, instance, kind = self.playground, instance_of(work), type(work).__name__.lower()
        ending = ".json" if work is instance else f"-{kind}.json"
        target = path or dialogs.save_path(
            self.window, f"Save the {kind}", self._suggest(ending), {"json": "JSON"}
        )
        if target is None:
            return

        def done(_: None) -> None:
            playground.document.mark_saved(instance)
            if work is instance is playground.document.instance:
                playground.document.path = target
            if work is not instance and playground.activity:
                playground.activity.saved()
            self._remember(target)
            playground.changed.emit()
            playground.reported.emit(f"Saved {target}.")

        quick = playground.small if isinstance(work, Trace) else len(instance) <= QUICK_POINTS
        job = Job("Saving", jobs.save, (work, target), done, playground.fail)
        if wait:
            job.run_here()
        else:
            self._work(job, quick)

    def export(self, whole_run: bool) -> None:
        trace, title = self._run(), "Export the whole run" if whole_run else "Export this step"
        path = dialogs.save_path(
            self.window, title, self._suggest(""), RUN_KINDS if whole_run else STEP_KINDS
        )
        if path:
            request = exporting.Request(
                path, self.playground.playback.position, whole_run, self.appearance.name
            )

            def done(notes: list[str]) -> None:
                self.playground.reported.emit(" ".join([f"Exported {path}.", *notes]))

            job = Job("Exporting", exporting.export, (trace, request), done, self.playground.fail)
            self._work(job, self.playground.small and not request.whole_run)

    def copy_picture(self) -> None:
        scene = figure(self._run(), self.playground.playback.position, self.appearance.theme)
        QGuiApplication.clipboard().setImage(to_image(scene))
        self.playground.reported.emit("Copied the picture.")

    def _restore(self, document: Document) -> None:
        self.playground.open(document, saved=False, position=None)
        if isinstance(document, Solution):  # it was being built by hand
            self.playground.begin(Build(self.playground, saved=False))
            self.playground.outdated.emit()

    def offer_recovery(self) -> None:
        """Offer back what crashed windows left. A file goes only once its work is safe or
        unwanted."""
        with contextlib.closing(self.recovery.orphans()) as orphans:
            for path in orphans:
                try:
                    document = read_file(path).document
                except DegtreeError as error:
                    self.playground.fail(error)
                    continue
                when = time.strftime("%d %B at %H:%M", time.localtime(path.stat().st_mtime))
                text = (
                    f"degtree closed on {when} with {len(instance_of(document)):,} unsaved points."
                )
                choice = dialogs.ask(self.window, text, ("Restore", "Discard", "Later"))
                if choice == "Restore":
                    self._restore(document)
                if choice == "Discard" or (choice == "Restore" and self.recovery.flush()):
                    path.unlink(missing_ok=True)
                if choice != "Discard":
                    return

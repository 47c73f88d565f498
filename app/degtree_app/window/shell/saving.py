"""Saving and exporting, and the question that guards unsaved work."""

import re
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from degtree_app import exporting
from degtree_app.model.document import name_after
from degtree_app.model.session import Session, Work
from degtree_app.model.workers import Job
from degtree_app.painting.shapes import to_image
from degtree_app.presenters.exporting import (
    FigureChoices,
    OnScreen,
    comparison_request,
    figure_request,
    run_on_show,
)
from degtree_app.window.shell import dialogs, recent
from degtree_app.window.shell.export_dialog import ExportDialog
from degtree_core import DegtreeError, Solution, Trace, save
from degtree_core.exporting.writing import picture, write_program
from degtree_core.io.documents import Document, instance_of
from degtree_core.io.files import same_file
from degtree_core.io.overwriting import guarded
from degtree_core.model.demonstration import Demonstration
from degtree_core.render.framing import WIDTH

QUICK_POINTS, QUICK_RUN = 20_000, 400
"""Up to this many points, they or a run on them are written without a worker."""

PICTURE_KINDS = {"svg": "SVG", "pdf": "PDF", "png": "PNG", "tex": "TikZ"}
STEP_KINDS = {
    **PICTURE_KINDS,
    "csv": "Edges as CSV",
    "graphml": "GraphML",
    "geojson": "GeoJSON, for a map",
}
RUN_KINDS = {
    "gif": "Animated GIF",
    "pdf": "PDF handout, a page a step",
    "html": "Web page that plays it",
}
PROGRAM_KINDS = {"lp": "LP format", "mps": "Free MPS"}


class Saver:
    def __init__(self, window: QWidget, session: Session) -> None:
        self._window, self._session = window, session
        self._playground = session.playground
        self._choices = FigureChoices()
        """The choices made for the last figure, from which the next one starts."""

    def may_drop(self, work: Work) -> bool:
        graph = self._playground.document.is_graph
        what = "This graph is" if graph else "These points are"
        if isinstance(work, Solution):
            too = self._playground.document.dirty
            base = "graph" if graph else "points"
            what = "The tree that you built " + (f"and its {base} are" if too else "is")
        choice = dialogs.ask(self._window, f"{what} not saved.", ("Save", "Discard", "Cancel"))
        if choice == "Save":
            self._save(work, wait=True)
            return self._session.unsaved is None
        return choice == "Discard"

    def may_close(self) -> bool:
        job = self._playground.file_worker.job
        writing = job and job.work is guarded
        question = "A file is still being written."
        if writing and dialogs.ask(self._window, question, ("Quit anyway", "Wait")) == "Wait":
            return False
        return self._session.may_discard()

    def _suggest(self, ending: str) -> Path:
        name = re.sub(r"[^\w-]+", "-", self._playground.document.instance.name).strip("-")
        return recent.folder() / (name[:60] + ending)

    def _run(self) -> Trace:
        return run_on_show(self._session)

    def _sources(self) -> list[Path]:
        """The files that the points on show came from or are kept in."""
        document = self._playground.document
        return [path for path in (document.source, document.path) if path]

    def save(self) -> None:
        """Save the points to their own file; a tree built by hand is saved as a solution."""
        made, document = self._session.mode.unsaved, self._playground.document
        self._save(made or document.instance, None if made else document.path)

    def save_points_as(self) -> None:
        self._save(self._playground.document.instance)

    def _result(self) -> Trace:
        if isinstance(trace := self._run(), Demonstration):
            raise DegtreeError(f"“{trace.title}” is no run: save the points, or export pictures.")
        return trace

    def save_solution(self) -> None:
        if (trace := self._result()).stuck:
            raise DegtreeError("This run ended with no tree, so only its trace can be saved.")
        self._save(trace.solution)

    def save_trace(self) -> None:
        self._save(self._result())

    def _save(self, work: Document, path: Path | None = None, wait: bool = False) -> None:
        playground, instance, kind = (
            self._playground,
            instance_of(work),
            type(work).__name__.lower(),
        )
        ending = ".json" if work is instance else f"-{kind}.json"
        target = path or dialogs.save_path(
            self._window, f"Save the {kind}", self._suggest(ending), {"json": "JSON"}
        )
        if target is None:
            return
        if playground.document.seen.has_changed(target):
            text = f"{target.name} has been changed by another program since it was opened here."
            choice = dialogs.ask(self._window, text, ("Save as…", "Replace it", "Cancel"))
            if choice == "Save as…":
                self._save(work, wait=wait)
            if choice != "Replace it":
                return
        if work is instance:
            name_after(instance, target)

        def done(_: None) -> None:
            playground.document.mark_saved(instance)
            playground.document.seen.see(target)
            if work is instance is playground.document.instance:
                playground.document.path = target
            if work is not instance:
                self._session.mode.saved()
            recent.remember(target)
            playground.changed.emit()
            playground.messages.report(f"Saved {target}.")

        quick = len(instance) <= (QUICK_RUN if isinstance(work, Trace) else QUICK_POINTS)
        own = playground.document.path if work is instance else None
        protected = [] if own and same_file(own, target) else self._sources()
        job = Job(
            "Saving", guarded, (protected, save, work, target), done, playground.messages.fail
        )
        if wait:
            job.run_here()
        else:
            playground.file(job, quick)

    def export_step(self, screen: OnScreen) -> None:
        """Preview the figure, and then ask for its file."""
        if self._session.mode.view == "compare":
            self._export_comparison(screen.theme, PICTURE_KINDS, whole_run=False)
            return

        def save(choices: FigureChoices) -> bool:
            path = dialogs.save_path(
                self._window, "Export this step", self._suggest(""), STEP_KINDS
            )
            if path:
                self._choices = choices
                self._export(figure_request(self._session, screen, choices, path))
            return path is not None

        dialog = ExportDialog(self._window, self._session, screen, self._choices, save)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()

    def export_run(self, screen: OnScreen) -> None:
        if self._session.mode.view == "compare":
            self._export_comparison(screen.theme, RUN_KINDS, whole_run=True)
            return
        self._run()
        title, choices = "Export the whole run", FigureChoices(WIDTH)
        if path := dialogs.save_path(self._window, title, self._suggest(""), RUN_KINDS):
            self._export(figure_request(self._session, screen, choices, path, whole_run=True))

    def export_slides(self, screen: OnScreen) -> None:
        self._run()
        name, choices = self._suggest("-slides.pdf"), FigureChoices(slide=True)
        if path := dialogs.save_path(self._window, "Export slides", name, {"pdf": "PDF"}):
            self._export(figure_request(self._session, screen, choices, path, whole_run=True))

    def _export_comparison(self, theme: str, kinds: dict[str, str], whole_run: bool) -> None:
        playground, name = self._playground, self._suggest("")
        if path := dialogs.save_path(self._window, "Export the comparison", name, kinds):
            request = comparison_request(self._session, theme, path, whole_run)
            runs = playground.document.instance, list(playground.comparison.panes)
            arguments = self._sources(), exporting.export_comparison, *runs, request

            def done(notes: list[str]) -> None:
                playground.messages.report(" ".join([f"Exported {path}.", *notes]))

            playground.file(
                Job("Exporting", guarded, arguments, done, playground.messages.fail), False
            )

    def export_program(self) -> None:
        playground, title = self._playground, "Export the integer program"
        if path := dialogs.save_path(self._window, title, self._suggest(""), PROGRAM_KINDS):
            instance, request = playground.document.instance, exporting.Request(path)
            arguments = self._sources(), write_program, instance, self._session.mode.delta, request

            def done(_: None) -> None:
                playground.messages.report(f"Exported {path}.")

            job = Job("Exporting", guarded, arguments, done, playground.messages.fail)
            playground.file(job, here=instance.costs.edge_count <= QUICK_POINTS // 10)

    def export_moves(self) -> None:
        self._run()
        name, kinds = self._suggest("-moves.csv"), {"csv": "CSV"}
        if path := dialogs.save_path(self._window, "Export the moves", name, kinds):
            self._export(exporting.Request(path, moves=True))

    def _export(self, request: exporting.Request) -> None:
        playground, trace = self._playground, self._run()

        def done(notes: list[str]) -> None:
            playground.messages.report(" ".join([f"Exported {request.path}.", *notes]))

        arguments = self._sources(), exporting.export, trace, request
        job = Job("Exporting", guarded, arguments, done, playground.messages.fail)
        try:
            playground.file(
                job, here=len(trace.solution.instance) <= QUICK_RUN and not request.whole_run
            )
        except DegtreeError as error:
            playground.messages.fail(error)

    def copy_picture(self, screen: OnScreen) -> None:
        request = figure_request(self._session, screen, FigureChoices(), Path("copy.png"))
        scene = picture(self._run(), self._playground.playback.position, request)
        QGuiApplication.clipboard().setImage(to_image(scene))
        self._playground.messages.report("Copied the picture.")

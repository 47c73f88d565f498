"""Setting homework and grading it, from the window. The work is done in a worker."""

import os
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QFileDialog,
    QFormLayout,
    QHeaderView,
    QPlainTextEdit,
    QProgressBar,
    QWidget,
)

from degtree_app import homework
from degtree_app.model.workers import Job, Worker
from degtree_app.window.parts.tables import TableView
from degtree_app.window.parts.widgets import (
    Buttons,
    announce,
    button,
    column,
    combo,
    label,
    line_edit,
    row,
    spin,
)
from degtree_app.window.shell import dialogs
from degtree_core import DegtreeError, Instance, Trace
from degtree_core.algorithms.registry import in_titles
from degtree_core.model.words import counted, listed
from degtree_core.teaching.homework import class_list, lower_bound, review, tasks, variants
from degtree_core.teaching.homework.assignment import FILE

POLL_MS = 50
VARIED, SAME = "varied", "same"
"""The two ways to set homework on the instance on screen."""

ShowRun = Callable[[Trace], object]


class PathField(QWidget):
    """A path that is typed, or chosen with `browse`."""

    def __init__(self, name: str, hint: str, browse: Callable[[], Path | str | None]) -> None:
        super().__init__()
        self.edit = line_edit(name, hint)
        choose = button("Choose…", lambda: self._take(browse()), name=f"Choose the {name.lower()}")
        choose.setAutoDefault(False)
        self.setLayout(row(self.edit, choose))

    def _take(self, path: Path | str | None) -> None:
        if path:
            self.edit.setText(str(path))

    def path(self) -> Path | None:
        text = self.edit.text().strip()
        return Path(os.path.expanduser(text)) if text else None  # noqa: PTH111 (it never raises)

    def required(self) -> Path:
        if path := self.path():
            return path
        raise DegtreeError(f"Choose the {self.edit.accessibleName().lower()} first.")


class WorkDialog(QDialog):
    """A form, a button that starts its job, and the job's report. Closing it cancels the job."""

    def __init__(self, parent: QWidget, title: str, verb: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.worker, self.form = Worker(), QFormLayout()
        self.form.setSpacing(8)
        self.report = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.report.setAccessibleName("Report")
        self.progress = QProgressBar(textVisible=False)
        self.progress.setAccessibleName("Progress")
        self.progress.hide()
        self.start = button(verb, self._start, "primary")
        self.start.setDefault(True)
        self.leave = button("Close", self.reject)
        self.openers = Buttons()
        self._timer = QTimer(self, interval=POLL_MS)
        self._timer.timeout.connect(self._poll)
        self.finished.connect(self.worker.close)

    def job(self) -> Job | None:
        raise NotImplementedError

    def folder_field(self, name: str, hint: str) -> PathField:
        return PathField(name, hint, lambda: QFileDialog.getExistingDirectory(self, name))

    def say(self, *lines: object) -> None:
        text = "\n".join(map(str, lines))
        self.report.setPlainText(text)
        announce(self, text)

    def offer_to_open(self, paths: Mapping[str, Path]) -> None:
        self.openers.offer([(title, partial(self._open, path)) for title, path in paths.items()])

    def _open(self, path: Path) -> None:
        if not QDesktopServices.openUrl(QUrl.fromLocalFile(path.absolute())):
            self.report.appendPlainText(f"No program here could open {path.absolute()}.")

    def submit(self, job: Job) -> None:
        self.offer_to_open({})
        self.worker.submit(job)
        self._timer.start()
        self._poll()

    def _start(self) -> None:
        try:
            if job := self.job():
                self.submit(job)
        except DegtreeError as error:
            self.say(in_titles(str(error)))

    def _poll(self) -> None:
        self.worker.poll()
        busy = self.worker.job is not None
        self.start.setEnabled(not busy)
        self.leave.setText("Cancel" if busy else "Close")
        self.progress.setVisible(busy)
        self.progress.setValue(round(100 * self.worker.progress))
        if not busy:
            self._timer.stop()


class SetHomework(WorkDialog):
    """The dialog that sets homework. It starts with the window's algorithm and δ, if they have
    any."""

    def __init__(self, parent: QWidget, algorithm: str, delta: int, shown: Instance) -> None:
        super().__init__(parent, "Set homework", "Make the homework")
        self._reader = Worker()
        self.finished.connect(self._reader.close)
        self.algorithm = combo("Algorithm")
        for name in tasks.SERVED:
            self.algorithm.addItem(tasks.title_of(name), name)
        self.algorithm.setCurrentIndex(max(0, self.algorithm.findData(algorithm)))
        self.delta = spin("Degree bound δ", 2, 9, min(delta, 4))
        self.kind = combo("Instances")
        self.kind.addItem("Points in the plane", variants.POINTS)
        self.kind.addItem("A small graph, with whole costs on its edges", variants.GRAPH)
        self._shown = shown
        if len(shown):
            varying = "moved a little" if shown.to_scale else "with other costs"
            self.kind.addItem(f"The instance on screen, {varying} for each student", VARIED)
            self.kind.addItem("The instance on screen, the same for everyone", SAME)
        self.n = spin("Vertices", variants.FEWEST - 1, variants.MOST)
        self.n.setSpecialValueText("automatic")
        self.seed = spin("Seed", 0, 2**31 - 1)
        self.students = PathField("Class list", "one id a line, or a table", self._browse)
        self.column = line_edit("Column of ids", "automatic")
        self.count = spin("Students", 1, class_list.MOST_STUDENTS, 30)
        self.practice = QCheckBox("Practice: the pages hold the answers and explain them")
        self.folder = self.folder_field("Folder", "where the files go")
        for title, widget in (
            ("Algorithm", self.algorithm),
            ("δ", self.delta),
            ("Set on", self.kind),
            ("Vertices", self.n),
            ("Seed", self.seed),
            ("Class list", self.students),
            ("Column of ids", self.column),
            ("Or this many students", self.count),
            ("Folder", self.folder),
        ):
            self.form.addRow(label(title), widget)
        buttons = row(self.openers, self.progress, None, self.start, self.leave)
        self.setLayout(column(self.form, self.practice, self.report, buttons, margin=14, gap=10))
        self.resize(620, 600)
        for box in (self.algorithm, self.kind):
            box.activated.connect(self._preview)
        for number in (self.delta, self.n, self.count):
            number.valueChanged.connect(self._preview)
        for edit in (self.students.edit, self.column):
            edit.textChanged.connect(self._preview)
        self._preview()

    def _browse(self) -> Path | None:
        self._reader.warm_up()  # so that it is ready once the user has chosen
        kinds = "Class lists (*.txt *.csv *.tsv *.xlsx);;All files (*)"
        return dialogs.open_path(self, "Class list", "", kinds)

    def _exercise(self) -> tasks.Task:
        name, delta, seed = self.algorithm.currentData(), self.delta.value(), self.seed.value()
        kind = self.kind.currentData()
        if kind in (VARIED, SAME):
            return tasks.task(name, delta, None, seed, self._shown, kind == SAME)
        n = self.n.value() if self.n.value() >= variants.FEWEST else None
        return tasks.task(name, delta, n, seed, kind)

    def _class(self) -> homework.Students:
        return homework.Students(
            self.students.path(), self.column.text().strip(), self.count.value()
        )

    def _preview(self) -> None:
        """Show how the list is read before anything is made of it."""
        who = self._class()
        self.count.setEnabled(not who.path)
        self.column.setEnabled(bool(who.path))
        bounding = self.algorithm.currentData() == lower_bound.NAME
        if bounding and self.kind.currentData() == variants.POINTS:
            self.kind.setCurrentIndex(self.kind.findData(variants.GRAPH))
        self.n.setEnabled(self.kind.currentData() in variants.KINDS)
        self.report.setPlainText("Reading the class list…")
        job = Job("Reading the class list", who.read, (), self._describe, self.say)
        self._reader.do(job, here=not who.path)
        self._timer.start()

    def _describe(self, found: tuple[list[str], list[str]]) -> None:
        students, notes = found
        try:
            exercise = self._exercise()
            lines = [
                f"{counted(len(students), 'student')}: {listed(students, 4)}.",
                f"Each gets an exercise on {exercise.described}.",
                *notes,
                *exercise.notes(),
            ]
        except DegtreeError as error:
            lines = [in_titles(str(error))]
        self.report.setPlainText("\n".join(lines))

    def _poll(self) -> None:
        self._reader.poll()
        super()._poll()
        if self._reader.job:
            self._timer.start()

    def job(self) -> Job:
        exercise, folder = self._exercise(), self.folder.required()
        self._reader.cancel()
        arguments = exercise, self._class(), self.practice.isChecked(), folder

        def done(made: homework.HomeworkReport) -> None:
            self.say(*made.report)
            self.offer_to_open({"Open a page": made.page, "Open the folder": folder})

        return Job("Making the homework", homework.make_for, arguments, done, self.say)


class GradeHomework(WorkDialog):
    """The dialog that grades hand-ins. It hides while one is shown in the window, and keeps its
    marks."""

    def __init__(self, parent: QWidget, show: ShowRun) -> None:
        super().__init__(parent, "Grade homework", "Grade")
        self._show, self._source = show, Path()
        self._rows: list[homework.Mark] = []
        self.folder = self.folder_field("Homework folder", f"the one with {FILE}")
        self.handins = self.folder_field("Folder of hand-ins", "its subfolders are read too")
        self.marks = PathField("Marks file", "marks.csv in the homework folder", self._browse)
        for field in (self.folder, self.handins, self.marks):
            self.form.addRow(label(field.edit.accessibleName()), field)
        self.table = TableView("Marks", lambda r, c: str(self._rows[r][c]))
        self.table.verticalHeader().hide()
        self.table.doubleClicked.connect(self._step_through)
        self.step = button("Step through", self._step_through)
        self.step.setAutoDefault(False)
        self._fill([])
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.report.setMaximumHeight(8 * self.fontMetrics().lineSpacing())
        buttons = row(self.step, self.openers, self.progress, None, self.start, self.leave)
        self.setLayout(column(self.form, self.table, self.report, buttons, margin=14, gap=10))
        self.resize(660, 600)

    def _browse(self) -> Path | None:
        suggestion = (self.folder.path() or Path()) / "marks.csv"
        return dialogs.save_path(self, "Marks file", suggestion, {"csv": "CSV"})

    def _fill(self, rows: list[homework.Mark]) -> None:
        self._rows = rows
        self.table.cells.reshape(len(rows), ("Student", "Score", "Status"))
        self.step.setEnabled(bool(rows))

    def job(self) -> Job | None:
        folder, handins = self.folder.required(), self.handins.required()
        marks = self.marks.path() or folder / "marks.csv"
        if os.path.lexists(marks):
            answer = dialogs.ask(self, f"{marks} exists. Replace it?", ["Replace", "Cancel"])
            if answer == "Cancel":
                return None

        def done(graded: homework.Graded) -> None:
            self._source = folder
            self._fill(graded.marks)
            self.table.selectRow(0)
            self.say(*graded.summary, f"The marks are in {marks}.")
            self.offer_to_open({"Open the folder": folder})

        return Job("Grading", homework.grade, (folder, [handins], marks), done, self.say)

    def _step_through(self) -> None:
        mark = self._rows[max(0, self.table.currentIndex().row())]

        def done(opened: tuple[Trace, list[str]]) -> None:
            self.hide()
            self._show(opened[0])

        def failed(error: object) -> None:
            self.report.appendPlainText(str(error))

        if not mark.handin:
            failed(f"There is no hand-in of {mark.student} to step through.")
        elif not self.worker.job:
            self.submit(
                Job("Opening", review.open_handin, (mark.handin, self._source), done, failed)
            )

"""Setting and grading homework, for the command line and the window alike."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from degtree_app.interrupts import holding_interrupts
from degtree_app.qt import application
from degtree_core import DegtreeError
from degtree_core.io.files import check_writable
from degtree_core.io.overwriting import guarding
from degtree_core.teaching.homework import class_list, grading, setting
from degtree_core.teaching.homework.assignment import read_homework
from degtree_core.teaching.homework.feedback import write_feedback
from degtree_core.teaching.homework.folder import own_files, page_of
from degtree_core.teaching.homework.handins import is_handin
from degtree_core.teaching.homework.marks_file import is_marks_file, write_marks
from degtree_core.teaching.homework.tasks import Task


class Mark(NamedTuple):
    student: str
    score: str
    status: str
    handin: Path | None


class Graded(NamedTuple):
    csv: str
    marks: list[Mark]
    summary: list[str]


class Students(NamedTuple):
    """A class of students: those in the list at `path`, or else `size` numbered ones."""

    path: Path | None
    column: str
    size: int

    def read(self) -> tuple[list[str], list[str]]:
        """Return the students' ids, and notes on how the list was read."""
        notes: list[str] = []
        if self.path:
            return class_list.read_class_list(self.path, self.column, notes), notes
        return class_list.numbered(self.size), notes


class HomeworkReport(NamedTuple):
    """The result of setting homework: a report for the teacher, and the first student's page."""

    report: list[str]
    page: Path


def make_for(exercise: Task, who: Students, practice: bool, folder: Path) -> HomeworkReport:
    """Read the class and write its homework's folder."""
    students, notes = who.read()
    notes += make(exercise, students, practice, folder)
    report = [setting.described(exercise, students, folder), *notes]
    return HomeworkReport(report, folder / page_of(students[0]))


def make(exercise: Task, students: Sequence[str], practice: bool, folder: Path) -> list[str]:
    """Write a homework's folder, and return notes for the teacher."""
    application(headless=True)
    with holding_interrupts():
        from degtree_app.painting.rendering import to_pdf, to_png

    painter = setting.Painter(to_pdf, to_png)
    return setting.set_homework(exercise, students, practice, folder, painter)


def grade(source: Path, handins: Sequence[Path], marks: Path | None) -> Graded:
    """Mark hand-ins against `source`, which is a homework's folder or its homework.json. The
    students' feedback is written to that folder."""
    homework, folder = read_homework(source), source if source.is_dir() else source.parent
    own = [source, *own_files(folder)]
    not_handins = set(map(os.path.realpath, own))
    files = [
        path
        for path in grading.files_in(handins)
        if os.path.realpath(path) not in not_handins and not is_marks_file(path)
    ]
    if marks:
        with guarding():  # or reading an earlier marks file here would forbid replacing it
            others = [marks] if is_handin(marks) else []
        with guarding(own, "belongs to the homework"), guarding(files + others, "is a hand-in"):
            check_writable(marks)
    grades = grading.grade(homework, files)
    rows = [
        Mark(one.student, f"{one.marking.score} of {one.marking.out_of}", one.status, one.source)
        for one in grades.results
    ]
    graded = Graded(grading.marks_csv(grades), rows, grading.summary(grades))
    if marks:
        graded.summary.extend(write_marks(marks, graded.csv))
    try:
        write_feedback(grades, folder)
        graded.summary.append(f"Each student's feedback is in {folder / grading.FEEDBACK}.")
    except DegtreeError as error:
        graded.summary.append(f"The feedback could not be written. {error}")
    return graded

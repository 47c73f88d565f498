"""Setting homework: from a class's ids to all the files of its folder."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from html import escape
from pathlib import Path
from typing import NamedTuple, TypeVar

from degtree_core.cancelling import tracked
from degtree_core.io.tree_tables import guard
from degtree_core.model.trace import Trace
from degtree_core.model.words import counted
from degtree_core.render.page.document import Page
from degtree_core.render.scene import Scene
from degtree_core.teaching.homework import folder as folders
from degtree_core.teaching.homework import handins, lower_bound, own, paper
from degtree_core.teaching.homework.assignment import (
    FILE,
    Homework,
    file_stem,
    homework_json,
    instance_object,
)
from degtree_core.teaching.homework.moodle import moodle_xml
from degtree_core.teaching.homework.tasks import Task, check_practice
from degtree_core.teaching.homework.variants import MARKED, PRACTICE
from degtree_core.teaching.pages.exercise import exercise_page
from degtree_core.teaching.pages.multipliers import multipliers_page
from degtree_core.teaching.pages.practice import practice_page
from degtree_core.teaching.pages.words import HOMEWORK

Item = TypeVar("Item")


class Painter(NamedTuple):
    """The two exports that need fonts, which the core does not have."""

    to_pdf: Callable[[Iterator[Scene], str], bytes]
    to_png: Callable[[Scene], bytes]


def set_homework(
    exercise: Task,
    students: Sequence[str],
    practice: bool,
    folder: Path,
    painter: Painter,
) -> list[str]:
    """Write the folder, and return notes for the teacher. Until every file has been made, the
    folder is not touched."""

    def watched(items: Iterable[Item], start: float, end: float) -> Iterator[Item]:
        message = "The homework was cancelled, and nothing was written."
        return tracked(items, len(students), message, start, end)

    if practice:
        check_practice(exercise)
    folders.check(folder)
    purpose = PRACTICE if practice else MARKED
    runs = {student: exercise.run_for(student, purpose) for student in watched(students, 0, 0.6)}
    instances = {student: run.solution.instance for student, run in runs.items()}
    homework = Homework(exercise.algorithm, exercise.delta, instances, exercise.seed, practice)
    title = paper.title_of(runs[students[0]])
    files = {FILE: homework_json(homework).encode(), "pages.csv": _pages_csv(students).encode()}
    for student, run in watched(runs.items(), 0.6, 0.7):
        page = practice_page(run, student) if practice else homework_page(homework, student, run)
        files[folders.page_of(student)] = page.encode()
    files["sheets.pdf"] = painter.to_pdf(
        watched(paper.sheets(runs, purpose.capitalize()), 0.7, 0.8),
        f"{purpose.capitalize()}: {title}",
    )
    files["key.pdf"] = painter.to_pdf(paper.key(runs), f"Key: {title}")
    category = f"degtree: {title}, {exercise.size}, seed {exercise.seed} ({homework.stamp})"
    may_tie = isinstance(exercise, own.OwnExercise) and exercise.same
    files["moodle.xml"] = moodle_xml(
        category, watched(runs.items(), 0.8, 1), painter.to_png, may_tie
    )
    return exercise.notes() + folders.write(folder, files)


def homework_page(homework: Homework, student: str, run: Trace) -> str:
    """A student's page. The hand-in that it saves includes the instance, so that the window can
    open it without the homework."""
    handin = {
        "format": handins.FORMAT,
        "version": handins.WITH_MULTIPLIERS if lower_bound.is_lower_bound(run) else 1,
        "student": student,
        "exercise": homework.fingerprint(student),
        "algorithm": homework.algorithm,
        "delta": homework.delta,
        "instance": instance_object(homework.instances[student]),
    }
    more = {"handin": handin, "file": f"handin-{file_stem(student)}.json"}
    whose = f"For <bdi>{escape(student)}</bdi>"
    if lower_bound.is_lower_bound(run):
        title, rule = paper.title_of(run), paper.rule_of(run)
        return multipliers_page(run, title, lower_bound.TASK, rule, whose, more)
    return exercise_page(run, HOMEWORK, whose, Page(), more)


def _pages_csv(students: Sequence[str]) -> str:
    out = io.StringIO()
    rows = [(guard(student), folders.page_of(student)) for student in students]
    csv.writer(out, lineterminator="\n").writerows([("student", "page"), *rows])
    return out.getvalue()


def described(exercise: Task, students: Sequence[str], folder: Path) -> str:
    return (
        f"{folder} holds {counted(len(students), 'exercise')} on {exercise.described}. "
        f"Send each student their page from {folders.PAGES}/, as pages.csv lists them, and keep "
        f"{FILE} for grading."
    )

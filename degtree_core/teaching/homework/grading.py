"""Marking a whole class. No hand-in, however broken, stops the others."""

import csv
import io
import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from degtree_core.cancelling import tracked
from degtree_core.errors import DegtreeError, brief
from degtree_core.io.folders import walk
from degtree_core.io.tree_tables import guard
from degtree_core.model.instance import printable
from degtree_core.model.trace import Trace
from degtree_core.model.words import counted, listed
from degtree_core.teaching.homework import lower_bound
from degtree_core.teaching.homework.assignment import FILE, Homework, file_stem
from degtree_core.teaching.homework.handins import Damaged, HandIn, read_handin
from degtree_core.teaching.marking import Marking, mark

MARKED, MISSING, DAMAGED, REPEATED, FOREIGN = "marked", "missing", "damaged", "repeated", "foreign"
FEEDBACK = "feedback"


class Fault(NamedTuple):
    """A file that was not marked, and why. `student` is empty unless it is one of the class."""

    kind: str
    path: Path
    student: str
    why: str

    def __str__(self) -> str:
        return printable(f"{self.kind.capitalize()}: {self.path}: {self.why}")


class Result(NamedTuple):
    """A row of the gradebook. `source` is the hand-in that was marked, if one was."""

    student: str
    run: Trace
    marking: Marking
    source: Path | None
    faults: Sequence[Fault]

    @property
    def status(self) -> str:
        return MARKED if self.source else self.faults[0].kind if self.faults else MISSING

    @property
    def feedback(self) -> str:
        """The student's feedback page, within the homework's folder."""
        return f"{FEEDBACK}/{file_stem(self.student)}.html"


class Grades(NamedTuple):
    results: Sequence[Result]
    faults: Sequence[Fault]

    def broken_rules(self) -> list[tuple[str, int, int]]:
        """Each rule, with how many students broke it and how often; the most often first."""
        times, students = Counter[str](), Counter[str]()
        for result in self.results:
            broken = [rule for move in result.marking.moves for rule in move.broke]
            times.update(broken)
            students.update(set(broken))
        order = sorted(times, key=lambda rule: (-times[rule], -students[rule], rule))
        return [(rule, students[rule], times[rule]) for rule in order]


def files_in(paths: Iterable[Path]) -> Iterator[Path]:
    """The files named, and those anywhere in the folders named but for hidden ones."""
    for path in paths:
        if not os.path.lexists(path):
            raise DegtreeError(f"There is no file or folder {path}, so nothing was graded.")
        if os.path.isdir(path):  # noqa: PTH112 (it answers False where Path may raise)
            yield from (file for file in walk(path) if file.name != FILE)
        else:
            yield path


def grade(homework: Homework, paths: Iterable[Path]) -> Grades:
    """Mark the hand-ins in these files and folders. The points are always the homework's."""
    received, faults = _sort_out(homework, files_in(paths))
    results = []
    for student in tracked(
        homework.instances, len(homework.instances), "The marking was cancelled."
    ):
        own = [fault for fault in faults if fault.student == student]
        results.append(_result(student, homework.run(student), received[student], own))
    repeated = [fault for result in results for fault in result.faults if fault.kind == REPEATED]
    return Grades(results, faults + repeated)


def mark_handin(run: Trace, handin: HandIn | None) -> Marking:
    """The marks for a hand-in of either kind, or for none."""
    if lower_bound.is_lower_bound(run):
        return lower_bound.mark(run, handin.multipliers if handin else None)
    return mark(run, handin.moves if handin else [])


def _result(
    student: str, run: Trace, received: Sequence[tuple[Path, HandIn]], faults: list[Fault]
) -> Result:
    """Mark one student. Of several hand-ins, the one saved last counts, or failing a time, the one
    named last."""
    if not received:
        return Result(student, run, mark_handin(run, None), None, faults)
    *earlier, (source, last) = sorted(received, key=lambda one: one[1].saved)
    marking = mark_handin(run, last)
    for path, other in earlier:
        why = (
            f"{brief(student)} also handed in {source}, which counts because it was "
            f"{'saved' if other.saved < last.saved else 'named'} later. It scores "
            f"{marking.score}, and this one would score {mark_handin(run, other).score}."
        )
        faults.append(Fault(REPEATED, path, student, why))
    return Result(student, run, marking, source, faults)


def _sort_out(
    homework: Homework, paths: Iterable[Path]
) -> tuple[dict[str, list[tuple[Path, HandIn]]], list[Fault]]:
    received, faults = defaultdict(list), []
    for path in paths:
        try:
            handin = read_handin(path)
        except Damaged as error:
            student = error.student if error.student in homework.instances else ""
            faults.append(Fault(DAMAGED, path, student, str(error)))
            continue
        if why := why_foreign(homework, handin):
            student = handin.student if handin.student in homework.instances else ""
            faults.append(Fault(FOREIGN, path, student, why))
        else:
            received[handin.student].append((path, handin))
    return received, faults


def why_foreign(homework: Homework, handin: HandIn) -> str:
    """Why a hand-in does not belong to this homework; empty if it does."""
    if handin.student not in homework.instances:
        return f"{brief(handin.student)} is not in this class."
    if handin.exercise and handin.exercise != homework.fingerprint(handin.student):
        return f"it was made for another exercise than the one set for {brief(handin.student)}."
    return ""


def marks_csv(grades: Grades) -> str:
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(["student", "score", "out_of", "status", "slips", "handin", "feedback", "note"])
    for result in grades.results:
        marking = result.marking
        notes = ["The tree is unfinished."] if result.source and not marking.finished else []
        writer.writerow(
            [
                guard(result.student),
                marking.score,
                marking.out_of,
                result.status,
                sum(not move.right for move in marking.moves),
                guard(printable(str(result.source or ""))),
                result.feedback,
                " ".join([*notes, *map(str, result.faults)]),
            ]
        )
    return out.getvalue()


def summary(grades: Grades) -> list[str]:
    """What the teacher should know, a line for each thing."""
    marked = [result.marking for result in grades.results if result.source]
    lines = [f"Marked {len(marked):,} of {counted(len(grades.results), 'student')}."]
    if marked:
        mean = sum(one.score for one in marked) / len(marked)
        lines[0] += f" Their mean is {mean:.1f} out of {max(one.out_of for one in marked)}."
    for rank, (rule, students, times) in enumerate(grades.broken_rules()):
        lead = "Also broken" if rank else "The rule broken most"
        lines.append(
            f"{lead} ({counted(times, 'time')}, by {counted(students, 'student')}): {rule}"
        )
    if any(one.moves for one in marked) and not grades.broken_rules():
        lines.append("No rule was broken.")
    if missing := [result.student for result in grades.results if not result.source]:
        lines.append(f"Missing ({len(missing):,}): {listed(missing, len(missing))}")
    return lines + [str(fault) for fault in grades.faults]

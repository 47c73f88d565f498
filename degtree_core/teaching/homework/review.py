"""A marked hand-in as a trace, to be stepped through with the reason for each mark."""

from copy import copy
from pathlib import Path

import numpy as np

from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import as_pairs
from degtree_core.io.documents import read_instance
from degtree_core.io.fields import field
from degtree_core.model.instance import printable
from degtree_core.model.solution import measured
from degtree_core.model.steps import Overlay, Step, change
from degtree_core.model.trace import Trace
from degtree_core.model.words import Words, counted, say
from degtree_core.teaching import marking, rules
from degtree_core.teaching.homework.assignment import FILE, model_run, read_homework
from degtree_core.teaching.homework.grading import mark_handin, why_foreign
from degtree_core.teaching.homework.handins import HandIn, read_handin
from degtree_core.teaching.marking import Marked, Marking

FOLDERS_UP = 3


class NeedsHomework(DegtreeError):
    """The hand-in's points are not to be found: ask for its homework.json."""


def open_handin(path: Path, homework: Path | None = None) -> tuple[Trace, list[str]]:
    """A hand-in as a trace, with notes for the user.

    The points come from `homework`, or else from a homework.json in or above the hand-in's
    folder. Only failing that are the hand-in's own used, and a note says so.
    """
    notes = []
    try:
        handin = read_handin(path)
        run = _run_in(homework, handin) if homework else _run_nearby(path, handin)
        if run is None and "instance" in handin.data:
            data = handin.data
            instance = read_instance(field(data, "instance", dict))
            run = model_run(instance, field(data, "algorithm", str), field(data, "delta", int))
            notes.append(
                f"Its {FILE} is not in or above its folder, so these points are the hand-in's "
                "own. Grading takes them from the homework."
            )
    except DegtreeError as error:
        raise DegtreeError(printable(f"Cannot open the hand-in {path}: {error}")) from None
    if run is None:
        raise NeedsHomework(
            printable(f"The hand-in {path} holds no points: put it beside its {FILE}.")
        )
    return review(handin.student, run, mark_handin(run, handin)), notes


def _run_in(path: Path, handin: HandIn) -> Trace:
    homework = read_homework(path)
    if why := why_foreign(homework, handin):
        raise DegtreeError(why)
    return homework.run(handin.student)


def _run_nearby(path: Path, handin: HandIn) -> Trace | None:
    for folder in path.absolute().parents[:FOLDERS_UP]:
        try:
            return _run_in(folder / FILE, handin)
        except DegtreeError:
            continue
    return None


def review(student: str, run: Trace, marks: Marking) -> Trace:
    old, first = run.solution.instance, run[0]
    instance = copy(old)
    instance.name = f"Hand-in of {student}"
    opening = f"{instance.name}: {marks.score} out of {marks.out_of}. {first.text}"
    steps = [Step(first.kind, first.line, opening, add=first.add, marks=first.marks)]
    for number, one in enumerate(marks.moves, 1):
        reason, overlays = explained(run, one)
        word, move = "right" if one.right else "wrong", rules.move_in_words(one.move, run)
        steps.append(move_step(run, one, f"Move {number} is {word} ({move}). {reason}", overlays))
    steps.append(Step("phase", run[-1].line, outcome(marks)))
    edges = as_pairs(marks.moves[-1].after.edges) if marks.moves else first.add
    solution = run.solution
    end = measured(instance, edges, solution.algorithm, solution.delta, solution.options)
    return Trace(end, steps, run.pseudocode)


def explained(run: Trace, one: Marked) -> tuple[str, list[Overlay]]:
    """The reason for a mark. Where the edges were wrong, it tells and shows the right ones."""
    if one.right_edges or marking.STOPPING in one.broke:
        return one.reason, []
    if not (best := marking.best_move(marking.referee_of(run), one.before)):
        return f"{one.reason} No move at all was allowed here.", []
    words = Words(run.solution.instance)
    reason = f"{one.reason} The algorithm's move was {rules.worked(best, words)}."
    return reason, [
        Overlay("accent", "should have entered", best.add, texts=[words.length(best.add[0])])
    ]


def move_step(run: Trace, one: Marked, text: str, overlays: list[Overlay]) -> Step:
    before, after, decides = one.before, one.after, marking.referee_of(run).decides
    return change(
        next(step.line for step in run if step.kind == decides),
        say("{text}", text=text),
        as_pairs(before.edges),
        as_pairs(after.edges),
        marks={v: after.mark(v) for v in np.flatnonzero(before.marks != after.marks).tolist()},
        overlays=overlays,
    )


def outcome(marks: Marking) -> str:
    if marks.reason:
        return f"{marks.reason} {marks.score} out of {marks.out_of}."
    slips = sum(not one.right for one in marks.moves)
    end = "The tree is finished" if marks.finished else "The tree is left unfinished"
    moves = f"{counted(len(marks.moves), 'move')} and {counted(slips, 'slip')}"
    return f"{end}, after {moves}: {marks.score} out of {marks.out_of}."

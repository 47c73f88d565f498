"""Feedback for each student: a page with the reason for every mark."""

from html import escape
from pathlib import Path
from string import Template

from degtree_core.io.files import make_folder, write_atomically
from degtree_core.model.trace import Trace
from degtree_core.render.page import look
from degtree_core.render.page.document import template
from degtree_core.render.svg import to_svg
from degtree_core.teaching import marking, rules
from degtree_core.teaching.homework import paper, review
from degtree_core.teaching.homework.grading import FEEDBACK, MISSING, Grades, Result, summary
from degtree_core.teaching.marking import Marked

SUMMARY = "summary.txt"
MOST_PICTURES = 12
METHOD = "Each move was judged on the tree that your own earlier moves left. A tie is right."


def write_feedback(grades: Grades, folder: Path) -> None:
    """Write a page for each student, and the summary. A student with no hand-in this time keeps an
    earlier page, so that late hand-ins can be graded by themselves."""
    make_folder(folder / FEEDBACK)
    for result in grades.results:
        path = folder / result.feedback
        if result.source or not path.exists():
            write_atomically(path, feedback_page(result))
    write_atomically(folder / SUMMARY, "\n".join(summary(grades)) + "\n")


def feedback_page(result: Result) -> str:
    marks, outcome = result.marking, review.outcome(result.marking)
    if not result.source:
        outcome = "No hand-in was received."
        if result.status != MISSING:
            outcome = f"Your hand-in could not be marked: {result.faults[0].why}"
    elif not marks.finished and marks.moves:
        best = marking.best_move(marking.referee_of(result.run), marks.moves[-1].after)
        if best:
            outcome += f" The next move would have been {rules.move_in_words(best, result.run)}."
        else:
            outcome += " No move was allowed from there."
    return Template(template("feedback.html")).substitute(
        heading=escape(paper.title_of(result.run)),
        student=escape(result.student),
        colours=look.colours(),
        style=template("base.css"),
        score=marks.score,
        out_of=marks.out_of,
        outcome=escape(outcome),
        method=escape(METHOD if marks.moves else ""),
        moves="\n".join(_move(result.run, *one) for one in enumerate(marks.moves, 1)),
    )


def _move(run: Trace, number: int, one: Marked) -> str:
    word, drawn = "right" if one.right else "wrong", ""
    reason, shown = review.explained(run, one)
    if not one.right and number <= MOST_PICTURES:
        step = review.move_step(run, one, reason, shown)
        drawn = to_svg(paper.picture(one.after, 360, 350, step), f"Your tree after move {number}")
    paragraphs = [reason, *(f"The rule: {rule}" for rule in one.broke)]
    return (
        f'<section class="{word}"><div>'
        f"<h2>Move {number} is {word}: {escape(rules.move_in_words(one.move, run))}</h2>"
        f"{''.join(f'<p>{escape(text)}</p>' for text in paragraphs)}</div>{drawn}</section>"
    )

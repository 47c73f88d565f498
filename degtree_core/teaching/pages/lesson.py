"""A lesson as a page. Every run, proof and verdict in it is worked out when the page is made."""

from bisect import bisect_left, bisect_right
from html import escape
from typing import Any

from degtree_core.cancelling import tracked
from degtree_core.model.instance import printable
from degtree_core.render.links import terms
from degtree_core.render.page.document import Page
from degtree_core.render.page.frames import share_run, steps_shown
from degtree_core.teaching import quiz, rich_text, staging
from degtree_core.teaching.lessons import Lesson, Question, Screen
from degtree_core.teaching.lessons.writing import lesson_text
from degtree_core.teaching.pages import practice
from degtree_core.teaching.pages.exercise import exercise_view
from degtree_core.teaching.pages.words import PRACTICE, WHY_NOT
from degtree_core.teaching.tutor import Tutor

PREDICT_UP_TO = 20
"""The page holds a verdict on every possible move, so it asks about no more vertices than this."""

_WORDS = {
    "place": "· {number} of {count}",
    "evidence": quiz.EVIDENCE,
    "live": (
        "Part of this screen needs a live solver, which only the degtree window has. This page "
        "shows its picture. To do it, open the lesson's file in the window and go to screen "
        "{number}."
    ),
}


def lesson_page(
    lesson: Lesson, stem: str, notes: list[str], links: str = "", dark: bool = False
) -> str:
    """`stem` names the lesson's file, which the page offers. `links` is HTML for its last screen.
    What the page cannot do is added to `notes`."""
    page, title = Page(), printable(lesson.title)
    page.words |= _WORDS
    screens = tracked(lesson.screens, len(lesson.screens), "The export was cancelled.")
    for number, screen in enumerate(screens, 1):
        found: list[str] = []
        page.screens.append(
            {
                "title": "" if screen.title == lesson.title else printable(screen.title),
                "text": _html(page, screen.text),
                "view": _view(page, screen, found),
                "question": _question(page, screen.question, found) if screen.question else None,
            }
        )
        notes += [f"Screen {number} of “{title}”: {note}" for note in dict.fromkeys(found)]
    file = {"file": f"{stem}.toml", "text": lesson_text(lesson)}
    ending = links or escape(quiz.LAST_SCREEN)
    return page.html("Lesson", title, dark=dark, lesson=file, ending=ending)


def comparison_page(stage: staging.Stage, heading: str, notes: list[str], dark: bool) -> str:
    """A page with only these runs side by side."""
    page = Page()
    page.screens.append({"view": _runs(page, stage, False, notes)})
    return page.html("Side by side", heading, notes=notes, dark=dark)


def _html(page: Page, text: str) -> str:
    """A lesson's text, in which each term of the glossary explains itself where it first comes."""
    explained: set[str] = set()

    def write(stretch: str) -> str:
        parts = []
        for piece in terms(stretch):
            words = escape(piece.text)
            if piece.meaning and piece.meaning not in explained:
                explained.add(piece.meaning)
                words = f'<span data-meaning="{page.share(piece.meaning)}">{words}</span>'
            parts.append(words)
        return "".join(parts)

    return rich_text.to_html(text, write=write)


def _question(page: Page, question: Question, notes: list[str]) -> dict[str, Any]:
    choices = []
    for index, text in enumerate(question.choices):
        right, heading, reason, evidence = quiz.mark_choice(question, index)
        choices.append(
            {
                "text": rich_text.to_html(text, inline=True),
                "right": right,
                "heading": heading,
                "reason": _html(page, reason),
                "view": _view(page, evidence, notes) if evidence else None,
            }
        )
    return {"ask": rich_text.to_html(question.ask, inline=True), "choices": choices}


def _view(page: Page, screen: Screen, notes: list[str]) -> dict[str, Any]:
    stage, live = staging.stage(screen), staging.needs_window(screen)
    if screen.activity in ("predict", "why-not") and not screen.compare:
        if len(screen.instance) > PREDICT_UP_TO:
            live = True
            notes.append(
                f"a page asks about moves on at most {PREDICT_UP_TO} vertices, so this one only "
                "plays its run."
            )
        elif asked := _exercise(page, screen, stage):
            return asked | {"lengths": screen.lengths, "live": live}
    return _runs(page, stage, screen.lengths, notes) | {"live": live}


def _runs(page: Page, stage: staging.Stage, lengths: bool, notes: list[str]) -> dict[str, Any]:
    """Each pane has its own frame for each frame of the leading run, which the controls move."""
    shown = [steps_shown(pane.trace, notes) for pane in stage.panes]
    leading = [0, *shown[stage.pacing.leader]]
    panes = [
        {
            "run": share_run(page, pane.trace, steps, pane.extras, lengths),
            "title": printable(pane.title),
            "frames": [bisect_right(steps, k) for k in positions[leading].tolist()],
        }
        for pane, steps, positions in zip(stage.panes, shown, stage.pacing.positions, strict=True)
    ]
    return {
        "panes": panes,
        "step": bisect_right(leading, stage.step) - 1,
        "difference": stage.difference and bisect_left(leading, stage.difference),
        "lengths": lengths,
    }


def _exercise(page: Page, screen: Screen, stage: staging.Stage) -> dict[str, Any] | None:
    """A screen's exercise: Predict from its step on, or Why not at that step. None if the run makes
    no decisions."""
    referee, run = screen.settings.algorithm.referee, stage.panes[0].trace
    if not (isinstance(referee, Tutor) and (asked := staging.decisions_asked(screen, stage))):
        return None
    kind = PRACTICE if screen.activity == "predict" else WHY_NOT
    answers = practice.answers(page, referee, asked, hints=screen.lengths, scored=kind == PRACTICE)
    return exercise_view(page, run, referee, asked[0].before, kind, {"answers": answers})

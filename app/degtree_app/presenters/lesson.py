"""The page of an open lesson: a screen's text, its question, and the way on."""

from collections.abc import Sequence
from typing import NamedTuple

from degtree_app.model.session import OpenLesson, Session
from degtree_core.teaching import quiz
from degtree_core.teaching.quiz import QuizVerdict
from degtree_core.teaching.rich_text import to_plain


class QuizView(NamedTuple):
    """`chosen` is the index of the choice that `verdict` marks. Both are None before an answer."""

    ask: str
    choices: Sequence[str]
    chosen: int | None = None
    verdict: QuizVerdict | None = None


class LessonView(NamedTuple):
    """`quiz` is None if the screen has no question, or while an activity is asking its own.
    `can_go_back` is None if the lesson has one screen, and so no Back button."""

    heading: str
    text: str
    quiz: QuizView | None
    progress: str
    can_go_back: bool | None
    next_title: str
    can_edit: bool = False
    """Is a teacher trying this lesson, so that the page offers a way back to the editor?"""

    @property
    def spoken(self) -> str:
        """What a screen reader says when the page comes up."""
        ask = to_plain(self.quiz.ask, inline=True) if self.quiz else ""
        parts = self.heading and f"{self.heading}.", to_plain(self.text), ask
        return " ".join(filter(None, parts))


def lesson_view(session: Session) -> LessonView | None:
    """The page of the open lesson, or None if no lesson is open."""
    if not (opened := session.lesson):
        return None
    screen, count = opened.screen, len(opened.lesson.screens)
    can_go_back = opened.place > 0 if count > 1 else None
    if opened.finished:
        if session.is_trying_draft:
            text = "That was the last screen. A student would now be told what to do next."
            return LessonView(quiz.FINISHED, text, None, "", can_go_back, "Back to the editor")
        text = quiz.closing_words(opened.following)
        next_title = "Next lesson" if opened.following else "Close"
        return LessonView(quiz.FINISHED, text, None, "", can_go_back, next_title)
    asked, held = _quiz_view(opened), session.holds_question
    return LessonView(
        heading="" if screen.title == opened.lesson.title else screen.title,
        text=quiz.EVIDENCE if asked and asked.verdict and asked.verdict.evidence else screen.text,
        quiz=None if held else asked,
        progress=f"{opened.place + 1} of {count}" if count > 1 else "",
        can_go_back=can_go_back,
        next_title="Next" if held or opened.place + 1 < count else "Finish",
        can_edit=session.is_trying_draft,
    )


def _quiz_view(opened: OpenLesson) -> QuizView | None:
    if not (question := opened.screen.question):
        return None
    verdict = None if opened.chosen is None else quiz.mark_choice(question, opened.chosen)
    return QuizView(question.ask, question.choices, opened.chosen, verdict)

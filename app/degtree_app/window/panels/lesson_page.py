"""A lesson's text and question, one screen at a time."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy, QWidget

from degtree_app.model.session import Session
from degtree_app.window.panels.figures import Figures
from degtree_app.window.panels.outcome import Outcome
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.linked_text import LinkedText
from degtree_app.window.parts.widgets import (
    announce,
    button,
    column,
    empty,
    frame,
    keeping_keys,
    label,
    row,
    scrolling,
    set_role,
)
from degtree_core.teaching.lessons import Lesson, Screen

FIGURES_HEIGHT = 215


class Answer(QPushButton):
    """A button whose text wraps."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.setAccessibleName(text)
        self.setCheckable(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setLayout(row(label(text, wrap=True), margin=9))
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Minimum)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)


class LessonPage(QWidget):
    """At a projector it stands in for the side panel, so it shows the figures too if they fit."""

    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._session, self._appearance = session, appearance
        self._screen: Screen | None = None
        self.heading, self.text = (
            label(role="subheading", wrap=True),
            LinkedText(appearance, "narration"),
        )
        self.ask, self.verdict = label(role="subheading", wrap=True), label(wrap=True)
        self.count = label(role="caption")
        self.answers: list[Answer] = []
        self._answers = column()
        self.back = button("Back", partial(session.turn_lesson, -1))
        self.next = button("Next", partial(session.turn_lesson, 1), "primary")
        parts = self.heading, self.text, self.ask, self._answers, self.verdict
        self._body = frame(column(*parts, None, gap=10))
        self._figures: QWidget | None = None
        turning = row(self.back, None, self.count, None, self.next)
        self._layout = column(scrolling(self._body), turning)
        self._layout.setStretch(0, 1)
        self.setLayout(self._layout)
        session.turned.connect(self.refresh)

    def refresh(self) -> None:
        opened = self._session.lesson
        if opened and opened.screen is not self._screen:
            self._show(opened.lesson, opened.place)
        self._screen = opened.screen if opened else None
        self._place_figures()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place_figures()

    def _place_figures(self) -> None:
        session, look = self._session, self._appearance
        wanted = session.presenting and session.mode.view == "run"
        if wanted and not self._figures:
            figures = Figures(session.playground.runner, look)
            self._figures = frame(column(figures, Outcome(session, look)))
            self._layout.insertWidget(1, self._figures)
        if self._figures:
            height = round(FIGURES_HEIGHT * look.zoom)
            room = self.height() - self._body.heightForWidth(self.width()) - self.next.height()
            self._figures.setFixedHeight(height)
            self._figures.setVisible(wanted and room > height + 12)

    def _show(self, lesson: Lesson, index: int) -> None:
        screen, count = lesson.screens[index], len(lesson.screens)
        self.heading.setText(screen.title)
        self.heading.setVisible(screen.title not in ("", lesson.title))
        self.text.show_text(screen.text)
        self.ask.setText(screen.question.ask if screen.question else "")
        self.verdict.clear()
        empty(self._answers)
        self.answers = (
            [keeping_keys(Answer(choice)) for choice in screen.question.choices]
            if screen.question
            else []
        )
        for number, answer in enumerate(self.answers, 1):
            answer.clicked.connect(partial(self._answered, number))
            self._answers.addWidget(answer)
            answer.show()
        self.count.setText(f"{index + 1} of {count}" if count > 1 else "")
        self.back.setVisible(count > 1)
        self.back.setEnabled(index > 0)
        self.next.setText("Next" if index + 1 < count else "Finish")
        self.next.setAccessibleName(self.next.text())
        announce(self.text, f"{screen.text} {self.ask.text()}")

    def _answered(self, number: int, *_: object) -> None:
        question = self._screen.question if self._screen else None
        assert question is not None
        for other, answer in enumerate(self.answers, 1):
            answer.setChecked(other == number)
        right = number == question.answer
        self.verdict.setText(f"Right. {question.explain}" if right else "Not quite. Try another.")
        set_role(self.verdict, "good" if right else "bad")
        announce(self.verdict, self.verdict.text())
        self._place_figures()

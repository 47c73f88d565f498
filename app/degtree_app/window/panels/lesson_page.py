"""A lesson's text and question, one screen at a time."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QSizePolicy, QWidget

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
    def __init__(self, set_up: Callable[[Screen], bool], finish: Callable[[], object]) -> None:
        """`set_up` puts a screen on show, and answers False if the user would rather not."""
        super().__init__()
        self._set_up, self._finish = set_up, finish
        self.lesson: Lesson | None = None
        self.index = 0
        self.heading, self.text = (
            label(role="subheading", wrap=True),
            label(role="narration", wrap=True),
        )
        self.ask, self.verdict, self.count = (
            label(role="subheading", wrap=True),
            label(wrap=True),
            label(role="caption"),
        )
        self.answers: list[Answer] = []
        self._answers = column()
        self.back, self.next = (
            button("Back", lambda: self._turn(-1)),
            button("Next", lambda: self._turn(1), "primary"),
        )
        body = column(self.heading, self.text, self.ask, self._answers, self.verdict, None, gap=10)
        self.setLayout(
            column(scrolling(frame(body)), row(self.back, None, self.count, None, self.next))
        )

    def start(self, lesson: Lesson, index: int = 0) -> bool:
        screen = lesson.screens[index]
        if not self._set_up(screen):
            return False
        self.lesson, self.index, count = lesson, index, len(lesson.screens)
        self.heading.setText(screen.title)
        self.heading.setVisible(screen.title not in ("", lesson.title))
        self.text.setText(screen.text)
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
        self.count.setText(f"{index + 1} of {count}" * (count > 1))
        self.back.setVisible(count > 1)
        self.back.setEnabled(index > 0)
        self.next.setText("Next" if index + 1 < count else "Finish")
        self.next.setAccessibleName(self.next.text())
        announce(self.text, f"{screen.text} {self.ask.text()}")
        return True

    def _turn(self, by: int) -> None:
        if self.lesson and self.index + by < len(self.lesson.screens):
            self.start(self.lesson, self.index + by)
        else:
            self._finish()

    def _answered(self, number: int, *_: object) -> None:
        question = self.lesson.screens[self.index].question if self.lesson else None
        assert question is not None
        for other, answer in enumerate(self.answers, 1):
            answer.setChecked(other == number)
        right = number == question.answer
        self.verdict.setText(f"Right. {question.explain}" if right else "Not quite. Try another.")
        set_role(self.verdict, "good" if right else "bad")
        announce(self.verdict, self.verdict.text())

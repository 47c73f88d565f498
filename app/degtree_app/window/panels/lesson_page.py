"""A lesson's text and question, one screen at a time."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy, QWidget

from degtree_app.model.session import Session
from degtree_app.model.signal import Signal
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
from degtree_core.teaching.lessons import Lesson, Question, Reply, Screen, following

FIGURES_HEIGHT = 215
EVIDENCE = "The picture now shows an example for the answer that you chose."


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


class Quiz(QWidget):
    """A question. Each answer gets its reason, and the run that bears that out."""

    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._session = session
        self.ask, self.verdict = label(role="subheading", wrap=True), label()
        self.reason = LinkedText(appearance)
        self.answers: list[Answer] = []
        self._answers = column()
        self.reply = frame(column(self.verdict, self.reason, margin=9, gap=3), "card")
        self.answered = Signal()
        self.setLayout(column(self.ask, self._answers, self.reply, gap=10))

    def put(self, question: Question | None) -> None:
        self.ask.setText(question.ask if question else "")
        self.reply.hide()
        empty(self._answers)
        self.answers = []
        if not question:
            return
        for index, choice in enumerate(question.choices):
            self.answers.append(answer := keeping_keys(Answer(choice)))
            answer.clicked.connect(partial(self._answer, question, index))
            self._answers.addWidget(answer)
            answer.show()

    def _answer(self, question: Question, index: int, *_: object) -> None:
        for other, answer in enumerate(self.answers):
            answer.setChecked(other == index)
        right, reply = index + 1 == question.answer, question.replies[index]
        self.verdict.setText("Right." if right else "Not quite. Try another.")
        set_role(self.verdict, "good" if right else "bad")
        self.reason.show_text(reply.text)
        self.reason.setVisible(bool(reply.text))
        self.reply.show()
        focused = self.answers[index].hasFocus()
        self._session.show_evidence(reply)
        if focused:
            self.answers[index].setFocus()
        announce(self.verdict, f"{self.verdict.text()} {reply.text}")
        self.answered.emit(reply)


class LessonPage(QWidget):
    """At a projector it stands in for the side panel, so it shows the figures too if they fit."""

    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._session, self._appearance = session, appearance
        self._screen: Screen | None = None
        self._following: Lesson | None = None
        self.heading, self.text = (
            label(role="subheading", wrap=True),
            LinkedText(appearance, "narration"),
        )
        self.quiz, self.count = Quiz(session, appearance), label(role="caption")
        self.back = button("Back", partial(session.turn_lesson, -1))
        self.next = button("Next", self._go_on, "primary")
        self._body = frame(column(self.heading, self.text, self.quiz, None, gap=10))
        self._scroller = scrolling(self._body)
        self._figures: QWidget | None = None
        turning = row(self.back, None, self.count, None, self.next)
        self._layout = column(self._scroller, turning)
        self._layout.setStretch(0, 1)
        self.setLayout(self._layout)
        session.turned.connect(self.refresh)
        session.playground.changed.connect(self._offer)
        self.quiz.answered.connect(self._answered)
        self._scroller.verticalScrollBar().rangeChanged.connect(self._keep_reply_in_view)

    def refresh(self) -> None:
        opened = self._session.lesson
        screen = opened.screen if opened and not opened.finished else None
        if opened and opened.finished and self._screen:
            self._show_end(opened.lesson)
        elif opened and screen and screen is not self._screen:
            self._show(opened.lesson.title, screen)
        if screen is not self._screen:
            self.text.setMinimumHeight(0)
        self._screen = screen
        self._offer()
        self._place_figures()

    def _offer(self) -> None:
        if not (opened := self._session.lesson):
            return
        count, held = len(opened.lesson.screens), self._session.holds_question
        self.quiz.setVisible(bool(self.quiz.answers) and not held)
        self.count.setText(f"{opened.place + 1} of {count}" if count > 1 and self._screen else "")
        self.back.setVisible(count > 1)
        self.back.setEnabled(opened.place > 0)
        if opened.finished:
            title = "Next lesson" if self._following else "Close"
        else:
            title = "Next" if held or opened.place + 1 < count else "Finish"
        self.next.setText(title)
        self.next.setAccessibleName(title)

    def _answered(self, reply: Reply) -> None:
        """The screen's text would contradict another run. Its room stays, and so do the choices."""
        assert self._screen
        self.text.setMinimumHeight(self.text.height())
        self.text.show_text(EVIDENCE if reply.evidence else self._screen.text)
        self._place_figures()

    def _go_on(self) -> None:
        if self._screen:
            self._session.turn_lesson(1)
        elif self._following:
            self._session.open_lesson(self._following)
        else:
            self._session.end_lesson()

    def _keep_reply_in_view(self, _: int, most: int) -> None:
        self._scroller.verticalScrollBar().setValue(most if self.quiz.reply.isVisible() else 0)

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

    def _show(self, title: str, screen: Screen) -> None:
        self.heading.setText(screen.title)
        self.heading.setVisible(screen.title not in ("", title))
        self.text.show_text(screen.text)
        self.quiz.put(screen.question)
        announce(self.text, f"{screen.text} {self.quiz.ask.text()}")

    def _show_end(self, lesson: Lesson) -> None:
        self._following = following(lesson, self._session.playground.catalogue)
        if self._following:
            text = f"The next lesson is “{self._following.title}”."
        else:
            text = "The Learn menu has all the lessons, and activities for your own points."
        self.heading.setText("You have finished this lesson")
        self.heading.show()
        self.text.show_text(text)
        self.quiz.put(None)
        announce(self.text, f"{self.heading.text()}. {text}")

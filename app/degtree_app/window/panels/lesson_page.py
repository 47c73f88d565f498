"""A lesson's text and question, one screen at a time."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy, QWidget

from degtree_app.model import authoring, commands
from degtree_app.model.session import Session
from degtree_app.presenters.lesson import LessonView, QuizView, lesson_view
from degtree_app.presenters.side_panel import has_room_for_figures
from degtree_app.window.panels.figures import FiguresPanel
from degtree_app.window.panels.outcome import OutcomePanel
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.linked_text import LinkedText, MarkedUpLine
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
from degtree_core.teaching.rich_text import to_plain

FIGURES_HEIGHT = 215


class AnswerButton(QPushButton):
    """A button whose text wraps."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.setAccessibleName(to_plain(text, inline=True))
        self.setCheckable(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        words = MarkedUpLine()
        words.show_text(text)
        self.setLayout(row(words, margin=9))
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Minimum)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)


class Quiz(QWidget):
    """A question, its choices, and the verdict on the one that was chosen."""

    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._session = session
        self._view = QuizView("", ())
        self.ask, self.verdict = MarkedUpLine("subheading"), label()
        self.reason = LinkedText(appearance)
        self.answers: list[AnswerButton] = []
        self._answers = column()
        self.reply = frame(column(self.verdict, self.reason, margin=9, gap=3), "card")
        self.setLayout(column(self.ask, self._answers, self.reply, gap=10))

    def show_view(self, view: QuizView | None) -> None:
        self.setVisible(view is not None)
        if view is None:
            return
        old, self._view = self._view, view
        self.ask.show_text(view.ask)
        if view.choices != old.choices:
            self._make_buttons()
        for index, answer in enumerate(self.answers):
            answer.setChecked(index == view.chosen)
        if verdict := view.verdict:
            self.verdict.setText(verdict.heading)
            set_role(self.verdict, "good" if verdict.right else "bad")
            self.reason.show_text(verdict.reason)
            self.reason.setVisible(bool(verdict.reason))
        self.reply.setVisible(verdict is not None)

    def _make_buttons(self) -> None:
        empty(self._answers)
        self.answers = [keeping_keys(AnswerButton(choice)) for choice in self._view.choices]
        for index, answer in enumerate(self.answers):
            answer.clicked.connect(partial(self._answer, index))
            self._answers.addWidget(answer)
            answer.show()

    def _answer(self, index: int, *_: object) -> None:
        focused = self.answers[index].hasFocus()
        self._session.answer_question(index)  # showing its evidence gives the picture the focus
        if focused:
            self.answers[index].setFocus()
        announce(self.verdict, f"{self.verdict.text()} {self.reason.text()}")


class LessonPage(QWidget):
    """The drawer's page for a lesson. At a projector the side panel is hidden, so this page also
    shows the figures if they fit."""

    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._session, self._appearance = session, appearance
        self._view: LessonView | None = None
        self.heading = label(role="subheading", wrap=True)
        self.text = LinkedText(appearance, "narration")
        self.quiz, self.count = Quiz(session, appearance), label(role="caption")
        self.back = button("Back", partial(session.turn_lesson, -1))
        self.next = button("Next", partial(commands.go_on_in_lesson, session), "primary")
        self._body = frame(column(self.heading, self.text, self.quiz, None, gap=10))
        self._scroller = scrolling(self._body)
        self._figures: QWidget | None = None
        turning = row(self.back, None, self.count, None, self.next)
        self.edit = button("Back to the editor", partial(authoring.back_to_editor, session))
        self._layout = column(self._scroller, turning, self.edit)
        self._layout.setStretch(0, 1)
        self.setLayout(self._layout)
        for news in (session.turned, session.playground.runner.presented):
            news.connect(self._place_figures)
        session.playground.changed.connect(self.refresh)
        self._scroller.verticalScrollBar().rangeChanged.connect(self._keep_reply_in_view)

    def refresh(self) -> None:
        old, view = self._view, lesson_view(self._session)
        self._view = view
        if view is None:
            return
        self.quiz.show_view(view.quiz)
        if view == old:
            return
        answered = bool(view.quiz and view.quiz.verdict)
        # An answer may replace the text. Its room stays, so the choices stay under the mouse.
        self.text.setMinimumHeight(self.text.height() if answered else 0)
        self.heading.setText(view.heading)
        self.heading.setVisible(bool(view.heading))
        self.text.show_text(view.text)
        self.count.setText(view.progress)
        self.back.setVisible(view.can_go_back is not None)
        self.back.setEnabled(bool(view.can_go_back))
        self.edit.setVisible(view.can_edit)
        self.next.setText(view.next_title)
        self.next.setAccessibleName(view.next_title)
        if not answered:
            announce(self.text, view.spoken)
        self._place_figures()

    def _keep_reply_in_view(self, _: int, most: int) -> None:
        self._scroller.verticalScrollBar().setValue(most if self.quiz.reply.isVisible() else 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place_figures()

    def _place_figures(self) -> None:
        session, look = self._session, self._appearance
        wanted = session.presenting and session.mode.view == "run"
        wanted = wanted and has_room_for_figures(session)
        if wanted and not self._figures:
            figures = FiguresPanel(session.playground, look)
            self._figures = frame(column(figures, OutcomePanel(session, look)))
            self._layout.insertWidget(1, self._figures)
        if self._figures:
            height = round(FIGURES_HEIGHT * look.zoom)
            room = self.height() - self._body.heightForWidth(self.width()) - self.next.height()
            self._figures.setFixedHeight(height)
            self._figures.setVisible(wanted and room > height + 12)

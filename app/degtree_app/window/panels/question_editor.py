"""The part of the lesson editor in which a question and its choices are typed."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QRadioButton, QWidget

from degtree_app.model import authoring
from degtree_app.model.session import Session
from degtree_app.presenters.lesson_editor import ChoiceForm, QuestionForm
from degtree_app.window.parts.text_box import TextBox
from degtree_app.window.parts.widgets import button, column, frame, keeping_keys, label, row

Doing = Callable[..., Callable[[], None]]
"""Binds a command and its arguments to the session, so that its error is shown to the user."""


class ChoiceEditor(QFrame):
    def __init__(self, session: Session, index: int, doing: Doing) -> None:
        super().__init__()
        draft, name = session.draft, f"choice {index + 1}"
        self.setProperty("role", "card")
        self.right = keeping_keys(QRadioButton("Right answer"))
        self.right.setAutoExclusive(False)  # the draft says which one is on
        self.right.setAccessibleName(f"The right answer is {name}")
        self.right.clicked.connect(lambda: draft.set_right_choice(index))
        self.remove = button(
            "Remove", doing(authoring.remove_choice, index), "flat", f"Remove {name}"
        )
        self.text = TextBox(
            f"The text of {name}",
            name.capitalize(),
            partial(draft.set_choice, index),
            one_paragraph=True,
        )
        self.explanation = TextBox(
            f"The explanation of {name}",
            "Why it is right, or wrong",
            partial(draft.set_explanation, index),
        )
        self.take = button(
            "Explain with this picture",
            doing(authoring.take_evidence, index),
            name=f"Explain {name} with this picture",
        )
        self.take.setToolTip("A student who picks this choice is shown what is showing now.")
        self.evidence = label(role="caption", wrap=True)
        show = button("Show", doing(authoring.show_evidence, index), name=f"Show {name}'s picture")
        drop = button(
            "Drop", partial(draft.set_evidence, index, None), name=f"Drop {name}'s picture"
        )
        evidence = row(self.evidence, show, drop)
        evidence.setStretch(0, 1)
        self._evidence = frame(evidence)
        head = row(self.right, None, self.remove)
        parts = head, self.text, self.explanation, self._evidence, row(self.take, None)
        self.setLayout(column(*parts, margin=7, gap=4))
        self.controls = self.text, self.explanation, self.right, self.remove, show, drop, self.take

    def show_form(self, form: ChoiceForm) -> None:
        self.right.setChecked(form.right)
        self.remove.setVisible(form.removable)
        self.text.show_text(form.text)
        self.explanation.show_text(form.explanation)
        self.evidence.setText(form.evidence)
        self._evidence.setVisible(bool(form.evidence))
        self.take.setVisible(not form.evidence)


class QuestionEditor(QWidget):
    """While the screen has no question, it is only the button that adds one."""

    def __init__(self, session: Session, doing: Doing) -> None:
        super().__init__()
        self._session, self._doing = session, doing
        self.add = button("Add a question", self._add_question)
        self.ask = TextBox(
            "The question", "The question", session.draft.set_ask, one_paragraph=True
        )
        self.choices: list[ChoiceEditor] = []
        self._cards = column()
        self._more = button("Add a choice", self._add_choice)
        remove = button("Remove the question", doing(authoring.remove_question))
        heading = label("Question", "subheading")
        self._form = frame(column(heading, self.ask, self._cards, row(self._more, None, remove)))
        layout = column(self.add, self._form, gap=0)
        layout.setAlignment(self.add, Qt.AlignmentFlag.AlignLeft)
        self.setLayout(layout)

    def _add_question(self) -> None:
        self._session.draft.add_question()
        self.ask.setFocus()

    def _add_choice(self) -> None:
        self._session.draft.add_choice()
        self.choices[-1].text.setFocus()

    def show_form(self, form: QuestionForm | None) -> None:
        self.add.setVisible(form is None)
        self._form.setVisible(form is not None)
        if form is None:
            return
        self.ask.show_text(form.ask)
        while len(self.choices) > len(form.choices):
            (card := self.choices.pop()).hide()
            card.deleteLater()
        while len(self.choices) < len(form.choices):
            self._add_card()
        for card, choice in zip(self.choices, form.choices, strict=True):
            card.show_form(choice)

    def _add_card(self) -> None:
        """Add the controls for one more choice, and put them in their place in the order of Tab."""
        before: QWidget = self.choices[-1].take if self.choices else self.ask
        card = ChoiceEditor(self._session, len(self.choices), self._doing)
        self.choices.append(card)
        self._cards.addWidget(card)
        card.show()
        for control in card.controls:
            QWidget.setTabOrder(before, control)
            before = control

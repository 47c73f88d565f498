"""The drawer's page in which a teacher makes a lesson."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication, QListWidget, QWidget

from degtree_app.model import authoring
from degtree_app.model.session import Session
from degtree_app.presenters.lesson_editor import HOW_TO_BEGIN, ScreenForm, editor_view
from degtree_app.window.panels.question_editor import QuestionEditor
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.linked_text import LinkedText
from degtree_app.window.parts.text_box import TextBox
from degtree_app.window.parts.widgets import (
    button,
    column,
    frame,
    keeping_keys,
    label,
    line_edit,
    row,
    scrolling,
)
from degtree_core import DegtreeError

MOST_ROWS = 5
"""The list of screens scrolls when it has more than this."""


class EditorPage(QWidget):
    """The editor. It only fires `save_asked` and `export_asked`, since the window has the
    dialogs."""

    save_asked, export_asked = Signal(), Signal()

    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._session, draft, doing = session, session.draft, self._doing
        self.title = line_edit("The lesson's title", "The lesson's title")
        self.screens = keeping_keys(QListWidget())
        self.screens.setAccessibleName("The lesson's screens")
        self.screens.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        add = button("Add to lesson", doing(authoring.add_to_lesson), "primary")
        add.setToolTip("Make what is showing the next screen (Shift+A).")
        self.up = button("↑", partial(draft.move, -1), name="Move the screen up")
        self.down = button("↓", partial(draft.move, 1), name="Move the screen down")
        self.remove = button("Remove", doing(authoring.remove_screen), name="Remove the screen")
        for control in (self.up, self.down, self.remove):
            control.setToolTip(control.accessibleName())
        self._how = label(HOW_TO_BEGIN, wrap=True)
        self._form = self._make_form(appearance)
        body = column(self._how, self._form, None)
        body.setContentsMargins(0, 0, 3, 0)  # clear of the scroll bar
        self._scroller = scrolling(frame(body))
        self.status = label(role="caption", wrap=True)
        self._finishing = (
            button("Try it", doing(authoring.try_lesson)),
            button("Save", self.save_asked.emit, name="Save the lesson"),
            button("Export…", self.export_asked.emit, name="Export the lesson"),
        )
        self._finishing[0].setToolTip("Take the lesson as a student would, from this screen.")
        self._finishing[2].setToolTip("Write the lesson as a file that needs no degtree.")
        arranging = row(add, None, self.up, self.down, self.remove)
        above = row(label("Title"), self.title), arranging, self.screens
        layout = column(*above, self._scroller, self.status, row(*self._finishing))
        layout.setStretchFactor(self._scroller, 1)
        self.setLayout(layout)
        self.title.textEdited.connect(draft.set_title)
        self.screens.currentRowChanged.connect(self._go_to)
        self.screens.clicked.connect(lambda index: self._go_to(index.row()))
        self._scroller.verticalScrollBar().rangeChanged.connect(self._keep_typing_in_view)
        for news in (draft.changed, appearance.changed):
            news.connect(self.refresh)
        # The picture would take typed words for shortcuts, so a new screen's text gets the focus.
        draft.inserted.connect(lambda: QTimer.singleShot(0, self.text, self.text.setFocus))
        self._set_tab_order(add)
        self.refresh()

    def _set_tab_order(self, add: QWidget) -> None:
        order = self.title, add, self.up, self.down, self.remove, self.screens, self.retake
        for before, after in pairwise(order):
            QWidget.setTabOrder(before, after)

    def _make_form(self, appearance: Appearance) -> QWidget:
        draft = self._session.draft
        self.picture = label(role="caption", wrap=True)
        self.retake = retake = button(
            "Retake", self._doing(authoring.retake_picture), name="Retake the picture"
        )
        retake.setToolTip("Have this screen show what is showing now. Its words stay.")
        picture = row(self.picture, retake)
        picture.setStretch(0, 1)
        self.heading = line_edit("The screen's heading", "Heading (optional)")
        self.heading.textEdited.connect(draft.set_heading)
        self.text = TextBox("The screen's text", "What the student reads", draft.set_text, 3)
        self.preview = LinkedText(appearance)
        self._preview = frame(column(self.preview, margin=7), "card")
        self.question = QuestionEditor(self._session, self._doing)
        self._number = label(role="subheading")
        self._hint = label(role="caption", wrap=True)
        words = self.heading, self.text, self._hint, self._preview
        return frame(column(self._number, picture, *words, self.question))

    def _doing(self, command: Callable[..., object], *arguments: object) -> Callable[[], None]:
        def attempt() -> None:
            try:
                command(self._session, *arguments)
            except DegtreeError as error:
                self._session.playground.messages.fail(error)

        return attempt

    def _go_to(self, place: int) -> None:
        """Show a screen, and take the focus back from the picture so that the arrows work the
        list."""
        self._doing(authoring.go_to_screen, place)()
        self.screens.setFocus()

    def refresh(self) -> None:
        view = editor_view(self._session.draft)
        if self.title.text() != view.title:
            self.title.setText(view.title)
        with QSignalBlocker(self.screens):
            self.screens.addItems([""] * (len(view.screens) - self.screens.count()))
            while self.screens.count() > len(view.screens):
                self.screens.takeItem(len(view.screens))
            for place, text in enumerate(view.screens):
                self.screens.item(place).setText(text)
            if self.screens.currentRow() != view.place:
                self.screens.setCurrentRow(view.place)
                self._scroller.verticalScrollBar().setValue(0)
        rows = min(len(view.screens), MOST_ROWS)
        self.screens.setFixedHeight(max(0, rows * self.screens.sizeHintForRow(0)) + 4)
        self.up.setEnabled(view.can_move_up)
        self.down.setEnabled(view.can_move_down)
        for control in (self.remove, *self._finishing):
            control.setEnabled(view.form is not None)
        for part in (self.screens, self._form):
            part.setVisible(view.form is not None)
        self._how.setVisible(view.form is None)
        self.status.setText(view.status)
        if view.form:
            self._show_form(view.form)
        QTimer.singleShot(0, self, self._keep_typing_in_view)

    def _show_form(self, form: ScreenForm) -> None:
        self._number.setText(form.name)
        self.picture.setText(form.picture)
        if self.heading.text() != form.heading:
            self.heading.setText(form.heading)
        self.text.show_text(form.text)
        self.preview.show_text(form.text if form.has_markup else "")
        self._hint.setText(form.hint)
        self._preview.setVisible(form.has_markup)
        self.question.show_form(form.question)

    def _keep_typing_in_view(self) -> None:
        box, body = QApplication.focusWidget(), self._scroller.widget()
        if isinstance(box, TextBox) and body and body.isAncestorOf(box):
            cursor = box.mapTo(body, box.cursorRect().center())
            self._scroller.ensureVisible(cursor.x(), cursor.y(), 0, 40)

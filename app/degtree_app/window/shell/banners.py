"""Strips round the picture, never over it: errors, the prompt of an activity, and progress."""

import time
from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLineEdit, QProgressBar, QSizePolicy, QStatusBar

from degtree_app.model.building import Build
from degtree_app.model.playground import Playground
from degtree_app.model.workers import Worker
from degtree_app.window.parts.widgets import announce, button, column, empty, label, row, set_role
from degtree_core import DegtreeError

SHOW_BUSY_AFTER = 0.3


class Notice(QFrame):
    """An error or a note, which stays until it is dismissed or the user moves on."""

    def __init__(self) -> None:
        super().__init__()
        self.text = label(wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        layout = row(self.text, button("Dismiss", self.hide), margin=10)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.hide()

    def tell(self, text: str, error: bool) -> None:
        set_role(self, "alert" if error else "banner")
        self.text.setText(text)
        self.show()
        announce(self.text, text)


class ActivityBanner(QFrame):
    def __init__(self, playground: Playground, leave: Callable[[], object]) -> None:
        super().__init__()
        self.playground = playground
        self.setProperty("role", "banner")
        self.title, self.prompt, self.feedback = (
            label(role="heading"),
            label(wrap=True),
            label(wrap=True),
        )
        self.feedback.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.entry = QLineEdit(placeholderText="or type: 3 7")
        self.entry.setAccessibleName("Type vertices by name")
        self.entry.setMaximumWidth(130)
        self.choices = row()
        self._titles: list[str] = []
        self.done = button("Done", leave, name="Leave this activity (Esc)")
        asking = row(self.prompt, self.choices)
        asking.setStretch(0, 1)
        self.setLayout(
            column(
                row(self.title, None, self.entry, self.done),
                asking,
                self.feedback,
                margin=10,
                gap=3,
            )
        )
        self.entry.returnPressed.connect(self._typed)
        playground.changed.connect(self.refresh)
        playground.playback.moved.connect(self.refresh)
        self.hide()

    def _typed(self) -> None:
        if activity := self.playground.activity:
            self._act(
                partial(activity.pick_typed, self.entry.text(), self.playground.document.instance)
            )
            self.entry.clear()

    def _act(self, act: Callable[[], object]) -> None:
        try:
            act()
        except DegtreeError as error:
            if self.playground.activity:
                self.playground.activity.feedback, self.playground.activity.good = str(error), False
        self.playground.changed.emit()

    def _choose(self, index: int) -> None:
        choices = self.playground.activity.choices() if self.playground.activity else ()
        if index < len(choices):
            self._act(choices[index].act)

    def refresh(self) -> None:
        activity = self.playground.activity
        self.setVisible(activity is not None)
        if activity is None:
            return
        # Room for two lines is kept, so that an answer does not move the picture under the mouse.
        self.feedback.setMinimumHeight(2 * self.feedback.fontMetrics().lineSpacing() + 2)
        self.prompt.setMinimumHeight(self.done.sizeHint().height())
        feedback = (
            f"{activity.feedback} {activity.standing()}"
            if isinstance(activity, Build)
            else activity.feedback
        )
        if (activity.prompt, feedback) != (self.prompt.text(), self.feedback.text()):
            announce(self.prompt, f"{feedback} {activity.prompt}")
        self.title.setText(activity.title)
        self.prompt.setText(activity.prompt)
        self.feedback.setText(feedback)
        set_role(self.feedback, {True: "good", False: "bad", None: ""}[activity.good])
        titles = [choice.title for choice in activity.choices()]
        if titles != self._titles:
            had_focus = any(
                child.hasFocus()
                for child in self.findChildren(type(self.done))
                if child is not self.done
            )
            self._titles = titles
            empty(self.choices)
            for index, title in enumerate(titles):
                self.choices.addWidget(choice := button(title, partial(self._choose, index)))
                if had_focus and not index:
                    choice.show()
                    choice.setFocus()


class StatusBar(QStatusBar):
    """What is under the mouse, and what is being computed."""

    def __init__(self, workers: Sequence[Worker], cancel: Callable[[], object]) -> None:
        super().__init__()
        self._workers, self._idle_at = workers, time.monotonic()
        self.text, self.doing, self.bar = (
            label(role="caption"),
            label(role="caption"),
            QProgressBar(),
        )
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.text.setContentsMargins(8, 0, 0, 0)
        self.bar.setAccessibleName("Progress")
        self.bar.setFixedWidth(160)
        self.bar.setTextVisible(False)
        self.cancel = button("Cancel", cancel, "flat", "Cancel the running work (Esc)")
        self.setSizeGripEnabled(False)
        self.addWidget(self.text, 1)
        for widget in (self.doing, self.bar, self.cancel):
            self.addPermanentWidget(widget)
            widget.hide()

    def poll(self) -> None:
        busy = next((worker for worker in self._workers if worker.job), None)
        if busy is None:
            self._idle_at = time.monotonic()
        shown = time.monotonic() - self._idle_at > SHOW_BUSY_AFTER
        if shown and busy and busy.job:
            self.doing.setText(f"{busy.job.title}…")
            self.bar.setRange(0, 100 if busy.progress > 0 else 0)
            self.bar.setValue(round(100 * busy.progress))
        if shown == self.bar.isHidden():
            self.setMinimumHeight(self.cancel.sizeHint().height() + 5)
            for widget in (self.doing, self.bar, self.cancel):
                widget.setVisible(shown)

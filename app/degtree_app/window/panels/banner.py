"""The strip over the picture in which a mode asks and answers."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLineEdit, QWidget

from degtree_app.model.modes.break_it import BreakIt
from degtree_app.model.modes.mode import Mode
from degtree_app.model.session import Session
from degtree_app.presenters.banner import banner_view, enter_typed
from degtree_app.window.panels.meter import MeterPanel
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.widgets import (
    Buttons,
    announce,
    button,
    column,
    empty,
    label,
    row,
    set_role,
)

PANELS: dict[type[Mode], Callable[[Any, Appearance], QWidget]] = {BreakIt: MeterPanel}
"""The extra panel that a mode has in the banner. It is made when the mode starts, and its
`refresh()` is called whenever the banner's is."""


class Banner(QFrame):
    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._session, self._appearance, self._mode = session, appearance, session.mode
        self.setProperty("role", "banner")
        self.title, self.prompt = label(role="heading"), label(wrap=True)
        self.verdict, self.feedback = label(wrap=True), label(wrap=True)
        self.feedback.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.entry = QLineEdit()
        self.entry.setAccessibleName("Type vertices by name")
        self.entry.setMaximumWidth(130)
        self.choices, self._slot = Buttons(), column()
        self.panel: Any = None
        self.done = button("Done", session.leave, name="Leave this activity (Esc)")
        self.lengths = button("Lengths", lambda: session.write_lengths(not session.show_lengths))
        self.lengths.setCheckable(True)
        self.lengths.setToolTip(
            "Write its length or cost on each edge that matters here (Shift+L)."
        )
        asking = row(self.prompt, self.verdict, self.choices)
        for place in (0, 1):
            asking.setStretch(place, 1)
        head = row(self.title, None, self.entry, self.lengths, self.done)
        self.setLayout(column(head, asking, self._slot, self.feedback, margin=10, gap=3))
        self.entry.returnPressed.connect(self._typed)
        self.entry.textChanged.connect(self.refresh)
        session.playground.changed.connect(self.refresh)
        session.playground.playback.moved.connect(self.refresh)
        session.playground.ranking.changed.connect(self.refresh)
        appearance.changed.connect(self.refresh)
        self.hide()

    def _typed(self) -> None:
        enter_typed(self._session, self.entry.text())
        self.entry.clear()

    def _take(self, mode: Mode) -> None:
        empty(self._slot)
        make = PANELS.get(type(mode))
        self._mode, self.panel = mode, make(mode, self._appearance) if make else None
        if self.panel:
            self._slot.addWidget(self.panel)
        self.entry.clear()

    def refresh(self) -> None:
        if self._session.mode is not self._mode:
            self._take(self._session.mode)
        view = banner_view(self._session, self.entry.text())
        self.setVisible(view is not None)
        if view is None:
            return
        # Room for two lines is kept, so that an answer does not move the picture under the mouse.
        two_lines = 2 * self.feedback.fontMetrics().lineSpacing() + 2
        self.feedback.setMinimumHeight(two_lines // 2 if self.panel else two_lines)
        parts = {self.verdict: view.verdict, self.feedback: view.feedback, self.prompt: view.prompt}
        if any(part.text() != text for part, text in parts.items()):
            announce(self.prompt, " ".join(parts.values()).strip())
        for part, text in parts.items():
            part.setText(text)
        for part in (self.prompt, self.verdict):
            part.setMinimumHeight(two_lines)
            part.setVisible(bool(view.verdict) == (part is self.verdict))
        set_role(self.verdict, view.verdict_tone)
        set_role(self.feedback, view.feedback_tone)
        self.title.setText(view.title)
        for control in (self.entry, self.lengths):
            control.setVisible(view.picking)
        self.entry.setPlaceholderText(view.typing_hint)
        self.lengths.setChecked(self._session.show_lengths)
        self.lengths.setText(view.lengths_title)
        self.choices.offer(view.choices)
        if self.panel:
            self.panel.refresh()

"""The strip over the picture in which a mode asks and answers."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLineEdit, QWidget

from degtree_app.model.modes.break_it import BreakIt
from degtree_app.model.modes.mode import Mode
from degtree_app.model.modes.picking import Picking
from degtree_app.model.session import Session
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
"""A mode's own panel, made from the mode when it starts. Its `refresh()` is called on all news."""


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
        self.lengths.setToolTip("Write on every edge in play what it weighs (Shift+L).")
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
        """With nothing typed, Enter goes on from a verdict."""
        mode, text = self._session.mode, self.entry.text()
        if mode.verdict and not text:
            mode.go_on()
        elif isinstance(mode, Picking):
            mode.attempt(partial(mode.type, text))
            self.entry.clear()

    def _take(self, mode: Mode) -> None:
        empty(self._slot)
        make = PANELS.get(type(mode))
        self._mode, self.panel = mode, make(mode, self._appearance) if make else None
        if self.panel:
            self._slot.addWidget(self.panel)
        for control in (self.entry, self.lengths):
            control.setVisible(isinstance(mode, Picking))
        self.entry.clear()
        instance = self._session.playground.document.instance
        names = map(instance.label, range(min(2, len(instance))))
        self.entry.setPlaceholderText(f"or type: {' '.join(names)}")

    def refresh(self) -> None:
        mode = self._session.mode
        if mode is not self._mode:
            self._take(mode)
        self.setVisible(bool(mode.title))
        if not mode.title:
            return
        # Room for two lines is kept, so that an answer does not move the picture under the mouse.
        two_lines = 2 * self.feedback.fontMetrics().lineSpacing() + 2
        self.feedback.setMinimumHeight(two_lines // 2 if self.panel else two_lines)
        typed = mode.typed_reading(self.entry.text()) if isinstance(mode, Picking) else ""
        parts = {
            self.verdict: mode.verdict,
            self.feedback: typed or mode.answer,
            self.prompt: mode.prompt,
        }
        if any(part.text() != text for part, text in parts.items()):
            announce(self.prompt, " ".join(parts.values()).strip())
        for part, text in parts.items():
            part.setText(text)
        for part in (self.prompt, self.verdict):
            part.setMinimumHeight(two_lines)
            part.setVisible(bool(mode.verdict) == (part is self.verdict))
        role = {True: "good", False: "bad", None: ""}[mode.good]
        set_role(self.verdict, role)
        set_role(self.feedback, "" if mode.verdict or typed else role)
        self.title.setText(mode.title)
        self.lengths.setChecked(self._session.show_lengths)
        self.lengths.setText(f"{self._session.playground.document.instance.costs.noun.title()}s")
        self.choices.offer([(title, partial(mode.attempt, act)) for title, act in mode.choices()])
        if self.panel:
            self.panel.refresh()

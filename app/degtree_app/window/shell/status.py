"""Strips that never cover the picture: a notice above it, and the status bar below."""

import time

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QProgressBar, QSizePolicy, QStatusBar

from degtree_app.model.messages import Messages
from degtree_app.model.session import Session
from degtree_app.presenters.titles import mode_hint, vertex_status
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.widgets import Buttons, announce, button, label, row, set_role

SHOW_BUSY_AFTER = 0.3


class NoticeBar(QFrame):
    """An error or a note, which stays until it is dismissed or the user moves on."""

    def __init__(self, messages: Messages) -> None:
        super().__init__()
        self._messages, self.text = messages, label(wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.offers = Buttons()
        layout = row(self.text, self.offers, button("Dismiss", messages.dismiss), margin=10)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        messages.changed.connect(self.refresh)
        self.hide()

    def refresh(self) -> None:
        if notice := self._messages.notice:
            set_role(self, "alert" if notice.error else "banner")
            self.text.setText(notice.text)
            self.offers.offer(notice.offers)
            announce(self.text, notice.text)
        self.setVisible(notice is not None)


class StatusBar(QStatusBar):
    """Describes the vertex under the mouse or gives the mode's hint, and shows the work under
    way."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._idle_at, playground = session, time.monotonic(), session.playground
        self._described = ""
        self.text, self.doing = label(session.mode.hint, "caption"), label(role="caption")
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.text.setContentsMargins(8, 0, 0, 0)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setAccessibleName("Progress")
        self.bar.setFixedWidth(160)
        self.cancel = button("Cancel", session.cancel, "flat", "Cancel the running work (Esc)")
        self.setSizeGripEnabled(False)
        self.addWidget(self.text, 1)
        for widget in (self.doing, self.bar, self.cancel):
            self.addPermanentWidget(widget)
            widget.hide()
        spotlight, refresh = playground.spotlight, Paced(self, playground.playback, self._describe)
        for news in (spotlight.changed, spotlight.pointed_at, playground.playback.moved):
            news.connect(refresh)
        session.turned.connect(lambda: self.text.setText(mode_hint(self._session)))
        playground.document.changed.connect(
            lambda change: self._say("") if change.new_points else None
        )
        playground.messages.reported.connect(self._say)

    def _say(self, text: str) -> None:
        self.text.setText(text or mode_hint(self._session))
        announce(self.text, text)

    def _describe(self) -> None:
        text = vertex_status(self._session)
        if text != self._described:
            self._described = text
            self._say(text)

    def poll(self) -> None:
        busy = next((worker for worker in self._session.workers if worker.job), None)
        if busy is None:
            self._idle_at = time.monotonic()
        shown = time.monotonic() - self._idle_at > SHOW_BUSY_AFTER
        if shown and busy and busy.job:
            self.doing.setText(f"{busy.doing}…")
            self.bar.setRange(0, 100 if busy.progress > 0 else 0)
            self.bar.setValue(round(100 * busy.progress))
        if shown == self.bar.isHidden():
            self.setMinimumHeight(self.cancel.sizeHint().height() + 5)
            for widget in (self.doing, self.bar, self.cancel):
                widget.setVisible(shown)

"""Paces the panels' updates: none while a panel is hidden, and few while a point is dragged."""

import time
from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QWidget

from degtree_app.model.playback import Playback

REST_MS, APART_MS = 150, 35
"""During a drag a panel waits at least `REST_MS` to update, and two panels update `APART_MS` apart,
so that their work never adds up to a missed frame."""


class Paced(QObject):
    """A callable that runs a widget's `update`. That is at once as a rule, after a short wait
    during a drag, and on the next showing if the widget is hidden."""

    _last_due = 0.0

    def __init__(self, widget: QWidget, playback: Playback, update: Callable[[], object]) -> None:
        super().__init__(widget)
        self._widget, self._playback, self._update = widget, playback, update
        self._owed = True
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(update)
        widget.installEventFilter(self)

    def __call__(self, *_: object) -> None:
        self.ask()

    def ask(self) -> None:
        if not self._widget.isVisible():
            self._owed = True
        elif not self._playback.hurried():
            self._update()
        elif not self._timer.isActive():
            now = time.monotonic() * 1000
            Paced._last_due = max(now + REST_MS, Paced._last_due + APART_MS)
            self._timer.start(round(Paced._last_due - now))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show and self._owed:
            self._owed = False
            self._update()
        return False

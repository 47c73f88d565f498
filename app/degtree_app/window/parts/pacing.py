"""Panels work only while they are seen, and rest while a point is dragged."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QWidget

from degtree_app.model.playback import Playback

REST_MS = 150


class Paced(QObject):
    """Calls `update` at once; or soon and only once, while the playback is hurried; or when the
    widget is next shown."""

    def __init__(self, widget: QWidget, playback: Playback, update: Callable[[], object]) -> None:
        super().__init__(widget)
        self._widget, self._playback, self._update = widget, playback, update
        self._owed = True
        self._timer = QTimer(self, singleShot=True, interval=REST_MS)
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
            self._timer.start()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show and self._owed:
            self._owed = False
            self._update()
        return False

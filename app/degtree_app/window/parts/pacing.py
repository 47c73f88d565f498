"""While a point is dragged, the canvas gets every frame and the panels only a few."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

from degtree_app.model.playback import Playback

REST_MS = 150


class Paced(QObject):
    """Calls `update` at once or, while the playback is hurried, soon and only once."""

    def __init__(self, parent: QObject, playback: Playback, update: Callable[[], object]) -> None:
        super().__init__(parent)
        self._playback, self._update = playback, update
        self._timer = QTimer(self, singleShot=True, interval=REST_MS)
        self._timer.timeout.connect(update)

    def __call__(self) -> None:
        if not self._playback.hurried():
            self._update()
        elif not self._timer.isActive():
            self._timer.start()

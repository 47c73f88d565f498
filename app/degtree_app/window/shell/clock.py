"""The model's clock: a tick for each frame while anything moves, and a few while nothing does."""

import time

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from degtree_app.model.session import Session

FRAME_MS, IDLE_MS = 16, 100
DRAG_MS = 2
"""The interval during a drag, which is short so that the solver never waits for its next job."""


class Clock(QObject):
    ticked = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session, self._last, playground = session, time.perf_counter(), session.playground
        self.timer = QTimer(self, timerType=Qt.TimerType.PreciseTimer, interval=FRAME_MS)
        self.timer.timeout.connect(self._tick)
        self.timer.start()
        playbacks = playground.playback, playground.comparison.playback
        for news in (playground.changed, *(playback.moved for playback in playbacks)):
            news.connect(self.wake)

    def wake(self) -> None:
        if self.timer.interval() > FRAME_MS:
            self._last = time.perf_counter()
            self.timer.setInterval(FRAME_MS)

    def _tick(self) -> None:
        now, session = time.perf_counter(), self._session
        seconds, self._last = min(now - self._last, 0.25), now
        session.tick(seconds)
        self.ticked.emit()
        busy = session.playground.ranking.waiting or any(one.job for one in session.workers)
        interval = FRAME_MS if busy or session.mode.playback.active else IDLE_MS
        if session.playground.document.dragging and session.playground.runner.solver.job:
            interval = DRAG_MS
        if interval != self.timer.interval():
            self.timer.setInterval(interval)

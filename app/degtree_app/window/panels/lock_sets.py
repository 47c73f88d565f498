"""The counts of unlocked, locked and semi-locked vertices. Pointing at a count lights its set."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from degtree_app.model.playground import Playground
from degtree_app.model.spotlight import NOTHING
from degtree_app.presenters.locks import LETTERS, lock_set_subject, lock_sets
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.widgets import button, row, tip


class LockSets(QWidget):
    def __init__(self, playground: Playground, chart: Callable[[], object]) -> None:
        """`chart` is called when a count is clicked."""
        super().__init__()
        self._playback, self._spotlight = playground.playback, playground.spotlight
        self.buttons = {
            name: button("", chart, "count", f"The {name} vertices") for name in LETTERS
        }
        self._pointed: str | None = None
        self._row = row(*self.buttons.values())
        for one in self.buttons.values():
            one.setCheckable(True)
            one.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            one.installEventFilter(self)
        self.setLayout(self._row)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self._playback.moved.connect(Paced(self, self._playback, self.refresh))

    def show_charted(self, charted: bool) -> None:
        for one in self.buttons.values():
            one.setChecked(charted)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Enter, QEvent.Type.FocusIn):
            self._pointed = next(name for name, one in self.buttons.items() if one is watched)
            self.refresh()
        elif event.type() in (QEvent.Type.Leave, QEvent.Type.FocusOut) and self._pointed:
            self._pointed = None
            self._spotlight.light(NOTHING)
        return False

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        """The buttons are sized for the largest count, so that they keep still during a run."""
        sets, trace = lock_sets(self._playback), self._playback.trace
        most = f"{len(trace.solution.instance):,}" if trace else ""
        widths = [self.fontMetrics().horizontalAdvance(f"U: {most} {one.name}") for one in sets]
        for index, (one, width) in enumerate(zip(sets, widths, strict=True)):
            count = self.buttons[one.name]
            count.setText(one.text if sum(widths) + 18 <= self.width() else one.short)
            count.setAccessibleDescription(one.text)
            count.setToolTip(tip(one.tip))
            self._row.setStretch(index, width)
        if self._pointed:
            self._spotlight.light(lock_set_subject(self._playback, self._pointed))

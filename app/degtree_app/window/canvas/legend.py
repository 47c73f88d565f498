"""The legend under a picture. It explains only what is on screen."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from degtree_app.painting.shapes import measure, paint
from degtree_app.window.canvas.canvas import Canvas
from degtree_app.window.parts.appearance import Appearance
from degtree_core import Trace
from degtree_core.render import legend
from degtree_core.render.scene import Shape

MOST_KEPT = 56
"""Room is kept for up to two rows, so that the picture does not jump from step to step."""


class Legend(QWidget):
    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self.appearance = appearance
        self.entries: Sequence[legend.Entry] = ()
        self._possible: Sequence[legend.Entry] = ()
        self._most = False
        self._shapes: list[Shape] = []
        self.setAccessibleName("Legend")
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        appearance.changed.connect(self._lay_out)

    def explain(self, canvases: Iterable[Canvas]) -> None:
        entries = [
            entry
            for canvas in canvases
            for entry in legend.entries_on(
                canvas.moment, canvas.sheet, *canvas.magnifier.sheets(canvas.moment)
            )
        ]
        if (entries := list(dict.fromkeys(entries))) != self.entries:
            self.entries = entries
            self.setAccessibleDescription(", ".join(entry.label for entry in entries))
            self._lay_out()

    def keep_room(self, traces: Iterable[Trace | None], most: bool = False) -> None:
        """Reserve the height that these runs' legends may need, or with `most` the greatest
        height."""
        self._most = most
        self._possible = [entry for trace in traces if trace for entry in legend.entries_of(trace)]
        self._lay_out()

    def _lay_out(self) -> None:
        theme, zoom = self.appearance.theme, self.appearance.zoom
        self._shapes, height = legend.lay_out(self.entries, self.width(), theme, zoom, measure)
        # Measure by the parent's width, since the boxes that share this row come and go.
        row = (self.parentWidget() or self).width()
        room = legend.lay_out(self._possible, row, theme, zoom, measure)[1]
        room = MOST_KEPT * zoom if self._most else min(room, MOST_KEPT * zoom)
        self.setFixedHeight(round(max(height, room)))
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(200, 32)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self.appearance.theme.paper))
            paint(painter, self._shapes)

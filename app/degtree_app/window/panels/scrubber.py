"""The timeline: a slider with a labelled row of ticks for swaps, and one for locks.

A cross on the slider marks each decision that a lock changed.
"""

import numpy as np
from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QHelpEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractSlider, QSizePolicy, QToolTip

from degtree_app.model.inspection import events
from degtree_app.model.playback import Playback
from degtree_app.painting.shapes import measure, paint
from degtree_app.window.parts.appearance import Appearance
from degtree_core.geometry.points import Ints
from degtree_core.render.scene import Shape, Strokes, Symbols, Text
from degtree_core.render.theme import GREEN

EDGE, MOST_TICKS = 10, 300
MEANINGS = {
    "swap": "a swap",
    "lock": "a vertex is locked or semi-locked",
    "cross": "a lock forbids the swap that would win",
}


class Scrubber(QAbstractSlider):
    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self.appearance = appearance
        self.ticks: dict[str, Ints] = {}
        self.crosses: Ints = np.empty(0, int)
        self.setOrientation(Qt.Orientation.Horizontal)
        self.setAccessibleName("Timeline")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setMinimumWidth(120)
        appearance.changed.connect(self.updateGeometry)

    def show_run(self, playback: Playback) -> None:
        """Set the range and the ticks for a run, leaving out the steps that are still hidden."""
        self.setRange(0, playback.end)
        self.ticks = {}
        for what in ("swap", "lock") if playback.trace else ():
            assert playback.trace
            found = events(playback.trace, what)
            if (found := found[found <= playback.end]).size:
                self.ticks[what] = found[:: 1 + len(found) // MOST_TICKS]
        found = events(playback.trace, "forbidden swap") if playback.trace else np.empty(0, int)
        self.crosses = found[found < playback.end]  # at the end, a question may be open
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(300, round(32 * self.appearance.zoom))

    @property
    def _left(self) -> float:
        return EDGE + measure("swaps", 11 * self.appearance.zoom) + 4

    @property
    def _pitch(self) -> float:
        return (self.width() - self._left - EDGE) / max(1, self.maximum())

    def x_of(self, position: int) -> float:
        return self._left + self._pitch * position

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setValue(round((event.position().x() - self._left) / self._pitch))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), self.explain(event.x()), self)
            return True
        return super().event(event)

    def explain(self, x: float) -> str:
        marks = {**self.ticks, "cross": self.crosses}
        near = [(abs(self.x_of(k) - x), k, what) for what in marks for k in marks[what].tolist()]
        if near and min(near)[0] <= 8:
            return f"Step {min(near)[1]:,}: {MEANINGS[min(near)[2]]}."
        return (
            "Drag to any step. A tick above the line is a swap, and one below it a lock. "
            "A cross is a decision that a lock changed."
        )

    def _crosses(self, y: float) -> list[Shape]:
        """The crosses for forbidden swaps. If they would overlap, they shrink and only some are
        drawn."""
        theme, arm = self.appearance.theme, 4 * self.appearance.zoom
        if len(self.crosses) * 6 * arm > self.width():
            arm *= 0.55
        x = self._left + self._pitch * self.crosses
        x = x[np.unique(x // (4 * arm), return_index=True)[1]]
        middles = np.tile(np.column_stack([x, np.full(len(x), y)]), 2)
        arms = np.vstack([middles + arm * np.array([-1, -way, 1, way]) for way in (1, -1)])
        return [Strokes(arms, theme.panel, arm * 1.2), Strokes(arms, theme.ink, arm / 2)]

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, zoom, y = self.appearance.theme, self.appearance.zoom, self.height() / 2
        left, now = self._left, self.x_of(self.value())
        shapes: list[Shape] = [
            Strokes(np.array([[left, y, self.width() - EDGE, y]]), theme.rule, 4 * zoom),
            Strokes(np.array([[left, y, now, y]]), theme.accent, 4 * zoom),
        ]
        for what, positions in self.ticks.items():
            colour, side = (GREEN, -zoom) if what == "swap" else (theme.accent, zoom)
            x, ones = left + self._pitch * positions, np.ones(len(positions))
            ticks = np.column_stack([x, ones * (y + 7 * side), x, ones * (y + 13 * side)])
            shapes.append(Strokes(ticks, colour, 2 * zoom if len(x) < 80 else 1))
            shapes.append(Text(left - 9, y + 9 * side, f"{what}s", 11 * zoom, theme.muted, "end"))
        shapes += self._crosses(y)
        rim = theme.ink if self.hasFocus() else theme.panel
        shapes.append(Symbols(np.array([[now, y]]), "circle", 15 * zoom, theme.accent, rim, 2))
        with QPainter(self) as painter:
            paint(painter, shapes)

"""Break it's meter: the ratio now, among the ratios that are worth beating."""

import numpy as np
from PySide6.QtCore import QSize
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QComboBox, QSizePolicy, QWidget

from degtree_app.model.modes.break_it import BreakIt, Ratios
from degtree_app.painting.shapes import measure, paint
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.widgets import column, combo, row
from degtree_core.render.scene import Boxes, Shape, Strokes, Text
from degtree_core.render.theme import VERMILION
from degtree_core.worst.goal import MEASURES

EDGE, GAP, TICKS = 10, 14, 40
HEADROOM = 1.3
"""With no guarantee the scale has no end, so it runs this far past its highest mark."""


def spread(wanted: list[float], widths: list[float], room: float) -> list[float]:
    """Place labels in a row without overlap, each near where it is wanted. Return their middles."""
    middles, edge = [], 0.0
    for middle, width in zip(wanted, widths, strict=True):
        middles.append(max(middle, edge + width / 2))
        edge = middles[-1] + width / 2 + GAP
    edge = room
    for k in reversed(range(len(middles))):
        middles[k] = min(middles[k], edge - widths[k] / 2)
        edge = middles[k] - widths[k] / 2 - GAP
    return middles


class RatioMeter(QWidget):
    """A ruled bar that fills like a thermometer. It has no knob, since it cannot be dragged."""

    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self._appearance, self.ratios = appearance, Ratios()
        self.setAccessibleName("Ratio")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(300, round(62 * self._appearance.zoom))

    def show_ratios(self, ratios: Ratios) -> None:
        self.ratios = ratios
        now = f"now {ratios.now:.4f}" if ratios.now else "not known yet"
        self.setAccessibleDescription(", ".join([now, *(text for _, text in self._marks())]))
        self.updateGeometry()
        self.update()

    def _marks(self) -> list[tuple[float, str]]:
        _, best, known, promised = self.ratios
        named = (best, "your best"), (known, "worst known"), (promised, "guarantee")
        marks = sorted((ratio, f"{name} {ratio:.4f}") for ratio, name in named if ratio)
        return marks if promised else [*marks, (np.inf, "no guarantee")]

    def _x(self, ratio: float) -> float:
        reach = max(one or 1.0 for one in self.ratios) - 1
        reach = max(reach * (1 if self.ratios.guarantee else HEADROOM), 0.01)
        return EDGE + (self.width() - 2 * EDGE) * min(1.0, max(0.0, ratio - 1) / reach)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, zoom, now = self._appearance.theme, self._appearance.zoom, self.ratios.now
        y, small, large = 29 * zoom, 12 * zoom, 16 * zoom
        half, room = 6 * zoom, self.width() - 2 * EDGE
        scale = np.array([[EDGE + room / 2, y, room / 2, half]])
        shapes: list[Shape] = [Boxes(scale, theme.paper, theme.muted)]
        if now:
            x, text = self._x(now), f"now {now:.4f}"
            [middle] = spread([x], [measure(text, large) * 1.15], self.width())
            bar = np.array([[(EDGE + x) / 2, y, (x - EDGE) / 2, half]])
            shapes.append(Boxes(bar, VERMILION, VERMILION))
            shapes.append(Text(middle, y - 19 * zoom, text, large, theme.ink, bold=True))
        ticks = [[x, y, x, y + half] for x in np.linspace(EDGE, EDGE + room, TICKS + 1)]
        shapes.append(Strokes(np.array(ticks), theme.muted, 1))
        marks = self._marks()
        places = [self._x(ratio) for ratio, _ in marks]
        middles = spread(places, [measure(text, small) for _, text in marks], self.width())
        for (ratio, text), x, middle in zip(marks, places, middles, strict=True):
            half, foot = measure(text, small) / 2, y + 17 * zoom
            shapes.append(Text(middle, y + 25 * zoom, text, small, theme.ink))
            if np.isfinite(ratio):
                to = min(max(x, middle - half + GAP), middle + half - GAP)
                lines = [[x, y - 6 * zoom, x, y + 8 * zoom], [x, y + 8 * zoom, to, foot]]
                shapes.append(Strokes(np.array(lines), theme.ink, 1.3 * zoom))
        with QPainter(self) as painter:
            paint(painter, shapes)


class MeterPanel(QWidget):
    """The meter, with boxes that choose the ratio's measure and its yardstick."""

    def __init__(self, mode: BreakIt, appearance: Appearance) -> None:
        super().__init__()
        self._mode, self.meter = mode, RatioMeter(appearance)
        self.measure, self.against = combo("What is measured"), combo("What it is divided by")
        for name in MEASURES:
            self.measure.addItem(f"its {name}", name)
        self.against.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._yardsticks: dict[str, str] = {}
        self.measure.activated.connect(lambda _: mode.aim(measure=self.measure.currentData()))
        self.against.activated.connect(lambda _: mode.aim(against=self.against.currentData()))
        self.setLayout(row(column(self.measure, self.against, gap=3), self.meter, gap=12))

    def refresh(self) -> None:
        goal, yardsticks = self._mode.goal, self._mode.yardsticks
        if yardsticks != self._yardsticks:
            self._yardsticks = yardsticks
            self.against.clear()
            for name, title in yardsticks.items():
                self.against.addItem(f"÷ {title}'s", name)
        for box, name in ((self.measure, goal.measure), (self.against, goal.against)):
            box.setCurrentIndex(box.findData(name))
        self.meter.show_ratios(self._mode.ratios)

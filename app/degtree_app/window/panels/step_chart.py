"""The chart over the steps of a run. The wheel zooms it, a drag pans it, and a click seeks."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QSizePolicy

from degtree_app.model.playback import Playback
from degtree_app.painting.shapes import measure
from degtree_app.presenters.chart import ChartView, Span, chart_part, span_showing
from degtree_app.window.parts import charts
from degtree_app.window.parts.appearance import Appearance

HELP = "Click to go to a step. The wheel zooms, a drag pans, and a double click shows all."
LABEL_SIZE = 11


class StepChart:
    def __init__(self, playback: Playback, appearance: Appearance) -> None:
        self._playback, self._appearance = playback, appearance
        self._view, self._measure = ChartView({}, np.zeros(1)), ""
        self.span: Span | None = None
        """The positions in view while the chart is zoomed."""
        self.widget = charts.plot("Chart over the steps")
        self.widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.widget.setToolTip(HELP)
        self.widget.setMouseEnabled(x=True, y=False)
        self.curves = [pg.PlotCurveItem(antialias=True) for _ in range(3)]
        self._cursor = pg.InfiniteLine()
        for item in (*self.curves, self._cursor):
            self.widget.addItem(item)
        for side in ("left", "bottom"):
            self.widget.getAxis(side).setStyle(hideOverlappingLabels=False, textFillLimits=[(0, 9)])
        self.widget.scene().sigMouseClicked.connect(self._clicked)
        self.widget.getViewBox().sigRangeChangedManually.connect(self._moved_by_hand)

    def restyle(self) -> None:
        theme = self._appearance.theme
        charts.restyle(self.widget, self._appearance)
        self.curves[0].setPen(charts.pen(theme.accent))
        self.curves[1].setPen(charts.pen(theme.muted, 1.5, dashed=True))
        self.curves[2].setPen(charts.pen(theme.ink, 2, dotted=True))
        self._cursor.setPen(charts.pen(theme.ink, 1))
        self._plot()

    def show_view(self, view: ChartView, measure: str) -> None:
        self._view, self._measure = view, measure
        self._plot()

    def follow(self) -> None:
        """Move the cursor to the step on show, and a zoomed chart with it if need be."""
        self._cursor.setValue(self._playback.position)
        if self.span and (span := span_showing(self.span, self._playback.position)) != self.span:
            self.span = span
            self._plot()

    def _clicked(self, event: Any) -> None:
        if event.double():
            self.span = None
            self._plot()
        else:
            self._playback.seek(
                round(self.widget.getViewBox().mapSceneToView(event.scenePos()).x())
            )

    def _moved_by_hand(self) -> None:
        self.span = Span(*self.widget.getViewBox().viewRange()[0])
        self._plot()

    def _plot(self) -> None:
        part = chart_part(self._view, self._playback, self._measure, self.span)
        self.span = part.span if part.zoomed else None
        for index, curve in enumerate(self.curves):
            x, y, joined = part.curves[index] if index < len(part.curves) else ([], [], "all")
            curve.setData(x, y, connect=joined)
        self.widget.setRange(xRange=part.span, yRange=part.heights, padding=0)
        size = LABEL_SIZE * self._appearance.zoom
        self.widget.getAxis("bottom").setTicks([part.step_ticks])
        self.widget.getAxis("left").setTicks([part.value_ticks])
        widest = max(measure(text, size) for _, text in [*part.value_ticks, (0, "000")])
        self.widget.getAxis("left").setWidth(widest + 12)

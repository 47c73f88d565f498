"""Weight, bottleneck and excess: now, against the MST, and charted over the steps."""

from functools import partial
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QButtonGroup, QLabel, QPushButton, QSizePolicy, QWidget

from degtree_app.model.runner import Runner
from degtree_app.presenters.chart import chart_key, chart_view, written
from degtree_app.window.parts import charts
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.widgets import button, column, frame, label, row, tip
from degtree_core.render.links import terms
from degtree_core.render.step_words import MEASURES, measure_at

WEIGHT = "The lengths or costs of the tree's edges, added up."
MOST_PLOTTED = 400
KEY_HEIGHT, CHART_HEIGHT = 24, 76
"""With less room than this, the chart gives way."""


class FiguresPanel(QWidget):
    """Each tile is also the switch that charts its measure."""

    def __init__(self, runner: Runner, appearance: Appearance) -> None:
        super().__init__()
        self._runner, playback = runner, runner.playback
        self.playback, self.appearance, self.measure = playback, appearance, "weight"
        self.objective = "weight"
        self.tiles: dict[str, QPushButton] = {}
        self.titles = {measure: label(measure.capitalize(), "caption") for measure in MEASURES}
        self.values: dict[str, QLabel] = {}
        self.notes: dict[str, QLabel] = {}
        self._group = QButtonGroup(self)
        for measure in MEASURES:
            tile = self.tiles[measure] = button(
                "", partial(self._chart, measure), "tile", f"Chart the {measure}"
            )
            self.values[measure], self.notes[measure] = label(role="heading"), label(role="caption")
            tile.setLayout(
                column(
                    self.titles[measure],
                    self.values[measure],
                    self.notes[measure],
                    margin=6,
                    gap=0,
                )
            )
            tile.setToolTip(tip(f"{terms(measure)[0].meaning or WEIGHT} Click to chart it."))
            tile.setCheckable(True)
            tile.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            self._group.addButton(tile)
        self.tiles["weight"].setChecked(True)
        self.chart = charts.plot("Chart over the steps")
        self.chart.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.curves = [pg.PlotCurveItem(antialias=True) for _ in range(2)]
        self._cursor = pg.InfiniteLine()
        for item in (*self.curves, self._cursor):
            self.chart.addItem(item)
        self.chart.scene().sigMouseClicked.connect(self._clicked)
        self.key = label(role="caption")
        self.key.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.key.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._card = frame(column(self.key, self.chart, margin=4, gap=0), "card")
        self._card.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._roomy = True
        self._view = chart_view(playback, self.measure, self.objective)
        self.setLayout(column(row(*self.tiles.values()), self._card))
        playback.loaded.connect(Paced(self, playback, self._loaded))
        playback.moved.connect(Paced(self, playback, self.refresh))
        appearance.changed.connect(self._restyle)
        self._restyle()

    def _restyle(self) -> None:
        theme, zoom = self.appearance.theme, self.appearance.zoom
        charts.restyle(self.chart, self.appearance)
        self.chart.getAxis("left").setWidth(56 * zoom)
        self.curves[0].setPen(charts.pen(theme.accent))
        self.curves[1].setPen(charts.pen(theme.muted, 1.5, dashed=True))
        self._cursor.setPen(charts.pen(theme.ink, 1))
        for tile in self.tiles.values():
            tile.setFixedHeight(round(52 * zoom) + 6)

    def offer_room(self, height: int) -> None:
        room = CHART_HEIGHT * self.appearance.zoom
        self._roomy = height >= room
        self._show_chart()

    def _show_chart(self) -> None:
        """Without room for the chart, its key still gives the algorithm's own figures."""
        charted, policy = self._roomy and self.playback.length > 1, QSizePolicy.Policy
        self._card.setVisible(charted or self._view.own_series)
        self.chart.setVisible(charted)
        least = CHART_HEIGHT - 8 if charted else KEY_HEIGHT
        self._card.setMinimumHeight(round(least * self.appearance.zoom))
        self.setSizePolicy(policy.Preferred, policy.Expanding if charted else policy.Fixed)

    def _chart(self, measure: str) -> None:
        self.measure = measure
        self._plot()

    def _loaded(self) -> None:
        """An algorithm's own series, such as its bounds, belong to the chart of its objective."""
        objective = self._runner.settings.algorithm.objective
        if objective != self.objective:
            self.objective = self.measure = objective
            self.tiles[objective].setChecked(True)
        self._plot()

    def _clicked(self, event: Any) -> None:
        self.playback.seek(round(self.chart.getViewBox().mapSceneToView(event.scenePos()).x()))

    def _plot(self) -> None:
        self._view = chart_view(self.playback, self.measure, self.objective)
        lines, stretch, _ = self._view
        self._write_key()
        for curve, values in zip(
            self.curves, [*lines.values(), np.empty(0), np.empty(0)], strict=False
        ):
            steps = np.flatnonzero(np.isfinite(values))
            steps = steps[np.linspace(0, len(steps) - 1, min(len(steps), MOST_PLOTTED)).astype(int)]
            joined = np.ones(max(0, 2 * len(steps) - 1), dtype=bool)
            if curve is self.curves[0]:
                joined[1::2] = np.diff(stretch[steps]) == 0
            curve.setData(np.repeat(steps, 2)[1:], np.repeat(values[steps], 2)[:-1], connect=joined)
        last = max(1, self.playback.end)
        self._show_chart()
        self.chart.getAxis("bottom").setTicks([[(k, f"{k:,}") for k in {0, last // 2, last}]])
        self.chart.setXRange(0, last, padding=0.06)
        known = np.concatenate(
            [values[np.isfinite(values)] for values in lines.values()] or [np.zeros(1)]
        )
        low, high = (known.min(), known.max()) if len(known) else (0.0, 0.0)
        margin = max((high - low) * 0.25, abs(high) * 1e-4) or 1
        self.chart.setYRange(low - margin, high + margin, padding=0)
        ticks = [(one, written(self.playback.trace, self.measure, one)) for one in {low, high}]
        self.chart.getAxis("left").setTicks([ticks])

    def _write_key(self) -> None:
        self.key.setText(chart_key(self._view, self.playback, self.measure))

    def refresh(self) -> None:
        trace, k = self.playback.trace, self.playback.position
        self._cursor.setValue(k)
        if self.playback.suspense:
            self._plot()
        self._write_key()
        for measure in MEASURES:
            title, value, note = measure_at(trace, k, measure) if trace else (measure, "–", "")
            self.titles[measure].setText(title.capitalize())
            self.values[measure].setText(value)
            self.notes[measure].setText(note)
            self.tiles[measure].setAccessibleDescription(f"{value}, {note}")

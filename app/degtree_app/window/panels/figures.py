"""Weight, bottleneck and excess: now, against the MST, and charted over the steps."""

from functools import partial
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QButtonGroup, QLabel, QPushButton, QSizePolicy, QWidget

from degtree_app.model.runner import Runner
from degtree_app.window.parts import charts
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.widgets import button, column, frame, label, row, tip
from degtree_core.geometry.points import Floats
from degtree_core.model.trace import timeline
from degtree_core.model.words import number
from degtree_core.render.links import terms
from degtree_core.render.theme import VERMILION

MEASURES = ("weight", "bottleneck", "excess")
WEIGHT = "The lengths of the tree's edges, added up."
MOST_PLOTTED = 400


class Figures(QWidget):
    """Each tile is also the switch that charts its measure."""

    def __init__(self, runner: Runner, appearance: Appearance) -> None:
        super().__init__()
        self._runner, playback = runner, runner.playback
        self.playback, self.appearance, self.measure = playback, appearance, "weight"
        self.objective = "weight"
        self.tiles: dict[str, QPushButton] = {}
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
                    label(measure.capitalize(), "caption"),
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
        self.setLayout(column(row(*self.tiles.values()), self._card))
        playback.loaded.connect(Paced(self, playback, self._loaded))
        playback.moved.connect(Paced(self, playback, self.refresh))
        appearance.changed.connect(self._restyle)
        self._restyle()

    def _restyle(self) -> None:
        theme, zoom = self.appearance.theme, self.appearance.zoom
        charts.restyle(self.chart, self.appearance)
        self.chart.getAxis("left").setWidth(56 * zoom)
        self.chart.setMinimumHeight(round(68 * zoom))
        self.curves[0].setPen(charts.pen(theme.accent))
        self.curves[1].setPen(charts.pen(VERMILION, 1.5, dashed=True))
        self._cursor.setPen(charts.pen(theme.ink, 1))
        for tile in self.tiles.values():
            tile.setFixedHeight(round(52 * zoom) + 6)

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
        trace = self.playback.trace
        lines: dict[str, Floats] = {}
        if trace:
            index = timeline(trace)
            values = getattr(index, self.measure).astype(float)
            lines = {self.measure: np.r_[np.nan, values[1:]]}
            if self.measure != "excess":
                lines["MST"] = np.full(len(values), getattr(trace.solution, f"mst_{self.measure}"))
            if index.series and self.measure == self.objective:
                lines = dict(list(index.series.items())[:2])
        lines = {name: values[: self.playback.end + 1] for name, values in lines.items()}
        self.key.setText(
            "    ".join(f"{dash} {name}" for dash, name in zip(("━", "╍"), lines, strict=False))
        )
        for curve, values in zip(
            self.curves, [*lines.values(), np.empty(0), np.empty(0)], strict=False
        ):
            steps = np.flatnonzero(np.isfinite(values))
            steps = steps[np.linspace(0, len(steps) - 1, min(len(steps), MOST_PLOTTED)).astype(int)]
            curve.setData(np.repeat(steps, 2)[1:], np.repeat(values[steps], 2)[:-1])
        last = max(1, self.playback.end)
        charted, policy = self.playback.length != 1, QSizePolicy.Policy
        self._card.setVisible(charted)
        self.setSizePolicy(policy.Preferred, policy.Preferred if charted else policy.Fixed)
        self.chart.getAxis("bottom").setTicks([[(k, f"{k:,}") for k in {0, last // 2, last}]])
        self.chart.setXRange(0, last, padding=0.06)
        known = np.concatenate(
            [values[np.isfinite(values)] for values in lines.values()] or [np.zeros(1)]
        )
        low, high = (known.min(), known.max()) if len(known) else (0.0, 0.0)
        margin = max((high - low) * 0.12, high * 1e-4) or 1
        self.chart.setYRange(low - margin, high + margin, padding=0)
        self.chart.getAxis("left").setTicks([[(value, number(value)) for value in {low, high}]])

    def refresh(self) -> None:
        trace, k = self.playback.trace, self.playback.position
        self._cursor.setValue(k)
        for measure in MEASURES:
            value, note = "–", ""
            if trace:
                now = float(getattr(timeline(trace), measure)[k])
                floor = getattr(trace.solution, f"mst_{measure}", 0)
                value = number(now)
                note = f"{now / floor:.4f} × MST" if floor else ""
                if measure == "excess":
                    own = trace.solution.instance.bounds
                    note = "over bounds" if own else f"over δ = {trace.solution.delta}"
            self.values[measure].setText(value)
            self.notes[measure].setText(note)
            self.tiles[measure].setAccessibleDescription(f"{value}, {note}")

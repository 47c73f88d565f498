"""Experiments: the plot fills in as runs finish, and any run opens in the playground."""

import math
from collections.abc import Callable
from itertools import cycle
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QSignalBlocker, QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from degtree_app.model.laboratory import Laboratory
from degtree_app.window.parts import charts
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.tables import Table
from degtree_app.window.parts.widgets import button, column, combo, frame, label, row
from degtree_app.window.views.experiment_form import ExperimentForm
from degtree_core import DegtreeError
from degtree_core.experiments import Series
from degtree_core.experiments.journal import Run
from degtree_core.experiments.report import VIEWS, curve, paper_curve, title_of
from degtree_core.model.words import number
from degtree_core.pictures.theme import BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION

COLOURS = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY)
SYMBOLS = ("o", "s", "t1", "d", "t", "star", "+", "x", "p", "h", "t2")
REDRAW_MS = 400
HINT = (
    "Large marks are means with 95% intervals, and small ones single runs: "
    "click one to step through it."
)


class ExperimentsView(QWidget):
    def __init__(
        self, appearance: Appearance, open_run: Callable[[Run], object], leave: Callable[[], object]
    ) -> None:
        super().__init__()
        self.appearance, self.laboratory, self._open_run = appearance, Laboratory(), open_run
        self.form, self.start = ExperimentForm(), button("Run", self._start, "primary")
        self.series, self.view, self.only = (
            combo("Series"),
            combo("Measure"),
            combo("Algorithms shown"),
        )
        self.view.addItems(list(VIEWS))
        self.plot, self.progress = charts.plot("Results against n"), QProgressBar()
        self.plot.setMouseEnabled(False, True)
        self.progress.setAccessibleName("Progress")
        self.progress.setFormat("%v of %m runs")
        self._legend = self.plot.addLegend(offset=None, colCount=6)
        self._legend.setParentItem(None)
        self.plot.getPlotItem().layout.addItem(self._legend, 4, 1)
        self.message = label("Choose the settings and press Run.", wrap=True)
        self.runs: list[tuple[float, Run]] = []
        self.table = Table("Runs, highest first", self._read)
        self.table.verticalHeader().hide()
        self.back = button("Back to the playground", leave)
        side = frame(column(label("Experiments", "heading"), self.form, row(self.start, self.back)))
        results = row(frame(column(self.plot, margin=6), "card"), self.table)
        results.setStretch(0, 1)
        body = column(row(self.series, self.view, self.only, self.progress), results, self.message)
        layout = row(side, body, margin=10, gap=10)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self._side = side
        self._timer = QTimer(self, interval=REDRAW_MS)
        self._timer.timeout.connect(self.laboratory.poll)
        self.laboratory.changed.connect(self.refresh)
        self.table.activated.connect(lambda index: open_run(self.runs[index.row()][1]))
        self.series.currentIndexChanged.connect(self._list_algorithms)
        for picker in (self.view, self.only):
            picker.currentIndexChanged.connect(self.refresh)
        appearance.changed.connect(self.refresh)
        self.refresh()

    def _start(self) -> None:
        if self.laboratory.running:
            return self.laboratory.cancel()
        try:
            study = self.form.study()
        except DegtreeError as error:
            return self.message.setText(str(error))
        with QSignalBlocker(self.series):
            self.series.clear()
            self.series.addItems([title_of(series) for series in study.series])
        self.laboratory.start(study, self.form.target(study))
        self._timer.start()
        return self._list_algorithms()

    def _series(self) -> Series | None:
        return (
            self.laboratory.study.series[self.series.currentIndex()]
            if self.laboratory.study
            else None
        )

    def _list_algorithms(self) -> None:
        series = self._series()
        with QSignalBlocker(self.only):
            self.only.clear()
            self.only.addItems(["All algorithms", *(series.algorithms if series else ())])
        self.refresh()

    def _read(self, index: int, field: int) -> str:
        value, run = self.runs[index]
        return (run.algorithm, str(run.n), number(value))[field]

    def refresh(self) -> None:
        lab, series, zoom = self.laboratory, self._series(), self.appearance.zoom
        charts.restyle(self.plot, self.appearance)
        self._side.setFixedWidth(round(270 * zoom))
        self.table.setFixedWidth(round(270 * zoom))
        self.start.setText("Cancel" if lab.running else "Run")
        self.start.setAccessibleName(self.start.text())
        self.form.setEnabled(not lab.running)
        self.progress.setRange(0, max(1, lab.total))
        self.progress.setValue(lab.done if lab.total else -1)
        for picker in (self.series, self.only):
            picker.setVisible(series is not None)
            picker.setSizeAdjustPolicy(picker.SizeAdjustPolicy.AdjustToContents)
        if not lab.running:
            self._timer.stop()
        self.plot.clear()
        self._legend.setLabelTextColor(self.appearance.theme.ink)
        self.plot.setLabel("bottom", "n", color=self.appearance.theme.muted)
        self.runs = []
        if series:
            self._draw(series)
            needs = (
                ""
                if self.runs or not lab.done
                else " The gap needs an exact algorithm among those run."
            )
            self.message.setText(f"{HINT}{needs} {lab.message}")
        self.runs.sort(key=lambda entry: -entry[0])
        self.table.cells.reshape(len(self.runs), ("algorithm", "n", "value"))

    def _draw(self, series: Series) -> None:
        summary, view, single = (
            self.laboratory.summary,
            self.view.currentText(),
            self.only.currentIndex() > 0,
        )
        measure, against = VIEWS[view]
        self.plot.getAxis("bottom").setTicks([[(n, str(n)) for n in series.sizes]])
        room = 0.7 * min(np.diff(series.sizes), default=10) / len(series.algorithms)
        for place, (name, colour, symbol) in enumerate(
            zip(series.algorithms, cycle(COLOURS), cycle(SYMBOLS))
        ):
            means = curve(summary, series, name, view)
            if not means or (single and name != self.only.currentText()):
                continue
            shift = 0 if single else room * (place - len(series.algorithms) / 2 + 0.5)
            runs = [
                (100 * (value - 1) if against == "optimum" else value, run)
                for n in series.sizes
                for run in summary.cells.get((series.delta, series.instances, name, n), ())
                if (bottom := summary.yardstick(run, measure, against))
                and (value := getattr(run, measure) / bottom)
            ]
            dots = pg.ScatterPlotItem(
                [run.n + shift for _, run in runs],
                [value for value, _ in runs],
                symbol=symbol,
                size=7,
                pen=None,
                brush=pg.mkBrush(colour + "88"),
                data=np.arange(len(runs)),
            )
            dots.sigClicked.connect(
                lambda _, spots, *__, runs=runs: self._open_run(runs[spots[0].data()][1])
            )
            x, y = np.array(list(means)) + shift, np.array([one.value for one in means.values()])
            heights = np.array(
                [2 * one.margin if math.isfinite(one.margin) else 0 for one in means.values()]
            )
            self.plot.addItem(
                pg.ErrorBarItem(x=x, y=y, height=heights, pen=charts.pen(colour, 1.5))
            )
            self._line(x, y, name, colour, symbol, dashed=False)
            self.plot.addItem(dots)
            if single and (paper := paper_curve(series, name, view)):
                self._line(
                    list(paper),
                    list(paper.values()),
                    "Andersen and Ras",
                    self.appearance.theme.muted,
                    "x",
                    dashed=True,
                )
            self.runs += runs

    def _line(self, x: Any, y: Any, name: str, colour: str, symbol: str, dashed: bool) -> None:
        self.plot.plot(
            x,
            y,
            name=name,
            pen=charts.pen(colour, 2, dashed),
            symbol=symbol,
            symbolSize=11,
            symbolBrush=colour,
            symbolPen=None,
            antialias=True,
        )

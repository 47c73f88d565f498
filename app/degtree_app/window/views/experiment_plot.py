"""The plot of an experiment: the paper's figures, dashed, and our runs as they join them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from html import escape
from typing import Any

import numpy as np
import pyqtgraph as pg

from degtree_app.window.parts import charts
from degtree_app.window.parts.appearance import Appearance
from degtree_core import ALGORITHMS
from degtree_core.experiments import Series
from degtree_core.experiments.by_size import VIEWS, curve, paper_curve
from degtree_core.experiments.journal import CheckedRun
from degtree_core.experiments.summary import PAPER_KEPT, Summary, paper_figure, paper_means
from degtree_core.render.theme import BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION

COLOURS = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY)
SYMBOLS = ("o", "s", "t1", "d", "t", "star", "t3", "x", "p", "h", "t2")
PAPER_SIZES = tuple(PAPER_KEPT)


def title(name: str, ours: bool = True) -> str:
    """An algorithm's title. The paper's own line drops a remark such as "(reconstruction)", which
    is about our code."""
    if name not in ALGORITHMS:  # a plugin
        return name
    return ALGORITHMS[name].title if ours else ALGORITHMS[name].title.partition(" (")[0]


def published(series: Series, name: str, view: str) -> dict[int, float]:
    """The paper's figures at all of its own sizes, if it ran such a series."""
    if not paper_curve(replace(series, sizes=PAPER_SIZES[-1:], algorithms=()), name, view):
        return {}
    run = series.delta, series.instances, name
    cells = sorted({cell for cell, _ in paper_means() if cell[:3] == run})
    found = {cell[-1]: paper_figure(cell, VIEWS[view][0]) for cell in cells}
    return {n: value for n, value in found.items() if value is not None}


class ExperimentPlot:
    """The plot. After `draw`, `runs` holds our values on show, and `figures` the paper's."""

    def __init__(self, appearance: Appearance, open_run: Callable[[CheckedRun], object]) -> None:
        self._appearance, self._open_run = appearance, open_run
        self.widget = charts.plot("Results against n")
        self.widget.setMouseEnabled(False, True)
        self._legend = self.widget.addLegend(offset=None, colCount=4)
        self._legend.setParentItem(None)
        self.widget.getPlotItem().layout.addItem(self._legend, 4, 1)
        self.runs: list[tuple[float, CheckedRun]] = []
        self.figures: list[tuple[float, str, int]] = []

    def draw(
        self, summary: Summary, series: Series, names: Sequence[str], every: list[str], view: str
    ) -> None:
        """Draw the algorithms `names`. Each takes its colour and symbol from its place in
        `every`."""
        theme, widget = self._appearance.theme, self.widget
        charts.restyle(widget, self._appearance)
        widget.clear()
        self._legend.clear()
        self._legend.setLabelTextColor(theme.ink)
        self._legend.setLabelTextSize(f"{round(9 * self._appearance.zoom)}pt")
        self.runs, self.figures = [], []
        room = 0.7 * min(np.diff(sorted({*series.sizes, *PAPER_SIZES}))) / max(len(names), 1)
        for place, name in enumerate(names):
            rank = every.index(name)
            look = COLOURS[rank % len(COLOURS)], SYMBOLS[rank % len(SYMBOLS)]
            theirs = published(series, name, view)
            if theirs:
                line = self._line(list(theirs), list(theirs.values()), *look, ours=False)
                self.figures += [(value, name, n) for n, value in theirs.items()]
            shift = room * (place - len(names) / 2 + 0.5)
            if means := curve(summary, series, name, view):
                x, y = (
                    np.array(list(means)) + shift,
                    np.array([one.value for one in means.values()]),
                )
                spans = [
                    2 * one.margin if math.isfinite(one.margin) else 0 for one in means.values()
                ]
                bars = pg.ErrorBarItem(
                    x=x, y=y, height=np.array(spans), pen=charts.pen(look[0], 1.5)
                )
                widget.addItem(bars)
                line = self._line(x, y, *look, ours=True)
                self._dots(_values(summary, series, name, view), shift, *look)
            if theirs or means:
                self._legend.addItem(line, escape(title(name, ours=bool(means))))
        self._label_axes(series, view)
        self.runs.sort(key=lambda entry: -entry[0])
        self.figures.sort(key=lambda entry: (-entry[2], -entry[0]))

    def _label_axes(self, series: Series, view: str) -> None:
        """Label the axes, or hide them if there is nothing to plot."""
        sizes = {n for _, _, n in self.figures} | set(series.sizes if self.runs else ())
        for side, text in (("bottom", "vertices, n"), ("left", view)):
            self.widget.setLabel(side, text, color=self._appearance.theme.muted)
            self.widget.showAxis(side, bool(sizes))
        empty = None if sizes else "Nothing to plot yet"
        self.widget.setTitle(empty, color=self._appearance.theme.muted)
        ours = [(n, f"{n:,}") for n in series.sizes if self.runs]
        crowded = max(sizes, default=0) > 3 * PAPER_SIZES[-1]
        ticks = ours if crowded else [(n, str(n)) for n in sorted(sizes)]
        self.widget.getAxis("bottom").setTicks([ticks])

    def _line(self, x: Any, y: Any, colour: str, symbol: str, ours: bool) -> Any:
        return self.widget.plot(
            x,
            y,
            pen=charts.pen(colour, 2 if ours else 1.3, dashed=not ours),
            symbol=symbol,
            symbolSize=11 if ours else 9,
            symbolBrush=colour if ours else self._appearance.theme.paper,
            symbolPen=None if ours else charts.pen(colour, 1.5),
            antialias=True,
        )

    def _dots(
        self, runs: list[tuple[float, CheckedRun]], shift: float, colour: str, symbol: str
    ) -> None:
        dots = pg.ScatterPlotItem(
            [run.n + shift for _, run in runs],
            [value for value, _ in runs],
            symbol=symbol,
            size=7,
            pen=None,
            brush=pg.mkBrush(colour + "88"),
            data=np.arange(len(runs)),
        )
        dots.sigClicked.connect(lambda _, spots, *__: self._open_run(runs[spots[0].data()][1]))
        self.widget.addItem(dots)
        self.runs += runs


def _values(
    summary: Summary, series: Series, name: str, view: str
) -> list[tuple[float, CheckedRun]]:
    """Each run of an algorithm, with its value in this view."""
    measure, against = VIEWS[view]
    return [
        (100 * (value - 1) if against == "optimum" else value, run)
        for n in series.sizes
        for run in summary.cells.get((series.delta, series.instances, name, n), ())
        if (bottom := summary.yardstick(run, measure, against))
        and (value := getattr(run, measure) / bottom)
    ]

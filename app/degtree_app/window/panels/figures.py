"""Weight, bottleneck and excess: now, against the MST, and charted over the steps."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QPushButton, QSizePolicy, QWidget

from degtree_app.model.playground import Playground
from degtree_app.presenters.chart import LOCK_SETS, chart_key, chart_view
from degtree_app.presenters.locks import has_locks
from degtree_app.window.panels.lock_sets import LockSets
from degtree_app.window.panels.step_chart import StepChart
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.widgets import button, column, frame, label, row, tip
from degtree_core.render.links import terms
from degtree_core.render.step_words import MEASURES, measure_at

WEIGHT = "The lengths or costs of the tree's edges, added up."
KEY_HEIGHT, CHART_HEIGHT = 24, 72
"""The heights of the chart's key and of the chart, which is hidden if it would get less."""


class FiguresPanel(QWidget):
    """A tile for each measure, over a chart. A click on a tile charts its measure."""

    def __init__(self, playground: Playground, appearance: Appearance) -> None:
        super().__init__()
        self._runner, playback = playground.runner, playground.playback
        self.playback, self.appearance, self.measure = playback, appearance, "weight"
        self.objective = "weight"
        self.tiles: dict[str, QPushButton] = {}
        self.titles = {measure: label(measure.capitalize(), "caption") for measure in MEASURES}
        self.values: dict[str, QLabel] = {}
        self.notes: dict[str, QLabel] = {}
        for measure in MEASURES:
            tile = self.tiles[measure] = button(
                "", partial(self._ask_for, measure), "tile", f"Chart the {measure}"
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
        self.tiles["weight"].setChecked(True)
        self.locks = LockSets(playground, partial(self._ask_for, LOCK_SETS))
        self.locks.hide()
        self.chart = StepChart(playback, appearance)
        self.key = label(role="caption")
        self.key.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.key.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._card = frame(column(self.key, self.chart.widget, margin=4, gap=0), "card")
        self._card.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._roomy, self._asked, self._trace = True, False, playback.trace
        self._view = chart_view(playback, self.measure, self.objective)
        self.setLayout(column(row(*self.tiles.values()), self.locks, self._card, gap=4))
        playback.loaded.connect(Paced(self, playback, self._loaded))
        playback.moved.connect(Paced(self, playback, self.refresh))
        appearance.changed.connect(self._restyle)
        self._restyle()

    def _restyle(self) -> None:
        self.chart.restyle()
        for tile in self.tiles.values():
            tile.setFixedHeight(round(52 * self.appearance.zoom) + 6)

    @property
    def fixed_height(self) -> int:
        """The height that the panel needs without its chart."""
        counts = 0 if self.locks.isHidden() else self.locks.sizeHint().height() + 4
        return self.tiles["weight"].height() + counts

    def offer_room(self, height: int) -> None:
        room = CHART_HEIGHT * self.appearance.zoom
        self._roomy = height >= room
        self._show_chart()

    def _show_chart(self) -> None:
        """Show the chart if there is room. Without it, the key still gives an algorithm's own
        figures."""
        charted, policy = (
            (self._roomy or self._asked) and self.playback.length > 1,
            QSizePolicy.Policy,
        )
        self._card.setVisible(charted or self._view.own_series)
        self.chart.widget.setVisible(charted)
        least = CHART_HEIGHT - 4 if charted else KEY_HEIGHT
        self._card.setMinimumHeight(round(least * self.appearance.zoom))
        self.setSizePolicy(policy.Preferred, policy.Expanding if charted else policy.Fixed)

    def _ask_for(self, measure: str) -> None:
        """A chart that the user asks for is shown even in a low window, which then scrolls."""
        self._asked = True
        self._chart(measure)

    def _chart(self, measure: str) -> None:
        self.measure = measure
        for name, tile in self.tiles.items():
            tile.setChecked(name == measure)
        self.locks.show_charted(measure == LOCK_SETS)
        self._plot()

    def _loaded(self) -> None:
        """Plot a new run. If its algorithm has another objective, chart that measure."""
        objective = self._runner.settings.algorithm.objective
        locks = has_locks(self.playback.trace)
        self.locks.setVisible(locks)
        keeps = objective == self.objective and (locks or self.measure != LOCK_SETS)
        if self.playback.trace is not self._trace:
            self._trace, self.chart.span = self.playback.trace, None
        self.objective = objective
        self._chart(self.measure if keeps else objective)

    def _plot(self) -> None:
        self._view = chart_view(self.playback, self.measure, self.objective)
        self._write_key()
        self._show_chart()
        self.chart.show_view(self._view, self.measure)

    def _write_key(self) -> None:
        self.key.setText(chart_key(self._view, self.playback, self.measure))

    def refresh(self) -> None:
        trace, k = self.playback.trace, self.playback.position
        self.chart.follow()
        if self.playback.suspense:
            self._plot()
        self._write_key()
        for measure in MEASURES:
            title, value, note = measure_at(trace, k, measure) if trace else (measure, "–", "")
            self.titles[measure].setText(title.capitalize())
            self.values[measure].setText(value)
            self.notes[measure].setText(note)
            self.tiles[measure].setAccessibleDescription(f"{value}, {note}")

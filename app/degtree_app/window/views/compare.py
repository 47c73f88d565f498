"""Two to four runs side by side, with one view and one playback."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QWidget

from degtree_app.model.document import Change
from degtree_app.model.session import Session
from degtree_app.window.canvas.canvas import Canvas
from degtree_app.window.canvas.legend import Legend
from degtree_app.window.canvas.pointer import Pointer
from degtree_app.window.parts.appearance import Appearance, icon
from degtree_app.window.parts.pickers import algorithm_picker, show_choice
from degtree_app.window.parts.widgets import Lines, button, column, label, row, spin
from degtree_core import Trace
from degtree_core.model.words import number
from degtree_core.render.moment import bare
from degtree_core.teaching.lessons import FEWEST, MOST

WORDS_HEIGHT = 90
"""About what a pane's controls and words take, in pixels."""


class Pane(QFrame):
    def __init__(self, session: Session, index: int, appearance: Appearance) -> None:
        super().__init__()
        playground = session.playground
        self._session, self.comparison, self.index = session, playground.comparison, index
        self.setProperty("role", "card")
        self.algorithm = algorithm_picker(playground.catalogue.algorithms)
        self.delta = spin("Degree bound δ", 2, 9)
        self.closer = button("", partial(self.comparison.remove, index), "flat", "Remove this pane")
        self.canvas = Canvas(appearance, bare(playground.document.instance), margin=26)
        self.pointer = Pointer(self.canvas, session, for_viewing=True)
        self.result, self.narration = Lines(), Lines("caption")
        head = row(self.algorithm, label("δ"), self.delta, self.closer, margin=6)
        head.setStretch(0, 1)
        words = column(self.result, self.narration, margin=6, gap=0)
        self.setLayout(column(head, self.canvas, words, margin=2, gap=0))
        self.algorithm.activated.connect(self._choose)
        self.delta.valueChanged.connect(self._choose)
        self._shown, self.moving = -1, False

    @property
    def trace(self) -> Trace | None:
        result = self.comparison.results[self.index]
        return result if isinstance(result, Trace) else None

    def _choose(self) -> None:
        self.comparison.choose(self.index, self.algorithm.currentData(), self.delta.value())
        if self.delta.underMouse():
            self.canvas.setFocus()

    def refresh(self) -> None:
        comparison, (algorithm, delta, _) = self.comparison, self.comparison.panes[self.index]
        show_choice(self.algorithm, self.delta, algorithm.name, algorithm.title, delta)
        self.closer.setVisible(len(comparison.panes) > FEWEST)
        if self.trace:
            figures = [
                f"{name} {number(getattr(self.trace.solution, name))}"
                + (f" ({comparison.gap(self.index)})" if name == algorithm.objective else "")
                for name in ("weight", "bottleneck")
            ]
            self.result.show_text(f"Result: {', '.join(figures)}")
        else:
            self.result.show_text("No tree." if comparison.results[self.index] else "Running…")
        self._shown = -1
        self.show_step()

    def show_step(self) -> None:
        trace, k = self.trace, self.comparison.position(self.index)
        # A shorter run waits on its step while the longest moves on, and must not replay it.
        if k != self._shown:
            moment = self.comparison.moment(self.index)._replace(lengths=self._session.show_lengths)
            self.canvas.show_moment(moment, trace, k)
            self.narration.show_text(
                f"Step {k:,} of {len(trace):,}. {moment.step.text}"
                if trace
                else str(self.comparison.results[self.index])
            )
        self.moving, self._shown = k != self._shown, k
        self.animate()

    def animate(self) -> None:
        progress = max(0.0, self.comparison.playback.progress) if self.moving else 1.0
        self.canvas.show_progress(progress)


class CompareView(QWidget):
    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._document, self.appearance = session.playground.document, appearance
        comparison = self.comparison = session.playground.comparison
        self.panes = [Pane(session, index, appearance) for index in range(MOST)]
        self.legend, self._grid = Legend(appearance), QGridLayout()
        self._grid.setContentsMargins(4, 4, 4, 4)
        self._grid.setSpacing(4)
        layout = column(self._grid, self.legend, gap=0)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        for pane in self.panes:
            pane.canvas.viewed.connect(partial(self._link, pane))
            pane.canvas.redrawn.connect(self._explain, Qt.ConnectionType.QueuedConnection)
        comparison.changed.connect(self.refresh)
        session.playground.changed.connect(lambda: self._each(Pane.refresh))
        comparison.playback.moved.connect(lambda: self._each(Pane.show_step))
        comparison.playback.animated.connect(lambda: self._each(Pane.animate))
        self._document.changed.connect(self._points_changed)
        appearance.changed.connect(self._restyle)
        self._restyle()
        self.refresh()

    @property
    def shown(self) -> list[Pane]:
        return self.panes[: len(self.comparison.results)]

    @property
    def canvas(self) -> Canvas:
        return self.panes[0].canvas

    def _each(self, act: Callable[[Pane], None]) -> None:
        for pane in self.shown:
            act(pane)

    def fit(self) -> None:
        for pane in self.panes:
            pane.canvas.fit(self._document.instance.positions)

    def zoom(self, factor: float) -> None:
        self.panes[0].pointer.zoom(factor)

    def _points_changed(self, change: Change) -> None:
        if self.shown:
            self.fit()

    def _link(self, moved: Pane) -> None:
        for pane in self.panes:
            pane.canvas.look(moved.canvas.viewport)

    def _restyle(self) -> None:
        for pane in self.panes:
            pane.closer.setIcon(icon("close", self.appearance.theme.ink))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        """As many panes to a row as gives these points the largest picture."""
        count, zoom = max(FEWEST, len(self.shown)), self.appearance.zoom
        points = self._document.instance.positions
        wide, high = np.ptp(points, axis=0).tolist() if len(points) else (1.0, 1.0)

        def units_a_pixel(across: int) -> float:
            height = self.height() / -(-count // across) - (WORDS_HEIGHT + 60) * zoom
            width = self.width() / across - 60 * zoom
            return float(max(wide / max(width, 1), high / max(height, 1)))

        across = min((count, 2, 1), key=units_a_pixel)
        narrow = self.width() / across < 520 * zoom
        for index, pane in enumerate(self.panes):
            self._grid.removeWidget(pane)
            self._grid.addWidget(pane, *divmod(index, across))
            pane.setVisible(index < count)
            self._grid.setColumnStretch(index, index < across)
            self._grid.setRowStretch(index, index * across < count)
            pane.result.keep(2 if narrow else 1)
            pane.narration.keep(1 if across < count else 3 if narrow else 2)

    def refresh(self) -> None:
        self._arrange()
        self._each(Pane.refresh)
        self.legend.keep_room(pane.trace for pane in self.shown)

    def _explain(self) -> None:
        self.legend.explain(pane.canvas for pane in self.shown)

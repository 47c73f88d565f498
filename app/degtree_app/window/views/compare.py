"""Two to four runs side by side, with one view and one playback."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QSizePolicy, QWidget

from degtree_app.model.comparison import Comparison
from degtree_app.window.canvas.canvas import Canvas, Legend
from degtree_app.window.canvas.pointer import Pointer
from degtree_app.window.parts.appearance import Appearance, icon
from degtree_app.window.parts.widgets import button, column, frame, label, row, spin
from degtree_app.window.shell.toolbar import algorithm_picker, show_choice
from degtree_core import Trace
from degtree_core.model.solution import ratio
from degtree_core.model.words import number
from degtree_core.pictures.legend import Entry, entries_of
from degtree_core.pictures.moment import bare
from degtree_core.teaching.lessons import FEWEST, MOST


class Pane(QFrame):
    def __init__(self, comparison: Comparison, index: int, appearance: Appearance) -> None:
        super().__init__()
        self.comparison, self.index, playground = comparison, index, comparison.playground
        self.setProperty("role", "card")
        self.algorithm, self.delta = (
            algorithm_picker(playground.catalogue.rows),
            spin("Degree bound δ", 2, 9),
        )
        self.closer = button("", partial(comparison.remove, index), "flat", "Remove this pane")
        self.canvas = Canvas(appearance, bare(playground.document.instance))
        self.pointer = Pointer(self.canvas, playground, editable=False)
        self.result, self.narration = label(wrap=True), label(role="caption", wrap=True)
        for text in (self.result, self.narration):
            text.setAlignment(Qt.AlignmentFlag.AlignTop)
            text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        head = row(self.algorithm, label("δ"), self.delta, self.closer)
        head.setStretch(0, 1)
        self.setLayout(column(head, self.canvas, self.result, self.narration, margin=8, gap=2))
        self.algorithm.activated.connect(self._choose)
        self.delta.valueChanged.connect(self._choose)
        self._shown, self.moving = -1, False

    def _choose(self) -> None:
        self.comparison.choose(self.index, self.algorithm.currentData(), self.delta.value())

    def refresh(self) -> None:
        comparison, result = self.comparison, self.comparison.results[self.index]
        show_choice(self.algorithm, self.delta, *comparison.panes[self.index][:2])
        self.closer.setVisible(len(comparison.panes) > FEWEST)
        if isinstance(result, str):
            self.result.setText(result or "Running…")
        else:
            found, objective = result.solution, comparison.panes[self.index].row.objective
            lines = [
                f"{name.capitalize()} {number(getattr(found, name))} "
                f"({ratio(found, name):.3f} × MST)"
                + f", {comparison.gap(self.index)}"
                * (name == objective)
                for name in ("weight", "bottleneck")
            ]
            self.result.setText("\n".join(lines))
        self._shown = -1
        self.show_step()

    def show_step(self) -> None:
        result, k = self.comparison.results[self.index], self.comparison.position(self.index)
        # A shorter run waits on its step while the longest moves on, and must not replay it.
        if k != self._shown:
            moment = self.comparison.moment(self.index)
            self.canvas.show_moment(moment, result if isinstance(result, Trace) else None, k)
            self.narration.setText(
                f"Step {k} of {len(result)}. {moment.step.text}"
                if isinstance(result, Trace)
                else ""
            )
        self.moving, self._shown = k != self._shown, k
        self.animate()

    def animate(self) -> None:
        self.canvas.show_progress(
            max(0.0, self.comparison.playback.progress) if self.moving else 1.0
        )


class CompareView(QWidget):
    def __init__(
        self, comparison: Comparison, appearance: Appearance, rank: Callable[[], object]
    ) -> None:
        super().__init__()
        self.comparison, self.appearance = comparison, appearance
        self.panes = [Pane(comparison, index, appearance) for index in range(MOST)]
        self.legend, self._grid = Legend(appearance), QGridLayout()
        self._grid.setContentsMargins(8, 8, 8, 8)
        self._grid.setSpacing(8)
        self.add, self.rank = button("Add a pane", comparison.add), button("Rank all", rank)
        foot = row(self.legend, self.add, self.rank, margin=4)
        foot.setStretch(0, 1)
        layout = column(self._grid, frame(foot, "card"), gap=0)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        for pane in self.panes:
            pane.canvas.viewed.connect(partial(self._link, pane))
        comparison.changed.connect(self.refresh)
        comparison.playback.moved.connect(lambda: self._each(Pane.show_step))
        comparison.playback.animated.connect(lambda: self._each(Pane.animate))
        comparison.playground.document.changed.connect(lambda _: self.fit())
        appearance.changed.connect(self._restyle)
        self._restyle()

    @property
    def shown(self) -> list[Pane]:
        return self.panes[: len(self.comparison.results)]

    def _each(self, act: Callable[[Pane], None]) -> None:
        for pane in self.shown:
            act(pane)

    def fit(self) -> None:
        for pane in self.panes:
            pane.canvas.fit(self.comparison.playground.document.instance.points)

    def _link(self, moved: Pane) -> None:
        for pane in self.panes:
            pane.canvas.look(moved.canvas.viewport)

    def _restyle(self) -> None:
        self.legend.lay_out()
        for pane in self.panes:
            pane.closer.setIcon(icon("close", self.appearance.theme.ink))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        """One row or two, whichever gives the larger pictures."""
        count, zoom = max(FEWEST, len(self.shown)), self.appearance.zoom
        in_two_rows = min(self.width() / 2, self.height() / 2 - 150 * zoom)
        across = count if self.width() / count * 0.75 >= in_two_rows or count == FEWEST else 2
        for index, pane in enumerate(self.panes):
            self._grid.removeWidget(pane)
            self._grid.addWidget(pane, *divmod(index, across))
            pane.setVisible(index < count)
            self._grid.setColumnStretch(index, index < across)
            self._grid.setRowStretch(index, index * across < count)
            lines = pane.result.fontMetrics().lineSpacing()
            narrow = self.width() / across < 480 * zoom
            pane.result.setFixedHeight(lines * (3 if narrow else 2) + 2)
            pane.narration.setFixedHeight(lines * (5 if narrow else 2))

    def refresh(self) -> None:
        self._arrange()
        for pane in self.shown:
            pane.refresh()
        self.add.setEnabled(len(self.shown) < MOST)
        entries = [
            entry
            for trace in self.comparison.results
            if isinstance(trace, Trace)
            for entry in entries_of(trace)
        ]
        drawn = [entry for entry in entries if entry.look not in ("candidate", "favourite")]
        self.legend.show_entries([Entry("differs", "not in every result"), *drawn])

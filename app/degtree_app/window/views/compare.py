"""Two to four runs side by side, with one view and one playback."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QLayout, QWidget

from degtree_app.model import commands
from degtree_app.model.document import DocumentChange
from degtree_app.model.session import Session
from degtree_app.presenters.comparison import pane_heading, pane_options, pane_result, pane_sentence
from degtree_app.window.canvas.canvas import Canvas
from degtree_app.window.canvas.legend import Legend
from degtree_app.window.canvas.pointer import Pointer
from degtree_app.window.parts.appearance import Appearance, icon
from degtree_app.window.parts.pickers import algorithm_picker, show_choice
from degtree_app.window.parts.widgets import button, column, frame, label, row, scrolling, spin
from degtree_core import Trace
from degtree_core.render.moment import bare
from degtree_core.teaching.lessons import FEWEST, MOST

HEAD, WORDS_WIDTH, MARGINS = 38, 270, 64
"""In pixels: the height of a pane's controls, the width of its words when they stand beside its
picture, and what a picture's margins take."""

USUAL_RESULT, USUAL_SENTENCE = "word " * 15, "word " * 44
UNLIMITED = 100_000
CRAMPED = 1.3
"""An arrangement whose words may need scrolling wins only if its picture is this much larger."""


class PaneWidget(QFrame):
    def __init__(self, session: Session, index: int, appearance: Appearance) -> None:
        super().__init__()
        playground = session.playground
        self._session, self.comparison, self.index = session, playground.comparison, index
        self.setProperty("role", "card")
        self.algorithm = algorithm_picker(playground.catalogue.choosable)
        self.delta = spin("Degree bound δ", 2, 9)
        self.options = button(
            "Options",
            partial(commands.choose_pane_options, session, index),
            "",
            f"Options of pane {index + 1}",
        )
        self.closer = button("", partial(self.comparison.remove, index), "flat", "Remove this pane")
        self.canvas = Canvas(appearance, bare(playground.document.instance), margin=26)
        self.pointer = Pointer(self.canvas, session, for_viewing=True)
        self.result, self.narration = label(wrap=True), label(wrap=True)
        controls = row(self.algorithm, label("δ"), self.delta, self.options, self.closer)
        controls.setStretch(0, 1)
        self.title, self._controls = label(role="heading", wrap=True), frame(controls)
        self._head = frame(column(self.title, self._controls, margin=6))
        self.sentences = frame(column(self.result, self.narration, None, margin=6), "paper")
        self.words = scrolling(self.sentences)
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(2, 2, 2, 2)
        self._grid.setSpacing(0)
        self._grid.setColumnStretch(0, 1)
        self._grid.setRowStretch(1, 1)
        self.arrange(None)
        self.algorithm.activated.connect(self._choose)
        self.delta.valueChanged.connect(self._choose)
        self._shown, self.moving = -1, False

    @property
    def trace(self) -> Trace | None:
        result = self.comparison.results[self.index]
        return result if isinstance(result, Trace) else None

    def usual_height(self, width: float) -> int:
        """The height that a pane's words usually need at this width."""
        metrics, room = self.narration.fontMetrics(), QRect(0, 0, round(width) - 16, 0)
        text = f"{USUAL_RESULT}\n{USUAL_SENTENCE}"
        return metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, text).height() + 14

    def arrange(self, width: int | None) -> None:
        """Give the words this width beside the picture, or else put them below it."""
        beside = (0, 1, 1, 1), (0, 0, 2, 1), (1, 1, 1, 1)
        below = (0, 0, 1, 1), (1, 0, 1, 1), (2, 0, 1, 1)
        parts = self._head, self.canvas, self.words
        for part, cell in zip(parts, beside if width else below, strict=True):
            self._grid.removeWidget(part)
            self._grid.addWidget(part, *cell)
        self._head.setMaximumWidth(width or UNLIMITED)
        self.words.setMinimumSize(width or 0, 0)
        self.words.setMaximumSize(width or UNLIMITED, UNLIMITED)

    def _choose(self) -> None:
        self.comparison.choose(self.index, self.algorithm.currentData(), self.delta.value())
        if self.delta.underMouse():
            self.canvas.setFocus()

    def refresh(self) -> None:
        comparison, (algorithm, delta, _) = self.comparison, self.comparison.panes[self.index]
        show_choice(self.algorithm, self.delta, algorithm.name, algorithm.title, delta)
        heading = pane_heading(self._session, self.index)
        self.title.setText(heading)
        self.title.setVisible(bool(heading))
        self._controls.setVisible(not heading)
        self.closer.setVisible(len(comparison.panes) > FEWEST)
        self.options.setVisible(bool(algorithm.options))
        self.result.setText(
            pane_options(comparison, self.index) + pane_result(comparison, self.index)
        )
        self.redraw()

    def redraw(self) -> None:
        self._shown = -1
        self.show_step()

    def show_step(self) -> None:
        trace, k = self.trace, self.comparison.position(self.index)
        # A shorter run waits on its step while the leader moves on, and must not replay it.
        if k != self._shown:
            moment = self.comparison.moment(self.index)._replace(lengths=self._session.show_lengths)
            self.canvas.show_moment(moment, trace, k)
            self.narration.setText(pane_sentence(self.comparison, self.index, moment.step))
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
        self.panes = [PaneWidget(session, index, appearance) for index in range(MOST)]
        self.legend, self._grid = Legend(appearance), QGridLayout()
        self._pane_size = QSize()
        self._words_height: int | None = None
        self._grid.setContentsMargins(4, 4, 4, 4)
        self._grid.setSpacing(4)
        layout = column(self._grid, self.legend, gap=0)
        layout.setStretch(0, 1)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        self.setLayout(layout)
        for pane in self.panes:
            pane.canvas.viewed.connect(partial(self._link, pane))
            pane.canvas.redrawn.connect(self._explain, Qt.ConnectionType.QueuedConnection)
        comparison.changed.connect(self.refresh)
        session.turned.connect(lambda: self._each(PaneWidget.refresh))
        session.playground.changed.connect(lambda: self._each(PaneWidget.redraw))
        comparison.playback.moved.connect(lambda: self._each(PaneWidget.show_step))
        comparison.playback.moved.connect(self._make_room)
        comparison.playback.animated.connect(lambda: self._each(PaneWidget.animate))
        self._document.changed.connect(self._points_changed)
        appearance.changed.connect(self._restyle)
        self._restyle()
        self.refresh()

    @property
    def shown(self) -> list[PaneWidget]:
        return self.panes[: len(self.comparison.results)]

    @property
    def canvas(self) -> Canvas:
        return self.panes[0].canvas

    def _each(self, act: Callable[[PaneWidget], None]) -> None:
        for pane in self.shown:
            act(pane)

    def fit(self) -> None:
        for pane in self.panes:
            pane.canvas.fit(self._document.instance.positions)

    def zoom(self, factor: float) -> None:
        self.panes[0].pointer.gestures.zoom(factor)

    def _points_changed(self, change: DocumentChange) -> None:
        if self.shown:
            self.fit()

    def _link(self, moved: PaneWidget) -> None:
        for pane in self.panes:
            pane.canvas.look(moved.canvas.viewport)

    def _restyle(self) -> None:
        for pane in self.panes:
            pane.closer.setIcon(icon("close", self.appearance.theme.ink))

    def minimumSizeHint(self) -> QSize:
        """A fixed minimum. The panes are arranged to suit the size, so they must not constrain
        it."""
        return QSize(560, 260)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        """Choose the arrangement of the panes and their words that gives the largest picture."""
        count, zoom = max(FEWEST, len(self.shown)), self.appearance.zoom
        points = self._document.instance.positions
        wide, high = np.ptp(points, axis=0).tolist() if len(points) else (1.0, 1.0)

        def plan(across: int, beside: bool) -> tuple[float, int, int | None]:
            """One arrangement: its units per pixel, its panes per row, and the width of words at
            the side."""
            width = self.width() / across - 8
            height = (self.height() - self.legend.height()) / -(-count // across) - 8
            words = round(WORDS_WIDTH * zoom) if beside else None
            tall = self.panes[0].usual_height(words or width)
            spare = height - HEAD * zoom - tall
            room = np.array([width - words, height] if words else [width, spare]) - MARGINS * zoom
            units = float(np.max((wide, high) / np.maximum(room, 1)))
            return units * (CRAMPED if spare < 0 else 1), across, words

        plans = [plan(across, beside) for across in (count, 2, 1) for beside in (False, True)]
        _, across, width = min(plans, key=lambda one: one[0])
        for index, pane in enumerate(self.panes):
            self._grid.removeWidget(pane)
            self._grid.addWidget(pane, *divmod(index, across))
            pane.setVisible(index < count)
            self._grid.setColumnStretch(index, index < across)
            self._grid.setRowStretch(index, index * across < count)
            pane.arrange(width)
        self._pane_size = QSize(self.width() // across - 10, self.height() // -(-count // across))
        self._words_height = None if width else 0
        self._make_room()

    def _make_room(self) -> None:
        """Give the words below the pictures the height that they need. It never shrinks during a
        run, so that the pictures do not jump."""
        if self._words_height is not None and self.shown:
            width, most = self._pane_size.width(), round(0.65 * self._pane_size.height())
            # A scroll bar that has once come would make itself needed, by narrowing the words.
            width -= self.panes[0].words.verticalScrollBar().sizeHint().width()
            needed = max(pane.sentences.heightForWidth(width) for pane in self.shown) + 2
            self._words_height = min(max(self._words_height, needed), most)
            for pane in self.panes:
                pane.words.setFixedHeight(self._words_height)

    def refresh(self) -> None:
        self._each(PaneWidget.refresh)
        self.legend.keep_room(pane.trace for pane in self.shown)
        self._arrange()

    def _explain(self) -> None:
        self.legend.explain(pane.canvas for pane in self.shown)

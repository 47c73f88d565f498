"""The one picture with its legend, kept in step with the session."""

import numpy as np
from PySide6.QtCore import QEasingCurve, Qt, QVariantAnimation
from PySide6.QtWidgets import QWidget

from degtree_app.model.document import DocumentChange
from degtree_app.model.modes.mode import Mode
from degtree_app.model.modes.picking import Picking
from degtree_app.model.modes.proposing import Proposing
from degtree_app.model.session import Session
from degtree_app.presenters.titles import empty_picture_hint
from degtree_app.window.canvas.canvas import Canvas
from degtree_app.window.canvas.legend import Legend
from degtree_app.window.canvas.pointer import Pointer
from degtree_app.window.panels.bound_box import BoundBox
from degtree_app.window.panels.cost_box import CostBox
from degtree_app.window.panels.search_tree import SearchTreePanel
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.widgets import column, frame, row
from degtree_core.geometry.points import Floats
from degtree_core.model.trace import timeline
from degtree_core.render.figure import extent
from degtree_core.render.viewport import Viewport, grown, outcodes


class RunView(QWidget):
    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._session = session
        playground = self.playground = session.playground
        self.canvas, self.legend = Canvas(appearance, session.moment()), Legend(appearance)
        self.pointer, self.bound_box = Pointer(self.canvas, session), BoundBox(session)
        self.cost_box = CostBox(session)
        foot = row(self.legend, self.bound_box, self.cost_box, gap=0)
        foot.setStretch(0, 1)
        self.search_tree = SearchTreePanel(session, appearance)
        pictures = row(self.canvas, self.search_tree, gap=1)
        pictures.setStretch(0, 5)
        pictures.setStretch(1, 3)
        layout = column(pictures, frame(foot, "paper"), gap=0)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self._followed = -1
        self._route = (self.canvas.viewport, self.canvas.viewport)
        easing = QEasingCurve(QEasingCurve.Type.InOutQuad)
        self._glide = QVariantAnimation(
            self, startValue=0.0, endValue=1.0, duration=220, easingCurve=easing
        )
        self._glide.valueChanged.connect(self._glide_to)
        for box in (self.bound_box, self.cost_box):
            box.entered.connect(self.canvas.setFocus)
        self.pointer.gestures.clicked.connect(self.cost_box.ask)
        playback = playground.playback
        explain = Paced(self, playback, lambda: self.legend.explain([self.canvas]))
        self.canvas.redrawn.connect(explain.ask, Qt.ConnectionType.QueuedConnection)
        playback.loaded.connect(Paced(self, playback, self._keep_room))
        playground.runner.presented.connect(self._presented)
        playback.animated.connect(lambda: self.canvas.show_progress(playback.progress))
        for news in (playback.moved, playground.changed, playground.spotlight.changed):
            news.connect(self.refresh)
        playground.document.changed.connect(self._points_changed)
        self._framed_for: Mode | None = None
        session.turned.connect(self._frame_questions)

    def fit(self) -> None:
        trace = self.playground.runner.trace
        self._glide.stop()
        self.canvas.fit(extent(trace) if trace else self.playground.document.instance.positions)

    @property
    def shows_all(self) -> bool:
        """Is every vertex in view, so that a figure can do without the empty space round them?"""
        return len(self.canvas.sheet.visible) == len(self.canvas.sheet.pixels)

    def zoom(self, factor: float) -> None:
        self.pointer.gestures.zoom(factor)

    def _points_changed(self, change: DocumentChange) -> None:
        positions, view = self.playground.document.instance.positions, self.canvas.viewport
        # An edit in the table, a new layout or an undo may put a graph's vertices anywhere.
        by_mouse = self.canvas.underMouse() and self.isAncestorOf(self.window().focusWidget())
        rearranged = self.playground.document.is_graph and change.kind == "edited" and not by_mouse
        strayed = rearranged and outcodes(view.to_pixels(positions), grown(view.box, -12)).any()
        if (
            change.new_points
            or strayed
            or (rearranged and self.canvas.fitted and len(positions) > 1)
        ):
            self.fit()
        elif self.canvas.fitted:  # an edit must not move the picture under the mouse
            self.canvas.hold_view()

    def _frame_questions(self) -> None:
        """Close in on the crowded vertices that an activity asks about, and out again after it."""
        mode = self._session.mode
        if mode is self._framed_for:
            return
        vertices = mode.scene_of_action() if isinstance(mode, Proposing) else []
        if vertices and self.canvas.fitted:
            self._framed_for = mode
            self.canvas.fit(self.playground.document.instance.positions[vertices])
        elif self._framed_for:
            self._framed_for = None
            self.fit()

    def _presented(self) -> None:
        trace = self.playground.runner.trace
        if trace and self.canvas.fitted and len(timeline(trace).reach):
            self.fit()

    def refresh(self) -> None:
        playback, moment, canvas = self.playground.playback, self._session.moment(), self.canvas
        canvas.hint = empty_picture_hint(self._session)
        racing = playback.playing and playback.speed > 4
        picking = isinstance(self._session.mode, Picking)
        canvas.magnifier.enabled = self._session.magnify and not (racing or picking)
        canvas.selected = self.playground.spotlight.selected
        canvas.show_moment(moment, playback.trace, playback.drawn)
        canvas.show_progress(playback.progress)
        self.pointer.read_out()
        if not self._session.follow_action:
            self._followed = -1
        elif playback.drawn != self._followed:
            self._followed = playback.drawn
            acting = moment.state.instance.positions[moment.action()]
            self._bring_into_view(np.vstack([acting, moment.spots()]))

    def _keep_room(self) -> None:
        """Reserve room for the legend. A graph gets the most, since its run comes and goes as it is
        typed, and the picture must stay put."""
        document = self.playground.document
        if not document.dragging:
            self.legend.keep_room([self.playground.playback.trace], most=document.is_graph)

    def _bring_into_view(self, points: Floats) -> None:
        """Move the view to these points, if they are off the picture or too close together to
        see."""
        view = self.canvas.viewport
        if not len(points):
            return
        pixels, side = view.to_pixels(points), min(view.width, view.height)
        span = float(np.ptp(pixels, axis=0).max())
        if not outcodes(pixels, grown(view.box, -30)).any() and not 0 < span < side / 14:
            return
        target = Viewport.fit(points, view.width, view.height, side / 3)
        if span == 0 or side / 14 <= span <= side * 0.8:
            target = target._replace(scale=view.scale)
        self._glide.stop()
        self._route = view, target
        playback = self.playground.playback
        if playback.animate and playback.speed <= 2:
            self._glide.start()
        else:
            self._glide_to(1.0)

    def _glide_to(self, share: float) -> None:
        start, end = self._route
        x, y = start.x + share * (end.x - start.x), start.y + share * (end.y - start.y)
        self.canvas.look(
            end._replace(x=x, y=y, scale=start.scale * (end.scale / start.scale) ** share)
        )

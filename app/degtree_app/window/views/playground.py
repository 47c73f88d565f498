"""The canvas with its legend, kept in step with the playground."""

import numpy as np
from PySide6.QtCore import QEasingCurve, QVariantAnimation
from PySide6.QtWidgets import QWidget

from degtree_app.model.inspection import describe
from degtree_app.model.playground import Playground
from degtree_app.window.canvas.canvas import Canvas, Legend
from degtree_app.window.canvas.pointer import Pointer
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.widgets import column
from degtree_core.geometry.points import Floats
from degtree_core.model.trace import timeline
from degtree_core.pictures.figure import extent
from degtree_core.pictures.legend import Entry, entries_of, entry_of
from degtree_core.pictures.viewport import Viewport, grown, outcodes


class Stage(QWidget):
    def __init__(self, playground: Playground, appearance: Appearance) -> None:
        super().__init__()
        self.playground, self.follow, self.magnify = playground, False, True
        self.canvas, self.legend = Canvas(appearance, playground.moment()), Legend(appearance)
        self.pointer = Pointer(self.canvas, playground)
        self.setLayout(column(self.canvas, self.legend, gap=0))
        self._entries: list[Entry] = []
        self._followed = -1
        self._route = (self.canvas.viewport, self.canvas.viewport)
        self._glide = QVariantAnimation(
            self,
            startValue=0.0,
            endValue=1.0,
            duration=220,
            easingCurve=QEasingCurve(QEasingCurve.Type.InOutQuad),
        )
        self._glide.valueChanged.connect(self._glide_to)
        playback = playground.playback
        playback.loaded.connect(self._loaded)
        playback.moved.connect(self.refresh)
        playback.animated.connect(lambda: self.canvas.show_progress(playback.progress))
        playground.changed.connect(self.refresh)
        playground.document.changed.connect(lambda how: self.fit() if how == "replaced" else None)
        appearance.changed.connect(self.legend.lay_out)
        appearance.changed.connect(self.canvas.update)

    def fit(self) -> None:
        trace = self.playground.trace
        self._glide.stop()
        self.canvas.fit(extent(trace) if trace else self.playground.document.instance.points)

    def toggle_follow(self) -> None:
        self.follow, self._followed = not self.follow, -1
        self.refresh()

    def toggle_magnifier(self) -> None:
        self.magnify = not self.magnify
        self.refresh()

    def describe(self, vertex: int | None) -> str:
        playback, state = self.playground.playback, self.canvas.moment.state
        if vertex is None or vertex >= len(state.instance):
            return ""
        return describe(state, vertex, playback.trace, playback.position)

    def _loaded(self) -> None:
        trace = self.playground.playback.trace
        self._entries = entries_of(trace) if trace else []
        if trace and self.canvas.fitted and len(timeline(trace).reach):
            self.fit()

    def refresh(self) -> None:
        playback, moment = self.playground.playback, self.playground.moment()
        self.canvas.hint = (
            "" if len(moment.state.instance) else "Click to add points, or press Generate."
        )
        racing = playback.playing and playback.speed > 4
        self.canvas.magnifier.enabled = self.magnify and not (racing or self.playground.activity)
        self.canvas.show_moment(moment, playback.trace, playback.drawn)
        self.canvas.show_progress(playback.progress)
        self.legend.show_entries(
            self._entries + [entry_of(one) for one in moment.extras if len(one.edges)]
        )
        if self.follow and playback.drawn != self._followed:
            self._followed = playback.drawn
            acting = moment.state.instance.points[moment.action()]
            self._bring_into_view(np.vstack([acting, moment.spots()]))

    def _bring_into_view(self, points: Floats) -> None:
        """Move only if the action is off the picture, or too small to see."""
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

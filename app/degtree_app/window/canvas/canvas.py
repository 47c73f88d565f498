"""The picture. What stays put during a step is kept in a pixmap, and only patched between steps."""

import time

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from degtree_app.painting.shapes import paint
from degtree_app.presenters.hit_testing import Targets
from degtree_app.window.canvas.magnifier import MagnifierPainter
from degtree_app.window.parts.appearance import Appearance
from degtree_core import Trace
from degtree_core.geometry.points import Floats
from degtree_core.model.trace import timeline
from degtree_core.render import tags
from degtree_core.render.drawing import Drawing
from degtree_core.render.moment import Moment
from degtree_core.render.readout import Readout
from degtree_core.render.scene import Shape, Symbols, Text
from degtree_core.render.sheet import Sheet
from degtree_core.render.vertices import looks_of
from degtree_core.render.viewport import Box, Viewport

SLOW_DRAW = 0.025
"""If a full redraw takes more seconds than this, a pan or a zoom only stretches the old picture
until the view comes to rest."""

REST_MS = 90

HUGE, BREATH_MS = 200_000, 20
"""A picture of more vertices than this takes several frames to draw. The stages of that work, and
its legend, then come this far apart, so that the window can answer in between."""

PANELS_MS = 120
"""The first stage waits this long, since the panels take in a huge run at the same moment."""

NEXT_MOVE_MS = 20
"""During a drag, a new tree waits this long for the next move, so that one painting shows both."""

ROOM = 410, 290
"""The least width and height of a picture, in pixels for each unit of zoom."""


class Canvas(QWidget):
    """Draws a moment. `viewed` fires when the user moves the view, and `redrawn` after a new
    picture."""

    viewed, redrawn = Signal(), Signal()

    def __init__(self, appearance: Appearance, moment: Moment, margin: int = 36) -> None:
        super().__init__()
        self.appearance, self.moment, self._margin = appearance, moment, margin
        self.viewport = Viewport.fit(moment.state.instance.positions, 600, 400)
        self._held = self.viewport
        self.selected: int | None = None
        self.hint = ""
        self.readout: Readout | None = None
        self._targets: Targets | None = None
        self.magnifier = MagnifierPainter()
        self._fitted: Floats | None = None
        self._progress = 1.0
        self._place: tuple[Trace | None, int] = (None, 0)
        self._sheet: tuple[Floats, Sheet, float] | None = None
        self._still = QPixmap()
        self._drawn: tuple[Drawing, Trace | None, int] | None = None
        self._slow = False
        self._resting = QTimer(self, singleShot=True, interval=REST_MS)
        self._resting.timeout.connect(self.update)
        self.dragging = False
        self._postponed = QTimer(self, singleShot=True)
        self._postponed.timeout.connect(self._prepare)
        self._prepared: tuple[Drawing, list[Shape]] | None = None
        appearance.changed.connect(self.update)
        self.setAccessibleName("Points and tree")
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setMinimumSize(140, 100)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_moment(self, moment: Moment, trace: Trace | None = None, k: int = 0) -> None:
        unmoved = moment.state.instance is self.moment.state.instance
        self.moment, self._place = moment, (trace, k)
        if self.dragging and unmoved:
            self._postpone(NEXT_MOVE_MS)
        elif self._is_huge and not (self._drawn and trace and trace is self._drawn[1]):
            self._postponed.start(PANELS_MS)
        else:
            self._postponed.stop()
            self.update()

    @property
    def _is_huge(self) -> bool:
        return len(self.moment.state.instance) > HUGE

    def _postpone(self, milliseconds: int) -> None:
        if not self._postponed.isActive():
            self._postponed.start(milliseconds)

    def _prepare(self) -> None:
        """Do the next stage of a huge picture: its sheet, then its shapes, then the painting."""
        if not self._is_huge:
            return self.update()
        old = self._sheet[1] if self._sheet else None
        if old is self.sheet:
            if self._prepared and self._is_current(self._prepared[0]):
                return self.update()
            drawing = Drawing(self.moment, self.sheet, self.appearance.theme)
            self._prepared = drawing, drawing.still()
        return self._postpone(BREATH_MS)

    def _is_current(self, drawing: Drawing) -> bool:
        same_picture = drawing.moment is self.moment and drawing.sheet is self.sheet
        return same_picture and drawing.theme == self.appearance.theme

    def show_progress(self, progress: float) -> None:
        if progress != self._progress:
            self._progress = progress
            self.update()

    def show_readout(self, readout: Readout | None) -> None:
        if readout != self.readout:
            self.readout = readout
            self.update()

    @property
    def _zoom(self) -> float:
        """How much symbols and numbers are enlarged: as the appearance asks, if the picture has
        room."""
        room = min(self.width() / ROOM[0], self.height() / ROOM[1])
        instance = self.moment.state.instance
        if instance.is_graph and 0 < instance.costs.edge_count <= tags.MOST:
            written = len(instance) + instance.costs.edge_count
            room = min(room, (self.width() * self.height() / (written * tags.ROOM)) ** 0.5)
        return min(self.appearance.picture_zoom, max(1.0, room))

    def fit(self, points: Floats) -> None:
        """Show these points, and keep them fitted as the canvas changes size."""
        self._fitted = points
        margin = min(self._margin * self._zoom, 0.09 * min(self.width(), self.height()))
        self.viewport = Viewport.fit(points, self.width(), self.height(), margin)
        self.update()

    def look(self, viewport: Viewport) -> None:
        self.viewport = viewport._replace(width=self.width(), height=self.height())
        self.hold_view()
        self._hurry()
        self.update()

    @property
    def fitted(self) -> bool:
        return self._fitted is not None

    def hold_view(self) -> None:
        self._fitted, self._held = None, self.viewport

    def _hurry(self) -> None:
        if self._slow:
            self._resting.start()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._fitted is None:  # scale so that the view that the user chose still fits
            held = self._held
            scale = held.scale * min(self.width() / held.width, self.height() / held.height)
            self.viewport = Viewport(held.x, held.y, scale, self.width(), self.height())
        else:
            self.fit(self._fitted)
        self._hurry()

    @property
    def sheet(self) -> Sheet:
        points, zoom = self.moment.state.instance.positions, self._zoom
        held = self._sheet
        if (
            held is None
            or held[0] is not points
            or (held[1].viewport, held[2]) != (self.viewport, zoom)
        ):
            held = self._sheet = points, Sheet(points, self.viewport, zoom), zoom
        return held[1]

    @property
    def targets(self) -> Targets:
        targets, sheet = self._targets, self.sheet
        if targets is None or targets.moment is not self.moment or targets.sheet is not sheet:
            targets = self._targets = Targets(self.moment, sheet)
        targets.drawing = self._drawn[0] if self._drawn else None
        return targets

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = self.appearance.theme
        if self._resting.isActive() and self._drawn:
            old = self._drawn[0].sheet.viewport
            corners = self.viewport.to_pixels(
                np.array([old.to_world(0, 0), old.to_world(old.width, old.height)])
            )
            with QPainter(self) as painter:
                painter.fillRect(self.rect(), QColor(theme.paper))
                target = QRectF(QPointF(*corners[0]), QPointF(*corners[1]))
                painter.drawPixmap(target, self._still, QRectF(self._still.rect()))
            return
        if self._postponed.isActive() and self._is_huge:
            with QPainter(self) as painter:
                painter.fillRect(self.rect(), QColor(theme.paper))
                painter.drawPixmap(0, 0, self._still)
            return
        drawing = self._refresh_still()
        shapes = drawing.moving(self._progress)
        if self.selected is not None:
            shapes.append(self._selection(self.selected))
        if self.hint:
            shapes.append(
                Text(
                    self.width() / 2,
                    self.height() / 2,
                    self.hint,
                    16 * self.appearance.zoom,
                    theme.muted,
                )
            )
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._still)
            paint(painter, shapes)
            self.magnifier.paint(painter, drawing, self._progress, self.devicePixelRatioF())
            if self.readout:
                paint(painter, self.readout.shapes(drawing))

    def _selection(self, vertex: int) -> Symbols:
        """The square round a selected vertex. It is small, so as not to cover the name or the
        ports."""
        state, sheet = self.moment.state, self.sheet
        has_badge = looks_of(state, np.array([vertex])).any()
        size = (sheet.detail.badge + 4 if has_badge else sheet.detail.dot + 8) * sheet.zoom
        colour = self.appearance.theme.ink
        return Symbols(sheet.pixels[[vertex]], "square", size, None, colour, 2)

    def _refresh_still(self) -> Drawing:
        """Bring the pixmap up to date: only the box that changed, if that is known."""
        sheet, theme, ratio = self.sheet, self.appearance.theme, self.devicePixelRatioF()
        trace, k = self._place
        clip: Box | None = None
        prepared, self._prepared = self._prepared, None
        prepared = prepared if prepared and self._is_current(prepared[0]) else None
        drawing = prepared[0] if prepared else Drawing(self.moment, sheet, theme)
        if self._drawn and self._still.devicePixelRatio() == ratio:
            last, last_trace, last_k = self._drawn
            if self._is_current(last):
                return last
            if trace is not None and trace is last_trace:
                clip = drawing.patch_from(last, timeline(trace).changed_between(last_k, k))
        start = time.perf_counter()
        if self._still.size() != self.size() * ratio or self._still.devicePixelRatio() != ratio:
            self._still = QPixmap(self.size() * ratio)
            self._still.setDevicePixelRatio(ratio)
        with QPainter(self._still) as painter:
            left, top, right, bottom = np.clip(clip or sheet.viewport.box, -10, 1e5).tolist()
            area = QRectF(left, top, right - left, bottom - top).toAlignedRect()
            if not area.isEmpty():
                painter.setClipRect(area)
                painter.fillRect(area, QColor(theme.paper))
                paint(painter, prepared[1] if prepared else drawing.still(clip))
        if clip is None:
            slow = time.perf_counter() - start > SLOW_DRAW
            self._slow = self._is_huge or (slow and len(sheet.pixels) > 500)
        self._drawn = drawing, trace, k
        if self._is_huge:
            QTimer.singleShot(BREATH_MS, self, self.redrawn.emit)
        else:
            self.redrawn.emit()
        return drawing

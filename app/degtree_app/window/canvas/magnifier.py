"""An inset, in the emptiest corner of the canvas, for a step that is too small to see."""

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPixmap

from degtree_app.painting.shapes import paint
from degtree_core.geometry.points import Floats, Ints
from degtree_core.pictures.drawing import Drawing
from degtree_core.pictures.sheet import Sheet
from degtree_core.pictures.viewport import Viewport, grown, outcodes

SMALL = 40
"""An action that spans fewer pixels than this is magnified."""

SIDE, GAP = 190, 8


def _subject(drawing: Drawing) -> Floats:
    """The pixels of the vertices in action; for a lone vertex, with its nearer tree neighbours."""
    vertices: Ints = drawing.moment.action()
    pixels, edges = drawing.sheet.pixels, drawing.moment.state.edges
    if len(vertices) == 1:
        ends = edges[(edges[:, 0] == vertices[0]) | (edges[:, 1] == vertices[0])].ravel()
        away = np.hypot(*(pixels[ends] - pixels[vertices]).T)
        vertices = ends[away < SMALL * drawing.sheet.zoom / 2] if len(ends) > 4 else ends
    return pixels[vertices]


def _frames(view: Viewport, points: Floats, side: int) -> bool:
    """The inset stays put for as long as it shows the action well."""
    pixels = view.to_pixels(points)
    inside = view.width == side and not outcodes(pixels, grown(view.box, -14)).any()
    return inside and bool(np.ptp(pixels, axis=0).max() >= side / 5)


class Magnifier:
    def __init__(self) -> None:
        self.enabled = True
        self._main: Drawing | None = None
        self._inset: Drawing | None = None
        self._corner: tuple[Sheet, QRectF] | None = None
        self._last: Viewport | None = None
        self._still = QPixmap()

    @property
    def showing(self) -> bool:
        return self.enabled and self._inset is not None

    def paint(self, painter: QPainter, main: Drawing, progress: float, ratio: float) -> None:
        if self.enabled and main is not self._main:
            self._main, self._inset = main, self._aim(main, ratio)
        if not (self.showing and self._inset):
            return
        view, box = self._inset.sheet.viewport, self._box(main.sheet)
        corners = np.array([view.to_world(0, 0), view.to_world(view.width, view.height)])
        (left, top), (right, bottom) = main.sheet.viewport.to_pixels(corners).tolist()
        spot = QRectF(left, top, right - left, bottom - top).adjusted(-6, -6, 6, 6)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if spot.width() < 40:  # hard to find in a crowd, so point at it
            painter.setPen(QPen(QColor(main.theme.paper), 6))
            painter.drawRect(spot)
            painter.setPen(QPen(QColor(main.theme.accent), 1))
            painter.drawLine(box.center(), spot.center())
        painter.setPen(QPen(QColor(main.theme.accent), 1.5))
        painter.drawRects([spot, box.adjusted(-1, -1, 1, 1)])
        painter.save()
        painter.setClipRect(box)
        painter.translate(box.topLeft())
        painter.drawPixmap(0, 0, self._still)
        paint(painter, self._inset.moving(progress))
        painter.restore()

    def _aim(self, main: Drawing, ratio: float) -> Drawing | None:
        sheet, spots = main.sheet, main.moment.spots()
        subject = sheet.viewport.to_pixels(spots) if len(spots) else _subject(main)
        small = 2 * SMALL if len(spots) else SMALL  # a sketch has finer detail
        side, view = round(SIDE * sheet.zoom), sheet.viewport
        span = float(np.ptp(subject, axis=0).max()) if len(subject) else 0.0
        if (
            not 0 < span < small * sheet.zoom
            or min(view.width, view.height) < 2 * side
            or outcodes(subject, view.box).any()
        ):
            return None
        points = np.array([view.to_world(x, y) for x, y in subject.tolist()])
        if self._last is None or not _frames(self._last, points, side):
            self._last = Viewport.fit(points, side, side, side * 0.27)
        inset = Drawing(
            main.moment,
            Sheet(main.moment.state.instance.points, self._last, sheet.zoom),
            main.theme,
        )
        self._still = QPixmap(QSize(side, side) * ratio)
        self._still.setDevicePixelRatio(ratio)
        self._still.fill(QColor(main.theme.paper))
        with QPainter(self._still) as painter:
            paint(painter, inset.still())
        return inset

    def _box(self, sheet: Sheet) -> QRectF:
        """The corner that covers the fewest points, and never the action."""
        side, view = round(SIDE * sheet.zoom), sheet.viewport
        assert self._last is not None
        [(x, y)] = view.to_pixels(np.array([[self._last.x, self._last.y]])).tolist()
        if (
            self._corner is None
            or self._corner[0] is not sheet
            or self._corner[1].adjusted(-30, -30, 30, 30).contains(x, y)
        ):
            boxes = [
                QRectF(left, top, side, side)
                for top in (GAP, view.height - side - GAP)
                for left in (view.width - side - GAP, GAP)
            ]

            def covered(box: QRectF) -> tuple[bool, int]:
                inside = (
                    outcodes(
                        sheet.pixels, grown((box.left(), box.top(), box.right(), box.bottom()), 16)
                    )
                    == 0
                )
                return box.adjusted(-30, -30, 30, 30).contains(x, y), int(inside.sum())

            self._corner = sheet, min(boxes, key=covered)
        return self._corner[1]

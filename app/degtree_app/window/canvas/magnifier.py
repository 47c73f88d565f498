"""The magnifier on the canvas. Like the canvas, it keeps what stays put in a pixmap."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPixmap

from degtree_app.painting.shapes import paint
from degtree_core.render import magnifier
from degtree_core.render.drawing import Drawing
from degtree_core.render.moment import Moment
from degtree_core.render.sheet import Sheet


class MagnifierPainter:
    """Paints the enlarged view of a step that is too small to see."""

    def __init__(self) -> None:
        self.enabled = True
        self._follower = magnifier.Magnifier()
        self._main: Drawing | None = None
        self._lens: magnifier.Lens | None = None
        self._still = QPixmap()

    @property
    def showing(self) -> bool:
        return self.enabled and self._lens is not None

    def sheets(self, moment: Moment) -> list[Sheet]:
        """The inset's sheet, if it is showing this moment."""
        lens = self._lens if self.enabled and self._main and self._main.moment is moment else None
        return [lens.drawing.sheet] if lens else []

    def paint(self, painter: QPainter, main: Drawing, progress: float, ratio: float) -> None:
        if not self.enabled:
            return
        if main is not self._main:
            self._main, self._lens = main, self._follower.aim(main)
            if self._lens:
                self._still = _still_of(self._lens.drawing, ratio)
        if self._lens:
            box = QRectF(QPointF(*self._lens.box[:2]), QPointF(*self._lens.box[2:]))
            painter.save()
            painter.setClipRect(box)
            painter.translate(box.topLeft())
            painter.drawPixmap(0, 0, self._still)
            paint(painter, self._lens.drawing.moving(progress))
            painter.restore()
            paint(painter, self._lens.frames())


def _still_of(drawing: Drawing, ratio: float) -> QPixmap:
    side = round(drawing.sheet.viewport.width * ratio)
    pixmap = QPixmap(side, side)
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(QColor(drawing.theme.paper))
    with QPainter(pixmap) as painter:
        paint(painter, drawing.still())
    return pixmap

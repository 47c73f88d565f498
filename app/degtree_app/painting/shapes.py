"""A scene's shapes on a QPainter: the canvas, PNG, GIF and PDF all come through here."""

import math
from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QImage,
    QPainter,
    QPainterPath,
    QPen,
    QPixmap,
    QPolygonF,
)

from degtree_core.render.scene import (
    OUTLINES,
    Boxes,
    Discs,
    Inset,
    Scene,
    Shape,
    Strokes,
    Symbols,
    Text,
)

THIN_FROM = 150_000
STAMP_FROM, STAMP_UP_TO = 300, 6
"""A symbol is copied from a pixmap, which is quicker than drawing it, if it has at least
`STAMP_FROM` copies or is at most `STAMP_UP_TO` pixels wide."""


def paint(painter: QPainter, shapes: Iterable[Shape], raster: bool = True) -> None:
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    for shape in shapes:
        if isinstance(shape, Text):
            _text(painter, shape)
        elif isinstance(shape, Inset):
            _inset(painter, shape, raster)
        elif not len(shape[0]):
            continue
        elif isinstance(shape, Strokes):
            _strokes(painter, shape, raster)
        elif isinstance(shape, Discs):
            _discs(painter, shape)
        elif isinstance(shape, Boxes):
            painter.setPen(QPen(QColor(shape.rim), shape.rim_width))
            painter.setBrush(QColor(shape.fill))
            painter.drawRects([QRectF(*row) for row in shape.corners()])
        elif raster and (len(shape.centres) >= STAMP_FROM or shape.size <= STAMP_UP_TO):
            _stamps(painter, shape)
        else:
            _symbols(painter, shape.centres.tolist(), *shape[1:6])


def to_image(scene: Scene, ratio: float = 2.0) -> QImage:
    image = QImage(
        round(scene.width * ratio), round(scene.height * ratio), QImage.Format.Format_RGB32
    )
    image.fill(QColor(scene.background))
    with QPainter(image) as painter:
        painter.scale(ratio, ratio)
        paint(painter, scene.shapes)
    return image


def _inset(painter: QPainter, shape: Inset, raster: bool) -> None:
    box = QRectF(QPointF(*shape.box[:2]), QPointF(*shape.box[2:]))
    painter.save()
    painter.setClipRect(box, Qt.ClipOperation.IntersectClip)
    painter.fillRect(box, QColor(shape.fill))
    painter.translate(box.topLeft())
    paint(painter, shape.shapes, raster)
    painter.restore()


def _strokes(painter: QPainter, shape: Strokes, raster: bool) -> None:
    pen = QPen(QColor(shape.colour), shape.width, c=Qt.PenCapStyle.RoundCap)
    if shape.width <= 2 and not shape.dash:  # too thin for round ends to show, and they are slow
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if shape.dash:
        pen.setDashPattern(list(shape.dash))
    if raster and shape.width <= 1:  # one device pixel is Qt's fast path
        pen.setCosmetic(True)
    segments = shape.segments
    if raster and len(segments) > THIN_FROM:  # an edge shorter than a pixel is hidden by its ends
        run = np.abs(segments[:, 2:] - segments[:, :2])
        segments = segments[run[:, 0] + run[:, 1] > 1]
    lines = PrimitiveArray(QLineF, 4)
    lines.resize(len(segments))
    lines.ndarray()[:] = segments
    painter.setPen(pen)
    painter.drawLines(*lines.drawargs())


def _discs(painter: QPainter, shape: Discs) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(shape.fill))
    for (x, y), radius in zip(shape.centres.tolist(), shape.radii.tolist(), strict=True):
        painter.drawEllipse(QPointF(x, y), radius, radius)


@lru_cache(maxsize=256)
def _outline(form: str, size: float) -> QPainterPath:
    path = QPainterPath()
    if form == "circle":
        path.addEllipse(QPointF(0, 0), size / 2, size / 2)
    for ring in OUTLINES.get(form, ()):
        path.addPolygon(QPolygonF([QPointF(x * size, y * size) for x, y in ring]))
        path.closeSubpath()
    return path


def _symbols(
    painter: QPainter,
    centres: list[list[float]],
    form: str,
    size: float,
    fill: str | None,
    rim: str | None,
    rim_width: float,
) -> None:
    painter.setPen(
        QPen(QColor(rim), rim_width, j=Qt.PenJoinStyle.RoundJoin) if rim else Qt.PenStyle.NoPen
    )
    painter.setBrush(QColor(fill) if fill else Qt.BrushStyle.NoBrush)
    for x, y in centres:
        painter.drawPath(_outline(form, size).translated(x, y))


@lru_cache(maxsize=256)
def _stamp(
    ratio: float, form: str, size: float, fill: str | None, rim: str | None, rim_width: float
) -> QPixmap:
    side = math.ceil((1.7 * size + rim_width) * ratio)
    pixmap = QPixmap(side, side)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(side / 2, side / 2)
        painter.scale(ratio, ratio)
        _symbols(painter, [[0, 0]], form, size, fill, rim, rim_width)
    return pixmap


def _stamps(painter: QPainter, shape: Symbols) -> None:
    ratio = painter.deviceTransform().m11()
    pixmap = _stamp(ratio, *shape[1:6])
    copies = PrimitiveArray(QPainter.PixmapFragment, 10)
    centres = shape.centres
    if len(centres) > THIN_FROM:  # of symbols that nearly coincide, draw only one
        cells = (centres / shape.size).astype(np.intp)
        cells -= cells.min()
        kept = np.full((cells.max() + 1,) * 2, -1)
        kept[cells[:, 0], cells[:, 1]] = np.arange(len(cells))
        centres = centres[kept[kept >= 0]]
    copies.resize(len(centres))
    copies.ndarray()[:, :2] = centres
    copies.ndarray()[:, 2:] = 0, 0, pixmap.width(), pixmap.height(), 1 / ratio, 1 / ratio, 0, 1
    painter.drawPixmapFragments(*copies.drawargs(), pixmap)  # type: ignore[call-arg]


@lru_cache(maxsize=64)
def _font(size: int, bold: bool, italic: bool = False) -> tuple[QFont, QFontMetricsF]:
    font = QFont()
    font.setPixelSize(size)
    font.setBold(bold)
    font.setItalic(italic)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font, QFontMetricsF(font)


def measure(text: str, size: float) -> float:
    return _font(round(size), False)[1].horizontalAdvance(text)


def _text(painter: QPainter, shape: Text) -> None:
    font, metrics = _font(round(shape.size), shape.bold, shape.italic)
    share = {"start": 0.0, "middle": 0.5, "end": 1.0}[shape.anchor]
    painter.setFont(font)
    painter.setPen(QColor(shape.colour))
    x = shape.x - share * metrics.horizontalAdvance(shape.text)
    painter.drawText(QPointF(x, shape.y + metrics.capHeight() / 2), shape.text)

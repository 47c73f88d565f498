"""The exports that need fonts and pixels: PNG, PDF and GIF."""

import io
import zlib
from collections.abc import Iterable, Iterator
from itertools import chain

from PIL import Image
from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QColor, QPageSize, QPainter, QPdfWriter

from degtree_app.painting.shapes import paint, to_image
from degtree_core.render.scene import Frame, Scene


def _pillow(scene: Scene, ratio: float) -> Image.Image:
    image = to_image(scene, ratio)
    return Image.frombytes(
        "RGB", (image.width(), image.height()), bytes(image.constBits()), "raw", "BGRX"
    )


def to_png(scene: Scene) -> bytes:
    out = io.BytesIO()
    # On a picture of flat colours, run lengths are nearly as small as a full search, and quicker.
    _pillow(scene, 2).save(out, "PNG", dpi=(192, 192), compress_type=zlib.Z_RLE)
    return out.getvalue()


def to_pdf(scenes: Iterator[Scene], title: str) -> bytes:
    first, buffer = next(scenes), QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator("degtree")
    writer.setResolution(96)
    writer.setPageSize(
        QPageSize(
            QSizeF(first.width * 0.75, first.height * 0.75),
            QPageSize.Unit.Point,
            "",
            QPageSize.SizeMatchPolicy.ExactMatch,
        )
    )
    writer.setPageMargins(QMarginsF())
    with QPainter(writer) as painter:
        for scene in chain([first], scenes):
            if scene is not first:
                writer.newPage()
            painter.fillRect(QRectF(0, 0, scene.width, scene.height), QColor(scene.background))
            paint(painter, scene.shapes, raster=False)
    return bytes(buffer.data().data())


def to_gif(frames: Iterable[Frame]) -> bytes:
    images, durations = [], []
    for scene, milliseconds in frames:
        images.append(_pillow(scene, 1).quantize(255, Image.Quantize.MAXCOVERAGE))
        durations.append(milliseconds)
    out = io.BytesIO()
    images[0].save(out, "GIF", save_all=True, append_images=images[1:], duration=durations, loop=0)
    return out.getvalue()

"""The exports that need fonts and pixels: PNG, PDF and GIF."""

import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from PIL import Image
from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QColor, QPageSize, QPainter, QPdfWriter

from degtree_app.painting.shapes import paint, to_image
from degtree_core.pictures.figure import Figures
from degtree_core.pictures.scene import Scene

TWEENS_UP_TO = 80
"""A GIF of more steps than this has one quick frame a step, and no motion within a step."""


def _pillow(scene: Scene, ratio: float) -> Image.Image:
    image = to_image(scene, ratio)
    return Image.frombytes(
        "RGB", (image.width(), image.height()), bytes(image.constBits()), "raw", "BGRX"
    )


def to_png(scene: Scene) -> bytes:
    out = io.BytesIO()
    _pillow(scene, 2).save(out, "PNG", dpi=(192, 192))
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


def to_gif(figures: Figures, steps: Sequence[int], watched: Iterable[int]) -> bytes:
    """`watched` runs through `steps`, and reports the progress."""
    leisurely = len(steps) <= TWEENS_UP_TO
    frames, durations = [], []
    for k in watched:
        moving = leisurely and k and figures.trace[k - 1].add and len(figures.trace[k - 1].add) < 10
        for progress in (0.0, 0.2, 0.4, 0.55, 0.7, 0.85, 1.0) if moving else (1.0,):
            frames.append(
                _pillow(figures.scene(k, progress), 1).quantize(255, Image.Quantize.MAXCOVERAGE)
            )
            durations.append(
                90 if progress < 1 else 1800 if len(steps) <= 30 else 700 if leisurely else 150
            )
    durations[-1] = 3500
    out = io.BytesIO()
    frames[0].save(out, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0)
    return out.getvalue()

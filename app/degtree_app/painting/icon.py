"""degtree's icon as a file, for systems that cannot use its SVG."""

from pathlib import Path

from PIL import Image
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

import degtree_resources

SIDE = 1024


def write_icon(path: Path) -> None:
    """Write the icon. The file's ending picks the format: .ico for Windows, or .icns for macOS."""
    image = QImage(SIDE, SIDE, QImage.Format.Format_RGBA8888)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(degtree_resources.text("icons/degtree.svg").encode()).render(painter)
    Image.frombytes("RGBA", (SIDE, SIDE), bytes(image.constBits())).save(path)

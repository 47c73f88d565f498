"""A widget that paints a scene which is made afresh for its size."""

from collections.abc import Callable

from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from degtree_app.painting.shapes import paint
from degtree_core.render.scene import Scene


class SceneView(QWidget):
    def __init__(self, name: str, make: Callable[[], Scene | None]) -> None:
        super().__init__()
        self._make = make
        self.setAccessibleName(name)

    def paintEvent(self, event: QPaintEvent) -> None:
        if scene := self._make():
            with QPainter(self) as painter:
                painter.fillRect(self.rect(), QColor(scene.background))
                paint(painter, scene.shapes)

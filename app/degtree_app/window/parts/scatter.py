"""A small plot of points, or of a graph, with equal scales across and up."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from degtree_core import Instance
from degtree_core.model.words import counted, number, vertices_of

MOST_DRAWN = 5000
MOST_EDGES = 500
MOST_LABELLED = 30
MARGIN = 28


class Scatter(QWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setMinimumSize(200, 160)
        self.instance: Instance | None = None

    def show_points(self, instance: Instance | None) -> str:
        """Plot an instance, and return a description of the plot."""
        self.instance, text = instance or None, "No points"
        if instance and instance.is_graph:
            edges = counted(instance.costs.edge_count, "edge")
            text = f"{vertices_of(instance)} and {edges}; not to scale"
        elif instance:
            low, high = instance.positions.min(axis=0), instance.positions.max(axis=0)
            unit = ("°" if instance.places.sky else " km") if instance.places else ""
            x, y = (f"{number(low[axis])} to {number(high[axis])}{unit}" for axis in (0, 1))
            text = f"{counted(len(instance), 'point')}; x from {x}, y from {y}"
        self.setAccessibleDescription(text)
        self.update()
        return text

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.instance is None:
            return
        instance, size = self.instance, np.array([self.width(), self.height()])
        low, high = instance.positions.min(axis=0), instance.positions.max(axis=0)
        units_a_pixel = ((high - low) / (size - 2 * MARGIN)).max() or 1.0
        drawn = instance.positions[:: -(-len(instance) // MOST_DRAWN)]
        pixels = ((drawn - (low + high) / 2) / units_a_pixel * (1, -1) + size / 2).tolist()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if instance.is_graph and max(len(instance), instance.costs.edge_count) <= MOST_EDGES:
                painter.setPen(self.palette().placeholderText().color())
                for u, v in instance.costs.edges().tolist():
                    painter.drawLine(QPointF(*pixels[u]), QPointF(*pixels[v]))
            dot = QPen(self.palette().accent(), 8 if len(pixels) <= 300 else 3)
            dot.setCapStyle(Qt.PenCapStyle.RoundCap)
            painter.setPen(dot)
            painter.drawPoints(QPolygonF([QPointF(x, y) for x, y in pixels]))
            if instance.labels and len(instance) <= MOST_LABELLED:
                painter.setPen(self.palette().text().color())
                for vertex, (x, y) in enumerate(pixels):
                    text = instance.label(vertex)[:16]
                    width = painter.fontMetrics().horizontalAdvance(text)
                    left = min(max(x - width / 2, 4), self.width() - width - 4)
                    painter.drawText(QPointF(left, y - 9), text)

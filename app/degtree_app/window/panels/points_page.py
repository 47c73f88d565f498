"""The points as a table: editing with the keyboard alone."""

from PySide6.QtWidgets import QWidget

from degtree_app.model.playground import Playground
from degtree_app.window.canvas.pointer import Pointer
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.tables import Table
from degtree_app.window.parts.widgets import button, column, row
from degtree_core import DegtreeError
from degtree_core.errors import brief


class PointsPage(QWidget):
    def __init__(self, playground: Playground, pointer: Pointer) -> None:
        super().__init__()
        self.playground, self._pointer = playground, pointer
        self.table = Table("Coordinates", self._read, self._write)
        self.add, self.remove = button("Add a point", self._add), button("Remove", self._remove)
        self.setLayout(column(self.table, row(self.add, self.remove)))
        self.table.selectionModel().currentRowChanged.connect(
            lambda index: pointer.select(index.row() if index.isValid() else None)
        )
        update = Paced(self, playground.playback, self._reshape)
        playground.document.changed.connect(lambda _: update())
        playground.changed.connect(lambda: self.setEnabled(playground.activity is None))

    def _reshape(self) -> None:
        self.table.cells.reshape(len(self.playground.document.instance), ("x", "y", "label"))

    def _read(self, vertex: int, field: int) -> str:
        instance = self.playground.document.instance
        if vertex >= len(instance):
            return ""
        if field == 2:
            return instance.labels[vertex] if instance.labels else ""
        return f"{instance.points[vertex, field]:.10g}"

    def _write(self, vertex: int, field: int, text: str) -> None:
        document = self.playground.document
        if field == 2:
            return document.relabel(vertex, text)
        point = document.instance.points[vertex].tolist()
        try:
            point[field] = float(text.replace(",", ".").replace("−", "-"))
            document.move(vertex, *point)
        except DegtreeError as error:
            self.playground.fail(error)
        except ValueError:
            self.playground.fail(DegtreeError(f"A coordinate must be a number, not {brief(text)}."))
        return None

    def _add(self) -> None:
        self._pointer.add()
        self.table.setCurrentIndex(self.table.cells.index(self.table.cells.rowCount() - 1, 0))
        self.table.setFocus()

    def _remove(self) -> None:
        if self.table.currentIndex().isValid():
            self._pointer.remove(self.table.currentIndex().row())

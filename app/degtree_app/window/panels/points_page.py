"""The points, or a graph's vertices and edges, as tables: editing with the keyboard alone."""

from collections.abc import Callable

from PySide6.QtWidgets import QTabWidget, QWidget

from degtree_app.model.inspection import coordinates
from degtree_app.model.modes.mode import Can
from degtree_app.model.session import Session
from degtree_app.window.panels.edges_page import EdgesPage
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.tables import Table
from degtree_app.window.parts.widgets import button, column, frame, label, row
from degtree_core import DegtreeError
from degtree_core.errors import brief

FIELDS = ("label", "bound")
"""The columns that follow the coordinates."""


class PointsPage(QWidget):
    def __init__(self, session: Session, add_point: Callable[[], object]) -> None:
        super().__init__()
        playground, self._add_point = session.playground, add_point
        self._document, self._spotlight = playground.document, playground.spotlight
        self._messages = playground.messages
        self.table = Table("Coordinates", self._read, self._write)
        self.add, self.remove = button("Add a point", self._add), button("Remove", self._remove)
        self.note, self.edges = label(role="caption", wrap=True), EdgesPage(session)
        self.tabs = QTabWidget(tabBarAutoHide=True, documentMode=True)
        self.tabs.setAccessibleName("Vertices or edges")
        self.tabs.tabBar().setAccessibleName("Vertices or edges")
        self.tabs.addTab(
            frame(column(self.table, self.note, row(self.add, self.remove))), "Vertices"
        )
        self.edges.setParent(self)
        self.edges.hide()
        self.setLayout(column(self.tabs))
        self.table.selectionModel().currentRowChanged.connect(
            lambda index: self._spotlight.select(index.row() if index.isValid() else None)
        )
        refresh = Paced(self, playground.playback, self.refresh)
        for news in (self._document.changed, self._spotlight.changed):
            news.connect(refresh)
        session.turned.connect(lambda: self.setEnabled(session.mode.allows(Can.EDIT)))

    def focus(self) -> None:
        self.refresh()
        (self.edges.entry if self.tabs.currentWidget() is self.edges else self.table).setFocus()

    @property
    def _fields(self) -> tuple[str, ...]:
        return *coordinates(self._document.instance)[0], *FIELDS

    def refresh(self) -> None:
        table, vertex, graph = self.table, self._spotlight.selected, self._document.is_graph
        if graph and self.tabs.count() == 1:
            self.tabs.setCurrentIndex(self.tabs.insertTab(0, self.edges, "Edges"))
        elif not graph and self.tabs.count() == 2:
            self.tabs.removeTab(0)
        noun = "vertex" if graph else "point"
        self.add.setText(f"Add a {noun}")
        drawn = " x and y say only where it is drawn." if graph else ""
        self.note.setText(f"A {noun} with no bound of its own has the bound δ.{drawn}")
        table.cells.reshape(len(self._document.instance), self._fields)
        if vertex is not None and vertex != table.currentIndex().row():
            table.setCurrentIndex(table.cells.index(vertex, max(0, table.currentIndex().column())))

    def _read(self, vertex: int, field: int) -> str:
        instance = self._document.instance
        if vertex >= len(instance) or field >= len(self._fields):
            return ""
        if self._fields[field] == "label":
            return instance.labels[vertex] if instance.labels else ""
        if self._fields[field] == "bound":
            return str(self._document.own_bound(vertex) or "")
        value = coordinates(instance)[1].item(vertex, field)
        # Degrees come back from the map with an error in their last bits.
        return f"{round(value, 10) if instance.places else value:z.10g}"

    def _write(self, vertex: int, field: int, text: str) -> None:
        try:
            if self._fields[field] == "label":
                self._document.relabel(vertex, text)
            elif self._fields[field] == "bound":
                self._document.set_bound(vertex, _bound(text))
            else:
                point = coordinates(self._document.instance)[1][vertex].tolist()
                point[field] = _coordinate(text)
                self._document.place(vertex, point)
        except DegtreeError as error:
            self._messages.fail(error)

    def _add(self) -> None:
        self._add_point()
        self.table.setFocus()

    def _remove(self) -> None:
        if self.table.currentIndex().isValid():
            self._document.remove(self.table.currentIndex().row())


def _coordinate(text: str) -> float:
    try:
        return float(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        raise DegtreeError(f"A coordinate must be a number, not {brief(text)}.") from None


def _bound(text: str) -> int | None:
    if text in ("", "δ"):
        return None
    if not (text.isascii() and text.isdigit() and len(text) < 12):
        raise DegtreeError(
            f"A bound is a whole number from 1 up, or empty for δ, not {brief(text)}."
        )
    return int(text)

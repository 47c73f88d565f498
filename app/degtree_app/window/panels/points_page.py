"""The points, or a graph's vertices and edges, as tables: editing with the keyboard alone."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QTabWidget, QWidget

from degtree_app.model.modes.mode import Can
from degtree_app.model.session import Session
from degtree_app.presenters import tables
from degtree_app.window.panels.edges_page import EdgesPage
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.tables import TableView
from degtree_app.window.parts.widgets import button, column, frame, label, row
from degtree_core import DegtreeError


class PointsPage(QWidget):
    def __init__(self, session: Session, add_point: Callable[[], object]) -> None:
        super().__init__()
        playground, self._add_point = session.playground, add_point
        self._document, self._spotlight = playground.document, playground.spotlight
        self._messages = playground.messages
        self.table = TableView(
            "Coordinates", partial(tables.vertex_cell, self._document), self._write
        )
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

    def refresh(self) -> None:
        table, vertex, graph = self.table, self._spotlight.selected, self._document.is_graph
        if graph and self.tabs.count() == 1:
            self.tabs.setCurrentIndex(self.tabs.insertTab(0, self.edges, "Edges"))
        elif not graph and self.tabs.count() == 2:
            self.tabs.removeTab(0)
        instance = self._document.instance
        adding, note = tables.vertex_words(instance)
        self.add.setText(adding)
        self.note.setText(note)
        table.cells.reshape(len(instance), tables.vertex_columns(instance))
        if vertex is not None and vertex != table.currentIndex().row():
            table.setCurrentIndex(table.cells.index(vertex, max(0, table.currentIndex().column())))

    def _write(self, vertex: int, field: int, text: str) -> None:
        try:
            tables.set_vertex_cell(self._document, vertex, field, text)
        except DegtreeError as error:
            self._messages.fail(error)

    def _add(self) -> None:
        self._add_point()
        self.table.setFocus()

    def _remove(self) -> None:
        if self.table.currentIndex().isValid():
            self._document.remove(self.table.currentIndex().row())

"""A graph's edges as a table, under a line in which new ones are typed."""

from collections.abc import Callable
from math import inf

import numpy as np
from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QWidget

from degtree_app.model.session import Session
from degtree_app.presenters import tables
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.tables import TableView
from degtree_app.window.parts.widgets import button, column, label, line_edit, row
from degtree_core import DegtreeError
from degtree_core.geometry.points import Edge, as_edges


class EdgesPage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        playground = self._playground = session.playground
        self._document, self._spotlight = playground.document, playground.spotlight
        self._messages = playground.messages
        self._graph, self._edges = self._document.instance, as_edges([])
        self.entry = line_edit("Type an edge", "A B 7")
        self.table = TableView("Edges", self._read, self._write)
        self.table.verticalHeader().hide()
        note = label(tables.EDGES_NOTE, "caption", True)
        adding = row(self.entry, button("Add", self._add, name="Add the edge"))
        remove = button("Remove", self._remove, name="Remove the row's edge")
        self.setLayout(column(adding, note, self.table, remove, margin=2))
        self.entry.returnPressed.connect(self._add)
        self.table.selectionModel().currentRowChanged.connect(self._row_chosen)
        refresh = Paced(self, playground.playback, self.refresh)
        for news in (self._document.changed, self._spotlight.changed):
            news.connect(refresh)

    def refresh(self) -> None:
        old, graph, table = self._graph, self._document.instance, self.table
        if not (graph.is_graph and old.is_graph) or graph.costs is not old.costs:
            self._edges = graph.costs.edges() if graph.is_graph else as_edges([])
        self._graph = graph
        table.cells.reshape(len(self._edges), tables.EDGE_COLUMNS)
        if (link := self._spotlight.selected_edge) and link != self._current:
            for place in np.flatnonzero((self._edges == link).all(axis=1)).tolist():
                table.setCurrentIndex(table.cells.index(place, tables.EDGE_COLUMNS.index("cost")))

    def _edge(self, place: int) -> Edge:
        return self._edges.item(place, 0), self._edges.item(place, 1)

    @property
    def _current(self) -> Edge | None:
        index = self.table.currentIndex()
        return self._edge(index.row()) if index.isValid() else None

    def _row_chosen(self, index: QModelIndex) -> None:
        if index.isValid():
            self._spotlight.select_edge(self._edge(index.row()))

    def _read(self, place: int, field: int) -> str:
        return tables.edge_cell(self._graph, self._edge(place), field)

    def _write(self, place: int, field: int, text: str) -> None:
        self._try(lambda: tables.set_edge_cell(self._playground, self._edge(place), field, text))

    def _add(self) -> None:
        if self._try(lambda: tables.add_typed_edge(self._playground, self.entry.text())):
            self.entry.clear()
        self.entry.setFocus()

    def _remove(self) -> None:
        if link := self._current:
            self._document.set_cost(link, inf)

    def _try(self, act: Callable[[], object]) -> bool:
        self._messages.dismiss()
        try:
            act()
        except DegtreeError as error:
            self._messages.fail(error)
            return False
        return True

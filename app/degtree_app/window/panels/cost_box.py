"""The selected edge's cost. It is out of sight until an edge of a graph is selected."""

from math import inf

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from degtree_app.model.graphs import read_cost
from degtree_app.model.modes.mode import Can
from degtree_app.model.session import Session
from degtree_app.window.parts.widgets import button, label, line_edit, row
from degtree_core import DegtreeError
from degtree_core.geometry.points import Edge
from degtree_core.render.labels import shortened


class CostBox(QWidget):
    """The box for an edge's cost. It gets the focus when an edge is clicked, ready for typing."""

    entered = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._playground = session, session.playground
        self._edge: Edge | None = None
        self.name, self.cost = label(), line_edit("The selected edge's cost")
        self.cost.setMaximumWidth(90)
        layout = row(self.name, self.cost, button("Remove", self._remove, name="Remove the edge"))
        layout.setContentsMargins(6, 0, 10, 0)
        self.setLayout(layout)
        self.cost.editingFinished.connect(self._set)
        self.cost.returnPressed.connect(self._finish)
        for news in (self._playground.changed, self._playground.spotlight.changed):
            news.connect(self.refresh)
        self.hide()

    def ask(self) -> None:
        if self._edge:
            self.cost.setFocus()
            self.cost.selectAll()

    def _set(self) -> bool:
        """Give the edge the cost that was typed. Return False if the text is not a cost."""
        if self._edge and self.cost.isModified():
            try:
                cost = read_cost(self.cost.text())
            except DegtreeError as error:
                self._playground.messages.fail(error)
                return False
            self.cost.setModified(False)
            self._playground.messages.dismiss()
            self._playground.document.set_cost(self._edge, cost)
        return True

    def _finish(self) -> None:
        if self._set():
            self.entered.emit()
            self._playground.spotlight.select_edge(None)
        else:
            self.cost.selectAll()

    def _remove(self) -> None:
        if self._edge:
            self._playground.document.set_cost(self._edge, inf)
            self.entered.emit()

    def refresh(self) -> None:
        instance, link = (
            self._playground.document.instance,
            self._playground.spotlight.selected_edge,
        )
        old, self._edge = self._edge, link if self._session.allows(Can.EDIT) else None
        self.setVisible(self._edge is not None)
        if not self._edge:
            return
        self.name.setText("Cost of " + "–".join(shortened(instance.label(v)) for v in self._edge))
        text = f"{instance.costs.length(*self._edge):.12g}"
        if self._edge != old or not (self.cost.isModified() or text == self.cost.text()):
            self.cost.setText(text)

"""The selected vertex's own bound. It is out of sight until a vertex is selected."""

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QSpinBox, QWidget

from degtree_app.model import commands
from degtree_app.model.modes.mode import Can
from degtree_app.model.session import Session
from degtree_app.window.parts.widgets import button, label, row
from degtree_core.geometry.points import MAX_POINTS
from degtree_core.render.labels import shortened


class BoundBox(QWidget):
    entered = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._playground = session, session.playground
        self.name = label()
        self.bound = QSpinBox(minimum=1, maximum=MAX_POINTS)
        self.bound.setKeyboardTracking(False)
        self.bound.setAccessibleName("The selected point's bound")
        self.bound.setToolTip("The most edges that this point may have (Shift+B).")
        self.reset = button("Use δ", lambda: self._set(None), name="Use δ for the selected point")
        self.join = button("Join to…", self._join, name="Join the selected vertex to another (J)")
        layout = row(self.name, self.bound, self.reset, self.join)
        layout.setContentsMargins(6, 0, 10, 0)
        self.setLayout(layout)
        self.bound.valueChanged.connect(self._set)
        self.bound.lineEdit().returnPressed.connect(self.entered)
        for news in (self._playground.changed, self._playground.spotlight.changed):
            news.connect(self.refresh)
        self.hide()

    def ask(self) -> None:
        """Have the user type the bound of the point under the mouse, or else the selected one."""
        commands.select_for_bound(self._session)
        self.bound.setFocus()
        self.bound.selectAll()

    def _join(self) -> None:
        commands.join(self._session, self._playground.spotlight.selected)

    def _set(self, bound: int | None) -> None:
        if (vertex := self._playground.spotlight.selected) is not None:
            self._playground.document.set_bound(vertex, bound)
        if self.bound.underMouse():  # so that the next key goes to the picture
            self.entered.emit()

    def refresh(self) -> None:
        document, vertex = self._playground.document, self._playground.spotlight.selected
        self.setVisible(vertex is not None and self._session.allows(Can.EDIT))
        if vertex is None:
            return
        self.join.setVisible(document.is_graph)
        own = document.own_bound(vertex)
        name = shortened(document.instance.label(vertex))
        self.name.setText(f"Bound of vertex {name}")
        self.reset.setEnabled(own is not None)
        self.bound.setMaximumWidth(self.fontMetrics().horizontalAdvance("000") + 34)
        if self.bound.value() != (own or self._session.mode.delta):
            with QSignalBlocker(self.bound):
                self.bound.setValue(own or self._session.mode.delta)

"""A table whose cells come from functions, so that a million rows cost nothing."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QHeaderView, QTableView

from degtree_app.window.parts.widgets import keeping_keys

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole


class CellModel(QAbstractTableModel):
    def __init__(
        self,
        read: Callable[[int, int], str],
        write: Callable[[int, int, str], object] | None,
        name: Callable[[int], str],
        dress: Callable[[int, int], Any] | None,
        explain: Callable[[int, int], str | None] | None,
    ) -> None:
        super().__init__()
        self._read, self._write, self._name = read, write, name
        self._dress, self._explain = dress, explain
        self._rows = 0
        self._titles: Sequence[str] = ()

    def reshape(self, rows: int, titles: Sequence[str]) -> None:
        """Show new contents. While the shape stays, so does the current cell."""
        if (rows, titles) != (self._rows, self._titles):
            self.beginResetModel()
            self._rows, self._titles = rows, titles
            self.endResetModel()
        elif rows:
            self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, len(titles) - 1))

    def rowCount(self, parent: Index | None = None) -> int:
        return self._rows

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self._titles)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole and self._write:
            return Qt.AlignmentFlag.AlignCenter
        if role in (Role.DisplayRole, Role.EditRole):
            return self._read(index.row(), index.column())
        if role == Role.ToolTipRole and self._explain:
            return self._explain(index.row(), index.column())
        return self._dress(index.row(), role) if self._dress else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if self._write and value != self.data(index):
            self._write(index.row(), index.column(), str(value).strip())
        return True

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | (
            Qt.ItemFlag.ItemIsEditable if self._write else Qt.ItemFlag.NoItemFlags
        )

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role != Role.DisplayRole:
            return None
        return (
            self._titles[section]
            if orientation == Qt.Orientation.Horizontal
            else self._name(section)
        )


class TableView(QTableView):
    def __init__(
        self,
        title: str,
        read: Callable[[int, int], str],
        write: Callable[[int, int, str], object] | None = None,
        name: Callable[[int], str] = str,
        dress: Callable[[int, int], Any] | None = None,
        explain: Callable[[int, int], str | None] | None = None,
    ) -> None:
        """`name` heads a row, `explain` gives a cell's tooltip, and `dress`
        gives a row's data for any other Qt role."""
        super().__init__()
        self.cells = CellModel(read, write, name, dress, explain)
        self.setModel(self.cells)
        self.setAccessibleName(title)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        if write is None:
            self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
            self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        keeping_keys(self)

"""A file's first rows, with what each column is read as and the cells that cannot be used."""

from PySide6.QtGui import QBrush, QColor
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QStyleOptionViewItem

from degtree_app.window.parts.tables import Index, TableView
from degtree_core.model.instance import printable
from degtree_core.tables.report import Report

MOST_COLUMNS = 60
FAULT = "⚠ "
_TINT = QColor(213, 94, 0, 80)
"""Translucent, so that it suits both themes."""


class FirstRows(TableView):
    def __init__(self) -> None:
        super().__init__("First rows", self._cell, name=self._row_name)
        self._report, self._rows = Report(), list[tuple[int, list[str]]]()
        self.horizontalHeader().setMinimumSectionSize(64)
        self.setItemDelegate(_Marker(self))

    def show_rows(self, report: Report) -> list[str]:
        """Show a report's first rows, and return the columns' names."""
        table, self._report = report.table, report
        rows = list(table.sample) if table else []
        later = {line for line, _ in report.faults} - {row.line for row in rows}
        width = min(table.width, MOST_COLUMNS) if table else 0
        self._rows = [*rows, *((line, ["…"] * width) for line in sorted(later))]
        names = [printable(table.name(k))[:30] if table else "" for k in range(width)]
        names = [name or f"column {k}" for k, name in enumerate(names, 1)]
        titles = []
        for k, name in enumerate(names):
            roles = " and ".join(role for role, index in report.roles.items() if index == k)
            titles.append(f"{name}\n{f'→ {roles}' if roles else ''}" if report.roles else name)
        self.cells.reshape(0, ())
        self.cells.reshape(len(self._rows), titles)
        fit = QHeaderView.ResizeMode
        self.horizontalHeader().setSectionResizeMode(
            fit.Stretch if width <= 4 else fit.ResizeToContents
        )
        if report.faults:
            line, place = min(report.faults)
            self.scrollTo(self.cells.index([row[0] for row in self._rows].index(line), place))
        return names

    def _cell(self, index: int, place: int) -> str:
        line, cells = self._rows[index] if index < len(self._rows) else (-1, [])
        if (fault := self._report.faults.get((line, place))) is not None:
            return FAULT + (printable(fault[:100]) or "empty")
        return printable(cells[place][:100]) if place < len(cells) else ""

    def _row_name(self, index: int) -> str:
        report = self._report
        if report.table is None or index >= len(self._rows):
            return ""
        line = self._rows[index][0]
        return f"{report.table.unit} {line}{' (skipped)' if line < report.first_line else ''}"


class _Marker(QStyledItemDelegate):
    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        if option.text.startswith(FAULT):
            option.backgroundBrush = QBrush(_TINT)
            option.font.setBold(True)

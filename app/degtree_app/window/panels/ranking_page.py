"""Every algorithm on the points on show, in order, with its gap to the best."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QWidget

from degtree_app.model.session import Session
from degtree_app.presenters.ranking import MEASURES, RankingRow, ranking_view, watch_row
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.tables import TableView
from degtree_app.window.parts.widgets import column, combo, label, tip


class RankingPage(QWidget):
    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._session, self._appearance = session, appearance
        playground = session.playground
        self.rows: Sequence[RankingRow] = ()
        self.order = combo("Rank by")
        self.order.addItems([f"By {measure}" for measure in MEASURES])
        self.table = TableView("Ranking", self._read, name=self._place, dress=self._dress)
        self.table.setShowGrid(False)
        self.note = label(role="caption", wrap=True)
        self.setLayout(column(self.order, self.table, self.note))
        self.order.currentIndexChanged.connect(self.refresh)
        self.table.activated.connect(self._open)
        refresh = Paced(self, playground.playback, self.refresh)
        for news in (playground.ranking.changed, playground.changed):
            news.connect(refresh)

    def _place(self, index: int) -> str:
        return self.rows[index].place if index < len(self.rows) else ""

    def _read(self, index: int, field: int) -> str:
        return self.rows[index].cells[field]

    def _dress(self, index: int, role: int) -> Any:
        row, theme = self.rows[index], self._appearance.theme
        if role == Qt.ItemDataRole.ToolTipRole:
            return tip(row.tip)
        if role == Qt.ItemDataRole.ForegroundRole and row.faint:
            return QColor(theme.muted)
        if role == Qt.ItemDataRole.BackgroundRole and row.on_show:
            return QColor(theme.wash(theme.accent, 0.13))
        return None

    def refresh(self) -> None:
        view = ranking_view(self._session, MEASURES[self.order.currentIndex()])
        self.rows = view.rows
        self.table.cells.reshape(len(view.rows), view.heads)
        header = self.table.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().lineSpacing() + 9)
        self.table.verticalHeader().viewport().update()
        self.note.setText(view.note)

    def _open(self, index: QModelIndex) -> None:
        watch_row(self._session, self.rows[index.row()])

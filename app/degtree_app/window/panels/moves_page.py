"""The table of the run's moves. It sorts by any column, and a row leads to its step."""

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QWidget

from degtree_app.model.modes.mode import Can
from degtree_app.model.session import Session
from degtree_app.presenters.moves import COLUMNS, LARGEST_FIRST, MovesView
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.tables import TableView
from degtree_app.window.parts.widgets import button, column, label, row, tip

ALIGNED = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class MovesPage(QWidget):
    export_asked = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._playback = session, session.playground.playback
        self._by, self._descending, self._disclosed = "Step", False, 0
        self.view = MovesView(self._playback)
        self.caption = label(role="caption", wrap=True)
        self.table = TableView(
            "Moves",
            lambda at, field: self.view.cell(at, field),
            dress=lambda _, role: ALIGNED if role == Qt.ItemDataRole.TextAlignmentRole else None,
        )
        self.table.verticalHeader().hide()
        self.table.setStyleSheet("QTableView::item { padding: 0 3px; }")
        self.table.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.table.setAutoScroll(False)
        header = self.table.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setResizeContentsPrecision(30)
        header.setMinimumSectionSize(self.fontMetrics().horizontalAdvance("Weight ▼"))
        header.setStretchLastSection(True)
        header.setHighlightSections(False)
        header.setDefaultAlignment(ALIGNED)
        header.setToolTip(tip(" ".join(f"{name}: {text}" for name, text in COLUMNS.items())))
        header.sectionClicked.connect(self.sort)
        for news in (self.table.clicked, self.table.activated):
            news.connect(self._go)
        self._exporter = button("Export as CSV…", self.export_asked.emit)
        self.setLayout(column(self.caption, self.table, row(None, self._exporter)))
        self._playback.loaded.connect(Paced(self, self._playback, self._fill))
        self._playback.moved.connect(Paced(self, self._playback, self._follow))

    def sort(self, index: int) -> None:
        """Sort by a column. Sorting by it again reverses the order."""
        by = self.view.columns[index]
        self._descending = not self._descending if by == self._by else by in LARGEST_FIRST
        self._by = by
        self._fill()
        self.table.scrollToTop()

    def _go(self, index: QModelIndex) -> None:
        if self._session.mode.allows(Can.SEE_ONE_RUN | Can.PLAY):
            self._playback.seek(int(self.view.steps[index.row()]))

    def _fill(self) -> None:
        view = self.view = MovesView(self._playback, self._by, self._descending)
        arrow = " ▼" if self._descending else " ▲"
        titles = [name + arrow * (name == self._by) for name in view.columns]
        self.table.cells.reshape(len(view.steps), titles)
        self.caption.setText(view.caption)
        self._exporter.setEnabled(bool(len(view.steps)) and not self._playback.hides_future)
        self._disclosed = self._playback.disclosed
        self._follow()

    def _follow(self) -> None:
        if self._playback.disclosed != self._disclosed:
            return self._fill()
        if (at := self.view.row_at(self._playback.position)) is None:
            return self.table.clearSelection()
        self.table.selectRow(at)
        return self.table.scrollTo(self.table.cells.index(at, 0))

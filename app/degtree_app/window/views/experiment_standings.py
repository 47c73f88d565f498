"""Two pages of an experiment's results: the ranking with its profile, and every run."""

from collections.abc import Callable

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QWidget

from degtree_app.painting.shapes import paint
from degtree_app.presenters.standings import runs_view
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.tables import TableView
from degtree_app.window.parts.widgets import column, combo, label, refill, row, tip
from degtree_core.experiments.journal import CheckedRun
from degtree_core.experiments.profile import LOOKS, profile
from degtree_core.experiments.standings import Standings

NO_RUNS = Standings((), {})
ANY = "any algorithm"


def _fit_columns(table: TableView) -> None:
    table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
    table.horizontalHeader().setStretchLastSection(True)


class ProfileChart(QWidget):
    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self._appearance, self._standings, self._names = appearance, NO_RUNS, list[str]()
        self.setAccessibleName("Performance profile")
        self.setMinimumHeight(190)

    def show_curves(self, standings: Standings, names: list[str]) -> None:
        self._standings, self._names = standings, names
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._names:
            return
        theme, zoom = self._appearance.theme, self._appearance.zoom
        size = max(self.width() / zoom, 420), self.height() / zoom
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.paper))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.scale(zoom, zoom)
            paint(painter, profile(self._standings, self._names, theme, *size).shapes, raster=False)


class StandingsPage(QWidget):
    """The ranking, and a performance profile of its first few algorithms and the selected one."""

    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self._standings, self._rows = NO_RUNS, NO_RUNS.table()
        self.table = TableView("Ranking", lambda line, field: self._rows[line + 1][field])
        self.table.verticalHeader().hide()
        _fit_columns(self.table)
        self.chart, self.remarks = ProfileChart(appearance), label(role="caption", wrap=True)
        layout = column(self.table, self.remarks, self.chart, margin=6)
        for place in (0, 2):
            layout.setStretch(place, 1)
        self.setLayout(layout)
        self.table.selectionModel().currentRowChanged.connect(self._draw)

    def show_standings(self, standings: Standings) -> None:
        self._standings, self._rows = standings, standings.table()
        self.table.cells.reshape(len(self._rows) - 1, self._rows[0])
        self.table.resizeColumnsToContents()
        self.remarks.setText(" ".join(standings.remarks()) if standings.runs else "")
        self._draw()

    def _draw(self, *_: object) -> None:
        names, selected = self._standings.algorithms, self.table.currentIndex().row()
        last = max(selected, len(LOOKS) - 1)
        self.chart.show_curves(self._standings, names[: len(LOOKS) - 1] + names[last : last + 1])


class RunsPage(QWidget):
    def __init__(self, open_run: Callable[[CheckedRun], object]) -> None:
        super().__init__()
        self._open_run, self._view = open_run, runs_view(NO_RUNS)
        self.winner, self.loser = combo("The algorithm that wins"), combo("The one that it beats")
        self.summary = label(wrap=True)
        self.table = TableView(
            "Runs",
            lambda line, field: self._view.text(line, field),
            name=lambda line: self._view.instances[line],
            explain=self._reason,
        )
        self.table.setSelectionBehavior(TableView.SelectionBehavior.SelectItems)
        self.table.setCursor(Qt.CursorShape.PointingHandCursor)
        _fit_columns(self.table)
        choice = row(label("Where"), self.winner, label("beats"), self.loser, None)
        self.setLayout(column(choice, self.table, self.summary, margin=6))
        for signal in (self.table.clicked, self.table.activated):
            signal.connect(self._open)
        for picker in (self.winner, self.loser):
            picker.currentIndexChanged.connect(lambda: self.show_standings(self._view.standings))

    def show_standings(self, standings: Standings) -> None:
        for picker in (self.winner, self.loser):
            refill(picker, [ANY, *sorted(map(standings.title, standings.algorithms))])
        view = self._view = runs_view(
            standings, self.winner.currentText(), self.loser.currentText()
        )
        self.table.cells.reshape(len(view.instances), view.headings)
        self.table.verticalHeader().viewport().update()
        self.table.resizeColumnsToContents()
        self.summary.setText(view.summary)

    def _reason(self, line: int, field: int) -> str | None:
        reason = self._view.reason(line, field)
        return tip(reason) if reason else None

    def _open(self, index: QModelIndex) -> None:
        if self.isVisible() and (run := self._view.run(index.row(), index.column())):
            self._open_run(run)

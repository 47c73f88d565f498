"""Experiments: the paper's figures, joined by runs as they finish. Any run opens as a trace."""

from collections.abc import Callable, Iterator, Sequence

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHeaderView, QProgressBar, QTabWidget, QWidget

from degtree_app.model.background_study import BackgroundStudy
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.tables import TableView
from degtree_app.window.parts.widgets import button, column, combo, frame, label, refill, row
from degtree_app.window.views.experiment_form import ExperimentForm
from degtree_app.window.views.experiment_plot import ExperimentPlot, title
from degtree_app.window.views.experiment_standings import RunsPage, StandingsPage
from degtree_core import DegtreeError
from degtree_core.experiments import Series, Study, paper_study
from degtree_core.experiments.by_size import VIEWS
from degtree_core.experiments.journal import CheckedRun
from degtree_core.experiments.report import title_of
from degtree_core.experiments.schedule import AnySeries, Schedule
from degtree_core.model.words import number

REDRAW_MS = 400
PAPER = "Dashed lines with hollow marks are the means that Andersen and Ras published."
OURS = (
    "Filled marks are ours: large for means, with 95% intervals, and small for single runs. "
    "Click one to step through it."
)
PAPER_SECONDS = "Their seconds were measured on another computer, with other code."
NO_PAPER = (
    "The paper has no figures for these settings. It ran δ = 2 on uniform points, δ = 3 and 4 on "
    "special ones, and δ = 3 on uniform points whose MST is above δ (one of its four series)."
)
ONLY_SOLVED = "Runs with no tree are left out, so the means cover different instances."
NO_GAP = "The gap to the optimum needs an exact algorithm among those run."


class ExperimentsView(QWidget):
    def __init__(
        self,
        appearance: Appearance,
        open_run: Callable[[Schedule, CheckedRun], object],
        leave: Callable[[], object],
        plugins: Sequence[str] = (),
    ) -> None:
        super().__init__()
        self.appearance, self.background, self._open = appearance, BackgroundStudy(), open_run
        self.form, self.start = ExperimentForm(plugins), button("Run", self._start, "primary")
        self.series, self.view, self.only = (
            combo("Series"),
            combo("Measure"),
            combo("Algorithms shown"),
        )
        self.view.addItems(list(VIEWS))
        self._results, self.progress = ExperimentPlot(appearance, self._open_run), QProgressBar()
        self.plot = self._results.widget
        self.progress.setAccessibleName("Progress")
        policy = self.progress.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.progress.setSizePolicy(policy)
        self.progress.setFormat("%v of %m runs")
        self.message = label("", wrap=True)
        self._study = self._asked() or paper_study()
        self.table = TableView("The values in the plot", self._read)
        self.table.verticalHeader().hide()
        self.back = button("Back to the playground", leave)
        side = frame(column(label("Experiments", "heading"), self.form, row(self.start, self.back)))
        results = row(frame(column(self.plot, margin=6), "card"), self.table)
        results.setStretch(0, 1)
        self.pages = QTabWidget()
        self.pages.setAccessibleName("Results")
        self.ranking, self.all_runs = StandingsPage(appearance), RunsPage(self._open_run)
        by_size = frame(column(row(self.view, self.only, None), results, margin=6))
        for page, name in (
            (by_size, "Against n"),
            (self.ranking, "Ranking"),
            (self.all_runs, "Runs"),
        ):
            self.pages.addTab(page, name)
        body = column(row(self.series, self.progress), self.pages, self.message)
        body.setStretch(1, 1)
        layout = row(side, body, margin=10, gap=10)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self._side = side
        self._timer = QTimer(self, interval=REDRAW_MS)
        self._timer.timeout.connect(self.background.poll)
        self.background.changed.connect(self.refresh)
        self.table.activated.connect(lambda index: self._open_row(index.row()))
        self.form.changed.connect(self._follow_form)
        self.series.currentIndexChanged.connect(self._show_series)
        for picker in (self.view, self.only):
            picker.currentIndexChanged.connect(self.refresh)
        self.pages.currentChanged.connect(self.refresh)
        appearance.changed.connect(self.refresh)
        self._show_study(self._study)

    @property
    def runs(self) -> list[tuple[float, CheckedRun]]:
        return self._results.runs

    def _open_run(self, run: CheckedRun) -> None:
        if self.background.schedule:
            self._open(self.background.schedule, run)

    def _start(self) -> None:
        if self.background.running:
            self.background.cancel()
        elif study := self._asked():
            self.background.start(study, self.form.target(study))
            self._timer.start()
            self._show_study(study)

    def _follow_form(self) -> None:
        """Plot the paper's figures for the form's settings, as long as there are no runs to
        show."""
        if self.background.study is None and (study := self._asked()):
            self._show_study(study)

    def _asked(self) -> Study | None:
        try:
            return self.form.study()
        except DegtreeError as error:
            self.message.setText(str(error))
            return None

    def _show_study(self, study: Study) -> None:
        self._study = study
        refill(self.series, [title_of(series) for series in study.series])
        self._show_series()

    @property
    def _series(self) -> AnySeries:
        return self._study.series[self.series.currentIndex()]

    def _show_series(self) -> None:
        self.pages.setTabVisible(0, isinstance(self._series, Series))
        self.refresh()

    def _open_row(self, index: int) -> None:
        if self.runs:
            self._open_run(self.runs[index][1])

    def _read(self, index: int, field: int) -> str:
        if self.runs:
            value, run = self.runs[index]
            return (title(run.algorithm), str(run.n), self._written(value))[field]
        value, name, n = self._results.figures[index]
        return (title(name, ours=False), str(n), self._written(value))[field]

    def _written(self, value: float) -> str:
        """Write a value with the decimals that all ratios, or all percentages, have."""
        measure, against = VIEWS[self.view.currentText()]
        if measure == "seconds":
            return number(value)
        return f"{value:z.2f}" if against == "optimum" else f"{value:.4f}"

    def refresh(self) -> None:
        lab, series, zoom = self.background, self._series, self.appearance.zoom
        self._side.setFixedWidth(round(270 * zoom))
        self.table.setFixedWidth(round(270 * zoom))
        self.start.setText("Cancel" if lab.running else "Run")
        self.start.setAccessibleName(self.start.text())
        self.form.setEnabled(not lab.running)
        self.progress.setRange(0, max(1, lab.total))
        self.progress.setValue(lab.done)
        self.progress.setVisible(lab.total > 0)
        if not lab.running:
            self._timer.stop()
        page = self.pages.currentWidget()
        if isinstance(page, StandingsPage | RunsPage):
            page.show_standings(lab.standings(series))
            self.message.setText(lab.message if lab.study else "Press Run to rank the algorithms.")
        elif isinstance(series, Series):
            self._draw_against_n(series)

    def _draw_against_n(self, series: Series) -> None:
        lab, zoom = self.background, self.appearance.zoom
        every = [*series.algorithms, *lab.plugin_names]
        refill(self.only, ["All algorithms", *map(title, every)])
        chosen = self.only.currentIndex()
        names = [every[chosen - 1]] if chosen else every
        self._results.draw(lab.summary, series, names, every, self.view.currentText())
        self.message.setText(" ".join(self._remarks()).strip())
        rows, heading = (self.runs, "our run") if self.runs else (self._results.figures, "paper")
        self.table.cells.reshape(len(rows), ("algorithm", "n", heading))
        for field, width in ((1, 50), (2, 70)):
            self.table.horizontalHeader().setSectionResizeMode(field, QHeaderView.ResizeMode.Fixed)
            self.table.setColumnWidth(field, round(width * zoom))

    def _remarks(self) -> Iterator[str]:
        measure, against = VIEWS[self.view.currentText()]
        if self._results.figures:
            yield PAPER
            if measure == "seconds":
                yield PAPER_SECONDS
        if self.runs:
            yield OURS
        elif against == "optimum":
            yield NO_GAP
        elif not self._results.figures:
            yield NO_PAPER
        if any(run.status != "solved" for run in self.background.summary.runs):
            yield ONLY_SOLVED
        yield self.background.message if self.background.study else "Press Run to add your own."

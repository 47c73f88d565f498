"""Every algorithm on the points on show, in order."""

import math

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QHeaderView, QWidget

from degtree_app.model.building import Build
from degtree_app.model.jobs import Ranked
from degtree_app.model.playground import Playground
from degtree_app.window.parts.tables import Table
from degtree_app.window.parts.widgets import button, column, combo, label, row
from degtree_core.model.words import number

MEASURES = ("weight", "bottleneck")


class RankingPage(QWidget):
    def __init__(self, playground: Playground) -> None:
        super().__init__()
        self.playground = playground
        self.entries: list[Ranked] = []
        self.order = combo("Rank by")
        self.order.addItems([f"By {measure}" for measure in MEASURES])
        self.again = button("Rank", playground.rank)
        self.table, self.note = (
            Table("Ranking", self._read, name=self._place),
            label(role="caption", wrap=True),
        )
        self.table.setShowGrid(False)
        self.setLayout(column(row(self.order, None, self.again), self.table, self.note))
        self.order.currentIndexChanged.connect(self.refresh)
        self.table.horizontalHeader().sectionClicked.connect(
            lambda section: self.order.setCurrentIndex(max(0, section - 1))
        )
        self.table.activated.connect(self._open)
        playground.changed.connect(self.refresh)

    def _value(self, entry: Ranked) -> float:
        value = getattr(entry, MEASURES[self.order.currentIndex()])
        return math.inf if value is None else float(f"{value:.11g}")

    def _place(self, index: int) -> str:
        """Equal trees share a place."""
        if index >= len(self.entries) or self.entries[index].weight is None:
            return ""
        return str(
            1 + sum(self._value(entry) < self._value(self.entries[index]) for entry in self.entries)
        )

    def _read(self, index: int, field: int) -> str:
        entry = self.entries[index]
        if not field:
            return entry.name
        value, measure = getattr(entry, MEASURES[field - 1]), MEASURES[field - 1]
        proved = [getattr(one, measure) for one in self.entries if one.note == f"optimal {measure}"]
        return (
            "–"
            if value is None
            else number(value) + " ★" * any(math.isclose(value, best) for best in proved)
        )

    def refresh(self) -> None:
        playground = self.playground
        entries, activity = list(playground.ranking or ()), playground.activity
        if entries and isinstance(activity, Build) and activity.good and activity.solution:
            entries.insert(
                0,
                Ranked("your tree", "", activity.solution.weight, activity.solution.bottleneck, ""),
            )
        self.entries = sorted(entries, key=self._value)
        self.table.cells.reshape(len(entries), ("algorithm", *MEASURES))
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().viewport().update()
        self.again.setEnabled(playground.ranking is None and not playground.ranker.job)
        if entries:
            failures = [entry.note for entry in entries if entry.weight is None]
            self.note.setText(
                " ".join(
                    [
                        f"At δ = {playground.settings.delta}. ★ is proved optimal. "
                        "Double-click a row to watch it.",
                        *failures[:2],
                    ]
                )
            )
        else:
            self.note.setText(
                "Running every algorithm…"
                if playground.ranker.job
                else "Press Rank to rank these points."
            )

    def _open(self, index: QModelIndex) -> None:
        name = self.entries[index.row()].name
        if name in self.playground.catalogue.rows and self.playground.activity is None:
            self.playground.choose(name)

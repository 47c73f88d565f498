"""Every algorithm on the points on show, in order, with its gap to the best."""

import math
from typing import Any

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QWidget

from degtree_app.model.modes.build import Build
from degtree_app.model.modes.mode import Can
from degtree_app.model.optimum import distance
from degtree_app.model.ranking import Ranked
from degtree_app.model.session import Session
from degtree_app.window.parts.appearance import Appearance
from degtree_app.window.parts.pacing import Paced
from degtree_app.window.parts.tables import Table
from degtree_app.window.parts.widgets import column, combo, label, tip
from degtree_core.model.words import Words

MEASURES = ("weight", "bottleneck")


class RankingPage(QWidget):
    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__()
        self._session, self._appearance = session, appearance
        playground, self._ranking = session.playground, session.playground.ranking
        self.entries: list[Ranked] = []
        self._words = Words(playground.document.instance)
        self.order = combo("Rank by")
        self.order.addItems([f"By {measure}" for measure in MEASURES])
        self.table = Table("Ranking", self._read, name=self._place, dress=self._dress)
        self.table.setShowGrid(False)
        self.note = label(role="caption", wrap=True)
        self.setLayout(column(self.order, self.table, self.note))
        self.order.currentIndexChanged.connect(self.refresh)
        self.table.activated.connect(self._open)
        refresh = Paced(self, playground.playback, self.refresh)
        for news in (self._ranking.changed, playground.changed):
            news.connect(refresh)

    @property
    def _measure(self) -> str:
        return MEASURES[self.order.currentIndex()]

    def _value(self, entry: Ranked) -> float:
        return float(f"{getattr(entry, self._measure):.11g}")

    @property
    def _proved(self) -> bool:
        return any(entry.proved == self._measure and not entry.stale for entry in self.entries)

    def _place(self, index: int) -> str:
        """Equal trees share a place."""
        if index >= len(self.entries) or self.entries[index].failure or self.entries[index].stale:
            return ""
        value = self._value(self.entries[index])
        return str(1 + sum(not one.stale and self._value(one) < value for one in self.entries))

    def _read(self, index: int, field: int) -> str:
        entry = self.entries[index]
        if field == 0:
            return entry.title
        value, best = self._value(entry), self._value(self.entries[0])
        if value == math.inf:
            return "–" if field == 1 else entry.outcome
        if field == 1:
            return self._words.figure(value)
        if entry.stale:
            return "…"
        if value == best:
            return "optimal" if self._proved else "best"
        return f"+{distance(value, best)}"

    def _dress(self, index: int, role: int) -> Any:
        entry, theme = self.entries[index], self._appearance.theme
        if role == Qt.ItemDataRole.ToolTipRole:
            return tip(entry.failure or entry.title)
        if role == Qt.ItemDataRole.ForegroundRole and (entry.stale or entry.failure):
            return QColor(theme.muted)
        if role == Qt.ItemDataRole.BackgroundRole and entry.name == self._on_show:
            return QColor(theme.wash(theme.accent, 0.13))
        return None

    @property
    def _on_show(self) -> str | None:
        trace = self._session.playground.runner.trace
        return trace.solution.algorithm if trace and self._session.mode.view == "run" else None

    def refresh(self) -> None:
        mode, entries = self._session.mode, list(self._ranking.entries.values())
        if isinstance(mode, Build) and mode.good and (mine := mode.solution):
            entries.insert(0, Ranked(mine.algorithm, "Your tree", mine.weight, mine.bottleneck))
        self._words = Words(self._session.playground.document.instance)
        self.entries = sorted(entries, key=lambda entry: (entry.stale, self._value(entry)))
        self.table.cells.reshape(len(entries), ("algorithm", self._measure, "gap"))
        header = self.table.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().lineSpacing() + 9)
        self.table.verticalHeader().viewport().update()
        self.note.setText(self._note())

    def _note(self) -> str:
        mode, ranking = self._session.mode, self._ranking
        if not mode.allows(Can.SEE_AHEAD):
            return "The ranking would give the result away, so it comes at the end."
        if ranking.waiting:
            return f"Running {ranking.waiting[0].title}…"
        if not self.entries:
            return "There is nothing to rank yet."
        failures = [entry.failure for entry in self.entries if entry.failure]
        sentences = [
            f"At δ = {mode.delta}.",
            f"The gap is to {'the proved optimum' if self._proved else 'the best tree here'}.",
            *(["Double-click a row to watch it."] if mode.allows(Can.CHOOSE_ALGORITHM) else []),
            *failures[:1],
        ]
        return " ".join(sentences)

    def _open(self, index: QModelIndex) -> None:
        if self._session.mode.allows(Can.CHOOSE_ALGORITHM):
            self._session.playground.runner.choose(self.entries[index.row()].name)

"""Every algorithm on the points on show, in order, with its gap to the best."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from degtree_app.model.modes.build import Build
from degtree_app.model.modes.mode import Can
from degtree_app.model.optimum import distance
from degtree_app.model.ranking import Ranked
from degtree_app.model.session import Session
from degtree_core.model.words import Words

MEASURES = ("weight", "bottleneck")


class RankingRow(NamedTuple):
    """`cells` are the title, the value and the gap. Equal trees share a `place`."""

    entry: Ranked
    place: str
    cells: tuple[str, str, str]
    on_show: bool

    @property
    def faint(self) -> bool:
        return bool(self.entry.stale or self.entry.failure)

    @property
    def tip(self) -> str:
        return self.entry.failure or self.entry.title


class RankingView(NamedTuple):
    heads: tuple[str, str, str]
    rows: Sequence[RankingRow]
    note: str


def ranking_view(session: Session, measure: str) -> RankingView:
    """Rank by one of `MEASURES`. A tree that is being built by hand takes part."""
    mode, playground = session.mode, session.playground
    entries = list(playground.ranking.entries.values())
    if isinstance(mode, Build) and mode.good and (mine := mode.solution):
        entries.insert(0, Ranked(mine.algorithm, "Your tree", mine.weight, mine.bottleneck))

    def value(entry: Ranked) -> float:
        """The entry's measure, rounded so that one tree added up in two orders ties with itself."""
        return float(f"{getattr(entry, measure):.11g}")

    entries.sort(key=lambda entry: (entry.stale, value(entry)))
    proved = any(entry.proved == measure and not entry.stale for entry in entries)
    words, trace = Words(playground.document.instance), playground.runner.trace
    on_show = trace.solution.algorithm if trace and mode.view == "run" else None

    def gap(entry: Ranked) -> str:
        if value(entry) == math.inf:
            return entry.outcome
        if entry.stale:
            return "…"
        if value(entry) == value(entries[0]):
            return "optimal" if proved else "best"
        return f"+{distance(value(entry), value(entries[0]))}"

    def row(entry: Ranked) -> RankingRow:
        ahead = sum(not other.stale and value(other) < value(entry) for other in entries)
        place = "" if entry.failure or entry.stale else str(ahead + 1)
        figure = "–" if value(entry) == math.inf else words.figure(value(entry))
        return RankingRow(entry, place, (entry.title, figure, gap(entry)), entry.name == on_show)

    heads = "algorithm", measure, "gap"
    return RankingView(heads, [row(entry) for entry in entries], _note(session, entries, proved))


def _note(session: Session, entries: Sequence[Ranked], proved: bool) -> str:
    mode, ranking = session.mode, session.playground.ranking
    if not mode.allows(Can.SEE_AHEAD):
        return "The ranking would give the result away, so it comes at the end."
    if ranking.waiting:
        return f"Running {ranking.waiting[0].title}…"
    if not entries:
        return "There is nothing to rank yet."
    failures = [entry.failure for entry in entries if entry.failure]
    sentences = [
        f"At δ = {mode.delta}.",
        f"Each gap is measured against {'the proved optimum' if proved else 'the best tree here'}.",
        *(["Double-click a row to watch it."] if mode.allows(Can.CHOOSE_ALGORITHM) else []),
        *failures[:1],
    ]
    return " ".join(sentences)


def watch_row(session: Session, row: RankingRow) -> None:
    if session.mode.allows(Can.CHOOSE_ALGORITHM):
        session.playground.runner.choose(row.entry.name)

"""The work that is sent to worker processes. Each function takes a watcher first."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import degtree_core as dt
from degtree_core import formats, running
from degtree_core.formats.columns import Layout
from degtree_core.formats.documents import Document
from degtree_core.geometry.points import Edge
from degtree_core.model.algorithm import TIME_LIMIT, Referee, Verdict
from degtree_core.model.steps import Listing, State, Step
from degtree_core.model.trace import still
from degtree_core.running import Watcher
from degtree_core.settings import Settings

RANKING_SECONDS = 10.0
QUICK_BYTES = 300_000
"""A file up to this size is read at once, without a worker."""


def record(watcher: Watcher, instance: dt.Instance, settings: Settings) -> dt.Trace:
    return running.record(instance, *settings, watcher)


def record_all(
    watcher: Watcher, instance: dt.Instance, many: Sequence[Settings]
) -> list[dt.Trace | str]:
    """For each, a trace or the reason that there is none."""
    results: list[dt.Trace | str] = []
    for done, settings in enumerate(many):
        try:
            results.append(record(_part(watcher, done, len(many)), instance, settings))
        except dt.DegtreeError as error:
            results.append(str(error))
    return results


def _part(watcher: Watcher, done: int, count: int) -> Watcher:
    return lambda share: watcher((done + share) / count)


def solve(watcher: Watcher, instance: dt.Instance, settings: Settings) -> dt.Solution:
    return running.run(instance, *settings, None, watcher)


class Ranked(NamedTuple):
    """`note` says that the tree is optimal, or why there is none."""

    name: str
    title: str
    weight: float | None
    bottleneck: float | None
    note: str


def rank(
    watcher: Watcher, instance: dt.Instance, delta: int, rows: Sequence[dt.Algorithm]
) -> list[Ranked]:
    ranking = []
    for done, row in enumerate(rows):
        try:
            settings = Settings(row, delta, {TIME_LIMIT.name: RANKING_SECONDS})
            found = solve(_part(watcher, done, len(rows)), instance, settings)
            note = f"optimal {row.objective}" * found.optimal
            ranking.append(Ranked(row.name, row.title, found.weight, found.bottleneck, note))
        except dt.DegtreeError as error:
            ranking.append(Ranked(row.name, row.title, None, None, str(error)))
    return ranking


def listing(watcher: Watcher, step: Step, state: State) -> Listing | None:
    return step.listing(state) if step.listing else None


def judge(
    watcher: Watcher, referee: Referee, state: State, add: Edge, remove: Edge | None
) -> Verdict:
    return referee.judge(state, add, remove)


def generate(watcher: Watcher, kind: str, n: int, seed: int) -> dt.Instance:
    return dt.generate(kind, n, seed)


def read(watcher: Watcher, source: Path | bytes, layout: Layout) -> formats.Reading:
    if isinstance(source, Path):
        reading = formats.read_file(source, layout)
    else:
        reading = formats.read(source, "pasted text", layout)
    if isinstance(reading.document, dt.Solution):  # indexing a large tree takes seconds too
        return reading._replace(document=still(reading.document))
    return reading


def save(watcher: Watcher, document: Document, path: Path) -> None:
    dt.save(document, path)

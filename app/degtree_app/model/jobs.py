"""The work that is sent to worker processes."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import degtree_core as dt
from degtree_app import warming
from degtree_app.reading import read_any
from degtree_core import io, running
from degtree_core.cancelling import report_progress
from degtree_core.catalogue import Catalogue
from degtree_core.generators.special import StarMix
from degtree_core.io import ReadOptions
from degtree_core.io.documents import Document, instance_of
from degtree_core.model.steps import Listing, State, Step
from degtree_core.model.trace import packed, still
from degtree_core.proofs import demonstrate
from degtree_core.proofs.claim import Claim
from degtree_core.rechecking import rechecked
from degtree_core.settings import Settings
from degtree_core.teaching.lessons import Lesson, is_lesson, read_lesson

QUICK_PLAIN, QUICK_COMPILED = 100, 1500
"""Up to this many points, work is first tried in the window's own process. The first limit holds
until the compiled kernels are loaded there, and the second after that."""

QUICK_BYTES = 300_000
"""Up to this size, pasted text is read at once, and a file before the window opens."""


def is_small(instance: dt.Instance) -> bool:
    return len(instance) <= (QUICK_COMPILED if warming.is_ready() else QUICK_PLAIN)


def generate(kind: str, n: int, seed: int, mix: StarMix) -> dt.Instance:
    instance = dt.generate(kind, n, seed, **mix._asdict())
    _ = instance.positions  # laying a graph out takes time
    return instance


def record(instance: dt.Instance, settings: Settings) -> dt.Trace:
    return packed(running.watch(instance, *settings))


def sketch(instance: dt.Instance, settings: Settings) -> dt.Trace:
    """Record a run without most of its narration, which nobody can read during a drag."""
    return packed(running.watch(instance, *settings, "moves"))


def prove(instance: dt.Instance, claim: Claim, settings: Settings) -> dt.Trace:
    """The proof at the settings' δ, with those of their options that it takes."""
    return demonstrate(instance, claim, settings.delta, claim.takes(settings.options))


def record_all(instance: dt.Instance, many: Sequence[Settings]) -> list[dt.Trace | str]:
    """Record a run for each of the settings, or the reason why it could not be made."""
    results: list[dt.Trace | str] = []
    for done, settings in enumerate(many):
        report_progress(done / len(many))
        try:
            results.append(record(instance, settings))
        except dt.DegtreeError as error:
            results.append(str(error))
    return results


def solve(instance: dt.Instance, settings: Settings) -> dt.Solution:
    return running.run(instance, *settings)


class Measures(NamedTuple):
    weight: float
    bottleneck: float
    optimal: bool


def measure(instance: dt.Instance, settings: Settings) -> Measures:
    """Solve, and return only the tree's figures, which are quicker to send back than the tree."""
    found = solve(instance, settings)
    return Measures(found.weight, found.bottleneck, found.optimal)


def fault_in(document: Document) -> str:
    return rechecked(document)[1]


def listing(step: Step, state: State) -> Listing | None:
    return step.listing(state) if step.listing else None


def read(
    source: Path | bytes,
    options: ReadOptions,
    catalogue: Catalogue | None = None,
    homework: Path | None = None,
) -> io.Reading | Lesson:
    """Read a file or pasted text. A lesson needs the `catalogue`, and a hand-in may need its
    `homework`."""
    if isinstance(source, bytes):
        reading = io.read(source, "pasted text", options)
    elif catalogue and is_lesson(source):
        return read_lesson(source, catalogue)
    else:
        reading = read_any(source, options, homework)
    _ = instance_of(reading.document).positions  # laying a graph out takes time
    if isinstance(reading.document, dt.Solution):  # indexing a large tree takes seconds too
        return reading._replace(document=packed(still(reading.document)))
    return reading

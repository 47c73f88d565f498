"""`runs.csv`: the results, and the journal from which a study resumes."""

import csv
import io
import json
import os
from collections.abc import Callable, Iterable
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple

from degtree_core.errors import DegtreeError
from degtree_core.experiments.plan import Study
from degtree_core.io.files import cannot_save, make_folder, read_bytes, write_atomically


class Run(NamedTuple):
    """`generate(instances, n, seed)` gives its instance, and `seed` seeds its algorithm too."""

    delta: int
    instances: str
    algorithm: str
    n: int
    number: int
    seed: int
    weight: float
    bottleneck: float
    mst_weight: float
    mst_bottleneck: float
    lower_bound: float
    optimal: int
    seconds: float

    @property
    def key(self) -> tuple[int, str, str, int, int]:
        return self[:5]


def to_csv(rows: Iterable[Iterable[object]]) -> str:
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(rows)
    return out.getvalue()


def _stored_plan(path: Path) -> object:
    """Read as JSON, so that an editor's or git's change of line endings does no harm."""
    try:
        return json.loads(read_bytes(path, to_update=True)) if os.path.lexists(path) else None
    except (json.JSONDecodeError, UnicodeDecodeError, RecursionError):
        return None


class Journal:
    def __init__(self, folder: Path, study: Study) -> None:
        self.path, plan_path = folder / "runs.csv", folder / "study.json"
        make_folder(folder)
        plan = json.dumps({"format": "degtree-study", "version": 1, **asdict(study)}) + "\n"
        resuming = os.path.lexists(self.path)
        stored = read_bytes(self.path, to_update=True) if resuming else b""
        if resuming and _stored_plan(plan_path) != json.loads(plan):
            raise DegtreeError(
                f"{folder} holds the runs of another experiment: repeat its settings to resume it, "
                "or choose another folder."
            )
        write_atomically(plan_path, plan)
        self.runs = {run.key: run for run in self._read(stored)}
        self.tidy()

    def _read(self, stored: bytes) -> Iterable[Run]:
        # A kill can tear the last line; only lines that reached their end count.
        lines = stored.decode(errors="replace").split("\n")[1:-1]
        kinds = Run.__annotations__.values()
        for number, line in enumerate(lines, 2):
            try:
                yield Run(*(kind(cell) for kind, cell in zip(kinds, line.split(","), strict=True)))
            except ValueError:
                raise DegtreeError(
                    f"Line {number} of {self.path} is not a run: mend or delete it."
                ) from None

    def add(self, runs: list[Run]) -> None:
        try:
            with self.path.open("ab") as file:
                file.write(to_csv(runs).encode())
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise cannot_save(self.path, error) from None
        self.runs.update((run.key, run) for run in runs)

    def forget(self, outdated: Callable[[Run], bool]) -> int:
        """Drop the runs that no longer hold, and count them."""
        keys = [key for key, run in self.runs.items() if outdated(run)]
        for key in keys:
            del self.runs[key]
        if keys:
            self.tidy()
        return len(keys)

    def tidy(self) -> list[Run]:
        """Write the runs in an order that does not depend on which finished first."""
        runs = sorted(self.runs.values())
        write_atomically(self.path, to_csv([Run._fields, *runs]))
        return runs

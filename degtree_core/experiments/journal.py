"""`runs.csv`: the results, and the journal from which a study resumes.

In version 1 every run is solved, and a row is a `Run`. In version 2 a row is a `CheckedRun`.
"""

import csv
import io
import json
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple, get_args

from degtree_core.errors import DegtreeError, Status
from degtree_core.experiments.plan import Series, Study, generated_name, may_get_stuck
from degtree_core.io.files import cannot_save, make_folder, read_bytes, write_atomically
from degtree_core.io.tree_tables import guard, unguard

NEWEST = 2
SET_ASIDE = "earlier-runs.csv"
FREE_TO_CHANGE = ("version", "plugins", "known", "time_limit", "files", "reading")
"""Settings that may differ when a study resumes. The runs that they touch are made again."""

RunKey = tuple[int, str, str, str]
"""δ, the kind of instance, the algorithm and the instance's name."""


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


class CheckedRun(NamedTuple):
    """A `Run`, and how it ended. If it is not solved, the figures of its tree are None."""

    delta: int
    instances: str
    algorithm: str
    n: int
    number: int
    seed: int
    weight: float | None
    bottleneck: float | None
    mst_weight: float
    mst_bottleneck: float
    lower_bound: float | None
    optimal: int
    seconds: float
    instance: str
    status: Status = "solved"
    reason: str = ""
    """Why it is not solved."""
    inputs: str = ""
    """A digest of the file, plugin and time limit that the result depends on, if there are any."""

    @property
    def key(self) -> RunKey:
        return self.delta, self.instances, self.algorithm, self.instance


def checked(run: Run | CheckedRun) -> CheckedRun:
    if isinstance(run, CheckedRun):
        return run
    return CheckedRun(*run, generated_name(run.instances, run.n, run.number))


def to_csv(rows: Iterable[Iterable[object]]) -> str:
    """Names and reasons come from users' files, so they are kept from running as formulas."""
    out = io.StringIO()
    cells = ([guard(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    csv.writer(out, lineterminator="\n").writerows(cells)
    return out.getvalue()


def _needs_version_2(study: Study) -> bool:
    if study.plugins or study.known is not None or study.time_limit is not None:
        return True
    return any(not isinstance(one, Series) or may_get_stuck(one) for one in study.series)


def _fixed_part(plan: Any) -> Any:
    if isinstance(plan, dict):
        return {key: _fixed_part(value) for key, value in plan.items() if key not in FREE_TO_CHANGE}
    return list(map(_fixed_part, plan)) if isinstance(plan, list) else plan


def _stored_plan(path: Path) -> Any:
    """Read as JSON, so that an editor's or git's change of line endings does no harm."""
    try:
        plan = json.loads(read_bytes(path, to_update=True)) if os.path.lexists(path) else None
    except (json.JSONDecodeError, UnicodeDecodeError, RecursionError):
        return None
    if isinstance(plan, dict) and plan.get("version") not in range(1, NEWEST + 1):
        raise DegtreeError(f"{path} is from a newer degtree: its version is above {NEWEST}.")
    return plan


def _parsed(cells: list[str]) -> CheckedRun:
    """A row of either version. A ValueError if it is neither."""
    if len(cells) == len(Run._fields):
        kinds = Run.__annotations__.values()
        return checked(Run(*(kind(cell) for kind, cell in zip(kinds, cells, strict=True))))

    def figure(cell: str) -> float | None:
        return float(cell) if cell else None

    readers: dict[object, Callable[[str], Any]] = {int: int, float: float, float | None: figure}
    kinds = CheckedRun.__annotations__.values()
    values = (readers.get(kind, unguard)(cell) for kind, cell in zip(kinds, cells, strict=True))
    run = CheckedRun(*values)
    if run.status not in get_args(Status) or (run.status == "solved") == (run.weight is None):
        raise ValueError(run.status)
    return run


class Journal:
    def __init__(self, folder: Path, study: Study) -> None:
        self.path, self._study = folder / "runs.csv", study
        self.version = 2 if _needs_version_2(study) else 1
        make_folder(folder)
        resuming = os.path.lexists(self.path)
        stored = read_bytes(self.path, to_update=True) if resuming else b""
        plan = _stored_plan(folder / "study.json") if resuming else None
        if resuming and _fixed_part(plan) != _fixed_part(json.loads(self._plan())):
            raise DegtreeError(
                f"{folder} holds the runs of another experiment: repeat its settings to resume it, "
                "or choose another folder."
            )
        self.runs = {run.key: run for run in self._read(stored)}

    def _plan(self) -> str:
        settings = asdict(self._study)
        if self.version == 1:
            settings = {name: settings[name] for name in ("series", "seed")}
        return json.dumps({"format": "degtree-study", "version": self.version, **settings}) + "\n"

    def _read(self, stored: bytes) -> Iterator[CheckedRun]:
        # A kill may have cut the last line short, so only lines that end in a newline count.
        lines = stored.decode(errors="replace").split("\n")[1:-1]
        for number, line in enumerate(lines, 2):
            try:
                yield _parsed(next(csv.reader([line])))
            except (ValueError, csv.Error):
                raise DegtreeError(
                    f"Line {number} of {self.path} is not a run: mend or delete it."
                ) from None

    def rows(self, runs: Iterable[CheckedRun]) -> list[Any]:
        """The runs as this version's rows."""
        if self.version == 2:
            return list(runs)
        return [Run._make(run[: len(Run._fields)]) for run in runs]

    def add(self, runs: Sequence[CheckedRun]) -> None:
        self.runs.update((run.key, run) for run in runs)
        if self.version == 1 and any(run.status != "solved" for run in runs):
            self.tidy()
        else:
            _append(self.path, to_csv(self.rows(runs)))

    def set_aside(self, unwanted: Callable[[CheckedRun], bool]) -> int:
        """Move these runs to a file of their own, and count them."""
        runs, path = list(filter(unwanted, self.runs.values())), self.path.with_name(SET_ASIDE)
        if runs:
            _append(path, to_csv(runs if os.path.lexists(path) else [CheckedRun._fields, *runs]))
        for run in runs:
            del self.runs[run.key]
        return len(runs)

    def tidy(self) -> list[CheckedRun]:
        """Write the runs in an order that does not depend on which finished first."""
        runs = sorted(self.runs.values(), key=lambda run: (*run[:5], run.instance))
        if any(run.status != "solved" for run in runs):
            self.version = 2
        headings = Run._fields if self.version == 1 else CheckedRun._fields
        write_atomically(self.path.with_name("study.json"), self._plan())
        write_atomically(self.path, to_csv([headings, *self.rows(runs)]))
        return runs


def _append(path: Path, text: str) -> None:
    try:
        with path.open("ab") as file:
            file.write(text.encode())
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        raise cannot_save(path, error) from None

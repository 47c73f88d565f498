"""What a user may choose about reading, and what the reader reports back.

A message that can be overruled ends with its command-line flags in brackets. The window drops
those, and Python turns them into keywords.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from degtree_core.costs.metrics import METRICS
from degtree_core.errors import DegtreeError, brief
from degtree_core.model.words import listed
from degtree_core.tables.table import Table

SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "space": " ", "comma": ","}
OPTIONS = {
    "decimal": (".", ","),
    "header": (True, False),
    "separator": tuple(SEPARATORS),
    "points_in": ("rows", "columns", "pairs"),
    "places": ("lat,lon", "lon,lat"),
    "read_as": ("points", "edges", "matrix"),
    "metric": (*METRICS, "file"),
}
_ADVICE = re.compile(r" \(--[^()]*\)(?=\.$)")
_FLAG = re.compile(r"--([\w-]+)(?:(?<!-degrees)(?<!-rows) ([\w,-]*\w))?")
_VALUES = {"yes": "True", "no": "False", "comma": '","', "point": '"."', None: "True"}


@dataclass(frozen=True)
class Layout:
    """A user's choices, as `load` describes them. None leaves a choice to the reader."""

    columns: Sequence[str | int] | None = None
    decimal: str | None = None
    header: bool | None = None
    separator: str | None = None
    points_in: str | None = None
    part: str | int | None = None
    places: str | None = None
    keep_degrees: bool = False
    skip_bad_rows: bool = False
    dimensions: int | None = None
    read_as: str | None = None
    metric: str | None = None
    no_edge: float | None = None

    def __post_init__(self) -> None:
        for name, allowed in OPTIONS.items():
            if (value := getattr(self, name)) not in (None, *allowed):
                either = " or ".join(map(repr, allowed)).replace("'", '"')
                raise DegtreeError(f"{name} must be {either}, not {brief(value)}.")
        if self.dimensions not in (None, *range(2, 1001)):
            raise DegtreeError(f"dimensions must be from 2 to 1,000, not {brief(self.dimensions)}.")


@dataclass
class Report:
    """What the reader has to say, and enough of what it saw for a preview."""

    source: str = ""
    """The name that the file gives its instance, or else its own, without folder or ending."""
    notes: list[str] = field(default_factory=list)
    doubtful: bool = False
    """Could the file well mean something else?"""
    table: Table | None = None
    read_as: str = "points"
    roles: dict[str, int] = field(default_factory=dict)
    """The columns in use, from 0, such as that of "x", "label" or "cost"."""
    faults: dict[tuple[int, int], str] = field(default_factory=dict)
    """The cells that cannot be used, by line and column."""
    left_out: int = 0
    unsaved: dict[int, str] = field(default_factory=dict)
    """For each column of a workbook, the first cell whose formula has no saved value."""
    stand_in: float | None = None
    """A cost, such as 999, that may mean that there is no edge."""
    first_line: int = 0
    """Where the first point stands."""
    points_in: str | None = None
    """Set where the points do not stand one to a row."""
    parts: list[str] = field(default_factory=list)
    """The names of the file's instances or sheets, if it has several."""
    part: int = 0

    def note(self, text: str) -> None:
        self.notes.append(text)

    def doubt(self, text: str) -> None:
        self.notes.append(text)
        self.doubtful = True

    def reject(self, cause: str, rows: int, of: int, layout: Layout, advice: str = "") -> None:
        """Refuse a table for the `faults` of some of its rows, unless the user leaves them out."""
        if rows == of:
            columns = "FROM,TO,COST" if self.read_as == "edges" else "X,Y"
            raise Ambiguous(f"{cause}, and no row is whole (--columns {columns} reads others).")
        self.left_out, lines = rows, listed(sorted({line for line, _ in self.faults}))
        unit = self.table.unit if self.table else "line"
        which = "that row" if rows == 1 else f"the {rows:,} rows with such a fault"
        if not layout.skip_bad_rows:
            raise Ambiguous(f"{cause}: mend it, or leave out {which} (--skip-bad-rows{advice}).")
        done = "1 row is left out" if rows == 1 else f"{rows:,} rows are left out: {unit}s {lines}"
        self.note(f"{cause[0].upper()}{cause[1:]}. {done}.")

    def check_saved(self, columns: Sequence[int] = ()) -> None:
        """Refuse if a formula in these columns, or else in any, has no saved value."""
        for cell in filter(None, map(self.unsaved.get, columns or self.unsaved)):
            raise DegtreeError(
                f"the formula in cell {cell} has no saved value: recalculate the workbook in a "
                "spreadsheet program, and save it again."
            )

    def pick(self, names: Sequence[str], noun: str, wanted: str | int | None) -> int:
        """The index of the instance or sheet that is wanted, by name or from 1; else the first."""
        self.parts, self.part = list(names), 0
        if wanted is not None:
            self.part = find(wanted, names, len(names), noun)
        elif len(names) > 1:
            first = f"only the first ({names[0][:60]}) was read (--part 2 reads the second)"
            self.doubt(f"The file holds {len(names):,} {noun}s, and {first}.")
        return self.part


class Ambiguous(DegtreeError):
    """The file can be read in more than one way, and the user can choose."""

    report: Report


def find(wanted: str | int, names: Sequence[str], count: int, noun: str) -> int:
    """The index of one of `count` things, given by its number from 1 or by its name."""
    key, lowered = str(wanted).strip().lower(), [name.lower() for name in names]
    if re.fullmatch(r"[0-9]{1,7}", key) and 1 <= int(key) <= count:
        return int(key) - 1
    if key in lowered:
        return lowered.index(key)
    known = f": {listed(map(brief, names))}" if names else ""
    raise DegtreeError(f"it has no {noun} {brief(wanted)}; its {noun}s are 1 to {count}{known}.")


def without_flags(message: str) -> str:
    return _ADVICE.sub("", message)


def with_keywords(message: str) -> str:
    return _ADVICE.sub(lambda advice: _FLAG.sub(_keyword, advice[0]), message)


def _keyword(flag: re.Match[str]) -> str:
    name, value = flag[1].replace("-", "_"), flag[2]
    words = (value or "").split(",")
    items = [word if re.fullmatch("[0-9.A-Z]+", word) else f'"{word}"' for word in words]
    if name == "columns":
        return f"columns=[{', '.join(items)}]"
    plain = items[0] if len(items) == 1 else f'"{value}"'
    return f"{'read_as' if name == 'as' else name}={_VALUES.get(value, plain)}"

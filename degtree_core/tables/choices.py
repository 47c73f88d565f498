"""What a user may choose about reading, and what the reader reports back.

A message that can be overruled ends with its command-line flags in brackets. The window drops
those, and Python turns them into keywords.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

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
}
_ADVICE = re.compile(r" \(--[^()]*\)(?=\.$)")
_KEYWORDS = (
    ("--keep-degrees", "keep_degrees=True"),
    ("--header yes", "header=True"),
    ("--header no", "header=False"),
    ("--decimal comma", 'decimal=","'),
    ("--decimal point", 'decimal="."'),
    (r"--columns ([\w,]*\w)", r"columns=[\1]"),
    ("--part ", "part="),
    (r"--points-in (\w+)", r'points_in="\1"'),
    (r"--(\w+) ([\w,]*\w)", r'\1="\2"'),
)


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

    def __post_init__(self) -> None:
        for name, allowed in OPTIONS.items():
            if (value := getattr(self, name)) not in (None, *allowed):
                either = " or ".join(map(repr, allowed)).replace("'", '"')
                raise DegtreeError(f"{name} must be {either}, not {brief(value)}.")


class Roles(NamedTuple):
    """The columns in use, from 0. x and y are one column when its cells hold both."""

    x: int
    y: int
    label: int | None = None
    bound: int | None = None


@dataclass
class Report:
    """What the reader has to say, and enough of what it saw for a preview."""

    source: str = ""
    """The file's name, without its folder or ending."""
    notes: list[str] = field(default_factory=list)
    doubtful: bool = False
    """Could the file well mean other points?"""
    table: Table | None = None
    roles: Roles | None = None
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

    def pick(self, names: Sequence[str], noun: str, wanted: str | int | None) -> int:
        """The index of the instance or sheet that is wanted, by name or from 1; else the first."""
        self.parts, self.part = list(names), 0
        if wanted is not None:
            self.part = find(wanted, names, len(names), noun)
        elif len(names) > 1:
            self.doubt(
                f"The file holds {len(names):,} {noun}s, and only the first "
                f"({names[0][:60]}) was read (--part 2 reads the second)."
            )
        return self.part


class Ambiguous(DegtreeError):
    """The file can be read in more than one way, and the user can choose."""

    report: Report

    @property
    def preview(self) -> list[list[str]]:
        table = self.report.table
        return [list(table.names), *(row.cells for row in table.sample[:8])] if table else [[""]]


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
    def translated(found: re.Match[str]) -> str:
        advice = found[0]
        for flag, keyword in _KEYWORDS:
            advice = re.sub(flag, keyword, advice)
        return advice

    return _ADVICE.sub(translated, message)

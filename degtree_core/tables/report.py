"""What a reader reports back: its notes, and enough of what it saw for a preview."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from degtree_core.errors import DegtreeError, brief
from degtree_core.model.words import listed
from degtree_core.notes import Note, Placeholder, Remedy, choosing
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.table import Table

OURS = "document"
"""What `read_as` reports for one of degtree's own files."""
X_AND_Y = (Placeholder("X"), Placeholder("Y"))
ENDS_AND_COST = (Placeholder("FROM"), Placeholder("TO"), Placeholder("COST"))


@dataclass
class Report:
    """One is filled in while a file is read."""

    source: str = ""
    """The name that the file gives its instance, or else its own, without folder or ending."""
    notes: list[Note] = field(default_factory=list)
    used: set[str] = field(default_factory=set)
    """The options that apply to this file. The user is told of any other that was set."""
    table: Table | None = None
    """The first rows, for the preview."""
    read_as: str = "points"
    roles: dict[str, int] = field(default_factory=dict)
    """The columns in use, from 0, such as that of "x", "label" or "cost"."""
    faults: dict[tuple[int, int], str] = field(default_factory=dict)
    """The cells that cannot be used, by line and column."""
    left_out: int = 0
    """How many rows have such a cell."""
    unsaved: dict[int, str] = field(default_factory=dict)
    """For each column of a workbook, the first cell whose formula has no saved value."""
    first_line: int = 0
    """The line of the first point."""
    points_in: str | None = None
    """Set if the points do not stand one to a row."""
    parts: list[str] = field(default_factory=list)
    """The names of the file's instances or sheets, if it has several."""
    part: int = 0

    @property
    def doubtful(self) -> bool:
        return any(note.doubt for note in self.notes)

    def note(
        self, text: str, *remedies: Remedy, line: int | None = None, doubt: bool = False
    ) -> None:
        if (note := Note(text, remedies, line, doubt)) not in self.notes:
            self.notes.append(note)

    def doubt(self, text: str, *remedies: Remedy, line: int | None = None) -> None:
        """Add a note that makes the window ask before it opens the file."""
        self.note(text, *remedies, line=line, doubt=True)

    def use(self, *options: str) -> None:
        self.used.update(options)

    def reject(self, cause: str, rows: int, of: int, options: ReadOptions, *more: Remedy) -> None:
        """Refuse a table for the `faults` of some of its rows, unless the user leaves them out."""
        lines = sorted({line for line, _ in self.faults})
        if rows == of:
            columns = ENDS_AND_COST if self.read_as == "edges" else X_AND_Y
            others = choosing("reads others", columns=columns)
            raise Ambiguous(f"{cause}, and no row is whole.", others, line=lines[0])
        self.left_out, unit = rows, self.table.unit if self.table else "line"
        if not options.skip_bad_rows:
            which = "that row" if rows == 1 else f"the {rows:,} rows with such a fault"
            text = f"{cause}: mend it, or leave out {which}."
            raise Ambiguous(text, choosing(skip_bad_rows=True), *more, line=lines[0])
        done = f"{rows:,} rows are left out: {unit}s {listed(lines)}"
        done = "1 row is left out" if rows == 1 else done
        self.note(f"{cause[0].upper()}{cause[1:]}. {done}.", line=lines[0])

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
        self.use("part")
        if wanted is not None:
            self.part = find(wanted, names, len(names), noun)
        elif len(names) > 1:
            self.doubt(
                f"The file holds {len(names):,} {noun}s, and only the first ({names[0][:60]}) was "
                "read.",
                choosing("reads the second", part=2),
            )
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

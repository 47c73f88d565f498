"""The one kind of table, whether it came from text, a workbook, an array, JSON or a data frame."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, filterfalse, islice
from typing import Any

import numpy as np

from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import MAX_POINTS, check_count
from degtree_core.model.words import counted
from degtree_core.tables.rows import Column, Row, Typed, is_comment, text_of, trimmed

SAMPLE = 200
"""How many rows are looked at to work out what a table holds."""
MOST_COLUMNS = 1000
"""The most columns that a table of points may have."""
MIXED = " ,"
"""The separator of lines such as '1 12,40' and 'A: (12, 40)': spaces and punctuation alike."""

_EMPTY_LINE = re.compile(r"\n(?=[ \t,;]*+(?:[\n#%]|\Z))")

Rows = Callable[[], Iterator[Row]]
_FLOATS = (float, np.floating)


@dataclass(frozen=True)
class Table:
    """Rows of cells. Only the first ones are kept, and `rows` goes through all of them anew.

    A table that was just split has its title and header among its rows. `below` sets them apart.
    """

    sample: Sequence[Row]
    rows: Rows
    width: int
    is_short: bool
    """Is every row in the sample?"""
    names: Sequence[str] = ()
    """Empty without a header."""
    is_parsed: bool = False
    """Is it settled that the rows are data, and that `names` is all the header there is?"""
    above: Sequence[Row] = ()
    """The title, counts, comments and header that stood above the data."""
    columns: Sequence[Column] = ()
    """The whole columns, if the source holds them as such."""
    lines: Sequence[int] = ()
    """With `columns`, the line of each row."""
    text: str = ""
    """The text that the rows were cut from, if any."""
    separator: str = ""
    unit: str = "line"
    """What messages call a row."""
    holds: str = ""
    """"points" or "edges", if the format itself says so."""
    metric: str = ""
    """The metric that the file names."""

    @property
    def fixed(self) -> bool:
        """Does the format itself say which columns are the coordinates?"""
        return self.holds == "points"

    @property
    def spaced(self) -> bool:
        """Between spaces there are no empty cells, and a label may be several words."""
        return self.separator in (" ", MIXED)

    @property
    def semicolons(self) -> bool:
        return self.separator == ";"

    @property
    def is_wide_array(self) -> bool:
        """Has it so many whole columns that only a matrix or points can be meant?"""
        return len(self.columns) > SAMPLE

    @cached_property
    def count(self) -> int:
        """How many rows there are, without comments. Long text is counted by its lines, uncut."""
        if self.columns:
            return len(self.columns[0])
        if self.is_short or not self.text:
            rows = self.sample if self.is_short else self.rows()
            return sum(not is_comment(row) for row in rows)
        filled = self.text.count("\n") - sum(1 for _ in _EMPTY_LINE.finditer(self.text))
        filled += not _EMPTY_LINE.match("\n" + self.text[:1000])
        return filled - sum(not is_comment(row) for row in self.above)

    def head(self, column: int) -> list[str]:
        """The first cells of a column."""
        return [row.cells[column] if column < len(row.cells) else "" for row in self.sample]

    def mostly(self, test: Callable[[str], object]) -> list[int]:
        """The columns in which at least half of the first cells pass the test."""
        passed = (sum(bool(test(cell)) for cell in self.head(i)) for i in range(self.width))
        return [i for i, count in enumerate(passed) if 2 * count >= len(self.sample)]

    def name(self, column: int) -> str:
        return self.names[column] if column < len(self.names) else ""

    def called(self, column: int) -> str:
        """A column in a message: by name, or by number if it has none."""
        return brief(self.name(column)) if self.name(column) else str(column + 1)

    def chosen_as(self, column: int) -> str | int:
        """A column in a remedy: by name if that is one word of its own, and else by number."""
        name = self.name(column)
        own = [other.lower() for other in self.names].count(name.lower()) == 1
        return name if own and name.isidentifier() and name != "none" else column + 1

    def at(self, line: int) -> str:
        return f"{'on' if self.unit == 'line' else 'in'} {self.unit} {line}"

    def quote(self, row: Row) -> str:
        return f"{self.unit} {row.line} ({brief(self._joined(row))})"

    def _joined(self, row: Row) -> str:
        return (self.separator[:1] or ", ").join(row.cells)

    def check_width(self, row: Row, width: int) -> None:
        if len(row.cells) != width:
            raise DegtreeError(
                f"{self.unit} {row.line} has {counted(len(row.cells), 'cell')} where {width} were "
                f"expected: {brief(self._joined(row))}."
            )

    def below(self, start: int) -> "Table":
        """The table of the data that begin in row `start` of the sample, without comments."""
        return replace(
            self,
            sample=list(filterfalse(is_comment, self.sample[start:])),
            rows=lambda: filterfalse(is_comment, islice(self.rows(), start, None)),
            above=[*self.above, *self.sample[:start]],
            is_parsed=True,
        )

    def edited(self, edit: Callable[[Iterable[Row]], Iterator[Row]]) -> "Table":
        """The table with its rows passed through a function."""
        return replace(self, sample=list(edit(self.sample)), rows=lambda: edit(self.rows()))

    @cached_property
    def as_grid(self) -> "Table":
        """The table as a spreadsheet would show it, from its first column that is not empty.

        Any names are its first row, since those of a matrix are data too.
        """
        if self.is_parsed:
            about = {"text": self.text, "holds": self.holds, "unit": "line" if self.text else "row"}
            return _without_margin(of_rows(self._with_names_as_row, **about))
        return _without_margin(self)

    def _with_names_as_row(self) -> Iterator[Row]:
        rows = self.rows()
        if self.columns:
            values = enumerate(zip(*self.columns, strict=True))
            rows = (Row(line, list(map(cell_of, row))) for line, row in values)
        return (row for row in chain([Row(-1, list(self.names))], rows) if trimmed(row.cells))

    def first_rows(self) -> "Table":
        """The sample alone, which can be sent to another process."""
        return replace(self, rows=no_rows, columns=(), lines=(), text="")


def no_rows() -> Iterator[Row]:
    return iter(())


def cell_of(value: Any) -> str:
    """The text of a value. A float becomes a `Typed` cell, in which 3.0 is written 3."""
    if isinstance(value, _FLOATS):
        return Typed(str(float(value)).removesuffix(".0"))
    return value if isinstance(value, Typed) else text_of(value)


def _without_margin(table: Table) -> Table:
    first = list(filterfalse(is_comment, table.sample))
    indents = [next(k for k, cell in enumerate(row.cells) if cell) for row in first]
    margin = min(indents[len(first) // 2 :], default=0)
    used = any(any(row.cells[:margin]) for row in first if row.cells[margin:])
    if not margin or used or len(set(indents[-2:])) > 1:  # or it is an upper triangle
        return table
    return table.edited(lambda rows: (Row(line, cells[margin:] or cells) for line, cells in rows))


def of_rows(rows: Rows, **about: Any) -> Table:
    """A table of rows that are not empty. Of many comments at the top, only the last are kept."""
    comments = next((k for k, row in enumerate(rows()) if not is_comment(row)), 0)
    skipped = max(0, comments - SAMPLE // 10)

    def kept() -> Iterator[Row]:
        return islice(rows(), skipped, None)

    first = sample_of(rest := kept())
    width = max((len(row.cells) for row in first), default=0)
    return Table(first, kept, width, next(rest, None) is None, **about)


def sample_of(rows: Iterator[Row]) -> list[Row]:
    """The first rows, and fewer of them if they are very long."""
    first, cells = list[Row](), 0
    for row in rows:
        first.append(row)
        cells += len(row.cells)
        if len(first) == SAMPLE or (len(first) >= SAMPLE // 4 and cells > 110 * SAMPLE):
            break
    return first


def of_columns(
    names: Sequence[str], columns: Sequence[Column], lines: Sequence[int] = (), **about: Any
) -> Table:
    """A table of whole columns. Without `lines`, rows go by their index."""
    count = len(columns[0])
    numbers = lines or range(count)

    def rows() -> Iterator[Row]:
        for line, values in zip(numbers, zip(*columns, strict=True), strict=True):
            yield Row(line, list(map(text_of, values)))

    sample = list(islice(rows(), SAMPLE if len(columns) <= SAMPLE else 10))
    known: dict[str, Any] = {
        "names": names,
        "columns": columns,
        "lines": numbers,
        "is_parsed": True,
    }
    return Table(sample, rows, len(columns), len(sample) == count, **known, **about)


def of_nodes(rows: Iterable[Row], width: int = 0, solid: bool = False, **about: Any) -> Table:
    """A table of rows that start with a node's number, x, y and, if they are `solid`, z."""
    nodes, names = list(islice(rows, MAX_POINTS + 1)), ("node", "x", "y", "z")[: 3 + solid]
    check_count(len(nodes))
    spaced = Table((), no_rows, 0, True, separator=" ")
    for row in nodes:
        spaced.check_width(row, width or max(3, len(nodes[0].cells)))
    columns = [[row.cells[k] for row in nodes] for k in range(len(names))]
    return of_columns(names, columns, [row.line for row in nodes], holds="points", **about)


def too_many_points() -> DegtreeError:
    """For a reader that stops at the limit, and so never learns how many there are."""
    return DegtreeError(f"it has too many points: the limit is {MAX_POINTS:,}.")


def check_declared(declared: int, held: int, where: str = "it") -> None:
    if declared != held:
        holds = "holds" if where == "it" else "is followed by"
        raise DegtreeError(f"{where} declares {declared:,} points but {holds} {held:,}.")

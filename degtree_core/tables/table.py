"""A table: the names of its columns, its first rows as text, and a way to fetch whole columns."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from numpy.typing import NDArray

from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import MAX_POINTS, check_count
from degtree_core.model.words import counted

SAMPLE = 200
"""How many rows are looked at to work out a table's layout."""
MOST_COLUMNS = 1000

Column = Sequence[Any] | NDArray[Any]
"""Text, numbers, or None for an empty cell."""

Taken = tuple[list[Column], Sequence[int]]
"""Some columns, and the line of each row."""


class Row(NamedTuple):
    line: int
    cells: list[str]


class Typed(str):
    """A cell that its file holds as a number, so that it has no decimal mark to be guessed."""


@dataclass(frozen=True)
class Table:
    names: Sequence[str]
    """Empty without a header."""
    sample: Sequence[Row]
    width: int
    take: Callable[[Sequence[int]], Taken] | None
    """Fetches the columns with these indices, once."""
    unit: str = "line"
    """What messages call a row."""
    fixed: bool = False
    """Does the format itself say what each column is?"""
    metric: str = ""
    """The metric that the file names."""
    semicolons: bool = False
    is_parsed: bool = True
    """False for the bare rows of a file whose header could not be found."""

    def head(self, column: int) -> list[str]:
        """The first cells of a column."""
        return [row.cells[column] if column < len(row.cells) else "" for row in self.sample]

    def name(self, column: int) -> str:
        return self.names[column] if column < len(self.names) else ""

    def called(self, column: int) -> str:
        """A column in a message: by name, or by number if it has none."""
        return brief(self.name(column)) if self.name(column) else str(column + 1)

    def at(self, line: int) -> str:
        return f"{'on' if self.unit == 'line' else 'in'} {self.unit} {line}"


def too_many_points() -> DegtreeError:
    """For a reader that stops at the limit, and so never learns how many there are."""
    return DegtreeError(f"it has too many points: the limit is {MAX_POINTS:,}.")


def text_of(cell: Any) -> str:
    return "" if cell is None else str(cell).strip()


def of_columns(
    names: Sequence[str], columns: Sequence[Column], lines: Sequence[int] = (), **about: Any
) -> Table:
    """Without `lines`, rows go by their index."""
    count = len(columns[0])
    check_count(count)
    if len(columns) > MOST_COLUMNS:
        raise DegtreeError(f"its rows have {len(columns):,} numbers, and are no square matrix.")
    numbers = lines or range(count)
    first = range(min(count, SAMPLE))
    sample = [Row(numbers[k], [text_of(column[k]) for column in columns]) for k in first]

    def take(wanted: Sequence[int]) -> Taken:
        return [columns[index] for index in wanted], numbers

    return Table(names, sample, len(columns), take, **about)


def of_nodes(rows: Iterable[Row], width: int = 0, solid: bool = False, **about: Any) -> Table:
    """Rows of one width that start with a node's number, x, y and, if they are `solid`, z."""
    nodes, names = list(islice(rows, MAX_POINTS + 1)), ("node", "x", "y", "z")[: 3 + solid]
    for row in nodes:
        check_width(row, width or max(3, len(nodes[0].cells)))
    columns = [[row.cells[k] for row in nodes] for k in range(len(names))]
    return of_columns(names, columns, [row.line for row in nodes], fixed=True, **about)


def check_no_total(last: Row, unit: str) -> None:
    for cell in last.cells:
        if cell.lower().rstrip(":") in ("total", "totals", "sum", "mean", "average", "grand total"):
            raise DegtreeError(f"{unit} {last.line} ({brief(cell)}) looks like a total: delete it.")


def check_width(row: Row, width: int, unit: str = "line", separator: str = " ") -> None:
    if len(row.cells) != width:
        raise DegtreeError(
            f"{unit} {row.line} has {counted(len(row.cells), 'cell')} where {width} were "
            f"expected: {brief(separator.join(row.cells))}."
        )

"""A row of cells, and what can be told from one row alone."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from numpy.typing import NDArray

from degtree_core.tables.numerals import is_number
from degtree_core.tables.pairs import is_pair

Column = Sequence[Any] | NDArray[Any]
"""Text, numbers, or None for an empty cell."""

_ERROR_CELL = re.compile(r"#(?:[A-Z/0]+[!?]|N/A)")
_TOTALS = ("total", "totals", "sum", "mean", "average", "grand total")


class Row(NamedTuple):
    line: int
    cells: list[str]


class Typed(str):
    """A cell that its file holds as a number, so that it has no decimal mark to be guessed."""


def text_of(cell: Any) -> str:
    return "" if cell is None else str(cell).strip()


def trimmed(cells: list[str]) -> list[str]:
    """Drop the empty cells at the end, in place."""
    while cells and not cells[-1]:
        cells.pop()
    return cells


def numbers_in(row: Row) -> int:
    return sum(map(is_number, row.cells[:1000]))


def has_point(row: Row) -> bool:
    """Does the row have two numbers, or a cell with both coordinates?"""
    return numbers_in(row) >= 2 or any(map(is_pair, row.cells[:1000]))


def is_comment(row: Row) -> bool:
    """Comments start with # or %. A label such as #7, or a spreadsheet's #DIV/0!, is none."""
    first = row.cells[0]
    if not first.startswith(("#", "%")):
        return False
    if first.partition(" ")[0] in ("#", "%") or first.startswith("%%"):
        return True
    return not (numbers_in(row) or _ERROR_CELL.fullmatch(first))


def is_total(cell: str) -> bool:
    """Is this what a spreadsheet's last row of sums or means is called?"""
    return cell.lower().rstrip(":") in _TOTALS


def usual_width(rows: Sequence[Row]) -> int:
    return Counter(len(row.cells) for row in rows).most_common(1)[0][0]


def lines_of(text: str) -> Iterator[str]:
    """The lines, cut a block at a time, so that a file refused early is never cut up whole."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + 2**20)
        end = len(text) if end < 0 else end
        yield from text[start:end].split("\n")
        start = end + 1


def word_rows(text: str, first_line: int = 1) -> Iterator[Row]:
    """The words of each line, up to any #. Lines without words are left out."""
    for number, line in enumerate(lines_of(text), first_line):
        if words := line.partition("#")[0].split():
            yield Row(number, words)

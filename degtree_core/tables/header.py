"""The one header finder: where a table's title and header end, and its data begin.

The search is the same for points, edges, matrices and class lists. They differ only in what a
header and a row of data look like, which the caller says in a `RowTests`.
"""

from collections.abc import Callable, Sequence
from itertools import filterfalse, islice
from typing import NamedTuple

from degtree_core.tables.numerals import is_whole
from degtree_core.tables.rows import Row, is_comment, numbers_in

TITLE_ROWS = 10
"""So many rows may stand above a header."""


class RowTests(NamedTuple):
    """The first two are given the index of a row."""

    names_columns: Callable[[int], float]
    """How surely the row is the header, going by its own words. 0 or False if it is not."""
    holds_data: Callable[[int], bool] = lambda _: False
    is_faulty_data: Callable[[Row, Row], bool] = lambda *_: False
    """Is the first row like the second, which holds data, except for a missing value?"""


class Top(NamedTuple):
    start: int
    """The index of the first row of data."""
    is_named: bool = False
    """Is the row above it a header that was recognised by its words?"""
    is_forced: bool = False
    """Is the row above it a header only because the user says that there is one?"""


def find_top(rows: Sequence[Row], tests: RowTests, header: bool | None = None) -> Top | None:
    """Find where the data begin, or None if no row holds any. `header` is the user's choice.

    A recognised header settles it. Otherwise the data begin at the first row that holds some, or
    at faulty rows just above it, which must be refused rather than skipped as a title.
    """
    candidates = (k for k, row in enumerate(rows) if not is_comment(row) and tests.holds_data(k))
    data = list(islice(candidates, 4))  # a title may have a few rows that look like data
    if header is not False:
        reach = data[3] if len(data) == 4 else max([TITLE_ROWS + 1, *data])
        scores = [(tests.names_columns(k), k) for k in range(min(reach, len(rows)))]
        score, index = max(scores, default=(0, 0))
        if score:
            return Top(index + 1, is_named=True)
    if not data:
        return None
    start = data[0]
    while start and header is not False and tests.is_faulty_data(rows[start - 1], rows[data[0]]):
        start -= 1
    if header and _is_wanted_as_header(rows[:start], rows[start]):
        return Top(start + 1, is_forced=True)
    return Top(start)


def _is_wanted_as_header(above: Sequence[Row], first: Row) -> bool:
    """The user says that there is a header. Is it the row that looks like the first of the data?"""
    rows = list(filterfalse(is_comment, above))
    if any(numbers_in(row) or len(row.cells) == len(first.cells) for row in rows[-1:]):
        return False
    return not rows or all(map(is_whole, first.cells))


def default_names(count: int) -> list[str]:
    """What pandas calls columns that have no names."""
    return list(map(str, range(count)))


def counts_in(rows: Sequence[Row]) -> list[int]:
    """The numbers in the rows that hold only whole numbers, such as 'n m'."""
    return [int(cell) for row in rows if all(map(is_whole, row.cells)) for cell in row.cells]

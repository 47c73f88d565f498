"""Numbers that do not stand one point to a row: a row of x over a row of y, or a stream of pairs,
as in A. Volgenant's CRD files."""

from collections.abc import Sequence
from itertools import islice

import numpy as np

from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import check_count
from degtree_core.notes import choosing
from degtree_core.tables import headings
from degtree_core.tables.numerals import counts_up, is_number, is_whole
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import X_AND_Y, Report
from degtree_core.tables.rows import Row
from degtree_core.tables.table import Table, of_columns

CRD_WIDTH = 20
MOST_ROWS = 20
"""The most rows that can be turned into columns."""


def rearranged(table: Table, options: ReadOptions, report: Report) -> Table | None:
    """A table without a header, rearranged to have a point to a row; or None if it has already."""
    how = options.points_in or _guess(table, options, report)
    report.points_in = None if how == "rows" else how
    report.use("points_in")
    if how == "columns":
        return _transposed(table)
    return _paired(table) if how == "pairs" else None


def _guess(table: Table, options: ReadOptions, report: Report) -> str:
    sample, unit = table.sample, _unit(table)
    line, width = sample[0].line, len(sample[0].cells)
    firsts = [row.cells[0] for row in sample]
    if len(sample) <= MOST_ROWS and width > 2 and headings.axes(firsts) and not options.columns:
        return "columns" if all(map(headings.is_axis, firsts)) or width > 3 else "rows"
    if width < 4 or not all(is_number(cell) for row in sample for cell in row.cells[:100]):
        return "rows"
    is_array = bool(table.columns) and isinstance(table.columns[0], np.ndarray)
    if (is_array and len(sample) != 2) or (options.dimensions or 0) > 2:
        return "rows"
    two_rows, stream = [len(row.cells) for row in sample] == [width] * 2, _is_stream(sample)
    by_row = choosing(f"if each {unit} is one point", columns=X_AND_Y)
    if options.columns:
        if stream or (len(sample) == 2 and width > 4):
            report.doubt(
                f"Only one point was read from each {unit}, but the {width:,} numbers of {unit} "
                f"{line} may be several points.",
                choosing("reads all", points_in="pairs" if stream else "columns", columns=None),
                line=line,
            )
        return "rows"
    if stream:
        by_column = [choosing("if the two rows are x and y", points_in="columns")]
        report.note(
            f"From {unit} {line} on, the numbers were read as x, y, x, y, …, with {width // 2:,} "
            f"points to a {unit}, as in a CRD file.",
            by_row,
            *(by_column if two_rows else []),
            line=line,
            doubt=width != CRD_WIDTH or two_rows,
        )
        return "pairs"
    if two_rows:
        report.doubt(
            f"{unit.title()}s {line} and {sample[1].line} were read as a row of x and a row of y, "
            f"for {width:,} points.",
            by_row,
            line=line,
        )
        return "columns"
    return "rows"


def _unit(table: Table) -> str:
    """What to call a row that may hold several points."""
    return "row" if table.unit == "point" else table.unit


def _is_stream(sample: Sequence[Row]) -> bool:
    """A stream of pairs is full lines and then a shorter one, or a single line, or long lines of
    whole numbers."""
    *full, last = (len(row.cells) for row in sample)
    width = len(sample[0].cells)
    if width % 2 or last % 2 or last > width or set(full) - {width}:
        return False
    if last < width or not full:
        return True
    whole = all(is_whole(cell) for row in sample for cell in row.cells)
    numbered = len(sample) > 2 and counts_up([row.cells[0] for row in sample])
    long = width == CRD_WIDTH or (whole and width >= 10)
    return long and not numbered and (len(sample) > 2 or (whole and width == CRD_WIDTH))


def _transposed(table: Table) -> Table:
    rows, unit = list(islice(table.rows(), MOST_ROWS + 1)), _unit(table)
    if len(rows) > MOST_ROWS or len({len(row.cells) for row in rows}) > 1:
        raise DegtreeError(f"a point to a column needs at most {MOST_ROWS} equally long {unit}s.")
    names = [row.cells[0] for row in rows]
    start = 0 if any(map(is_number, names)) else 1
    columns = [row.cells[start:] for row in rows]
    numbers = range(start + 1, len(rows[0].cells) + 1)
    return of_columns(names * start, columns, numbers, unit="column", separator=table.separator)


def _paired(table: Table) -> Table:
    cells, lines = list[str](), list[int]()
    for row in table.rows():
        cells += row.cells
        lines += [row.line] * len(row.cells)
        check_count(len(cells) // 2)
    if len(cells) % 2:
        raise DegtreeError(f"it holds {len(cells):,} numbers, which is one too few for pairs.")
    columns = [cells[::2], cells[1::2]]
    return of_columns(("x", "y"), columns, lines[::2], unit=_unit(table), separator=table.separator)

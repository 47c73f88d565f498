"""Numbers that do not stand one point to a row: a row of x over a row of y, or a stream of pairs,
as in A. Volgenant's CRD files."""

from collections.abc import Iterable, Sequence
from itertools import chain, islice

from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import check_count
from degtree_core.tables import headings
from degtree_core.tables.choices import Layout, Report
from degtree_core.tables.numerals import counts_up, is_number, is_whole
from degtree_core.tables.table import Row, Table, of_columns

CRD_WIDTH = 20
MOST_ROWS = 20
"""The most rows that can be turned into columns."""


def rearranged(
    sample: Sequence[Row], rest: Iterable[Row], layout: Layout, report: Report, unit: str
) -> Table | None:
    """The table of rows without a header, or None if each of them is one point."""
    how = layout.points_in or _guess(sample, layout, report, unit)
    report.points_in = None if how == "rows" else how
    if how == "columns":
        return _transposed(list(islice(chain(sample, rest), MOST_ROWS + 1)), unit)
    return _paired(chain(sample, rest), unit) if how == "pairs" else None


def _guess(sample: Sequence[Row], layout: Layout, report: Report, unit: str) -> str:
    line, width = sample[0].line, len(sample[0].cells)
    firsts = [row.cells[0] for row in sample]
    if len(sample) <= MOST_ROWS and width > 2 and headings.axes(firsts) and not layout.columns:
        return "columns" if all(map(headings.is_axis, firsts)) or width > 3 else "rows"
    if width < 4 or not all(is_number(cell) for row in sample for cell in row.cells[:100]):
        return "rows"
    widths, stream = [len(row.cells) for row in sample], _is_stream(sample)
    if layout.columns:
        if stream or (len(sample) == 2 and width > 4):
            report.doubt(
                f"Only one point was read from each {unit}, but the {width:,} numbers of {unit} "
                f"{line} may be several points (--points-in {'pairs' if stream else 'columns'} "
                "without --columns reads all)."
            )
        return "rows"
    if stream:
        tell = report.note if width == CRD_WIDTH and widths != [width] * 2 else report.doubt
        other = "; --points-in columns if the two rows are x and y" if widths == [width] * 2 else ""
        tell(
            f"From {unit} {line} on, the numbers were read as x, y, x, y, …, with {width // 2:,} "
            f"points to a {unit}, as in a CRD file (--columns X,Y if each is one point{other})."
        )
        return "pairs"
    if widths == [width] * 2:
        report.doubt(
            f"{unit.title()}s {line} and {sample[1].line} were read as a row of x and a row of y, "
            f"for {width:,} points (--columns X,Y if each row is one point)."
        )
        return "columns"
    return "rows"


def _is_stream(sample: Sequence[Row]) -> bool:
    """Full lines of pairs, and then a shorter one; or one line; or long lines of whole numbers."""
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


def _transposed(rows: list[Row], unit: str) -> Table:
    if len(rows) > MOST_ROWS or len({len(row.cells) for row in rows}) > 1:
        raise DegtreeError(f"a point to a column needs at most {MOST_ROWS} equally long {unit}s.")
    names = [row.cells[0] for row in rows]
    start = 0 if any(map(is_number, names)) else 1
    columns = [row.cells[start:] for row in rows]
    numbers = range(start + 1, len(rows[0].cells) + 1)
    return of_columns(names * start, columns, numbers, unit="column")


def _paired(rows: Iterable[Row], unit: str) -> Table:
    cells, lines = list[str](), list[int]()
    for row in rows:
        cells += row.cells
        lines += [row.line] * len(row.cells)
        check_count(len(cells) // 2)
    if len(cells) % 2:
        raise DegtreeError(f"it holds {len(cells):,} numbers, which is one too few for pairs.")
    return of_columns(("x", "y"), [cells[::2], cells[1::2]], lines[::2], unit=unit)

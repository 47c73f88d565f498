"""From rows of cells to a table. A row that is not a point is an error, and is never skipped."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

from degtree_core.geometry.points import MAX_POINTS
from degtree_core.io.readers.arrangements import rearranged
from degtree_core.io.readers.cells import Grid, is_comment
from degtree_core.io.readers.spaced import join_words
from degtree_core.io.readers.top import (
    check_count_line,
    is_first_row_a_point,
    read_top,
    usual_width,
)
from degtree_core.tables import headings
from degtree_core.tables.choices import Layout, Report
from degtree_core.tables.numerals import is_number
from degtree_core.tables.table import (
    SAMPLE,
    Row,
    Table,
    Taken,
    check_no_total,
    check_width,
    too_many_points,
)


def grid_table(grid: Grid, layout: Layout, report: Report) -> Table:
    rows = list(islice(grid.rows, SAMPLE))
    widest = max((len(row.cells) for row in rows), default=0)
    report.table = Table((), rows, widest, None, grid.unit, is_parsed=False)
    names, sample, count_line = read_top(grid, rows, layout, report)
    rest = (row for row in grid.rows if not is_comment(row))
    table = None if names else rearranged(sample, rest, layout, report, grid.unit)
    width = _width(grid, names, sample, layout)

    def take(wanted: Sequence[int]) -> Taken:
        if table and table.take:
            columns, lines = table.take(wanted)
        else:
            columns, lines = _columns(grid, chain(sample, rest), wanted, width, names)
        if count_line:
            check_count_line(count_line, len(lines), bool(names), grid.unit, report)
        elif not (names or table) and layout.header is None:
            first = 0 if is_first_row_a_point(sample, len(lines), grid.unit, report) else 1
            return [column[first:] for column in columns], lines[first:]
        return columns, lines

    found = table or Table(names, sample, width, None, grid.unit)
    return replace(found, take=take, semicolons=grid.separator == ";")


def _width(grid: Grid, names: list[str], sample: list[Row], layout: Layout) -> int:
    if layout.columns:
        return max(len(names), *(len(row.cells) for row in sample))
    width = len(names) or usual_width(sample)
    extra = [row.cells[width] for row in sample if len(row.cells) > width]
    optional_label = extra and not (names or grid.spaced or any(map(is_number, extra)))
    return width + bool(optional_label)


def _columns(
    grid: Grid, rows: Iterator[Row], wanted: Sequence[int], width: int, names: list[str]
) -> Taken:
    # Between spaces, only a bound in the last column may be left out.
    least = width - (headings.bound(names) == width - 1) if grid.spaced else 0
    lines, cells, row = list[int](), list[str](), Row(0, [])
    for row in rows:
        if len(row.cells) != width:
            row = join_words(row) if grid.spaced and len(row.cells) > width else row
            if not least <= len(row.cells) <= width:
                check_width(row, width, grid.unit, grid.separator)
            row = Row(row.line, row.cells + [""] * (width - len(row.cells)))
        lines.append(row.line)
        cells += map(row.cells.__getitem__, wanted)
        if len(lines) > MAX_POINTS + 1:  # the first may yet turn out to be a count
            raise too_many_points()
    check_no_total(row, grid.unit)
    return [cells[k :: len(wanted)] for k in range(len(wanted))], lines

"""From rows of cells to a table: where the title ends, what the header is, and what counts."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice

from degtree_core.errors import DegtreeError, brief
from degtree_core.formats.readers.arrangements import rearranged
from degtree_core.formats.readers.cells import has_point, is_comment, join_words, numbers_in
from degtree_core.formats.readers.first_rows import check_count_line, is_first_row_a_point
from degtree_core.geometry.points import MAX_POINTS
from degtree_core.model.columns import headings
from degtree_core.model.columns.choices import Ambiguous, Layout, Report
from degtree_core.model.columns.numerals import counts_up, is_missing, is_number, is_whole
from degtree_core.model.columns.pairs import split_pair
from degtree_core.model.columns.table import SAMPLE, Row, Table, Taken, too_many_points

_TOTALS = {"total", "totals", "sum", "mean", "average", "grand total"}


@dataclass(frozen=True)
class Grid:
    rows: Iterator[Row]
    separator: str
    spaced: bool = False
    """Between spaces there are no empty cells, and a label may be several words."""
    headers: Mapping[int, list[str]] = field(default_factory=dict)
    """How to cut a line if it turns out to be the header."""
    printed: bool = False
    """Is it laid out like a printed data frame?"""
    unit: str = "line"

    def quote(self, row: Row) -> str:
        return f"{self.unit} {row.line} ({brief(self.separator.join(row.cells))})"

    def names(self, row: Row) -> list[str]:
        return self.headers.get(row.line, row.cells)


def grid_table(grid: Grid, layout: Layout, report: Report) -> Table:
    rows = list(islice(grid.rows, SAMPLE))
    report.table = Table(
        (), rows, max((len(row.cells) for row in rows), default=0), None, is_parsed=False
    )
    start = _first_point(grid, rows, layout)
    above, sample = rows[:start], [row for row in rows[start:] if not is_comment(row)]
    if layout.header and not above:
        above, sample = sample[:1], sample[1:]
    if not sample:
        raise DegtreeError("it holds no points under its header.")
    names = _header(grid, above[-1], sample, layout, report) if above else []
    title = [row for row in above[: len(above) - bool(names)] if not is_comment(row)]
    count_line = _skip_title(grid, title, names, sample, layout, report)
    rest = (row for row in grid.rows if not is_comment(row))
    if not names and (table := rearranged(sample, rest, layout, report, grid.unit)):
        return table
    width = _width(grid, names, sample, layout)

    def take(wanted: Sequence[int]) -> Taken:
        columns, lines = _columns(grid, chain(sample, rest), wanted, width, names)
        if count_line:
            check_count_line(count_line, len(lines), grid.unit, report)
        elif not names and layout.header is None:
            first = 0 if is_first_row_a_point(sample, len(lines), grid.unit, report) else 1
            return [column[first:] for column in columns], lines[first:]
        return [*columns], lines

    return Table(names, sample, width, take, grid.unit, semicolons=grid.separator == ";")


def _usual_width(rows: Sequence[Row]) -> int:
    return Counter(len(row.cells) for row in rows).most_common(1)[0][0]


def _first_point(grid: Grid, rows: list[Row], layout: Layout) -> int:
    """The index of the first row of points. A header that names x and y settles it."""
    found = [i for i, row in enumerate(rows) if has_point(row) and not is_comment(row)]
    named = [i for i, row in enumerate(rows[:-1]) if any(map(headings.holds_both, row.cells))]
    if not found and named and any(map(split_pair, rows[named[0] + 1].cells)):
        return named[0] + 1
    if not found:
        last = rows[-1] if rows else Row(1, [])
        raise DegtreeError(f"it has no row of two numbers, up to {grid.quote(last)}.")
    if layout.header is False:
        return next(i for i, row in enumerate(rows) if not is_comment(row))
    data = [rows[i] for i in found]
    start, width = found[0], _usual_width(data)
    for index in range(found[min(3, len(found) - 1)]):
        row = rows[index]
        if (
            headings.axes(grid.names(row))
            and not numbers_in(row)
            and len(row.cells) >= width
            and all(numbers_in(other) < len(other.cells) for other in rows[:index])
        ):
            start = index + 1
    if start == found[0] and len(data) > 1 and _is_not_a_point(grid, data, layout):
        return start + 1
    return start


def _is_not_a_point(grid: Grid, data: list[Row], layout: Layout) -> bool:
    """A first row of whole numbers that is shaped unlike the others is a count, or is a data
    frame's default header."""
    cells, width = data[0].cells, _usual_width(data[1:])
    if cells[0] == "" and cells[1:] == list(map(str, range(width - 1))):
        return True
    if not all(map(is_whole, cells)) or (
        layout.columns and layout.header is None and cells[0] != "0"
    ):
        return False
    return len(cells) != width and len(cells) != numbers_in(data[1]) == numbers_in(data[-1]) < 10


def _header(grid: Grid, row: Row, sample: list[Row], layout: Layout, report: Report) -> list[str]:
    """The names in the row above the points, or none if it is a title."""
    names, width = grid.names(row), _usual_width(sample)
    if not names:
        return []
    aligned = _aligned(grid, names, sample)
    default = [name for name in aligned if name] == list(map(str, range(width - 1)))
    if layout.header and len(aligned) == width:
        return aligned
    if headings.axes(names) or headings.bound(names) is not None or (default and width > 2):
        if aligned != names and not (grid.printed or default):
            report.doubt(
                f"The header, {grid.quote(row)}, is one name short, so the first column was read "
                "as the rows' names (--columns X,Y reads others)."
            )
        return aligned
    if numbers_in(row) or (len(names) != width and not (grid.printed and aligned != names)):
        return []
    over_numbers = [
        name for name, cell in zip(aligned, sample[0].cells, strict=False) if is_number(cell)
    ]
    if over_numbers and all(is_missing(name) for name in over_numbers[-2:]) and not is_comment(row):
        raise Ambiguous(
            f"{grid.quote(row)} has no coordinates, and does not look like a header: mend it, or "
            "have it read as the header (--header yes)."
        )
    return aligned


def _aligned(grid: Grid, names: list[str], sample: list[Row]) -> list[str]:
    """R and pandas write no name over the rows' own names or numbers."""
    firsts = [row.cells[0] for row in sample]
    if len(names) != _usual_width(sample) - 1 or len(set(firsts)) < len(firsts):
        return names
    numbered = counts_up(firsts) or (grid.printed and all(map(is_whole, firsts)))
    return ["", *names] if numbered or not any(map(is_number, firsts)) else names


def _skip_title(
    grid: Grid,
    title: list[Row],
    names: list[str],
    sample: list[Row],
    layout: Layout,
    report: Report,
) -> Row | None:
    """Report the rows above the table. Returns the one that counts the points, if any does."""
    count_line = None
    if title and not names and not layout.header:
        if all(map(is_whole, title[-1].cells)):
            count_line = title.pop()
        for row in title:
            if _resembles(row, sample[0]):
                raise Ambiguous(
                    f"{grid.quote(row)} is neither a header nor a point: mend it, or have it "
                    "skipped (--header yes)."
                )
    if len(title) > 1:
        text = f"{grid.unit}s {title[0].line} to {title[-1].line} were skipped as a title."
    elif title:
        text = f"{grid.quote(title[0])} has no coordinates, and was skipped as a title."
    if title:
        # Over labelled rows with no header, a lone label may be a point that lacks its numbers.
        unsure = not (names or layout.header or count_line or is_number(sample[0].cells[0]))
        (report.doubt if unsure else report.note)(text[0].upper() + text[1:])
    return count_line


def _resembles(row: Row, point: Row) -> bool:
    """Is this a point with a fault, rather than a title?"""
    pairs = zip(row.cells, point.cells, strict=False)
    return len(row.cells) <= len(point.cells) and any(
        is_number(a) and is_number(b) for a, b in pairs
    )


def _width(grid: Grid, names: list[str], sample: list[Row], layout: Layout) -> int:
    if layout.columns:
        return max(len(names), *(len(row.cells) for row in sample))
    width = len(names) or _usual_width(sample)
    extra = [row.cells[width] for row in sample if len(row.cells) > width]
    optional_label = extra and not (names or grid.spaced or any(map(is_number, extra)))
    return width + bool(optional_label)


def _columns(
    grid: Grid, rows: Iterator[Row], wanted: Sequence[int], width: int, names: list[str]
) -> tuple[list[list[str]], list[int]]:
    # Between spaces, only a bound in the last column may be left out.
    least = (width - (headings.bound(names) == width - 1)) * grid.spaced
    lines, cells, row = list[int](), list[str](), Row(0, [])
    for row in rows:
        if len(row.cells) != width:
            row = join_words(row) if grid.spaced and len(row.cells) > width else row
            if not least <= len(row.cells) <= width:
                raise DegtreeError(
                    f"{grid.unit} {row.line} has {len(row.cells)} cells where {width} were "
                    f"expected: {brief(grid.separator.join(row.cells))}."
                )
            row = Row(row.line, row.cells + [""] * (width - len(row.cells)))
        lines.append(row.line)
        cells += map(row.cells.__getitem__, wanted)
        if len(lines) > MAX_POINTS + 1:  # the first may yet turn out to be a count
            raise too_many_points()
    for cell in row.cells:
        if cell.lower().rstrip(":") in _TOTALS:
            raise DegtreeError(
                f"{grid.unit} {row.line} ({brief(cell)}) looks like a total, not a point."
            )
    return [cells[k :: len(wanted)] for k in range(len(wanted))], lines

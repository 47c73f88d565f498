"""The top of a table: where the title ends, what the header is, and where the points start.
A first row of whole numbers may be a point, a count of the points, or a default header."""

from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest

from degtree_core.errors import DegtreeError
from degtree_core.io.readers.cells import Grid, has_point, is_comment, numbers_in
from degtree_core.tables import headings
from degtree_core.tables.choices import Ambiguous, Layout, Report
from degtree_core.tables.numerals import counts_up, is_missing, is_number, is_whole
from degtree_core.tables.pairs import split_pair
from degtree_core.tables.table import Row


def read_top(
    grid: Grid, rows: list[Row], layout: Layout, report: Report
) -> tuple[list[str], list[Row], Row | None]:
    """The columns' names, the first rows of points, and the row that counts them."""
    start = _first_point(grid, rows, layout)
    above, sample = rows[:start], [row for row in rows[start:] if not is_comment(row)]
    if layout.header and _is_wanted_as_header(above, sample[0]):
        if above:
            report.note(f"{grid.unit.title()} {sample[0].line} was read as the header.")
        above, sample = [*above, sample[0]], sample[1:]
    if not sample:
        raise DegtreeError("it holds no points under its header.")
    headed = above and layout.header is not False
    names = _header(grid, above[-1], sample, layout, report) if headed else []
    title = [row for row in above[: len(above) - bool(names)] if not is_comment(row)]
    count_line = None
    if title and not layout.header and _is_count(title[-1], sample):
        count_line = title.pop()
    if title:
        sure = bool(names or layout.header or count_line or layout.skip_bad_rows)
        _skip_title(grid, title, sample[0], sure, report)
    return names, sample, count_line


def usual_width(rows: Sequence[Row]) -> int:
    return Counter(len(row.cells) for row in rows).most_common(1)[0][0]


def _default_names(count: int) -> list[str]:
    """What pandas calls columns that have no names."""
    return list(map(str, range(count)))


def _first_point(grid: Grid, rows: list[Row], layout: Layout) -> int:
    """The index of the first row of points. A header that names x and y settles it."""
    found = [i for i, row in enumerate(rows) if has_point(row) and not is_comment(row)]
    if not found:
        for index, row in enumerate(rows[:-1]):  # under 'coordinates', 12,40 is not one number
            below = rows[index + 1].cells[:100]
            if any(map(split_pair, below)) and any(map(headings.holds_both, row.cells[:100])):
                return index + 1
        last = rows[-1] if rows else Row(1, [])
        raise DegtreeError(f"it has no row of two numbers, up to {grid.quote(last)}.")
    if layout.header is False:
        return found[0]
    data = [rows[i] for i in found]
    headers = [
        index
        for index in range(found[min(3, len(found) - 1)])
        if _names_axes(grid.names(rows[index]), rows[index + 1], usual_width(data))
        and all(numbers_in(row) < len(row.cells) for row in rows[:index] if len(row.cells) > 1)
    ]
    if headers:
        return headers[-1] + 1
    start = found[0]
    while start and _is_faulty_point(rows[start - 1], data[0]):
        start -= 1
    return start + (start == found[0] and len(data) > 1 and _is_unlike_the_rest(data, layout))


def _is_faulty_point(row: Row, point: Row) -> bool:
    under = [a for a, b in zip_longest(row.cells, point.cells, fillvalue="") if is_number(b)]
    gaps = [cell for cell in under if cell[:1] not in "#" and is_missing(cell)]
    return bool(gaps) and any(map(is_number, under))


def _names_axes(names: list[str], below: Row, width: int) -> bool:
    """Other names may be numbers, such as years, if x and y stand over numbers."""
    axes = headings.axes(names) if width <= len(names) <= 10_000 else None
    if not axes or not any(map(is_number, names)):
        return bool(axes)
    return all(i < len(below.cells) and is_number(below.cells[i]) for i in axes[0] + axes[1])


def _is_unlike_the_rest(data: list[Row], layout: Layout) -> bool:
    """A first row of whole numbers that is shaped unlike the others is a count, or is a data
    frame's default header."""
    cells, width = data[0].cells, usual_width(data[1:])
    if cells == ["", *_default_names(width - 1)]:
        return True
    chosen = layout.columns and layout.header is None
    if len(cells) >= max(10, width):  # the first line of a short stream
        return False
    if not all(map(is_whole, cells)) or (chosen and cells != _default_names(width - 1)):
        return False
    return len(cells) != width and len(cells) != numbers_in(data[1]) == numbers_in(data[-1]) < 10


def _is_wanted_as_header(above: list[Row], first: Row) -> bool:
    """The user says that there is a header. Is it the row that looks like the first point?"""
    rows = [row for row in above if not is_comment(row)]
    if any(numbers_in(row) or len(row.cells) == len(first.cells) for row in rows[-1:]):
        return False
    return not rows or all(map(is_whole, first.cells))


def _header(grid: Grid, row: Row, sample: list[Row], layout: Layout, report: Report) -> list[str]:
    """The names in the row above the points, or none if it is a title."""
    names, width = grid.names(row), usual_width(sample)
    if width > 2 and [name for name in names if name] == _default_names(width - 1):
        return ["", *_default_names(width - 1)]
    aligned = _aligned(grid, names, sample)
    if not names or (layout.header and len(aligned) == width):
        return aligned
    if headings.axes(names) or headings.bound(names) is not None:
        if aligned != names and not grid.printed:
            report.doubt(
                f"The header, {grid.quote(row)}, is one name short, so the first column was read "
                "as the rows' names (--columns X,Y reads others)."
            )
        return aligned
    fitting = len(names) == width or (grid.printed and aligned != names)
    if any(map(is_number, names)) or not fitting:
        return []
    pairs = zip(aligned, sample[0].cells, strict=False)
    over_numbers = [name for name, cell in pairs if is_number(cell)]
    if over_numbers and all(map(is_missing, over_numbers[-2:])) and not is_comment(row):
        raise _neither(grid, row, "has no coordinates, and looks like no header", "read as one")
    return aligned


def _neither(grid: Grid, row: Row, fault: str, way: str) -> Ambiguous:
    return Ambiguous(f"{grid.quote(row)} {fault}: mend it, or have it {way} (--header yes).")


def _aligned(grid: Grid, names: list[str], sample: list[Row]) -> list[str]:
    """R and pandas write no name over the rows' own names or numbers."""
    firsts = [row.cells[0] for row in sample]
    if not names or len(names) != usual_width(sample) - 1 or len(set(firsts)) < len(firsts):
        return names
    numbered = counts_up(firsts) or (grid.printed and all(map(is_whole, firsts)))
    return ["", *names] if numbered or not any(map(is_number, firsts)) else names


def _is_count(row: Row, sample: list[Row]) -> bool:
    """Whole numbers, but not the first of the rows' own numbers."""
    firsts = [row.cells[0], *(point.cells[0] for point in sample)]
    return all(map(is_whole, row.cells)) and not (len(firsts) > 2 and counts_up(firsts))


def _skip_title(grid: Grid, title: list[Row], point: Row, sure: bool, report: Report) -> None:
    """Unless a header or the user makes it `sure`, a title may be a point with a fault."""
    for row in [] if sure else title:
        pairs = zip(row.cells, point.cells, strict=False)
        if len(row.cells) <= len(point.cells) and any(all(map(is_number, two)) for two in pairs):
            raise _neither(grid, row, "is neither a header nor a point", "skipped")
    text = f"{grid.quote(title[0])} was skipped as a title."
    if len(title) > 1:
        text = f"{grid.unit}s {title[0].line} to {title[-1].line} were skipped as a title."
    if sure or is_number(point.cells[0]):
        report.note(text[0].upper() + text[1:])
    else:
        report.doubt(f"{text[0].upper()}{text[1:-1]}, but may be a label with no coordinates.")


def check_count_line(row: Row, held: int, headed: bool, unit: str, report: Report) -> None:
    """For a row that cannot be a point. Above a header it may also be a title, such as a year."""
    claim = f"{unit} {row.line} declares {int(row.cells[0]):,} points but the file holds {held:,}"
    if held in map(int, row.cells):
        if len(row.cells) > 1:
            report.note(f"{unit.title()} {row.line} counts the points, and was skipped.")
    elif headed:
        report.doubt(f"Unless it is a title, {claim} (--header yes skips it).")
    else:
        raise Ambiguous(f"{claim}: mend it, or have that {unit} skipped (--header yes).")


def is_first_row_a_point(sample: Sequence[Row], rows: int, unit: str, report: Report) -> bool:
    """For a row that could be a point. It stays one unless it is also written unlike all others."""
    line, cells = sample[0]
    if rows < 3 or not all(map(is_whole, cells)):
        return True
    others = [cell for row in sample[1:] for cell in row.cells if is_number(cell)]
    decimals = all("." in cell or "," in cell for cell in others)
    # A program that writes 12.0 or 1.50 would not have written a point as 6 3.
    unlike = decimals and (len(sample) > 20 or any(cell.endswith("0") for cell in others))
    if cells == _default_names(len(cells)):
        what = "the header that pandas writes"
    elif int(cells[0]) == rows - 1 or cells == ["2", str(rows - 1)]:
        what = "a count of the points"
        unlike = unlike or (cells[1:] == ["0"] and rows > 5 and "0" not in others)  # and no edges
    elif unlike and int(cells[0]) > 1:
        what, unlike = f"a count, though {rows - 1:,} points follow", False
    else:
        return True
    start = f"{unit.title()} {line} ({' '.join(cells[:6])})"
    if unlike:
        report.doubt(f"{start} was skipped as {what}, but may be a point (--header no keeps it).")
    else:
        report.doubt(f"{start} was read as a point, but may be {what} (--header yes skips it).")
    return not unlike

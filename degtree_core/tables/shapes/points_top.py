"""What stands above a table of points: a title, a header, or a count.

A first row of whole numbers may be a point, a count of the points, or a default header.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from degtree_core.errors import DegtreeError
from degtree_core.notes import choosing
from degtree_core.tables import headings
from degtree_core.tables.header import RowTests, default_names, find_top
from degtree_core.tables.numerals import counts_up, is_missing, is_number, is_whole, with_minus
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.pairs import split_pair
from degtree_core.tables.report import X_AND_Y, Ambiguous, Report
from degtree_core.tables.rows import Row, has_point, is_comment, numbers_in, usual_width
from degtree_core.tables.spaced import Regrouped
from degtree_core.tables.table import Table

_SKIP = choosing("skips it", header=True)


def set_apart(grouped: Regrouped, options: ReadOptions, report: Report) -> tuple[Table, Row | None]:
    """The table of the points under their names, and the row that counts them, if any."""
    rows = grouped.table.sample
    top = find_top(rows, _row_tests(grouped, options), options.header)
    if top is None:
        last = rows[-1] if rows else Row(1, [])
        raise DegtreeError(f"it has no row of two numbers, up to {grouped.table.quote(last)}.")
    table = grouped.table.below(top.start)
    above = table.above
    if top.is_forced and len(above) > 1:
        report.note(f"{table.unit.title()} {above[-1].line} was read as the header.")
    if not table.sample:
        raise DegtreeError("it holds no points under its header.")
    headed = above and options.header is not False
    names = _names(grouped, above[-1], table, options, report) if headed else []
    title = [row for row in above[: len(above) - bool(names)] if not is_comment(row)]
    count_line = None
    if title and not options.header and _is_count(title[-1], table.sample):
        count_line = title.pop()
    if title:
        sure = bool(names or options.header or count_line or options.skip_bad_rows)
        _skip_title(table, title, sure, report)
    return replace(table, names=names), count_line


def _row_tests(grouped: Regrouped, options: ReadOptions) -> RowTests:
    rows = grouped.table.sample
    data = {k: row for k, row in enumerate(rows) if has_point(row) and not is_comment(row)}
    width = usual_width(list(data.values())) if data else 0
    if len(data) > 1 and options.header is not False:
        first = min(data)
        faulty = first and _is_faulty_point(rows[first - 1], rows[first])
        if not faulty and _is_unlike_the_rest(list(data.values()), options):
            del data[first]

    def names_columns(k: int) -> bool:
        if k + 1 == len(rows):
            return False
        if not data:  # under 'coordinates', 12,40 is not one number
            both = any(map(headings.holds_both, rows[k].cells[:100]))
            return both and any(map(split_pair, rows[k + 1].cells[:100]))
        under_data = any(1 < len(row.cells) == numbers_in(row) for row in rows[:k])
        named = _names_axes(grouped.names(rows[k]), rows[k + 1], width)
        return named and not under_data and k < max(data)

    return RowTests(names_columns, data.__contains__, _is_faulty_point)


def _is_faulty_point(row: Row, point: Row) -> bool:
    under = [a for a, b in zip_longest(row.cells, point.cells, fillvalue="") if is_number(b)]
    gaps = [cell for cell in under if cell[:1] not in "#" and is_missing(cell)]
    return bool(gaps) and any(map(is_number, under))


def _names_axes(names: list[str], below: Row, width: int) -> bool:
    """Does a row name x and y? Other names may be numbers, such as years, if x and y stand over
    numbers."""
    axes = headings.axes(names) if width <= len(names) <= 10_000 else None
    if not axes or not any(map(is_number, names)):
        return bool(axes)
    return all(i < len(below.cells) and is_number(below.cells[i]) for i in axes[0] + axes[1])


def _is_unlike_the_rest(data: list[Row], options: ReadOptions) -> bool:
    """A first row of whole numbers that is shaped unlike the others is a count, or is a data
    frame's default header."""
    cells, width = data[0].cells, usual_width(data[1:])
    if cells == ["", *default_names(width - 1)]:
        return True
    chosen = options.columns and options.header is None
    streamed = options.points_in == "pairs" and len(cells) > width and len(cells) % 2 == 0
    if streamed or len(cells) >= max(10, width):  # the first line of a short stream
        return False
    if not all(map(is_whole, cells)) or (chosen and cells != default_names(width - 1)):
        return False
    return len(cells) != width and len(cells) != numbers_in(data[1]) == numbers_in(data[-1]) < 10


def _names(
    grouped: Regrouped, row: Row, table: Table, options: ReadOptions, report: Report
) -> list[str]:
    """The names in the row above the points, or none if that row is a title."""
    names, width = grouped.names(row), usual_width(table.sample)
    if width > 2 and [name for name in names if name] == default_names(width - 1):
        return ["", *default_names(width - 1)]
    aligned = _aligned(names, table.sample, grouped.printed)
    if not names or (options.header and len(aligned) == width):
        return aligned
    if headings.axes(names) or headings.bound(names) is not None:
        if aligned != names and not grouped.printed:
            report.doubt(
                f"The header, {table.quote(row)}, is one name short, so the first column was read "
                "as the rows' names.",
                choosing("reads others", columns=X_AND_Y),
                line=row.line,
            )
        return aligned
    fitting = len(names) == width or (grouped.printed and aligned != names)
    if any(is_number(with_minus(name)) for name in names) or not fitting:
        return []
    pairs = zip(aligned, table.sample[0].cells, strict=False)
    over_numbers = [name for name, cell in pairs if is_number(cell)]
    if over_numbers and all(map(is_missing, over_numbers[-2:])) and not is_comment(row):
        raise _neither(table, row, "has no coordinates, and looks like no header", "read as one")
    return aligned


def _neither(table: Table, row: Row, fault: str, way: str) -> Ambiguous:
    text = f"{table.quote(row)} {fault}: mend it, or have it {way}."
    return Ambiguous(text, choosing(header=True), line=row.line)


def _aligned(names: list[str], sample: Sequence[Row], printed: bool) -> list[str]:
    """Add an empty first name where R or pandas wrote none over the rows' own names or numbers."""
    firsts = [row.cells[0] for row in sample]
    if not names or len(names) != usual_width(sample) - 1 or len(set(firsts)) < len(firsts):
        return names
    numbered = counts_up(firsts) or (printed and all(map(is_whole, firsts)))
    return ["", *names] if numbered or not any(map(is_number, firsts)) else names


def _is_count(row: Row, sample: Sequence[Row]) -> bool:
    """A count is whole numbers, unless it only begins the numbering of the rows below."""
    firsts = [row.cells[0], *(point.cells[0] for point in sample)]
    return all(map(is_whole, row.cells)) and not (len(firsts) > 2 and counts_up(firsts))


def _skip_title(table: Table, title: list[Row], sure: bool, report: Report) -> None:
    """Unless a header or the user makes it `sure`, a title may be a point with a fault."""
    point = table.sample[0]
    for row in [] if sure else title:
        pairs = zip(row.cells, point.cells, strict=False)
        if len(row.cells) <= len(point.cells) and any(all(map(is_number, two)) for two in pairs):
            raise _neither(table, row, "is neither a header nor a point", "skipped")
    text = f"{table.quote(title[0])} was skipped as a title"
    if len(title) > 1:
        text = f"{table.unit}s {title[0].line} to {title[-1].line} were skipped as a title"
    doubt = not (sure or is_number(point.cells[0]))
    text += ", but may be a label with no coordinates." if doubt else "."
    report.note(text[0].upper() + text[1:], line=title[0].line, doubt=doubt)


def check_count_line(row: Row, held: int, table: Table, report: Report) -> None:
    """Compare a count with the points held. Above a header it may be a title, such as a year."""
    unit, line = table.unit, row.line
    claim = f"{unit} {line} declares {int(row.cells[0]):,} points but the file holds {held:,}"
    if held in map(int, row.cells):
        if len(row.cells) > 1:
            report.note(f"{unit.title()} {line} counts the points, and was skipped.", line=line)
    elif table.names:
        report.doubt(f"Unless it is a title, {claim}.", _SKIP, line=line)
    else:
        text = f"{claim}: mend it, or have that {unit} skipped."
        raise Ambiguous(text, choosing(header=True), line=line)


def is_first_row_a_point(table: Table, rows: int, report: Report) -> bool:
    """A first row that could be a point stays one, unless it is also written unlike all others."""
    sample = table.sample
    line, cells = sample[0]
    if rows < 3 or not all(map(is_whole, cells)):
        return True
    others = [cell for row in sample[1:] for cell in row.cells if is_number(cell)]
    decimals = all("." in cell or "," in cell for cell in others)
    # A program that writes 12.0 or 1.50 would not have written a point as 6 3.
    unlike = decimals and (len(sample) > 20 or any(cell.endswith("0") for cell in others))
    if cells == default_names(len(cells)):
        what = "the header that pandas writes"
    elif int(cells[0]) == rows - 1 or cells == ["2", str(rows - 1)]:
        what = "a count of the points"
        unlike = unlike or (cells[1:] == ["0"] and rows > 5 and "0" not in others)  # and no edges
    elif unlike and int(cells[0]) > 1:
        what, unlike = f"a count, though {rows - 1:,} points follow", False
    else:
        return True
    start = f"{table.unit.title()} {line} ({' '.join(cells[:6])})"
    if unlike:
        keep = choosing("keeps it", header=False)
        report.doubt(f"{start} was skipped as {what}, but may be a point.", keep, line=line)
    else:
        report.doubt(f"{start} was read as a point, but may be {what}.", _SKIP, line=line)
    return not unlike

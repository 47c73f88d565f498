"""Tables with a point to a row. A row that is not a point is an error, and is never skipped."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import MAX_POINTS, check_count
from degtree_core.model.instance import Instance
from degtree_core.notes import Remedy, choosing
from degtree_core.tables import headings
from degtree_core.tables.numerals import counts_up, is_number, is_whole
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import X_AND_Y, Report
from degtree_core.tables.rows import Column, Row, has_point, is_comment, numbers_in, usual_width
from degtree_core.tables.shapes import points_top
from degtree_core.tables.shapes.arrangements import rearranged
from degtree_core.tables.shapes.coordinates import points_instance
from degtree_core.tables.shapes.evidence import Evidence, Strength
from degtree_core.tables.shapes.roles import find_roles
from degtree_core.tables.spaced import join_words, regrouped
from degtree_core.tables.table import MIXED, MOST_COLUMNS, SAMPLE, Table, too_many_points


def evidence(table: Table, options: ReadOptions) -> Evidence:
    """Any table may be meant as points. If it holds none, building says why."""
    data = [row for row in table.sample[:20] if has_point(row) and not is_comment(row)]
    line = data[0].line if data else 1
    build = partial(read_points, table, options)
    return Evidence("points", Strength.DEFAULT, build, "points", line, _remedies(data))


def _remedies(data: Sequence[Row]) -> tuple[Remedy, ...]:
    """With more numbers to a row than x, y and a count, the user must choose the columns too."""
    if not data or len({len(row.cells) for row in data[1:]}) > 1:
        return ()
    most = max(map(numbers_in, data[len(data) // 2 :]))
    if most <= 2 or (most == 3 and counts_up([row.cells[0] for row in data])):
        return (choosing(read_as="points"),)
    return (choosing(read_as="points", columns=X_AND_Y),)


def read_points(table: Table, options: ReadOptions, report: Report) -> Instance:
    report.read_as, count_line, was_parsed = "points", None, table.is_parsed
    if not was_parsed:
        report.table = table.first_rows()
        table, count_line = points_top.set_apart(regrouped(table), options, report)
    if not table.sample:
        raise DegtreeError("it holds no points.")
    by_row = (None if table.names else rearranged(table, options, report)) or table
    if by_row is table and not was_parsed:
        by_row = table = replace(table, width=_width(table, options))
    elif by_row is table and not table.columns:  # a list whose rows differ in length
        for row in table.rows():
            table.check_width(row, len(table.sample[0].cells))
    if by_row.width > MOST_COLUMNS and not options.columns:
        raise DegtreeError(f"its rows have {by_row.width:,} cells, and are no square matrix.")
    if options.points_in == "rows":  # as they are under a header too
        report.use("points_in")
    _doubt_commas(by_row, options, report)
    report.table = by_row.first_rows()
    roles = find_roles(by_row, options, report)
    report.roles = roles.by_title()
    wanted = list(dict.fromkeys(report.roles.values()))
    columns, lines, last = _take(by_row, wanted)
    report.check_saved([] if report.points_in else wanted)
    if count_line:
        points_top.check_count_line(count_line, len(lines), table, report)
    elif by_row is table and not (was_parsed or table.names) and options.header is None:
        first = 0 if points_top.is_first_row_a_point(table, len(lines), report) else 1
        columns, lines = [column[first:] for column in columns], lines[first:]
    check_count(len(lines))
    report.first_line = lines[0]
    taken = dict(zip(wanted, columns, strict=True))
    return points_instance(by_row, roles, taken, lines, last, options, report)


def _width(table: Table, options: ReadOptions) -> int:
    """How many cells a row may have. Without a header, some rows may add a label."""
    if options.columns:
        return max(len(table.names), *(len(row.cells) for row in table.sample))
    width = len(table.names) or usual_width(table.sample)
    extra = [row.cells[width] for row in table.sample if len(row.cells) > width]
    optional_label = extra and not (table.names or table.spaced or any(map(is_number, extra)))
    return width + bool(optional_label)


def _take(table: Table, wanted: Sequence[int]) -> tuple[list[Column], Sequence[int], Row | None]:
    """The wanted columns in full, the line of each row, and the last row if people typed it."""
    if table.columns:
        return [table.columns[index] for index in wanted], table.lines, None
    width = table.width
    # Between spaces, only a bound in the last column may be left out.
    least = width - (headings.bound(table.names) == width - 1) if table.spaced else 0
    lines, cells, row = list[int](), list[str](), Row(0, [])
    for row in table.rows():
        if len(row.cells) != width:
            row = join_words(row) if table.spaced and len(row.cells) > width else row
            if not least <= len(row.cells) <= width:
                table.check_width(row, width)
            row = Row(row.line, row.cells + [""] * (width - len(row.cells)))
        lines.append(row.line)
        cells += map(row.cells.__getitem__, wanted)
        if len(lines) > MAX_POINTS + 1:  # the first may yet turn out to be a count
            raise too_many_points()
    return [cells[k :: len(wanted)] for k in range(len(wanted))], lines, row


def _doubt_commas(table: Table, options: ReadOptions, report: Report) -> None:
    """In a line such as '1 12,40', the comma may mark decimals or part x from y."""
    line = table.sample[0].line
    if table.separator == MIXED:
        report.doubt(
            f"From line {line} on, spaces, commas and brackets were all taken to separate cells, "
            "so that a comma parts x from y.",
            choosing("if it marks decimals", decimal=","),
            line=line,
        )
    elif table.text and not (options.decimal or options.columns or table.names):
        columns = {i: table.head(i) for i in range(min(table.width, SAMPLE))}
        numeric = [i for i, column in columns.items() if all(map(is_number, column))]
        whole = [i for i in numeric if all(map(is_whole, columns[i]))]
        commas = [i for i in numeric if all("," in cell for cell in columns[i])]
        shaped = (len(numeric), len(whole), len(commas)) == (2, 1, 1) and len(table.sample) > 1
        if shaped and (table.separator in " \t" or counts_up(columns[whole[0]])):
            report.doubt(
                f"From line {line} on, the commas of column {commas[0] + 1} were read as decimal "
                "marks, but may part x from y.",
                choosing("reads them so", columns=(commas[0] + 1,)),
                line=line,
            )

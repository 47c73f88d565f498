"""Tables with a row and a column for each vertex: full or triangular, with names or without."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import filterfalse
from typing import NamedTuple

import numpy as np

from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import Floats
from degtree_core.model.instance import Instance
from degtree_core.notes import Note, choosing
from degtree_core.tables import headings
from degtree_core.tables.building import VertexList, check_side, of_matrix
from degtree_core.tables.header import TITLE_ROWS, RowTests, counts_in, find_top
from degtree_core.tables.number_parser import NumberParser
from degtree_core.tables.numerals import (
    counts_up,
    is_amount,
    is_number,
    is_whole,
    split_unit,
    with_minus,
)
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import X_AND_Y, Report
from degtree_core.tables.rows import Row, is_comment, numbers_in, text_of, trimmed
from degtree_core.tables.shapes.evidence import Evidence, Strength
from degtree_core.tables.shapes.matrix_rows import MatrixTable, is_gap, matrix_name, read_matrix
from degtree_core.tables.shapes.roles import not_used
from degtree_core.tables.table import SAMPLE, Table

CORNER = 40
"""So many rows and columns are looked at to tell a matrix."""
_DASHES = re.compile(r"[-–—=_]*")
_AS_MATRIX = (choosing(read_as="matrix"),)


class Tidied(NamedTuple):
    """A table without the rules and remarks that people add to a matrix, and a note for each."""

    table: Table
    notes: Sequence[Note]


def evidence(given: Table, options: ReadOptions) -> Evidence | None:
    if of_array := _evidence_of_array(given, options):
        return of_array
    if not given.as_grid.sample:
        return None
    grid, notes = _tidied(given.as_grid)
    rows = grid.sample
    plain = [_plain_table(grid, top, options) for top in range(min(TITLE_ROWS, len(rows) - 1))]
    tests = RowTests(
        lambda k: (k < len(plain) and _heads_cross_table(rows, k)) / (k + 1),
        lambda k: k < len(plain) and _fits(plain[k]),
    )
    top = find_top(rows, tests, False if options.header is False else None)
    found, strength = next(filter(None, plain), None), Strength.IF_ASKED
    if top and top.is_named:
        found = MatrixTable(grid.below(top.start), _column_names(rows, top.start - 1), True, True)
        strength = Strength.DECLARED
    elif top and (found := plain[top.start]):
        three = max(len(row.cells) for row in found.table.sample) - found.named_rows == 3
        three = three and len(found.table.sample) == 3  # as three points in space would be
        strength = Strength.LIKELY if three else Strength.CLEAR
    if found is None:
        return None
    build, line = partial(_read, found, notes, options), found.table.sample[0].line
    return Evidence("matrix", strength, build, "a matrix of costs", line, _AS_MATRIX)


@lru_cache(maxsize=4096)  # the same corner is looked at under each possible title
def _is_cost(cell: str) -> bool:
    return is_amount(cell) or is_gap(cell)


def is_matrix(corner: Floats) -> bool:
    """Is this the top left of a matrix of costs? Its diagonal is alike, and blank, 0 or the
    largest value; or else it is symmetric."""
    block = np.nan_to_num(corner, nan=np.inf, posinf=np.inf)
    diagonal, symmetric = block.diagonal(), np.array_equal(block, block.T)
    if len(block) == 3 and not symmetric and (np.diff(corner[:, 0]) == 1).all():
        return False  # three numbered points
    alike = (diagonal == diagonal[0]).all()
    blank = (
        diagonal[0] == 0
        or (diagonal[0] > block[~np.eye(len(block), dtype=bool) & (block < np.inf)]).all()
    )
    return len(block) > 2 and bool((alike and blank) or (symmetric and (alike or len(block) > 3)))


def _evidence_of_array(table: Table, options: ReadOptions) -> Evidence | None:
    """Look at a square array, or a large square data frame, as numbers rather than as text."""
    skip = int(bool(table.names) and table.name(0) == "")
    columns, labels = table.columns[skip:], list(table.names[skip:])
    if not columns or len(columns) != table.count or (labels and len(columns) <= SAMPLE):
        return None
    if not all(isinstance(column, np.ndarray) for column in columns):
        return None
    if skip and list(map(text_of, table.columns[0])) != labels:
        return None
    corner = np.column_stack([column[:CORNER] for column in columns[:CORNER]]).astype(float)
    strength = Strength.LIKELY if len(columns) == 3 else Strength.CLEAR

    def build(report: Report) -> Instance:
        check_side(len(columns))
        if not (options.read_as or labels or report.doubtful):
            as_points = choosing("if it holds points", read_as="points", columns=X_AND_Y)
            report.note("The square array was read as a matrix of costs.", as_points)
        matrix = np.array(columns, float).T
        return of_matrix(VertexList(len(columns), labels or None), matrix, options, report)

    strength = strength if is_matrix(corner) else Strength.IF_ASKED
    return Evidence("matrix", strength, build, "a matrix of costs", 0, _AS_MATRIX)


def _tidied(grid: Table) -> Tidied:
    """Drop the comments, the rows of dashes, and the columns of remarks."""
    rows = list(filterfalse(is_comment, grid.sample))
    named = 2 * sum(not _is_cost(row.cells[0]) for row in rows) > len(rows)
    # Without names, a row of single dashes is a row of gaps, unless it is one row too many.
    underline = rows[1:2] if rows and len(rows) == len(rows[0].cells) + 2 else []

    def is_rule(row: Row) -> bool:
        remarked = named and len(row.cells) > 3 and not _is_cost(row.cells[-1])
        dashes = all(map(_DASHES.fullmatch, row.cells[:-1] if remarked else row.cells))
        return dashes and (named or len(row.cells[-1]) > 2 or row in underline)

    notes = [
        Note(f"{grid.unit.title()} {row.line} is only a line of dashes, and was left out.")
        for row in filter(is_rule, rows)
    ][:1]
    rows = list(filterfalse(is_rule, rows))
    names, remarks = _remarks(rows, named, grid.is_short)
    if remarks:
        notes.append(Note(not_used(replace(grid, names=names), remarks)))

    def tidy(given: Iterable[Row]) -> Iterator[Row]:
        for row in given:
            if is_comment(row) or is_rule(row):
                continue
            kept = (
                trimmed([c for k, c in enumerate(row.cells) if k not in remarks]) if remarks else []
            )
            yield Row(row.line, kept or row.cells)

    return Tidied(grid.edited(tidy), notes)


def _remarks(rows: Sequence[Row], named: bool, is_short: bool) -> tuple[list[str], list[int]]:
    """The header, if there is one, and the columns that hold words or nothing in place of costs."""
    first = next((k for k, row in enumerate(rows) if len(row.cells) > 2), len(rows))
    if len(rows) < first + 3:
        return [], []
    top = rows[first].cells
    header = top if not top[0] or not all(map(_is_cost, top[1:3])) else []
    body = [row.cells for row in rows[first + bool(header) :]]
    widest, firsts = max(map(len, body)), {cells[0] for cells in body}
    if len(firsts.intersection(header[1:])) > 1 and widest <= len(header):
        spare = [k for k, name in enumerate(header) if k and name not in firsts]
    else:  # without names to go by, only the last columns, and only if a square is left
        side = len(body) + named if is_short else widest - 1
        spare = list(range(side, widest)) if widest <= side + 3 and len(body) > 2 else []

    def is_remark(column: int) -> bool:
        cells = [cells[column] for cells in body if column < len(cells) and cells[column]]
        words = sum(not _is_cost(cell) for cell in cells)
        return words >= max(1, sum(map(is_amount, cells))) if cells else is_short

    return header, list(filter(is_remark, spare))


def _column_names(rows: Sequence[Row], top: int) -> list[str]:
    """The names in a header, without the one in its corner."""
    header, below = rows[top].cells, rows[top + 1 :]
    cornerless = max(len(row.cells) for row in below) > len(header) or (
        any(row.cells[0] == header[0] for row in below) and not _is_cost(header[0])
    )
    return header if cornerless else header[1:]


def _heads_cross_table(rows: Sequence[Row], top: int) -> bool:
    """Do the names in this row recur as the first cells of the rows below it?"""
    width = len(rows[-1].cells)
    for row in rows[:top]:  # only a title may stand above
        numbers = numbers_in(row)
        if numbers > 2 or (numbers and len(row.cells) == width > 2) or headings.ends(row.cells):
            return False
    header, below = rows[top].cells, [row.cells for row in rows[top + 1 :]]
    firsts, names = [matrix_name(cells[0]) for cells in below], _column_names(rows, top)
    shared = set(firsts) & set(map(matrix_name, names))
    costs = below[0][1:CORNER]
    if len(shared) < max(2, len(below) - 1) or 3 * sum(map(_is_cost, costs)) < 2 * len(costs):
        return False
    if any(not name or (is_number(name) and not is_whole(name)) for name in names):
        return False
    if len(names) == 2 and (headings.axes(names) or any(map(is_number, names)) or firsts != names):
        return False
    if not all(map(is_number, shared)) and any(is_number(n) for n in set(names) - shared):
        return False  # an edge, such as A, B, 4
    # The first row of a symmetric matrix also recurs as its first column.
    if all(map(_is_cost, header[:CORNER])) and any(map(is_number, names)):
        zero_diagonal = not header[0] and below[0][1:2] not in ([], [""])
        return zero_diagonal or (counts_up(names) and (names is header or not header[0]))
    return True


def _plain_table(grid: Table, top: int, options: ReadOptions) -> MatrixTable | None:
    """The matrix whose costs start in row `top`. A row of words above it may name the columns."""
    sample = grid.sample
    rows = [row.cells[:CORNER] for row in sample[top : top + CORNER]]
    named_rows = sum(not _is_cost(cells[0]) for cells in rows) > len(rows) / 2
    numbered = (
        counts_up([cells[0] for cells in rows]) and len(sample[top].cells) == len(sample) - top + 1
    )
    named_rows |= numbered and len(rows) > 3
    if not all(_is_cost(cell) for cell in rows[0][named_rows:]) or (options.header and not top):
        return None
    above = [row.cells for row in sample[:top]]
    last = above[-1] if above else []
    headed = len(last) > 1 and (options.header or counts_up(last) or not any(map(is_number, last)))
    widest = max(len(row.cells) for row in sample[top:]) - named_rows
    names = last if headed and len(last) >= widest else []
    names = names[1:] if named_rows and len(names) > widest else names
    for cells in above[: top - bool(names)]:
        # A title holds no costs, but it may be 'n δ'.
        counts = (
            len(cells) == 2 and is_whole(cells[1]) and cells[0] in map(str, (widest, widest + 1))
        )
        if (
            len(cells) > 1
            and all(map(_is_cost, cells[named_rows:]))
            and not (counts and widest > 2)
        ):
            return None
    return MatrixTable(grid.below(top), names, named_rows)


def _fits(found: MatrixTable | None) -> bool:
    """Are the rows a staircase, or a square whose corner looks like that of a matrix?"""
    if found is None:
        return False
    body = [row.cells[found.named_rows :] for row in found.table.sample]
    widths = list(map(len, body))
    if max(widths) < 3 or (len(found.names) <= 3 and headings.axes(found.names)):
        return False
    if len(body) > 2 and set(np.diff(widths).tolist()) in ({1}, {-1}):
        shaped = min(widths) <= 1 or (widths[0] > widths[-1] and widths[0] > 100)
        return shaped and all(_is_cost(cell) for cells in body[:CORNER] for cell in cells[:CORNER])
    if max(widths) < len(body) - 1 or len(body) + 1 < max(widths) <= 100:
        return False
    if not all(_is_cost(cell) for cells in body[:CORNER] for cell in cells[:CORNER]):
        return False
    side = min(CORNER, max(len(body), max(widths)) if max(widths) <= 100 else len(body))
    cells = [cell for row in [*body, []][:side] for cell in (row[:side] + [""] * side)[:side]]
    # Only equality and order matter here, so either mark may stand for the decimals.
    digits = [split_unit(with_minus(cell))[0].replace(",", ".") for cell in cells]
    return is_matrix(NumberParser(Report(), ".").parse([digits], str).reshape(side, side))


def _read(
    found: MatrixTable, notes: Sequence[Note], options: ReadOptions, report: Report
) -> Instance:
    names = [""] * found.named_rows + found.names if found.names else []
    width = max(len(names), *(len(row.cells) for row in found.table.sample))
    table = replace(found.table, names=names, width=width)
    report.table, line = table.first_rows(), table.sample[0].line
    if not (options.read_as or found.by_name or report.doubtful):
        report.note(
            f"From {table.unit} {line} on, the table was read as a matrix of costs.",
            choosing("if it holds points", read_as="points", columns=X_AND_Y),
            line=line,
        )
    report.notes += notes
    instance = read_matrix(found._replace(table=table), options, report)
    title = table.above[: len(table.above) - bool(names)]
    n, *more = counts_in(title) or [len(instance)]
    if n != len(instance) and n < 1900:  # else it is a year, as a title
        raise DegtreeError(f"it declares {n:,} vertices, but its matrix has {len(instance):,}.")
    if n == len(instance) and more and more[0] != n:
        report.note(unused_delta(more[0]), line=title[-1].line)
    if found.by_name and all(map(is_number, found.names)) and not counts_up(found.names):
        as_costs = choosing("if they are costs", header=False)
        report.doubt("The first row and column were read as names.", as_costs)
    return instance


def unused_delta(number: int) -> str:
    return (
        f"The {number:,} after the count of vertices was not used. If it is the degree bound, "
        f"choose δ = {number:,}."
    )

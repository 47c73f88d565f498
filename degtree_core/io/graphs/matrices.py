"""Tables with a row and a column for each vertex: full or triangular, with names or without."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from degtree_core.costs.graph import MAX_COMPLETE
from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import Floats
from degtree_core.io.graphs.building import Vertices, check_side, labelled, of_matrix
from degtree_core.io.graphs.edge_lists import INFINITE
from degtree_core.io.readers.cells import numbers_in
from degtree_core.io.tree_tables import unguard
from degtree_core.model.instance import Instance
from degtree_core.model.words import counted
from degtree_core.tables import headings
from degtree_core.tables.choices import Ambiguous, Layout, Report
from degtree_core.tables.numerals import (
    counts_up,
    decimal_mark,
    fault,
    is_missing,
    is_number,
    is_whole,
    read_numbers,
)
from degtree_core.tables.table import Row, Table, check_no_total

TITLE_ROWS = 10
_CORNER = 40
"""So many rows and columns are looked at to tell a matrix."""


class Shape(NamedTuple):
    start: int
    """The index of the first row of costs."""
    names: list[str]
    """Over the columns of costs."""
    named_rows: bool
    by_name: bool = False
    """Do the rows' names recur over the columns, so that each cell is found by two names?"""


@lru_cache(maxsize=256)
def _is_gap(cell: str) -> bool:
    return cell.lower() in ("x", "×", *INFINITE) or (is_missing(cell) and not cell.startswith("#"))


def _is_cost(cell: str) -> bool:
    return is_number(cell) or _is_gap(cell)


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


def find_shape(sample: Sequence[Row], layout: Layout) -> Shape | None:
    tops, width = range(min(TITLE_ROWS, len(sample) - 1)), len(sample[-1].cells)
    for top in tops if layout.header is not False else ():
        if shape := _cross_table(sample, top):
            return shape
        numbers = numbers_in(sample[top])
        if numbers > 2 or (numbers and len(sample[top].cells) == width > 2):
            break  # this is no title, so no header stands below it
    shapes = [shape for top in tops if (shape := _plain_table(sample, top, layout))]
    fitting = [shape for shape in shapes if _fits(sample, shape)]
    return next(iter(fitting or (shapes if layout.read_as == "matrix" else ())), None)


def _cross_table(sample: Sequence[Row], top: int) -> Shape | None:
    header, below = sample[top].cells, [row.cells for row in sample[top + 1 :]]
    firsts = [cells[0] for cells in below]
    cornerless = max(map(len, below)) > len(header) or (
        header[0] in firsts and not _is_cost(header[0])
    )
    names = header if cornerless else header[1:]
    shared = set(firsts) & set(names)
    costs = below[0][1:_CORNER]
    if len(shared) < max(2, len(below) - 1) or 3 * sum(map(_is_cost, costs)) < 2 * len(costs):
        return None
    if any(not name or (is_number(name) and not is_whole(name)) for name in names):
        return None
    if len(names) == 2 and (headings.axes(names) or any(map(is_number, names)) or firsts != names):
        return None
    # The first row of a symmetric matrix also recurs as its first column.
    if all(map(_is_cost, header[:_CORNER])) and any(map(is_number, names)):
        zero_diagonal = not header[0] and below[0][1:2] not in ([], [""])
        if not (zero_diagonal or (counts_up(names) and (cornerless or not header[0]))):
            return None
    return Shape(top + 1, names, named_rows=True, by_name=True)


def _plain_table(sample: Sequence[Row], top: int, layout: Layout) -> Shape | None:
    """The costs start in this row. A row of words just above may name the columns."""
    rows = [row.cells[:_CORNER] for row in sample[top : top + _CORNER]]
    named_rows = sum(not _is_cost(cells[0]) for cells in rows) > len(rows) / 2
    numbered = (
        counts_up([cells[0] for cells in rows]) and len(sample[top].cells) == len(sample) - top + 1
    )
    named_rows |= numbered and len(rows) > 3
    if not all(_is_cost(cell) for cell in rows[0][named_rows:]) or (layout.header and not top):
        return None
    above = [row.cells for row in sample[:top]]
    last = above[-1] if above else []
    headed = len(last) > 1 and (layout.header or counts_up(last) or not any(map(is_number, last)))
    widest = max(len(row.cells) for row in sample[top:]) - named_rows
    names = last if headed and len(last) >= widest else []
    names = names[1:] if named_rows and len(names) > widest else names
    if any(
        len(cells) > 1 and all(map(_is_cost, cells[named_rows:]))
        for cells in above[: top - bool(names)]
    ):
        return None  # they are no title
    return Shape(top, names, named_rows)


def _fits(sample: Sequence[Row], shape: Shape) -> bool:
    body = [row.cells[shape.named_rows :] for row in sample[shape.start :]]
    widths = list(map(len, body))
    if max(widths) < 3 or (len(shape.names) <= 3 and headings.axes(shape.names)):
        return False
    if not all(_is_cost(cell) for cells in body[:_CORNER] for cell in cells[:_CORNER]):
        return False
    if len(body) > 2 and set(np.diff(widths).tolist()) in ({1}, {-1}):  # a staircase
        return min(widths) <= 1 or (widths[0] > widths[-1] and widths[0] > 100)
    if max(widths) < len(body) - 1 or len(body) + 1 < max(widths) <= 100:
        return False
    side = min(_CORNER, max(len(body), max(widths)) if max(widths) <= 100 else len(body))
    cells = [cell for row in [*body, []][:side] for cell in (row[:side] + [""] * side)[:side]]
    corner = read_numbers([[cell.replace(",", ".") for cell in cells]], str, ".", False)
    return is_matrix(corner.reshape(side, side))


def read_matrix(
    table: Table, rows: Iterator[Row], shape: Shape, layout: Layout, report: Report
) -> Instance:
    check_side(max(len(shape.names), table.width - shape.named_rows))
    firsts, values, skip = list[str](), list[Floats](), int(shape.named_rows)
    decimal = layout.decimal or _decimal_mark(table, skip)
    for row in islice(rows, MAX_COMPLETE + 1):
        firsts += row.cells[:skip]
        values.append(_costs(table, row, skip, decimal, report))
    check_no_total(Row(row.line, firsts[-1:]), table.unit)
    places: Sequence[int]
    if shape.by_name:
        names = list(dict.fromkeys([*shape.names, *firsts]))
        for given in (shape.names, firsts):
            if len(set(given)) < len(given):
                twice = next(name for k, name in enumerate(given) if name in given[:k])
                raise DegtreeError(f"its matrix names {brief(twice)} twice.")
        renamed = [pair for pair in zip(firsts, shape.names, strict=False) if pair[0] != pair[1]]
        if len(renamed) == 1:
            row_name, column_name = map(brief, renamed[0])
            raise DegtreeError(f"its matrix has a row {row_name} for the column {column_name}.")
        index = {name: v for v, name in enumerate(names)}
        side, places = len(names), [index[name] for name in firsts]
        offsets = _offsets(values, side) if firsts == names[: len(firsts)] else [0] * len(values)
    else:
        side, places = _rows_by_position(values, len(shape.names))
        offsets, names = _offsets(values, side), firsts if len(firsts) == side else shape.names
    check_side(side)
    if max(map(len, values)) > side or len(names) not in (0, side):
        raise Ambiguous(
            f"a matrix must be square, and this has {counted(len(values), 'row')} of up to "
            f"{max(map(len, values)):,} costs (--as edges or --as points if it is no matrix)."
        )
    matrix = np.full((side, side), np.nan)
    for place, offset, costs in zip(places, offsets, values, strict=True):
        matrix[place, offset : offset + len(costs)] = costs
    vertices = labelled(list(map(unguard, names))) if names else Vertices(side)
    return of_matrix(vertices, matrix, layout, report)


def _decimal_mark(table: Table, skip: int) -> str | None:
    """One for all rows, though they are read one by one. None if the first ones have no comma."""
    if not any("," in "".join(row.cells[skip:]) for row in table.sample):
        return None
    lines = [row.line for row in table.sample for _ in row.cells[skip:]]
    cells = [cell for row in table.sample for cell in row.cells[skip:]]
    return decimal_mark(cells, lambda k: table.at(lines[k]), table.semicolons)


def _costs(table: Table, row: Row, skip: int, decimal: str | None, report: Report) -> Floats:
    line, filled = row.line, [cell or "nan" for cell in row.cells[skip:]]
    costs = read_numbers([filled], lambda _: table.at(line), decimal, table.semicolons)[:, 0]
    for k in np.flatnonzero(np.isnan(costs)).tolist():
        if not _is_gap(filled[k]):
            report.faults[line, k + skip] = filled[k]
            raise Ambiguous(
                f"{table.at(line)}, a cost {fault(filled[k], table.name(k + skip))}: mend it, or "
                "leave it empty if there is no edge."
            )
    return costs


def _is_diagonal(costs: Sequence[float]) -> bool:
    return len(costs) > 0 and all(cost == 0 or not np.isfinite(cost) for cost in costs)


def _rows_by_position(values: list[Floats], declared: int) -> tuple[int, Sequence[int]]:
    """The number of vertices, and the vertex of each row. Without its diagonal, a triangle lacks
    its first or its last row."""
    count, widths = len(values), list(map(len, values))
    if widths == list(range(1, count + 1)) and not _is_diagonal([row[-1] for row in values]):
        return count + 1, range(1, count + 1)
    if widths == list(range(count, 0, -1)) and not _is_diagonal([row[0] for row in values]):
        return count + 1, range(count)
    upper = all(not np.nan_to_num(row[: k + 1], posinf=0).any() for k, row in enumerate(values))
    if max(widths) < count - 1 and not declared:
        return 0, range(count)
    return count + (upper and max(widths) == count + 1), range(count)


def _offsets(values: list[Floats], side: int) -> list[int]:
    """The rows of an upper triangle may be written from the left margin."""
    widths = np.array(list(map(len, values)))
    if len(values) > 1 and (np.diff(widths) == -1).all() and widths[-1] <= 1 and widths[0] <= side:
        with_diagonal = widths[0] == side
        if not with_diagonal or _is_diagonal([row[0] for row in values if len(row)]):
            return list(side - widths)
    return [0] * len(values)

"""Turning the rows of a matrix, full or triangular, into costs."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from degtree_core.costs.graph import MAX_COMPLETE
from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import Floats
from degtree_core.model.instance import Instance
from degtree_core.model.words import counted
from degtree_core.tables.building import (
    VertexList,
    check_side,
    composed,
    doubt_near_twins,
    labelled,
    of_matrix,
)
from degtree_core.tables.number_parser import NumberParser, fault
from degtree_core.tables.numerals import INFINITE, is_missing, without_zero_fraction
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Ambiguous, Report
from degtree_core.tables.rows import Row, Typed, is_total
from degtree_core.tables.table import Table


class MatrixTable(NamedTuple):
    """A table seen as a matrix. Its rows are those of the costs."""

    table: Table
    names: list[str]
    """Over the columns of costs."""
    named_rows: bool
    by_name: bool = False
    """Do the rows' names recur over the columns, so that each cell is found by two names?"""


@lru_cache(maxsize=256)
def is_gap(cell: str) -> bool:
    """Is this one of the ways to write that there is no edge?"""
    return cell.lower() in ("x", "×", *INFINITE) or (is_missing(cell) and not cell.startswith("#"))


def matrix_name(cell: str) -> str:
    """The name of a row or column, spelled so that the two can be compared."""
    return composed(without_zero_fraction(cell))


def read_matrix(found: MatrixTable, options: ReadOptions, report: Report) -> Instance:
    table, skip = found.table, int(found.named_rows)
    check_side(max(len(found.names), table.width - skip))
    parser = NumberParser(report, options.decimal, table.semicolons, units=True)
    _settle(parser, table, skip)
    firsts, values = list[str](), list[Floats]()
    for row in islice(table.rows(), MAX_COMPLETE + 1):
        firsts += map(matrix_name, row.cells[:skip])
        values.append(_costs(table, row, skip, parser, report))
    heads = list(map(matrix_name, found.names))
    # A vertex called Total has a column too, and no cost to itself.
    if (
        firsts
        and is_total(firsts[-1])
        and not (firsts[-1] in heads and _is_diagonal(values[-1][-1:]))
    ):
        text = f"{table.unit} {row.line} ({brief(firsts[-1])}) looks like a total: delete it."
        raise DegtreeError(text, line=row.line)
    places: Sequence[int]
    if found.by_name:
        names = _all_names(heads, firsts)
        index = {name: v for v, name in enumerate(names)}
        side, places = len(names), [index[name] for name in firsts]
        offsets = _offsets(values, side) if firsts == names[: len(firsts)] else [0] * len(values)
    else:
        side, places = _rows_by_position(values, len(heads))
        offsets, names = _offsets(values, side), firsts if len(firsts) == side else heads
    check_side(side)
    if not side or max(map(len, values)) > side or len(names) not in (0, side):
        raise Ambiguous(
            f"a matrix must be square, and this has {counted(len(values), 'row')} of up to "
            f"{max(map(len, values)):,} costs."
        )
    matrix = np.full((side, side), np.nan)
    for place, offset, costs in zip(places, offsets, values, strict=True):
        matrix[place, offset : offset + len(costs)] = costs
    doubt_near_twins(names, report)
    return of_matrix(labelled(names) if names else VertexList(side), matrix, options, report)


def _all_names(heads: list[str], firsts: list[str]) -> list[str]:
    """The vertices that the columns or the rows name. A road atlas lacks one of each."""
    for given in (heads, firsts):
        if len(set(given)) < len(given):
            twice = next(name for k, name in enumerate(given) if name in given[:k])
            raise DegtreeError(f"its matrix names {brief(twice)} twice.")
    renamed = [pair for pair in zip(firsts, heads, strict=False) if pair[0] != pair[1]]
    if len(renamed) == 1:
        row_name, column_name = map(brief, renamed[0])
        raise DegtreeError(f"its matrix has a row {row_name} for the column {column_name}.")
    return list(dict.fromkeys([*heads, *firsts]))


def _settle(parser: NumberParser, table: Table, skip: int) -> None:
    """Let the first rows together decide the decimal mark and the unit, since one row may not."""
    rows = table.sample if table.width < 200 else table.sample[:20]
    cells = [(row.line, c) for row in rows for c in row.cells[skip:] if not isinstance(c, Typed)]
    parser.settle([cell for _, cell in cells], lambda k: table.at(cells[k][0]))


def _costs(table: Table, row: Row, skip: int, parser: NumberParser, report: Report) -> Floats:
    line, filled = row.line, [cell or "nan" for cell in row.cells[skip:]]
    costs = parser.parse([filled], lambda _: table.at(line))[:, 0]
    for k in np.flatnonzero(np.isnan(costs)).tolist():
        if not is_gap(filled[k]):
            report.faults[line, k + skip] = filled[k]
            raise Ambiguous(
                f"{table.at(line)}, a cost {fault(filled[k], table.name(k + skip))}: mend it, or "
                "leave it empty if there is no edge.",
                line=line,
            )
    return costs


def _is_diagonal(costs: Sequence[float] | Floats) -> bool:
    """Could these be what vertices cost to themselves: 0 or blank?"""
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
    """The column in which each row starts: an upper triangle may be written from the margin."""
    widths = np.array(list(map(len, values)))
    if len(values) > 1 and (np.diff(widths) == -1).all() and widths[-1] <= 1 and widths[0] <= side:
        with_diagonal = widths[0] == side
        if not with_diagonal or _is_diagonal([row[0] for row in values if len(row)]):
            return list(side - widths)
    return [0] * len(values)

"""What TSPLIB, SteinLib and DIMACS share: numbered nodes, and lines that a letter introduces."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from degtree_core.costs.graph import check_edge_count
from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import Floats, check_count
from degtree_core.model.instance import Instance
from degtree_core.tables.building import VertexList
from degtree_core.tables.number_parser import all_numbers
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.rows import Row, word_rows
from degtree_core.tables.shapes.edge_rows import EdgeColumns, EdgeRows
from degtree_core.tables.shapes.points import read_points
from degtree_core.tables.table import Table, of_rows


def node_count(cell: str, what: str) -> int:
    """The number of nodes that a header declares. `what` names the field in a refusal."""
    if not re.fullmatch(r"[0-9]{1,18}", cell):
        raise DegtreeError(f"the {what} is {brief(cell)}, not a count.")
    check_count(int(cell))
    return int(cell)


def drawing_points(table: Table, count: int) -> Floats:
    """Coordinates that only say where to draw, in the order of the nodes' numbers."""
    found = read_points(table, ReadOptions(), Report())
    numbers = all_numbers(" ".join(found.labels or ()))
    if not np.array_equal(np.sort(numbers), np.arange(1, count + 1)):
        raise DegtreeError(f"its coordinates are not those of the nodes 1 to {count:,}.")
    return found.points[np.argsort(numbers)]


def lettered_edges(
    text: str,
    vertices: VertexList,
    declared: int | None,
    directed: bool,
    options: ReadOptions,
    report: Report,
) -> Instance:
    """Read the lines such as 'E 1 2 5', for an edge, or 'a 1 2 5', for an arc."""
    check_edge_count((declared or 0) // (2 if directed else 1))

    def rows() -> Iterator[Row]:
        for line, words in word_rows(text):
            if words[0] in ("E", "e", "A", "a") and len(words) > 1:
                yield Row(line, words[1:])

    table = of_rows(rows, separator=" ")
    costed = not table.sample or len(table.sample[0].cells) > 2
    if not costed:
        report.note("The edges have no costs, so each costs 1.")
    columns = EdgeColumns(0, 1, 2 if costed else None)
    found = EdgeRows(replace(table, width=2 + costed), columns, options, report)
    if declared not in (None, found.row_count, found.row_count / 2, found.row_count * 2):
        raise DegtreeError(f"it declares {declared:,} edges but holds {found.row_count:,}.")
    return found.on(vertices, directed)

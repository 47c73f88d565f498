"""Costs in arrays, data frames, and the lists and objects of JSON or of a language."""

import io
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from degtree_core.costs.graph import check_edge_count
from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import check_count
from degtree_core.io.graphs.building import Vertices, check_side, of_matrix
from degtree_core.io.graphs.edge_lists import COSTS, named_ends
from degtree_core.io.graphs.matrices import is_matrix
from degtree_core.io.graphs.networks import read_node_link
from degtree_core.io.graphs.tables import cells_in, read_table, wants_points
from degtree_core.io.readers.cells import trimmed
from degtree_core.io.readers.values import is_row, records_table
from degtree_core.model.instance import Instance, with_costs
from degtree_core.tables import headings
from degtree_core.tables.choices import Layout, Report
from degtree_core.tables.table import SAMPLE, Row, Table, Typed, text_of

_LISTS = headings.word_set("edges links arcs")
HOLDERS = _LISTS.union({"graph", "matrix", "adjacency"}, *COSTS[:2])
"""What a field or an array that holds costs may be called."""


def read_sparse(data: bytes, layout: Layout, report: Report) -> Instance:
    """What `scipy.sparse.save_npz` writes. An absent entry is no edge."""
    import scipy.sparse  # slow to import

    try:
        matrix = scipy.sparse.load_npz(io.BytesIO(data))
        if hasattr(matrix, "check_format"):
            matrix.check_format(full_check=True)
    except Exception:  # numpy and scipy raise a dozen kinds of error for damaged data
        raise DegtreeError("its sparse matrix is damaged.") from None
    check_count(max(matrix.shape))
    check_edge_count(matrix.nnz // 2)
    return of_matrix(Vertices(matrix.shape[0]), matrix, layout, report)


def read_array(
    array: NDArray[Any], layout: Layout, report: Report, labels: list[str] | None = None
) -> Instance | None:
    if array.ndim != 2 or layout.read_as == "points":
        return None
    if len(array) == array.shape[1] and layout.read_as != "edges":
        check_side(len(array))
        if layout.read_as or (
            is_matrix(array[:40, :40].astype(float)) and not wants_points(layout)
        ):
            if not layout.read_as and not labels:
                tell = report.doubt if len(array) == 3 else report.note
                tell("The square array was read as a matrix of costs (--as points if it is not).")
            return of_matrix(Vertices(len(array), labels), array.astype(float), layout, report)
    if array.shape[1] > SAMPLE:
        return None
    return _rows((row.tolist() for row in array), layout, report)


def read_columns(table: Table, layout: Layout, report: Report) -> Instance | None:
    """A data frame, whose first column is its index if that has no name."""
    assert table.take
    columns, _ = table.take(range(table.width))
    names, skip = list(table.names), int(table.name(0) == "")
    numeric = all(isinstance(column, np.ndarray) for column in columns[skip:])
    large = numeric and len(columns[0]) == table.width - skip > SAMPLE
    if large and (not skip or list(map(text_of, columns[0])) == names[1:]):
        return read_array(np.column_stack(columns[skip:]), layout, report, names[skip:])
    return _rows(zip(*columns, strict=True), layout, report, names)


def read_value(value: Any, layout: Layout, report: Report) -> Instance | Table | None:
    if layout.read_as == "points" or not value:
        return None
    if isinstance(value, dict):
        return _object(value, layout, report)
    if not isinstance(value, list) or not all(isinstance(row, list) for row in value[:SAMPLE]):
        return None
    if len(value) == len(value[0]) > SAMPLE and (array := _floats(value)) is not None:
        return read_array(array, layout, report)
    return _rows(map(_flat, value), layout, report)


def _floats(value: list[Any]) -> NDArray[Any] | None:
    try:
        return np.array(value, float)
    except (ValueError, TypeError, OverflowError):
        return None


def _flat(row: Any) -> list[Any]:
    """networkx prints an edge as ('a', 'b', {'weight': 4})."""
    cells = row if isinstance(row, list) else [row]
    return [*cells[:2], *cells[2].values()] if cells[2:] and isinstance(cells[2], dict) else cells


def _object(fields: dict[str, Any], layout: Layout, report: Report) -> Instance | Table | None:
    if (graph := read_node_link(fields, layout, report)) is not None:
        return graph
    names, values = list(fields), list(fields.values())
    if layout.part is None and len(names) <= SAMPLE:
        for k in headings.named(names, HOLDERS):
            first = values[k][0] if isinstance(values[k], list) and values[k] else None
            listed = names[k] in _LISTS and isinstance(first, list) and len(first) == 3
            how = replace(layout, read_as="edges") if listed else layout
            if isinstance(first, dict):
                found: Instance | Table | None = read_columns(records_table(values[k]), how, report)
            else:
                found = read_value(values[k], how, report)
            if found is not None:
                return _labelled(found, fields, report)
    neighbours = [_neighbours(value) for value in values[:SAMPLE]]
    named = [str(name) for pairs in neighbours for name, _ in pairs or ()]
    recur = 2 * sum(name in fields for name in named) > len(named) and set(named) != {"x", "y"}
    if recur and len(names) > 2 and None not in neighbours:
        arcs = [[u, v, cost] for u in names for v, cost in _neighbours(fields[u]) or () if u != v]
        return _rows(map(_flat, arcs), layout, report, ["from", "to", "cost"])
    if named_ends(names) and all(isinstance(value, list | dict) for value in values):
        columns = [value.values() if isinstance(value, dict) else value for value in values]
        return _rows(zip_longest(*columns), layout, report, names)
    return None


def _neighbours(value: Any) -> list[Any] | None:
    """In an adjacency list: {"b": 4, …} or [["b", 4], …]."""
    if isinstance(value, dict):
        return list(value.items())
    paired = isinstance(value, list) and all(is_row(one, 2) for one in value)
    return value if paired else None


def _labelled(found: Instance | Table, fields: dict[str, Any], report: Report) -> Instance | Table:
    """Lists of labels, bounds and points beside the costs belong to them."""
    if isinstance(found, Table) or found.labels:
        return found
    beside = {name: value for name, value in fields.items() if is_row(value, len(found))}
    names = next((value for value in beside.values() if set(map(type, value)) == {str}), None)
    return with_costs(found.costs, beside.get("points"), report.source, names, beside.get("bounds"))


def _rows(
    rows: Iterable[Iterable[Any]], layout: Layout, report: Report, header: Sequence[str] = ()
) -> Instance | None:
    """Rows count from 0, under their header."""
    texts = (trimmed(list(map(_cell, row))) for row in chain([header], rows))
    filled = (Row(number, cells) for number, cells in enumerate(texts, -1) if cells)
    return read_table(cells_in(filled, "row"), layout, report)


def _cell(value: Any) -> str:
    text = text_of(value)
    return Typed(text.removesuffix(".0")) if isinstance(value, float | np.floating) else text

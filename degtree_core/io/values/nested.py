"""Tables in nested lists and objects, whether they were written in JSON or in a language."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import check_count
from degtree_core.io.values.geojson import Fields, is_geojson, read_geojson
from degtree_core.tables import headings
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.rows import Row, text_of
from degtree_core.tables.shapes.arrangements import MOST_ROWS
from degtree_core.tables.table import MOST_COLUMNS, SAMPLE, Table, cell_of, of_columns, of_rows

MOST_FIELDS = 200
_LIKELY = ("points", "nodes", "vertices", "data")
_LABEL_FIRST = {"label": 0, "name": 1}


def value_table(value: Any, options: ReadOptions, report: Report) -> Table:
    if is_geojson(value):
        return read_geojson(value, report)
    if isinstance(value, dict):
        return _object(value, options, report)
    if not isinstance(value, list) or not value:
        raise DegtreeError("its list holds no points.")
    check_count(len(value))
    if isinstance(value[0], dict):
        return records_table(value)
    if not isinstance(value[0], list):
        return rows_table([value])
    if all(map(is_collection, value)):
        return _pick({f"list {k}": one for k, one in enumerate(value, 1)}, options, report, {})
    return rows_table(value)


def rows_table(rows: list[Any], names: Any = (), holds: str = "") -> Table:
    """A list of lists. A row may hold its coordinates in a list of their own, as in ["A", [1, 2]],
    and an edge its attributes in an object, as in ["a", "b", {"weight": 4}]."""
    for index, row in enumerate(rows):
        if not isinstance(row, list):
            width = max(len(rows[0]), 2) if index else 2
            raise DegtreeError(f"point {index} must be {width} numbers, not {brief(row)}.")
    if all(is_row(row, 3) and isinstance(row[2], dict) for row in rows):
        return records_table([{"from": u, "to": v, **about} for u, v, about in rows])
    if any(isinstance(cell, list) for cell in rows[0]):
        rows = list(map(_flat, rows))
    elif not names and len(rows) > 1 and all(isinstance(cell, str) for cell in rows[0]):
        known = headings.axes(rows[0]) or headings.ends(rows[0])
        names, rows = (rows[0], rows[1:]) if known else ((), rows)
    names, width = list(map(text_of, names)), len(rows[0])
    if len(rows) == width > SAMPLE and (array := _floats(rows)) is not None:
        return of_columns(names, list(array.T), unit="point", holds=holds)
    if 0 < width <= MOST_COLUMNS and all(len(row) == width for row in rows):
        columns = [[row[k] for row in rows] for k in range(width)]
        return of_columns(names, columns, unit="point", holds=holds)

    def cells() -> Iterator[Row]:
        return (Row(k, list(map(cell_of, row)) or [""]) for k, row in enumerate(rows))

    return of_rows(cells, names=names, is_parsed=True, unit="point", holds=holds)


def array_table(array: NDArray[Any]) -> Table:
    """An array of two dimensions. A very wide one can only be a matrix, or rows of x and of y."""
    if array.shape[1] <= max(MOST_COLUMNS, len(array)):
        return of_columns((), list(array.T), unit="row")
    check_count(array.shape[1])
    return rows_table(array[: MOST_ROWS + 1].tolist())


def _floats(rows: list[Any]) -> NDArray[Any] | None:
    try:
        return np.array(rows, float)
    except (ValueError, TypeError, OverflowError):
        return None


def is_row(row: Any, width: int) -> bool:
    return isinstance(row, list) and len(row) == width > 0


def _flat(row: list[Any]) -> list[Any]:
    return [cell for item in row for cell in (item if isinstance(item, list) else [item])]


def is_collection(value: Any) -> bool:
    """Is this a set of points, rather than one point or one column?"""
    if isinstance(value, list):
        return bool(value) and all(isinstance(item, list | dict) for item in value[:SAMPLE])
    inner = value.values() if isinstance(value, dict) else ()
    return is_geojson(value) or any(map(is_collection, inner))


def records_table(rows: list[Any], keys: list[str] | None = None) -> Table:
    """A list of objects. Fields may differ in case, and those of inner objects count too."""
    for index, row in enumerate(rows):
        if not isinstance(row, dict):
            raise DegtreeError(f'point {index} needs "x" and "y", but is {brief(row)}.')
    if any(isinstance(value, dict) for value in rows[0].values()):
        rows = [dict(_fields(row)) for row in rows]
    spellings: dict[str, list[str]] = {}
    for key in dict.fromkeys(chain.from_iterable(rows)):
        spellings.setdefault(key.strip().lower(), []).append(key)
    names, columns = list[str](), list[list[Any]]()
    for name in sorted(spellings, key=lambda name: _LABEL_FIRST.get(name, 2))[:MOST_FIELDS]:
        first, *others = spellings[name][:8]
        column = [row.get(first) for row in rows]
        for key in others:
            column = [row.get(key, cell) for row, cell in zip(rows, column, strict=True)]
        names.append(first.strip())
        columns.append(column)
    if keys:
        names, columns = [*names, "id"], [*columns, keys]
    if not columns:
        raise DegtreeError('point 0 needs "x" and "y", but is empty.')
    return of_columns(names, columns, unit="point")


def _fields(record: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in record.items():
        if isinstance(value, dict):
            yield from _fields(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _object(fields: dict[str, Any], options: ReadOptions, report: Report) -> Table:
    """Columns by name, points by label, one point, or sets of points among other fields."""
    names, values = list(fields), list(fields.values())
    check_count(len(names))
    sets = {name: value for name, value in fields.items() if is_collection(value)}
    if isinstance(sets.get("data"), list) and isinstance(fields.get("columns"), list):
        return rows_table(fields["data"], fields["columns"])  # pandas' "split"
    axes = headings.axes(names) if len(names) <= MOST_FIELDS else None
    if axes and names[axes[0][0]] not in sets and not _is_labelled_points(fields):
        return _columns(fields, values[axes[0][0]])
    if sets:
        return _pick(sets, options, report, fields)
    if values and all(isinstance(value, dict) for value in values):
        by_index = all(key.isdecimal() for key in values[0])
        return _columns(fields, values[0]) if by_index else records_table(values, names)
    if values and all(isinstance(value, list) for value in values):
        bare = len(values) == 1 or (len(values) == 2 and len(values[0]) > 2)
        return rows_table(values if bare else [[k, *fields[k]] for k in names])
    raise DegtreeError('it holds no list of points, and the field "format" is missing.')


def _is_labelled_points(fields: dict[str, Any]) -> bool:
    """W = (1, 2), X = (3, 4), Y = (5, 6) are three points, not columns."""
    pairs = all(isinstance(value, list) and len(value) == 2 for value in fields.values())
    labelled = any(isinstance(value[0], str) for value in fields.values()) if pairs else False
    return pairs and len(fields) > 2 and not labelled


def _columns(fields: dict[str, Any], x: Any) -> Table:
    """The fields that are shaped like x: lists, or objects with the same keys as pandas writes."""
    if not isinstance(x, list | dict):
        return records_table([fields])
    columns: Fields = {name: one for name, one in fields.items() if isinstance(one, type(x))}
    if isinstance(x, dict):
        columns = {name: list(map(column.get, x)) for name, column in columns.items()}
    for name, column in columns.items():
        if len(column) != len(x):
            raise DegtreeError(f"{brief(name)} has {len(column):,} values, but x has {len(x):,}.")
    return of_columns(list(columns), list(columns.values()), unit="point")


def _pick(sets: Fields, options: ReadOptions, report: Report, fields: Fields) -> Table:
    """One of several sets of points. Lists of labels and bounds beside it belong to it."""
    names = sorted(sets, key=lambda name: name.lower() not in _LIKELY)
    chosen = sets[names[report.pick(names, "list", options.part) if len(names) > 1 else 0]]
    lists = [name for name in fields if isinstance(fields[name], list) and name not in sets]
    beside = {name: fields[name] for name in lists if name in ("labels", "names", "bounds")}
    if beside and isinstance(chosen, list) and all(is_row(row, 2) for row in chosen):
        xs, ys = ([row[k] for row in chosen] for k in (0, 1))
        return _columns({"x": xs, "y": ys, **beside}, xs)
    return value_table(chosen, options, report)

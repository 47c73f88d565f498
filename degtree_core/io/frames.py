"""Data frames and structured arrays, read by the names of their columns like any other table.

A data frame is known by its behaviour, so that no library of them is ever imported.
"""

import warnings
from dataclasses import replace
from typing import Any

import numpy as np

from degtree_core.errors import DegtreeError, worded
from degtree_core.model.instance import Instance
from degtree_core.notes import Remedy
from degtree_core.tables import headings
from degtree_core.tables.classifying import interpret
from degtree_core.tables.numerals import is_number
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.rows import Column
from degtree_core.tables.table import Table, of_columns

_INSTEAD = {
    "keep_degrees": "pass a plain array to keep the degrees",
    "places": "if so, name the columns lon and lat",
    "dimensions": "pass a plain array if all are coordinates",
    "no_edge": "Instance.from_costs takes no_edge",
    "symmetrise": "Instance.from_costs and Instance.from_edges take symmetrise",
    "skip_bad_rows": "a data frame's dropna leaves such rows out",
    "edges": "for edges, name the columns from, to and cost",
    "matrix": "for a matrix, use Instance.from_costs",
    "points": "for points, name the columns x and y",
}
"""`Instance` takes no options for reading. These are the ways to the same ends."""


def _for_frames(remedy: Remedy) -> str:
    choices = remedy.choices
    if remedy.effect == "reads three coordinates":
        return "pass the columns as a plain array to use three coordinates"
    if "columns" in choices and "read_as" not in choices:
        return _INSTEAD["edges" if len(choices["columns"] or ()) == 3 else "points"]
    return _INSTEAD.get(choices.get("read_as") or next(iter(choices)), "")


def frame_instance(frame: Any, metric: str | None) -> Instance:
    """The instance that a frame holds. What the reader had to assume is raised as a warning."""
    report = Report("untitled")
    try:
        table = frame_table(frame)
        if not table.sample:
            return Instance([])
        found = interpret(_with_axes(table), ReadOptions(metric=metric), report)
    except DegtreeError as error:
        raise DegtreeError(f"Cannot read the table: {worded(error, _for_frames)}") from None
    for note in report.notes:
        warnings.warn(note.worded(_for_frames), stacklevel=3)
    return found


def frame_table(frame: Any) -> Table:
    names, columns = _columns(frame)
    if not columns or len({len(column) for column in columns}) > 1:
        raise DegtreeError("it needs columns of one length.")
    index = getattr(frame, "index", None)
    if index is not None and not np.array_equal(np.asarray(index), np.arange(len(frame))):
        names, columns = ["", *names], [_cells(index), *columns]
    return of_columns(names, columns, unit="row")


def _with_axes(table: Table) -> Table:
    """A frame of just two columns of numbers needs no names. Any index gives the labels."""
    own = [i for i in range(table.width) if i or table.name(0)]
    if len(own) != 2 or headings.axes(table.names) or headings.ends(table.names):
        return table
    if not set(own) <= set(table.mostly(is_number)):
        return table
    axes = ["y", "x"] if headings.hint_at_swap(table.names, *own) else ["x", "y"]
    return replace(table, names=["label", *axes][-table.width :])


def _columns(frame: Any) -> tuple[list[str], list[Column]]:
    names = frame.dtype.names if isinstance(frame, np.ndarray) else getattr(frame, "columns", frame)
    keys = list(getattr(frame, "column_names", names))
    by_position = hasattr(frame, "iloc")  # in pandas, two columns may share a name
    columns = [frame.iloc[:, k] if by_position else frame[key] for k, key in enumerate(keys)]
    return [str(key).strip() for key in keys], list(map(_cells, columns))


def _cells(column: Any) -> Column:
    """Plain numbers stay an array. Otherwise a missing or masked cell becomes None."""
    values = np.asarray(column, dtype=object if isinstance(column, list | tuple) else None)
    if not values.ndim:
        raise DegtreeError("each of its columns must be a sequence.")
    missing = np.asarray(column.isna()) if hasattr(column, "iloc") else np.ma.getmask(column)
    if values.ndim == 1 and values.dtype.kind in "fiu" and not np.any(missing):
        return values
    cells = values.tolist()
    for row in np.nonzero(np.atleast_1d(missing))[0]:
        cells[row] = None
    return [cell.decode(errors="replace") if isinstance(cell, bytes) else cell for cell in cells]

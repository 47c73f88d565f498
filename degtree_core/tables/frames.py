"""Data frames and structured arrays, read by the names of their columns like any other table.

A data frame is known by its behaviour, so that no library of them is ever imported.
"""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from degtree_core.errors import DegtreeError
from degtree_core.tables import headings
from degtree_core.tables.choices import Layout, Report, without_flags
from degtree_core.tables.contents import Contents, contents
from degtree_core.tables.table import Column, Table, of_columns


def frame_contents(frame: Any) -> Contents:
    """What the reader had to assume is raised as a warning."""
    report = Report()
    try:
        table, plain = frame_table(frame)
        if not table.sample:
            return Contents(np.empty((0, 2)), None, None, None)
        by_position = plain and not headings.axes(table.names)
        found = contents(table, Layout(_first_two(table) if by_position else None), report)
    except DegtreeError as error:
        cause = without_flags(str(error)).replace("choose the columns", "name them x and y")
        raise DegtreeError(f"Cannot read the table: {cause}") from None
    for note in report.notes:
        advice = " Pass a plain array to keep the degrees." if "--keep-degrees" in note else ""
        warnings.warn(without_flags(note) + advice, stacklevel=3)
    return found


def frame_table(frame: Any) -> tuple[Table, bool]:
    """The table, and whether the frame is just two columns of numbers."""
    names, columns = _columns(frame)
    if not columns or len({len(column) for column in columns}) > 1:
        raise DegtreeError("it needs columns of one length.")
    plain = len(columns) == 2 and all(map(_is_numeric, columns))
    index = getattr(frame, "index", None)
    if index is not None and not np.array_equal(np.asarray(index), np.arange(len(frame))):
        names, columns = ["", *names], [_cells(index), *columns]
    return of_columns(names, columns, unit="row"), plain


def _first_two(table: Table) -> list[int]:
    """The frame's own two columns, counted from 1, with y second and any index as the labels."""
    x, y = table.width - 2, table.width - 1
    if headings.hint_at_swap(table.names, x, y):
        x, y = y, x
    return [x + 1, y + 1, *([1] if table.width > 2 else [])]


def _columns(frame: Any) -> tuple[list[str], list[Column]]:
    if isinstance(frame, np.ndarray):
        keys = list(frame.dtype.names or ())
    elif isinstance(frame, Mapping):
        keys = list(frame)
    else:
        keys = list(getattr(frame, "column_names", frame.columns))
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


def _is_numeric(column: Column) -> bool:
    return isinstance(column, np.ndarray) or all(isinstance(cell, int | float) for cell in column)

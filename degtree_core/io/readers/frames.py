"""Data frames and structured arrays, read by the names of their columns like any other table.

A data frame is known by its behaviour, so that no library of them is ever imported.
"""

import re
import warnings
from typing import Any

import numpy as np

from degtree_core.errors import DegtreeError
from degtree_core.io.graphs.values import read_columns
from degtree_core.model.instance import Instance
from degtree_core.tables import headings
from degtree_core.tables.choices import Layout, Report, without_flags
from degtree_core.tables.contents import contents
from degtree_core.tables.numerals import is_number
from degtree_core.tables.roles import mostly
from degtree_core.tables.table import Column, Table, of_columns

_ADVICE = {
    "--keep-degrees": " Pass a plain array to keep the degrees.",
    "--places": " If so, name the columns lon and lat.",
    "three coordinates": " Pass the columns as a plain array to use three coordinates.",
    "--as": " To choose, name the columns x and y, or from, to and cost.",
}


def frame_instance(frame: Any, metric: str | None) -> Instance:
    """What the reader had to assume is raised as a warning."""
    report = Report("untitled")
    try:
        table = frame_table(frame)
        if not table.sample:
            return Instance([])
        found = read_columns(table, Layout(metric=metric), report)
        found = found or contents(table, Layout(_by_position(table), metric=metric), report)
    except DegtreeError as error:
        cause = without_flags(str(error))
        cause = re.sub(": say so if .*", ": name them x and y, or from, to and cost.", cause)
        raise DegtreeError(f"Cannot read the table: {cause}") from None
    for note in report.notes:
        advice = next((advice for flag, advice in _ADVICE.items() if flag in note), "")
        warnings.warn(without_flags(note) + advice, stacklevel=3)
    return found


def frame_table(frame: Any) -> Table:
    names, columns = _columns(frame)
    if not columns or len({len(column) for column in columns}) > 1:
        raise DegtreeError("it needs columns of one length.")
    index = getattr(frame, "index", None)
    if index is not None and not np.array_equal(np.asarray(index), np.arange(len(frame))):
        names, columns = ["", *names], [_cells(index), *columns]
    return of_columns(names, columns, unit="row")


def _by_position(table: Table) -> list[int] | None:
    """A frame of just two columns of numbers needs no names. Any index gives the labels."""
    own = [i for i in range(table.width) if i or table.name(0)]
    if len(own) != 2 or headings.axes(table.names) or not set(own) <= set(mostly(table, is_number)):
        return None
    x, y = own[::-1] if headings.hint_at_swap(table.names, *own) else own
    return [x + 1, y + 1, *([1] if table.width > 2 else [])]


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

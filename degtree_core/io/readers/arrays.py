"""numpy's .npy. The header is checked before anything is allocated, and nothing is unpickled."""

import io
import math
import warnings

import numpy as np

from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import check_count
from degtree_core.io.readers.values import rows_table
from degtree_core.tables.choices import Layout, Report
from degtree_core.tables.frames import frame_table
from degtree_core.tables.table import Table, of_columns

MOST_COLUMNS = 1000


def read_npy(data: bytes, layout: Layout, report: Report) -> Table | None:
    if not data.startswith(b"\x93NUMPY"):
        return None
    file, npy = io.BytesIO(data), np.lib.format
    try:
        with warnings.catch_warnings(action="ignore"):
            old = npy.read_magic(file) == (1, 0)
            header = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(file)
    except Exception:  # numpy lets through whatever its literal parser raises
        raise DegtreeError("its .npy header is broken.") from None
    shape, by_column, dtype = header
    if dtype.hasobject or not dtype.itemsize or not (dtype.names or dtype.kind in "fiu"):
        raise DegtreeError(f"its array holds {str(dtype)[:60]}, not plain numbers.")
    if dtype.names:
        fits = len(shape) == 1
    else:
        fits = len(shape) == 2 and shape[1] >= 2 and (shape[1] <= MOST_COLUMNS or shape[0] == 2)
    if not fits or shape[0] < 1:
        raise DegtreeError(f"its array has the shape {shape}, not (n, 2).")
    check_count(max(shape))
    if len(data) - file.tell() < math.prod(shape) * dtype.itemsize:
        raise DegtreeError(f"it is cut short of its {shape[0]:,} points.")
    values = np.frombuffer(data, dtype, math.prod(shape), file.tell())
    if dtype.names:
        return frame_table(values)[0]
    values = values.reshape(shape, order="F" if by_column else "C")
    if shape[0] == 2 or layout.points_in:
        return rows_table(values.tolist(), layout, report)
    return of_columns((), list(values.T), unit="row")

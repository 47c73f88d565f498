"""numpy's .npy. The header is checked before anything is allocated, and nothing is unpickled."""

import io
import math
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import check_count
from degtree_core.io.readers.values import rows_table
from degtree_core.tables.choices import Layout, Report
from degtree_core.tables.table import Table, of_columns

NPY = b"\x93NUMPY"


def read_npy(data: bytes) -> NDArray[Any]:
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
    if len(shape) != (1 if dtype.names else 2) or min(shape) < 1 or shape[1:] == (1,):
        raise DegtreeError(f"its array has the shape {shape}, not (n, 2) or that of a matrix.")
    if len(data) - file.tell() < math.prod(shape) * dtype.itemsize:
        raise DegtreeError(f"it is cut short of its {shape[0]:,} rows.")
    values = np.frombuffer(data, dtype, math.prod(shape), file.tell())
    return values.reshape(shape, order="F" if by_column else "C")


def array_table(values: NDArray[Any], layout: Layout, report: Report) -> Table:
    if len(values) == 2 or layout.points_in:
        check_count(max(values.shape))
        return rows_table(values.tolist(), layout, report)
    return of_columns((), list(values.T), unit="row")

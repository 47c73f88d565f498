"""numpy's .npy. The header is checked before anything is allocated, and nothing is unpickled."""

import io
import math
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from degtree_core.errors import DegtreeError
from degtree_core.io.frames import frame_table
from degtree_core.io.values.nested import array_table
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.table import Table


def signature(data: bytes) -> bool:
    return data.startswith(b"\x93NUMPY")


def read(data: bytes, options: ReadOptions, report: Report) -> Table:
    array = _array(data)
    return frame_table(array) if array.dtype.names else array_table(array)


def _array(data: bytes) -> NDArray[Any]:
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

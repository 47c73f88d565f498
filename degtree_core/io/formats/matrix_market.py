"""The Matrix Market's format, through scipy."""

import io
import re
from typing import Any

from degtree_core.costs.graph import check_edge_count
from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import check_count
from degtree_core.model.instance import Instance
from degtree_core.tables.building import check_side, numbered, of_matrix
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report

_BANNER = re.compile(r"\s*%%?MatrixMarket\b", re.IGNORECASE)
"""The standard has two percent signs, and many collections of networks write one."""


def signature(text: str) -> bool:
    return _BANNER.match(text) is not None


def read(text: str, options: ReadOptions, report: Report) -> Instance:
    import scipy.io  # slow to import

    text = _BANNER.sub("%%MatrixMarket", text.replace("\xa0", " "), count=1).rstrip() + "\n"
    try:
        rows, columns, entries, form, field, _ = scipy.io.mminfo(io.StringIO(text))
        (check_side if form == "array" else check_count)(max(rows, columns))
        check_edge_count(entries // 2)
        if field == "complex":
            raise DegtreeError("its entries are complex numbers, and a cost must be real.")
        matrix: Any = scipy.io.mmread(io.StringIO(text))
    except DegtreeError:
        raise
    except (ValueError, OverflowError, RuntimeError) as error:
        raise DegtreeError(f"its matrix is damaged: {brief(str(error), 100)}.") from None
    if field == "pattern":
        report.note("The edges have no costs, so each costs 1.")
        matrix.sum_duplicates()
        matrix.data[:] = 1
    costs = matrix.astype(float) if form == "array" else matrix
    return of_matrix(numbered(rows), costs, options, report)

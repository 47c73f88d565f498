"""Excel workbooks (.xlsx), through openpyxl. A formula gives the value that was saved with it."""

import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from typing import Any, TypeVar

from degtree_core.errors import DegtreeError
from degtree_core.io.readers.cells import Grid, has_point, trimmed
from degtree_core.io.readers.grid import grid_table
from degtree_core.io.readers.packed import ZIP, unzip
from degtree_core.tables.choices import Layout, Report
from degtree_core.tables.table import SAMPLE, Row, Table, text_of

MOST_ROWS = 2**20
"""As in Excel."""
MOST_CELLS = 50_000_000
"""Empty ones included: a few bytes can name a cell in the 16,000th column."""

Result = TypeVar("Result")


def read_workbook(data: bytes, layout: Layout, report: Report) -> Table | None:
    if not data.startswith(ZIP):
        return None
    book = _open(unzip(data))
    sheets = book.worksheets
    if layout.part is None:
        filled = [sheet for sheet in sheets if any(map(has_point, islice(_rows(sheet), SAMPLE)))]
        sheets = sorted(filled, key=lambda sheet: sheet.sheet_state != "visible") or sheets[:1]
    if not sheets:
        raise DegtreeError("its workbook has no sheet.")
    names = [str(sheet.title) for sheet in book.worksheets]
    if len(sheets) > 1 and layout.part is None:
        report.doubt(
            f"{len(sheets)} sheets hold numbers, and only {sheets[0].title!r} was read "
            f"(--part {names.index(sheets[1].title) + 1} reads the next)."
        )
    wanted = names.index(sheets[0].title) + 1 if layout.part is None else layout.part
    sheet = book.worksheets[report.pick(names, "sheet", wanted)]
    table = grid_table(Grid(_rows(sheet), ", ", unit="row"), layout, report)
    return replace(table, title=f"{report.source}-{sheet.title}") if len(sheets) > 1 else table


def _open(members: dict[str, bytes]) -> Any:
    """openpyxl gets a copy that is already unpacked, so that it cannot exceed the limit."""
    import openpyxl

    if "[Content_Types].xml" not in members or not any(name.startswith("xl/") for name in members):
        raise DegtreeError("it is a spreadsheet or zip file, but not .xlsx; save it as CSV.")
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return _guarded(
        lambda: openpyxl.load_workbook(copy, read_only=True, data_only=True, keep_links=False)
    )


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs declare them wrongly
    rows, cells = enumerate(sheet.iter_rows(values_only=True), 1), 0
    while batch := _guarded(lambda: list(islice(rows, SAMPLE))):
        for number, values in batch:
            cells += len(values)
            if number > MOST_ROWS or cells > MOST_CELLS:
                raise DegtreeError("its sheet has too many rows or cells: save the points as CSV.")
            if texts := trimmed(list(map(text_of, values))):
                yield Row(number, texts)


def _guarded(work: Callable[[], Result]) -> Result:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            return work()
    except Exception:  # openpyxl lets through whatever its XML parser and its classes raise
        raise DegtreeError("its workbook is damaged.") from None

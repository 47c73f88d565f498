"""Other programs' formats. Each reader knows its own by content, and makes a table of it."""

from collections.abc import Callable

from degtree_core.io.readers.arrays import read_npy
from degtree_core.io.readers.counted import read_blocks, read_concorde, read_triangle
from degtree_core.io.readers.delimited import read_delimited
from degtree_core.io.readers.literals import read_literal
from degtree_core.io.readers.sections import read_solomon, read_steinlib, read_tsplib
from degtree_core.io.readers.wkt import read_wkt
from degtree_core.io.readers.workbooks import read_workbook
from degtree_core.tables.choices import Layout, Report
from degtree_core.tables.table import Table

BINARY: tuple[Callable[[bytes, Layout, Report], Table | None], ...] = (read_npy, read_workbook)
TEXT: tuple[Callable[[str, Layout, Report], Table | None], ...] = (
    read_tsplib,
    read_steinlib,
    read_solomon,
    read_wkt,
    read_literal,
    read_triangle,
    read_concorde,
    read_blocks,
)
"""Tried in turn. A reader answers None to what is not in its format."""


def binary_table(data: bytes, layout: Layout, report: Report) -> Table | None:
    return next(filter(None, (read(data, layout, report) for read in BINARY)), None)


def text_table(text: str, layout: Layout, report: Report) -> Table:
    """Text in no other format is read as rows and columns."""
    found = next(filter(None, (read(text, layout, report) for read in TEXT)), None)
    return found or read_delimited(text, layout, report)

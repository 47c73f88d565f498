"""Telling a file's format from its content, and handing it to its reader."""

import re
from collections.abc import Callable, Iterator
from typing import Any

from numpy.typing import NDArray

from degtree_core.errors import DegtreeError
from degtree_core.io import foreign
from degtree_core.io.documents import Document, from_object
from degtree_core.io.fields import BrokenJSON, parse_json
from degtree_core.io.graphs import libraries, networks, streams, tables, values
from degtree_core.io.markup import root_name
from degtree_core.io.readers.arrays import NPY, array_table, read_npy
from degtree_core.io.readers.cells import Grid, head_of, rows_of, usual_separator
from degtree_core.io.readers.counted import read_blocks, read_concorde, read_triangle
from degtree_core.io.readers.delimited import read_delimited, undecorated
from degtree_core.io.readers.frames import frame_table
from degtree_core.io.readers.geojson import is_geojson
from degtree_core.io.readers.grid import grid_table
from degtree_core.io.readers.literals import parse_literal
from degtree_core.io.readers.packed import ZIP, gunzip, unzip
from degtree_core.io.readers.sections import read_solomon, read_steinlib, read_tsplib
from degtree_core.io.readers.values import value_table
from degtree_core.io.readers.wkt import read_wkt
from degtree_core.io.readers.workbooks import sheet_rows
from degtree_core.io.text import decode, unfenced
from degtree_core.io.waypoints import read_gpx, read_kml
from degtree_core.tables import headings
from degtree_core.tables.choices import Layout, Report
from degtree_core.tables.table import Row, Table

_JSON = re.compile(r"\s*(?:\{|\[\s*(?:[\[\]{\"]|$))")
_OUR_FIELDS = {"format", "version", "instance", "solution"}
OURS = "document"
_WORKBOOK = "xl/workbook.xml"

Found = Document | Table


def parse(data: bytes, layout: Layout, report: Report) -> Found:
    """One of our documents, an instance with costs, or a table of points."""
    data = gunzip(data)
    if data.startswith(ZIP):
        members = unzip(data)
        if _WORKBOOK in members:
            return _sheet(sheet_rows(members, layout, report), layout, report)
        if {"format.npy", "shape.npy"} <= set(members):
            return values.read_sparse(data, layout, report)
        data = _member(members, layout, report)
    if data.startswith(NPY):
        return _array(read_npy(data), layout, report)
    text = unfenced(decode(data, report.notes))
    if root := root_name(text):
        if root not in _XML:
            raise foreign.other_xml(root)
        return _XML[root](text, layout, report)
    foreign.check_text(text)
    if _JSON.match(text):
        return _value(_json_or_literal(text), layout, report)
    for read in _TEXT:
        if (found := read(text, layout, report)) is not None:
            return found
    check_wants_points(layout)
    return read_delimited(text, layout, report)


def check_wants_points(layout: Layout) -> None:
    if layout.read_as in ("edges", "matrix"):
        what = {"edges": "list of edges, with two ends and a cost to a row"}
        raise DegtreeError(f"it holds no {what.get(layout.read_as, 'square matrix or triangle')}.")


def _member(members: dict[str, bytes], layout: Layout, report: Report) -> bytes:
    """The map in a .kmz, or an array in an .npz, where costs come before anything else."""
    inner = {
        name[:-4]: data for name, data in members.items() if name.lower().endswith((".kml", ".npy"))
    }
    if not inner:
        raise foreign.other_zip(members)
    names = sorted(inner, key=lambda name: not headings.named([name], values.HOLDERS))
    return inner[names[report.pick(names, "part", layout.part)]]


def _sheet(rows: Callable[[], Iterator[Row]], layout: Layout, report: Report) -> Found:
    try:
        found = tables.read_table(tables.cells_in(rows(), "row"), layout, report)
    except DegtreeError:
        report.check_saved()  # the likelier cause
        raise
    if found is not None:
        report.check_saved()
        return found
    return grid_table(Grid(rows(), ", ", unit="row"), layout, report)


def _array(array: NDArray[Any], layout: Layout, report: Report) -> Found:
    if array.dtype.names:
        return _named_columns(frame_table(array), layout, report)
    return values.read_array(array, layout, report) or array_table(array, layout, report)


def _named_columns(table: Table, layout: Layout, report: Report) -> Found:
    costs = values.read_columns(table, layout, report) if table.names and not table.fixed else None
    return costs or table


def cells_of(data: bytes, report: Report) -> Grid:
    """The rows of a workbook or of separated text, whatever they hold."""
    data = gunzip(data)
    if data.startswith(ZIP):
        if _WORKBOOK not in (members := unzip(data)):
            raise foreign.other_zip(members)
        return Grid(sheet_rows(members, Layout(), report)(), ", ", unit="row")
    text = re.sub(r'\A"?sep=."?\n', "\n", unfenced(decode(data, report.notes)))  # Excel's hint
    if root := root_name(text):
        raise foreign.other_xml(root)
    text = undecorated(text) if "|" in text else text
    if (separator := usual_separator(head_of(text))) == " ":  # one column, but for empty ones
        separator = next((mark for mark in ",;|" if f"{mark}\n" in text + "\n"), "\t")
    return Grid(rows_of(text, separator), separator + (" " if f"{separator} " in text else ""))


def _json_or_literal(text: str) -> Any:
    """What starts like JSON may be a list from Python, numpy or Mathematica."""
    try:
        return parse_json(text, lists_are_points=True)
    except BrokenJSON:
        if '"format"' in text or (value := parse_literal(text)) is None:
            raise
        return value


def _literal(text: str, layout: Layout, report: Report) -> Found | None:
    return None if (value := parse_literal(text)) is None else _value(value, layout, report)


def _is_ours(value: Any) -> bool:
    fields = set(value) if isinstance(value, dict) and not is_geojson(value) else set()
    return "format" in fields or len(_OUR_FIELDS & fields) > 1


def _value(value: Any, layout: Layout, report: Report) -> Found:
    if _is_ours(value):
        report.read_as = OURS
        return from_object(value)
    graph = None if is_geojson(value) else values.read_value(value, layout, report)
    return graph or _named_columns(value_table(value, layout, report), layout, report)


_XML: dict[str, Callable[[str, Layout, Report], Found]] = {
    "gpx": read_gpx,
    "kml": read_kml,
    "graphml": networks.read_graphml,
}
_TEXT: tuple[Callable[[str, Layout, Report], Found | None], ...] = (
    *(libraries.read_tsplib_matrix, read_tsplib, libraries.read_steinlib_graph, read_steinlib),
    *(libraries.read_dimacs, libraries.read_matrix_market, read_solomon, read_wkt, _literal),
    *(read_triangle, read_concorde, streams.read_counted_edges, tables.read_text_table),
    *(streams.read_cost_stream, read_blocks),
)
"""Tried in turn. A reader answers None to what is not in its format."""

"""Telling a file's format from its content, and handing it to its reader."""

import re
from typing import Any

from degtree_core.io import foreign
from degtree_core.io.documents import Document, from_object
from degtree_core.io.fields import BrokenJSON, parse_json
from degtree_core.io.markup import root_name
from degtree_core.io.readers.arrays import read_npy
from degtree_core.io.readers.cells import Grid, head_of, rows_of, usual_separator
from degtree_core.io.readers.counted import read_blocks, read_concorde, read_triangle
from degtree_core.io.readers.delimited import read_delimited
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
from degtree_core.tables.choices import Layout, Report
from degtree_core.tables.table import Table

_JSON = re.compile(r"\s*(?:\{|\[\s*(?:[\[\]{\"]|$))")
_OUR_FIELDS = {"format", "version", "instance", "solution"}
_WORKBOOK = "xl/workbook.xml"
_XML = {"gpx": read_gpx, "kml": read_kml}


def parse(data: bytes, layout: Layout, report: Report) -> Document | Table:
    data = gunzip(data)
    if data.startswith(ZIP):
        members = unzip(data)
        if _WORKBOOK in members:
            rows = sheet_rows(members, layout, report)
            return grid_table(Grid(rows(), ", ", unit="row"), layout, report)
        inner = [name for name in members if name.lower().endswith(".kml")]
        if not inner:
            raise foreign.other_zip(members)
        data = members[inner[report.pick(inner, "map", layout.part)]]
    if table := read_npy(data, layout, report):
        return table
    text = unfenced(decode(data, report.notes))
    if root := root_name(text):
        if root not in _XML:
            raise foreign.other_xml(root)
        return _XML[root](text, report)
    foreign.check_text(text)
    if _JSON.match(text):
        return _value(_json_or_literal(text), layout, report)
    for read in _TEXT:
        if (found := read(text, layout, report)) is not None:
            return found
    return read_delimited(text, layout, report)


def cells_of(data: bytes, report: Report) -> Grid:
    """The rows of a workbook or of separated text, whatever they hold."""
    data = gunzip(data)
    if data.startswith(ZIP):
        if _WORKBOOK not in (members := unzip(data)):
            raise foreign.other_zip(members)
        return Grid(sheet_rows(members, Layout(), report)(), ", ", unit="row")
    text = re.sub(r'\A"?sep=."?\n', "\n", decode(data, report.notes))  # Excel's hint
    if root := root_name(text):
        raise foreign.other_xml(root)
    separator = usual_separator(head_of(text)).replace(" ", "\t")
    return Grid(rows_of(text, separator), separator + (" " if f"{separator} " in text else ""))


def _json_or_literal(text: str) -> Any:
    """What starts like JSON may be a list from Python, numpy or Mathematica."""
    try:
        return parse_json(text, lists_are_points=True)
    except BrokenJSON:
        if '"format"' in text or (value := parse_literal(text)) is None:
            raise
        return value


def _literal(text: str, layout: Layout, report: Report) -> Document | Table | None:
    return None if (value := parse_literal(text)) is None else _value(value, layout, report)


def _value(value: Any, layout: Layout, report: Report) -> Document | Table:
    fields = set(value) if isinstance(value, dict) and not is_geojson(value) else set()
    if "format" in fields or len(_OUR_FIELDS & fields) > 1:
        return from_object(value)
    return value_table(value, layout, report)


_TEXT = (
    *(read_tsplib, read_steinlib, read_solomon, read_wkt, _literal),
    *(read_triangle, read_concorde, read_blocks),
)
"""Tried in turn. A reader answers None to what is not in its format."""

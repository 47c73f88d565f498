"""JSON, and lists as languages write them: degtree's own documents, GeoJSON, graphs and tables."""

import re
from typing import Any

from degtree_core.io.documents import Document, from_object
from degtree_core.io.fields import BrokenJSON, parse_json
from degtree_core.io.values.geojson import is_geojson
from degtree_core.io.values.graphs import graph_in
from degtree_core.io.values.literals import is_literal, parse_literal
from degtree_core.io.values.nested import value_table
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import OURS, Report
from degtree_core.tables.table import Table

_JSON = re.compile(r"\s*(?:\{|\[\s*(?:[\[\]{\"]|$))")
_OUR_FIELDS = {"format", "version", "instance", "solution"}


def signature(text: str) -> bool:
    return bool(_JSON.match(text)) or is_literal(text)


def read(text: str, options: ReadOptions, report: Report) -> Document | Table:
    value = _json(text) if _JSON.match(text) else parse_literal(text)
    fields = value if isinstance(value, dict) and not is_geojson(value) else {}
    if "format" in fields or len(_OUR_FIELDS & set(fields)) > 1:
        report.read_as = OURS
        return from_object(value)
    graph = graph_in(fields, options, report) if options.read_as != "points" else None
    return value_table(value, options, report) if graph is None else graph


def _json(text: str) -> Any:
    """Parse what starts like JSON. It may yet be a list from Python, numpy or Mathematica."""
    try:
        return parse_json(text, lists_are_points=True)
    except BrokenJSON:
        if '"format"' in text or not is_literal(text):
            raise
    return parse_literal(text)

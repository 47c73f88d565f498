"""Geometries in well-known text, such as POINT (12 40) or MULTIPOINT ((12 40), (35 7))."""

import re

from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import check_count
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.pairs import WKT, is_in_degrees
from degtree_core.tables.report import Report
from degtree_core.tables.table import Table, of_columns

_START = re.compile(rf"[\s\"'\[<]*+(?:{WKT}[\s(]++)+[-+0-9.eE]+[ \t]+[-+0-9.]", re.IGNORECASE)
_PIECE = re.compile(rf"({WKT})|\(([^()A-DF-Z]*+)\)|[\s(),;\"'\[\]<>]|(.)", re.IGNORECASE)


def signature(text: str) -> bool:
    """Nothing but geometries. With more, the text is a table that has a column of them."""
    head = text[: text.rfind(")", 0, 4096) + 1]
    return bool(_START.match(text)) and not any(piece[3] for piece in _PIECE.finditer(head))


def read(text: str, options: ReadOptions, report: Report) -> Table:
    cells, lines, kinds = list[str](), list[int](), set[str]()
    kind, line, counted_to = "", 1, 0
    for piece in _PIECE.finditer(text):
        if piece[3]:
            line += text.count("\n", counted_to, piece.start())
            raise DegtreeError(f"on line {line}, {brief(piece[3])} is no part of a geometry.")
        kind = (piece[1] or kind).upper()
        if piece[2] is None:
            continue
        line += text.count("\n", counted_to, piece.start())
        counted_to = piece.start()
        check_count(len(cells) + piece[2].count(","))
        positions = [position.split() for position in piece[2].split(",")]
        if not all(2 <= len(position) <= 4 for position in positions):
            raise DegtreeError(f"on line {line}, {brief(piece[0])} is not a list of points.")
        if "POLYGON" in kind and len(positions) > 1 and positions[0] == positions[-1]:
            positions.pop()
        kinds.add("point" if "POINT" in kind else "line")
        kinds.update("height" for position in positions if len(position) > 2)
        cells += [f"{position[0]} {position[1]}" for position in positions]
        lines += [line] * len(positions)
    if text.count("(") != text.count(")"):
        raise DegtreeError("its brackets do not match: it may be cut short.")
    if "line" in kinds:
        report.note("The corners of lines and polygons were read as points.")
    if "height" in kinds:
        report.note("Only the first two coordinates of each point were used.")
    prefix = "SRID=4326;" if is_in_degrees(text.lstrip(" \n\"'")) else ""
    return of_columns(["geometry"], [[f"{prefix}POINT ({cell})" for cell in cells]], lines)

"""TSPLIB (G. Reinelt, ORSA Journal on Computing 3(4), 1991). Its costs win over coordinates."""

import re
from typing import NamedTuple

import numpy as np

from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import Floats, check_count
from degtree_core.io.benchmarks import drawing_points, node_count
from degtree_core.model.instance import Instance
from degtree_core.notes import choosing
from degtree_core.tables.building import VertexList, check_side, numbered, of_matrix
from degtree_core.tables.number_parser import all_numbers
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.rows import Row, lines_of
from degtree_core.tables.shapes.points import read_points
from degtree_core.tables.shapes.streams import triangle
from degtree_core.tables.table import Table, check_declared, of_nodes

_BY_LINE = re.IGNORECASE | re.MULTILINE
_MARK = re.compile(
    r"^[ \t]*(?:(?:NODE_COORD|DISPLAY_DATA|EDGE_WEIGHT)_SECTION\b|EDGE_WEIGHT_TYPE[ \t]*:)",
    _BY_LINE,
)
_KEYWORD = re.compile(r"([A-Za-z_]+)\s*(?::\s*(.*))?")
_WEIGHTS = re.compile(r"^[ \t]*EDGE_WEIGHT_SECTION[ \t]*:?", _BY_LINE)
_NEXT_KEYWORD = re.compile(r"\n[ \t]*(?:EOF|[A-Z_]+_SECTION|[A-Z_]+[ \t]*:)", re.IGNORECASE)
_TRIANGLE = re.compile(r"(UPPER|LOWER)(_DIAG)?_(ROW|COL)")
_COORDINATES = ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION")
_METRICS = {"EUC_2D": "rounded", "EUC_3D": "rounded", "CEIL_2D": "ceiling"}


class _Parts(NamedTuple):
    header: dict[str, str]
    nodes: list[Row]
    """The lines of the coordinates, if there are any."""

    @property
    def metric(self) -> str:
        return self.header.get("EDGE_WEIGHT_TYPE", "EUC_2D").upper()


def signature(text: str) -> bool:
    return _MARK.search(text, 0, 65_536) is not None


def read(text: str, options: ReadOptions, report: Report) -> Instance | Table:
    weights, first_line = None, 0
    if start := _WEIGHTS.search(text):  # cut the costs out, which are parsed in bulk
        end = _NEXT_KEYWORD.search(text, start.end())
        stop = end.start() if end else len(text)
        weights, first_line = text[start.end() : stop], text.count("\n", 0, start.end()) + 1
        text = text[: start.end()] + "\n" * weights.count("\n") + text[stop:]
    parts = _parts(text, report)
    if weights is not None and options.read_as != "points":
        return _explicit(parts, weights, first_line, options, report)
    table = _nodes(parts)
    if weights is not None:
        report.note("The file's display coordinates are used, with plain Euclidean distance.")
    elif not (parts.metric.startswith("EUC_") or options.metric):
        report.note(
            f"The file names the {parts.metric[:20]} metric; plain Euclidean distance is used.",
            choosing("uses the file's own", metric="file"),
        )
    elif options.metric == "file" and re.fullmatch("(MAN|MAX)_[23]D", parts.metric):
        return _by_norm(table, parts.metric, options, report)
    return table


def _parts(text: str, report: Report) -> _Parts:
    header, sections, section = dict[str, str](), dict[str, list[Row]](), ""
    for number, line in enumerate(map(str.strip, lines_of(text)), 1):
        keyword = _KEYWORD.fullmatch(line) if line[:1].isalpha() else None
        key = keyword[1].upper() if keyword else ""
        if key == "EOF":
            break
        if key.endswith("_SECTION"):
            sections.setdefault(section := key, [])
            if key not in (*_COORDINATES, "EDGE_WEIGHT_SECTION"):
                what = key[:-8][:40].lower().replace("_", " ")
                report.note(f"The file's {what} {'were' if what[-1:] == 's' else 'was'} not used.")
        elif keyword and keyword[2] is not None:
            header[key] = keyword[2]
            if key == "DIMENSION":
                node_count(keyword[2], f"DIMENSION on line {number}")
        elif line and section in _COORDINATES:
            sections[section].append(Row(number, line.split()))
            check_count(len(sections[section]))
    report.source = header.get("NAME") or report.source
    return _Parts(header, next(filter(None, map(sections.get, _COORDINATES)), []))


def _nodes(parts: _Parts) -> Table:
    if not parts.nodes:
        raise DegtreeError("it has no coordinates.")
    if "DIMENSION" in parts.header:
        check_declared(int(parts.header["DIMENSION"]), len(parts.nodes))
    solid = parts.metric.endswith("3D") or parts.header.get("NODE_COORD_TYPE") == "THREED_COORDS"
    metric = _METRICS.get(parts.metric, parts.metric.lower())
    return of_nodes(parts.nodes, 4 if solid else 3, solid, metric=metric)


def _explicit(
    parts: _Parts, weights: str, first_line: int, options: ReadOptions, report: Report
) -> Instance:
    if "DIMENSION" not in parts.header:
        raise DegtreeError("its matrix has no DIMENSION.")
    check_side(n := int(parts.header["DIMENSION"]))
    form = parts.header.get("EDGE_WEIGHT_FORMAT", "FULL_MATRIX").upper()
    matrix, vertices = _matrix(all_numbers(weights, first_line), n, form), numbered(n)
    if parts.nodes:
        vertices = vertices._replace(points=drawing_points(_nodes(parts), n))
        report.note(
            "The file's own costs are used, and its coordinates only say where to draw.",
            choosing("uses the distances between them", read_as="points"),
        )
    return of_matrix(vertices, matrix, options, report)


def _matrix(numbers: Floats, n: int, form: str) -> Floats:
    half = _TRIANGLE.fullmatch(form)
    if not half and form != "FULL_MATRIX":
        raise DegtreeError(f"TSPLIB has no matrix in the EDGE_WEIGHT_FORMAT {brief(form)}.")
    size = n * (n + (1 if half[2] else -1)) // 2 if half else n * n
    if len(numbers) != size:
        raise DegtreeError(
            f"a {form} of {n:,} nodes has {size:,} costs, but it holds {len(numbers):,}."
        )
    if not half:
        return numbers.reshape(n, n)
    lower = (half[1] == "LOWER") == (half[3] == "ROW")  # by columns, each is the other by rows
    return triangle(numbers, n, lower, bool(half[2]))


def _by_norm(table: Table, norm: str, options: ReadOptions, report: Report) -> Instance:
    """The rounded Manhattan and maximum metrics are no instance's own, so they become a matrix."""
    found = read_points(table, ReadOptions(), report)
    check_side(n := len(found.points))
    matrix, combine = np.zeros((n, n)), np.add if norm.startswith("MAN") else np.maximum
    for axis in found.points.T:
        combine(matrix, np.abs(axis[:, None] - axis), out=matrix)
    vertices = VertexList(n, found.labels, None, found.points)
    return of_matrix(vertices, np.floor(matrix + 0.5), options, report)

"""The graphs of TSPLIB, SteinLib, the DIMACS challenges and the Matrix Market."""

import io
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from degtree_core.costs.graph import check_edge_count
from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import Floats, check_count
from degtree_core.io.graphs.building import Vertices, check_side, numbered, of_matrix
from degtree_core.io.graphs.edge_lists import Columns, EdgeList
from degtree_core.io.graphs.streams import numbers_of, triangle
from degtree_core.io.readers import sections
from degtree_core.io.readers.cells import numbered_lines
from degtree_core.io.readers.sections import BY_LINE
from degtree_core.model.instance import Instance
from degtree_core.tables.choices import Layout, Report
from degtree_core.tables.contents import contents
from degtree_core.tables.table import Row, Table

_WEIGHTS = re.compile(r"^[ \t]*EDGE_WEIGHT_SECTION[ \t]*:?", BY_LINE)
_NEXT_KEYWORD = re.compile(r"\n[ \t]*(?:EOF|[A-Z_]+_SECTION|[A-Z_]+[ \t]*:)", re.IGNORECASE)
_TRIANGLE = re.compile(r"(UPPER|LOWER)(_DIAG)?_(ROW|COL)")
_DIMACS = re.compile(r"\A(?:\s*c\b.*\n)*+\s*p +\w+ +([0-9]{1,12}) +([0-9]{1,12})")


def _drawn_at(table: Table | None, count: int) -> Floats | None:
    """Coordinates that only say where to draw, in the order of the nodes' numbers."""
    if table is None:
        return None
    found = contents(table, Layout(), Report())
    numbers = numbers_of(" ".join(found.labels or ()))
    if not np.array_equal(np.sort(numbers), np.arange(1, count + 1)):
        raise DegtreeError(f"its coordinates are not those of the nodes 1 to {count:,}.")
    return found.points[np.argsort(numbers)]


def read_tsplib_matrix(text: str, layout: Layout, report: Report) -> Instance | None:
    """Explicit costs win over coordinates. The metrics that no instance has become a matrix."""
    if layout.read_as == "points" or not sections.TSPLIB.search(text, 0, sections.HEAD):
        return None
    start = _WEIGHTS.search(text)
    if start is None:
        return _tsplib_norm(text, layout, report) if layout.metric == "file" else None
    end = _NEXT_KEYWORD.search(text, start.end())
    stop = end.start() if end else len(text)
    rest = text[: start.end()] + "\n" * text.count("\n", start.end(), stop) + text[stop:]
    header, parts = sections.tsplib_parts(rest, report)
    if "DIMENSION" not in header:
        raise DegtreeError("its matrix has no DIMENSION.")
    check_side(n := int(header["DIMENSION"]))
    numbers = numbers_of(text[start.end() : stop], text.count("\n", 0, start.end()) + 1)
    form = header.get("EDGE_WEIGHT_FORMAT", "FULL_MATRIX").upper()
    half = _TRIANGLE.fullmatch(form)
    if not half and form != "FULL_MATRIX":
        raise DegtreeError(f"TSPLIB has no matrix in the EDGE_WEIGHT_FORMAT {brief(form)}.")
    size = n * (n + (1 if half[2] else -1)) // 2 if half else n * n
    if len(numbers) != size:
        raise DegtreeError(
            f"a {form} of {n:,} nodes has {size:,} costs, but it holds {len(numbers):,}."
        )
    if half:  # one triangle by columns is the other by rows
        matrix = triangle(numbers, n, (half[1] == "LOWER") == (half[3] == "ROW"), bool(half[2]))
    else:
        matrix = numbers.reshape(n, n)
    placed = any(parts.values())
    points = _drawn_at(sections.read_tsplib(rest, Layout(), Report()) if placed else None, n)
    if placed:
        report.note(
            "The file's own costs are used, and its coordinates only say where to draw "
            "(--as points uses the distances between them)."
        )
    return of_matrix(numbered(n)._replace(points=points), matrix, layout, report)


def _tsplib_norm(text: str, layout: Layout, report: Report) -> Instance | None:
    norm = re.search(
        r"EDGE_WEIGHT_TYPE\s*:\s*(MAN|MAX)_[23]D", text[: sections.HEAD], re.IGNORECASE
    )
    table = norm and sections.read_tsplib(text, layout, report)
    if not (norm and table):
        return None
    found = contents(table, Layout(), report)
    check_side(n := len(found.points))
    matrix, combine = np.zeros((n, n)), np.add if norm[1].upper() == "MAN" else np.maximum
    for axis in found.points.T:
        combine(matrix, np.abs(axis[:, None] - axis), out=matrix)
    return of_matrix(
        Vertices(n, found.labels, None, found.points), np.floor(matrix + 0.5), layout, report
    )


def read_steinlib_graph(text: str, layout: Layout, report: Report) -> Instance | None:
    """A file with no edges is left to the reader of its points."""
    if layout.read_as == "points" or not sections.STEINLIB.search(text, 0, sections.HEAD):
        return None
    kind = re.search(r"^[ \t]*([EA])[ \t]+[0-9]", text, BY_LINE)
    sizes = re.findall(r"^[ \t]*(Nodes|Edges|Arcs)[ \t]+([0-9]{1,12})", text, BY_LINE)
    counts = {word.lower(): int(count) for word, count in sizes}
    if not kind:
        return None
    if "nodes" not in counts:
        raise DegtreeError("its graph does not say how many Nodes it has.")
    vertices = numbered(counts["nodes"])
    if re.search(r"^[ \t]*DDD?[ \t]", text, BY_LINE):
        points = _drawn_at(sections.read_steinlib(text, Layout(), Report()), vertices.n)
        vertices = vertices._replace(points=points)
    report.source = sections.steinlib_name(text) or report.source
    if degrees := re.findall(r"^[ \t]*MD[ \t]+([0-9]{1,9})[ \t]*$", text, BY_LINE):
        vertices = vertices._replace(bounds=list(map(int, degrees)))
    report.note("The tree spans every node: the file's terminals are not used.")
    declared = counts.get("edges", counts.get("arcs"))
    return _lettered_edges(text, vertices, declared, kind[1] in "Aa", layout, report)


def read_dimacs(text: str, layout: Layout, report: Report) -> Instance | None:
    found = _DIMACS.match(text[: sections.HEAD])
    if not found:
        return None
    directed = re.search(r"^a ", text, re.MULTILINE) is not None
    return _lettered_edges(text, numbered(int(found[1])), int(found[2]), directed, layout, report)


def _lettered_edges(
    text: str,
    vertices: Vertices,
    declared: int | None,
    directed: bool,
    layout: Layout,
    report: Report,
) -> Instance:
    """Lines such as 'E 1 2 5', for an edge, or 'a 1 2 5', for an arc."""
    check_edge_count((declared or 0) // (2 if directed else 1))

    def rows() -> Iterator[Row]:
        for number, line in numbered_lines(text):
            if line[0] in "EeAa" and line[1:2].isspace():
                yield Row(number, line.split()[1:])

    costed = len(next(rows(), Row(0, [""] * 3)).cells) > 2
    if not costed:
        report.note("The edges have no costs, so each costs 1.")
    table, columns = Table((), (), 2 + costed, None), Columns(0, 1, 2 if costed else None)
    found = EdgeList(table, rows(), columns, layout, report)
    if declared not in (None, found.row_count, found.row_count / 2, found.row_count * 2):
        raise DegtreeError(f"it declares {declared:,} edges but holds {found.row_count:,}.")
    return found.on(vertices, directed)


def read_matrix_market(text: str, layout: Layout, report: Report) -> Instance | None:
    if not text.startswith("%%MatrixMarket"):
        return None
    import scipy.io  # slow to import

    try:
        rows, columns, entries, form, *_ = scipy.io.mminfo(io.StringIO(text))
        (check_side if form == "array" else check_count)(max(rows, columns))
        check_edge_count(entries // 2)
        matrix: Any = scipy.io.mmread(io.StringIO(text))
    except DegtreeError:
        raise
    except (ValueError, OverflowError, RuntimeError) as error:
        raise DegtreeError(f"its matrix is damaged: {brief(str(error), 100)}.") from None
    matrix = matrix.real.astype(np.float64)
    return of_matrix(numbered(rows), matrix, layout, report)

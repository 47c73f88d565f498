"""The STP format of T. Koch, A. Martin and S. Voß's library of Steiner tree problems."""

import re

from degtree_core.errors import DegtreeError
from degtree_core.io.benchmarks import drawing_points, lettered_edges, node_count
from degtree_core.model.instance import Instance
from degtree_core.tables.building import numbered
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.rows import Row, word_rows
from degtree_core.tables.table import Table, check_declared, of_nodes

_BY_LINE = re.IGNORECASE | re.MULTILINE
_MARK = re.compile(r"^[ \t]*(?:33D32945|SECTION[ \t]+(?:Graph|Coordinates)[ \t]*(?:#|$))", _BY_LINE)


def signature(text: str) -> bool:
    return _MARK.search(text, 0, 65_536) is not None


def _values(keyword: str, text: str) -> list[str]:
    """What follows the keyword on each of its lines, up to any comment."""
    found = re.findall(rf"^[ \t]*(?:{keyword})[ \t]+([^#\n]*)", text, _BY_LINE)
    return [value.strip() for value in found]


def read(text: str, options: ReadOptions, report: Report) -> Instance | Table:
    """The graph; or the points, if there are no edges or the points are asked for."""
    if name := re.search(r'^[ \t]*Name[ \t]+(?:"([^"\n]+)|([^"#\n]+))', text[:65_536], _BY_LINE):
        report.source = (name[1] or name[2]).strip() or report.source
    nodes = [node_count(value, "count of Nodes") for value in _values("Nodes", text)]
    kind = re.search(r"^[ \t]*([EA])[ \t]+[0-9]", text, _BY_LINE)
    if not kind or options.read_as == "points":
        report.note("Every node is a point; the file's edges and terminals are not used.")
        return _coordinates(text, nodes)
    if not nodes:
        raise DegtreeError("its graph does not say how many Nodes it has.")
    vertices = numbered(nodes[0])
    if re.search(r"^[ \t]*DDD?[ \t]", text, _BY_LINE):
        vertices = vertices._replace(points=drawing_points(_coordinates(text, nodes), nodes[0]))
    if degrees := _values("MD", text):
        vertices = vertices._replace(bounds=[node_count(value, "degree MD") for value in degrees])
    report.note("The tree spans every node: the file's terminals are not used.")
    sizes = [
        int(value) for value in _values("Edges|Arcs", text) if re.fullmatch(r"[0-9]{1,12}", value)
    ]
    return lettered_edges(text, vertices, next(iter(sizes), None), kind[1] in "Aa", options, report)


def _coordinates(text: str, declared: list[int]) -> Table:
    lines = word_rows(text)
    rows = [Row(line, words[1:]) for line, words in lines if words[0].upper() in ("DD", "DDD")]
    if not rows:
        raise DegtreeError("it has no coordinates.")
    for count in declared[:1]:
        check_declared(count, len(rows))
    return of_nodes(rows, solid=len(rows[0].cells) == 4)

"""GML, the Graph Modelling Language, through networkx."""

import re

from degtree_core.errors import DegtreeError, brief
from degtree_core.io.networks import graph_instance, of_networkx
from degtree_core.model.instance import Instance
from degtree_core.tables import headings
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.table import Table

_START = re.compile(
    r"""(?:\s*+(?:\#.*+|(?!graph\b)\w++[ \t]++(?:"[^"]*+"|[-\d.]++)))*+\s*+graph\s*+\["""
)
"""Comments and fields such as Creator may stand before the graph."""


def signature(text: str) -> bool:
    found = _START.match(text, 0, 65_536)
    return bool(found and re.compile(r"\s*[A-Za-z#\]]").match(text, found.end()))


def read(text: str, options: ReadOptions, report: Report) -> Instance | Table:
    import networkx  # slow to import

    # Unless the file says so, networkx refuses parallel edges. Real files have them, and do not.
    text = re.sub(r"\bmultigraph\s+[01]\b", "", text, count=1)
    text = _START.sub(r"\g<0> multigraph 1 ", text, count=1)
    try:
        found = networkx.parse_gml(text, label=None)
    except Exception as error:  # networkx lets through whatever a damaged file makes it raise
        raise DegtreeError(f"its GML cannot be read: {brief(str(error), 100)}.") from None
    graph = of_networkx(found)
    for about in graph.nodes.values():
        drawing = about.pop("graphics", None)
        if isinstance(drawing, dict) and not headings.axes(list(about)):
            about |= {axis: drawing[axis] for axis in "xy" if axis in drawing}
    for _, _, about in graph.links:
        for drawing in ("graphics", "LabelGraphics"):
            about.pop(drawing, None)
    report.source = str(found.name or found.graph.get("label") or report.source)
    return graph_instance(graph, options, report)

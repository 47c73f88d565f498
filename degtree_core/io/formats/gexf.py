"""GEXF, the format of Gephi, through networkx."""

import io
import re

from degtree_core.errors import DegtreeError, brief
from degtree_core.io.markup import check_no_entities
from degtree_core.io.networks import graph_instance, of_networkx
from degtree_core.model.instance import Instance
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.table import Table

_NAMESPACE = re.compile(r"""(?<=["'])https?://(?:www\.)?gexf\.net/1\.\d(?:draft)?""")
_KNOWN = "http://www.gexf.net/1.2draft"


def read(text: str, options: ReadOptions, report: Report) -> Instance | Table:
    import networkx  # slow to import

    check_no_entities(text)
    # networkx knows only some versions, which do not differ in what is read here.
    text = _NAMESPACE.sub(_KNOWN, re.sub(r"\A\s*<\?xml.*?\?>", "", text))
    if _KNOWN not in text:
        text = text.replace("<gexf", f'<gexf xmlns="{_KNOWN}"', 1)
    try:
        found = networkx.read_gexf(io.BytesIO(text.encode(errors="replace")))
    except Exception as error:  # networkx lets through whatever a damaged file makes it raise
        raise DegtreeError(f"its GEXF is damaged: {brief(str(error), 100)}.") from None
    graph = of_networkx(found)
    for about in graph.nodes.values():
        position = about.pop("viz", {}).get("position", {})
        about |= {axis: position[axis] for axis in "xy" if axis in position}
        about |= found.graph.get("node_default", {}) | about
    defaults = dict(found.graph.get("edge_default", {}))
    if any("weight" in about for _, _, about in graph.links):
        defaults["weight"] = 1  # GEXF's default, which Gephi leaves out
    for _, _, about in graph.links:
        about |= defaults | about
    report.source = found.name or report.source
    return graph_instance(graph, options, report)

"""GraphML, also as yEd and Gephi write it."""

from collections import defaultdict
from xml.etree.ElementTree import Element

from degtree_core.costs.graph import check_edge_count
from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import check_count
from degtree_core.io.markup import elements
from degtree_core.io.networks import AttributedGraph, Attributes, Link, graph_instance
from degtree_core.model.instance import Instance
from degtree_core.model.words import counted
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.rows import text_of
from degtree_core.tables.table import Table


class _GraphElement:
    """What has been found so far in one <graph>, and in the graphs nested in it."""

    def __init__(self) -> None:
        self.nodes, self.links = dict[str, Attributes](), list[Link]()
        self.groups: set[str] = set()
        """The nodes that hold a graph of their own, as yEd's groups do."""
        self.directed, self.name = False, ""

    def absorb(self, inner: "_GraphElement") -> None:
        self.nodes |= inner.nodes
        self.links += inner.links
        self.groups |= inner.groups
        self.directed |= inner.directed


def read(text: str, options: ReadOptions, report: Report) -> Instance | Table:
    graphs = _graphs(text)
    titles = [
        graph.name or element.get("id") or counted(len(graph.nodes), "node")
        for element, graph in graphs.items()
    ]
    part = report.pick(titles, "graph", options.part) if len(graphs) > 1 else 0
    graph = [*graphs.values(), _GraphElement()][part]
    report.source = graph.name or report.source
    if boxes := graph.groups - {end for link in graph.links for end in link[:2]}:
        what = counted(len(boxes), "group of nodes is", "groups of nodes are")
        report.note(f"{what} no vertex, and only the nodes inside were read.")
    nodes = {node: about for node, about in graph.nodes.items() if node not in boxes}
    return graph_instance(AttributedGraph(nodes, graph.links, graph.directed), options, report)


def _graphs(text: str) -> dict[Element, _GraphElement]:
    """The outermost graphs. Elements come as they end, so nested graphs come before their node."""
    names, defaults = dict[str, str](), {"node": Attributes(), "edge": Attributes()}
    graphs = defaultdict[Element, _GraphElement](_GraphElement)
    for element, parent in elements(text, "key", "node", "edge", "hyperedge", "data"):
        if element.tag == "key":
            name = names[element.get("id", "")] = element.get("attr.name") or element.get("id", "")
            for kind in defaults if (default := element.findtext("default")) else ():
                if element.get("for", "all") in (kind, "all"):
                    defaults[kind][name] = default
        elif element.tag == "node":
            graph, node = graphs[parent], element.get("id", "")
            graph.nodes[node] = defaults["node"] | _attributes(element, names)
            for inner in element.iterfind("graph"):
                graph.absorb(graphs.pop(inner, _GraphElement()))
                graph.groups.add(node)
            check_count(len(graph.nodes))
        elif element.tag == "edge":
            graph, ends = graphs[parent], (element.get("source", ""), element.get("target", ""))
            graph.links.append((*ends, defaults["edge"] | _attributes(element, names)))
            direction = element.get("directed", parent.get("edgedefault"))
            graph.directed |= direction in ("true", "directed")
            check_edge_count(len(graph.links) // 2)
        elif element.tag == "hyperedge":
            raise DegtreeError("it has a hyperedge, and a tree's edges have two ends.")
        elif parent.tag == "graph" and names.get(element.get("key", "")) == "name":
            graphs[parent].name = element.text or ""
    return graphs


def _attributes(element: Element, names: dict[str, str]) -> Attributes:
    """An element's data. yEd keeps a label and a place in its drawing, with y downwards."""
    found = Attributes()
    for data in element.iterfind("data"):
        if value := (data.text or "").strip():
            found[names.get(data.get("key", ""), data.get("key", ""))] = value
        for part in data.iter():
            if part.tag in ("NodeLabel", "EdgeLabel") and (part.text or "").strip():
                found.setdefault("label", text_of(part.text))
            elif part.tag == "Geometry" and element.tag == "node":
                found |= {"x": part.get("x"), "y": f"-{part.get('y')}".removeprefix("--")}
    return found

"""Graphs whose nodes and edges have named attributes: GraphML, and the node-link JSON of networkx
and D3."""

from collections.abc import Sequence
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np

from degtree_core.costs.graph import check_edge_count
from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import Floats, check_count
from degtree_core.io.graphs.building import labelled, of_edges
from degtree_core.io.graphs.edge_lists import named_cost, named_ends
from degtree_core.io.markup import elements
from degtree_core.io.readers.values import is_row
from degtree_core.model.instance import Instance
from degtree_core.model.words import listed
from degtree_core.tables import headings
from degtree_core.tables.choices import Layout, Report, find
from degtree_core.tables.contents import read_bounds
from degtree_core.tables.numerals import fault, is_number, read_numbers
from degtree_core.tables.table import Table, of_columns, text_of

Attributes = dict[str, Any]
Link = tuple[str, str, Attributes]


def read_graphml(text: str, layout: Layout, report: Report) -> Instance | Table:
    names, defaults = dict[str, str](), {"node": Attributes(), "edge": Attributes()}
    nodes, links, directed = dict[str, Attributes](), list[Link](), False
    for element, parent in elements(text, "key", "node", "edge", "hyperedge", "data"):
        if element.tag == "key":
            name = names[element.get("id", "")] = element.get("attr.name") or element.get("id", "")
            for kind in defaults if (default := element.findtext("default")) else ():
                if element.get("for", "all") in (kind, "all"):
                    defaults[kind][name] = default
        elif element.tag == "node":
            nodes[element.get("id", "")] = defaults["node"] | _attributes(element, names)
            check_count(len(nodes))
        elif element.tag == "edge":
            ends = element.get("source", ""), element.get("target", "")
            links.append((*ends, defaults["edge"] | _attributes(element, names)))
            directed |= element.get("directed", parent.get("edgedefault")) in ("true", "directed")
            check_edge_count(len(links) // 2)
        elif element.tag == "hyperedge":
            raise DegtreeError("it has a hyperedge, and a tree's edges have two ends.")
        elif parent.tag == "graph" and names.get(element.get("key", "")) == "name":
            report.source = element.text or report.source
    return _graph(nodes, links, directed, layout, report)


def _attributes(element: Element, names: dict[str, str]) -> Attributes:
    """yEd keeps a label and a place in its drawing instructions, with y downwards."""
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


def read_node_link(value: Attributes, layout: Layout, report: Report) -> Instance | Table | None:
    nodes, links = value.get("nodes"), value.get("links", value.get("edges"))
    if not (isinstance(nodes, list) and isinstance(links, list) and nodes and links):
        return None
    if not all(isinstance(one, dict) for one in (*nodes, *links)):
        return None
    keys = list(links[0])
    ends = [keys[i] for i in named_ends(keys) or ()]
    if not ends or (not _cost_names(links, ends) and headings.axes(list(nodes[0]))):
        return None  # points, with some edges between them
    by_id = {text_of(node.get("id", v)): node for v, node in enumerate(nodes)}
    if not any("id" in node for node in nodes) and isinstance(links[0][ends[0]], str):
        by_id = {text_of(node.get("name")): node for node in nodes}
    found = [
        (text_of(link.pop(ends[0], None)), text_of(link.pop(ends[1], None)), link)
        for link in map(dict, links)
    ]
    return _graph(by_id, found, value.get("directed") is True, layout, report)


def _cost_names(attributes: Sequence[Attributes], ends: Sequence[str] = ()) -> list[str]:
    """The attribute that is called a cost, or else all that hold numbers."""
    examples = {key: value for one in attributes for key, value in one.items()}
    keys = [key for key in examples if key.lower() not in ("id", "key", "order", *ends)]
    named = named_cost(keys)
    numeric = [key for key in keys if is_number(text_of(examples[key]))]
    return numeric if named is None else [keys[named]]


def _graph(
    nodes: dict[str, Attributes], links: list[Link], directed: bool, layout: Layout, report: Report
) -> Instance | Table:
    for end in (end for link in links for end in link[:2] if end not in nodes):
        raise DegtreeError(f"an edge names the node {brief(end)}, which it does not have.")
    labels = [
        text_of(about.get("label", about.get("name"))) or node for node, about in nodes.items()
    ]
    keys = list({key: None for about in nodes.values() for key in about})
    xs, ys = headings.axes(keys) or ([], [])
    axes = [keys[i] for i in xs[:1] + ys[:1]]
    columns = [[about.get(key) for about in nodes.values()] for key in axes]
    bound = headings.bound(keys)
    bounds = [None if bound is None else about.get(keys[bound]) for about in nodes.values()]
    if axes and (layout.read_as == "points" or not links):
        return of_columns(
            [*axes, "label", "bound"], [*columns, labels, bounds], unit="node", fixed=True
        )
    if not axes and all(is_row(about.get("pos"), 2) for about in nodes.values()):
        columns = [[about["pos"][k] for about in nodes.values()] for k in (0, 1)]
    points = read_numbers(columns, str, ".", False) if columns else None
    if points is not None and not np.isfinite(points).all():
        report.note("Only some nodes have coordinates, so none were used.")
        points = None
    own = read_bounds(bounds, lambda v: f"at the node {brief(labels[v])}")
    index = {node: v for v, node in enumerate(nodes)}
    ends = [(index[u], index[v]) for u, v, _ in links]
    vertices = labelled(labels)._replace(bounds=own, points=points)
    return of_edges(vertices, ends, _costs(links, layout, report), directed, layout, report)


def _costs(links: list[Link], layout: Layout, report: Report) -> Floats:
    names = _cost_names([link[2] for link in links])
    if layout.columns:
        keys = list({key: None for link in links for key in link[2]})
        names = [keys[find(layout.columns[-1], keys, len(keys), "attribute")]]
    if len(names) > 1:
        raise DegtreeError(
            f"its edges have {listed(map(brief, names))}, and none is called weight or cost: "
            "name the one to use (--columns NAME)."
        )
    if not names:
        report.note("The edges have no costs, so each costs 1.")
        return np.ones(len(links))
    if names[0].lower() not in ("weight", "cost") and not layout.columns:
        report.note(f"The costs are the edges' {brief(names[0])} (--columns NAME reads another).")
    cells = [link[2].get(names[0]) for link in links]
    costs = read_numbers([cells], str, ".", False)[:, 0]
    for k in np.flatnonzero(np.isnan(costs))[:1]:
        u, v = map(brief, links[k][:2])
        raise DegtreeError(f"between {u} and {v}, the {names[0][:40]} {fault(text_of(cells[k]))}.")
    return costs

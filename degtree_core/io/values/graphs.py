"""Graphs in an object: node-link data, a field of costs, adjacency lists, or columns of edges."""

from itertools import zip_longest
from typing import Any

from degtree_core.io.networks import AttributedGraph, cost_attributes, graph_instance
from degtree_core.io.values.geojson import Fields
from degtree_core.io.values.nested import is_collection, is_row, records_table, rows_table
from degtree_core.model.instance import Instance, with_costs
from degtree_core.tables import headings
from degtree_core.tables.classifying import interpret
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.rows import text_of
from degtree_core.tables.table import SAMPLE, Table, of_columns


def graph_in(fields: Fields, options: ReadOptions, report: Report) -> Instance | Table | None:
    """The graph that an object holds, or None if it is not shaped like one."""
    if graph := _node_link(fields):
        return graph_instance(graph, options, report)
    names, values = list(fields), list(fields.values())
    if options.part is None and len(names) <= SAMPLE:
        for k in headings.named(names, headings.COST_HOLDERS):
            alone = sum(map(is_collection, values)) == 1
            if (found := _in_field(names[k], values[k], alone, options, report)) is not None:
                return _with_lists_beside(found, fields, options, report)
    neighbours = [_neighbours(value) for value in values[:SAMPLE]]
    named = [str(name) for pairs in neighbours for name, _ in pairs or ()]
    recur = 2 * sum(name in fields for name in named) > len(named) and set(named) != {"x", "y"}
    if recur and len(names) > 2 and None not in neighbours:
        arcs = [
            {"from": u, "to": v, **(about if isinstance(about, dict) else {"cost": about})}
            for u in names
            for v, about in _neighbours(fields[u]) or ()
            if u != v
        ]
        return records_table(arcs) if arcs else None
    if headings.ends(names) and all(isinstance(value, list | dict) for value in values):
        columns = [value.values() if isinstance(value, dict) else value for value in values]
        rows = list(zip_longest(*columns))
        return of_columns(names, list(zip(*rows, strict=True)), unit="point") if rows else None
    return None


def _node_link(fields: Fields) -> AttributedGraph | None:
    """The node-link data of networkx and D3."""
    nodes, links = fields.get("nodes"), fields.get("links", fields.get("edges"))
    if not (isinstance(nodes, list) and isinstance(links, list) and nodes and links):
        return None
    if not all(isinstance(one, dict) for one in (*nodes, *links)):
        return None
    keys = list(links[0])
    ends = [keys[i] for i in headings.ends(keys) or ()]
    if not ends or (not cost_attributes(links, ends) and headings.axes(list(nodes[0]))):
        return None  # points, with some edges between them
    by_id = {text_of(node.get("id", v)): node for v, node in enumerate(nodes)}
    if not any("id" in node for node in nodes) and isinstance(links[0][ends[0]], str):
        by_id = {text_of(node.get("name")): node for node in nodes}
    found = [
        (text_of(link.pop(ends[0], None)), text_of(link.pop(ends[1], None)), link)
        for link in map(dict, links)
    ]
    return AttributedGraph(by_id, found, fields.get("directed") is True)


def _in_field(
    name: str, value: Any, alone: bool, options: ReadOptions, report: Report
) -> Instance | Table | None:
    """The costs in a field that is called edges, costs or the like.

    Edges without costs count only if the field is `alone`. Beside points, they are a drawing.
    """
    if isinstance(value, dict):
        return graph_in(value, options, report)
    if not is_collection(value):
        return None
    if isinstance(first := value[0], dict):
        ends = [list(first)[i] for i in headings.ends(list(first)) or ()]
        return records_table(value) if ends and (alone or cost_attributes([first], ends)) else None
    if name in headings.EDGE_LISTS and (len(first) == 3 or (alone and len(first) == 2)):
        return rows_table(value, holds="edges")
    square = abs(len(value) - max(map(len, value[:SAMPLE]))) <= 1 or len(value) > SAMPLE
    return rows_table(value) if len(value) > 2 and (square or alone or len(first) == 3) else None


def _neighbours(value: Any) -> list[Any] | None:
    """The pairs of a neighbour and a cost in {"b": 4, …} or [["b", 4], …]."""
    if isinstance(value, dict):
        return list(value.items())
    paired = isinstance(value, list) and all(is_row(one, 2) for one in value)
    return value if paired else None


def _with_lists_beside(
    found: Instance | Table, fields: Fields, options: ReadOptions, report: Report
) -> Instance:
    """Lists of labels, bounds and points beside the costs belong to them."""
    graph = interpret(found, options, report) if isinstance(found, Table) else found
    if graph.labels or not graph.is_graph:
        return graph
    beside = {name: value for name, value in fields.items() if is_row(value, len(graph))}
    names = next((value for value in beside.values() if set(map(type, value)) == {str}), None)
    return with_costs(graph.costs, beside.get("points"), report.source, names, beside.get("bounds"))

"""Graphs whose nodes and edges have named attributes, whichever format they came in."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from degtree_core.costs.graph import check_edge_count
from degtree_core.costs.metrics import EUCLIDEAN, GREAT_CIRCLE, edge_lengths
from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.globe import Places, are_degrees
from degtree_core.geometry.points import Floats, Ints, as_points, check_count
from degtree_core.model.instance import Instance
from degtree_core.model.words import listed
from degtree_core.notes import choosing
from degtree_core.tables import headings
from degtree_core.tables.building import labelled, of_edges
from degtree_core.tables.number_parser import NumberParser, fault
from degtree_core.tables.numerals import is_amount
from degtree_core.tables.options import NO_COLUMN, ReadOptions
from degtree_core.tables.report import Ambiguous, Report, find
from degtree_core.tables.rows import text_of
from degtree_core.tables.shapes.coordinates import read_bounds
from degtree_core.tables.table import Table, of_columns

Attributes = dict[str, Any]
Link = tuple[str, str, Attributes]

_IDS = ("id", "key", "order", "suid", "osmid")


class AttributedGraph(NamedTuple):
    nodes: dict[str, Attributes]
    """By id."""
    links: list[Link]
    directed: bool


def of_networkx(graph: Any) -> AttributedGraph:
    check_count(len(graph))
    check_edge_count(graph.number_of_edges() // 2)
    nodes = {str(node): about for node, about in graph.nodes(data=True)}
    links = [(str(u), str(v), about) for u, v, about in graph.edges(data=True)]
    return AttributedGraph(nodes, links, graph.is_directed())


def graph_instance(
    graph: AttributedGraph, options: ReadOptions, report: Report
) -> Instance | Table:
    """The graph; or its nodes as a table of points, if it has no edges or points are asked for."""
    nodes, links, directed = graph
    for end in (end for link in links for end in link[:2] if end not in nodes):
        raise DegtreeError(f"an edge names the node {brief(end)}, which it does not have.")
    labels = [
        text_of(about.get("label", about.get("name"))) or node for node, about in nodes.items()
    ]
    keys = _keys(nodes.values())
    axes, columns = _coordinates(list(nodes.values()), keys)
    bound = headings.bound(keys)
    bounds = [None if bound is None else about.get(keys[bound]) for about in nodes.values()]
    if axes and (options.read_as == "points" or not links):
        names = [*axes, "label", "bound"]
        return of_columns(names, [*columns, labels, bounds], unit="node", holds="points")
    report.read_as = "edges"
    points = NumberParser(report, ".").parse(columns, str) if columns else None
    if points is not None and not np.isfinite(points).all():
        lacking = brief(labels[int(np.isfinite(points).all(axis=1).argmin())])
        report.note(f"Some nodes, such as {lacking}, have no coordinates, so none were used.")
        points = None
    if points is not None and len(points) > 1 and (points == points[0]).all():
        points = None  # as networkx writes nodes that have none
    own = read_bounds(bounds, lambda v: f"at the node {brief(labels[v])}")
    index = {node: v for v, node in enumerate(nodes)}
    ends = np.array([(index[u], index[v]) for u, v, _ in links], np.intp).reshape(-1, 2)
    costs = _costs(links, options, report)
    if costs is None:
        costs = _measured(points, bool(headings.order(" ".join(axes))), ends, options, report)
    vertices = labelled(labels)._replace(bounds=own, points=points)
    return of_edges(vertices, ends, costs, directed, options, report)


def _keys(attributes: Iterable[Attributes]) -> list[str]:
    return list({key: None for about in attributes for key in about})


def _coordinates(nodes: list[Attributes], keys: list[str]) -> tuple[list[str], list[list[Any]]]:
    """The names of x and y, and their values at each node. Both are empty if there are none."""
    xs, ys = headings.axes(keys) or ([], [])
    if axes := [keys[i] for i in xs[:1] + ys[:1]]:
        return axes, [[about.get(key) for about in nodes] for key in axes]
    places = [about.get("pos") for about in nodes]
    if nodes and all(isinstance(place, list) and len(place) == 2 for place in places):
        return ["x", "y"], [[about["pos"][k] for about in nodes] for k in (0, 1)]
    return [], []


def cost_attributes(attributes: Iterable[Attributes], ends: Iterable[str] = ()) -> list[str]:
    """The attributes that could be the cost: one that is called so, then those with numbers."""
    examples = {key: value for one in attributes for key, value in one.items()}
    keys = [key for key in examples if key.lower() not in (*_IDS, *ends)]
    named = [] if (k := headings.cost(keys)) is None else [keys[k]]
    return named + [key for key in keys if key not in named and is_amount(text_of(examples[key]))]


def _costs(links: list[Link], options: ReadOptions, report: Report) -> Floats | None:
    """The edges' own costs, or None if they have none."""
    keys, names = _keys(link[2] for link in links), cost_attributes(link[2] for link in links)
    if options.columns:
        report.use("columns")
        if options.columns[-1] == NO_COLUMN:
            return None
        names = [keys[find(options.columns[-1], keys, len(keys), "attribute")]]
    if not names:
        return None
    name, *others = names
    if others and headings.cost([name]) is None:
        raise Ambiguous(
            f"its edges have {listed(map(brief, names))}, and none is called weight or cost: "
            "name the one to use.",
            *(choosing(columns=(one,)) for one in names[:3]),
        )
    cells = [link[2].get(name) for link in links]
    costs = NumberParser(report, ".", units=True).parse([cells], str)[:, 0]
    for k in np.flatnonzero(np.isnan(costs))[:1]:
        u, v = map(brief, links[k][:2])
        raise DegtreeError(
            f"between {u} and {v}, the {name[:40]} {fault(text_of(cells[k]))}.",
            *(choosing("reads that instead", columns=(other,)) for other in others[:3]),
        )
    ones = bool((costs == 1).all())
    if ones and not (others or options.columns) and options.metric not in (None, "file"):
        return None  # Gephi gives every edge a weight, whether or not the user did
    remedies = [choosing("reads that", columns=(other,)) for other in others[:3]]
    if others and ones:
        text = f"Every {brief(name)} is 1, but the edges also have {listed(map(brief, others))}."
        report.doubt(text, *remedies)
    elif others or (name.lower() not in ("weight", "cost") and not options.columns):
        rest = f", not {listed(map(brief, others))}" if others else ""
        report.note(f"The costs are the edges' {brief(name)}{rest}.", *remedies)
    skipped = (*_IDS, *map(str.lower, names), "label", "name")
    if not options.columns and (unused := [key for key in keys if key.lower() not in skipped]):
        verb = "were" if unused[1:] else "was"
        report.note(f"The edges' {listed(map(brief, unused))} {verb} not used.")
    return costs


def _measured(
    points: Floats | None, degrees: bool, ends: Ints, options: ReadOptions, report: Report
) -> Floats:
    """The costs of edges that have none: 1 each, or their lengths if the user chose a metric."""
    degrees = degrees and points is not None and bool(are_degrees(points).all())
    if options.metric in (None, "file"):
        metric = GREAT_CIRCLE if degrees else EUCLIDEAN
        measure = [choosing("measures them between their ends", metric=metric)]
        if len(ends):
            text = "The edges have no costs, so each costs 1."
            report.note(text, *([] if points is None else measure), doubt=points is not None)
        return np.ones(len(ends))
    if points is None:
        raise DegtreeError(
            "its edges cannot be measured, since not every node has coordinates.",
            choosing("gives each a cost of 1", metric=None),
        )
    assert options.metric
    report.use("metric")
    if degrees and options.metric != GREAT_CIRCLE:
        points = Places(points).projected()
    unit = ", in kilometres" if degrees or options.metric == GREAT_CIRCLE else ""
    report.note(f"Only the file's edges exist, and each costs its {options.metric} length{unit}.")
    return edge_lengths(as_points(points), ends, options.metric)

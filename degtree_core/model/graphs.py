"""The parts of a networkx graph that make an instance."""

import numbers
from collections.abc import Hashable
from typing import Any, NamedTuple

from degtree_core.costs.checking import edge_costs
from degtree_core.costs.graph import GraphCosts
from degtree_core.errors import DegtreeError, brief
from degtree_core.model.spelling import did_you_mean
from degtree_core.notes import Note


class GraphParts(NamedTuple):
    costs: GraphCosts
    nodes: tuple[Hashable, ...]
    labels: list[str]
    bounds: list[Any]
    points: list[Any] | None


def is_graph(value: Any) -> bool:
    """Is this a networkx graph? It is told by its methods, so that networkx need not be
    imported."""
    return hasattr(value, "is_multigraph")


def graph_parts(
    graph: Any, weight: str | None, notes: list[Note], symmetrise: str | None = None
) -> GraphParts:
    if not is_graph(graph):
        raise DegtreeError(f"from_graph takes a networkx graph, not {brief(graph)}.")
    nodes, about = tuple(graph), [data for _, data in graph.nodes(data=True)]
    number = {node: v for v, node in enumerate(nodes)}
    labels = [str(data.get("label", node)) for node, data in zip(nodes, about, strict=True)]
    edges = [(number[u], number[v]) for u, v in graph.edges()]
    cost = _weights(graph, weight, notes)
    costs = edge_costs(
        len(nodes), edges, cost, graph.is_directed(), labels.__getitem__, notes, symmetrise
    )
    if graph.is_directed() and any(not graph.has_edge(v, u) for u, v in graph.edges()):
        notes.append(Note("Some arcs go one way only, and were taken as edges with no direction."))
    placed = [data["pos"] for data in about if "pos" in data]
    if 0 < len(placed) < len(nodes):
        notes.append(
            Note(f"Only {len(placed):,} of {len(nodes):,} nodes have a pos, so none was used.")
        )
    points = placed if len(placed) == len(nodes) else None
    return GraphParts(costs, nodes, labels, [data.get("bound") for data in about], points)


def _weights(graph: Any, weight: str | None, notes: list[Note]) -> list[Any]:
    edges = list(graph.edges(data=True))
    if weight is None or (weight == "weight" and not any(data for _, _, data in edges)):
        if weight is not None and edges:
            notes.append(Note("The edges have no weights, so each costs 1."))
        return [1] * len(edges)
    for u, v, data in edges:
        if weight not in data:
            others = ", ".join(map(brief, data))
            advice = f"Name one of {others} as `weight`" if data else "Give it one"
            raise DegtreeError(
                f"The edge {brief(u)}–{brief(v)} has no {brief(weight)}. {advice}, or pass "
                f"weight=None for a cost of 1 on every edge.{did_you_mean(weight, map(str, data))}"
            )
        if isinstance(data[weight], str | bool) or not isinstance(data[weight], numbers.Number):
            raise DegtreeError(
                f"The {weight} of the edge {brief(u)}–{brief(v)} must be a number, "
                f"not {brief(data[weight])}."
            )
    return [data[weight] for _, _, data in edges]

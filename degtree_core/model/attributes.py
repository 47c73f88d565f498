"""The attributes of a networkx graph, kept so that its tree can have them too."""

import pickle
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

Values = dict[str, Any]


@dataclass(frozen=True)
class GraphAttributes:
    """Shallow copies, by the graph's own nodes."""

    graph: Values = field(default_factory=dict)
    nodes: dict[Hashable, Values] = field(default_factory=dict)
    edges: dict[tuple[Hashable, Hashable], Values] = field(default_factory=dict)

    def of_edge(self, u: Hashable, v: Hashable) -> Values:
        return self.edges.get((u, v)) or self.edges.get((v, u), {})

    def __reduce__(self) -> tuple[Any, ...]:
        """An attribute may be anything. One that cannot be pickled must not keep the instance from
        being pickled, so the attributes are then left behind."""
        try:
            return _unpickled, (pickle.dumps((self.graph, self.nodes, self.edges)),)
        except Exception:
            return GraphAttributes, ()


def _unpickled(data: bytes) -> GraphAttributes:
    return GraphAttributes(*pickle.loads(data))


def attributes_of(graph: Any, weight: str | None) -> GraphAttributes:
    """Of parallel edges, and of an edge's two directions, the cheapest gives the attributes."""
    edges: dict[tuple[Hashable, Hashable], dict[Any, Any]] = {}
    for u, v, data in graph.edges(data=True):
        pair = (v, u) if (v, u) in edges else (u, v)
        if pair not in edges or data.get(weight, 1) < edges[pair].get(weight, 1):
            edges[pair] = dict(data)
    nodes = {node: dict(data) for node, data in graph.nodes(data=True)}
    return GraphAttributes(dict(graph.graph), nodes, edges)

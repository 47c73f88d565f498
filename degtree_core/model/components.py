"""Keeping one component of a graph that is not connected."""

from collections.abc import Hashable

import numpy as np

from degtree_core.costs.graph import GraphCosts
from degtree_core.geometry import trees
from degtree_core.model.instance import Instance, with_costs
from degtree_core.model.naming import vertex_named
from degtree_core.model.words import counted, listed
from degtree_core.notes import Note

LARGEST = "largest"


def one_component(graph: Instance, which: Hashable, notes: list[Note]) -> Instance:
    """The "largest" component, or that of the vertex with this name. A note says what was left out.

    The vertices keep their names, so those that had none get their old numbers as labels.
    """
    chosen = None if which == LARGEST else vertex_named(graph, which, "the component")
    count, component = trees.components(len(graph), graph.mst)
    if count <= 1:
        return graph
    sizes = np.bincount(component)
    inside = component == (sizes.argmax() if chosen is None else component[chosen])
    kept, edges = np.flatnonzero(inside).tolist(), graph.costs.edges()
    edges = edges[inside[edges[:, 0]]]
    costs = GraphCosts.of_edges(len(kept), (inside.cumsum() - 1)[edges], graph.costs.of(edges))
    labels = [(graph.labels and graph.labels[v]) or str(v) for v in kept]
    bounds = graph.bounds and [graph.bounds[v] for v in kept]
    points = None if graph._points is None else graph._points[kept]
    part = with_costs(costs, points, graph.name, labels, bounds)
    part._nodes = graph._nodes and tuple(graph._nodes[v] for v in kept)
    part._attributes = graph._attributes
    others = np.flatnonzero(~inside)
    tied = chosen is None and np.count_nonzero(sizes == len(kept)) > 1
    which = graph.label(kept[0] if chosen is None else chosen)
    text = f"Only the component of {which} was kept, with {len(kept):,} of {len(graph):,} vertices"
    text += ", though another is as large. " if tied else ". "
    text += f"Left out, in {counted(count - 1, 'component')}: {listed(others, name=graph.label)}."
    notes.append(Note(text))
    return part

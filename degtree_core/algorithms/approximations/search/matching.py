"""The lightest matching that leaves two vertices free."""

from itertools import combinations

import numpy as np

from degtree_core.cancelling import in_thread, wait_for
from degtree_core.costs.base import Costs
from degtree_core.geometry.points import Edge, Floats, Ints, as_edges, edge
from degtree_core.processes import Child

MOST_IN_PROCESS = 250
"""rustworkx cannot be stopped once it has begun, so more vertices get a process of their own."""


def match_all_but_two(costs: Costs, vertices: list[int]) -> list[Edge]:
    count = len(vertices)
    first, second = np.triu_indices(count, 1)
    pair_costs = costs.of(np.asarray(vertices)[np.column_stack([first, second])])
    match = _matching if count <= MOST_IN_PROCESS else _in_a_process
    pairs = match(count, pair_costs).tolist()
    return sorted(edge(vertices[u], vertices[v]) for u, v in pairs if max(u, v) < count)


def _matching(count: int, pair_costs: Floats) -> Ints:
    """Find the matching by adding two dummy vertices, each joined to every vertex at no cost, and
    asking for a perfect matching."""
    import rustworkx

    pairs = combinations(range(count), 2)
    spans = pair_costs - min(0.0, pair_costs.min())
    # The library maximises whole numbers, so costs are counted down from the greatest.
    unit, top = spans.max() / 2**52 or 1.0, 2**53
    gains = (top - np.rint(spans / unit).astype(np.int64)).tolist()
    graph: rustworkx.PyGraph[int, int] = rustworkx.PyGraph()
    graph.add_nodes_from(range(count + 2))
    graph.add_edges_from([(u, v, gain) for (u, v), gain in zip(pairs, gains, strict=True)])
    graph.add_edges_from([(u, count + i, top) for u in range(count) for i in range(2)])
    return as_edges(list(rustworkx.max_weight_matching(graph, max_cardinality=True, weight_fn=int)))


def _in_a_process(count: int, pair_costs: Floats) -> Ints:
    with Child() as child:
        pairs: Ints = wait_for(in_thread(child.call, _matching, count, pair_costs))
    return pairs

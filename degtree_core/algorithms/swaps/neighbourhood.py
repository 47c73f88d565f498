"""Every swap that relieves an overloaded vertex, lightest first, for rules that users write.

Nothing is known of such a rule, so no swap can be skipped. They are made only as they are asked
for, since a rule that goes by weight usually allows one of the first few.
"""

from collections.abc import Iterator
from functools import lru_cache
from heapq import merge

import numpy as np

from degtree_core.algorithms.swaps.tree import Swap, SwapTree, new_swap
from degtree_core.cancelling import check_cancelled
from degtree_core.costs.base import Costs
from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge, Flags, Floats, Ints

Graph = tuple[Ints, Ints, Floats]
"""The lower ends, the higher ends and the costs of all edges, cheapest first."""


def relieving_swaps(tree: SwapTree) -> Iterator[Swap]:
    """All swaps that lower an overloaded vertex's degree, in the order of the tie rule."""
    return merge(*swaps_by_leaving_edge(tree))


def swaps_by_leaving_edge(tree: SwapTree) -> list[Iterator[Swap]]:
    """For each edge at an overloaded vertex, the swaps that remove it and relieve such a vertex."""
    graph, rooted = _sorted_edges(tree.costs), trees.rooted(tree.n, tree.ends, 0)
    # In a preorder, the vertices of a subtree are consecutive.
    rank, sizes = np.argsort(rooted.order), rooted.sizes()
    leaving = {
        link: slot
        for v in filter(tree.overloaded, range(tree.n))
        for link, slot in tree.edges_at(v).items()
    }
    found = []
    for (u, v), slot in leaving.items():
        child = u if rooted.parent[u] == v else v
        below = (rank >= rank[child]) & (rank < rank[child] + sizes[child])
        found.append(_swaps_across(tree, graph, (u, v), slot, below))
    return found


@lru_cache(maxsize=1)
def _sorted_edges(costs: Costs) -> Graph:
    edges = costs.cheapest_first(costs.edges())
    return edges[:, 0].copy(), edges[:, 1].copy(), costs.of(edges)


def _swaps_across(
    tree: SwapTree, graph: Graph, out: Edge, slot: int, side: Flags
) -> Iterator[Swap]:
    (us, vs, costs), old = graph, tree.links.length.item(slot)
    start, stop = 0, 4 * tree.n
    while start < len(costs):
        for row in (start + np.flatnonzero(side[us[start:stop]] != side[vs[start:stop]])).tolist():
            into, length = (us.item(row), vs.item(row)), costs.item(row)
            swap = new_swap(slot, out, into, length, length - old)
            if into != out and any(map(tree.overloaded, swap.lowered)):
                yield swap
        check_cancelled()
        start, stop = stop, 4 * stop

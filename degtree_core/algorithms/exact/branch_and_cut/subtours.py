"""Finding the sets of vertices in which a fractional solution has too many edges."""

from collections.abc import Iterator

import numpy as np

from degtree_core.algorithms.exact.branch_and_cut.core import Core
from degtree_core.algorithms.exact.branch_and_cut.cuts import ZeroHalfCut
from degtree_core.algorithms.exact.branch_and_cut.flows import network, push
from degtree_core.algorithms.exact.branch_and_cut.support import INTEGRAL, Support, support
from degtree_core.cancelling import check_cancelled
from degtree_core.geometry import trees
from degtree_core.geometry.points import Flags, Floats, Ints

LEAST_VIOLATION = 1e-3
"""A cut that is violated by less is not worth adding."""

MOST_NESTED = 2_000
"""Kruskal's cuts are used only up to this many vertices, since their size grows with its square."""


def subtour_cuts(core: Core, edges: Ints, lp_value: Floats) -> Iterator[ZeroHalfCut]:
    """Sets that hold too many edges. If there is one, at least one is found."""
    for members in violated_sets(support(core.size, edges, lp_value), not core.is_tour):
        yield ZeroHalfCut.subtour(core, members)


def kruskal_cuts(core: Core, penalised_mst: Ints) -> Iterator[ZeroHalfCut]:
    """The components that Kruskal's algorithm forms as it takes these edges in their order.

    With their cuts alone, the LP's value is at least the Lagrangian bound (Edmonds, 1971). Under
    tight bounds, minimum cuts take hundreds of rounds to get that far. A tour does not need them.
    """
    if core.is_tour or core.size > MOST_NESTED:
        return
    free = penalised_mst[trees.among(penalised_mst, core.free, core.problem.n)]
    component = trees.components(core.size, core.edges[core.forced])[1]
    for u, v in core.vertices.searchsorted(free).tolist():
        check_cancelled()
        component[component == component[u]] = component[v]
        yield ZeroHalfCut.subtour(core, component == component[v])


def violated_sets(whole: Support, cycles: bool) -> Iterator[Flags]:
    """Find the sets of vertices that hold too many edges, and with `cycles`, the cycles in them."""
    # A set with one end of a whole edge is no less violated with both, so they can be merged.
    graph = whole
    while (full := graph.lp_value > 1 - INTEGRAL).any():
        check_cancelled()
        links, before = graph.edges[full], graph
        graph = graph.shrunk(links)
        ends = graph.group[whole.edges]
        within = ends[:, 0] == ends[:, 1]
        held = np.bincount(ends[within, 0], whole.lp_value[within], graph.size)
        violated = np.flatnonzero(held > np.bincount(graph.group) - 1 + LEAST_VIOLATION)
        if len(violated):
            if cycles:
                yield from _cycles(before, links)
            yield from (graph.members(group) for group in violated[:, None])
            return
    # S is violated if the LP values that leave it, plus 2 − load(v) for each v in it, are below 2.
    # That is a minimum cut, found for each first vertex of S (Padberg and Wolsey, 1983).
    net, capacity = network(graph.size, graph.edges), graph.lp_value.repeat(2)
    supply = graph.load() - 2
    for v in np.flatnonzero(supply > 0).tolist():
        check_cancelled()
        if len(side := push(net, capacity, supply, v)):
            yield graph.members(side)
    for v in range(graph.size):
        check_cancelled()
        supply[v] += 2 - 2 * LEAST_VIOLATION
        if len(side := push(net, capacity, supply, v)):
            yield graph.members(side)
        supply[v] = -np.inf


def _cycles(graph: Support, links: Ints) -> Iterator[Flags]:
    """The cycles that whole edges close, without the branches that hang from them."""
    from networkx import Graph, biconnected_components  # slow to import

    for block in biconnected_components(Graph(links.tolist())):
        if len(block) > 2:
            yield graph.members(np.array(list(block)))

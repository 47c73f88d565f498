"""Finding the combs that a fractional solution violates.

A comb is a handle of vertices, with teeth that each lie partly in it. The handle's bounds and the
number of teeth add up to an odd number, so one end of an edge must go unused. If every tooth is
one edge, the comb is a blossom. That is violated when less than 1 is lost to the handle's spare
degree, what the teeth lack of 1, and the other edges that leave it (Letchford, Reinelt and Theis,
2008). Other combs turn into blossoms when paths of edges at 1 are shrunk.
"""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from degtree_core.algorithms.exact.branch_and_cut.core import Core
from degtree_core.algorithms.exact.branch_and_cut.cuts import ZeroHalfCut
from degtree_core.algorithms.exact.branch_and_cut.flows import network, push
from degtree_core.algorithms.exact.branch_and_cut.support import INTEGRAL, Support, support
from degtree_core.cancelling import check_cancelled
from degtree_core.geometry import trees
from degtree_core.geometry.points import Floats, Ints

MOST_LOST = 0.99
MOST_TEETH = 60
MOST_COMBS = 30
MOST_MERGES = 4

ALIKE = 0.7
"""Two handles are alike if they share this much of their vertices."""


class Blossom(NamedTuple):
    merit: float
    graph: Support
    handle: Ints
    teeth: Ints


def comb_cuts(core: Core, edges: Ints, lp_value: Floats) -> Iterator[ZeroHalfCut]:
    """The most violated combs. Combs that are much alike are left out, since they slow the solver
    and do not raise the bound."""
    graphs = islice(_merged(support(len(core.bounds), edges, lp_value)), MOST_MERGES)
    found = [blossom for graph in graphs for blossom in _blossoms(core, graph)]
    handles: list[set[int]] = []
    for _, graph, groups, teeth in sorted(found, key=lambda blossom: -blossom.merit):
        check_cancelled()
        handle = graph.members(groups)
        mine = set(np.flatnonzero(handle).tolist())
        if any(len(mine & other) > ALIKE * len(mine | other) for other in handles):
            continue
        one_end, other_end = teeth.T[:, :, None] == graph.group
        yield ZeroHalfCut(core, handle, np.vstack([one_end, other_end, one_end | other_end]))
        handles.append(mine)
        if len(handles) >= max(MOST_COMBS, core.size // 10):
            return


def _merged(graph: Support) -> Iterator[Support]:
    """Yield the support graph, and then ever smaller graphs in which to look for combs.

    Each round shrinks the paths of edges at 1 that have several edges to one neighbour. Those edges
    merge, and can then act as one tooth.
    """
    while True:
        yield graph
        links = graph.edges[graph.lp_value > 1 - INTEGRAL]
        size, stretch = trees.components(graph.size, links)
        ends = np.sort(stretch[graph.edges], axis=1)
        apart = ends[:, 0] != ends[:, 1]
        codes, which, count = np.unique(
            ends[apart] @ [size, 1], return_inverse=True, return_counts=True
        )
        tied = codes[(count > 1) & (np.bincount(which, graph.lp_value[apart]) > 0.7)]
        links = links[np.isin(stretch[links[:, 0]], np.divmod(tied, size))]
        if not len(links):
            return
        graph = graph.shrunk(links)


def _blossoms(core: Core, graph: Support) -> Iterator[Blossom]:
    bounds = np.bincount(graph.group, core.bounds - 2, graph.size).astype(int) + 2
    spare, loss = bounds - graph.load(), np.minimum(graph.lp_value, 1 - graph.lp_value)
    u, v = graph.edges.T
    for handle in _handles(core, graph, loss, spare):
        check_cancelled()
        inside = np.zeros(graph.size, dtype=bool)
        inside[handle] = True
        leaving = np.flatnonzero(inside[u] != inside[v])
        lp_value = graph.lp_value[leaving]
        is_tooth, lost = lp_value > 0.5, loss[leaving].sum() + spare[handle].sum()
        if (bounds[handle].sum() + is_tooth.sum()) % 2 == 0:
            if not len(lp_value):
                continue
            doubtful = np.abs(2 * lp_value - 1).argmin()
            is_tooth[doubtful] ^= True
            lost += abs(2 * lp_value[doubtful] - 1)
        teeth = graph.edges[leaving[is_tooth]]
        if lost < MOST_LOST and len(teeth) <= MOST_TEETH:
            yield Blossom((1 - lost) / (len(leaving) + 1) ** 0.5, graph, handle, teeth)


def _handles(core: Core, graph: Support, loss: Floats, spare: Floats) -> Iterator[Ints]:
    """The components of the fractional edges, and the minimum cuts of each one's Gomory–Hu tree."""
    edges, loss = graph.edges[loss > INTEGRAL], loss[loss > INTEGRAL]
    component = trees.components(graph.size, edges)[1]
    for name in np.flatnonzero(np.bincount(component) > 2).tolist():
        members, here = np.flatnonzero(component == name), component[edges[:, 0]] == name
        yield members
        # One more vertex, the tree's root, takes the spare degree and so is in no handle.
        root = len(members)
        to_root = np.column_stack([np.arange(root), np.full(root, root)])
        net = network(root + 1, np.vstack([members.searchsorted(edges[here]), to_root]))
        capacity = np.concatenate([loss[here], spare[members]]).repeat(2)
        parent = np.full(root + 1, root)
        for v in range(root):  # Gusfield's method, leaving out the cuts that lose 1 or more
            check_cancelled()
            supply = np.zeros(root + 1)
            supply[v], supply[parent[v]] = MOST_LOST, -np.inf
            side = push(net, capacity.copy(), supply, v)
            if len(side):
                parent[side[(parent[side] == parent[v]) & (side != v)]] = v
                if root in side:
                    side = np.setdiff1d(np.arange(root), side)
                if 2 < len(side) < root:
                    yield members[side]

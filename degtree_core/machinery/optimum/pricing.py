"""From a sparse graph to the complete one: what each edge left out would cost."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from degtree_core.geometry import trees
from degtree_core.geometry.points import Flags, Floats, Ints, lengths
from degtree_core.machinery.optimum.penalties import Relaxed, SparseGraph

MAX_POINTS = 3000


def merges(n: int, edges: Ints) -> Iterator[tuple[int, Ints, Ints]]:
    """Kruskal over these edges in order: each row that joins two pieces, and those pieces."""
    pieces, members = trees.Pieces(n), list(np.arange(n)[:, None])
    for row, (u, v) in enumerate(edges.tolist()):
        u, v = pieces.find(u), pieces.find(v)
        if pieces.join(u, v):
            yield row, members[u], members[v]
            members[v] = np.concatenate((members[u], members[v]))


class Priced(NamedTuple):
    """A bound that holds for the complete graph. `tree` is in order of penalised length.

    A tree that uses the edge (u, v), u < v, weighs at least `bound + surplus[u, v]`.
    """

    bound: float
    penalty: Floats
    tree: Ints
    surplus: Floats


def penalised(points: Floats, penalty: Floats, edges: Ints) -> Floats:
    result: Floats = lengths(points, edges) + penalty[edges].sum(axis=1)
    return result


def price(graph: SparseGraph, relaxed: Relaxed, longest: float = np.inf) -> Priced:
    """Bring into the graph the edges that its tree should have used, until there are none."""
    points, penalty, n = graph.problem.points, relaxed.penalty, graph.problem.n
    cost = cdist(points, points)
    cost[(cost > longest * (1 + 1e-14)) | np.tri(n, dtype=bool)] = np.inf
    doubtful = np.argwhere(np.isfinite(cost) & (cost > longest * (1 - 1e-14)))
    cost[tuple(doubtful[lengths(points, doubtful) > longest].T)] = np.inf
    cost += penalty
    cost += penalty[:, None]
    while True:
        charged = penalised(points, penalty, relaxed.tree)
        order = charged.argsort()
        tree, heaviest = relaxed.tree[order], np.zeros((n, n))
        for row, left, right in merges(n, tree):
            heaviest[left[:, None], right] = heaviest[right[:, None], left] = charged[order[row]]
        surplus = cost - heaviest
        wanted = np.flatnonzero(surplus < -1e-13 * heaviest)
        if not len(wanted):
            return Priced(relaxed.value, penalty, tree, surplus)
        wanted = wanted[np.argsort(surplus.ravel()[wanted], kind="stable")[: 5 * n]]
        graph.include(np.column_stack(np.divmod(wanted, n)))
        relaxed = graph.relax(penalty)


def indispensable(points: Floats, priced: Priced, others: Ints, gap: float) -> Flags:
    """Which edges of the priced tree have no replacement among `others` within the gap."""
    n, tree = len(points), priced.tree
    rooted = trees.rooted(n, tree, 0)
    parent, depth, done = rooted.parent, rooted.depths(), trees.Pieces(n)
    charged, cheapest = penalised(points, priced.penalty, others), np.full(n, np.inf)
    for row in charged.argsort().tolist():
        u, v = (done.find(end) for end in others[row].tolist())
        while u != v:
            if depth[u] < depth[v]:
                u, v = v, u
            cheapest[u] = charged[row]
            done.join(u, parent[u])
            u = done.find(u)
    child = np.where(np.array(parent)[tree[:, 0]] == tree[:, 1], tree[:, 0], tree[:, 1])
    result: Flags = cheapest[child] - penalised(points, priced.penalty, tree) > gap
    return result

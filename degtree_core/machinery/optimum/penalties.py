"""The Lagrangian bound: charge each vertex a penalty for every edge, and refund δ of them.

For any penalties π ≥ 0, the MST under length(u, v) + π(u) + π(v), less δ·Σπ, weighs no more
than any tree within δ. Subgradient steps look for the π that makes this bound highest.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from degtree_core.geometry import trees
from degtree_core.geometry.neighbours import near_pairs
from degtree_core.geometry.points import Floats, Ints, lengths
from degtree_core.model.algorithm import Problem

NEIGHBOURS = 8


class Relaxed(NamedTuple):
    """Penalties, their MST, and its value, which bounds only the graph it was found in."""

    penalty: Floats
    tree: Ints
    value: float


class SparseGraph:
    """The MST and each point's nearest neighbours, as far as they are no longer than `longest`."""

    def __init__(self, problem: Problem, longest: float = np.inf) -> None:
        self.problem = problem
        pairs = near_pairs(problem.points, NEIGHBOURS)
        self.pairs = problem.instance.mst
        self.include(pairs[lengths(problem.points, pairs) <= longest])

    def include(self, more: Ints) -> None:
        n, pairs = self.problem.n, np.vstack([self.pairs, more])
        self.pairs = np.column_stack(np.divmod(np.unique(pairs[:, 0] * n + pairs[:, 1]), n))
        self.length = lengths(self.problem.points, self.pairs)
        ends = tuple(self.pairs.T.astype(np.int32))
        self._matrix = csr_array((np.ones(len(self.pairs)), ends), shape=(n, n))

    def _order(self, penalty: Floats) -> Ints:
        charge = penalty.take(self.pairs)
        return np.argsort(self.length + charge[:, 0] + charge[:, 1], kind="stable")

    def relax(self, penalty: Floats) -> Relaxed:
        from scipy.sparse.csgraph import minimum_spanning_tree  # slow to import

        # scipy is given ranks, since it would drop an edge of length zero.
        order = self._order(penalty)
        self._matrix.data[order] = np.arange(1.0, len(order) + 1)
        rows = order[minimum_spanning_tree(self._matrix).data.astype(np.intp) - 1]
        tree = self.pairs[rows]
        over = trees.degrees(self.problem.n, tree) - self.problem.delta
        return Relaxed(penalty, tree, float(self.length[rows].sum() + (penalty * over).sum()))

    def greedy(self, penalty: Floats) -> Ints:
        """Kruskal on the penalised lengths, breaking δ only where the graph leaves no choice."""
        n, links = self.problem.n, self.pairs[self._order(penalty)].tolist()
        pieces, degree = trees.Pieces(n), [0] * n
        tree: list[list[int]] = []
        for most in (self.problem.delta, n):
            for link in links:
                u, v = link
                if degree[u] < most > degree[v] and pieces.join(u, v):
                    degree[u] += 1
                    degree[v] += 1
                    tree.append(link)
                    if len(tree) == n - 1:
                        return np.array(tree)
        raise AssertionError("the graph contains the MST")


class Ascent:
    """Subgradient steps towards a target, which the caller lowers as it finds lighter trees."""

    def __init__(self, graph: SparseGraph, penalty: Floats, target: float) -> None:
        self.graph, self.target = graph, target
        self.best = graph.relax(penalty)

    def __iter__(self) -> Iterator[Relaxed]:
        problem, now = self.graph.problem, self.best
        pace, stalled, heading = 1.0, 0, np.zeros(problem.n)
        patience = 12 if problem.delta == 2 else 6
        for _ in range(40 * patience):
            yield now
            slope = (trees.degrees(problem.n, now.tree) - problem.delta).astype(float)
            slope[(slope < 0) & (now.penalty == 0)] = 0
            gap = min(self.target, 1.2 * self.best.value) - now.value
            if not slope.any() or gap <= 0 or pace < 2e-3 or problem.expired():
                return
            heading = 0.7 * slope + 0.3 * heading
            stride = pace * gap / (slope * slope).sum()
            now = self.graph.relax(np.maximum(now.penalty + stride * heading, 0))
            stalled += 1
            if now.value > self.best.value:
                self.best, stalled = now, 0
            elif stalled == patience:
                pace, stalled = pace / 2, 0

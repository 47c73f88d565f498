"""The Lagrangian relaxation of the degree bounds, and subgradient ascent on its multipliers.

Each vertex v has a multiplier π(v) ≥ 0, and an edge's *penalised* cost is its own plus those of
its two ends. The MST under those costs, less Σ bound(v)·π(v), weighs no more than any tree within
the bounds (Held and Karp, 1971; Volgenant, 1989). The ascent looks for the π that makes it highest.
"""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from degtree_core.cancelling import cancelled
from degtree_core.geometry import trees
from degtree_core.geometry.boruvka import find_root
from degtree_core.geometry.neighbours import near_pairs
from degtree_core.geometry.points import Floats, Ints, lengths
from degtree_core.jit import kernel
from degtree_core.model.algorithm import Problem

CLOSED = 1e-10
"""The bounds have met when they are this close, relatively."""

NEIGHBOURS = 8
SMALL = 10
"""Up to this many points, the graph holds every edge."""


class Relaxation(NamedTuple):
    """Multipliers, their MST by penalised cost, its value, and each degree less its bound.

    The value is a bound only for the graph that the tree was found in.
    """

    multipliers: Floats
    tree: Ints
    value: float
    over: Ints


@kernel
def kruskal(pairs: Ints, order: Ints, room: Ints) -> Ints:
    """The rows of a spanning tree, taking the pairs in this order.

    The first pass gives no vertex more edges than its `room`. If that leaves several components, a
    second pass joins them regardless. `above` leads from each vertex to the root of its component.
    """
    n = len(room)
    above, left, rows = np.arange(n), room.copy(), np.empty(n - 1, np.intp)
    count = 0
    for careful in (True, False):
        for row in order:
            if count == n - 1:
                break
            u, v = pairs[row, 0], pairs[row, 1]
            if careful and (left[u] <= 0 or left[v] <= 0):
                continue
            a, b = find_root(above, u), find_root(above, v)
            if a != b:
                above[a] = b
                left[u] -= 1
                left[v] -= 1
                rows[count] = row
                count += 1
    return rows[:count]


def penalised(length: Floats, multipliers: Floats, edges: Ints) -> Floats:
    """The one formula for penalised lengths, so that they tie alike everywhere."""
    result: Floats = length + (multipliers[edges[:, 0]] + multipliers[edges[:, 1]])
    return result


class CandidateGraph:
    """The MST and each point's nearest neighbours, as far as they are no longer than `longest`."""

    def __init__(self, problem: Problem, longest: float = np.inf) -> None:
        self.problem, self.longest, n = problem, longest, problem.n
        self._no_bounds = np.full(n, n)
        self.pairs = problem.instance.mst
        every = np.arange(n)
        self.include(
            np.argwhere(every[:, None] < every)
            if n <= SMALL
            else near_pairs(problem.points, NEIGHBOURS)
        )

    def include(self, more: Ints) -> None:
        n, points = self.problem.n, self.problem.points
        pairs = np.vstack([self.pairs, more[lengths(points, more) <= self.longest]])
        self.pairs = trees.distinct(pairs, n)
        self.length = lengths(points, self.pairs)
        self._order = np.arange(len(self.pairs))

    def order(self, multipliers: Floats) -> Ints:
        """The rows by penalised length. The last order is nearly right, and so sorts quickly."""
        cost = penalised(self.length, multipliers, self.pairs)
        self._order = self._order[cost[self._order].argsort(kind="stable")]
        return self._order

    def relax(self, multipliers: Floats) -> Relaxation:
        rows = kruskal(self.pairs, self.order(multipliers), self._no_bounds)
        tree = self.pairs[rows]
        over = trees.degrees(self.problem.n, tree) - self.problem.bounds
        return Relaxation(
            multipliers, tree, float(self.length[rows].sum() + (multipliers * over).sum()), over
        )

    def greedy(self, multipliers: Floats) -> Ints:
        """Kruskal on the penalised lengths, breaking a bound only where it has no choice."""
        return self.pairs[kruskal(self.pairs, self.order(multipliers), self.problem.bounds)]


class SubgradientAscent:
    """Subgradient steps towards a target, which the caller lowers as it finds lighter trees.

    `patience` is how many steps may fail to raise the value before the steps are shortened.
    """

    def __init__(
        self, graph: CandidateGraph, multipliers: Floats, target: float, patience: int = 6
    ) -> None:
        self.graph, self.target, self.patience = graph, target, patience
        self.best = graph.relax(multipliers)

    def __iter__(self) -> Iterator[Relaxation]:
        problem = self.graph.problem
        yield self.best
        if problem.n <= SMALL:
            walks = [self._separate_steps(2 * SMALL)]
        elif problem.bounds.max() <= 2:
            walks = [self._common_steps()]
        else:
            walks = [self._separate_steps(15 * self.patience), self._common_steps()]
        for now in chain(*walks):
            if now.value > self.best.value:
                self.best = now
            yield now
            if self.best.value >= self.target * (1 - CLOSED) or cancelled():
                return

    def _subgradient(self, now: Relaxation) -> Ints:
        """How far each vertex is over its bound. A multiplier cannot fall below zero."""
        return np.where(now.multipliers > 0, now.over, np.maximum(now.over, 0))

    def _separate_steps(self, count: int) -> Iterator[Relaxation]:
        """Each vertex has its own step, which grows until it overshoots and is then halved.

        Where overloaded vertices lie apart, this is a bisection for each of them at once.
        """
        now, points = self.best, self.graph.problem.points
        ends, spans = now.tree.ravel(), lengths(points, now.tree)
        around = np.bincount(ends, spans.repeat(2)) / np.bincount(ends)
        step, last = 0.1 * np.where(around > 0, around, spans.mean()), np.zeros(len(points))
        for _ in range(count):
            way = np.sign(self._subgradient(now))
            if not way.any():
                return
            step[way * last > 0] *= 1.4
            step[way * last < 0] *= 0.5
            last = np.where(way, way, last)
            now = self.graph.relax(np.maximum(now.multipliers + step * way, 0))
            yield now

    def _common_steps(self) -> Iterator[Relaxation]:
        """Polyak's steps: one length for all vertices, in proportion to the gap that is left."""
        now, pace, stalled = self.best, 1.0, 0
        heading, record = np.zeros(len(now.multipliers)), now.value
        for _ in range(40 * self.patience):
            subgradient = self._subgradient(now)
            gap = min(self.target, 1.2 * record) - now.value
            if not subgradient.any() or gap <= 0 or pace < 2e-3:
                return
            heading = 0.7 * subgradient + 0.3 * heading
            stride = pace * gap / (subgradient * subgradient).sum()
            now = self.graph.relax(np.maximum(now.multipliers + stride * heading, 0))
            yield now
            stalled += 1
            if now.value > record:
                record, stalled = now.value, 0
            elif stalled == self.patience:
                pace, stalled = pace / 2, 0

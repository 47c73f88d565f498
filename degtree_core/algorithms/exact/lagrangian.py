"""The Lagrangian relaxation of the degree bounds, and subgradient ascent on its multipliers.

Each vertex v has a multiplier π(v) ≥ 0, and an edge's *penalised* cost is its own plus those of
its two ends. The MST under those costs, less Σ bound(v)·π(v), weighs no more than any tree within
the bounds (Held and Karp, 1971; Volgenant, 1989). The ascent looks for the π that makes it highest.
"""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from degtree_core.algorithms.lin_kernighan.moves import ANY_EDGE
from degtree_core.cancelling import cancelled
from degtree_core.geometry import trees
from degtree_core.geometry.boruvka import find_root
from degtree_core.geometry.points import Floats, Ints
from degtree_core.jit import kernel
from degtree_core.model.algorithm import Problem

MEMORY = 0.04
"""The weight of the newest subgradient in the running mean."""

BOLDNESS = 8
"""The first step with momentum is this many times as long as Polyak's."""

NEIGHBOURS = 8
SMALL = 10
"""Up to this many vertices, the graph holds every edge."""


class Relaxation(NamedTuple):
    """Multipliers, their MST by penalised cost, its value, and each degree less its bound.

    The value is a bound only for the graph that the tree was found in.
    """

    multipliers: Floats
    tree: Ints
    value: float
    over: Ints
    rows: Ints
    """The tree's rows among the graph's pairs."""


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


def penalised(cost: Floats, multipliers: Floats, edges: Ints) -> Floats:
    """The one formula for penalised costs, so that they tie alike everywhere."""
    result: Floats = cost + (multipliers[edges[:, 0]] + multipliers[edges[:, 1]])
    return result


class CandidateGraph:
    """The MST and each vertex's cheapest edges, as far as they cost at most `longest`."""

    def __init__(self, problem: Problem, longest: float = ANY_EDGE) -> None:
        self.problem, self.longest, n = problem, longest, problem.n
        self._no_bounds = np.full(n, n)
        self.pairs, costs = problem.instance.mst, problem.costs
        self.include(costs.edges() if n <= SMALL else costs.near_pairs(NEIGHBOURS))

    def include(self, more: Ints) -> None:
        costs = self.problem.costs
        pairs = np.vstack([self.pairs, more[costs.of(more) <= self.longest]])
        self.pairs = trees.distinct(pairs, costs.n)
        self.cost = costs.of(self.pairs)
        self._order = np.arange(len(self.pairs))

    def order(self, multipliers: Floats) -> Ints:
        """The rows by penalised cost. The last order is nearly right, and so sorts quickly."""
        cost = penalised(self.cost, multipliers, self.pairs)
        self._order = self._order[cost[self._order].argsort(kind="stable")]
        return self._order

    def relax(self, multipliers: Floats) -> Relaxation:
        rows = kruskal(self.pairs, self.order(multipliers), self._no_bounds)
        tree = self.pairs[rows]
        over = trees.degrees(self.problem.n, tree) - self.problem.bounds
        value = float(self.cost[rows].sum() + (multipliers * over).sum())
        return Relaxation(multipliers, tree, value, over, rows)

    def greedy(self, multipliers: Floats) -> Ints:
        """Kruskal on the penalised costs, breaking a bound only where it has no choice."""
        return self.pairs[kruskal(self.pairs, self.order(multipliers), self.problem.bounds)]


class StepCounts(NamedTuple):
    separate: int = 0
    momentum: int = 0
    polyak: int = 0


class SubgradientAscent:
    """Subgradient steps towards a target, which the caller lowers as it finds lighter trees.

    There are three kinds of step, and `counts` says how many of each it may make.
    """

    def __init__(
        self, graph: CandidateGraph, multipliers: Floats, target: float, counts: StepCounts
    ) -> None:
        self.graph, self.target, self._counts = graph, target, counts
        self.best = graph.relax(multipliers)
        self._uses = np.zeros(len(graph.pairs))

    def favourites(self) -> Ints:
        """The edges of its later trees, the most used first. How often each was used comes near
        to its value in the LP relaxation (Barahona and Anbil, 2000)."""
        order = np.argsort(-self._uses, kind="stable")
        return self.graph.pairs[order[: np.count_nonzero(self._uses)]]

    def __iter__(self) -> Iterator[Relaxation]:
        yield self.best
        separate, momentum, polyak = self._counts
        for now in chain(
            self._separate_steps(separate),
            self._momentum_steps(momentum),
            self._polyak_steps(polyak),
        ):
            if now.value > self.best.value:
                self.best = now
            yield now
            if self.best.value >= self.target or cancelled():
                return

    def _separate_steps(self, count: int) -> Iterator[Relaxation]:
        """Each vertex has its own step, which grows until it overshoots and is then halved.

        Where overloaded vertices lie apart, this is a bisection for each of them at once.
        """
        now, costs = self.best, self.graph.problem.costs
        ends, spans = now.tree.ravel(), costs.of(now.tree) - costs.lowest
        around = np.bincount(ends, spans.repeat(2)) / np.bincount(ends)
        usual = spans.mean() or (self.target - now.value) / costs.n
        step, last = 0.1 * np.where(around > 0, around, usual), np.zeros(costs.n)
        for _ in range(count):
            way = np.sign(_feasible(now.over, now.multipliers))
            if not way.any():
                return
            step[way * last > 0] *= 1.4
            step[way * last < 0] *= 0.5
            last = np.where(way, way, last)
            now = self.graph.relax(np.maximum(now.multipliers + step * way, 0))
            yield now

    def _momentum_steps(self, count: int) -> Iterator[Relaxation]:
        """Steps along a running mean of the subgradients, which shrink evenly to nothing.

        Under tight bounds the multipliers must rise over whole regions. That pull is weak beside
        the noise of a single subgradient, and only the mean shows it.
        """
        now, mean = self.best, np.zeros(len(self.best.over))
        subgradient = _feasible(now.over, now.multipliers)
        if not subgradient.any():
            return
        first = BOLDNESS * (self.target - now.value) / (subgradient * subgradient).sum()
        for done in range(count):
            mean += MEMORY * (now.over - mean)
            step = first * (1 - done / count) * (mean + MEMORY * now.over)
            now = self.graph.relax(np.maximum(now.multipliers + step, 0))
            self._uses[now.rows] += done**2
            yield now

    def _polyak_steps(self, count: int) -> Iterator[Relaxation]:
        """Steps that would just reach the target. If that is the optimum, they close in on it."""
        now, pace, heading = self.best, 1.0, np.zeros(len(self.best.over))
        for _ in range(count):
            subgradient, record = _feasible(now.over, now.multipliers), self.best.value
            if not subgradient.any() or pace < 0.02:
                return
            heading = 0.7 * subgradient + 0.3 * heading
            stride = pace * (self.target - now.value) / (subgradient * subgradient).sum()
            now = self.graph.relax(np.maximum(now.multipliers + stride * heading, 0))
            yield now
            if now.value <= record:
                pace *= 0.8


def _feasible(subgradient: Ints | Floats, multipliers: Floats) -> Floats:
    """Project a subgradient so that it lowers no multiplier that is already 0."""
    return np.where(multipliers > 0, subgradient, np.maximum(subgradient, 0.0))

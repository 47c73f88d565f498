"""The lightest tree within δ among the edges up to some length, with a proof."""

from collections.abc import Generator, Iterator
from typing import Literal, NamedTuple

import numpy as np

from degtree_core.geometry import trees
from degtree_core.geometry.points import Floats, Ints
from degtree_core.machinery.optimum.heuristics import fits, improved, repaired
from degtree_core.machinery.optimum.penalties import Ascent, SparseGraph
from degtree_core.machinery.optimum.pricing import Priced, indispensable, price
from degtree_core.machinery.optimum.program import Program
from degtree_core.model.algorithm import Problem

CLOSED = 1e-10
"""The bounds have met when they are this close, relatively."""

MOST_VARIABLES = 300_000


class Event(NamedTuple):
    """Something worth showing. `number` is an iteration, the edges kept, or the cuts added."""

    stage: Literal["penalties", "priced", "tree", "eliminated", "program"]
    edges: Ints | None = None
    penalty: Floats | None = None
    estimate: float = 0.0
    number: int = 0


class LightestTree:
    """Iterate over `search()`; at every moment `tree` is the best found and `bound` is true."""

    def __init__(self, problem: Problem, longest: float = np.inf) -> None:
        self.problem, self.longest = problem, longest
        self.tree: Ints | None = None
        self.bound = trees.weight(problem.points, problem.instance.mst)
        # Until there is a tree, a weight that none can have: a bound above it rules all out.
        self.weight = longest * problem.n

    @property
    def settled(self) -> bool:
        """The tree is proved lightest, or it is proved that there is none."""
        return self.bound >= self.weight * (1 - CLOSED)

    def offer(self, edges: Ints) -> bool:
        """Keep a spanning tree if it is allowed and the lightest so far."""
        points = self.problem.points
        weight = trees.weight(points, edges)
        better = self.tree is None or weight < self.weight * (1 - 1e-13)
        if better and fits(self.problem, edges) and trees.bottleneck(points, edges) <= self.longest:
            self.tree, self.weight = edges, weight
            return True
        return False

    def _done(self) -> bool:
        return self.settled or self.problem.expired()

    def search(self, prove: bool = True) -> Iterator[Event]:
        if self._done():
            return
        graph = SparseGraph(self.problem, self.longest)
        priced = yield from self._raise_bound(graph)
        if not self._done():
            start = repaired(self.problem, graph.greedy(priced.penalty))
            if self.tree is not None and self.weight <= trees.weight(self.problem.points, start):
                start = self.tree
            if self.offer(improved(self.problem, start, self.longest)):
                yield Event("tree", self.tree)
        if prove and not self._done():
            yield from self._close_gap(priced)

    def _raise_bound(self, graph: SparseGraph) -> Generator[Event, None, Priced]:
        penalty, count = np.zeros(self.problem.n), 0
        for _ in range(3):
            ascent = Ascent(graph, penalty, self.weight)
            for now in ascent:
                count += 1
                if now is ascent.best:
                    yield Event(
                        "penalties", now.tree, now.penalty, min(now.value, self.weight), count
                    )
                greedy = self.problem.delta > 2 and count % 5 == 0
                if self.offer(graph.greedy(now.penalty) if greedy else now.tree):
                    ascent.target = self.weight
                    yield Event("tree", self.tree)
            priced = price(graph, ascent.best, self.longest)
            self.bound, penalty = max(self.bound, priced.bound), priced.penalty
            yield Event("priced", priced.tree, penalty)
            if self._done() or ascent.best.value - priced.bound < 0.1 * (self.weight - self.bound):
                break
        return priced

    def _close_gap(self, priced: Priced) -> Iterator[Event]:
        gap = self.weight * (1 + CLOSED) - priced.bound
        kept = priced.surplus <= gap
        kept[tuple(priced.tree.T)] = False
        if kept.sum() > MOST_VARIABLES:
            return
        others = np.argwhere(kept)
        fixed = indispensable(self.problem.points, priced, others, gap)
        free = np.vstack([priced.tree[~fixed], others])
        yield Event("eliminated", free, number=len(free))
        if not len(free):  # the penalised tree is the only one left, and has been offered
            self.offer(priced.tree)
            self.bound = self.weight
            return
        for result in Program(self.problem, free, priced.tree[fixed], priced.tree).rounds(
            self.tree
        ):
            found = [self.offer(edges) for edges in result.trees]
            self.bound = max(self.bound, min(result.bound, self.weight))
            yield Event("program", result.chosen, number=result.cuts)
            if any(found):
                yield Event("tree", self.tree)
            if self.settled:
                return

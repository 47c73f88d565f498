"""The tree within the bounds whose longest edge is shortest, with a proof."""

from contextlib import closing
from functools import cached_property

import numpy as np

from degtree_core.algorithms.exact.boxes import Boxes
from degtree_core.algorithms.exact.heuristics import narrowed
from degtree_core.algorithms.exact.lagrangian import SMALL
from degtree_core.algorithms.exact.minimum_weight import MinimumWeightTree
from degtree_core.cancelling import check_cancelled
from degtree_core.errors import Stopped
from degtree_core.geometry import trees
from degtree_core.geometry.points import Ints
from degtree_core.model.algorithm import Problem
from degtree_core.model.solution import Proof

PROVE_LIGHTEST_UP_TO = 150
"""Beyond this many points, a light tree among the optimal ones will do."""

NEAR = 1.05
"""Once the bottleneck is within this factor of the bound, the tree in hand is likely the best."""


class MinimumBottleneckTree:
    """At every moment `tree` is the best found, `bottleneck` is its own, and `bound` is true."""

    def __init__(self, problem: Problem) -> None:
        self.problem, first = problem, MinimumWeightTree(problem)
        first.start()
        assert first.tree is not None
        self.take(first.tree)
        self.bound = trees.bottleneck(problem.points, problem.instance.mst)
        self._tries = 0

    @property
    def proof(self) -> Proof:
        return Proof(self.bound, self.bound >= self.bottleneck)

    @cached_property
    def _boxes(self) -> Boxes:
        return Boxes(self.problem)

    def take(self, tree: Ints) -> None:
        self.tree, self.bottleneck = tree, trees.bottleneck(self.problem.points, tree)

    def narrow(self) -> None:
        """Local moves, and the bound from cut vertices. On a few points, limits are quicker."""
        if self.bottleneck > self.bound and self.problem.n > SMALL:
            check_cancelled()
            tree, lower_bound = narrowed(self.problem, self.tree)
            self.bound = max(self.bound, lower_bound)
            if trees.bottleneck(self.problem.points, tree) < self.bottleneck:
                self.take(tree)

    def next_limit(self) -> float:
        """The bound itself can often be reached, so it is tried first. Then the range is cut."""
        self._tries += 1
        if self._tries == 1:
            return self.bound
        if self.bottleneck < NEAR * self.bound and self._tries % 2:
            return float(np.nextafter(self.bottleneck, 0))
        return self.bound + (self.bottleneck - self.bound) / 3

    def tree_within(self, limit: float) -> Ints | None:
        """A tree with no edge above the limit, or None if it is proved that there is none."""
        probe = MinimumWeightTree(self.problem, limit)
        with closing(probe.search()) as work:
            any(probe.tree is not None for _ in work)
        if probe.tree is None and not probe.settled:
            raise Stopped("There was too little time, or there were too many edges, to decide.")
        return probe.tree

    def raise_bound(self, limit: float) -> None:
        """A bottleneck is the length of an edge, so the bound rises to the next such length."""
        self.bound = self._boxes.next_length(limit, self.bottleneck)

    def lighten(self) -> None:
        search = MinimumWeightTree(self.problem, self.bottleneck)
        search.offer(self.tree)
        for _ in search.search(prove=self.problem.n <= PROVE_LIGHTEST_UP_TO):
            pass
        assert search.tree is not None
        self.take(search.tree)

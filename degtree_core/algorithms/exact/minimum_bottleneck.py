"""The tree within the bounds whose heaviest edge is lightest, with a proof."""

from functools import cached_property

import numpy as np

from degtree_core.algorithms.exact.boxes import BoxHierarchy, boxes_for
from degtree_core.algorithms.exact.lagrangian import SMALL
from degtree_core.algorithms.exact.minimum_weight import MinimumWeightTree
from degtree_core.algorithms.exact.no_tree import check_cut_vertices, no_tree
from degtree_core.algorithms.lin_kernighan.cut_vertices import bottleneck_lower_bound
from degtree_core.algorithms.lin_kernighan.search import Search, shortenings
from degtree_core.cancelling import check_cancelled
from degtree_core.errors import Stopped
from degtree_core.geometry.points import Ints
from degtree_core.model.algorithm import Problem
from degtree_core.model.solution import Proof

PROVE_LIGHTEST_UP_TO = 150
"""Beyond this many points, a light tree among the optimal ones will do."""

NEAR = 0.05
"""Once the bottleneck is within this fraction of the bound, the tree in hand is likely the best."""


class MinimumBottleneckTree:
    """At every moment `tree` is the best found, `bottleneck` is its own, and `bound` is true."""

    def __init__(self, problem: Problem) -> None:
        self.problem, first = problem, MinimumWeightTree(problem)
        first.start()
        if first.tree is None:
            check_cut_vertices(problem)
            if first.any_tree() is None:
                raise no_tree(proved=first.settled)
        assert first.tree is not None
        self.take(first.tree)
        self.bound = problem.costs.bottleneck(problem.instance.mst)
        self._tries = 0

    @property
    def proof(self) -> Proof:
        return Proof(self.bound, self.bound >= self.bottleneck)

    @cached_property
    def _boxes(self) -> BoxHierarchy:
        return boxes_for(self.problem.costs)

    def take(self, tree: Ints) -> None:
        self.tree, self.bottleneck = tree, self.problem.costs.bottleneck(tree)

    def narrow(self) -> None:
        """Narrow the gap cheaply: raise the bound by cut vertices, and lower the bottleneck by
        moves.

        This is skipped on a few points, where trying limits directly is quicker.
        """
        if self.bottleneck > self.bound and self.problem.n > SMALL:
            check_cancelled()
            self.bound = max(self.bound, bottleneck_lower_bound(self.problem).length)
            search = Search(self.problem, self.tree, seed=0)
            for _ in shortenings(search, self.bound):
                self.take(search.edges)

    def next_limit(self) -> float:
        """Choose the next limit on the cost to try. The first is the lower bound itself, which is
        often reached. Later ones lie between the bound and the bottleneck."""
        self._tries += 1
        if self._tries == 1:
            return self.bound
        gap, just_below = (
            self.bottleneck - self.bound,
            float(np.nextafter(self.bottleneck, -np.inf)),
        )
        if gap < NEAR * (self.bound - self.problem.costs.lowest) and self._tries % 2:
            return just_below
        return min(self.bound + gap / 3, just_below)

    def tree_within(self, limit: float) -> Ints | None:
        """A tree with no edge above the limit, or None if it is proved that there is none."""
        probe = MinimumWeightTree(self.problem, limit)
        if probe.any_tree() is None and not probe.settled:
            raise Stopped("There was too little time, or there were too many edges, to decide.")
        return probe.tree

    def raise_bound(self, limit: float) -> None:
        """A bottleneck is the cost of an edge, so the bound rises to the next such cost."""
        self.bound = self._boxes.next_cost(limit, self.bottleneck)

    def lighten(self) -> None:
        search = MinimumWeightTree(self.problem, self.bottleneck)
        search.offer(self.tree)
        for _ in search.search(prove=self.problem.n <= PROVE_LIGHTEST_UP_TO):
            pass
        assert search.tree is not None
        self.take(search.tree)

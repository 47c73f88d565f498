"""The best tree so far, and the lower bound that rises to meet it."""

import math

import numpy as np

from degtree_core.algorithms.lin_kernighan.moves import ANY_EDGE
from degtree_core.algorithms.lin_kernighan.start import fits
from degtree_core.costs.base import EXACT_SUMS
from degtree_core.geometry.points import Floats, Ints
from degtree_core.model.algorithm import Problem
from degtree_core.model.solution import Proof

CLOSED = 1e-10
"""The bounds have met when they are this close, beside the sum of the costs' sizes."""

ROUNDING = 2.0**-50
"""A few times the relative error of one floating-point operation. Every bound is lowered by this
much of the sizes of its terms, so that it is true however large they are."""

TRIFLE = 0.1
"""With whole costs, the tree and the bound count as equal only if they differ by at most this."""


class Incumbent:
    """At every moment `tree` is the best found and `bound` is true. No edge is above `longest`.

    Until there is a tree, `weight` is one that no tree can have. A lower bound that reaches it
    proves that there is none.
    """

    def __init__(self, problem: Problem, longest: float = ANY_EDGE) -> None:
        self.problem, self.longest, costs = problem, longest, problem.costs
        self.tree: Ints | None = None
        self.bound = problem.mst_weight
        self._mst_size = float(np.abs(costs.of(problem.instance.mst)).sum())
        dearest = min(longest, costs.highest)
        self.weight = (problem.n - 1) * dearest + (abs(dearest) - costs.lowest or 1)
        self._tolerance = CLOSED * max(self._mst_size, abs(self.weight))

    def cutoff(self) -> float:
        """The weight that a tree must be below to improve on the best. With whole costs, it must be
        lighter by a whole 1."""
        if self.tree is not None and self.problem.costs.whole and self._tolerance <= TRIFLE:
            one_less = self.weight - 1
            return max(one_less + 2 * self._tolerance, math.nextafter(one_less, math.inf))
        return self.weight - self._tolerance

    def above_least(self, weight: float) -> float:
        """Shift a tree's weight as if all costs were raised until none is negative. Ratios of such
        weights make sense."""
        return weight - (self.problem.n - 1) * self.problem.costs.lowest

    def gap_above(self, value: float) -> float:
        """How far a bound of this value has to rise to pass the cutoff, with room for rounding."""
        return self.cutoff() + self._tolerance - value

    @property
    def settled(self) -> bool:
        """Is the search over? It is once the tree is proved lightest, or it is proved that none
        fits."""
        return self.bound >= self.cutoff()

    @property
    def proof(self) -> Proof:
        if self.settled:
            return Proof(self.weight, True)
        return Proof(self.bound if self.problem.costs.whole else self.bound - self._tolerance)

    def rounding_error(self, tree: Ints, multipliers: Floats) -> float:
        """The most by which a Lagrangian bound near this penalised tree can be wrong."""
        size = np.abs(self.problem.costs.of(tree)).sum() + 2 * len(tree) * multipliers.max()
        return ROUNDING * float(size)

    def raise_bound(self, value: float) -> None:
        """Raise the lower bound to this value, rounded up if all costs are whole."""
        value = min(value, self.weight)
        if self.problem.costs.whole and value > self.bound:
            value = min(float(math.ceil(value - self._tolerance)), self.weight)
        self.bound = max(self.bound, value)

    def offer(self, edges: Ints) -> bool:
        """Keep these edges if they are a tree that is allowed, and the lightest so far.

        They must hold no cycle.
        """
        if len(edges) < self.problem.n - 1 or not fits(self.problem, edges):
            return False
        cost = self.problem.costs.of(edges)
        if (cost > self.longest).any():
            return False
        weight = math.fsum(cost.data)
        least_saving = 0.0 if self.problem.costs.whole else self._tolerance / 1000
        if self.tree is not None and (
            weight > self.weight - least_saving
            or self.problem.costs.excess_weight(self.tree, edges) <= least_saving
        ):
            return False
        self.tree, self.weight = edges, weight
        self._tolerance = CLOSED * max(self._mst_size, float(np.abs(cost).sum()))
        if self.problem.costs.whole and abs(weight) <= EXACT_SUMS:
            self._tolerance = min(self._tolerance, TRIFLE)
        return True

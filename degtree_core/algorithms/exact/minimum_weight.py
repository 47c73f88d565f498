"""The lightest tree within the bounds among the edges up to some length, with a proof."""

import math
from collections.abc import Generator, Iterator
from contextlib import closing
from functools import cached_property

import numpy as np

from degtree_core.algorithms.exact.boxes import Boxes
from degtree_core.algorithms.exact.branch_and_bound import BranchAndBound
from degtree_core.algorithms.exact.branch_and_cut.branching import BranchAndCut, LPSolution
from degtree_core.algorithms.exact.branch_and_cut.core import Core
from degtree_core.algorithms.exact.heuristics import fits, improved, quick_tree, repaired
from degtree_core.algorithms.exact.lagrangian import (
    CLOSED,
    SMALL,
    CandidateGraph,
    Relaxation,
    SubgradientAscent,
)
from degtree_core.algorithms.exact.pricing import ReducedCosts, fixed_edges, price
from degtree_core.cancelling import check_cancelled, until_cancelled
from degtree_core.geometry import trees
from degtree_core.geometry.points import Ints, lengths
from degtree_core.model.algorithm import Problem
from degtree_core.model.solution import Proof

MOST_CANDIDATES = 200_000
MOST_PASSES = 6


class MinimumWeightTree:
    """At every moment `tree` is the best found and `bound` is true.

    `search()` runs the phases in their order. Each phase raises Stopped when time is up.
    """

    def __init__(self, problem: Problem, longest: float = np.inf) -> None:
        self.problem, self.longest = problem, longest
        self.tree: Ints | None = None
        self.bound = problem.mst_weight
        # Until there is a tree, a weight that none can have: a bound above it rules all out.
        self.weight = longest * problem.n
        self.is_small, self.is_path = problem.n <= SMALL, bool(problem.bounds.max() <= 2)
        self.multipliers = np.zeros(problem.n)
        self.nodes = 0
        self._passes, self._rising = 0, True
        self._little_effort = min(0.1, 50 / problem.n)

    def cutoff(self) -> float:
        """Only a tree below this weight would be news."""
        return self.weight * (1 - CLOSED)

    @property
    def settled(self) -> bool:
        """The tree is proved lightest, or it is proved that there is none."""
        return self.bound >= self.cutoff()

    @property
    def proof(self) -> Proof:
        return Proof(self.weight, True) if self.settled else Proof(self.bound * (1 - CLOSED))

    def offer(self, edges: Ints) -> bool:
        """Keep a spanning tree if it is allowed and the lightest so far."""
        if not fits(self.problem, edges):
            return False
        spans = lengths(self.problem.points, edges)
        weight = math.fsum(spans.tolist())
        if self.tree is not None and weight >= self.weight * (1 - 1e-13):
            return False
        if spans.max(initial=0) > self.longest:
            return False
        self.tree, self.weight = edges, weight
        return True

    def search(self, prove: bool = True) -> Generator[object, None, None]:
        """All the phases, with a pause after each piece of work. It ends when time is up."""
        with until_cancelled():
            while self.bound_is_rising():
                yield from self.adjust_multipliers()
                yield self.price()
            self.improve()
            yield None
            if self.is_small:
                yield from self.branch_on_trees()
            elif prove:
                for core in self.rule_out_edges():
                    yield from self.branch_and_cut(core)

    @cached_property
    def _graph(self) -> CandidateGraph:
        return CandidateGraph(self.problem, self.longest)

    @cached_property
    def _boxes(self) -> Boxes:
        return Boxes(self.problem)

    def start(self) -> None:
        """Find a first tree, however late it is."""
        if not (self.is_small and self.offer(self._graph.greedy(self.multipliers))):
            self.offer(quick_tree(self.problem))

    def bound_is_rising(self) -> bool:
        return self._rising and not self.settled

    def adjust_multipliers(self) -> Iterator[Relaxation]:
        """Rounds of subgradient steps on the sparse graph. The first pass is a short one, so
        that a run with little time gets as far as a true bound."""
        check_cancelled()
        graph, self._passes = self._graph, self._passes + 1
        patience = 2 if self._passes == 1 else 10 if self.is_path else 6
        ascent = SubgradientAscent(graph, self.multipliers, self.weight, patience)
        for count, now in enumerate(ascent, 1):
            self._relaxation = ascent.best
            if now.over.max() <= 0:
                self.offer(now.tree)
            elif count % 5 == 0 and (self.is_small or not self.is_path):
                self.offer(graph.greedy(now.multipliers))
            ascent.target = self.weight
            yield now

    def price(self) -> Relaxation:
        """Turn the best value on the sparse graph into a bound on the complete one."""
        hoped = self._relaxation.value
        if not self.is_small:
            self._relaxation = price(self._graph, self._boxes, self._relaxation)
        self.multipliers = self._relaxation.multipliers
        self.bound = max(self.bound, self._relaxation.value)
        self.offer(self._relaxation.tree)
        gap = min(self.weight - self.bound, 0.02 * self.bound)
        short = self._passes == 1 or hoped - self._relaxation.value > 0.1 * gap
        self._rising = short and self._passes < MOST_PASSES and not self.is_small
        if self._passes == 1:
            self.improve(kicks=False)
        return self._relaxation

    def improve(self, kicks: bool = True) -> None:
        """Build a tree on the penalised lengths, and lighten it or the best tree by local moves.

        Only a path gets many kicks: with hubs, the penalised tree is close to the optimum already.
        """
        if self.settled or self.is_small:
            return
        check_cancelled()
        problem, graph = self.problem, self._graph
        start = repaired(problem, graph.greedy(self.multipliers))
        if self.tree is not None and self.weight <= trees.weight(problem.points, start):
            start = self.tree
        effort = kicks * (1.0 if self.is_path else self._little_effort)
        self.offer(improved(problem, start, self.longest, effort))
        if self.tree is not None:
            graph.include(self.tree)

    def branch_on_trees(self) -> Iterator[Ints]:
        """Finish the proof for a few points. Yields each lighter tree."""
        if self.settled:
            return
        branching = BranchAndBound(self._graph, self.multipliers, self.cutoff)
        yield from filter(self.offer, branching.trees())
        self.bound, self.nodes = self.weight, branching.nodes

    def rule_out_edges(self) -> Iterator[Core]:
        """Cores that hold every tree that weighs less than their `limit`, each wider than the last.

        The last one's limit is the best tree's weight, if that leaves few enough edges.
        """
        if self.settled:
            return
        problem, priced = self.problem, self._relaxation
        costs = ReducedCosts(self._boxes, priced, self.longest)
        # With hubs, a narrow core often holds the optimum, and a path needs the full width.
        reach = np.inf if self.is_path or problem.n < 200 else 0.02 * self.bound / problem.n
        while not self.settled:
            gap = self.weight - priced.value
            reach = gap if gap < 2 * reach else reach
            near = costs.cheapest(reach, MOST_CANDIDATES)
            others = near.edges[~trees.among(near.edges, priced.tree, problem.n)]
            fixed = fixed_edges(problem.points, priced, others, near.reach)
            free = np.vstack([priced.tree[~fixed], others])
            yield Core(problem, free, priced.tree[fixed], priced.value + near.reach)
            if near.reach < reach or reach == gap:
                return
            reach *= 4

    def branch_and_cut(self, core: Core) -> Iterator[LPSolution]:
        """Search a core until the bound reaches its limit."""
        if core.infeasible or not core.size:  # the penalised tree, at most, which has been offered
            self.bound = max(self.bound, min(core.limit, self.weight))
            return
        first = np.arange(len(core.free)) < 3 * core.size + 100
        if self.tree is not None:
            first |= trees.among(core.free, self.tree, self.problem.n)
        search = BranchAndCut(core, self.cutoff)
        with closing(search):
            for solution in search.solutions(first):
                self._learn_from(solution)
                self.bound = max(self.bound, min(solution.bound, core.limit, self.weight))
                self.nodes = solution.nodes
                yield solution
                if self.settled or self.bound >= core.limit:
                    return

    def _learn_from(self, solution: LPSolution) -> None:
        """Take an integral LP solution, or now and then round a fractional one to a tree."""
        problem = self.problem
        if solution.outcome == "tree":
            self.offer(repaired(problem, solution.integral))
        elif solution.outcome == "branch" and (solution.nodes < 8 or solution.nodes % 8 == 0):
            rounded = repaired(problem, np.vstack([solution.integral, solution.fractional]))
            self.offer(improved(problem, rounded, self.longest, self._little_effort))

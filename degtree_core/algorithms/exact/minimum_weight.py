"""The lightest tree within the bounds among the edges up to some cost, with a proof."""

from collections.abc import Generator, Iterator
from contextlib import closing
from functools import cached_property
from itertools import chain

import numpy as np

from degtree_core.algorithms.exact.boxes import BoxHierarchy, boxes_for
from degtree_core.algorithms.exact.branch_and_cut.branching import BranchAndCut, LPSolution
from degtree_core.algorithms.exact.branch_and_cut.core import Core
from degtree_core.algorithms.exact.enumeration import TreeEnumeration
from degtree_core.algorithms.exact.heuristics import improved
from degtree_core.algorithms.exact.incumbent import Incumbent
from degtree_core.algorithms.exact.lagrangian import (
    SMALL,
    CandidateGraph,
    Relaxation,
    StepCounts,
    SubgradientAscent,
)
from degtree_core.algorithms.exact.pricing import ReducedCosts, fixed_edges, price
from degtree_core.algorithms.lin_kernighan import candidates
from degtree_core.algorithms.lin_kernighan.candidates import Guide
from degtree_core.algorithms.lin_kernighan.crossover import crossover
from degtree_core.algorithms.lin_kernighan.greedy import greedy_tree
from degtree_core.algorithms.lin_kernighan.layout import needs_path
from degtree_core.algorithms.lin_kernighan.moves import ANY_EDGE
from degtree_core.algorithms.lin_kernighan.search import Change, Search
from degtree_core.algorithms.lin_kernighan.start import light_start
from degtree_core.cancelling import check_cancelled, until_cancelled
from degtree_core.costs.compression import HUGE, compressed
from degtree_core.geometry import trees
from degtree_core.geometry.points import Ints
from degtree_core.model.algorithm import Problem
from degtree_core.model.instance import with_costs

MOST_CANDIDATES = 200_000
"""The edges that a core may hold."""

MOST_PASSES, RESTARTS = 12, 8
ALPHA_NEAREST = 7

GOOD, WIDE = 0.001, 0.005
"""Gaps, as fractions of the lower bound: one that is good enough, and one that is surely wide."""

NEAR_THE_MST = 1.3


class MinimumWeightTree(Incumbent):
    """`search()` runs the phases in their order. Each phase raises Stopped when time is up."""

    def __init__(self, problem: Problem, longest: float = ANY_EDGE) -> None:
        super().__init__(problem, longest)
        self.is_small, self.is_path = problem.n <= SMALL, needs_path(problem)
        self.multipliers = np.zeros(problem.n)
        self.nodes = self.kicks_tried = 0
        self._passes, self._rising = 0, True
        self._guide: Guide | None = None
        self._favourites = np.empty((0, 2), dtype=np.intp)

    def search(self, prove: bool = True) -> Generator[object, None, None]:
        """All the phases, with a pause after each piece of work. It ends when time is up."""
        with until_cancelled():
            yield from self.relax()
            yield from self.kicks()
            if prove and (smaller := self.compressed_problem()):
                yield from self.solve_instead(smaller)
            elif self.is_small:
                yield from self.branch_on_trees()
            elif prove:
                for core in self.rule_out_edges():
                    yield from self.branch_and_cut(core)

    def any_tree(self, prove: bool = True) -> Ints | None:
        """Search only until there is a tree."""
        with closing(self.search(prove)) as work:
            any(self.tree is not None for _ in work)
        return self.tree

    def rebuild(self) -> None:
        """Run the Lagrangian relaxation and the small search to their ends, without pausing."""
        for _ in chain(self.relax(), self.branch_on_trees()):
            pass

    def relax(self) -> Iterator[Relaxation]:
        while self.bound_is_rising():
            yield from self.adjust_multipliers()
            yield self.price()

    @cached_property
    def _graph(self) -> CandidateGraph:
        graph = CandidateGraph(self.problem, self.longest)
        if self.tree is not None:  # with no tree in the graph, its multipliers rise without end
            graph.include(self.tree)
        return graph

    @cached_property
    def _boxes(self) -> BoxHierarchy:
        return boxes_for(self.problem.costs)

    def start(self) -> None:
        """Offer a first tree, built greedily. In a complete graph this succeeds even after time is
        up."""
        if not (self.is_small and self.offer(self._graph.greedy(self.multipliers))):
            self.offer(light_start(self.problem).edges)

    def kicks_need_multipliers(self) -> bool:
        """Should the multipliers be found before kicking? Not for a large path that is nearly as
        light as the MST, where they cost time and gain nothing."""
        mst = self.above_least(self.problem.mst_weight)
        near = self.above_least(self.weight) < NEAR_THE_MST * mst
        return not (self.is_path and near) or self.is_small

    def moves(self, told: bool = False) -> Iterator[Change]:
        """Lighten the best tree by Lin–Kernighan moves."""
        if self.tree is not None and not self.settled:
            search = Search(self.problem, self.tree, 0, told=told)
            for change in search.moves(self.longest):
                self.offer(search.edges)
                yield change

    def descend(self) -> None:
        """Improve the tree by local moves, and by kicks too if those need no multipliers.

        This repeats what `polish` does first, so that the result is never worse than its tree.
        """
        if not self.is_small:
            for _ in self.moves():
                pass
            if not self.kicks_need_multipliers():
                self.kick()

    def kick(self) -> None:
        for _ in self.kicks():
            pass

    def kicks(self, seed: int = 0, told: bool = False) -> Iterator[Change]:
        """Lighten the best tree by kicks, until they are used up or it meets the lower bound."""
        if self.tree is None or self.settled or self.is_small:
            return
        search = Search(self.problem, self.tree, seed, self._guide, told)
        for change in search.kicks(self.longest):
            self.offer(search.edges)
            yield change
            if self.settled:
                break
        self.kicks_tried += search.kicks_tried

    def bound_is_rising(self) -> bool:
        return self._rising and not self.settled

    def adjust_multipliers(self) -> Iterator[Relaxation]:
        """A pass of subgradient steps on the candidate edges."""
        check_cancelled()
        graph, self._passes = self._graph, self._passes + 1
        ascent = SubgradientAscent(graph, self.multipliers, self.weight, self._step_counts())
        for count, now in enumerate(ascent, 1):
            self._relaxation = ascent.best
            if now.over.max() <= 0:
                self.offer(now.tree)
            elif count % 5 == 0 and (self.is_small or not self.is_path):
                self.offer(graph.greedy(now.multipliers))
            ascent.target = self.weight
            yield now
            if ascent.best.value >= self.cutoff():
                break
        self._favourites = ascent.favourites()

    def _step_counts(self) -> StepCounts:
        if self.is_small:
            return StepCounts(separate=2 * SMALL)
        if self._passes == 1:  # short, so that a run with little time gets as far as a true bound
            return StepCounts(separate=30, polyak=40)
        momentum = 50 if self._gap_is_within(GOOD) else min(300, 3 * self.problem.n)
        return StepCounts(momentum=momentum, polyak=40)

    def price(self) -> Relaxation:
        """Turn the best value on the candidate edges into a bound on all, and rebuild the tree."""
        hoped, before = self._relaxation.value, self.bound
        if not self.is_small:
            self._relaxation = price(self._graph, self._boxes, self._relaxation)
        value, self.multipliers = self._relaxation.value, self._relaxation.multipliers
        self.offer(self._relaxation.tree)
        self.raise_bound(self._sure_value)
        if self.is_small:
            self._rising = False
            return self._relaxation
        gap = min(self.weight - self.bound, WIDE * self.above_least(self.bound))
        unfinished = hoped - min(value, before) > 0.1 * gap
        unfinished |= self._passes < RESTARTS and self._worth_restarting()
        self._rising = (self._passes == 1 or unfinished) and self._passes < MOST_PASSES
        if not (self.settled or (self._rising and self._gap_is_within(GOOD))):
            self._follow_multipliers()
        return self._relaxation

    @property
    def _sure_value(self) -> float:
        """The priced relaxation's value, less what rounding may have added to it."""
        priced = self._relaxation
        return priced.value - self.rounding_error(priced.tree, priced.multipliers)

    def _gap_is_within(self, fraction: float) -> bool:
        return self.weight - self.bound <= fraction * self.above_least(self.bound)

    def _guide_by(self, relaxation: Relaxation) -> Guide:
        reduced = ReducedCosts(self._boxes, relaxation, self.longest)
        near = np.vstack([relaxation.tree, reduced.alpha_nearest(self._graph.pairs, ALPHA_NEAREST)])
        return Guide(trees.distinct(near, self.problem.n), relaxation.multipliers)

    def _worth_restarting(self) -> bool:
        """Is it worth building new trees from the multipliers? Where bounds are above 2, the lower
        bound comes very near the optimum, so a wide gap means that the tree is poor."""
        return not (self.is_path or self._gap_is_within(GOOD))

    def _follow_multipliers(self) -> None:
        """Build a tree on the penalised costs, and lighten it by moves that they guide."""
        graph, self._guide = self._graph, self._guide_by(self._relaxation)
        graph.include(self._guide.pairs)
        preferred = np.vstack([self._favourites, graph.pairs[graph.order(self.multipliers)]])
        effort = 0.0
        if self._passes > 2 and self._worth_restarting():
            effort = 1.0 if self.problem.n <= candidates.SMALL else 0.3  # a small search is brief
        rebuilt = improved(self.problem, preferred, self.longest, effort, self._guide, self._passes)
        self._cross(rebuilt)

    def _cross(self, tree: Ints) -> None:
        """Cross this tree with the best so far, and offer the result."""
        if self.tree is not None:
            tree = crossover(self.problem.costs, self.tree, tree)
        if self.offer(tree):
            self._graph.include(tree)

    def branch_on_trees(self) -> Iterator[Ints]:
        """Finish the proof for a few points. Yields each lighter tree."""
        if self.settled or not self.is_small:
            return

        def cutoff() -> float:
            tree = self._relaxation.tree if self.tree is None else self.tree
            return self.cutoff() + self.rounding_error(tree, self.multipliers)

        branching = TreeEnumeration(self._graph, self.multipliers, cutoff)
        yield from filter(self.offer, branching.trees())
        self.bound, self.nodes = self.weight, branching.nodes

    def compressed_problem(self) -> Problem | None:
        """The same problem with smaller costs, if huge ones stand in the way of a proof."""
        problem = self.problem
        if self.settled and self.tree is not None and abs(self.weight) < HUGE:
            return None
        if (costs := compressed(problem.costs)) is problem.costs:
            return None
        return Problem(with_costs(costs, bounds=problem.instance.bounds), problem.delta, {})

    def solve_instead(self, smaller: Problem) -> Iterator[None]:
        """Search a problem whose trees rank as these do, with a pause after each lighter tree."""
        search = MinimumWeightTree(smaller)
        if self.tree is not None:
            search.offer(self.tree)
        offered = search.tree
        for _ in chain(search.search(), [None]):
            if search.tree is not None and search.tree is not offered:
                self.offer(offered := search.tree)
                yield
        if search.settled:
            self.bound = self.weight

    def rule_out_edges(self) -> Iterator[Core]:
        """Cores that hold every tree that weighs less than their `limit`, each wider than the last.

        The last one's limit is the best tree's weight, if that leaves few enough edges.
        """
        if self.settled:
            return
        problem, priced = self.problem, self._relaxation
        costs = ReducedCosts(self._boxes, priced, self.longest)
        size = self.above_least(self.bound) or np.inf
        # With hubs, a narrow core often holds the optimum, and a path needs the full width.
        reach = np.inf if self.is_path or problem.n < 200 else 0.02 * size / problem.n
        # The reduced costs have rounding errors of their own.
        value = self._sure_value - self.rounding_error(priced.tree, priced.multipliers)
        while not self.settled:
            gap = self.gap_above(value)
            reach = gap if gap < 2 * reach else reach
            near = costs.cheapest(reach, MOST_CANDIDATES)
            others = near.edges[~trees.among(near.edges, priced.tree, problem.n)]
            fixed = fixed_edges(problem.costs, priced, others, near.reach)
            free = np.vstack([priced.tree[~fixed], others])
            yield Core(problem, free, priced.tree[fixed], value + near.reach)
            if near.reach < reach or reach == gap:
                return
            reach *= 4

    def branch_and_cut(self, core: Core) -> Iterator[LPSolution]:
        """Search a core until the bound reaches its limit."""
        # At most the penalised tree is left, and that was offered already.
        if core.infeasible or not core.size:
            self.raise_bound(core.limit)
            return
        first = np.arange(len(core.free)) < 3 * core.size + 100
        if self.tree is not None:
            first |= trees.among(core.free, self.tree, self.problem.n)
            if self.problem.costs.whole and not self.is_path:
                core.break_ties_for(self.tree)
        search = BranchAndCut(core, self.cutoff)
        with closing(search):
            for count, solution in enumerate(search.solutions(first, self._relaxation.tree), 1):
                self._learn_from(solution, count)
                self.raise_bound(min(solution.bound, core.limit))
                self.nodes = solution.nodes
                yield solution
                if self.settled or max(self.bound, solution.bound) >= core.limit:
                    return

    def _learn_from(self, solution: LPSolution, count: int) -> None:
        """Take an integral LP solution, or now and then round a fractional one to a tree.

        Among tied costs, cuts can go on for long at the optimum's value, with only a tree lacking.
        """
        problem, nodes = self.problem, solution.nodes
        branched = solution.outcome == "branch" and (nodes < 8 or nodes % 8 == 0)
        cut = solution.outcome == "cut" and count % 10 == 0 and not self.is_path
        if solution.outcome == "tree":
            self.offer(greedy_tree(problem, solution.integral))
        elif branched or cut:
            preferred = np.vstack([solution.integral, solution.fractional])
            effort = min(0.1, 50 / problem.n)
            self._cross(improved(problem, preferred, self.longest, effort, self._guide, count))

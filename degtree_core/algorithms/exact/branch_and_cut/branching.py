"""Branch and cut: tighten the linear program with cuts, and branch where cuts no longer help."""

import heapq
from collections.abc import Callable, Generator, Iterator
from typing import Any, Literal, NamedTuple

import numpy as np

from degtree_core.algorithms.exact.branch_and_cut.combs import comb_cuts
from degtree_core.algorithms.exact.branch_and_cut.core import Core
from degtree_core.algorithms.exact.branch_and_cut.cuts import ZeroHalfCut
from degtree_core.algorithms.exact.branch_and_cut.subtours import kruskal_cuts, subtour_cuts
from degtree_core.algorithms.exact.branch_and_cut.support import INTEGRAL
from degtree_core.geometry.points import Edge, Flags, Floats, Ints

TRIED_EDGES, TRIAL_PIVOTS = 8, 25
MOST_CUTS = 100


class LPSolution(NamedTuple):
    """What one solve gave. `bound` holds for every tree of the core that is below the cutoff."""

    outcome: Literal["cut", "branch", "tree", "pruned"]
    bound: float
    integral: Ints
    """The edges with an LP value of 1."""
    fractional: Ints
    """Those with an LP value between 0 and 1, the largest first."""
    lp_values: Floats
    """The values of the fractional edges."""
    subtours: int = 0
    combs: int = 0
    value: float = 0.0
    """The LP's objective value."""
    edge: Edge | None = None
    end: int | None = None
    """A branching is on an edge, or on whether the path ends at a vertex."""
    nodes: int = 1
    waiting: int = 0


class Node(NamedTuple):
    """The trees that use every `forced` column, and only `allowed` ones."""

    bound: float
    number: int
    forced: Flags
    allowed: Flags


class BranchAndCut:
    """Iterate over `solutions()`, and lower what `cutoff()` gives as trees are found."""

    def __init__(self, core: Core, cutoff: Callable[[], float]) -> None:
        from degtree_core.algorithms.exact.branch_and_cut.program import (
            LinearProgram,
        )  # slow to import

        self.core, self.program, self.cutoff = core, LinearProgram(core), cutoff
        self._least = (core.problem.n - 1) * core.problem.costs.lowest
        self._open: list[Node] = []
        self._made = self._solved = 1
        self._bound = -np.inf
        """The bound of the node in hand."""
        self._outside = np.arange(len(core.edges))
        """The edges that may yet become columns."""
        self._kruskal_cuts: list[ZeroHalfCut] = []

    def close(self) -> None:
        self.program.solver.close()

    def solutions(self, first: Flags, penalised_mst: Ints) -> Iterator[LPSolution]:
        """`first` marks the free edges to start with. The rest come in when they would help."""
        self._kruskal_cuts = list(kruskal_cuts(self.core, penalised_mst))
        self._bring_in(np.r_[first, np.ones(len(self._outside) - len(first), dtype=bool)])
        yield from self._solve_node()
        while self._open and self._open[0].bound < self.cutoff():
            node = heapq.heappop(self._open)
            self._bound, self._solved = node.bound, self._solved + 1
            self.program.restrict(node.forced, node.allowed)
            yield from self._solve_node()

    def _solve_node(self) -> Iterator[LPSolution]:
        program = self.program
        while (yield from self._cutting_planes()):
            if len(self._outside):
                self._settle_columns()
            elif self._fractional().any():
                yield self._branch(self._fractional())
                return
            else:
                yield self._solution("tree")
                if self._bound >= self.cutoff():
                    return
                # Rounding has left the bound short of the tree, so search the node's other trees.
                if not (free := (program.lp_value > 0.5) & (program.lower == 0)).any():
                    break
                yield self._branch(free)
                return
        self._bound = np.inf
        program.lp_value = np.zeros(len(program.columns))
        yield self._solution("pruned")

    def _cutting_planes(self) -> Generator[LPSolution, None, bool]:
        """Solve and cut while that pays. False if the node holds no tree below the cutoff."""
        core, program, root = self.core, self.program, self._solved == 1
        values: list[float] = []
        while True:
            if not program.solve():
                if not len(self._outside):
                    return False
                self._bring_in(np.arange(len(self._outside)) < len(program.columns))
                continue
            value = program.bound()[0]
            if not len(self._outside):
                self._bound = max(self._bound, value)
            elif (len(values) % 8 == 7 or value >= self.cutoff()) and self._price(value):
                values.append(-np.inf)
                continue
            if self._bound >= self.cutoff():
                return False
            values.append(value)
            span, least = (8, 0.02) if root else (2, 0.05)
            gap = min(self.cutoff() - value, 0.01 * (value - self._least))
            stalled = len(values) > span and value - values[-1 - span] < least * gap
            may_branch = core.is_tour or not root or len(values) > 200
            if stalled and may_branch and self._fractional().any():
                return True
            cuts = self._add_violated_cuts(root)
            if not cuts:
                return True
            if root:
                combs = sum(cut.is_comb for cut in cuts)
                yield self._solution("cut", subtours=len(cuts) - combs, combs=combs, value=value)

    def _add_violated_cuts(self, root: bool) -> list[ZeroHalfCut]:
        core, program = self.core, self.program
        if root and (cuts := program.add_cuts(self._kruskal_cuts, core.size)):
            return cuts
        found = list(subtour_cuts(core, program.edges, program.lp_value))
        if len(found) < 5:
            found += comb_cuts(core, program.edges, program.lp_value)
        return program.add_cuts(found, max(MOST_CUTS, core.size // 4))

    def _bring_in(self, wanted: Flags) -> None:
        self.program.add_columns(self._outside[wanted])
        self._outside = self._outside[~wanted]

    def _price(self, value: float) -> bool:
        """Extend the bound to the edges outside, and bring in those that would lower it."""
        reduced = self.program.reduced_costs(self._outside)
        self._bound = max(self._bound, value + reduced[reduced < 0].sum())
        wanted = reduced < 0
        wanted[np.argsort(reduced, kind="stable")[max(100, self.core.size) :]] = False
        if wanted.any():
            self._bring_in(wanted)
        return bool(wanted.any())

    def _settle_columns(self) -> None:
        """Fix the set of columns for the search, once no edge outside the LP would lower its value.

        An edge is kept only if its reduced cost is within the gap between bound and cutoff.
        """
        program = self.program
        value, reduced = program.bound()
        if self._price(value):
            return
        gap = max(self.cutoff() - value, 0)
        wanted = program.reduced_costs(self._outside) < gap
        program.drop_columns((reduced > gap) & (program.lp_value < INTEGRAL))
        self._bring_in(wanted)
        self._outside = self._outside[:0]

    def _fractional(self) -> Flags:
        return np.abs(self.program.lp_value - 0.5) < 0.5 - INTEGRAL

    def _branch(self, candidates: Flags) -> LPSolution:
        """Split the node in two, one with a candidate edge and one without it.

        Edges whose reduced cost exceeds the gap to the cutoff are fixed in both children.
        """
        program, (value, reduced) = self.program, self.program.bound()
        gap = self.cutoff() - value
        forced = (program.lower > 0) | ((reduced < -gap) & (program.upper > 0))
        allowed = (program.upper > 0) & ((reduced <= gap) | forced)
        program.restrict(forced, allowed)
        column = self._strong_branching(value, np.flatnonzero(candidates))
        for used in (True, False):
            forced, allowed = forced.copy(), allowed.copy()
            forced[column] = allowed[column] = used
            self._made += 1
            heapq.heappush(self._open, Node(self._bound, -self._made, forced, allowed))
        real = self.core.real_edges(program.columns[[column]]).tolist()
        if real:
            return self._solution("branch", edge=tuple(real[0]))
        return self._solution("branch", end=self.core.vertices.item(program.edges[column, 0]))

    def _strong_branching(self, value: float, fractional: Ints) -> int:
        """Try a few long, half-used edges both ways, for the one that lifts both bounds most."""
        program = self.program
        lp_value, length = (
            program.lp_value[fractional],
            np.abs(self.core.cost[program.columns[fractional]]),
        )
        promise = np.minimum(lp_value, 1 - lp_value) * np.where(
            length > 0, length, length.max() or 1
        )
        gap = self.cutoff() - value
        scores: dict[int, float] = {}
        for column in fractional[np.argsort(-promise, kind="stable")[:TRIED_EDGES]].tolist():
            rises = [program.estimate(column, used, TRIAL_PIVOTS) - value for used in (0, 1)]
            scores[column] = np.prod(np.clip(np.divide(rises, gap), 1e-9, 1))
        return max(scores, key=scores.__getitem__)

    def _solution(
        self, outcome: Literal["cut", "branch", "tree", "pruned"], **facts: Any
    ) -> LPSolution:
        core, lp_value, columns = self.core, self.program.lp_value, self.program.columns
        fractional = np.flatnonzero(self._fractional() & (columns < len(core.free)))
        fractional = fractional[np.argsort(-lp_value[fractional], kind="stable")]
        return LPSolution(
            outcome,
            min([self._bound, *(node.bound for node in self._open[:1])]),
            np.vstack([core.fixed, core.real_edges(columns[lp_value >= 1 - INTEGRAL])]),
            core.real_edges(columns[fractional]),
            lp_value[fractional],
            nodes=self._solved,
            waiting=len(self._open),
            **facts,
        )

"""Branch and cut: tighten the linear program with cuts, and split it where cuts no longer help."""

import heapq
from collections.abc import Callable, Generator, Iterator
from typing import Any, Literal, NamedTuple

import numpy as np

from degtree_core.algorithms.exact.branch_and_cut.combs import comb_cuts
from degtree_core.algorithms.exact.branch_and_cut.core import Core
from degtree_core.algorithms.exact.branch_and_cut.subtours import subtour_cuts
from degtree_core.algorithms.exact.branch_and_cut.support import WHOLE
from degtree_core.geometry.points import Edge, Flags, Ints

TRIED_EDGES, TRIAL_PIVOTS = 8, 25
MOST_CUTS = 100


class Answer(NamedTuple):
    """What one solve gave. `bound` holds for every tree of the core that is below the cutoff."""

    outcome: Literal["cut", "split", "tree", "closed"]
    bound: float
    whole: Ints
    """The edges with a share of 1."""
    partial: Ints
    """Those with a share between 0 and 1, the largest first."""
    subtours: int = 0
    combs: int = 0
    value: float = 0.0
    """The weight of the shares."""
    edge: Edge | None = None
    end: int | None = None
    """A split is on an edge, or on whether the path ends at a vertex."""
    cases: int = 1
    waiting: int = 0


class Case(NamedTuple):
    """The trees that use every `forced` column, and only `allowed` ones."""

    bound: float
    number: int
    forced: Flags
    allowed: Flags


class BranchAndCut:
    """Iterate over `answers()`, and lower what `cutoff()` gives as trees are found."""

    def __init__(self, core: Core, cutoff: Callable[[], float]) -> None:
        from degtree_core.algorithms.exact.branch_and_cut.program import Program  # slow to import

        self.core, self.program, self.cutoff = core, Program(core), cutoff
        self._waiting: list[Case] = []
        self._made = self._solved = 1
        self._bound = -np.inf
        """The bound of the case in hand."""
        self._lightest = np.inf
        """The least bound of a case that ended in a tree."""
        self._outside = np.arange(len(core.edges))
        """The edges that may yet become columns."""

    def close(self) -> None:
        self.program.solver.close()

    def answers(self, first: Flags) -> Iterator[Answer]:
        """`first` marks the free edges to start with. The rest come in when they would help."""
        self._bring_in(np.r_[first, np.ones(len(self._outside) - len(first), dtype=bool)])
        yield from self._solve_case()
        while self._waiting and self._waiting[0].bound < self.cutoff():
            case = heapq.heappop(self._waiting)
            self._bound, self._solved = case.bound, self._solved + 1
            self.program.restrict(case.forced, case.allowed)
            yield from self._solve_case()

    def _solve_case(self) -> Iterator[Answer]:
        program = self.program
        while (yield from self._tighten()):
            if len(self._outside):
                self._settle_columns()
            elif self._partial().any():
                yield self._split()
                return
            else:
                self._lightest = min(self._lightest, self._bound)
                yield self._answer("tree")
                return
        self._bound = np.inf
        program.share = np.zeros(len(program.columns))
        yield self._answer("closed")

    def _tighten(self) -> Generator[Answer, None, bool]:
        """Solve and cut while that pays. False if the case holds no tree below the cutoff."""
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
            gap = min(self.cutoff() - value, 0.01 * value)
            stalled = len(values) > span and value - values[-1 - span] < least * gap
            may_split = core.is_tour or not root or len(values) > 200
            if stalled and may_split and self._partial().any():
                return True
            found = list(subtour_cuts(core, program.edges, program.share))
            if len(found) < 5:
                found += comb_cuts(core, program.edges, program.share)
            cuts = program.add_cuts(found, max(MOST_CUTS, core.size // 4))
            if not cuts:
                return True
            if root:
                combs = sum(cut.is_comb for cut in cuts)
                yield self._answer("cut", subtours=len(cuts) - combs, combs=combs, value=value)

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
        """Once no edge outside would help, keep just those that the gap does not rule out."""
        program = self.program
        value, reduced = program.bound()
        if self._price(value):
            return
        gap = max(self.cutoff() - value, 0)
        wanted = program.reduced_costs(self._outside) < gap
        program.drop_columns((reduced > gap) & (program.share < WHOLE))
        self._bring_in(wanted)
        self._outside = self._outside[:0]

    def _partial(self) -> Flags:
        return np.abs(self.program.share - 0.5) < 0.5 - WHOLE

    def _split(self) -> Answer:
        """Make two cases, with and without an edge. The gap settles other edges in both."""
        program, (value, reduced) = self.program, self.program.bound()
        gap = self.cutoff() - value
        forced = (program.lower > 0) | ((reduced < -gap) & (program.upper > 0))
        allowed = (program.upper > 0) & ((reduced <= gap) | forced)
        program.restrict(forced, allowed)
        column = self._best_column(value, np.flatnonzero(self._partial()))
        for used in (True, False):
            forced, allowed = forced.copy(), allowed.copy()
            forced[column] = allowed[column] = used
            self._made += 1
            heapq.heappush(self._waiting, Case(self._bound, -self._made, forced, allowed))
        real = self.core.real_edges(program.columns[[column]]).tolist()
        if real:
            return self._answer("split", edge=tuple(real[0]))
        return self._answer("split", end=self.core.vertices.item(program.edges[column, 0]))

    def _best_column(self, value: float, partial: Ints) -> int:
        """Try a few long, half-used edges both ways, for the one that lifts both bounds most."""
        program = self.program
        share, length = program.share[partial], self.core.length[program.columns[partial]]
        promise = np.minimum(share, 1 - share) * np.where(length > 0, length, length.max())
        gap = self.cutoff() - value
        scores: dict[int, float] = {}
        for column in partial[np.argsort(-promise, kind="stable")[:TRIED_EDGES]].tolist():
            rises = [program.estimate(column, used, TRIAL_PIVOTS) - value for used in (0, 1)]
            scores[column] = np.prod(np.clip(np.divide(rises, gap), 1e-9, 1))
        return max(scores, key=scores.__getitem__)

    def _answer(self, outcome: Literal["cut", "split", "tree", "closed"], **facts: Any) -> Answer:
        core, share, columns = self.core, self.program.share, self.program.columns
        partial = np.flatnonzero(self._partial())
        return Answer(
            outcome,
            min(self._bound, self._lightest, *(case.bound for case in self._waiting[:1])),
            np.vstack([core.fixed, core.real_edges(columns[share >= 1 - WHOLE])]),
            core.real_edges(columns[partial[np.argsort(-share[partial], kind="stable")]]),
            cases=self._solved,
            waiting=len(self._waiting),
            **facts,
        )

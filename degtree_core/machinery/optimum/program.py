"""The paper's integer program on HiGHS, with its subtour constraints added as they are broken."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from degtree_core.geometry import trees
from degtree_core.geometry.points import Flags, Floats, Ints, lengths
from degtree_core.machinery.optimum.pricing import merges
from degtree_core.model.algorithm import Problem

SCALED_WEIGHT = 1e6
"""Lengths are scaled so that HiGHS's absolute tolerances are negligible."""

MOST_ENTRIES = 2_000_000


class Round(NamedTuple):
    """One solve: a bound over the program's edges, the edges it chose, and any trees it met."""

    bound: float
    chosen: Ints | None
    trees: list[Ints]
    cuts: int


class Program:
    """Variables for the `free` edges; the `fixed` ones are in every tree worth finding."""

    def __init__(self, problem: Problem, free: Ints, fixed: Ints, guide: Ints) -> None:
        import highspy

        self.problem, self.free, self.fixed, self._api = problem, free, fixed, highspy
        self._length = lengths(problem.points, free)
        self._base = trees.weight(problem.points, fixed)
        self._scale = SCALED_WEIGHT / (trees.weight(problem.points, guide) or 1.0)
        self._known: set[bytes] = set()
        self._columns = np.arange(len(free), dtype=np.int32)
        highs = self._highs = highspy.Highs()
        for option, value in (
            ("output_flag", False),
            ("mip_rel_gap", 0.0),
            ("mip_improving_solution_save", True),
        ):
            highs.setOptionValue(option, value)
        for event in (highs.cbMipInterrupt, highs.cbSimplexInterrupt):
            event.subscribe(lambda call: call.interrupt(problem.expired()))
        highs.addVars(len(free), np.zeros(len(free)), np.ones(len(free)))
        highs.changeColsCost(len(free), self._columns, self._length * self._scale)
        self._row(problem.n - 1 - len(fixed), problem.n - 1 - len(fixed), self._columns)
        used, ends = trees.degrees(problem.n, fixed).tolist(), free.ravel()
        at = np.split(ends.argsort() // 2, np.bincount(ends, minlength=problem.n).cumsum()[:-1])
        for v, columns in enumerate(at):
            if len(columns) or used[v] > problem.delta:
                self._row(1 - used[v], problem.delta - used[v], columns)
        # The pieces that Kruskal forms on the penalised tree make the LP as strong as that bound.
        for _, left, right in merges(problem.n, guide):
            if highs.getNumNz() < MOST_ENTRIES and not problem.expired():
                self._forbid_cycles(self._mask(left, right))

    def _row(self, low: float, high: float, columns: Any) -> None:
        self._highs.addRow(low, high, len(columns), columns.astype(np.int32), np.ones(len(columns)))

    def _mask(self, *parts: Ints) -> Flags:
        inside = np.zeros(self.problem.n, dtype=bool)
        inside[np.concatenate(parts)] = True
        return inside

    def _forbid_cycles(self, inside: Flags) -> bool:
        columns = np.flatnonzero(inside[self.free[:, 0]] & inside[self.free[:, 1]])
        most = inside.sum() - 1 - (inside[self.fixed[:, 0]] & inside[self.fixed[:, 1]]).sum()
        key = np.append(columns, most).tobytes()
        if len(columns) <= most or key in self._known:
            return False
        self._known.add(key)
        self._row(-np.inf, most, columns)
        return True

    def _cut_off(self, values: Floats) -> int:
        """Add the subtour constraints broken by the pieces that form, strongest edges first."""
        order = np.argsort(-values, kind="stable")[: np.count_nonzero(values > 1e-6)]
        edges = np.vstack([self.fixed, self.free[order]])
        amount = np.concatenate([np.ones(len(self.fixed)), values[order]])
        added, worst = 0, np.zeros(self.problem.n)
        for _, left, right in merges(self.problem.n, edges):
            inside = self._mask(left, right)
            over = amount[inside[edges[:, 0]] & inside[edges[:, 1]]].sum() - inside.sum() + 1
            if over > max(worst[left[0]], worst[right[0]]) + 1e-4:
                added += self._forbid_cycles(inside)
            worst[inside] = max(over, worst[left[0]], worst[right[0]])
        return added

    def _cut_off_whole(self, chosen: Ints) -> int:
        """Forbid the cycles of a whole-number answer, and the pieces that hold them."""
        n = self.problem.n
        count, piece = trees.components(n, chosen)
        on_cycle = trees.degrees(n, trees.on_cycles(n, chosen)) > 0
        cyclic = np.unique(piece[on_cycle]).tolist() if count > 1 else []
        masks = [(piece == p) & part for p in cyclic for part in (on_cycle, True)]
        return sum(map(self._forbid_cycles, masks))

    def rounds(self, start: Ints | None) -> Iterator[Round]:
        """Solve again and again. The last round is infeasible (an infinite bound), has a tree that
        meets its bound, or was interrupted."""
        highs, status, whole = self._highs, self._api.HighsModelStatus, False
        while not self.problem.expired():
            if whole and start is not None:
                highs.setSolution(
                    len(self.free),
                    self._columns,
                    trees.among(self.free, start, self.problem.n) * 1.0,
                )
            highs.run()
            outcome, info = highs.getModelStatus(), highs.getInfo()
            if outcome == status.kInfeasible:
                yield Round(np.inf, None, [], 0)
                return
            values = np.array(highs.getSolution().col_value)
            if not whole:
                if outcome != status.kOptimal:
                    return
                bound, cuts = info.objective_function_value, self._cut_off(values)
                if not cuts:
                    whole = True
                    highs.changeColsIntegrality(
                        len(values), self._columns, np.ones(len(values), dtype=np.uint8)
                    )
                yield Round(self._base + bound / self._scale, None, [], cuts)
                continue
            answers = [np.array(saved.col_value) for saved in highs.getSavedMipSolutions()]
            answers += [values] * (outcome == status.kOptimal)
            chosen = [np.vstack([self.fixed, self.free[answer > 0.5]]) for answer in answers]
            bound = self._base + info.mip_dual_bound / self._scale
            found = [edges for edges in chosen if trees.components(self.problem.n, edges)[0] == 1]
            cuts = sum(map(self._cut_off_whole, chosen))
            solved = outcome == status.kOptimal
            if solved:  # the dual bound can trail the proved optimum by the solver's tolerance
                bound = trees.weight(self.problem.points, chosen[-1])
            yield Round(bound, chosen[-1] if solved else None, found, cuts)
            if not solved or not cuts:
                return
            start = found[-1] if found else start

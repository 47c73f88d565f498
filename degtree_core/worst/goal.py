"""What is to be made large, and its value on some points."""

import warnings
from typing import NamedTuple

from degtree_core import running
from degtree_core.algorithms.registry import ALGORITHMS
from degtree_core.cancelling import check_cancelled
from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import Ints, as_edges
from degtree_core.model.instance import Instance
from degtree_core.model.solution import Solution
from degtree_core.settings import Settings

MEASURES = ("weight", "bottleneck")
YARDSTICKS = {"mst": "the MST", "optimum": "the optimum"}
FEWEST_POINTS = 3
MOST_POINTS = {"mst": 100, "optimum": 40}
"""A search makes thousands of runs, and against the optimum as many proofs."""


class Attempt(NamedTuple):
    ratio: float
    solution: Solution
    yardstick: Ints
    """The edges of the tree that it was measured against."""


class Goal(NamedTuple):
    """The ratio of an algorithm's weight or bottleneck to that of the MST or of the optimum."""

    settings: Settings
    measure: str
    against: str

    @property
    def title(self) -> str:
        return f"{self.measure} ÷ {YARDSTICKS[self.against]}'s"

    def check(self, n: int) -> None:
        algorithm = self.settings.algorithm
        if not algorithm.bounded:
            raise DegtreeError(f"{algorithm.title} ignores δ, so there is nothing to break.")
        if not FEWEST_POINTS <= n <= MOST_POINTS[self.against]:
            raise DegtreeError(
                f"A worst case against {YARDSTICKS[self.against]} takes from {FEWEST_POINTS} to "
                f"{MOST_POINTS[self.against]} points, not {n:,}."
            )
        running.settle(algorithm, n, self.settings.options)

    def attempt(self, instance: Instance) -> Attempt:
        """Raises Stopped if a run is cut short, since its tree would look too bad."""
        with warnings.catch_warnings(action="ignore"):  # a broken guarantee is what is sought
            solution = running.run(instance, *self.settings)
        return self.rate(solution)

    def rate(self, solution: Solution) -> Attempt:
        value, lower_bound = (getattr(solution, tree + self.measure) for tree in ("", "mst_"))
        yardstick = solution.instance.mst
        if self.against == "optimum":
            best = solution if value <= lower_bound else self._optimum(solution)
            lower_bound, yardstick = getattr(best, self.measure), as_edges(best.edges)
        check_cancelled("The search was stopped.")
        return Attempt(value / lower_bound if lower_bound else 1.0, solution, yardstick)

    def _optimum(self, solution: Solution) -> Solution:
        """Without a proof, the best tree found makes the ratio too low, never too high."""
        solver = next(
            algorithm
            for algorithm in ALGORITHMS.values()
            if algorithm.proves and algorithm.objective == self.measure
        )
        found = running.run(solution.instance, solver, solution.delta, {})
        return min(solution, found, key=lambda tree: getattr(tree, self.measure))

"""What is to be made large, and its value on some points."""

import warnings
from typing import NamedTuple

from degtree_core import running
from degtree_core.algorithms.registry import ALGORITHMS
from degtree_core.cancelling import check_cancelled
from degtree_core.catalogue import Catalogue
from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import Ints, as_edges
from degtree_core.model.algorithm import Algorithm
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
    """The ratio of an algorithm's weight or bottleneck to that of the MST, of the optimum, or of
    a `rival`'s tree. `against` is "mst", "optimum" or the rival's name."""

    settings: Settings
    measure: str
    against: str
    rival: Algorithm | None = None

    @property
    def yardstick(self) -> str:
        return self.rival.title if self.rival else YARDSTICKS[self.against]

    @property
    def title(self) -> str:
        return f"{self.measure} ÷ {self.yardstick}'s"

    def check(self, n: int) -> None:
        algorithm = self.settings.algorithm
        if not algorithm.bounded:
            raise DegtreeError(f"{algorithm.title} ignores δ, so there is nothing to break.")
        if self.rival and self.rival.name == algorithm.name:
            raise DegtreeError(f"{algorithm.title} never loses to itself: choose another rival.")
        proves = self.rival.proves if self.rival else self.against == "optimum"
        most = MOST_POINTS["optimum" if proves else "mst"]
        if not FEWEST_POINTS <= n <= most:
            raise DegtreeError(
                f"A worst case against {self.yardstick} takes from {FEWEST_POINTS} to "
                f"{most} points, not {n:,}."
            )
        running.settle(algorithm, n, self.settings.options)
        if self.rival:
            running.check_fit(self.rival, n, self.settings.delta)

    def attempt(self, instance: Instance) -> Attempt:
        """Raises Stopped if a run is cut short, since its tree would look too bad."""
        with warnings.catch_warnings(action="ignore"):  # a broken guarantee is what is sought
            solution = running.run(instance, *self.settings)
        return self.rate(solution)

    def rate(self, solution: Solution) -> Attempt:
        value, divisor = (getattr(solution, tree + self.measure) for tree in ("", "mst_"))
        yardstick = solution.instance.mst
        if self.rival:
            other = running.run(solution.instance, *self.settings.for_rival(self.rival))
            divisor, yardstick = getattr(other, self.measure), as_edges(other.edges)
        elif self.against == "optimum":
            best = solution if value <= divisor else self._optimum(solution)
            divisor, yardstick = getattr(best, self.measure), as_edges(best.edges)
        check_cancelled("The search was stopped.")
        return Attempt(value / divisor if divisor else 1.0, solution, yardstick)

    def _optimum(self, solution: Solution) -> Solution:
        """The best tree known for a solution's instance. If the solver proves no optimum, the ratio
        to this tree is too low, never too high."""
        solver = next(
            algorithm
            for algorithm in ALGORITHMS.values()
            if algorithm.proves and algorithm.objective == self.measure
        )
        found = running.run(solution.instance, solver, solution.delta, {})
        return min(solution, found, key=lambda tree: getattr(tree, self.measure))


def goal_for(settings: Settings, measure: str | None, against: str, catalogue: Catalogue) -> Goal:
    """By default the measure is the algorithm's own objective."""
    try:
        rival = None if against in YARDSTICKS else catalogue[against]
    except DegtreeError:
        raise DegtreeError(
            f"A worst case cannot be measured against {brief(against)}; choose from optimum, "
            f"{', '.join(catalogue.algorithms)}."
        ) from None
    return Goal(settings, measure or settings.algorithm.objective, against, rival)

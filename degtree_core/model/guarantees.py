"""What an algorithm guarantees on one instance. Every ratio rests on the triangle inequality."""

from degtree_core.geometry.trees import degrees
from degtree_core.model.algorithm import Algorithm
from degtree_core.model.solution import TOLERANCE, Solution, ratio

PLANE_DEGREE = 5
"""The greatest degree in an MST of the plane, on which `Algorithm.ratios_for` may rely."""


def _least_bound(solution: Solution) -> int:
    """The least degree bound, for working out a guarantee. It counts as at most 2 if the MST has a
    degree above 5, since the better ratios assume that it has none."""
    instance = solution.instance
    least = int(instance.degree_bounds(solution.delta).min())
    return least if degrees(len(instance), instance.mst).max() <= PLANE_DEGREE else min(least, 2)


def broken_guarantees(algorithm: Algorithm, solution: Solution) -> dict[str, float]:
    """The guaranteed ratios that the solution exceeds, by measure. The triangle inequality, on
    which they rest, is slow to check, and so is checked only if one is exceeded."""
    if not (algorithm.ratios or algorithm.ratios_for):
        return {}
    ratios = algorithm.promised(solution.options, _least_bound(solution))
    broken = {
        measure: most
        for measure, most in ratios.items()
        if ratio(solution, measure) > most * (1 + TOLERANCE)
    }
    return broken if broken and solution.instance.costs.triangle_inequality else {}


def guarantee(algorithm: Algorithm, solution: Solution) -> str:
    """In words that follow "Guarantee:"."""
    text = algorithm.promise(solution.options, _least_bound(solution))
    if text.startswith("none") or not (algorithm.ratios or algorithm.over_optimum):
        return text
    if broken_guarantees(algorithm, solution):
        return "none, since this tree breaks the one that its algorithm gives"
    holds = solution.instance.costs.triangle_inequality
    if holds is None:
        return "none claimed, since there are too many costs to check the triangle inequality"
    return text if holds else "none, since these costs do not obey the triangle inequality"

"""What is known of a goal: how high it has been pushed, and how high it can never go."""

import math
import tomllib
from functools import cache
from typing import Any

import degtree_resources
from degtree_core.algorithms.registry import ALGORITHMS
from degtree_core.model.instance import Instance
from degtree_core.worst.goal import Goal

_PENTAGON_SIDE = 2 * math.sin(math.pi / 5)
OPTIMUM_OVER_MST = {
    (4, "weight"): (4 + _PENTAGON_SIDE) / 5,
    (4, "bottleneck"): _PENTAGON_SIDE,
    (3, "weight"): (3 + math.sqrt(2)) / 4,
    (3, "bottleneck"): math.sqrt(2),
    (2, "weight"): 2.0,
    (2, "bottleneck"): math.sqrt(7),
}
"""The highest known ratios of the optimum to the MST. They come from a pentagon or a square with
its centre, the limit for long paths, and the 19 points of Biniaz (arXiv 1911.08529)."""


@cache
def records() -> list[dict[str, Any]]:
    """The worst points that our own searches have found."""
    found: list[dict[str, Any]] = tomllib.loads(degtree_resources.text("examples/worst.toml"))[
        "record"
    ]
    return found


def recorded(goal: Goal) -> list[float]:
    """The ratios that searches have reached with this very algorithm."""
    algorithm, delta, _ = goal.settings
    return [
        record["ratio"]
        for record in records()
        if (record["algorithm"], record["delta"]) == (algorithm.name, delta)
        and (record["measure"], record["against"]) == (goal.measure, goal.against)
    ]


def known_worst(goal: Goal, instance: Instance) -> float | None:
    """The highest ratio known on any number of points, where every vertex has the bound δ."""
    if instance.bounds is not None:
        return None
    delta, ratios = goal.settings.delta, recorded(goal)
    if goal.against == "mst" and (delta, goal.measure) in OPTIMUM_OVER_MST:
        ratios.append(OPTIMUM_OVER_MST[delta, goal.measure])
    return max(ratios, default=None)


def guarantee(goal: Goal, instance: Instance) -> float | None:
    """The ratio that the algorithm promises not to pass. One over the MST holds for the optimum."""
    algorithm, delta, options = goal.settings
    least = int(instance.degree_bounds(delta).min(initial=delta))
    promises = [algorithm.promised(options, least).get(goal.measure)]
    if goal.measure == algorithm.objective:
        if goal.against != "mst":  # a rival's tree is no better than the optimum
            promises.append(1.0 if algorithm.proves else algorithm.over_optimum)
        elif algorithm.proves:  # the optimum is no worse than any algorithm's tree
            promises += [
                other.promised({}, least).get(goal.measure)
                for other in ALGORITHMS.values()
                if other.serves(delta) and other.obeys(instance)
            ]
    return min(filter(None, promises), default=None)

"""Mean ratios of Chan's algorithms, and a search for points that break any guarantee."""

import numpy as np

import degtree_core as dt
from degtree_core.settings import Settings
from degtree_core.worst.goal import Goal
from degtree_core.worst.search import WorstCaseSearch, random_start
from tests.benchmarks.measure import report

SIZES, TRIES_PER_POINT = (4, 5, 6, 7, 10), 500


def mean_ratio(name, delta, instances):
    solutions = [dt.solve(points, name, delta) for points in instances]
    return sum(one.weight for one in solutions) / sum(one.mst_weight for one in solutions)


def scaled_stars(instance, factor):
    points = instance.points.copy()
    for centre, *leaves in instance.generator["stars"]:
        points[leaves] = points[centre] + factor * (points[leaves] - points[centre])
    return points


def worst(name, delta, measure):
    """The worst ratio that the search of `degtree worst` finds, over a few sizes."""
    goal, found = Goal(Settings(dt.ALGORITHMS[name], delta, {}), measure, "mst"), []
    for n in SIZES:
        search = WorstCaseSearch(goal, random_start(name, n, 0), 0)
        while search.tried < TRIES_PER_POINT * n:
            search.advance()
        found.append(search.best.ratio)
    return max(found)


def run():
    uniform, special = (
        [dt.generate(kind, 100, seed) for seed in range(200)] for kind in ("uniform", "special")
    )
    uniform = [one for one in uniform if np.bincount(one.mst.ravel()).max() > 3]
    for kind, instances in (("uniform", uniform), ("special", special)):
        ours = mean_ratio("chan3", 3, instances)
        report(f"`chan3`, n=100 {kind}: weight ÷ MST", ours, "{:.4f}")
        report(
            "the same, over that of `kry`",
            ours / mean_ratio("kry", 3, instances),
            "{:.3f}",
        )
    report(
        "`chan4`, n=100 special: weight ÷ MST",
        mean_ratio("chan4", 4, special),
        "{:.5f}",
    )
    for name, delta in (("chan3", 3), ("chan4", 4), ("prim", 3), ("dnls", 3)):
        ratios = [
            mean_ratio(name, delta, [scaled_stars(one, factor) for one in special])
            for factor in (0.5, 1, 1.5)
        ]
        report(
            f"`{name}`, δ={delta}, with the stars at 0.5 / 1 / 1.5 times their size",
            ratios,
            "{:.5f}",
        )
    for name, algorithm in dt.ALGORITHMS.items():
        for delta in algorithm.deltas or (2, 3, 4):
            for measure, most in algorithm.promised({}, delta).items():
                work = f"`{name}`, δ={delta}: worst {measure} ratio found / guarantee"
                report(work, [worst(name, delta, measure), most], "{:.4f}")

"""`polish` against LKH, and `polish-b` against `exact-b`.

DEGTREE_TSPLIB names a folder of TSPLIB files. Those with 400 to 1,100 points are used.
"""

import contextlib
import os
import warnings
from pathlib import Path

import numpy as np

import degtree_core as dt
from degtree_core import jit
from tests import reference
from tests.benchmarks.measure import report, timed


def lkh_path(apart):
    """The weight of one run's tour through a dummy vertex, which is at no distance from any."""
    import elkai

    whole = np.pad(np.rint(apart * (1e6 / apart.max())), (1, 0)).astype(int).tolist()
    seconds, tour = timed(elkai.DistanceMatrix(whole).solve_tsp, runs=1)
    path = np.array(tour[1:-1]) - 1
    assert tour[0] == 0 and len(path) == len(apart)
    return seconds, apart[path[:-1], path[1:]].sum()


def against_lkh(title, point_sets):
    ours, theirs, gaps = 0, 0, []
    for points in point_sets:
        seconds, weight = lkh_path(reference.distances(points))
        own_seconds, solution = timed(dt.solve, points, "polish", 2)
        ours, theirs = ours + own_seconds, theirs + seconds
        gaps.append(100 * (solution.weight / weight - 1))
    work = f"`polish`, δ = 2, {title}"
    report(f"{work}: mean / worst weight above LKH's", [np.mean(gaps), max(gaps)], "{:+.2f}%")
    report("the same: time over LKH's", ours / theirs, "{:.2f}×")


def tsplib_sets(folder):
    for path in sorted(Path(folder).glob("*.tsp")):
        with warnings.catch_warnings(action="ignore"), contextlib.suppress(dt.DegtreeError):
            if 400 <= len(instance := dt.load(path)) <= 1100:
                yield instance


def against_exact_b(n, count=20):
    ours, theirs, gaps = 0, 0, []
    for seed in range(count):
        points = dt.generate("uniform", n, seed).points
        seconds, best = timed(dt.solve, points, "exact-b", 2)
        own_seconds, solution = timed(dt.solve, points, "polish-b", 2)
        ours, theirs = ours + own_seconds, theirs + seconds
        gaps.append(100 * (solution.bottleneck / best.lower_bound - 1))
    work = f"`polish-b`, δ = 2, {count} uniform sets of {n} points"
    report(f"{work}: mean / worst gap to `exact-b`'s bound", [np.mean(gaps), max(gaps)], "{:.2f}%")
    report("the same: time over `exact-b`'s", ours / theirs, "{:.2f}×")


def many_points():
    seconds, solution = timed(dt.solve, dt.generate("uniform", 10_000, 1), "polish-b", 2)
    work = "`polish-b`, δ = 2, n = 10,000 uniform: share of the time limit used"
    report(work, seconds / solution.options["time_limit"], "{:.0%}")
    gap = solution.bottleneck / solution.lower_bound - 1
    report("the same: gap to its own lower bound", gap, "{:.1%}")


@jit.forced("compiled")
def run():
    for name in ("polish", "polish-b", "exact-b"):  # load the kernels
        dt.solve(dt.generate("uniform", 300), name, 2, time_limit=30)
    sizes = (400, 400, 600, 600, 800, 1000, 1000)
    uniform = [dt.generate("uniform", n, seed).points for seed, n in enumerate(sizes)]
    against_lkh("seven uniform sets of 400 to 1,000 points", uniform)
    if folder := os.environ.get("DEGTREE_TSPLIB"):
        sets = list(tsplib_sets(folder))
        against_lkh(" and ".join(one.name for one in sets), [one.points for one in sets])
    for n in (30, 60, 100, 150, 200):
        against_exact_b(n)
    many_points()

"""The solvers. Every time includes the MST and the final check of the tree."""

import subprocess
import sys
from functools import partial

import networkx as nx
import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import Delaunay

import degtree_core as dt
from tests import reference
from tests.benchmarks.measure import KINDS, race, report, timed


def points_of(kind, n):
    return dt.generate(kind, n, 1).points


def delaunay_mst(points):
    starts, ends = Delaunay(points).vertex_neighbor_vertices
    sources = np.repeat(np.arange(len(points)), np.diff(starts))
    spans = np.hypot(*(points[sources] - points[ends]).T)
    return minimum_spanning_tree(coo_array((spans, (sources, ends))))


def complete_graph(points):
    return nx.from_numpy_array(reference.distances(points))


def against_networkx():
    rows = []
    for kind in KINDS:
        points = points_of(kind, 1000)
        ours = [partial(dt.solve, points, "dnls", delta) for delta in (2, 3, 4)]
        baseline, *times = race(partial(nx.minimum_spanning_tree, complete_graph(points)), *ours)
        rows.append([baseline / seconds for seconds in times])
    for delta, ratios in zip((2, 3, 4), zip(*rows, strict=True), strict=True):
        report(
            f"`dnls`, δ={delta}, n=1,000: speed over networkx's MST",
            list(ratios),
            "{:.1f}×",
        )


def against_brute_force():
    for name in ("dnls", "fwls", "bcls"):
        ratios = []
        for kind in KINDS:
            points = points_of(kind, 300)
            trace = dt.trace(points, name, 2)
            baseline, swaps = timed(reference.swap_search, points, trace[0].add, name, 2)
            assert swaps == reference.history(trace)
            ratios.append(baseline / race(partial(dt.solve, points, name, 2))[0])
        report(
            f"`{name}`, δ=2, n=300: speed over brute force, same swaps",
            ratios,
            "{:.0f}×",
        )


def against_delaunay():
    for n in (10_000, 100_000):
        rows = []
        for kind in KINDS:
            points = points_of(kind, n)
            ours = [partial(dt.solve, points, name, 3) for name in ("dnls", "prim")]
            baseline, *times = race(
                partial(delaunay_mst, points), *ours, rounds=3 if n < 100_000 else 1
            )
            rows.append([seconds / baseline for seconds in times])
        for name, ratios in zip(("dnls", "prim"), zip(*rows, strict=True), strict=True):
            report(
                f"`{name}`, δ=3, n={n:,}: time over Delaunay + MST",
                list(ratios),
                "{:.1f}×",
            )


def growth(name, delta, n, kinds, rounds, most):
    ratios = []
    for kind in kinds:
        small, large = race(
            *(partial(dt.solve, points_of(kind, size), name, delta) for size in (n, 10 * n)),
            rounds=rounds,
        )
        ratios.append(large / small)
    report(f"`{name}`, δ={delta}: time at n={10 * n:,} over n={n:,}", ratios, "{:.0f}×")


def hill_climbing():
    ratios = []
    for kind in KINDS:
        points = points_of(kind, 100)
        separate = sum(timed(dt.solve, points, "rpm", 3, seed=seed)[0] for seed in range(5000))
        ratios.append(separate / race(partial(dt.solve, points, "mhc", 3))[0])
    report("`mhc`, δ=3, n=100: speed over 5,000 `rpm` runs", ratios, "{:.0f}×")


def matching():
    points = points_of("uniform", 300)
    baseline, ours = race(
        partial(nx.approximation.christofides, complete_graph(points)),
        partial(dt.solve, points, "christofides", 2),
        rounds=2,
    )
    report(
        "`christofides`, n=300 uniform: speed over networkx's",
        baseline / ours,
        "{:.0f}×",
    )


def peak_megabytes(statement):
    script = (
        f"import degtree_core as dt, degtree_core.model.trace as m; {statement}\n"
        "print([line.split()[1] for line in open('/proc/self/status') if 'VmHWM' in line][0])"
    )
    return int(subprocess.check_output([sys.executable, "-c", script])) / 1024


def memory():
    idle = peak_megabytes("pass")
    peaks = [
        peak_megabytes(f"m.timeline(dt.trace(dt.generate('{kind}', 100_000), 'dnls', 3))")
        for kind in KINDS
    ]
    report("`dnls`, δ=3, n=100,000 with its trace: peak memory", peaks, "{:,.0f} MB")
    report(
        "the same, over a process that only imports the package",
        [peak / idle for peak in peaks],
        "{:.1f}×",
    )


def run():
    against_networkx()
    against_brute_force()
    against_delaunay()
    growth("dnls", 2, 1000, KINDS, 2, 30)
    for name, delta in (("kry", 3), ("chan3", 3), ("chan4", 4), ("double-tree", 2), ("cube2", 2)):
        growth(name, delta, 10_000, KINDS, 1, 20)
    hill_climbing()
    matching()
    if sys.platform == "linux":
        memory()

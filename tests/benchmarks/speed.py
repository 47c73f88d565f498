"""The solvers against quitefastmst's MST. Our times include the MST and the check of the tree."""

import sys
from functools import partial

import networkx as nx
import numpy as np

import degtree_core as dt
from tests import reference
from tests.benchmarks.measure import KINDS, peak_megabytes, race, report, timed


def points_of(kind, n):
    return dt.generate(kind, n, 1).points


def against_quitefastmst(name, delta, n):
    import quitefastmst

    quitefastmst.omp_set_num_threads(1)
    ratios = []
    for kind in KINDS:
        points = points_of(kind, n)
        peer, ours = race(
            partial(quitefastmst.mst_euclid, np.array(points)),
            partial(dt.solve, points, name, delta),
            rounds=5,
        )
        ratios.append(ours / peer)
    report(f"`{name}`, δ = {delta}, n = {n:,}: time over quitefastmst's MST", ratios, "{:.1f}×")


def against_brute_force(name):
    ratios = []
    for kind in KINDS:
        points = points_of(kind, 300)
        trace = dt.trace(points, name, 2)
        baseline, swaps = timed(reference.swap_search, points, trace[0].add, name, 2)
        assert swaps == reference.history(trace)
        ratios.append(baseline / race(partial(dt.solve, points, name, 2))[0])
    report(f"`{name}`, δ = 2, n = 300: speed over brute force, same swaps", ratios, "{:.0f}×")


def growth(name, delta, n, kinds):
    ratios = []
    for kind in kinds:
        runs = (partial(dt.solve, points_of(kind, size), name, delta) for size in (n, 10 * n))
        small, large = race(*runs, rounds=2)
        ratios.append(large / small)
    work = f"`{name}`, δ = {delta}, {' / '.join(kinds)}: time at n = {10 * n:,} over n = {n:,}"
    report(work, ratios, "{:.0f}×")


def path_with_random_edges(n):
    rng = np.random.default_rng(0)
    pairs = np.vstack([np.c_[np.arange(n - 1), np.arange(1, n)], rng.integers(0, n, (3 * n, 2))])
    edges = np.unique(np.sort(pairs[pairs[:, 0] != pairs[:, 1]], axis=1), axis=0)
    return n, edges, rng.random(len(edges))


def growth_on_a_sparse_graph(n):
    def solve(graph):
        return dt.solve(dt.Instance.from_edges(*graph), "dnls", 3)

    small, large = race(*(partial(solve, path_with_random_edges(size)) for size in (n, 10 * n)))
    work = f"`dnls`, δ = 3, a path and 3n random edges: time at n = {10 * n:,} over n = {n:,}"
    report(work, large / small, "{:.0f}×")


def matching():
    points = points_of("uniform", 300)
    baseline, ours = race(
        partial(nx.approximation.christofides, nx.from_numpy_array(reference.distances(points))),
        partial(dt.solve, points, "christofides", 2),
        rounds=2,
    )
    report("`christofides`, n = 300 uniform: speed over networkx's", baseline / ours, "{:.0f}×")


def memory():
    idle = peak_megabytes("import numba")
    peak = peak_megabytes("m.timeline(dt.trace(dt.generate('special', 1_000_000), 'dnls', 3))")
    report("`dnls`, δ = 3, n = 1,000,000 special, with its trace: peak memory", peak, "{:,.0f} MB")
    report("the same, over a process that only imports degtree and numba", peak / idle, "{:.1f}×")


def run():
    for name in ("mst", "dnls", "prim"):
        against_quitefastmst(name, 3, 100_000)
    against_quitefastmst("dnls", 2, 10_000)
    for name in ("dnls", "fwls", "bcls"):
        against_brute_force(name)
    growth("dnls", 3, 100_000, ["special"])
    growth("dnls", 2, 10_000, ["uniform"])
    growth_on_a_sparse_graph(7_500)
    for name, delta in (("kry", 3), ("chan3", 3), ("double-tree", 2), ("cube2", 2)):
        growth(name, delta, 10_000, ["uniform"])
    matching()
    if sys.platform == "linux":
        memory()

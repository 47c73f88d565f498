"""Costs that are not points: time against scipy's MST, and memory against the number of edges."""

import sys
from functools import partial

import numpy as np
from scipy.sparse.csgraph import minimum_spanning_tree

import degtree_core as dt
from tests.benchmarks.measure import peak_megabytes, race, report


def solve_matrix(matrix, name):
    return dt.solve(dt.Instance.from_costs(matrix), name, 3)


def against_scipy(name):
    ratios = []
    for kind in ("random-costs", "star-costs"):
        matrix = np.array(dt.generate(kind, 2000, 1).costs.matrix())
        peer, ours = race(
            partial(minimum_spanning_tree, matrix), partial(solve_matrix, matrix, name)
        )
        ratios.append(ours / peer)
    work = f"`{name}`, δ = 3, n = 2,000 random / star costs: time over scipy's MST"
    report(work, ratios, "{:.2f}×")


def memory():
    def peak(n):
        solving = f"dt.solve(dt.generate('graph', {n}), 'dnls', 3)"
        return peak_megabytes(f"with dt.jit.forced('compiled'): {solving}")

    peak(100)  # compiling takes memory too
    idle, half, full = map(peak, (100, 50_000, 100_000))
    report(
        "`dnls`, δ = 3, sparse graph of 100,000: memory above that of 100", full - idle, "{:.0f} MB"
    )
    report("the same, over that of 50,000", (full - idle) / (half - idle), "{:.1f}×")


def run():
    for name in ("dnls", "prim"):
        against_scipy(name)
    if sys.platform == "linux":
        memory()

"""`polish` and `exact` with a third of the bounds at 1, as in da Cunha and Lucena's DE set."""

import numpy as np

import degtree_core as dt
from degtree_core import jit
from tests.benchmarks.measure import report, timed


def with_leaves(n, seed):
    """Uniform points, lengths rounded down, and bounds drawn from 1, 2 and 3 until a tree fits."""
    rng = np.random.default_rng(seed)
    points = rng.integers(0, 1000, (n, 2))
    while (bounds := rng.integers(1, 4, n)).sum() < 2 * n - 2:
        pass
    lengths = np.floor(np.linalg.norm(points[:, None] - points, axis=2))
    return dt.Instance.from_costs(lengths, bounds=bounds.tolist())


def against_exact(n, count):
    gaps, times, proved = [], [], 0
    for seed in range(count):
        instance = with_leaves(n, seed)
        best = dt.solve(instance, "exact")
        seconds, solution = timed(dt.solve, instance, "polish")
        gaps.append(100 * (solution.weight / best.lower_bound - 1))
        times.append(seconds)
        proved += best.optimal
    report(f"n = {n:,}: proved by `exact`, of {count}", proved, "{}")
    report("`polish`: mean gap to `exact`'s bound", np.mean(gaps), "{:.3f}%")
    report("`polish`: worst gap", max(gaps), "{:.2f}%")
    report("`polish`: mean time", np.mean(times), "{:.1f} s")


@jit.forced("compiled")
def run():
    dt.solve(with_leaves(100, 1), "exact")  # load the kernels
    for n, count in ((100, 10), (200, 10), (500, 5), (1000, 5)):
        against_exact(n, count)

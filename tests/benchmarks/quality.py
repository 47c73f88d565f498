"""The reconstructions of Chan's algorithms: mean ratios, and a search for the worst stars."""

import math

import numpy as np

import degtree_core as dt
from degtree_core.model.solution import ratio
from tests.benchmarks.measure import report

RESTARTS, MOVES = 16, 1000


def mean_ratio(name, delta, instances):
    solutions = [dt.solve(points, name, delta) for points in instances]
    return sum(one.weight for one in solutions) / sum(one.mst_weight for one in solutions)


def scaled_stars(instance, factor):
    points = instance.points.copy()
    for centre, *leaves in instance.generator["stars"]:
        points[leaves] = points[centre] + factor * (points[leaves] - points[centre])
    return points


def star(rng):
    """A centre and its leaves, perhaps with a near twin of the centre."""
    count = rng.integers(3, 6)
    turns = (np.arange(count) + rng.normal(0, 0.05, count)) * math.tau / count
    leaves = np.column_stack([np.cos(turns), np.sin(turns)])
    return np.vstack([[0, 0], leaves, rng.normal(0, 1e-3, (rng.integers(2), 2))])


def with_second_level(rng, points):
    """Give one or two of the points a fan of their own, facing away from the centre."""
    for host in points[rng.choice(len(points), rng.integers(1, 3), replace=False)]:
        turns = math.atan2(*(host - points[0])[::-1]) + np.linspace(-1.6, 1.6, rng.integers(2, 5))
        fan = np.column_stack([np.cos(turns), np.sin(turns)])
        points = np.vstack([points, host + rng.choice([0.002, 0.05, 0.6]) * fan])
    return points


def climb(rng, score, points, root):
    """Raise the score by moving points and the root."""
    value = score(points, root)
    for move in range(MOVES):
        trial, other = points.copy(), root if move % 8 else int(rng.integers(len(points)))
        trial[rng.integers(len(points))] += rng.normal(0, 10 ** rng.uniform(-3.5, -0.5), 2)
        if (found := score(trial, other)) >= value:
            points, root, value = trial, other, found
    return value, points, root


def worst(name, delta, measure):
    """The records of one level and of two. The second search starts from the first's best."""

    def score(points, root):
        return ratio(dt.solve(points, name, delta, root=root), measure)

    rng = np.random.default_rng(0)
    ones = sorted(
        (climb(rng, score, star(rng), 0) for _ in range(RESTARTS)), key=lambda end: -end[0]
    )
    starts = ones[: RESTARTS // 4] * 4
    twos = [climb(rng, score, with_second_level(rng, points), root) for _, points, root in starts]
    return [ones[0][0], max(value for value, _, _ in twos)]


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
    for name, delta in (("chan3", 3), ("chan4", 4)):
        for measure in dt.ALGORITHMS[name].ratios:
            found = worst(name, delta, measure)
            report(
                f"`{name}`: worst {measure} ratio found, one / two levels",
                found,
                "{:.4f}",
            )

"""The exact solvers and polish, on uniform and special instances."""

import contextlib

import numpy as np

import degtree_core as dt
from tests import reference
from tests.benchmarks.leaves import with_leaves
from tests.benchmarks.measure import report, timed

KINDS = ("uniform", "special")
PATIENCE = 8
"""Seconds after which the plain program starts no further round."""


def instances(kind, n, count=10):
    return [dt.generate(kind, n, seed).points for seed in range(count)]


def against_the_plain_program(delta):
    ratios = []
    for kind in KINDS:
        ours = baseline = 0
        for points in instances(kind, 100, 3):
            seconds, solution = timed(dt.solve, points, "exact", delta)
            assert solution.optimal
            ours += seconds
            baseline += timed(plain_program, points, delta, solution.weight)[0]
        ratios.append(baseline / ours)
    work = f"`exact`, δ = {delta}, n = 100: speed over a plain integer program (at least)"
    report(work, ratios, "{:,.0f}×")


def plain_program(points, delta, optimum):
    with contextlib.suppress(TimeoutError):
        assert np.isclose(reference.integer_program(points, delta, time_limit=PATIENCE), optimum)


def proved(name, delta, n):
    solutions = [[dt.solve(points, name, delta) for points in instances(kind, n)] for kind in KINDS]
    counts = [sum(one.optimal for one in batch) for batch in solutions]
    report(f"`{name}`, δ = {delta}, n = {n:,}: proved", counts, "{} of 10")
    return solutions


def many_points(delta):
    solutions = [dt.solve(dt.generate(kind, 20_000, 1), "exact", delta) for kind in KINDS]
    gaps = [100 * (one.weight / one.lower_bound - 1) for one in solutions]
    report(f"`exact`, δ = {delta}, n = 20,000: gap left (0 is a proof)", gaps, "{:.2g}%")


def polish(solutions):
    gaps = [
        100
        * np.mean(
            [
                dt.solve(one.instance, "polish", one.delta).weight / one.lower_bound - 1
                for one in batch
            ]
        )
        for batch in solutions
    ]
    first = solutions[0][0]
    report(
        f"`polish`, δ = {first.delta}, n = {len(first.instance):,}: mean gap to the optimum",
        gaps,
        "{:.4f}%",
    )


def cut_off():
    """Runs that `exact` cannot finish, in ten times the time of `polish`."""
    ratios = []
    for instance, delta in (
        (dt.generate("uniform", 1000, 1), 2),
        (dt.generate("clusters", 600, 1), 2),
        (dt.generate("special", 400, 1), 2),
        (with_leaves(1000, 1), 3),
    ):
        dt.solve(instance, "polish", delta)  # load the kernels
        seconds, quick = timed(dt.solve, instance, "polish", delta)
        slow = dt.solve(instance, "exact", delta, time_limit=10 * seconds)
        ratios.append(slow.weight / quick.weight)
    report(
        "`exact` in ten times the time of `polish`: worst weight over its", max(ratios), "{:.5f}"
    )


def run():
    cut_off()
    against_the_plain_program(3)
    polish(proved("exact", 3, 1000))
    proved("exact", 2, 300)
    many_points(3)
    many_points(4)
    proved("exact-b", 2, 100)

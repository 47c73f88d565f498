"""The quick trial of a candidate exercise, against the real algorithm and referee."""

from random import Random

import pytest

import degtree_core as dt
from degtree_core.teaching.homework import variants
from degtree_core.teaching.homework.layouts import nudged, planted
from degtree_core.teaching.homework.rehearsal import rehearse


@pytest.mark.parametrize(
    ("algorithm", "delta", "n"), [("dnls", 3, 12), ("dnls", 2, 10), ("dnls", 4, 8), ("fwls", 2, 8)]
)
def test_a_rehearsal_judges_points_as_the_real_run_does(algorithm, delta, n):
    exercise, rng, outcomes = variants.exercise(algorithm, delta, n), Random(1), []
    while len(outcomes) < 80:
        points = planted(rng, variants.planned_degrees(delta, n, rng))
        for _ in range(4 if points else 0):
            points = nudged(rng, points, rng.randrange(n))
            outcomes.append(variants.full_trial(exercise, points))
            assert variants.quick_trial(exercise, points) == outcomes[-1]
    assert any(trial.doubt for trial in outcomes)
    assert any(not trial.doubt for trial in outcomes)


@pytest.mark.parametrize("algorithm", ["dnls", "fwls"])
def test_ties_are_broken_as_the_real_algorithm_breaks_them(algorithm):
    rng, referee = Random(2), variants.exercise(algorithm, 2).referee
    lattice = [(x, y) for x in range(4) for y in range(4)]
    for _ in range(40):
        points = rng.sample(lattice, 11)
        run = dt.trace(points, algorithm, 2)
        entered = [link for step in run[1:] for link in step.add]
        rehearsal = rehearse(referee, points, 2, len(entered))
        assert rehearsal.drawn == sorted(run[0].add) + entered

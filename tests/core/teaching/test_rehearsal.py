"""The quick trial of a candidate exercise, against the real algorithm and referee."""

from random import Random

import pytest

from degtree_core.teaching.homework import variants
from degtree_core.teaching.homework.layouts import nudged, planted
from degtree_core.teaching.homework.rehearsal import rehearse


@pytest.mark.parametrize(
    ("algorithm", "delta", "n"), [("dnls", 3, 12), ("dnls", 2, 10), ("dnls", 4, 8), ("fwls", 2, 8)]
)
def test_a_rehearsal_judges_points_as_the_real_run_does(algorithm, delta, n):
    exercise, rng, outcomes = variants.exercise(algorithm, delta, n), Random(1), []
    while len(outcomes) < 80:
        points = planted(rng, variants._degrees(exercise, rng))
        for _ in range(4 if points else 0):
            points = nudged(rng, points, rng.randrange(n))
            if rehearse(exercise.referee, points, delta, exercise.decisions):
                outcomes.append(variants.full_trial(exercise, points))
                assert variants.quick_trial(exercise, points) == outcomes[-1]
    assert any(trial.doubt for trial in outcomes)
    assert any(not trial.doubt for trial in outcomes)


def test_a_tie_is_left_to_the_real_algorithm():
    plus = [(0, 0), (20, 0), (0, 20), (-20, 0), (0, -20)]
    assert rehearse(variants.exercise("dnls", 3).referee, plus, 3, 1) is None

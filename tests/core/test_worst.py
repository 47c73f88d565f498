import json
import math
import pickle

import numpy as np
import pytest

import degtree_core as dt
import degtree_resources
from degtree_core.settings import Settings
from degtree_core.worst.goal import Goal
from degtree_core.worst.known import OPTIMUM_OVER_MST, guarantee, known_worst, records
from degtree_core.worst.search import WorstCaseSearch, random_start
from tests.samples import circle


def goal(name, delta, measure="weight", against="mst"):
    return Goal(Settings(dt.ALGORITHMS[name], delta, {}), measure, against)


@pytest.mark.parametrize(("delta", "n", "ratio"), [(3, 5, 1.10), (4, 6, 1.033)])
def test_random_starts_rediscover_the_square_and_the_pentagon(delta, n, ratio):
    search = WorstCaseSearch(goal("dnls", delta), random_start("start", n, 1), 1)
    search.advance()
    assert search.best.ratio < 1.02
    while search.best.ratio < ratio and search.tried < 1000 * n:
        search.advance()
    optimum = dt.solve(search.best.solution.instance, "exact", delta)
    assert optimum.weight / optimum.mst_weight >= ratio


def test_a_search_keeps_its_frame_labels_and_bounds_and_survives_a_pickle():
    start = dt.Instance(circle(5) * 7 + 100, labels="abcde", bounds=[2, 2, None, 2, 2])
    one, other = (WorstCaseSearch(goal("adoption", 3), start, 4) for _ in range(2))
    for _ in range(6):
        one.advance()
        other = pickle.loads(pickle.dumps(other))
        other.advance()
    found = one.leader.solution.instance
    assert found != start
    assert np.allclose(found.points, other.leader.solution.instance.points)
    assert (found.labels, found.bounds) == (start.labels, start.bounds)
    assert np.abs(found.points - 100).max() < 7.5


def biniaz():
    def e(degrees):
        return np.array([math.cos(math.radians(degrees)), math.sin(math.radians(degrees))])

    points = [np.zeros(2)]
    for a in (0, 120, 240):
        points += [e(a), 2 * e(a)]
        points += [2 * e(a) + k * e(a + turn) for k in (1, 2) for turn in (60, -60)]
    return points


@pytest.mark.parametrize(
    ("delta", "measure"), [key for key in OPTIMUM_OVER_MST if key != (2, "weight")]
)
def test_the_known_worst_cases_are_reached(delta, measure):
    points = biniaz() if delta == 2 else np.vstack([[0, 0], circle(delta + 1)])
    aim = goal("exact" if measure == "weight" else "exact-b", delta, measure)
    instance = dt.Instance(points)
    assert aim.attempt(instance).ratio == pytest.approx(known_worst(aim, instance))


def test_every_record_has_its_ratio():
    assert records()
    for record in records():
        aim = goal(*(record[key] for key in ("algorithm", "delta", "measure", "against")))
        instance = dt.Instance(record["points"])
        assert aim.attempt(instance).ratio == pytest.approx(record["ratio"], abs=1e-4)
        assert known_worst(aim, instance) >= record["ratio"]


@pytest.mark.parametrize(
    ("aim", "bounds", "expected"),
    [
        (goal("dnls", 3), None, None),
        (goal("kry", 3), None, 1.5),
        (goal("kry", 3, "bottleneck", "optimum"), None, 2),
        (goal("christofides", 2), None, None),
        (goal("christofides", 2, against="optimum"), None, 1.5),
        (goal("exact", 3), None, 1.402),
        (goal("exact", 3, against="optimum"), None, 1),
        (goal("adoption", 4), None, 4 / 3),
        (goal("adoption", 4), [2, None, None], 2),
        (goal("adoption", 4), [1, None, None], None),
    ],
)
def test_the_guarantee_that_applies(aim, bounds, expected):
    assert guarantee(aim, dt.Instance(circle(3), bounds=bounds)) == pytest.approx(expected)


def test_the_command_writes_the_same_true_solution_twice(degtree, tmp_path):
    words = "worst", "-a", "kry", "-d", 3, "-n", 5, "--against", "optimum", "--tries", 60
    first, second = degtree(*words), degtree(*words, "-o", "worst.json")
    assert first.stdout == (tmp_path / "worst.json").read_text()
    solution = dt.load(tmp_path / "worst.json")
    assert dt.check(solution) == [] and len(solution.instance) == 5
    ratio = solution.weight / dt.solve(solution, "exact", 3).weight
    assert f"{ratio:.4f} × the optimum's" in second.stderr and "guarantee is 1.5" in second.stderr


def test_the_command_breaks_a_plugin(degtree, tmp_path):
    source = degtree_resources.text("examples/my_algorithm.py")
    (tmp_path / "boast.py").write_text(
        source.replace("max_points=2000", 'ratios={"weight": 1.01}'), "utf-8"
    )
    result = degtree("worst", "--plugin", "boast.py", "-d", 2, "-n", 5, "--tries", 80)
    assert json.loads(result.stdout)["algorithm"] == "greedy" and "BREAKS" in result.stderr

    (tmp_path / "wrong.py").write_text(source.replace("< problem.delta", "< 9"), "utf-8")
    result = degtree("worst", "--plugin", "wrong.py", "-d", 3, "-n", 5, "-o", "failed.json")
    assert result.returncode == 1 and "did not end with a valid tree" in result.stderr
    assert np.bincount(dt.load(tmp_path / "failed.json").mst.ravel()).max() == 4


@pytest.mark.parametrize(
    ("words", "cause"),
    [("-a mst", "nothing to break"), ("-n 2", "from 3 to 100"), ("-a kry -d 2", "only δ = 3")],
)
def test_the_command_names_what_it_cannot_do(degtree, words, cause):
    result = degtree("worst", *words.split())
    assert result.returncode == 1 and cause in result.stderr and not result.stdout


@pytest.mark.parametrize(
    "start", [dt.generate("graph", 8, 1), dt.Instance([(0, 0, 0), (1, 0, 2), (0, 3, 1)])]
)
def test_the_search_refuses_costs_that_are_not_the_lengths_drawn(start):
    with pytest.raises(dt.DegtreeError, match="not the lengths drawn"):
        WorstCaseSearch(goal("dnls", 3), start, 0)

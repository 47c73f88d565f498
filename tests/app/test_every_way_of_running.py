"""For each kind of instance, every way of running it gives the weight that `solve` gives."""

import csv
import json
import math
from pathlib import Path

import numpy as np
import pytest

import degtree_core as dt
from degtree_core.experiments import FileSeries, Series, Study, run_study
from degtree_core.generators import KINDS
from degtree_core.settings import settings_for

POINTS = dt.generate("uniform", 9, 1).points
INSTANCES = {
    "points": dt.Instance(POINTS),
    "own bounds": dt.generate("mixed", 9, 1),
    "a metric": dt.Instance(POINTS, metric="manhattan"),
    "places": dt.Instance(POINTS / 70 - 70, metric="great-circle"),
    "a matrix": dt.generate("random-costs", 9, 1),
    "a sparse graph": dt.generate("graph", 9, 1),
}


@pytest.fixture(params=INSTANCES)
def instance(request):
    return INSTANCES[request.param]


def rows(path):
    return list(csv.DictReader(Path(path).read_text("utf-8").splitlines()))


@pytest.mark.parametrize("name", ["dnls", "exact"])
def test_commands_traces_exports_and_files(cli, instance, name):
    weight = dt.solve(instance, name, 3).weight
    dt.save(instance, "in.json")
    assert dt.solve(dt.load("in.json"), name, 3).weight == weight
    assert dt.trace(instance, name, 3).solution.weight == weight
    assert json.loads(cli(f"solve in.json -a {name} -d 3 --trace t.json")[1])["weight"] == weight
    edges = set()
    for step in dt.load("t.json"):
        edges = edges - set(map(tuple, step.remove)) | set(map(tuple, step.add))
    assert instance.costs.weight(np.array(list(edges))) == weight
    assert cli(f"export in.json -a {name} -d 3 -o tree.csv")[0] == 0
    costs = [float(row["weight"]) for row in rows("tree.csv")]
    assert math.fsum(costs) == weight


def test_the_window_with_compare_and_rank(start, instance, tmp_path):
    dt.save(instance, tmp_path / "in.json")
    user, weights = start(file=str(tmp_path / "in.json")), {}
    user.settle()
    for name in ("dnls", "prim"):
        weights[name] = dt.solve(instance, name, 3).weight
    assert user.runner.trace.solution.weight == weights["dnls"]
    playground = user.playground
    playground.comparison.open([settings_for(None, playground.catalogue, a, 3) for a in weights])
    user.key("K")
    playground.ranking.waiting = [dt.ALGORITHMS[name] for name in weights]
    user.settle()
    assert [run.solution.weight for run in playground.comparison.results] == [*weights.values()]
    assert {name: one.weight for name, one in playground.ranking.entries.items()} == weights


@pytest.mark.parametrize("kind", KINDS)
def test_a_study_of_generated_instances(kind, tmp_path):
    runs = run_study(Study([Series(3, kind, [11], 1, ["mst", "exact"])]), tmp_path)
    assert len(runs) == 2
    for run in runs:
        assert run.weight == dt.solve(dt.generate(kind, 11, run.seed), run.algorithm, 3).weight


def test_a_study_of_files(instance, tmp_path):
    dt.save(instance, tmp_path / "in.json")
    runs = run_study(
        Study([FileSeries(3, tmp_path / "in.json", ["dnls", "exact"])]), tmp_path / "s"
    )
    assert [run.weight for run in runs] == [
        dt.solve(instance, a, 3).weight for a in ("dnls", "exact")
    ]

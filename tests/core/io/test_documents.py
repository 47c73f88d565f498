import json
import os
from pathlib import Path

import jsonschema
import numpy as np
import pytest

import degtree_core as dt
import degtree_resources
from degtree_core.io import files, read
from degtree_core.io.documents import to_json
from degtree_core.model import steps
from degtree_core.model.trace import listing_at
from degtree_core.settings import nearest_delta

STORED = Path(__file__).parents[2] / "stored"


def stored(name):
    return json.loads((STORED / f"{name}-v1.json").read_text())


def schema(name):
    return json.loads(degtree_resources.text(f"schemas/{name}.schema.json"))


def test_the_stored_files_of_version_1_open_whole():
    instance, solution, trace = (
        dt.load(STORED / f"{name}-v1.json") for name in ("instance", "solution", "trace")
    )
    assert instance.labels == ("centre", "a", "b", "c", "d", "é")
    assert instance.points.tolist() == stored("instance")["points"]
    assert instance.generator["stars"] == [[0, 1, 2, 3, 4, 5]]
    assert dt.check(solution) == [] and solution.edges == trace.solution.edges
    assert [list(link) for link in solution.edges] == stored("solution")["edges"]
    assert [step.text for step in trace] == [step["text"] for step in stored("trace")["steps"]]
    assert trace[3].marks == {0: "locked"} and trace[4].cuts == [(0, 4)]
    assert listing_at(trace, 2).rows[0].add == trace[2].add


@pytest.mark.parametrize("name", [*dt.ALGORITHMS, "stars"])
def test_what_is_written_fits_the_schemas(name):
    delta = nearest_delta(dt.ALGORITHMS[name], 2) if name != "stars" else 5
    trace = dt.trace(
        dt.generate("special", 11), name, delta, **({"evaluations": 50} if name == "mhc" else {})
    )
    for kind, document in (
        ("trace", trace),
        ("solution", trace.solution),
        ("instance", trace.solution.instance),
    ):
        jsonschema.validate(json.loads(to_json(document)), schema(kind))


def test_the_schema_has_the_vocabulary_of_the_code():
    parts = schema("trace")["$defs"]
    assert tuple(parts["step"]["properties"]["kind"]["enum"]) == steps.KINDS
    assert (
        tuple(parts["step"]["properties"]["marks"]["additionalProperties"]["enum"]) == steps.MARKS
    )
    assert (
        tuple(parts["overlay"]["properties"]["style"]["enum"])
        == steps.OVERLAY_STYLES + steps.SEARCH_STYLES
    )


def test_coordinates_and_labels_round_trip_exactly(tmp_path):
    points = np.random.default_rng(0).normal(size=(4, 2)) * [[1e-9, 1e30]]
    labels = ("<b>", '"\\', "\ud800", "a\nb")
    dt.save(dt.Instance(points, "名", labels), tmp_path / "x.json")
    back = dt.load(tmp_path / "x.json")
    assert np.array_equal(back.points, points) and (back.name, back.labels) == ("名", labels)


@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        ("instance", {"version": 4}, "degtree-instance version 4.*upgrade"),
        ("instance", {"bounds": [2] * 6}, 'need "version": 2'),
        ("instance", {"version": 2, "bounds": [2]}, "1 bounds for 6 points"),
        ("instance", {"version": 2, "bounds": [2, 2, 0, 2, 2, 2]}, "bound of point 2 .* not 0"),
        ("instance", {"version": 2, "bounds": [True] * 6}, "whole number"),
        ("instance", {"format": "other"}, "format is 'other'"),
        (
            "instance",
            {"points": [[0, 0], [float("nan"), 1]], "labels": None},
            "point 1 .* not finite",
        ),
        ("instance", {"points": [[0, True]]}, "point 0 must be 2 numbers"),
        ("instance", {"points": [[0, 10**400]], "labels": None}, "pairs of numbers"),
        ("instance", {"labels": ["a"]}, "1 labels for 6 points"),
        ("solution", {"edges": [[0, 9]]}, "vertex 9, but the vertices are 0 to 5"),
        ("solution", {"edges": [[0, -1]]}, "vertex -1"),
        ("solution", {"edges": [[2, 2]]}, "to itself"),
        ("solution", {"delta": 1}, "at least 2"),
        ("solution", {"weight": None}, '"weight" is missing'),
        ("trace", {"steps": []}, "do not end at"),
        ("trace", {"steps": [{"kind": "swap", "remove": [[0, 1]]}]}, "step 1 removes"),
        ("trace", {"steps": [{"kind": "dance"}]}, "in step 1, 'dance'"),
    ],
)
def test_a_bad_document_names_its_fault(name, change, cause):
    with pytest.raises(dt.DegtreeError, match=cause):
        read(json.dumps(stored(name) | change).encode(), "x.json")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"weight": 1.0}, "weight is given as 1 but is 19,525.8"),
        ({"mst_bottleneck": 1.0}, "mst_bottleneck"),
        ({"delta": 2}, "above δ = 2"),
        ({"edges": [[0, 1], [1, 2], [0, 2], [3, 4], [4, 5]]}, "cycle"),
        ({"edges": [[0, 1]]}, "5 components"),
        ({"lower_bound": 1e9}, "lower_bound"),
        ({"optimal": True}, "called optimal"),
    ],
)
def test_check_finds_each_untruth(change, cause):
    solution = read(json.dumps(stored("solution") | change).encode(), "x.json").document
    assert cause in "; ".join(dt.check(solution))


def test_the_limits_are_enforced(tmp_path):
    with pytest.raises(dt.DegtreeError, match="nested more than 64"):
        read(b"[" * 100_000, "deep.json")
    assert read(
        json.dumps(stored("instance") | {"name": '"' + "[" * 99}).encode(), "x"
    ).document.name.endswith("[")
    with pytest.raises(dt.DegtreeError, match="limit is 1,000,000"):
        read(b"[" + b"[0,0]," * 1_000_000 + b"[0,0]]", "many.json")
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(files.MAX_BYTES + 1)
    with pytest.raises(dt.DegtreeError, match="256 MB"):
        dt.load(tmp_path / "huge.csv")


@pytest.mark.parametrize(("code", "cause"), [(28, "the disk is full"), (30, "read-only")])
def test_a_failed_save_leaves_the_old_file_whole(tmp_path, monkeypatch, code, cause):
    path = tmp_path / "points.json"
    path.write_text("old")

    def fail(_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(dt.DegtreeError, match=cause):
        dt.save(dt.generate("uniform"), path)
    assert path.read_text() == "old" and list(tmp_path.iterdir()) == [path]


@pytest.mark.skipif(os.name == "nt", reason="needs links and modes")
def test_saving_keeps_a_link_and_the_mode(tmp_path):
    target, link = tmp_path / "target.json", tmp_path / "link.json"
    target.touch(0o600)
    link.symlink_to(target)
    dt.save(dt.generate("uniform", 3), link)
    assert (
        link.is_symlink() and target.stat().st_mode & 0o777 == 0o600 and len(dt.load(target)) == 3
    )


@pytest.mark.parametrize("path", sorted(STORED.glob("[ist]*-v3.json")), ids=lambda path: path.stem)
def test_the_stored_files_of_version_3_fit_their_schemas_and_need_that_version(path):
    data = json.loads(path.read_bytes())
    jsonschema.validate(data, schema(path.stem.partition("-")[0]))
    assert json.loads(to_json(dt.load(path)))["version"] == data["version"] == 3


def test_the_stored_files_of_version_3_open_whole():
    names = "instance-costs", "instance-metric", "instance-sky", "solution", "trace-stuck"
    graph, solid, sky, solution, trace = (dt.load(STORED / f"{name}-v3.json") for name in names)
    assert graph.labels == ("a", "b", "c", "é") and graph.bounds == (2, None, None, 1)
    assert graph.costs.matrix()[0].tolist()[1:] == [-1, 0, 9.5]
    assert graph.costs.length(1, 3) == np.inf
    assert solid.metric == "manhattan" and solid.costs.length(0, 1) == 5
    assert sky.metric == "great-circle" and sky.costs.length(0, 1) == pytest.approx(3)
    assert solution.instance == graph and solution.weight == 16.5 and dt.check(solution) == []
    assert "got stuck" in trace.stuck and sorted(trace.solution.edges) == [(0, 1), (0, 2)]


def test_the_stored_files_of_version_2_open_whole():
    names = "instance", "solution", "trace"
    instance, solution, trace = (dt.load(STORED / f"{name}-v2.json") for name in names)
    assert instance.bounds == (2, None, 1, 4, None, 1) and instance.labels[5] == "é"
    assert solution.instance == instance and trace.solution == solution
    assert dt.check(solution) == [] and [step.kind for step in trace].count("swap") == 2
    for name in names:
        data = json.loads((STORED / f"{name}-v2.json").read_text())
        jsonschema.validate(data, schema(name))
        jsonschema.validate(stored(name), schema(name))
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(stored("instance") | {"bounds": [2] * 6}, schema("instance"))

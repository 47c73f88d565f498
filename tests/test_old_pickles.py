"""What a release pickled still loads. `degtree_core/former_names.py` has the modules that moved."""

import gzip
import pickle
from pathlib import Path

import pytest

import degtree_core as dt
from degtree_core.model.trace import listing_at, timeline

RELEASES = sorted((Path(__file__).parent / "stored").glob("pickles-*.gz"))


@pytest.fixture(scope="module", params=RELEASES, ids=lambda path: path.name)
def old(request):
    return pickle.loads(gzip.decompress(request.param.read_bytes()))


def test_traces_can_be_read_drawn_and_saved(old, tmp_path):
    for name, trace in old["traces"].items():
        assert len(trace) == len(old["texts"][name])
        for k, step in enumerate(trace, 1):
            assert step.text.endswith(".") and "{" not in step.text
            assert step.listing is None or listing_at(trace, k).rows
        assert timeline(trace).weight[-1] == pytest.approx(trace.solution.weight)
        dt.save(trace, tmp_path / "again.json")
        assert dt.load(tmp_path / "again.json").solution == trace.solution
    assert "<svg" in old["traces"]["dnls 3"]._repr_html_().replace("&lt;", "<")
    assert old["steps"] == list(old["traces"]["dnls 3"])


def test_algorithms_run(old):
    points = dt.generate("star5")
    for name, algorithm in old["algorithms"].items():
        delta, options = (algorithm.deltas or [3])[0], {"evaluations": 9} if name == "mhc" else {}
        assert dt.solve(points, algorithm, delta, **options) == dt.solve(
            points, name, delta, **options
        )


def test_places_and_studies(old):
    assert old["places"].labels == ("a", "b", "c") and old["places"].places.degrees[1, 0] == 8.2
    assert dt.solve(old["places"]).weight == pytest.approx(31.4, abs=0.1)
    assert list(old["study"].series[0].algorithms) == ["prim"] and old["runs"][0].n == 11

"""What was written against a release keeps working: anything may be added, and nothing taken."""

import json
from pathlib import Path

import pytest

import degtree_core as dt
from degtree_app.cli.parser import command_parser
from degtree_core.experiments.plan import quick_algorithms
from tests.interface import flags, python_interface

RELEASES = sorted((Path(__file__).parent / "stored/interface").glob("*.json"))
BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


@pytest.fixture(scope="module", params=RELEASES, ids=lambda path: path.stem)
def then(request):
    return json.loads(request.param.read_bytes())


@pytest.fixture(scope="module")
def now():
    return python_interface()


def breaks(old, new):
    """The parameters by which a call that suited `old` would fail, or mean something else."""
    places = [one for one in old if one[1] in BY_POSITION]
    moved = [one for i, one in enumerate(places) if new[i : i + 1] != [one]]
    lost = [one for one in old if one not in new and one not in moved]
    known = {name for name, _, _ in old}
    demanded = [
        [name, kind, default]
        for name, kind, default in new
        if name not in known and default == "required" and not kind.startswith("VAR")
    ]
    return [name for name, _, _ in moved + lost + demanded]


def test_a_broken_call_is_noticed():
    a, b = ["a", "POSITIONAL_OR_KEYWORD", "required"], ["b", "POSITIONAL_OR_KEYWORD", "3"]
    assert breaks([a, b], [a, b, ["c", "KEYWORD_ONLY", "None"]]) == []
    assert breaks([a, b], [a, ["c", "POSITIONAL_OR_KEYWORD", "None"], b]) == ["b"]
    assert breaks([a, b], [a, ["b", "POSITIONAL_OR_KEYWORD", "4"]]) == ["b"]
    assert breaks([a, b], [a, ["b", "KEYWORD_ONLY", "3"]]) == ["b"]
    assert breaks([a], [a, ["c", "KEYWORD_ONLY", "required"]]) == ["c"]


def test_the_public_names_stay(then, now):
    assert set(then["names"]) <= set(now["names"])
    assert issubclass(dt.DegtreeError, ValueError)


def test_the_parameters_keep_their_order_kinds_and_defaults(then, now):
    broken = {name: breaks(old, now["calls"][name]) for name, old in then["calls"].items()}
    assert {name: which for name, which in broken.items() if which} == {}


@pytest.mark.parametrize("part", ["attributes", "keys"])
def test_attributes_and_json_keys_stay(then, now, part):
    lost = {kind: set(names) - set(now[part][kind]) for kind, names in then[part].items()}
    assert {kind: names for kind, names in lost.items() if names} == {}


def test_columns_keep_their_places(then, now):
    assert now["columns"] == then["columns"]


def test_the_algorithms_and_generators_stay(then, now):
    for name, old in then["algorithms"].items():
        new = now["algorithms"][name]
        assert set(old["serves"]) <= set(new["serves"])
        assert old["objective"] == new["objective"]
        assert {option: new["options"].get(option) for option in old["options"]} == old["options"]
    for kind in then["generators"]:
        assert dt.generate(kind).generator["kind"] == kind


def test_a_study_runs_the_same_algorithms_by_default(then, now):
    assert now["paper_study"] == then["paper_study"]
    for delta, names in then["experiment_algorithms"].items():
        assert quick_algorithms(int(delta), "special") == names


def refused_choices(old, new):
    """What a flag took and no longer does. None stands for any value at all."""
    if new is None:
        return set()
    return {"any value"} if old is None else set(old) - set(new)


def test_a_flag_that_takes_less_is_noticed():
    assert refused_choices(None, None) == refused_choices(["a"], None) == set()
    assert refused_choices(["a"], ["a", "b"]) == set()
    assert refused_choices(["a", "b"], ["a"]) == {"b"}
    assert refused_choices(None, ["a"]) == {"any value"}


def test_the_commands_keep_their_flags(then):
    for command, old_flags in then["flags"].items():
        new_flags = flags(command_parser(command))
        for spelling, old in old_flags.items():
            new = new_flags[spelling]
            assert not refused_choices(old["choices"], new["choices"]), (command, spelling)
            # --root takes names too. test_by_name.py shows that a number is still an index.
            free = {"choices": None, **({"type": None} if spelling == "--root" else {})}
            assert new | free == old | free, (command, spelling)
        added = set(new_flags) - set(old_flags)
        assert not [spelling for spelling in added if new_flags[spelling]["required"]]

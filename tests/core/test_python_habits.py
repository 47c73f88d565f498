"""What a Python programmer expects of any value: copies, pickles, equality, repr and saving."""

import copy
import dataclasses
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import degtree_core as dt
from degtree_core.io import read
from degtree_core.io.documents import to_json

COPIES = [copy.copy, copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))]


@pytest.fixture(scope="module")
def trace():
    return dt.trace(dt.generate("special", 12, 1), "dnls", 3)


@pytest.mark.parametrize("duplicate", COPIES)
def test_a_copy_is_equal_and_as_read_only(trace, duplicate):
    for value in (trace, trace[2], trace.solution, trace.solution.instance):
        assert duplicate(value) == value
    twin = duplicate(trace.solution.instance)
    assert hash(twin) == hash(trace.solution.instance)
    for array in (twin.points, twin.mst):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0
        with pytest.raises(ValueError, match="WRITEABLE"):
            array.setflags(write=True)


def test_different_things_differ(trace):
    instance = trace.solution.instance
    assert trace != dt.trace(instance, "fwls", 3) and trace[2] != trace[6]
    assert instance != dt.Instance(instance.points) != dt.Instance(instance.points + 1)


def test_new_points_bring_a_new_mst():
    instance = dt.Instance([(0, 0), (1, 0), (9, 0)])
    assert dt.solve(instance, "exact").weight == 9
    instance.points = [(0, 0), (9, 0), (1, 0)]
    assert dt.solve(instance, "exact").edges == [(0, 2), (1, 2)]


def test_check_and_solve_take_whatever_load_gives(trace):
    assert dt.check(trace) == []
    assert dt.solve(trace) == dt.solve(trace.solution) == trace.solution
    with pytest.raises(dt.DegtreeError, match="takes a Solution or a Trace"):
        dt.check(trace.solution.instance)


def test_a_repr_says_what_it_is(trace):
    assert repr(trace) == f"<Trace of dnls at δ = 3 on 12 points, {len(trace)} steps>"
    assert repr(trace[2]) == f"<Step swap, line 4: {trace[2].text!r}>"


def test_numpy_values_and_odd_names_are_saved(tmp_path):
    about = {"seed": np.int64(3), "centres": np.eye(2)}
    instance = dt.Instance(np.eye(2), 2024, np.arange(2), about, np.array([1.0, np.nan]))
    dt.save(dt.solve(instance, "adoption", np.int8(2)), tmp_path / "x.json")
    back = dt.load(tmp_path / "x.json").instance
    assert back == instance
    assert (back.name, back.labels, back.bounds) == ("2024", ("0", "1"), (1, None))


SCALARS = st.one_of(
    st.none(),
    st.booleans(),
    st.integers(-3, 9),
    st.integers(0, 9).map(np.int64),
    st.floats(),
    st.text(st.characters(exclude_categories=()), max_size=4),
    st.sampled_from([b"x", {1}, np.arange(2), 10**400]),
)
ANYTHING = st.recursive(
    SCALARS,
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["a", "1", 1, None, (1, 2)]), inner, max_size=3)
    ),
    max_leaves=5,
)


@st.composite
def documents(draw):
    """A true run, with one thing set to anything at all."""
    run = dt.trace([(0, 0), (1, 0), (0, 2)], "mst")
    solution, steps, value = run.solution, list(run), draw(ANYTHING)
    part = draw(st.sampled_from(["instance", "solution", "step"]))
    if part == "instance":
        name = draw(st.sampled_from(["name", "labels", "generator", "bounds"]))
        setattr(solution.instance, name, value)
    elif part == "solution":
        name = draw(st.sampled_from([field.name for field in dataclasses.fields(solution)][1:]))
        solution = dataclasses.replace(solution, **{name: value})
    else:
        setattr(steps[1], draw(st.sampled_from(["kind", "line", "add", "marks", "values"])), value)
    return draw(st.sampled_from([solution.instance, solution, dt.Trace(solution, steps)]))


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(documents())
def test_whatever_saves_loads(document):
    try:
        text = to_json(document)
    except dt.DegtreeError:
        return
    assert type(read(text.encode(), "x.json").document) is type(document)


def test_what_could_not_be_opened_is_not_saved(tmp_path):
    deep = {}
    for _ in range(70):
        deep = {"in": deep}
    for about, cause in ((deep, "nested"), ({"x": np.nan}, "range"), ({"x": print}, "cannot hold")):
        with pytest.raises(dt.DegtreeError, match=cause):
            dt.save(dt.Instance([(0, 0)], generator=about), tmp_path / "x.json")
    with pytest.raises(dt.DegtreeError, match="Save an Instance"):
        dt.save([(0, 0)], tmp_path / "x.json")
    assert not list(tmp_path.iterdir())

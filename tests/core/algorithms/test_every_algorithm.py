"""One suite over every algorithm of the registry."""

import doctest
import inspect
import pickle

import networkx as nx
import numpy as np
import pytest

import degtree_core as dt
from degtree_core.io import read
from degtree_core.io.documents import to_json
from degtree_core.model.trace import listing_at, state_at, timeline
from degtree_core.settings import nearest_delta
from tests.samples import AWKWARD, mixed

CASES = [
    (name, delta)
    for name, algorithm in dt.ALGORITHMS.items()
    for delta in (2, 3, 4, 5)
    if algorithm.serves(delta)
]


def quick(name):
    limits = {
        "mhc": {"evaluations": 300, "restart_after": 60},
        "branch-and-bound": {"node_limit": 40},
    }
    return limits.get(name, {})


def assert_valid(solution, n, delta):
    tree = solution.to_networkx()
    assert len(tree) == n and nx.is_tree(tree)
    assert solution.weight == pytest.approx(tree.size("weight"))
    if solution.algorithm != "mst":
        assert max(degree for _, degree in tree.degree) <= delta
        assert dt.check(solution) == []


@pytest.mark.parametrize(("name", "delta"), CASES)
def test_awkward_points_give_a_valid_tree(name, delta):
    for points in AWKWARD.values():
        assert_valid(dt.solve(points, name, delta, **quick(name)), len(points), delta)


@pytest.mark.parametrize(("name", "delta"), CASES)
def test_the_trace_replays_repeats_and_survives_storage(name, delta):
    points = mixed("special", 24, 4).copy()
    original = points.copy()
    trace = dt.trace(points, name, delta, seed=7, **quick(name))
    assert np.array_equal(points, original) and points.flags.writeable
    assert_valid(trace.solution, 24, delta)
    assert trace.solution.edges == dt.solve(points, name, delta, seed=7, **quick(name)).edges

    edges, index = set(), timeline(trace)
    for k, step in enumerate(trace, 1):
        assert set(step.remove) <= edges
        edges = edges - set(step.remove) | set(step.add)
        assert 1 <= step.line <= len(trace.pseudocode)
        assert step.text.endswith(".") and "{" not in step.text
        assert step.kind != "swap" or len(step.add) == len(step.remove) == 1
        state, spans = state_at(trace, k), [np.linalg.norm(points[u] - points[v]) for u, v in edges]
        assert set(map(tuple, state.edges.tolist())) == edges
        assert index.weight[k] == pytest.approx(sum(spans), abs=1e-6)
        assert index.bottleneck[k] == pytest.approx(max(spans, default=0))
        assert index.excess[k] == np.maximum(state.degree - delta, 0).sum()
        assert step.listing is None or listing_at(trace, k).rows
    assert sorted(edges) == trace.solution.edges

    stored = to_json(trace)
    assert to_json(dt.trace(points, name, delta, seed=7, **quick(name))) == stored
    assert to_json(read(stored.encode(), "trace.json").document) == stored
    assert [step.text for step in pickle.loads(pickle.dumps(trace))] == [
        step.text for step in trace
    ]


@pytest.mark.parametrize(
    "name", [name for name, one in dt.ALGORITHMS.items() if one.max_points >= 100_000]
)
def test_a_deep_tree_overflows_nothing(name):
    n = 100_000 if name == "dnls" else 3000
    delta = nearest_delta(dt.ALGORITHMS[name], 2)
    solution = dt.solve(np.outer(np.arange(n), [1, 0]), name, delta)
    assert dt.check(solution) == [] and len(solution.edges) == n - 1


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        (([[0, 0], [1, np.nan]],), {}, "Point 1 .* not finite"),
        (([[0, 0], [1e200, 0]],), {}, "beyond"),
        (([[0]],), {}, r"\(n, 2\)"),
        (([["a", "b"]],), {}, "pairs of numbers"),
        (([],), {}, "no points"),
        (([[0, 0]], "dnls", 1), {}, "at least 2, not 1"),
        (([[0, 0]], "dnls", 2.5), {}, "whole number"),
        (([[0, 0]], "magic"), {}, "no algorithm 'magic'.*dnls"),
        (([[0, 0]], "kry", 2), {}, "only δ = 3.*christofides"),
        (([[0, 0]], "prim"), {"root": 1}, "root must be a vertex from 0 to 0"),
        (([[0, 0]], "prim"), {"sede": 1}, "no option 'sede'"),
        (([[0, 0], [1, 1]], "rpm"), {"alleles": [[1], [0]]}, "alleles must be"),
        ((np.zeros((3001, 2)), "christofides", 2), {}, "at most 3,000"),
        ((mixed("uniform", 50, 0), "dnls", 2), {"time_limit": 0}, "ran out of time"),
    ],
)
def test_bad_requests_name_the_cause(arguments, options, cause):
    with pytest.raises(dt.DegtreeError, match=cause):
        dt.solve(*arguments, **options)


MODULES = list(
    dict.fromkeys(
        inspect.getmodule(getattr(one.run, "func", one.run)) for one in dt.ALGORITHMS.values()
    )
)


@pytest.mark.parametrize("module", MODULES, ids=lambda one: one.__name__)
def test_docstring_examples(module):
    result = doctest.testmod(module)
    assert result.attempted and not result.failed

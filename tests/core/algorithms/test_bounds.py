"""A bound for each vertex, over every row of the table."""

import itertools
import json
from functools import cache

import networkx as nx
import numpy as np
import pytest

import degtree_core as dt
from degtree_core.algorithms.approximations.search.adoptions import cheapest_matches
from degtree_core.geometry.points import distance_matrix
from degtree_core.io.documents import to_json
from degtree_core.model.trace import listing_at, state_at, timeline
from tests.samples import MIXED, mixed

FROM_ONE = ["prim", "polish", "polish-b", "adoption", "exact", "exact-b"]
FROM_TWO = ["dnls", "fls", "fwls", "fwls-b", "bcls", "rpm", "mhc"]


def drawn(kind, n, seed, least, delta):
    """Random bounds that allow a tree, often only just."""
    rng = np.random.default_rng(seed)
    while True:
        own = rng.choice([0, least, least, least, 2, 3, 5], n)
        if np.where(own, own, delta).sum() >= 2 * (n - 1) and least in own:
            return dt.Instance(mixed(kind, max(n, 11), seed)[:n], bounds=[b or None for b in own])


def degrees(edges, n):
    return np.bincount(np.ravel(edges), minlength=n)


@cache
def every_tree(n):
    codes = itertools.product(range(n), repeat=n - 2)
    edges = np.array([list(nx.from_prufer_sequence(code).edges) for code in codes])
    return edges, np.array([degrees(tree, n) for tree in edges])


@pytest.mark.parametrize("name", FROM_ONE + FROM_TWO)
def test_the_bounds_are_obeyed_and_no_claim_beats_brute_force(name):
    row, (edges, degree) = dt.ALGORITHMS[name], every_tree(6)
    options = {"evaluations": 40} if name == "mhc" else {}
    for seed in range(24):
        delta, least = 2 + seed % 3, 1 if name in FROM_ONE and seed % 4 else 2
        instance = drawn(MIXED[seed % 6], 6, seed, least, delta)
        bounds, solution = instance.degree_bounds(delta), dt.solve(instance, name, delta, **options)
        assert (degrees(solution.edges, 6) <= bounds).all() and dt.check(solution) == []
        allowed = edges[(degree <= bounds).all(axis=1)]
        spans = distance_matrix(instance.points)[allowed[..., 0], allowed[..., 1]]
        optimum = (spans.sum(axis=1) if row.objective == "weight" else spans.max(axis=1)).min()
        assert solution.lower_bound <= optimum * (1 + 1e-9)
        assert solution.optimal or not row.proves


@pytest.mark.parametrize("name", FROM_ONE + FROM_TWO)
def test_the_trace_tells_of_the_bounds(name):
    instance = dt.generate("hubs" if name in FROM_ONE else "mixed", 24, 3)
    trace = dt.trace(instance, name, 3, **({"evaluations": 40} if name == "mhc" else {}))
    for k, step in enumerate(trace, 1):
        over = state_at(trace, k).degree - instance.degree_bounds(3)
        assert timeline(trace).excess[k] == over[over > 0].sum()
        assert step.text.endswith(".") and (step.listing is None or listing_at(trace, k).rows)
    assert "δ" not in trace[-1].text and timeline(trace).ends_feasible


@pytest.mark.parametrize("name", FROM_ONE)
def test_bounds_with_no_room_to_spare_still_give_a_tree(name):
    points = mixed("clusters", 30, 0)
    for bounds in ([1] * 29 + [29], [1] * 2 + [2] * 28, [1] * 16 + [3] * 14):
        solution = dt.solve(dt.Instance(points, bounds=bounds), name, 3)
        assert degrees(solution.edges, 30).tolist() == bounds
    assert dt.solve(dt.Instance(points[:2], bounds=[1, 1]), name).edges == [(0, 1)]


@pytest.mark.parametrize(
    ("name", "bounds", "cause"),
    [
        ("kry", [2, 3, 3, 3], "kry cannot obey a vertex's own bound.* dnls, .*adoption"),
        ("dnls", [1, 3, 3, 3], "dnls cannot obey a bound below 2.* prim, .*adoption"),
        ("exact", [1, 1, 1, 2], "sum to 5, .* sum to 6"),
    ],
)
def test_a_refusal_comes_before_the_run(name, bounds, cause):
    with pytest.raises(dt.DegtreeError, match=cause):
        dt.solve(dt.Instance(mixed("uniform", 4, 0), bounds=bounds), name, 3)


def test_check_holds_a_tree_to_its_own_bounds():
    line = dt.Instance([(0, 0), (1, 0), (2, 0)], bounds=[None, 1, None])
    assert dt.check(dt.solve(line, "mst")) == ["vertex 1 has degree 2, above its bound of 1"]


def test_graphml_keeps_the_own_bounds(tmp_path):
    line = dt.Instance([(0, 0), (1, 0), (2, 0)], bounds=[None, 1, None])
    dt.export(dt.solve(line, "prim"), tmp_path / "tree.graphml")
    assert nx.get_node_attributes(nx.read_graphml(tmp_path / "tree.graphml"), "bound") == {"1": 1}


def test_only_a_document_with_bounds_is_version_2():
    points = mixed("uniform", 3, 0)
    assert to_json(dt.Instance(points, bounds=[None] * 3)) == to_json(dt.Instance(points))
    stored = json.loads(to_json(dt.trace(dt.Instance(points, bounds=[2, None, 1]), "adoption")))
    parts = stored, stored["solution"], stored["solution"]["instance"]
    assert [part["version"] for part in parts] == [2, 2, 2] and parts[2]["bounds"] == [2, None, 1]


@pytest.mark.parametrize("kind", ["mixed", "hubs"])
def test_generated_bounds_allow_a_tree_at_every_size(kind):
    for n in range(1, 25):
        assert dt.generate(kind, n, n).degree_bounds(2).sum() >= 2 * (n - 1)
    assert len(set(dt.generate(kind, 30).bounds)) == 3


@pytest.mark.parametrize("kind", MIXED)
def test_adoption_keeps_its_guarantee_with_a_least_cost_matching(kind):
    for seed in range(12):
        delta, least = 2 + seed % 3, 1 + seed % 4
        instance = drawn(kind, 14 + seed, seed, least, delta)
        bounds, degree = instance.degree_bounds(delta), degrees(instance.mst, len(instance))
        solution, apart = dt.solve(instance, "adoption", delta), distance_matrix(instance.points)
        cost = sum(apart[match] for match in cheapest_matches(dt.Problem(instance, delta, {})))
        assert cost == pytest.approx(least_flow(apart, degree - bounds), rel=1e-6, abs=1e-6)
        assert solution.weight <= (solution.mst_weight + cost) * (1 + 1e-12)
        if bounds.min() >= 2:
            high = degree > 2
            ratio = 2 - np.min((bounds[high] - 2) / (degree[high] - 2), initial=1)
            assert solution.weight <= ratio * solution.mst_weight * (1 + 1e-12)


def least_flow(apart, over):
    graph, unit = nx.DiGraph(), 1e-9
    graph.add_node("sink", demand=int(over[over > 0].sum()))
    for u in np.flatnonzero(over < 0):
        graph.add_edge(u, "sink", capacity=-int(over[u]))
        for v in np.flatnonzero(over > 0):
            graph.add_node(v, demand=-int(over[v]))
            graph.add_edge(v, u, weight=round(apart[u, v] / unit))
    return nx.min_cost_flow_cost(graph) * unit

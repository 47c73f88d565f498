"""The exact solvers against brute force, and against a plain integer program."""

import doctest
import threading
from bisect import bisect_left
from functools import cache

import networkx as nx
import numpy as np
import pytest

import degtree_core as dt
from degtree_core.algorithms.exact import exact, exact_b, lagrangian, minimum_weight
from degtree_core.algorithms.lin_kernighan.greedy import greedy_tree
from degtree_core.algorithms.lin_kernighan.search import Search
from degtree_core.cancelling import cancel_scope
from degtree_core.errors import NoTreeFits
from tests import reference
from tests.samples import MIXED, circle, islands, mixed, tight_graph


@cache
def every_tree(n):
    """The edges of every labelled tree, and the degrees in each."""
    edges = reference.all_trees(n)[0]
    return edges, np.stack([(edges == v).sum(axis=(1, 2)) for v in range(n)], axis=1)


def small_set(n, seed):
    rng = np.random.default_rng(seed)
    match seed % 6:
        case 0:
            return np.vstack([mixed("star5", 6, seed), rng.uniform(0, 1e4, (2, 2))])[:n]
        case 1:
            return np.outer(rng.integers(0, 9, n), [3, 4])  # collinear, some repeated
        case 2:
            return np.vstack([[[0, 0]], circle(n - 1)])
    return mixed(["tied", "islands", "uniform"][seed % 3], n, seed)


def some_bounds(n, seed, choices):
    rng = np.random.default_rng(seed)
    while (bounds := rng.choice(choices, n)).sum() < 2 * n - 2:
        pass
    return bounds


@pytest.fixture(params=["branching", "linear program"])
def method(request, monkeypatch):
    """A few points need no linear program, so for brute force to test it, it must be forced."""
    if request.param == "linear program":
        monkeypatch.setattr(lagrangian, "NEIGHBOURS", 1)
        monkeypatch.setattr(
            lagrangian.SubgradientAscent, "__iter__", lambda self: iter([self.best])
        )
        monkeypatch.setattr(minimum_weight, "improved", lambda *given: greedy_tree(*given[:2]))
        monkeypatch.setattr(Search, "_changes", lambda *_: iter(()))
        for module in (lagrangian, minimum_weight):
            monkeypatch.setattr(module, "SMALL", 0)


@pytest.mark.parametrize("n", [3, 4, 6, 7])
def test_against_every_tree(n, method):
    edges, degree = every_tree(n)
    for seed in range(12):
        points = small_set(n, seed)
        spans = reference.distances(points)[edges[..., 0], edges[..., 1]]
        for choices in ([2], [3], [1, 2, 2, 2], [1, 2, 3], [1, 1, 1, 5]):
            bounds = some_bounds(n, seed, choices)
            instance = dt.Instance(points, bounds=bounds if len(choices) > 1 else None)
            allowed = spans[(degree <= bounds).all(axis=1)]
            weight, longest = allowed.sum(axis=1), allowed.max(axis=1)
            light = dt.solve(instance, "exact", max(choices))
            narrow = dt.solve(instance, "exact-b", max(choices))
            assert dt.check(light) == dt.check(narrow) == []
            assert light.optimal
            assert light.weight == pytest.approx(weight.min(), rel=1e-9)
            assert narrow.optimal
            assert narrow.bottleneck == pytest.approx(longest.min(), rel=1e-12)
            assert narrow.weight == pytest.approx(weight[longest <= narrow.bottleneck].min())


def test_any_costs_against_every_tree(method):
    outcomes = set()
    for seed in range(60):
        graph, delta = tight_graph(seed, 7), 2 + seed % 5 // 3
        edges, degree = every_tree(len(graph))
        edges = edges[(degree <= graph.degree_bounds(delta)).all(axis=1)]
        costs = reference.distances(graph)[edges[..., 0], edges[..., 1]]
        weight, longest = costs.sum(axis=1), costs.max(axis=1)
        outcomes.add(exists := weight.min() < np.inf)
        if not exists:
            for name in ("exact", "exact-b"):
                with pytest.raises(NoTreeFits):
                    dt.solve(graph, name, delta)
            continue
        light, narrow = dt.solve(graph, "exact", delta), dt.solve(graph, "exact-b", delta)
        assert dt.check(light) == dt.check(narrow) == []
        assert light.optimal
        assert light.weight == pytest.approx(weight.min())
        assert narrow.optimal
        assert narrow.bottleneck == longest.min()
        assert narrow.weight == pytest.approx(weight[longest == longest.min()].min())
    assert outcomes == {True, False}


def test_any_costs_against_a_plain_integer_program(method):
    outcomes = set()
    for seed in range(24):
        graph = tight_graph(seed, 22)
        optimum = reference.integer_program(graph, graph.degree_bounds(2))
        outcomes.add(optimum is None)
        if optimum is None:
            with pytest.raises(NoTreeFits):
                dt.solve(graph, "exact", 2)
        else:
            solution = dt.solve(graph, "exact", 2)
            assert solution.optimal
            assert solution.weight == pytest.approx(optimum)
    assert outcomes == {True, False}


def test_a_proof_that_no_tree_fits_gives_the_witness():
    two_hubs = dt.Instance.from_graph(nx.complete_bipartite_graph(2, 7), None)
    for name in ("exact", "exact-b", "polish", "polish-b"):
        with pytest.raises(NoTreeFits, match="Without vertices 0 and 1"):
            dt.solve(two_hubs, name, 3)


@pytest.mark.parametrize("kind", MIXED)
@pytest.mark.parametrize("delta", [2, 3])
def test_against_a_plain_integer_program(kind, delta, method):
    for n, seed in ((11, 3), (14, 1), (25, 2)):
        points = mixed(kind, n, seed)
        solution = dt.solve(points, "exact", delta)
        optimum = reference.integer_program(points, delta)
        assert solution.optimal
        assert solution.weight == pytest.approx(optimum, rel=1e-8)


@pytest.mark.parametrize("kind", ["uniform", "islands", "tied"])
@pytest.mark.parametrize("choices", [[1, 2, 3], [1, 1, 1, 6], [1, 2, 2, 2, 2, 2, 2, 2, 2, 3]])
def test_both_methods_find_the_optimum_with_a_bound_for_each_vertex(kind, choices, monkeypatch):
    instance = dt.Instance(mixed(kind, 12, 4), bounds=some_bounds(12, 4, choices))
    optimum = reference.integer_program(instance, instance.degree_bounds(3))
    by_program = dt.solve(instance, "exact")
    for module in (lagrangian, minimum_weight):
        monkeypatch.setattr(module, "SMALL", 12)
    by_branching = dt.solve(instance, "exact")
    for solution in (by_program, by_branching):
        assert solution.optimal
        assert solution.weight == pytest.approx(optimum)


def test_edges_missing_from_the_neighbour_graph_are_found():
    """Three large clusters in a triangle round a fourth: a path needs long edges off the MST."""
    centres = np.array([[0, 0], [100, 0], [-50, 87], [-50, -87]])
    points = np.repeat(centres, [1, 11, 11, 2], axis=0)
    points = points + np.random.default_rng(0).normal(size=(25, 2))
    solution = dt.solve(points, "exact", 2)
    assert solution.optimal
    assert solution.weight == pytest.approx(reference.integer_program(points, 2))


def test_one_hub_takes_every_terminal_however_far():
    points = mixed("uniform", 200, 1)
    solution = dt.solve(dt.Instance(points, bounds=[199] + [1] * 199), "exact")
    assert solution.optimal
    assert solution.edges == [(0, v) for v in range(1, 200)]


@pytest.mark.parametrize("kind", ["uniform", "special", "islands"])
def test_no_shorter_bottleneck_exists(kind):
    points = mixed(kind, 16, 5)
    solution = dt.solve(points, "exact-b", 2)
    assert solution.optimal
    assert solution.bottleneck == solution.mst_bottleneck or (
        reference.integer_program(points, 2, np.nextafter(solution.bottleneck, 0)) is None
    )


POINT_SETS = {"islands": islands(30, 3, count=5), "clusters": mixed("clusters", 24, 3)}


@cache
def independent_optimum(kind, measure):
    """At δ = 2, by the plain integer program, which shares no code with the solvers."""
    points = POINT_SETS[kind]
    if measure == "weight":
        return reference.integer_program(points, 2)
    lengths = np.unique(reference.distances(points))
    longest_in_mst = max(reference.distances(points)[u, v] for u, v in reference.kruskal(points))
    lengths = lengths[lengths >= longest_in_mst]

    def has_path(longest):
        return reference.integer_program(points, 2, longest) is not None

    return lengths[bisect_left(lengths, True, key=has_path)]


@pytest.mark.parametrize("name", ["exact", "exact-b"])
def test_too_many_edges_leave_a_gap_and_no_false_proof(name, monkeypatch):
    points, measure = POINT_SETS["islands"], dt.ALGORITHMS[name].objective
    optimum = independent_optimum("islands", measure)
    monkeypatch.setattr(lagrangian.SubgradientAscent, "__iter__", lambda self: iter([self.best]))
    monkeypatch.setattr(minimum_weight, "MOST_CANDIDATES", 40)
    solution = dt.solve(points, name, 2)
    assert dt.check(solution) == []
    assert solution.lower_bound <= optimum * (1 + 1e-12)
    if solution.optimal:
        assert name == "exact-b"
        assert solution.bottleneck == pytest.approx(optimum)


@pytest.mark.parametrize("name", ["exact", "exact-b"])
def test_a_cancel_at_any_moment_leaves_an_honest_bound(name):
    points, measure = POINT_SETS["clusters"], dt.ALGORITHMS[name].objective
    looks, proved = [], set()
    with cancel_scope(looks.append):
        whole = dt.trace(points, name, 2).solution
    optimum = independent_optimum("clusters", measure)
    for patience in (0, 3, *range(30, len(looks), len(looks) // 9)):
        calls = iter(range(patience))
        with cancel_scope(lambda _, calls=calls: next(calls, None) is None):
            solution = dt.trace(points, name, 2).solution
        assert dt.check(solution) == []
        assert solution.lower_bound <= optimum * (1 + 1e-12)
        assert not solution.optimal or getattr(solution, measure) == pytest.approx(optimum)
        proved.add(solution.optimal)
    assert whole.optimal
    assert getattr(whole, measure) == pytest.approx(optimum)
    assert False in proved


@pytest.mark.parametrize("name", ["exact", "exact-b"])
def test_no_time_still_gives_a_tree(name):
    instance = dt.Instance(mixed("uniform", 60, 1), bounds=some_bounds(60, 1, [1, 1, 4]))
    solution = dt.solve(instance, name, time_limit=0)
    assert dt.check(solution) == []
    assert not solution.optimal


@pytest.mark.parametrize("name", ["exact", "exact-b"])
def test_no_sentence_is_said_twice_and_no_thread_is_left(name):
    texts = [step.text for step in dt.trace(mixed("uniform", 60, 1), name, 2)]
    assert len(set(texts)) == len(texts) > 3
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("highs")]


def test_a_proof_is_not_lost_to_the_solvers_tolerance():
    assert dt.solve(dt.generate("uniform", 80, 2061106992), "exact", 2).optimal


@pytest.mark.parametrize("module", [exact, exact_b])
def test_docstring_examples(module):
    result = doctest.testmod(module)
    assert result.attempted and not result.failed

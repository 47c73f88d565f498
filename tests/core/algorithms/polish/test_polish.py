"""polish and polish-b: against every tree on small sets, and under any bounds and deadline."""

import doctest
import itertools
from functools import cache

import numpy as np
import pytest

import degtree_core as dt
from degtree_core.algorithms.lin_kernighan.search import Search
from degtree_core.algorithms.polish import polish, polish_b
from degtree_core.cancelling import cancel_scope
from degtree_core.errors import NoTreeFits, Stuck
from degtree_core.model.solution import shape_faults
from degtree_core.model.trace import timeline
from tests import reference
from tests.samples import MIXED, SHAPES, bounded, islands, mixed, tight_graph

POLISHERS = pytest.mark.parametrize(
    "algorithm", [polish.POLISH, polish_b.POLISH_B], ids=lambda algorithm: algorithm.name
)


@cache
def every_tree(n):
    edges = reference.all_trees(n)[0]
    return edges, (edges[..., None] == np.arange(n)).sum(axis=(1, 2))


@pytest.mark.parametrize("shape", SHAPES)
def test_against_every_tree(shape):
    best = 0
    for seed, (n, kind) in enumerate(itertools.product((4, 6, 7), ("uniform", "tied", "islands"))):
        instance = bounded(mixed(kind, n, seed), shape, seed)
        edges, degrees = every_tree(n)
        ends = instance.points[edges[(degrees <= instance.bounds).all(axis=1)]]
        spans = np.linalg.norm(ends[:, :, 0] - ends[:, :, 1], axis=2)
        for algorithm, optimum in (
            (polish.POLISH, spans.sum(axis=1).min()),
            (polish_b.POLISH_B, spans.max(axis=1).min()),
        ):
            solution = dt.solve(instance, algorithm, 2)
            value = getattr(solution, algorithm.objective)
            assert shape_faults(instance, solution.edges, 2) == []
            assert solution.lower_bound <= optimum * (1 + 1e-9) and value <= 1.1 * optimum
            assert not solution.optimal or value == pytest.approx(optimum)
            best += value == pytest.approx(optimum)
    assert best >= 17


@POLISHERS
def test_any_costs_against_every_tree(algorithm):
    outcomes = []
    for seed in range(80):
        graph, delta = tight_graph(seed, 7), 2 + seed % 5 // 3
        edges, degrees = every_tree(len(graph))
        edges = edges[(degrees <= graph.degree_bounds(delta)).all(axis=1)]
        costs = reference.distances(graph)[edges[..., 0], edges[..., 1]]
        optimum = (costs.sum if algorithm is polish.POLISH else costs.max)(axis=1).min()
        outcomes.append(optimum < np.inf)
        if optimum == np.inf:
            with pytest.raises((NoTreeFits, Stuck)):
                dt.solve(graph, algorithm, delta)
        else:
            solution = dt.solve(graph, algorithm, delta)
            assert dt.check(solution) == [] and solution.lower_bound <= optimum + 1e-9
            assert getattr(solution, algorithm.objective) == pytest.approx(optimum)
    assert set(outcomes) == {True, False}


@POLISHERS
def test_where_swaps_find_no_first_tree_a_search_for_a_low_degree_does(algorithm, monkeypatch):
    monkeypatch.setattr(Search, "shed", lambda *_: None)
    lure = dt.Instance.from_edges(4, [(0, 1), (0, 2), (1, 2), (0, 3)], [1, 2, 8, 9])
    trace = dt.trace(lure, algorithm, 2)
    assert "Fürer" in trace[0].text and dt.check(trace) == []


def test_with_a_third_of_the_bounds_at_one_polish_comes_near_its_lower_bound():
    bounds = np.random.default_rng(0).permutation([1, 2, 3] * 40)
    solution = dt.solve(dt.Instance(mixed("uniform", 120, 1), bounds=bounds), "polish")
    assert solution.weight < 1.004 * solution.lower_bound


def test_polish_b_rebuilds_a_path_that_kicks_cannot_mend():
    points = dt.generate("uniform", 60, 22)
    trace = dt.trace(points, "polish-b", 2)
    assert any(step.text.startswith("Rebuild") for step in trace)
    assert trace.solution.bottleneck == dt.solve(points, "exact-b", 2).bottleneck


@POLISHERS
@pytest.mark.parametrize("shape", ["path", "two ends", "some room"])
def test_every_step_keeps_the_bounds_and_never_gets_worse(algorithm, shape):
    trace = dt.trace(bounded(mixed("special", 30, 8), shape), algorithm, 2)
    index = timeline(trace)
    figures = getattr(index, algorithm.objective)[1:]
    assert not index.excess.any() and (np.diff(figures) <= 1e-6).all() and figures[-1] < figures[0]
    assert all(step.text.endswith(".") and "{" not in step.text for step in trace)


@POLISHERS
@pytest.mark.parametrize("shape", ["path", "no room"])
def test_a_cancel_at_any_moment_leaves_a_tree_and_a_true_bound(algorithm, shape):
    instance = bounded(islands(20, 3, count=5), shape)
    whole = getattr(dt.solve(instance, algorithm, 2), algorithm.objective)
    for patience in (0, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89):
        calls = iter(range(patience))
        with cancel_scope(lambda _, calls=calls: next(calls, None) is None):
            trace = dt.trace(instance, algorithm, 2)
        assert shape_faults(instance, trace.solution.edges, 2) == []
        assert trace.solution.lower_bound <= whole * (1 + 1e-9)
        assert all(step.text.endswith(".") for step in trace)


@POLISHERS
@pytest.mark.filterwarnings("ignore:polish-b broke")
def test_with_no_time_a_large_run_ends_on_the_sweep(algorithm, monkeypatch):
    monkeypatch.setattr("degtree_core.cancelling.GRACE", -1)
    instance = bounded(mixed("uniform", 3000, 1), "two ends")
    trace = dt.trace(instance, algorithm, 2, time_limit=0)
    assert "in one sweep" in trace[0].text and shape_faults(instance, trace.solution.edges, 2) == []
    assert trace.solution.weight < 1.7 * trace.solution.mst_weight


def shortest_bottleneck_path(points):
    """Held and Karp's dynamic program over the subsets."""
    n, span = len(points), np.linalg.norm(points[:, None] - points, axis=2)
    best = np.full((2**n, n), np.inf)
    best[2 ** np.arange(n), np.arange(n)] = 0
    for subset in range(1, 2**n):
        reach = np.maximum(best[subset][:, None], span).min(axis=0)
        rest = np.flatnonzero(subset >> np.arange(n) & 1 == 0)
        best[subset | 1 << rest, rest] = reach[rest]
    return best[-1].min()


def test_the_bound_on_the_bottleneck_is_true_and_often_met():
    above_the_mst = 0
    stars = [mixed("star5", 6, seed) for seed in range(4)]
    for points in [*stars, *(mixed(kind, 11, seed) for kind in MIXED for seed in range(2))]:
        optimum, solution = shortest_bottleneck_path(points), dt.solve(points, polish_b.POLISH_B, 2)
        assert solution.lower_bound <= optimum * (1 + 1e-12)
        assert solution.bottleneck == pytest.approx(optimum)
        above_the_mst += solution.optimal and optimum > solution.mst_bottleneck * 1.001
    assert above_the_mst >= 3


@pytest.mark.filterwarnings("ignore:polish-b broke")
def test_the_guarantee_is_claimed_only_where_it_holds():
    algorithm = polish_b.POLISH_B
    assert algorithm.promised({}, 2) == {"bottleneck": 3} and algorithm.promised({}, 1) == {}
    line = dt.Instance([(x, 0) for x in range(9)], bounds=[8] + [1] * 8)
    solution = dt.solve(line, algorithm, 2)
    assert solution.bottleneck == 8 * solution.mst_bottleneck and solution.optimal


@pytest.mark.parametrize("module", [polish, polish_b])
def test_docstring_examples(module):
    result = doctest.testmod(module)
    assert result.attempted and not result.failed

"""polish and polish-b: against every tree on small sets, and under any bounds and deadline."""

import doctest
import itertools
from functools import cache

import networkx as nx
import numpy as np
import pytest

import degtree_core as dt
from degtree_core import jit
from degtree_core.algorithms.exact import heuristics
from degtree_core.algorithms.lin_kernighan import search
from degtree_core.algorithms.lin_kernighan.greedy import swept_tree
from degtree_core.algorithms.polish import polish, polish_b
from degtree_core.cancelling import cancel_scope
from degtree_core.geometry import trees
from degtree_core.model.algorithm import Problem
from degtree_core.model.solution import shape_faults
from degtree_core.model.trace import timeline
from tests import reference
from tests.samples import AWKWARD, MIXED, islands, mixed

ROWS = pytest.mark.parametrize(
    "row", [polish.POLISH, polish_b.POLISH_B], ids=lambda algorithm: algorithm.name
)
SHAPES = ["path", "one end", "two ends", "a hub", "no room", "some room", "star"]


def bounds_for(shape, n, rng):
    """Bounds that allow a tree. With no room, they fix every degree."""
    if shape in ("no room", "some room"):
        return 1 + np.bincount(rng.integers(0, n, n - 2 + 2 * (shape == "some room")), minlength=n)
    bounds = np.full(n, 1 if shape == "star" else 2)
    first = {"one end": [1], "two ends": [1, 1], "a hub": [4], "star": [n]}.get(shape, [])
    bounds[: len(first)] = first
    return rng.permutation(bounds)


def bounded(points, shape, seed=0):
    return dt.Instance(points, bounds=bounds_for(shape, len(points), np.random.default_rng(seed)))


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
        for row, optimum in (
            (polish.POLISH, spans.sum(axis=1).min()),
            (polish_b.POLISH_B, spans.max(axis=1).min()),
        ):
            solution = dt.solve(instance, row, 2)
            value = getattr(solution, row.objective)
            assert shape_faults(instance, solution.edges, 2) == []
            assert solution.lower_bound <= optimum * (1 + 1e-9) and value <= 1.1 * optimum
            assert not solution.optimal or value == pytest.approx(optimum)
            best += value == pytest.approx(optimum)
    assert best >= 17


@pytest.mark.parametrize("shape", SHAPES)
def test_any_points_and_bounds_give_a_tree(shape):
    for seed, points in enumerate(AWKWARD.values()):
        if len(points) > 2:
            instance = bounded(points, shape, seed)
            problem = Problem(instance, 2, {})
            first = heuristics.quick_tree(problem)
            for edges in (
                first,
                swept_tree(instance.points, problem.bounds),
                heuristics.repaired(problem, instance.mst),
                heuristics.improved(problem, first, effort=0.2),
            ):
                assert shape_faults(instance, edges, 2) == []


def test_terminals_far_from_their_hubs_are_shared_out():
    points = islands(3000, 1, count=2)
    instance = dt.Instance(points, bounds=[1, 3] * 1500)
    assert shape_faults(instance, heuristics.quick_tree(Problem(instance, 2, {})), 2) == []


@ROWS
@pytest.mark.parametrize("shape", ["path", "two ends", "some room"])
def test_every_step_keeps_the_bounds_and_never_gets_worse(row, shape):
    trace = dt.trace(bounded(mixed("special", 30, 8), shape), row, 2)
    index = timeline(trace)
    figures = getattr(index, row.objective)[1:]
    assert not index.excess.any() and (np.diff(figures) <= 1e-6).all() and figures[-1] < figures[0]
    assert all(step.text.endswith(".") and "{" not in step.text for step in trace)


@ROWS
@pytest.mark.parametrize("shape", ["path", "two ends", "no room"])
def test_compiled_and_plain_make_the_same_moves(row, shape):
    instance, runs = bounded(mixed("uniform", 26, 3), shape), []
    for mode in ("plain", "checked"):
        with jit.forced(mode):
            runs.append([(step.remove, step.add, step.text) for step in dt.trace(instance, row, 2)])
    assert runs[0] == runs[1] and len(runs[0]) > 4


@ROWS
@pytest.mark.parametrize("shape", ["path", "some room"])
def test_large_runs_report_in_batches(row, shape, monkeypatch):
    monkeypatch.setattr(search, "ONE_BY_ONE", 100)
    monkeypatch.setattr(search, "MOST_KICKS", 200)
    with jit.forced("checked"):
        trace = dt.trace(bounded(mixed("uniform", 300, 1), shape), row, 2)
    assert not timeline(trace).excess.any()
    assert (np.diff(getattr(timeline(trace), row.objective)[1:]) <= 1e-6).all()
    assert any(step.text.startswith("3 moves trade") for step in trace)


@ROWS
@pytest.mark.parametrize("shape", ["path", "no room"])
def test_a_cancel_at_any_moment_leaves_a_tree_and_a_true_bound(row, shape):
    instance = bounded(islands(20, 3, count=5), shape)
    whole = getattr(dt.solve(instance, row, 2), row.objective)
    for patience in (0, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89):
        calls = iter(range(patience))
        with cancel_scope(lambda _, calls=calls: next(calls, None) is None):
            trace = dt.trace(instance, row, 2)
        assert shape_faults(instance, trace.solution.edges, 2) == []
        assert trace.solution.lower_bound <= whole * (1 + 1e-9)
        assert all(step.text.endswith(".") for step in trace)


@ROWS
@pytest.mark.filterwarnings("ignore:polish-b broke")
def test_with_no_time_a_large_run_ends_on_the_sweep(row, monkeypatch):
    monkeypatch.setattr("degtree_core.cancelling.GRACE", -1)
    instance = bounded(mixed("uniform", 3000, 1), "two ends")
    trace = dt.trace(instance, row, 2, time_limit=0)
    assert "in strips" in trace[0].text and shape_faults(instance, trace.solution.edges, 2) == []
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


def test_the_bound_allows_for_edges_that_are_not_candidates():
    """Between crowded clusters, the candidates leave out most of the edges that matter."""
    for seed in range(4):
        problem = Problem(dt.Instance(islands(150, seed, count=7, gap=100)), 2, {})
        graph = nx.Graph()
        graph.add_nodes_from(range(150))
        span = np.linalg.norm(problem.points[:, None] - problem.points, axis=2)
        floor = heuristics.bottleneck_floor(problem)
        graph.add_edges_from(np.argwhere(np.triu(span < floor.length * (1 - 1e-12), 1)).tolist())
        if floor.reason == "mst":
            assert not nx.is_connected(graph)
        for gate, inside in floor.pieces:
            assert nx.node_boundary(graph, inside.tolist()) <= {gate}


@pytest.mark.filterwarnings("ignore:polish-b broke")
def test_the_guarantee_is_claimed_only_where_it_holds():
    row = polish_b.POLISH_B
    assert row.promised({}, 2) == {"bottleneck": 3} and row.promised({}, 1) == {}
    line = dt.Instance([(x, 0) for x in range(9)], bounds=[8] + [1] * 8)
    solution = dt.solve(line, row, 2)
    assert solution.bottleneck == 8 * solution.mst_bottleneck and solution.optimal


def test_improving_under_a_limit_keeps_to_it():
    problem = Problem(dt.Instance(mixed("uniform", 30, 2)), 2, {})
    narrow, floor = heuristics.narrowed(problem)
    limit = trees.bottleneck(problem.points, narrow)
    for start in (narrow, swept_tree(problem.points, problem.bounds)):
        better = heuristics.improved(problem, start, limit)
        assert floor <= trees.bottleneck(problem.points, better) <= limit
        assert trees.weight(problem.points, better) <= trees.weight(problem.points, start)


@pytest.mark.parametrize("module", [polish, polish_b])
def test_docstring_examples(module):
    result = doctest.testmod(module)
    assert result.attempted and not result.failed

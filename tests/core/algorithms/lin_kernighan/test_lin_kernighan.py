"""The first trees, the moves and the bound from cut vertices."""

import networkx as nx
import numpy as np
import pytest

import degtree_core as dt
from degtree_core import jit
from degtree_core.algorithms.exact import heuristics
from degtree_core.algorithms.lin_kernighan import search
from degtree_core.algorithms.lin_kernighan.crossover import crossover
from degtree_core.algorithms.lin_kernighan.cut_vertices import bottleneck_lower_bound
from degtree_core.algorithms.lin_kernighan.greedy import greedy_tree, swept_tree
from degtree_core.algorithms.lin_kernighan.start import light_start
from degtree_core.geometry.points import as_pairs
from degtree_core.model.algorithm import Problem
from degtree_core.model.solution import shape_faults
from degtree_core.model.trace import timeline
from tests.samples import AWKWARD, SHAPES, bounded, islands, mixed

POLISHERS = pytest.mark.parametrize("name", ["polish", "polish-b"])


@pytest.mark.parametrize("shape", SHAPES)
def test_any_points_and_bounds_give_a_tree(shape):
    for seed, points in enumerate(AWKWARD.values()):
        if len(points) > 2:
            instance = bounded(points, shape, seed)
            problem = Problem(instance, 2, {})
            first = light_start(problem).edges
            for edges in (
                first,
                swept_tree(instance.costs, problem.bounds),
                greedy_tree(problem, instance.mst),
                heuristics.improved(problem, first, effort=0.2),
            ):
                assert shape_faults(instance, edges, 2) == []


def test_terminals_far_from_their_hubs_are_shared_out():
    points = islands(3000, 1, count=2)
    instance = dt.Instance(points, bounds=[1, 3] * 1500)
    assert shape_faults(instance, greedy_tree(Problem(instance, 2, {})), 2) == []


@POLISHERS
@pytest.mark.parametrize("shape", ["path", "two ends", "no room"])
def test_compiled_and_plain_make_the_same_moves(name, shape):
    instance, runs = bounded(mixed("uniform", 26, 3), shape), []
    for mode in ("plain", "checked"):
        with jit.forced(mode):
            runs.append(
                [(step.remove, step.add, step.text) for step in dt.trace(instance, name, 2)]
            )
    assert runs[0] == runs[1] and len(runs[0]) > 4


@POLISHERS
@pytest.mark.parametrize("shape", ["path", "some room"])
def test_large_runs_report_in_batches(name, shape, monkeypatch):
    monkeypatch.setattr(search, "ONE_BY_ONE", 100)
    monkeypatch.setattr(search, "MOST_KICKS", 200)
    with jit.forced("checked"):
        trace = dt.trace(bounded(mixed("uniform", 300, 1), shape), name, 2)
    assert not timeline(trace).excess.any()
    assert (np.diff(getattr(timeline(trace), dt.ALGORITHMS[name].objective)[1:]) <= 1e-6).all()
    assert any(step.text.startswith("3 moves trade") for step in trace)


def test_the_bound_allows_for_edges_that_are_not_candidates():
    """Between crowded clusters, the candidates leave out most of the edges that matter."""
    for seed in range(4):
        problem = Problem(dt.Instance(islands(150, seed, count=7, gap=100)), 2, {})
        graph = nx.Graph()
        graph.add_nodes_from(range(150))
        span = np.linalg.norm(problem.points[:, None] - problem.points, axis=2)
        lower_bound = bottleneck_lower_bound(problem)
        graph.add_edges_from(
            np.argwhere(np.triu(span < lower_bound.length * (1 - 1e-12), 1)).tolist()
        )
        if lower_bound.reason == "mst":
            assert not nx.is_connected(graph)
        for cut_vertex, inside in lower_bound.components:
            assert nx.node_boundary(graph, inside.tolist()) <= {cut_vertex}


def test_improving_under_a_limit_keeps_to_it():
    problem = Problem(dt.Instance(mixed("uniform", 30, 2)), 2, {})
    solution = dt.solve(problem.instance, "polish-b", 2)
    narrow, lower_bound = np.array(solution.edges), solution.lower_bound
    limit = problem.costs.bottleneck(narrow)
    for start in (narrow, swept_tree(problem.costs, problem.bounds)):
        better = heuristics.improved(problem, start, limit, effort=1)
        assert lower_bound <= problem.costs.bottleneck(better) <= limit
        assert problem.costs.weight(better) <= problem.costs.weight(start)


def test_crossover_takes_the_lighter_of_each_part_that_leaves_a_tree():
    costs = dt.Instance([(x, 0) for x in range(10)]).costs

    def path(*order):
        return np.sort(np.column_stack([order[:-1], order[1:]]), axis=1)

    one, other = path(0, 2, 1, 3, 4, 5, 6, 7, 8, 9), path(0, 1, 2, 3, 4, 5, 6, 8, 7, 9)
    assert costs.weight(crossover(costs, one, other)) == 9
    rng = np.random.default_rng(0)
    for _ in range(200):
        order = rng.permutation(10)
        one = path(*order)
        for low, high in np.sort(rng.integers(11, size=(3, 2))):
            order[low:high] = order[low:high][::-1]
        other = path(*order)
        child = crossover(costs, one, other)
        assert shape_faults(dt.Instance(costs.points), as_pairs(child), 2) == []
        assert costs.weight(child) <= min(costs.weight(one), costs.weight(other))

"""The Lagrangian bound, the best multipliers, and the hint."""

import itertools

import networkx as nx
import numpy as np
import pytest

import degtree_core as dt
from degtree_core.algorithms.branch_and_bound.bounding import TreeFamily, reaches
from degtree_core.proofs.lower_bound import best_multipliers, greatest_bound, raising_step
from tests.reference import distances, lightest_tree
from tests.samples import every_kind, graph_with_a_gap


def plain_bound(instance, multipliers, delta):
    graph, costs = nx.Graph(), distances(instance)
    for u, v in zip(*np.nonzero(np.triu(costs < np.inf, 1)), strict=True):
        graph.add_edge(u, v, weight=costs[u, v] + multipliers[u] + multipliers[v])
    refund = multipliers @ instance.degree_bounds(delta)
    return nx.minimum_spanning_tree(graph).size("weight") - refund


@pytest.mark.parametrize("kind", every_kind(0))
def test_the_bound_is_the_textbooks_and_no_tree_is_lighter(kind):
    for seed in range(4):
        instance = every_kind(seed, 6)[kind]
        multipliers = np.random.default_rng(seed).integers(0, 20, len(instance)) / 2
        bound = dt.lagrangian_bound(instance, dict(enumerate(multipliers)), delta=2)
        assert bound == pytest.approx(plain_bound(instance, multipliers, 2))
        assert bound <= (lightest_tree(instance, instance.degree_bounds(2)) or np.inf) + 1e-9


def test_multipliers_go_by_number_by_name_or_in_a_list_and_nothing_is_rounded():
    graph = graph_with_a_gap()
    assert dt.lagrangian_bound(graph, {}, 2) == 37
    assert dt.lagrangian_bound(graph, {0: 10, 3: 6}, 2) == 47
    assert dt.lagrangian_bound(graph, {"A": 10, "D": 6}, 2) == 47
    assert dt.lagrangian_bound(graph, [0.5, 0, 0, 0, 0, 0], 2) == 37.5


@pytest.mark.parametrize(
    ("multipliers", "cause"),
    [
        ({0: -1}, "vertex A must be a finite number of 0 or more, not -1"),
        ({0: np.nan}, "finite number"),
        ({0: 10**400}, "finite number"),
        ({0: "2"}, "not '2'"),
        ({6: 1}, "from 0 to 5"),
        ({"Z": 1}, "names no single vertex"),
        ([1, 2], "a list of 6 numbers"),
        (3, "a list of 6 numbers"),
    ],
)
def test_bad_multipliers_are_named(multipliers, cause):
    with pytest.raises(dt.DegtreeError, match=cause):
        dt.lagrangian_bound(graph_with_a_gap(), multipliers, 2)


def test_no_multipliers_close_the_gap():
    graph = graph_with_a_gap()
    assert greatest_bound(graph, 2) == pytest.approx(47)
    assert best_multipliers(graph, 2, 0.5, 51).bound == 47


def small_graphs(count):
    """Complete graphs whose MST is lighter than their best path, with that path's weight."""
    rng = np.random.default_rng(0)
    while count:
        costs = np.triu(rng.integers(1, 8, (5, 5)), 1)
        graph = dt.Instance.from_costs(costs + costs.T)
        if (optimum := lightest_tree(graph, 2)) > graph.costs.weight(graph.mst):
            count -= 1
            yield graph, optimum


def test_the_best_whole_multipliers_are_as_good_as_any_on_a_grid():
    for graph, optimum in small_graphs(6):
        family = TreeFamily(graph, graph.degree_bounds(2))
        grid = (np.array(one, float) for one in itertools.product(range(4), repeat=5))
        found = best_multipliers(graph, 2, 1, optimum)
        assert found.bound >= max(family.under(one).bound for one in grid)
        assert not (found.multipliers % 1).any()


def test_hints_raise_the_bound_to_the_best_even_where_one_vertex_at_a_time_stalls():
    several = 0
    for seed in range(25):
        graph = every_kind(seed, 9)["matrix"]
        optimum = dt.solve(graph, "exact", 2).weight
        family = TreeFamily(graph, graph.degree_bounds(2))
        best, now = best_multipliers(graph, 2, 0.5, optimum), family.under(np.zeros(9))
        while not reaches(graph, now.bound, optimum) and (
            step := raising_step(family, now, best, 0.5)
        ):
            assert step.bound > now.bound
            assert not (step.multipliers % 0.5).any()
            several += (step.multipliers != now.multipliers).sum() > 1
            now = step
        assert np.ceil(now.bound) == np.ceil(greatest_bound(graph, 2) - 1e-9)
    assert several


def test_halves_are_found_that_prove_the_optimum_where_subgradient_steps_fall_short():
    points = dt.generate("special", 30, 2)
    optimum = dt.solve(points, "exact", 2).weight
    assert reaches(points, best_multipliers(points, 2, 0.5, optimum).bound, optimum)


@pytest.mark.parametrize("seed", range(6))
def test_a_few_hints_reach_the_best_bound_on_large_costs(seed):
    points = dt.generate("special", 12, seed)
    optimum = dt.solve(points, "exact", 2).weight
    family = TreeFamily(points, points.degree_bounds(2))
    best, now = best_multipliers(points, 2, 0.5, optimum), family.under(np.zeros(12))
    for _ in range(20):
        now = raising_step(family, now, best, 0.5) or now
    assert now.bound >= best.bound - 1e-6

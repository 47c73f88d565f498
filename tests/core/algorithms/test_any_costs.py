"""The algorithms away from the plane."""

from contextlib import suppress

import numpy as np
import pytest

import degtree_core as dt
from degtree_core.algorithms.growth import alleles
from degtree_core.errors import NoTreeFits
from tests import reference
from tests.samples import random_graph

SWAPS = ["dnls", "fls", "fwls", "fwls-b", "bcls"]


def runs(name, count, most, **options):
    for seed in range(count):
        graph, delta = random_graph(seed, most), 2 + seed % 5 // 3
        with suppress(NoTreeFits):
            yield graph, delta, dt.trace(graph, name, delta, **options)


def test_the_mst_is_kruskals(every_kernel_mode):
    for seed in range(60):
        graph = random_graph(seed, 20)
        assert dt.solve(graph, "mst").edges == reference.kruskal(graph)


@pytest.mark.parametrize("name", SWAPS)
def test_every_swap_is_the_best_of_all(name, every_kernel_mode):
    stuck = set()
    for graph, delta, trace in runs(name, 150, 14):
        bounds = graph.degree_bounds(delta)
        assert reference.history(trace) == reference.swap_search(graph, trace[0].add, name, bounds)
        assert bool(trace.stuck) == bool(dt.check(trace))
        stuck.add(bool(trace.stuck))
    assert stuck == {True, False}


@pytest.mark.parametrize("name", ["prim", "rpm"])
def test_growth_takes_the_cheapest_offer(name, every_kernel_mode):
    stuck = set()
    options = {"allele_rate": 0.7} if name == "rpm" else {}
    for graph, delta, trace in runs(name, 120, 16, **options):
        table = options and alleles.in_force(len(graph), delta, trace.solution.options)
        grown = [step.add[0] for step in trace if step.add]
        assert grown == reference.grow(graph, graph.degree_bounds(delta), 0, table)
        assert bool(trace.stuck) == (len(grown) < len(graph) - 1)
        stuck.add(bool(trace.stuck))
    assert stuck == {True, False}


def test_mhc_keeps_exactly_the_mutations_that_help():
    def grown(table):
        edges = reference.grow(graph, graph.degree_bounds(delta), 0, table)
        return -len(edges), round(graph.costs.weight(edges), 9)

    for graph, delta, trace in runs("mhc", 40, 9, evaluations=40, allele_rate=0.8):
        rng = np.random.default_rng(0)
        table = alleles.draw(rng, len(graph), delta, 0.8)
        for _ in range(40):
            v, degree, allele = alleles.mutation(rng, table, 0.8)
            mutated = [row[:] for row in table]
            mutated[v][degree] = allele
            table = min(table, mutated, key=grown)
        assert (-len(trace.solution.edges), round(trace.solution.weight, 9)) == grown(table)


@pytest.mark.parametrize("name", [n for n, one in dt.ALGORITHMS.items() if one.needs != "plane"])
def test_points_given_as_a_matrix_give_the_same_trace(name):
    algorithm = dt.ALGORITHMS[name]
    options = {"evaluations": 100} if name == "mhc" else {}
    for kind, delta in (("uniform", 2), ("special", 3)):
        if algorithm.serves(delta) and (name, delta) != ("singh-lau", 2):
            points = dt.generate(kind, 14, 3).points
            matrix = dt.Instance.from_costs(reference.distances(points), points=points)
            one, other = (dt.trace(given, name, delta, **options) for given in (points, matrix))
            assert one.solution.edges == other.solution.edges
            if not algorithm.anytime or name == "mhc":
                assert list(one) == list(other)


@pytest.mark.parametrize("name", ["double-tree", "christofides", "cube2", "adoption"])
def test_a_guarantee_is_claimed_only_under_the_triangle_inequality(name, cli):
    cube = dt.Instance(np.random.default_rng(1).random((12, 3)))
    dt.save(dt.Instance.from_costs(cube.costs.matrix()), "metric.json")
    dt.save(dt.generate("random-costs", 12), "random.json")
    dt.save(dt.Instance.from_costs(cube.costs.matrix() - 5), "negative.json")
    dt.save(dt.generate("graph", 12), "sparse.json")
    said = {
        file: cli(f"solve {file}.json --algorithm {name} --delta 2")[2]
        for file in ("metric", "random", "negative", "sparse")
    }
    assert "guarantee: weight" in said["metric"]
    assert "none, since these costs do not obey" in said["random"]
    assert "none, since these costs do not obey" in said["negative"]
    assert "MST + " in said["negative"] and "nan" not in said["negative"]
    assert "needs a complete graph" in said["sparse"] and "dnls" in said["sparse"]


def test_adoption_claims_no_more_than_it_can_on_a_star():
    matrix = np.full((12, 12), 2.0)
    matrix[0] = matrix[:, 0] = 1
    solution = dt.solve(dt.Instance.from_costs(matrix), "adoption", 4)
    assert 4 / 3 < solution.weight / solution.mst_weight <= 2  # and no warning


def test_those_that_need_the_plane_name_those_that_serve():
    with pytest.raises(dt.DegtreeError, match=r"kry needs points in the plane.* use dnls, "):
        dt.solve(dt.generate("random-costs", 8), "kry")


def test_three_ways_to_have_no_tree(cli):
    apart = dt.Instance.from_edges(5, [(0, 1), (1, 2), (3, 4)], [1, 1, 1], labels="abcxy")
    with pytest.raises(dt.DegtreeError, match=r"not connected.* a, b and c to that of x and y"):
        dt.solve(apart)
    star = dt.Instance.from_edges(5, [(0, v) for v in range(1, 5)], [1, 2, 3, 4])
    assert dt.solve(star, "dnls", 4).weight == 10
    with pytest.raises(dt.DegtreeError, match="No tree fits"):
        dt.solve(star, "dnls", 3)
    # The root's two cheap edges fill it before its only way to d is taken.
    lure = [(0, 1), (0, 2), (1, 2), (0, 3)]
    dt.save(dt.Instance.from_edges(4, lure, [1, 2, 8, 9], labels="abcd"), "lure.json")
    status, _, said = cli("solve lure.json --algorithm prim --delta 2 --trace steps.json")
    assert status and "prim got stuck: vertex d is still outside" in said
    trace = dt.load("steps.json")
    assert trace.stuck in said and trace[-1].text == trace.stuck
    assert trace.solution.edges == [(0, 1), (0, 2)] and not trace.solution.optimal
    assert cli("explain lure.json --algorithm prim --delta 2")[0]
    assert dt.solve(dt.load("lure.json"), "dnls", 2).order == [2, 1, 0, 3]

import itertools

import networkx as nx
import numpy as np
import pytest

import degtree_core as dt
from degtree_core.algorithms.approximations.search.matching import match_all_but_two
from tests import reference
from tests.samples import MIXED, mixed

BOUNDS = [
    ("kry", 3, 1.5, 2),
    ("kry-b", 3, np.inf, 2),
    ("chan3", 3, 1.402, np.inf),
    ("chan4", 4, 1.1381, 1.7321),
    ("kry4", 4, 1.25, np.inf),
    ("adoption", 2, 2, np.inf),
    ("adoption", 3, 5 / 3, np.inf),
    ("adoption", 4, 4 / 3, np.inf),
    ("double-tree", 2, 2, np.inf),
    ("cube2", 2, 3, 3),
]


def small_sets():
    for seed in range(25):
        yield from (mixed(kind, 11 + seed, seed) for kind in [*MIXED, "star4", "star5"])


@pytest.mark.parametrize(("name", "delta", "weight", "bottleneck"), BOUNDS)
def test_ratio_to_the_mst(name, delta, weight, bottleneck):
    for index, points in enumerate(small_sets()):
        solution = dt.solve(points, name, delta, root=index % 5 if index % 3 else None)
        assert solution.weight <= weight * solution.mst_weight * (1 + 1e-12)
        assert solution.bottleneck <= bottleneck * solution.mst_bottleneck * (1 + 1e-12)


def test_chan3_never_loses_to_kry():
    for points in small_sets():
        assert dt.solve(points, "chan3", 3).weight <= dt.solve(points, "kry", 3).weight * (
            1 + 1e-12
        )


def test_kry4_may_keep_a_vertex_in_the_middle_of_its_path():
    points = [(0, -13), (0, 0), (10, 0), (0, 11), (-12, 0)]
    assert dt.solve(points, "kry4", 4).edges == [(0, 1), (1, 2), (1, 4), (2, 3)]


def test_the_printed_rule_ignores_the_first_edge():
    points = [[-5, 0], [0, 0], [0, 4], [1, 0]]  # the far child has the lower number
    assert (1, 3) in dt.solve(points, "kry", 3).edges
    assert (1, 2) in dt.solve(points, "kry", 3, printed_rule=True).edges


def test_a_broken_bound_is_reported():
    row = dt.Algorithm(
        "boast",
        "",
        dt.ALGORITHMS["kry"].run,
        [],
        ratios={"weight": 1.0},
        options=dt.ALGORITHMS["kry"].options,
    )
    with pytest.warns(RuntimeWarning, match="broke its bound"):
        dt.solve(mixed("star5", 6, 0), row, 3)


def test_christofides_is_within_half_again_of_the_optimum():
    for seed, kind in enumerate(MIXED):
        points = mixed(kind, 12, seed)
        assert dt.solve(points, "christofides", 2).weight <= 1.5 * reference.integer_program(
            points, 2
        )


@pytest.mark.parametrize("kind", MIXED)
def test_the_matching_is_exact(kind):
    points = mixed(kind, 20, 1)
    d, graph = reference.distances(points), nx.Graph()
    graph.add_weighted_edges_from((u, v, d[u, v]) for u, v in itertools.combinations(range(20), 2))
    graph.add_weighted_edges_from((u, dummy, 0) for u in range(20) for dummy in (20, 21))
    least = sum(graph.edges[link]["weight"] for link in nx.min_weight_matching(graph))
    matching = match_all_but_two(dt.Instance(points).costs, list(range(20)))
    assert len({v for link in matching for v in link}) == 18
    assert sum(d[link] for link in matching) == pytest.approx(least)


def test_every_cube2_edge_spans_at_most_three_mst_edges():
    points = mixed("special", 80, 2)
    mst, trace = dt.solve(points, "mst", 5).to_networkx(), dt.trace(points, "cube2", 2)
    joins = [step for step in trace[1:] if step.kind == "add"]
    assert len(joins) == 79
    for step in joins:
        assert nx.shortest_path_length(mst, *step.add[0]) == len(step.overlays[0].edges) <= 3


def test_mhc_shows_only_what_it_keeps_and_ends_at_its_best():
    trace = dt.trace(mixed("uniform", 20, 0), "mhc", 2, evaluations=1500)
    assert len(trace) < 200 and {4, 5} <= {step.line for step in trace}
    climbs = [step.values["this climb"] for step in trace if step.values]
    assert trace.solution.weight == pytest.approx(min(climbs))


@pytest.mark.parametrize("kind", ["star4", "star5", "special"])
def test_the_star_generator_shows_its_four_stages(kind):
    instance = dt.generate(kind, 14, 3)
    trace = dt.trace(instance, "stars", 5)
    stars = instance.generator["stars"]
    assert {2, 3, 4, 5} <= {step.line for step in trace}
    assert sum(step.line == 3 for step in trace) == sum((len(s) - 1) * (len(s) - 3) for s in stars)
    assert sum(step.backdrop is not None for step in trace) == (2 if kind == "special" else 0)
    with pytest.raises(dt.DegtreeError, match="did not come from"):
        dt.trace(dt.Instance(instance.points + 1, generator=instance.generator), "stars", 5)

import numpy as np
import pytest

import degtree_core as dt
from tests import reference
from tests.samples import AWKWARD, MIXED, circle, islands, lattice, mixed


def assert_minimum(points):
    solution = dt.solve(points, "mst", 5)
    d = reference.distances(points)
    assert solution.weight == pytest.approx(sum(d[e] for e in reference.kruskal(points)), rel=1e-12)
    assert dt.check(solution) == []


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_points_give_a_minimum_tree_of_degree_five(name, every_kernel_mode):
    assert_minimum(AWKWARD[name])


@pytest.mark.parametrize("kind", MIXED)
def test_minimum_on_seeded_sets(kind, every_kernel_mode):
    for seed in range(4):
        assert_minimum(mixed(kind, 150, seed))


@pytest.mark.parametrize(
    "points",
    [
        lattice(9),
        islands(200, 1, 13),
        np.vstack([lattice(5) + np.array([40 * i, 0]) for i in range(5)]),
    ],
)
def test_ties_go_to_the_lower_numbered_edge(points, every_kernel_mode):
    assert dt.solve(points, "mst", 5).edges == reference.kruskal(points)


def test_a_centre_of_degree_six_is_repaired():
    from degtree_core.geometry.mst import _relieve_sixes

    points = np.vstack([[[0, 0]], circle(6)])
    edges = _relieve_sixes(points, np.array([[0, v] for v in range(1, 7)]))
    assert np.bincount(edges.ravel()).max() == 5
    assert sum(reference.distances(points)[u, v] for u, v in edges) == pytest.approx(6)


@pytest.mark.parametrize("kind", ["uniform", "grid", "graph"])
def test_each_step_shows_the_edges_skipped_since_the_last(kind):
    instance = dt.generate(kind, 16, 2)
    cost, tree = instance.costs.length, set(map(tuple, instance.mst.tolist()))
    every = list(map(tuple, instance.costs.edges().tolist()))
    expected, skipped = [], []
    for link in sorted(every, key=lambda link: (cost(*link), link not in tree)):
        if link in tree:
            expected.append((link, skipped))
            skipped = []
        else:
            skipped.append(link)
    steps = [step for step in dt.trace(instance, "mst", 3) if step.add]
    drawn = [[tuple(link) for one in step.overlays for link in one.edges] for step in steps]
    assert list(zip((step.add[0] for step in steps), drawn, strict=True)) == expected
    assert ["Skip" in step.text for step in steps] == list(map(bool, drawn))

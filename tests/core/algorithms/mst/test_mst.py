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

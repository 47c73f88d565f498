from itertools import pairwise

import numpy as np
import pytest

import degtree_core as dt
from degtree_core import running
from degtree_core.geometry.trees import weight
from degtree_core.machinery.euler import matching
from degtree_core.machinery.euler.walks import stretches, walk_round


def awkward_points(rng, n):
    return [
        rng.random((n, 2)),
        rng.integers(0, 5, (n, 2)).astype(float),  # ties and repeats
        np.column_stack([rng.random(n), np.zeros(n)]),
        np.repeat(rng.random((n, 2)), 3, axis=0)[:n] + rng.normal(0, 0.01, (n, 2)),  # triangles
        np.zeros((n, 2)),
    ]


@pytest.mark.parametrize("n", [2, 4, 6, 10, 20, 40, 80])
def test_the_blossom_search_is_as_light_as_the_library(n, monkeypatch):
    rng, vertices = np.random.default_rng(n), list(range(n))
    samples = [points for _ in range(6) for points in awkward_points(rng, n)]
    least = [weight(points, matching.match_all_but_two(points, vertices)) for points in samples]
    monkeypatch.setattr(matching, "MOST_FOR_LIBRARY", 0)
    for points, expected in zip(samples, least, strict=True):
        found = matching.match_all_but_two(points, vertices)
        assert len({v for link in found for v in link}) == 2 * len(found) == n - 2
        assert weight(points, found) == pytest.approx(expected, abs=1e-12)


def test_christofides_can_be_cancelled_within_its_matching():
    steps = []
    with pytest.raises(dt.DegtreeError, match="cancelled"):
        running.run(
            dt.generate("uniform", 600), "christofides", 2, {}, steps, lambda share: share > 0.3
        )
    assert [step.line for step in steps] == [1, 2]


@pytest.mark.parametrize("kind", ["uniform", "grid", "special"])
def test_the_walk_round_uses_each_mst_edge_once_each_way(kind):
    problem = dt.Problem(dt.generate(kind, 40), 2, {})
    walk = walk_round(problem, 7)
    assert walk[0] == walk[-1] == 7
    assert sorted(pairwise(walk)) == sorted(problem.mst + [(v, u) for u, v in problem.mst])


def test_a_walk_is_cut_at_each_new_vertex():
    assert list(stretches([0, 1, 2, 1, 3, 1, 0])) == [[0, 1], [1, 2], [2, 1, 3]]

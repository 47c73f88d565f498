from itertools import count, pairwise

import pytest

import degtree_core as dt
from degtree_core.algorithms.approximations.search import matching
from degtree_core.algorithms.approximations.search.walks import stretches, walk_round
from degtree_core.cancelling import cancel_scope
from tests.samples import mixed


def test_a_matching_made_in_another_process_breaks_ties_alike(monkeypatch):
    points, vertices = mixed("tied", 60, 0), list(range(10, 50))
    here = matching.match_all_but_two(dt.Instance(points).costs, vertices)
    monkeypatch.setattr(matching, "MOST_IN_PROCESS", 0)
    assert (
        matching.match_all_but_two(dt.Instance(points).costs, vertices) == here and len(here) == 19
    )


def test_christofides_can_be_cancelled_within_its_matching():
    steps, looks = [], count()
    problem = dt.Problem(dt.generate("uniform", 3000), 2, {})

    def cancel(_):
        return len(steps) == 2 and next(looks) > 3

    with pytest.raises(dt.DegtreeError, match="cancelled"), cancel_scope(cancel):
        for step in dt.ALGORITHMS["christofides"].run(problem):
            steps.append(step)
    assert [step.line for step in steps] == [1, 2]


@pytest.mark.parametrize("kind", ["uniform", "grid", "special"])
def test_the_walk_round_uses_each_mst_edge_once_each_way(kind):
    problem = dt.Problem(dt.generate(kind, 40), 2, {})
    walk = walk_round(problem, 7)
    assert walk[0] == walk[-1] == 7
    assert sorted(pairwise(walk)) == sorted(problem.mst + [(v, u) for u, v in problem.mst])


def test_a_walk_is_cut_at_each_new_vertex():
    assert list(stretches([0, 1, 2, 1, 3, 1, 0])) == [[0, 1], [1, 2], [2, 1, 3]]

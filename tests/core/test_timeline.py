"""The timeline's arrays, against a replay of the steps one by one."""

import numpy as np
import pytest

import degtree_core as dt
from degtree_core.geometry import trees
from degtree_core.geometry.points import lengths
from degtree_core.model.timeline import Timeline
from degtree_core.model.trace import timeline


@pytest.mark.parametrize("name", ["dnls", "bcls", "mhc", "christofides", "polish-b", "exact"])
def test_every_position_matches_a_replay(name):
    trace = dt.trace(dt.generate("special", 20, 2), name, 2)
    index, points, edges, overloads = timeline(trace), trace.solution.instance.points, set(), []
    for k, step in enumerate(trace, 1):
        was_over = trees.degrees(20, list(edges)) > 2
        edges = edges - set(map(tuple, step.remove)) | set(map(tuple, step.add))
        degree = trees.degrees(20, list(edges))
        overloads += [k] * int(((degree > 2) & ~was_over).any())
        assert set(map(tuple, index.edges_at(k).tolist())) == edges
        assert index.excess[k] == trees.excess(degree, 2)
        assert index.bottleneck[k] == lengths(points, list(edges)).max(initial=0)
    assert index.overloads.tolist() == overloads


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"add": [(1, 0)]}, "Step 2 adds the edge 0–1, which is there already"),
        ({"remove": [(1, 2)]}, "Step 2 removes the edge 1–2, which is not there"),
        ({"remove": [(0, 1), (0, 1)]}, "Step 2 removes the edge 0–1"),
    ],
)
def test_an_impossible_step_is_named(changes, cause):
    steps = [dt.Step("add", 1, "", add=[(0, 1)]), dt.Step("swap", 1, "", **changes)]
    with pytest.raises(dt.DegtreeError, match=cause):
        Timeline(dt.Instance(np.zeros((3, 2))).costs, np.full(3, 2), steps)

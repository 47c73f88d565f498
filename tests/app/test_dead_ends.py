"""A heuristic that is stuck on a sparse graph shows what blocks it, and how to go on."""

import json

import pytest

import degtree_core as dt
from degtree_core.model.trace import state_at

GRAPH = dt.generate("graph", 40)


@pytest.mark.parametrize("name", ["dnls", "fwls-b", "fwls", "bcls", "prim", "rpm"])
def test_each_edge_that_would_help_ends_at_a_vertex_with_no_room(name, tmp_path):
    trace = dt.trace(GRAPH, name, 2)
    edges, *_, full = trace[-1].overlays
    state = state_at(trace, len(trace))
    assert len(edges.edges) > 0
    assert (state.degree[list(full.vertices)] >= 2).all()
    for link in edges.edges:
        assert set(link) & set(full.vertices)
        assert sorted(link) not in state.edges.tolist()
    dt.save(trace, tmp_path / "stuck.json")
    assert len(dt.load(tmp_path / "stuck.json")[-1].overlays) == len(trace[-1].overlays)


@pytest.mark.parametrize(
    "flags", ["", "-a prim", "--algorithm=mhc --option evaluations=9", "-afwls --trace t.json"]
)
def test_the_command_that_is_printed_finds_a_tree(cli, flags):
    dt.save(GRAPH, "roads.json")
    status, _, said = cli(f"solve roads.json -d 2 {flags}")
    assert status == 1
    status, printed, _ = cli(said.partition("To go on with polish: degtree ")[2])
    assert status == 0
    assert json.loads(printed)["weight"] == dt.solve(GRAPH, "polish", 2).weight

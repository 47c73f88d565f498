"""The textbook's search against brute force, and its independent check against forgeries."""

import json
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import degtree_core as dt
from degtree_app.cli import main
from degtree_core.io import read
from degtree_core.io.documents import to_json
from degtree_core.model.trace import listing_at
from tests.reference import lightest_tree
from tests.samples import every_kind, graph_with_a_gap, tight_graph

NAME = "branch-and-bound"
STORED = Path(__file__).parents[3] / "stored" / "trace-v4.json"


def nodes_of(trace):
    return [step.node for step in trace if step.node]


def reread(data):
    return read(json.dumps(data).encode(), "trace.json").document


def test_it_finds_what_brute_force_finds_and_its_search_checks_out():
    instances = [tight_graph(seed, 7) for seed in range(90)]
    instances += [one for seed in range(4) for one in every_kind(seed).values()]
    outcomes, none_fit = set(), 0
    for instance in instances:
        optimum = lightest_tree(instance, instance.degree_bounds(2))
        try:
            trace = dt.trace(instance, NAME, 2)
        except dt.NoTreeFits:
            assert optimum is None
            continue
        outcomes |= {node.outcome for node in nodes_of(trace)}
        faults = dt.check(reread(json.loads(to_json(trace))))
        if optimum is None:
            assert trace.status == "no-tree"
            assert not any("node" in fault for fault in faults)
            none_fit += 1
        else:
            assert trace.solution.weight == pytest.approx(optimum)
            assert trace.solution.optimal
            assert faults == []
    assert outcomes == {"branched", "closed", "infeasible"}
    assert none_fit


def test_a_student_gets_every_bound_with_kruskal_and_halves():
    checked = 0
    for seed in range(30):
        graph = every_kind(seed, 9)["matrix"]
        for node in nodes_of(dt.trace(graph, NAME, 2)):
            if node.bound is None:
                continue
            assert all(2 * value % 1 == 0 for value in node.multipliers.values())
            penalised = nx.Graph()
            for u, v in graph.costs.edges().tolist():
                cost = graph.costs.length(u, v) + sum(node.multipliers.get(w, 0) for w in (u, v))
                if (u, v) not in node.forbidden:
                    order = -1 if (u, v) in node.forced else cost
                    penalised.add_edge(u, v, cost=cost, order=order)
            weight = nx.minimum_spanning_tree(penalised, "order").size("cost")
            assert node.bound == weight - 2 * sum(node.multipliers.values())
            checked += 1
    assert checked > 30


def test_the_graph_with_a_gap_needs_one_branching_and_shows_its_sums():
    trace = dt.trace(graph_with_a_gap(), NAME, 2)
    root, forced, forbidden = nodes_of(trace)
    assert (root.parent, root.bound, root.outcome) == (None, 47, "branched")
    assert forced.forced == forbidden.forbidden
    assert np.ceil(min(forced.bound, forbidden.bound)) == 51
    rows = listing_at(trace, 2).rows
    assert sum(float(row.value.replace("−", "-")) for row in rows if row.status != "sum") == 47
    assert rows[-1].value == "47"


def test_at_the_node_limit_it_returns_its_best_tree_and_a_true_bound():
    trace = dt.trace(graph_with_a_gap(), NAME, 2, node_limit=2)
    assert (trace.solution.optimal, trace.solution.lower_bound) == (False, 47)
    assert "1 still open" in trace[-1].text
    assert dt.check(trace) == []
    data = json.loads(to_json(trace))
    data["solution"] |= {"lower_bound": 48}
    assert "proves a lower bound of 47.0, not 48.0" in dt.check(reread(data))[0]


def test_the_stored_sample_opens_whole_and_checks_out(capsys):
    trace = dt.load(STORED)
    assert json.loads(to_json(trace))["version"] == 4
    assert [node.outcome for node in nodes_of(trace)] == ["branched", "closed", "closed"]
    assert listing_at(trace, 2).rows[-1].value == "47"
    assert main(["check", str(STORED)]) == 0
    assert "all 3 nodes" in capsys.readouterr().out


def forged(index, **fields):
    data = json.loads(STORED.read_text("utf-8"))
    step = [step for step in data["steps"] if "node" in step][index]
    if fields:
        step["node"] |= fields
    else:
        del step["node"]
    return data


@pytest.mark.parametrize(
    ("index", "fields", "fault"),
    [
        (0, {"bound": 48}, "node 0 is given the bound 48.0, but its multipliers give 47.0"),
        (0, {"outcome": "closed"}, "node 0 is closed, but its bound 47.0 does not reach"),
        (1, {"multipliers": {}}, "node 1 is given the bound"),
        (1, {"bound": None}, "node 1 is given no bound"),
        (1, {"multipliers": {"1": -5}}, "node 1 has a negative multiplier"),
        (1, {"outcome": "infeasible", "bound": None}, "node 1 is called infeasible"),
        (1, {"outcome": "branched"}, "the search is unfinished"),
        (1, {"forced": [[0, 1]]}, "one that the graph does not have"),
        (1, {"forced": [[1, 2]]}, "do not force and forbid the same edge"),
        (2, {"forced": [[1, 2]]}, "node 2 does not add just one edge"),
        (2, {"parent": 1}, "node 2 has no parent that branched"),
        (2, {"parent": None}, "node 2 has no parent that branched"),
        (2, {"id": 1}, "node 1 is settled twice"),
        (0, {"forbidden": [[0, 3]]}, "is no root"),
        (2, {}, "the search is unfinished, and proves a lower bound of 47.0, not 51.0"),
    ],
)
def test_check_catches_a_forged_node(index, fields, fault):
    assert any(fault in found for found in dt.check(reread(forged(index, **fields))))


def test_check_catches_a_search_with_no_nodes_and_the_command_fails(tmp_path, capsys):
    data = json.loads(STORED.read_text("utf-8"))
    data["steps"] = [{k: v for k, v in step.items() if k != "node"} for step in data["steps"]]
    (path := tmp_path / "forged.json").write_text(json.dumps(data))
    assert main(["check", str(path)]) == 1
    assert "proves a lower bound of 37.0, not 51.0" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("fields", "cause"),
    [({"outcome": "won"}, "is no outcome"), ({"multipliers": {"9": 1}}, "a multiplier")],
)
def test_a_malformed_node_is_refused(fields, cause):
    with pytest.raises(dt.DegtreeError, match=cause):
        reread(forged(0, **fields))

from contextlib import suppress

import networkx as nx
import numpy as np
import pytest

import degtree_core as dt
from degtree_core.errors import NoTreeFits
from degtree_core.model.trace import state_at
from tests import reference
from tests.samples import random_graph

NAME = "furer-raghavachari"


def test_it_succeeds_whenever_a_tighter_tree_exists_and_its_proofs_are_true():
    outcomes = set()
    for seed in range(150):
        graph, delta = random_graph(seed, 7), 2 + seed % 2
        bounds = graph.degree_bounds(delta)
        try:
            dt.solve(graph, NAME, delta)
            outcomes.add("tree")
        except dt.DegtreeError as error:
            proved = isinstance(error, NoTreeFits)
            assert reference.lightest_tree(graph, bounds if proved else bounds - 1) is None
            outcomes.add(type(error).__name__)
    assert outcomes >= {"tree", "NoTreeFits"}


@pytest.mark.parametrize("large", [0, 1000], ids=["untried edges first", "cheap edges first"])
def test_a_planted_path_lets_it_reach_three(large, monkeypatch, every_kernel_mode):
    monkeypatch.setattr("degtree_core.algorithms.low_degree.search.LARGE", large)
    for seed in range(8):
        graph = nx.path_graph(np.random.default_rng(seed).permutation(80).tolist())
        nx.set_edge_attributes(graph, 9, "weight")
        graph.add_edges_from(nx.barabasi_albert_graph(80, 1, seed).edges, weight=1)
        assert dt.check(dt.solve(graph, NAME, 3)) == []


def test_making_room_never_fills_another_vertex():
    made_room = 0
    for seed in range(60):
        graph = nx.from_prufer_sequence(np.random.default_rng(seed).integers(60, size=58).tolist())
        nx.set_edge_attributes(graph, 1, "weight")
        graph = nx.compose(nx.gnm_random_graph(60, 30, seed), graph)
        graph.add_edges_from([e for e in graph.edges if not graph.edges[e]], weight=2)
        trace = dt.trace(graph, NAME, 3)
        tree = nx.Graph(trace[0].add)
        for step in (step for step in trace if step.kind == "swap"):
            greatest = max(degree for _, degree in tree.degree)
            tree.remove_edges_from(step.remove)
            tree.add_edges_from(step.add)
            raised = set(*step.add) - set(*step.remove)
            assert nx.is_tree(tree) and all(tree.degree[v] < greatest for v in raised)
            made_room += "makes room" in step.text
    assert made_room


def test_the_witness_leaves_the_components_that_it_names():
    witnesses = 0
    for seed in range(40):
        graph = nx.barabasi_albert_graph(25, 2, seed)
        with suppress(NoTreeFits):
            trace = dt.trace(dt.Instance.from_graph(graph, None), NAME, 2)
            if trace.stuck:
                witness = trace[-2].backdrop[-1].vertices.tolist()
                graph.remove_nodes_from(witness)
                assert f" {nx.number_connected_components(graph)} components" in trace[-2].text
                witnesses += 1
    assert witnesses > 5


def test_a_stuck_heuristic_says_whether_a_tree_exists():
    two_hubs = dt.Instance.from_graph(nx.complete_bipartite_graph(2, 7), None)
    with pytest.raises(NoTreeFits, match=r"2 \+ 7 − 1 = 8 edges at those.* at least 4"):
        dt.solve(two_hubs, "prim", 3)
    windmill = dt.Instance.from_graph(nx.windmill_graph(4, 3), None)
    with pytest.raises(NoTreeFits, match="Without vertex 0 the graph falls into 4 components"):
        dt.solve(windmill, "dnls", 3)
    lure = dt.Instance.from_edges(4, [(0, 1), (0, 2), (1, 2), (0, 3)], [1, 2, 8, 9])
    with pytest.raises(dt.DegtreeError, match="A tree does exist"):
        dt.solve(lure, "prim", 2)


def test_the_chart_follows_the_greatest_degree():
    run = dt.trace(dt.generate("star5"), "furer-raghavachari", 3)
    for k, step in enumerate(run, 1):
        assert step.values == {"greatest degree": state_at(run, k).degree.max(), "δ": 3}

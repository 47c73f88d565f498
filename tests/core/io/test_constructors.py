"""Costs given in Python are taken as they are meant, or refused with the cause."""

from math import inf, nan

import networkx as nx
import pandas as pd
import pytest
from scipy.sparse import csr_array

import degtree_core as dt

PAIR = [[0, 1], [1, 0]]


@pytest.mark.parametrize(
    ("matrix", "more", "cause"),
    [
        ([[0, 1], [1, 0], [2, 2]], {}, r"square.*\(3, 2\)"),
        (csr_array([[0, 1, 0], [1, 0, 2]]), {}, r"square.*\(2, 3\)"),
        ([[0, 1], [1]], {}, "equally long"),
        ([[0, nan], [nan, 0]], {}, "vertex 0 and vertex 1 is not a number.*write inf"),
        ([[0, -inf], [-inf, 0]], {}, "beyond"),
        ([["0", "1"], ["1", "0"]], {}, "must be numbers"),
        ([[0, 1], [2, 0]], {"labels": "ab"}, "a to b costs 1, but from b to a costs 2"),
        (csr_array([[0, 1], [3, 0]]), {}, "costs 1, but .* costs 3"),
        (PAIR, {"labels": "abc"}, "3 labels for 2"),
        (PAIR, {"bounds": [0, 1]}, "bound .* not 0"),
        (PAIR, {"points": [(0, 0)]}, "for 2 vertices"),
    ],
)
def test_a_bad_matrix_names_its_fault(matrix, more, cause):
    with pytest.raises(dt.DegtreeError, match=cause):
        dt.Instance.from_costs(matrix, **more)


@pytest.mark.parametrize(
    ("n", "edges", "costs", "cause"),
    [
        (3, [(0, 3)], [1], "vertex 3, but the vertices are 0 to 2"),
        (3, [(0, 1.5)], [1], "pairs of vertex numbers"),
        (3, [("a", "b")], [1], "pairs of vertex numbers"),
        (3, [(0, 1, 4)], [1], "pairs of vertex numbers"),
        (3, [(0, 1), (1, 2)], [1, 2, 3], "3 costs for 2 edges"),
        (3.5, [(0, 1)], [1], "whole number"),
        (10**12, [(0, 1)], [1], "limit"),
    ],
)
def test_bad_edges_name_their_fault(n, edges, costs, cause):
    with pytest.raises(dt.DegtreeError, match=cause):
        dt.Instance.from_edges(n, edges, costs)


@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        ({"a": {"b": 1}}, "takes a networkx graph"),
        (nx.Graph([(1, 2, {"km": 1})]), "no 'weight'. Name one of 'km'"),
        (nx.Graph([(1, 2, {"weight": "1"})]), "must be a number"),
        (nx.DiGraph([(1, 2, {"weight": 1}), (2, 1, {"weight": 2})]), "no direction"),
    ],
)
def test_a_bad_graph_names_its_fault(graph, cause):
    with pytest.raises(dt.DegtreeError, match=cause):
        dt.Instance.from_graph(graph)


def test_the_rows_of_a_frame_are_found_by_their_names():
    frame = pd.DataFrame([[0, 1, 2], [1, 0, 3], [2, 3, 0]], list("abc"), list("abc"))
    assert dt.Instance.from_costs(frame.iloc[::-1]) == dt.Instance.from_costs(frame)

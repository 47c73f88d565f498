"""On a 32-bit Python, numpy's default integer has 32 bits. Packed numbers must still have 64."""

import numpy as np

from degtree_core.costs import adjacency
from degtree_core.costs.graph import GraphCosts
from degtree_core.geometry import trees

N = 1_000_000
EDGES = np.array([[N - 3, N - 1], [5, N - 2], [N - 3, N - 2]], np.int32)


def test_edges_are_sorted_and_found():
    assert trees.in_order(EDGES, N).tolist() == sorted(EDGES.tolist())
    # In 32 bits, 4,295 × N + 5 would wrap round to 32,709.
    wraps = np.array([[4295, 5], [0, 32709]], np.int32)
    assert not trees.among(wraps[:1], wraps[1:], N).any()


def test_a_large_graph_knows_its_costs():
    costs = GraphCosts.of_edges(N, EDGES, np.array([3.0, 1.0, 2.0]))
    assert costs.of(EDGES).tolist() == [3, 1, 2]


def test_arcs_are_ordered_by_cost(monkeypatch):
    class Narrow:
        def __getattr__(self, name):
            return getattr(np, name)

        def arange(self, stop, dtype=np.int32):
            return np.arange(stop, dtype=dtype)

        def argsort(self, values):
            return np.argsort(values).astype(np.int32)

        def cumsum(self, values):
            return np.cumsum(values, dtype=np.int32)

    monkeypatch.setattr(adjacency, "np", Narrow())
    order = adjacency.order_by_cost(np.array([0, 2, 4], np.int32), np.array([9.0, 5, 2, 1]))
    assert order.tolist() == [1, 0, 3, 2]

"""Huge costs, as people write them for "no edge", beside small ones."""

import itertools

import numpy as np
import pytest

import degtree_core as dt
from degtree_core.algorithms.iterative_relaxation.program import SpanningTreeLP
from degtree_core.costs.compression import compressed

HUGE = {
    "10^12": lambda rng, size: np.full(size, 1e12),
    "10^16": lambda rng, size: np.full(size, 1e16),
    "10^99": lambda rng, size: np.full(size, 1e99),
    "2^31 - 1": lambda rng, size: np.full(size, 2.0**31 - 1),
    "multiples": lambda rng, size: rng.integers(1, 10, size) * 1e14,
    "two sizes": lambda rng, size: rng.choice([1e9, 1e20], size),
    "a surcharge": lambda rng, size: 1e14 + rng.integers(1, 100, size),
    "any digits": lambda rng, size: rng.integers(10**11, 10**14, size).astype(float),
}


def graph(kind, n, seed):
    rng = np.random.default_rng(seed)
    edges = list(itertools.combinations(range(n), 2))
    huge = rng.random(len(edges)) < rng.choice([0.6, 0.75, 0.85, 1])
    costs = np.where(huge, HUGE[kind](rng, len(edges)), rng.integers(1, 100, len(edges)))
    return dt.Instance.from_edges(n, edges, costs)


def weight(instance, edges):
    """In Python's integers, which are exact."""
    return sum(map(int, instance.costs.of(edges)))


def best_path(instance, combine=int.__add__):
    """Held and Karp's dynamic program."""
    n, cost = len(instance), [list(map(int, row)) for row in instance.costs.matrix()]
    best = {(1 << v, v): 0 for v in range(n)}
    for _ in range(n - 1):
        longer = {}
        for (used, u), value in best.items():
            for v in range(n):
                if not used >> v & 1:
                    key, new = (used | 1 << v, v), combine(value, cost[u][v])
                    longer[key] = min(new, longer.get(key, new))
        best = longer
    return min(best.values())


@pytest.mark.parametrize("kind", HUGE)
@pytest.mark.parametrize(("n", "seed"), [(7, 0), (7, 1), (11, 2), (11, 3)])
def test_each_claim_is_true_to_the_last_unit(kind, n, seed):
    instance = graph(kind, n, seed)
    optimum, found = best_path(instance), dt.solve(instance, "exact", 2)
    assert found.optimal
    assert weight(instance, found.edges) == optimum
    assert dt.check(found) == []
    assert dt.solve(instance, "exact-b", 2).bottleneck == best_path(instance, max)
    assert weight(instance, dt.solve(instance, "singh-lau", 3).edges) <= optimum
    for name in ("polish", "dnls", "prim"):
        found = dt.solve(instance, name, 2)
        if found.optimal and optimum <= 2**53:
            assert found.weight == optimum


@pytest.mark.parametrize("kind", HUGE)
def test_compression_keeps_the_order_of_all_sets_of_a_trees_size(kind):
    instance = graph(kind, 5, 2)
    smaller = compressed(instance.costs)
    sets = list(itertools.combinations(instance.costs.edges().tolist(), 4))
    ranks = [
        np.unique(np.array(weights, object), return_inverse=True)[1].tolist()
        for weights in ([weight(instance, s) for s in sets], [smaller.weight(s) for s in sets])
    ]
    assert ranks[0] == ranks[1]
    assert smaller.highest < 1e6 or kind == "any digits"


def test_a_tree_one_heavier_than_the_mst_is_not_optimal():
    edges, costs = [(0, 1), (0, 2), (0, 3), (1, 2), (3, 4)], [1, 1, 1, 2, 1e15]
    found = dt.solve(dt.Instance.from_edges(5, edges, costs), "dnls", 2)
    assert (found.weight - found.mst_weight, found.optimal) == (1, False)


def test_singh_lau_gives_no_tree_whose_guarantee_fails(monkeypatch):
    """The solver is made blind to the small costs, and not told that the costs are whole."""
    monkeypatch.setattr(SpanningTreeLP, "_typical", lambda *_: 1e18)
    instance = dt.Instance(dt.generate("uniform", 9).points)
    with pytest.raises(dt.DegtreeError, match="could not be checked"):
        dt.solve(instance, "singh-lau", 3)

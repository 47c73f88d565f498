import numpy as np
import pytest

import degtree_core as dt
from degtree_core.model.trace import listing_at, state_at
from tests import reference
from tests.samples import MIXED, mixed

NAMES = ["dnls", "fls", "fwls", "fwls-b", "bcls"]


def assert_same_swaps(points, name, delta):
    trace = dt.trace(points, name, delta)
    instance = trace.solution.instance
    expected = reference.swap_search(
        instance.points, trace[0].add, name, instance.degree_bounds(delta)
    )
    assert reference.history(trace) == expected


@pytest.mark.parametrize("kind", MIXED)
@pytest.mark.parametrize("name", NAMES)
def test_every_swap_and_lock_matches_brute_force(name, kind, every_kernel_mode):
    for seed, (n, delta) in enumerate([(12, 2), (25, 2), (60, 2), (70, 2), (40, 3), (60, 4)]):
        assert_same_swaps(mixed(kind, n, seed), name, delta)


@pytest.mark.parametrize("name", NAMES)
def test_swaps_under_own_bounds_match_brute_force(name, every_kernel_mode):
    for seed, kind in enumerate(MIXED):
        bounds = np.random.default_rng(seed).choice([2, 2, 2, 3, 5], 40)
        assert_same_swaps(dt.Instance(mixed(kind, 40, seed), bounds=bounds), name, 3)


@pytest.mark.parametrize("kind", ["islands", "tied"])
def test_pruned_searches_match_brute_force(kind, monkeypatch, every_kernel_mode):
    """Small leaves make a deep k-d tree, and every edge starts with a bound."""
    monkeypatch.setattr("degtree_core.geometry.kdtree.LEAF_SIZE", 3)
    monkeypatch.setattr("degtree_core.algorithms.swaps.search.best_swap.MANY", 0)
    for seed, name in enumerate(["dnls", "fwls", "bcls"]):
        assert_same_swaps(mixed(kind, 90, seed), name, 2)


@pytest.mark.parametrize("kind", ["uniform", "tied", "hexagonal", "islands", "graph"])
def test_the_searches_for_large_sides_make_the_same_swaps(kind, monkeypatch, every_kernel_mode):
    """Nearly every side counts as large here. DNLS's forbidden swaps take a search of their own."""
    instance = dt.generate("random-costs", 60) if kind == "graph" else mixed(kind, 70, 1)

    def steps():
        runs = (dt.trace(instance, name, 2) for name in ("dnls", "fwls", "bcls"))
        return [(one.add, one.remove, (one.forbidden or ())[:4]) for run in runs for one in run[1:]]

    expected, search = steps(), "degtree_core.algorithms.swaps.search"
    for name, value in (("plane.LARGE", 2), ("plane.PATIENCE", 1), ("graph.LARGE", 2)):
        monkeypatch.setattr(f"{search}.{name}", value)
    assert steps() == expected


@pytest.mark.parametrize("name", NAMES)
def test_the_first_candidate_is_the_swap_taken(name):
    trace = dt.trace(mixed("special", 30, 3), name, 2)
    swaps = [k for k, step in enumerate(trace) if step.kind == "swap"]
    assert swaps
    for k in swaps:
        first = listing_at(trace, k).rows[0]
        assert (first.add[0], first.remove[0]) == (trace[k].add[0], trace[k].remove[0])


@pytest.mark.parametrize("name", NAMES)
def test_the_referee_calls_only_the_chosen_swap_best(name):
    trace = dt.trace(mixed("special", 11, 2), name, 2)
    k = [k for k, step in enumerate(trace) if step.kind == "swap"][2]
    state, referee = state_at(trace, k), dt.ALGORITHMS[name].referee
    best = {
        (tuple(out), into)
        for out in state.edges.tolist()
        for into in zip(*(part.tolist() for part in np.triu_indices(11, 1)), strict=True)
        if referee.judge(state, into, out).best
    }
    assert (trace[k].remove[0], trace[k].add[0]) in best
    assert len(best) == 1 or name == "fls"  # FLS ties whenever the excess is equal


def test_each_dnls_swap_adds_a_cut_that_the_last_tree_breaks():
    trace = dt.trace(mixed("special", 40, 1), "dnls", 3)
    final = state_at(trace, len(trace)).degree
    swaps = [k for k, step in enumerate(trace) if step.kind == "swap"]
    for k in swaps:
        cuts = trace[k + 2].cuts
        assert cuts
        for v, most in cuts:
            assert most == state_at(trace, k).degree[v] - 1 >= final[v]

from itertools import product

import numpy as np
import pytest

import degtree_core as dt
from degtree_core.algorithms.growth.decoding import Decoding
from degtree_core.algorithms.growth.replay import Rankings
from degtree_core.model.trace import listing_at, state_at
from tests import reference
from tests.samples import MIXED, mixed


def added(trace):
    return [link for step in trace for link in step.add]


@pytest.mark.parametrize("kind", MIXED)
@pytest.mark.parametrize("delta", [2, 3])
def test_prim_and_rpm_match_the_reference_edge_by_edge(kind, delta, every_kernel_mode):
    for seed in range(2):
        points = mixed(kind, 60, seed)
        assert added(dt.trace(points, "prim", delta, root=seed)) == reference.grow(
            points, delta, seed
        )
        table = np.random.default_rng(seed).choice([1, 1, 1, 2, 3, 15, 99], (60, delta)).tolist()
        trace = dt.trace(points, "rpm", delta, alleles=table)
        assert added(trace) == reference.grow(points, delta, 0, table)


@pytest.mark.parametrize("kind", MIXED)
def test_growth_under_own_bounds_matches_the_reference(kind, every_kernel_mode):
    points, rng = mixed(kind, 30, 0), np.random.default_rng(0)
    tight = rng.permutation([1] * 16 + [3] * 14)
    trace = dt.trace(dt.Instance(points, bounds=tight), "prim")
    assert added(trace) == reference.grow(points, tight)
    assert [sorted(listing_at(trace, k).rows[0].add[0]) for k in range(2, 60, 2)] == [
        list(link) for link in added(trace)
    ]
    bounds, table = rng.choice([2, 2, 6], 30), rng.choice([1, 1, 2, 40], (30, 2)).tolist()
    trace = dt.trace(dt.Instance(points, bounds=bounds), "rpm", 2, alleles=table)
    assert added(trace) == reference.grow(points, bounds, 0, table)


@pytest.mark.parametrize("kind", ["uniform", "tied"])
def test_mhc_judges_every_mutation_as_a_fresh_growth_would(kind):
    points, rng = mixed(kind, 12, 0), np.random.default_rng(1)
    bounds, table = rng.choice([2, 3, 5], 12), rng.choice([1, 1, 2, 3, 20], (12, 3)).tolist()
    decoding, verdicts = (
        Decoding(Rankings(dt.Instance(points).costs), bounds.tolist(), 0, table),
        set(),
    )
    assert decoding.edges() == reference.grow(points, bounds, 0, table)
    for v, degree, allele in product(range(12), range(3), (1, 2, 20)):
        changed = [row[:] for row in table]
        changed[v][degree] = allele
        lighter = (
            dt.Instance(points).costs.weight(reference.grow(points, bounds, 0, changed))
            < decoding.weight - 1e-6
        )
        assert decoding.improves(v, degree, allele) == lighter
        verdicts.add(lighter)
    assert verdicts == {True, False}


def test_all_ones_is_prim():
    points = mixed("special", 50, 0)
    assert (
        dt.solve(points, "rpm", 3, alleles=[[1] * 3] * 50).edges
        == dt.solve(points, "prim", 3).edges
    )


@pytest.mark.parametrize("name", ["prim", "rpm"])
def test_the_first_offer_is_the_edge_taken(name):
    trace = dt.trace(mixed("tied", 30, 0), name, 3)
    for k, step in enumerate(trace):
        if step.kind == "add":
            assert sorted(listing_at(trace, k).rows[0].add[0]) == list(step.add[0])
            assert dt.ALGORITHMS[name].referee.judge(state_at(trace, k), step.add[0], None).best


def test_a_tie_is_told_and_listed():
    run = dt.trace([(0, 0), (1, 0), (0, 1), (-1, 0), (5, 5)], "prim", 2)
    assert "It ties with 0–2 and 0–3;" in run[2].text
    assert [row.add for row in listing_at(run, 2).rows] == [[(0, 1)], [(0, 2)], [(0, 3)]]
    assert "ties" not in run[-2].text


def test_mhc_shows_the_table_from_which_rpm_grows_its_tree():
    trace = dt.trace(dt.generate("uniform", 14, 1), "mhc", 2, evaluations=300, restart_after=60)
    for k, step in enumerate(trace[:-1], 1):
        grown = dt.solve(trace, "rpm", 2, alleles=step.listing.cells)
        assert grown.edges == sorted(map(tuple, state_at(trace, k).edges.tolist()))
        assert ("[" in listing_at(trace, k).rows[0].value) == (step.line == 4)


def test_mhc_calls_a_tie_with_the_record_a_tie():
    run = dt.trace(dt.generate("uniform", 7), "mhc", 2, evaluations=400, restart_after=30)
    texts = " ".join(step.text for step in run)
    assert "equals the record" in texts
    assert "still 0 " not in texts

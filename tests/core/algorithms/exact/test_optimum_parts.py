"""The parts of a proof, each against its definition, and HiGHS in a process that others use."""

import multiprocessing
import subprocess
import sys
import threading
from itertools import combinations

import highspy
import networkx as nx
import numpy as np
import pytest

import degtree_core as dt
from degtree_core import jit
from degtree_core.algorithms.exact import boxes
from degtree_core.algorithms.exact.boxes import boxes_for
from degtree_core.algorithms.exact.branch_and_cut.core import Core
from degtree_core.algorithms.exact.branch_and_cut.cuts import ZeroHalfCut
from degtree_core.algorithms.exact.branch_and_cut.subtours import subtour_cuts
from degtree_core.algorithms.exact.lagrangian import CandidateGraph
from degtree_core.algorithms.exact.pricing import ReducedCosts, fixed_edges, price
from degtree_core.cancelling import cancel_scope
from degtree_core.model.algorithm import Problem
from tests import reference
from tests.samples import MIXED, mixed

NEEDS_HIGHS = mixed("uniform", 60, 1)


def penalised_problem(kind, n=70):
    problem = Problem(dt.Instance(mixed(kind, n, 2)), 2, {})
    spans = reference.distances(problem.points)
    multipliers = np.random.default_rng(0).exponential(np.median(spans) / 8, n).round()
    return problem, multipliers, spans + (multipliers[:, None] + multipliers)


@pytest.mark.parametrize("kind", MIXED)
@pytest.mark.parametrize("mode", ["plain", "checked"])
def test_pricing_misses_no_edge(kind, mode, monkeypatch):
    monkeypatch.setattr(boxes, "TOP_BOXES", 3)
    monkeypatch.setattr(boxes, "BATCH", 50)
    problem, multipliers, cost = penalised_problem(kind)
    pairs = list(combinations(range(problem.n), 2))
    complete = nx.Graph([(u, v, {"weight": cost[u, v]}) for u, v in pairs])
    with jit.forced(mode):
        graph, space = CandidateGraph(problem), boxes_for(problem.costs)
        priced = price(graph, space, graph.relax(multipliers))
        least = nx.minimum_spanning_tree(complete).size("weight")
        assert priced.value == pytest.approx(least - 2 * multipliers.sum(), rel=1e-12)

        tree = nx.Graph(priced.tree.tolist())
        paths = dict(nx.all_pairs_shortest_path(tree))
        on_path = {(u, v): list(nx.utils.pairwise(paths[u][v])) for u, v in pairs}
        reduced = {pair: cost[pair] - max(cost[e] for e in on_path[pair]) for pair in pairs}
        for most in (100, 10_000):
            near = ReducedCosts(space, priced, np.inf).cheapest(np.median(cost) / 9, most)
            found = set(map(tuple, near.edges.tolist()))
            assert {pair for pair in pairs if reduced[pair] < near.reach} <= found
            assert len(found) <= 1.5 * most and all(reduced[pair] <= near.reach for pair in found)

        others = [pair for pair in found if not tree.has_edge(*pair)]
        replaceable = {
            tuple(sorted(edge))
            for pair in pairs
            for edge in on_path[pair]
            if not tree.has_edge(*pair) and cost[pair] - cost[edge] < near.reach
        }
        fixed = fixed_edges(problem.costs, priced, np.array(others), near.reach)
        assert set(map(tuple, priced.tree[~fixed].tolist())) == replaceable


@pytest.mark.parametrize("kind", MIXED)
def test_the_next_length_is_the_next_of_all(kind):
    problem = Problem(dt.Instance(mixed(kind, 400, 2)), 2, {})
    spans, space = np.unique(reference.distances(problem.points)), boxes_for(problem.costs)
    for index in (0, 5, len(spans) // 2):
        assert space.next_cost(spans[index], spans[-1]) == spans[index + 1]


def whole_core(n, bounds):
    problem = Problem(dt.Instance(mixed("uniform", n, 0), bounds=bounds), 2, {})
    pairs = np.array(list(combinations(range(n), 2)))
    return Core(problem, pairs, pairs[:0], np.inf)


@pytest.mark.parametrize("bounds", [[2] * 6, [1, 2, 2, 2, 2, 2], [1, 3, 2, 2, 4, 1]])
def test_no_cut_shuts_out_a_tree(bounds):
    core, edges = whole_core(6, bounds), reference.all_trees(6)[0]
    solutions, tight, size = [], 0, len(core.bounds)
    for tree in edges:
        degree = np.bincount(tree.ravel())
        if (degree <= bounds).all():
            closing = [(v, 6) for v in np.flatnonzero(degree == 1)] * core.is_tour
            solutions.append([*tree, *closing])
    solutions, rng = np.array(solutions), np.random.default_rng(0)
    for _ in range(300):
        cut = ZeroHalfCut(core, rng.random(size) < 0.5, rng.random((rng.integers(5), size)) < 0.4)
        most = (
            cut.coefficients(solutions.reshape(-1, 2)).reshape(len(solutions), -1).sum(axis=1).max()
        )
        assert most <= cut.most
        tight += most == cut.most
    assert tight > 10


def test_a_subtour_cut_is_found_whenever_one_is_broken():
    core, rng, seen = whole_core(8, [4] * 8), np.random.default_rng(0), set()
    sets = (np.arange(1, 256)[:, None] >> np.arange(8)) & 1
    holds = sets[:, core.edges[:, 0]] & sets[:, core.edges[:, 1]]
    for _ in range(200):
        lp_value = np.minimum(rng.multinomial(21, rng.dirichlet(np.ones(28))), 3) / 3
        violated = (holds @ lp_value > sets.sum(axis=1) - 1 + 1e-6).any()
        cuts = list(subtour_cuts(core, core.edges, lp_value))
        assert bool(cuts) == violated
        assert all(cut.coefficients(core.edges) @ lp_value > cut.most + 1e-6 for cut in cuts)
        seen.add(violated)
    assert seen == {True, False}


def test_a_failed_solve_is_an_error(monkeypatch):
    monkeypatch.setattr(highspy.Highs, "run", lambda _: highspy.HighsStatus.kError)
    with pytest.raises(dt.DegtreeError, match="HiGHS failed"):
        dt.solve(NEEDS_HIGHS, "exact", 2)


def test_a_cancel_holds_while_highs_does_not_come_back(monkeypatch):
    entered, released, limits = threading.Event(), threading.Event(), []

    def stuck(model):
        limits.append((model.getOptions().threads, model.getOptions().time_limit))
        entered.set()
        released.wait(120)
        limits.clear()

    monkeypatch.setattr(highspy.Highs, "run", stuck)
    try:
        with cancel_scope(lambda _: entered.is_set()):
            run = dt.trace(NEEDS_HIGHS, "exact", 2, time_limit=100)
        [(threads, seconds)] = limits
    finally:
        released.set()
        for thread in threading.enumerate():
            if thread.name.startswith("highs"):
                thread.join()
    assert threads == 1 and seconds < 100
    assert dt.check(run.solution) == [] and not run.solution.optimal


SHARED_PROCESS = """
import concurrent.futures, multiprocessing, highspy, degtree_core as dt

def with_four_threads():
    model = highspy.Highs()
    model.setOptionValue("output_flag", False)
    model.setOptionValue("threads", 4)
    model.addVar(0, 1)
    assert model.run() == highspy.HighsStatus.kOk

instance = dt.generate("uniform", 60, 1)
with_four_threads()
first = dt.solve(instance, "exact", 2)
with_four_threads()
with concurrent.futures.ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
    again = pool.submit(dt.solve, instance, "exact", 2).result()
assert first.optimal and again.optimal and again.edges == first.edges
"""


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="no fork here")
def test_highs_survives_another_thread_count_and_a_fork():
    subprocess.run([sys.executable, "-c", SHARED_PROCESS], check=True, timeout=300)

from itertools import combinations

import numpy as np
import pytest
from scipy.optimize import linprog

import degtree_core as dt
from tests import reference
from tests.samples import random_graph


def lp_values(trace):
    return [step.values["LP's value"] for step in trace if step.values]


def test_it_is_no_heavier_than_the_optimum_at_delta_less_one():
    outcomes = set()
    for seed in range(100):
        graph, delta = random_graph(seed, 7), 3 + seed % 4 // 3
        tighter = reference.lightest_tree(graph, graph.degree_bounds(delta) - 1)
        try:
            solution = dt.solve(graph, "singh-lau", delta)
        except dt.DegtreeError:
            assert tighter is None
        else:
            assert dt.check(solution) == []
            assert tighter is None or solution.weight <= tighter + 1e-9
        outcomes.add(tighter is None)
    assert outcomes == {True, False}


@pytest.mark.parametrize("kind", ["uniform", "fractional", "star-costs"])
def test_the_first_lp_is_the_one_with_every_set_written_out(kind):
    instance = dt.generate(kind, 9, 2)
    edges = instance.costs.edges()
    sets = [list(one) for size in range(2, 9) for one in combinations(range(9), size)]
    rows = [np.isin(edges, one).all(axis=1) for one in sets]
    rows += [(edges == v).any(axis=1) for v in range(9)]
    most = [len(one) - 1 for one in sets] + [2] * 9
    whole = linprog(instance.costs.of(edges), rows, most, np.ones((1, len(edges))), [8])
    assert lp_values(dt.trace(instance, "singh-lau", 3))[0] == pytest.approx(whole.fun)


def test_the_generator_makes_the_first_lp_fractional():
    for n in range(8, 34):
        trace = dt.trace(dt.generate("fractional", n, n), "singh-lau", 3)
        values = lp_values(trace)
        assert {text.removeprefix("x = ") for text in trace[1].backdrop[0].texts} == {"1/2"}
        assert any("drop its constraint" in step.text for step in trace)
        assert values == sorted(values, reverse=True)
        assert values[-1] == pytest.approx(trace.solution.weight) and dt.check(trace) == []


def test_a_path_is_refused_since_no_tree_has_a_bound_of_one():
    with pytest.raises(dt.DegtreeError, match="serves only δ ≥ 3"):
        dt.solve(dt.generate("graph", 8), "singh-lau", 2)

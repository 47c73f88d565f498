"""Looking for an instance on which something happens."""

from itertools import pairwise

import pytest

import degtree_core as dt
from degtree_core.model.trace import state_at


def found(cli, line):
    status, _, told = cli(f"generate {line} -o found.json")
    assert status == 0, told
    instance = dt.load("found.json")
    recipe = instance.generator
    assert instance == dt.generate(recipe["kind"], recipe["n"], recipe["seed"])
    assert f"seed {recipe['seed']}," in told
    return instance


def test_the_first_seed_on_which_one_algorithm_beats_another(cli):
    def prim_wins(seed):
        points = dt.generate("special", 12, seed)
        return dt.solve(points, "prim").weight < dt.solve(points, "dnls").weight - 1e-6

    seed = found(cli, "special -n 12 --find win -a prim --against dnls").generator["seed"]
    assert [one for one in range(seed + 1) if prim_wins(one)] == [seed]


@pytest.mark.parametrize("kind", ["special", "graph", "random-costs"])
def test_a_lock_changes_a_decision(cli, kind):
    instance = found(cli, f"{kind} -n 12 --find lock -d 3")
    assert any(step.forbidden for step in dt.trace(instance, "dnls", 3))


def test_a_swap_overloads_a_vertex(cli):
    trace = dt.trace(found(cli, "uniform -n 9 --find overload -d 2"), "dnls", 2)
    over = [state_at(trace, k).degree > 2 for k in range(1, len(trace) + 1)]
    assert any((after & ~before).any() for before, after in pairwise(over))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--find lock -a prim", "has no locks"),
        ("--find win", "go together"),
        ("--find win --against mst", "can never beat"),
        ("--find win --against kry -d 2", "serves only"),
        ("--find overload -a fwls --time-limit 0.2", "seeds from 0 in 0.2 s"),
        ("-d 2", "only with --find"),
    ],
)
def test_what_cannot_be_found_is_explained(cli, line, cause):
    status, _, told = cli(f"generate special -n 12 {line}")
    assert status == 1
    assert cause in told


def test_the_worst_case_against_another_algorithm(cli):
    status, _, told = cli("worst -a dnls -d 2 -n 6 --against prim --tries 300 -o worst.json")
    worst = dt.load("worst.json")
    ratio = worst.weight / dt.solve(worst, "prim", 2).weight
    assert status == 0
    assert ratio > 1.01
    assert f"{ratio:.4f} × {dt.ALGORITHMS['prim'].title}'s" in told

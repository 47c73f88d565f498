"""Homework on a small weighted graph."""

from itertools import combinations

import numpy as np
import pytest

from degtree_core.teaching import choices, marking
from degtree_core.teaching.homework import variants
from degtree_core.teaching.homework.assignment import Homework


def runs(name, delta, students="ab"):
    exercise = variants.exercise(name, delta, kind="graph")
    return exercise, [variants.variant(exercise, student) for student in students]


def cross(a, b, c, d):
    def turn(p, q, r):
        return (q - p) @ ((r - p)[::-1] * (1, -1))

    return turn(a, b, c) * turn(a, b, d) < 0 and turn(c, d, a) * turn(c, d, b) < 0


@pytest.mark.parametrize(("name", "delta"), [("dnls", 2), ("dnls", 3), ("prim", 2), ("prim", 3)])
def test_each_student_gets_a_sparse_graph_with_whole_costs_and_one_right_answer(name, delta):
    exercise, both = runs(name, delta)
    for run in both:
        costs, referee = run.solution.instance.costs, marking.referee_of(run)
        assert costs.whole and not costs.complete and not run.stuck
        at = run.solution.instance.points
        assert not any(cross(*at[[*e, *f]]) for e, f in combinations(costs.edges(), 2))
        apart = [np.hypot(*(p - q)) for p, q in combinations(at, 2)]
        assert min(apart) > np.ptp(at) / 6, "every edge has room for its cost"
        assert run.solution.weight > run.solution.mst_weight, "the bound forbids something"
        decisions = marking.decisions(run, referee)
        assert marking.mark(run, [one.move for one in decisions])[:2] == (exercise.decisions,) * 2
        for _, state, _ in decisions:
            moves = choices.possible_moves(referee, state)
            assert sum(one.best for one in choices.verdicts(referee, state, moves)) == 1
    assert both[0].solution.instance != both[1].solution.instance


def test_a_slip_costs_one_mark_even_if_it_leaves_the_student_stuck():
    _, [run] = runs("prim", 2, "a")
    referee, stuck = marking.referee_of(run), 0
    decisions = marking.decisions(run, referee)
    for done, (_, state, taken) in enumerate(decisions[1:5], 1):
        for slip in choices.possible_moves(referee, state):
            moves = [*(one.move for one in decisions[:done]), slip]
            while best := marking.best_move(referee, marking.mark(run, moves).moves[-1].after):
                moves.append(best)
            result = marking.mark(run, moves)
            stuck += not result.finished
            assert result.score == result.out_of - (slip != taken)
    assert stuck


def test_an_edge_that_does_not_exist_is_a_slip_that_leaves_the_tree():
    _, [run] = runs("prim", 3, "a")
    moves = [one.move for one in marking.decisions(run, marking.referee_of(run))]
    missing = marking.Move([], [(0, int(run.solution.instance.costs.matrix()[0].argmax()))])
    result = marking.mark(run, [missing, *moves])
    assert result.score == len(moves) - 1 and "has no edge" in result.moves[0].reason


def test_the_same_drawing_with_other_costs_is_another_exercise():
    _, [run] = runs("prim", 3, "a")
    graph = run.solution.instance
    edges = graph.costs.edges()
    other = graph.from_edges(len(graph), edges, graph.costs.of(edges) + 1, points=graph.points)
    homework = Homework("prim", 3, {"a": graph, "b": other})
    assert homework.fingerprint("a") != homework.fingerprint("b")


@pytest.mark.parametrize("kind", ["points", "graph"])
def test_practice_never_has_a_marked_instance(kind):
    def drawn(purpose):
        exercise = variants.exercise("prim", 2, 7, 0, kind)
        runs = (variants.variant(exercise, name, purpose) for name in "abc")
        return {run.solution.instance.points.tobytes() for run in runs}

    assert not drawn("homework") & (drawn("practice") | drawn("exercise"))

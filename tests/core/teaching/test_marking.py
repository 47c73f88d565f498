"""The marking rules: a tie is right, and one slip costs one mark."""

from dataclasses import replace
from itertools import combinations

import pytest

import degtree_core as dt
from degtree_core.algorithms.statements import LOCKING
from degtree_core.geometry.points import as_pairs
from degtree_core.teaching import marking
from degtree_core.teaching.marking import Move, mark

LOCKS = dt.ALGORITHMS["dnls"].referee.locks
NAMES = ("dnls", "fls", "fwls", "fwls-b", "bcls", "prim")


def run_of(name, delta=2, seed=1):
    return dt.trace(dt.generate("special", 11, seed), name, delta)


def model(run):
    return [one.move for one in marking.decisions(run, marking.referee_of(run))]


def with_due_locks(run, moves, move):
    if not marking.referee_of(run).locks:
        return move
    after = mark(run, [*moves, move]).moves[-1].after
    return replace(move, marks={v: LOCKS.due(after, v) for v in move.lowered})


def carried_on(run, moves):
    """The moves, and then the algorithm's own from where they lead."""
    moves = list(moves)
    while not (so_far := mark(run, moves)).finished:
        best = marking.best_move(marking.referee_of(run), so_far.moves[-1].after)
        moves.append(with_due_locks(run, moves, best))
    return moves


def every_move(state, swaps):
    links = list(combinations(range(len(state.instance)), 2))
    outs = [[out] for out in as_pairs(state.edges)] if swaps else [[]]
    return [Move(out, [into]) for out in outs for into in links]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("delta", [2, 3])
def test_the_algorithms_own_moves_get_full_marks_and_each_missing_one_costs_one(name, delta):
    run = run_of(name, delta)
    moves = model(run)
    scores = [mark(run, moves[:count]).score for count in range(len(moves) + 1)]
    assert scores == list(range(len(moves) + 1))


def test_the_lock_states_that_are_due_are_those_of_the_run():
    for seed in range(4):
        run = run_of("dnls", 2, seed)
        assert [move.marks for move in model(run)] == [s.marks for s in run if s.kind == "mark"]


@pytest.mark.parametrize("name", NAMES)
def test_any_one_slip_costs_one_mark_and_a_tie_costs_none(name):
    run = run_of(name)
    referee, moves, seen = marking.referee_of(run), model(run), set()
    state = marking.decisions(run, referee)[2].before
    for move in every_move(state, name != "prim"):
        verdict = marking.judge_move(referee, state, move)
        if verdict.broke not in seen:  # one move for each rule, and one that breaks none
            seen.add(verdict.broke)
            result = mark(run, carried_on(run, [*moves[:2], with_due_locks(run, moves[:2], move)]))
            assert result.score == result.out_of - (not verdict.best), verdict.text
    assert len(seen) >= 4


def test_a_tie_other_than_the_algorithms_choice_is_right():
    run = dt.trace([(0, 0), (1, 0), (0, 1), (-1, 0), (0, -1)], "fwls", 3)
    assert model(run) != [Move([(0, 3)], [(3, 4)])]
    assert mark(run, [Move([(3, 0)], [(4, 3)])]).score == 1


@pytest.mark.parametrize("name", ["dnls", "prim"])
@pytest.mark.parametrize(
    "move",
    [Move(), Move([(0, 1)], [(2, 99)]), Move([], [(-1, 2)]), Move([(3, 3)], [(3, 3)])],
)
def test_a_move_that_cannot_be_made_costs_one_mark_and_leaves_the_tree(name, move):
    run = run_of(name)
    moves = model(run)
    result = mark(run, [moves[0], move, *moves[1:]])
    assert [one.right for one in result.moves] == [True, False] + [True] * (len(moves) - 1)
    assert result.score == len(moves) - 1


def test_going_on_after_the_end_is_one_slip():
    run = run_of("fwls")
    moves = model(run)
    assert mark(run, moves + moves).score == len(moves) - 1


@pytest.mark.parametrize("seed", range(4))
def test_a_wrong_lock_state_costs_one_mark_whichever_states_the_student_then_follows(seed):
    run = run_of("dnls", 2, seed)
    moves = model(run)
    for i, move in enumerate(moves):
        if move.marks:
            slip = [*moves[:i], replace(move, marks={})]
            for rest in (slip + moves[i + 1 :], carried_on(run, slip)):
                result = mark(run, rest)
                assert result.score == len(moves) - 1
                assert result.moves[i].broke == [LOCKING]


def test_locking_a_vertex_that_lost_nothing_is_a_slip():
    run = run_of("dnls")
    first, *rest = model(run)
    result = mark(run, [replace(first, marks={**first.marks, first.add[0][0]: "locked"}), *rest])
    assert (result.score, result.moves[0].broke) == (len(rest), [marking.KEEPING])


def test_a_lock_state_is_judged_by_the_vertexs_own_bound():
    run = dt.trace([(0, 0), (10, 0), (0, 11), (-12, 0), (0, -13)], "dnls", 3)
    after = mark(run, model(run)).moves[0].after
    assert LOCKS.judge(after, 0, "semi-locked").best
    tight = dt.Instance(after.instance.points, bounds=[2, None, None, None, None])
    verdict = LOCKS.judge(replace(after, instance=tight), 0, "semi-locked")
    assert not verdict.best
    assert verdict.text.endswith("3, still above its bound of 2, so it is locked, not semi-locked.")

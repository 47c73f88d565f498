"""Homework on the teacher's instance, for Kruskal and Fürer–Raghavachari, and on lower bounds."""

import json
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

import degtree_core as dt
from degtree_core.running import record
from degtree_core.teaching import choices, fairness, marking
from degtree_core.teaching.homework import grading, lower_bound, moodle, tasks
from degtree_core.teaching.homework.assignment import read_homework
from degtree_core.teaching.marking import Move
from tests.samples import random_graph

STORED = Path(__file__).parents[2] / "stored"
POINTS = [(0, 0), (1, 0.1), (0.1, 1.1), (-1.2, 0), (0, -1.3), (2.2, 0.7)]
EDGES = [(0, 1), (0, 2), (0, 3), (0, 4), (1, 2), (2, 3), (3, 4), (4, 5), (1, 5)]
GRAPH = dt.Instance.from_edges(6, EDGES, [1, 2, 3, 4, 6, 9, 7, 5, 8], "ABCDEF")
GAP = dt.Instance.from_edges(
    6, [(0, 3), (0, 5), (1, 2), (2, 3), (0, 4), (3, 4), (1, 5)], [3, 5, 7, 8, 14, 18, 19], "ABCDEF"
)
MODELS = {
    "graph": GRAPH,
    "points": dt.Instance(POINTS),
    "own bounds": dt.Instance(POINTS, bounds=[3, None, None, None, 4, None]),
    "matrix": dt.Instance.from_costs(dt.Instance(POINTS).costs.matrix()),
    "places": dt.Instance(POINTS, metric="great-circle"),
}


def own_moves(run):
    return [one.move for one in marking.decisions(run, marking.referee_of(run))]


@pytest.mark.parametrize("kind", MODELS)
def test_each_student_gets_a_fair_variant_that_is_nobodys_practice(kind):
    model, task = MODELS[kind], tasks.task("dnls", 2, instances=MODELS[kind])
    marked, practice = (
        [task.run_for(one, why) for one in "abc"] for why in ("homework", "practice")
    )
    for run in marked:
        instance = run.solution.instance
        assert np.array_equal(instance.costs.edges(), model.costs.edges())
        assert (instance.labels, instance.bounds) == (model.labels, model.bounds)
        assert fairness.first_near_tie(run) is None
        assert len(own_moves(run)) == len(own_moves(dt.trace(model, "dnls", 2)))
    costs = [run.solution.instance.costs.matrix().tobytes() for run in marked + practice]
    assert len(set(costs)) == 6
    assert task.run_for("a") == marked[0]


def test_the_same_instance_for_all_tells_of_its_tie_and_has_no_practice():
    square = dt.Instance([(0, 0), (10, 0), (0, 10), (-10, 0), (0, -10)])
    task = tasks.task("prim", 2, instances=square, same=True)
    assert task.run_for("a").solution.instance is square
    assert "has a tie" in task.notes()[0]
    assert tasks.task("mst", 2, instances=GRAPH, same=True).notes() == []
    with pytest.raises(dt.DegtreeError, match="give the homework's answers away"):
        tasks.check_practice(task)


@pytest.mark.parametrize(
    ("name", "delta", "more", "cause"),
    [
        ("dnls", 4, {"instances": GRAPH}, "no move to make"),
        ("dnls", 2, {"instances": dt.generate("uniform", 21)}, "from 3 to 20"),
        ("dnls", 2, {"instances": dt.Instance(POINTS, labels="ABCDEa")}, "called 'a'"),
        ("dnls", 2, {"same": True}, "--instances FILE"),
        ("lower-bound", 2, {"instances": "points"}, "--instances graph"),
        ("lower-bound", 2, {"instances": GAP, "same": True}, "no whole multipliers"),
        ("lower-bound", 4, {"instances": GRAPH, "same": True}, "nothing to prove"),
    ],
)
def test_an_exercise_that_cannot_be_set_says_why(name, delta, more, cause):
    with pytest.raises(dt.DegtreeError, match=cause):
        tasks.task(name, delta, **more).run_for("a")


def test_kruskal_marks_a_cycle_and_a_dearer_edge_wrong_and_goes_on():
    run = dt.trace(GRAPH, "mst", 2)
    right = own_moves(run)
    assert marking.mark(run, right).score == 5
    assert marking.mark(run, [right[1], right[0], *right[2:]]).score == 4
    cycle = marking.mark(run, [*right[:2], Move([], [(1, 2)])]).moves[-1]
    assert "would close a cycle" in cycle.reason


def test_every_swap_of_the_low_degree_search_is_right_and_the_list_has_just_those():
    made_room = 0
    for seed in range(60):
        try:
            run = record(dt.generate("graph", 14, seed), "furer-raghavachari", 2, {})
            hubs = record(random_graph(seed, 8), "furer-raghavachari", 2, {})
        except dt.DegtreeError:
            continue
        referee = marking.referee_of(run)
        for _, state, move in marking.decisions(run, referee) + marking.decisions(hubs, referee):
            verdict = marking.judge_move(referee, state, move)
            assert verdict.best, verdict.text
            made_room += "makes room" in verdict.text
            moves = choices.possible_moves(referee, state)
            judged = zip(moves, choices.verdicts(referee, state, moves), strict=True)
            listed = {marking.move_of(row).proposal for row in referee.listing(state).rows}
            assert listed == {one.proposal for one, verdict in judged if verdict.best}
    assert made_room > 3


def brute_bound(instance, multipliers, delta):
    n, least = len(instance), np.inf
    for tree in combinations(instance.costs.edges().tolist(), n - 1):
        if dt.geometry.trees.components(n, np.array(tree))[0] == 1:
            penalties = sum(multipliers.get(v, 0) for link in tree for v in link)
            least = min(least, instance.costs.weight(tree) + penalties)
    return least - delta * sum(multipliers.values())


def test_any_multipliers_that_prove_the_tree_optimal_are_right():
    run = tasks.task("lower-bound", 2, instances=GRAPH).run_for("a")
    tree, answer = run.solution, lower_bound.whole_answer(run)
    assert tree.weight > tree.mst_weight
    scores = []
    for value in (0, 0.5, *range(1, 12)):
        given = answer | {0: value}
        scores.append(lower_bound.mark(run, given).score)
        assert scores[-1] == (np.ceil(brute_bound(tree.instance, given, 2)) >= tree.weight)
    assert set(scores) == {0, 1}
    assert "0 or more" in lower_bound.mark(run, {0: -1}).reason


def test_the_stored_lower_bound_homework_is_marked_and_made_again():
    homework = read_homework(STORED / "homework-lower-bound-v4.json")
    [result] = grading.grade(homework, [STORED / "handin-multipliers-v2.json"]).results
    assert (result.marking.score, result.marking.out_of) == (1, 1)
    again = tasks.task("lower-bound", homework.delta, seed=homework.seed).run_for(result.student)
    assert again.solution.instance == homework.instances[result.student]
    assert json.loads((STORED / "homework-lower-bound-v4.json").read_bytes())["version"] == 4


def test_a_teachers_names_make_no_gap_or_tag_in_moodle():
    names = ["<i>", "{1:SA:=x}", "a~b", "]]>", "*", "F"]
    graph = dt.Instance.from_edges(6, EDGES, GRAPH.costs.of(EDGES), names)
    text = moodle.moodle_xml("c", [("a", dt.trace(graph, "mst"))], lambda scene: b"").decode()
    assert "<i>" not in text
    assert text.count("{1:SHORTANSWER:") == 5
    assert "{1:SA:=x}" not in text
    assert r"a\~b" in text

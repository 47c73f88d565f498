"""What is shipped is fair and shows what it claims; elsewhere, an unseen miss is forgiven."""

import re
from itertools import groupby

import numpy as np
import pytest

import degtree_core as dt
from degtree_core.algorithms.branch_and_bound.bounding import TreeFamily
from degtree_core.catalogue import Catalogue
from degtree_core.model.words import Words
from degtree_core.proofs import CLAIMS, demonstrate
from degtree_core.proofs.raising import can_be_proved, find_goal
from degtree_core.running import record
from degtree_core.teaching import choices, fairness, lessons, marking
from degtree_core.teaching.marking import Move
from degtree_core.teaching.tutor import tutors
from tests.samples import random_graph

LESSONS = {path.stem: lessons.read_lesson(path, Catalogue()) for path in lessons.built_in()}
TIED = ("mst", "furer-raghavachari")
"""Lessons also use these just to show a tree, or a tie."""

NEAR_TIE = [(0, 0), (20, 0), (0, 20.04), (-23, 0), (0, -21)]


def with_evidence(screen):
    replies = screen.question.replies if screen.question else ()
    return [screen, *(reply.evidence for reply in replies if reply.evidence)]


def runs_of(screen):
    """None where the screen shows a refusal."""
    for settings in screen.compare or [screen.settings]:
        try:
            if screen.proof:
                yield demonstrate(screen.instance, screen.proof, *settings[1:])
            else:
                yield record(screen.instance, *settings)
        except dt.DegtreeError:
            yield None


@pytest.mark.parametrize("name", [*LESSONS, "gallery"])
def test_every_shipped_instance_is_fair(name):
    screens = lessons.gallery().values() if name == "gallery" else LESSONS[name].screens
    for screen in (shown for one in screens for shown in with_evidence(one)):
        for settings in screen.compare or [screen.settings]:
            asked = screen.activity in ("predict", "why-not") or settings.algorithm.name not in TIED
            if settings.algorithm.name in tutors() and asked and not screen.proof:
                [run] = runs_of(screen._replace(compare=[settings]))
                assert run is None or fairness.first_near_tie(run) is None, screen.title


def test_the_first_screen_is_fair_and_a_near_tie_is_not():
    assert fairness.first_near_tie(dt.trace(lessons.opening().instance, "dnls", 3)) is None
    assert fairness.first_near_tie(dt.trace(NEAR_TIE, "prim", 3)).clear == 0


def figures_beside(screen):
    """The costs, weights and ratios that a screen's runs show, and the numbers they tell."""
    costs = screen.instance.costs
    found = costs.of(costs.edges()).tolist()
    for run in filter(None, runs_of(screen)):
        tree = run.solution
        found += [tree.weight, tree.mst_weight, tree.weight / tree.mst_weight]
        if screen.step:
            found += map(float, re.findall(r"\d+\.\d+", run[screen.step - 1].text))
    return np.array(found)


@pytest.mark.parametrize("name", LESSONS)
def test_every_choice_has_its_own_reason_whose_figures_are_in_the_run_beside_it(name):
    [screen] = [screen for screen in LESSONS[name].screens if screen.question]
    replies = screen.question.replies
    assert all(reply.text for reply in replies) and not screen.activity
    assert len({reply.text for reply in replies}) == len(screen.question.choices)
    for reply in (*replies, lessons.Reply(screen.text)):
        if quoted := re.findall(r"\d+\.(?:\d+)", reply.text):
            shown = figures_beside(reply.evidence or screen)
            for figure in quoted:
                assert float(figure) in shown.round(len(figure.partition(".")[2])), reply.text


def evidence(name, choice):
    [question] = [screen.question for screen in LESSONS[name].screens if screen.question]
    screen = question.replies[choice - 1].evidence
    [run] = runs_of(screen)
    return run[screen.step - 1] if run and screen.step else run


def test_the_runs_bear_the_explanations_out():
    assert "excess stays 1. This overloads vertex 1" in evidence("5-why-dnls-locks", 2).text
    apart = evidence("4-a-swap", 3)
    assert (apart.remove, apart.add) == (((0, 2),), ((1, 3),))
    assert evidence("3-greedy-growth", 2).add == [(9, 10)]
    assert [
        sum(v in link for link in evidence("2-star-points", k).solution.edges)
        for k, v in ((2, 0), (3, 0), (3, 6))
    ] == [4, 5, 5]
    assert [evidence("7-hubs-and-terminals", k) is None for k in (1, 2, 3)] == [True, True, False]
    for choice, longest in ((1, 57.25), (2, 26.93), (3, 57.25)):
        assert round(evidence("11-three-ways-to-a-path", choice).solution.bottleneck, 2) == longest
    assert evidence("18-how-good-is-good", 3).solution.optimal


def test_the_textbook_lessons_show_what_they_claim():
    [run] = runs_of(lessons.gallery()["fractional"])
    [halves] = [one for one in run[1].backdrop if one.texts]
    assert len(halves.edges) == 4 and "value is 56.5" in run[1].text and "Vertex B" in run[3].text
    optima = [evidence("16-iterative-relaxation", choice).solution.weight for choice in (1, 2)]
    assert (run.solution.weight, optima) == (54, [51, 57])
    name = "17-a-low-degree-and-its-witness"
    [run] = runs_of(LESSONS[name].screens[1])
    assert "F–G" in run[2].text and [step.add for step in run[4:6]] == [((5, 6),), ((3, 4),)]
    assert evidence(name, 1).stuck.startswith("No tree fits")
    assert "2 + 8 − 1 = 9" in evidence(name, 2).stuck
    assert np.bincount(np.ravel(evidence(name, 3).solution.edges))[[0, 9]].tolist() == [5, 4]


@pytest.mark.parametrize("name", LESSONS)
def test_no_lesson_asks_for_moves_that_it_has_shown(name):
    shown = []
    for screen in LESSONS[name].screens:
        runs = [
            (screen.instance.points.tolist(), one) for one in screen.compare or [screen.settings]
        ]
        if screen.activity == "predict":
            assert runs[0] not in shown
        shown += runs


def judged(instance, name, move):
    run = dt.trace(instance, name, 3)
    first = marking.decisions(run, marking.referee_of(run))[0]
    return fairness.judge_fairly(marking.referee_of(run), first.before, move, first.move)


@pytest.mark.parametrize("scale", [1e-6, 1, 1e4])
def test_a_miss_too_small_to_see_is_right_and_names_the_move_taken(scale):
    points = np.multiply(NEAR_TIE, scale)
    verdict = judged(points, "prim", Move([], [(0, 2)]))
    assert verdict.best and "The algorithm took 0–1 in." in verdict.text
    assert not judged(points, "prim", Move([], [(0, 4)])).best
    assert not judged(points, "dnls", Move([(0, 2)], [(1, 2)])).best


def test_where_the_costs_are_written_exactly_no_miss_is_forgiven():
    graph = dt.Instance.from_edges(3, [(0, 1), (0, 2)], [100.1, 100.2])
    assert Words(graph).length((0, 2)) == "100.2"
    assert "weighs 0.1 more than 0–1" in judged(graph, "prim", Move([], [(0, 2)])).text


@pytest.mark.parametrize("name", tutors())
def test_on_any_costs_the_algorithms_move_is_right_and_among_those_in_play(name):
    referee, asked = tutors()[name], 0
    for seed in range(24):
        try:
            run = record(random_graph(seed, 8), name, 2, {})
        except dt.DegtreeError:
            continue
        for _, state, taken in marking.decisions(run, referee):
            asked += 1
            moves = choices.possible_moves(referee, state)
            verdicts = choices.verdicts(referee, state, moves)
            right = [move.proposal for move, one in zip(moves, verdicts, strict=True) if one.best]
            assert taken.proposal in right and not any("inf" in one.text for one in verdicts)
            assert len(np.unique(referee.figures(state, right).round(9), axis=0)) == 1
            for out in (None, taken.proposal[1]):
                assert taken.add[0] in choices.contenders(referee, state, out)
    assert asked > 10


def test_the_lessons_make_three_weeks_and_show_every_proof():
    groups = [lesson.group for lesson in LESSONS.values()]
    assert [name for name, _ in groupby(groups)] == [
        "Local search",
        "Approximation",
        "Exact methods",
    ]
    shown = {
        screen.proof.name for one in LESSONS.values() for screen in one.screens if screen.proof
    }
    assert shown >= set(CLAIMS)


def test_the_lessons_on_proofs_and_bounds_show_what_they_claim():
    assert evidence("6-why-dnls-ends", 2).holds == ((9, 1), "<", (10, 0))
    assert evidence("12-paying-for-shortcuts", 1).solution.weight > 2 * 6
    assert evidence("12-paying-for-shortcuts", 2)[-1].kind == "premise-fails"
    assert evidence("12-paying-for-shortcuts", 3).solution.weight == 24
    assert sorted(evidence("13-short-hops", 1).overlays[0].texts) == ["1×", *["2×"] * 8]
    assert evidence("20-branch-and-bound", 2).node.bound == 46
    assert "value is 47" in evidence("21-the-program", 2).text
    gap, provable = lessons.gallery()["gap"].instance, LESSONS["19-raise-the-bound"].screens[0]
    fitting = TreeFamily(gap, gap.degree_bounds(2)).under(np.array([20.0, 0, 0, 20, 0, 0]))
    assert fitting.fits
    assert gap.costs.weight(fitting.edges) == 53
    assert can_be_proved(provable.instance, find_goal(provable.instance, 2))
    for name, nodes in (("gap", 3), ("search", 5)):
        [run] = runs_of(graph := lessons.gallery()[name])
        assert sum(bool(step.node) for step in run) == nodes
        assert not can_be_proved(graph.instance, find_goal(graph.instance, 2))

"""What a lecturer needs of the window, and what a student needs of its words."""

import time

import pytest

import degtree_core as dt
from degtree_app.model import commands
from degtree_app.model.modes.mode import Can
from degtree_app.model.modes.predict import Predict
from degtree_app.presenters.banner import banner_view, enter_typed
from degtree_app.presenters.candidates import candidates_view
from degtree_app.presenters.chart import chart_view
from degtree_app.presenters.narration import narration_view
from degtree_app.presenters.outcome import RESULT_WITHHELD, outcome_view
from degtree_core.algorithms.registry import in_titles
from degtree_core.teaching import fairness, lessons
from degtree_core.teaching.clean import is_crowded


def test_undo_and_redo_return_to_the_step_that_was_showing(session):
    playback, document = session.playground.playback, session.playground.document
    playback.seek(3)
    document.add(5, 5)
    playback.seek(2)
    document.undo()
    assert playback.position == 3
    document.redo()
    assert playback.position == 2


def test_presenting_withholds_the_result_and_the_rest_of_the_chart(session):
    playback = session.playground.playback
    session.present(True)
    assert outcome_view(session).result == RESULT_WITHHELD
    assert len(chart_view(playback, "weight", "weight").lines["weight"]) == 2
    playback.seek(playback.length)
    assert outcome_view(session).result.startswith("Result: weight")


def test_presenting_offers_no_way_on_before_the_run_has_failed(session):
    playground = session.playground
    playground.runner.choose("dnls-no-locks")
    session.present(True)
    playground.playback.seek(1)
    assert not narration_view(session).offers
    playground.playback.seek(playground.playback.length)
    assert narration_view(session).offers


def test_presenting_edits_nothing_unless_asked(session):
    session.present(True)
    assert not session.allows(Can.EDIT)
    session.let_presenter_edit(True)
    assert session.allows(Can.EDIT)
    session.present(False)
    session.present(True)
    assert not session.allows(Can.EDIT)


def test_a_clicker_steps_and_then_turns_the_screen(session):
    screen = lessons.opening()
    session.open_lesson(lessons.Lesson("Two", [screen, screen._replace(step=3)]))
    session.present(True)
    for _ in range(session.playground.playback.length):
        assert session.lesson.place == 0
        commands.advance(session, 1)
    assert (session.lesson.place, session.playground.playback.position) == (1, 3)
    commands.advance(session, -1)
    assert session.lesson.place == 0


@pytest.mark.parametrize("points", [("uniform", 8, 1), ("special", 12, 1)])
def test_predict_offers_a_clean_exercise_where_it_has_no_readable_question(session, points):
    session.playground.open(dt.generate(*points))
    session.enter(Predict)
    dict(banner_view(session).choices)["New clean exercise"]()
    while any(worker.job for worker in session.workers):
        time.sleep(0.02)
        session.tick(0)
    run = session.playground.runner.trace
    assert session.mode.question
    assert not is_crowded(run.solution.instance)
    assert fairness.first_near_tie(run) is None


def test_a_graph_with_no_edges_is_not_crowded():
    assert not is_crowded(dt.Instance.from_edges(2, [], []))


def test_two_names_may_be_run_together(session):
    session.playground.open(
        dt.Instance(lessons.opening().instance.points, labels="ABCDEFGHIJKLMNOP")
    )
    session.enter(Predict)
    enter_typed(session, "ab")
    assert session.mode.out == (0, 1)


def test_the_source_is_cited_once(session):
    cited = []
    for k in range(1, session.playground.playback.length + 1):
        session.playground.playback.seek(k)
        cited.append("Source" in candidates_view(session.playground).about)
    assert sum(cited) == 1


def test_the_window_calls_algorithms_by_their_titles(session):
    runner = session.playground.runner
    session.playground.open(
        dt.Instance.from_edges(4, [(0, 1), (1, 2), (1, 3), (2, 3)], [5, 2, 3, 9])
    )
    runner.choose("prim", 2)
    runner.set_option("root", 2, None)
    said = "".join(piece.text for piece in narration_view(session).sentence)
    assert said.startswith("δ-Prim got stuck")
    assert "Exact (weight)" in said
    kept = "the exact solver, 'prim', /tmp/prim.json, prim–fls and vertex kry"
    assert in_titles(kept) == kept

"""What the window says, compared as plain values."""

import pickle
from pathlib import Path

import degtree_core as dt
from degtree_app.model import commands
from degtree_app.model.modes.predict import Predict
from degtree_app.model.modes.why_not import WhyNot
from degtree_app.presenters.banner import banner_view, enter_typed
from degtree_app.presenters.candidates import candidates_view
from degtree_app.presenters.chart import chart_view
from degtree_app.presenters.command_table import MENUS, Command
from degtree_app.presenters.lesson import lesson_view
from degtree_app.presenters.narration import narration_view
from degtree_app.presenters.outcome import outcome_view
from degtree_core.teaching import lessons, quiz

STORED = Path(__file__).parents[1] / "stored"
COMMANDS = {one.title: one for menu in MENUS.values() for one in menu if isinstance(one, Command)}
STAR = dt.Instance.from_edges(
    5, [(0, 1), (0, 2), (0, 3), (0, 4), (1, 2), (3, 4)], [1, 2, 3, 4, 7, 6], labels="hABCD"
)


def sentence(session):
    return "".join(piece.text for piece in narration_view(session).sentence)


def offers(session):
    return {choice.title: choice.act for choice in narration_view(session).offers}


def test_the_narration_follows_the_step(session):
    trace = session.playground.runner.trace
    for k in range(1, len(trace) + 1):
        session.playground.playback.seek(k)
        assert sentence(session) == trace[k - 1].text
    commands.go_to_start(session)
    assert sentence(session).endswith("points, and no tree yet. Press Play.")
    commands.clear(session, graph=True)
    assert sentence(session) == "There are no vertices yet."


def test_a_run_with_nothing_to_do_offers_a_way_on(session):
    session.playground.open(dt.Instance([(0, 0), (1, 0), (2, 0), (3, 1)]))
    assert list(offers(session)) == ["Try δ = 2", "Try star points"]
    offers(session)["Try star points"]()
    assert session.playground.document.instance == dt.generate("special", 20, 1)
    assert offers(session) == {}


def test_a_candidate_is_previewed_in_words(session):
    session.playground.open(STAR, position=2)
    assert candidates_view(session.playground).tip == "Click a row to preview it."
    commands.preview(session, 0)
    assert sentence(session).startswith("A preview: h–D would leave and C–D would enter (+2)")


def test_the_result_is_withheld_while_predicting(session):
    session.playground.open(STAR)
    assert outcome_view(session).result.startswith("Result: weight 1.2000 × MST")
    assert chart_view(session.playground.playback, "weight", "weight").lines["weight"][-1] == 12
    session.enter(Predict)
    assert outcome_view(session)[:5] == ("The result comes at the end.", "", False, False, False)
    assert chart_view(session.playground.playback, "weight", "weight").lines["weight"][-1] == 10


def test_the_prompt_leads_through_a_swap(session):
    session.playground.open(STAR)
    assert banner_view(session) is None
    session.enter(WhyNot)
    assert banner_view(session).prompt == "Click the tree edge that you would remove."
    enter_typed(session, "A B")
    assert banner_view(session).feedback.startswith("Edge A–B is not in the tree")
    enter_typed(session, "h B")
    assert banner_view(session).prompt == "Edge h–B (2) leaves. Now click the edge that enters."
    assert banner_view(session, typed="A B").feedback == "h–B out, A–B in, weight 7 − 2 = +5"
    enter_typed(session, "A B")
    assert banner_view(session).verdict_tone == "bad"


def test_a_lesson_holds_its_question_then_marks_each_answer(session):
    lesson = lessons.read_lesson(STORED / "lesson-v3.toml", session.playground.catalogue)
    session.open_lesson(lesson)
    assert lesson_view(session).quiz is None
    commands.go_on_in_lesson(session)
    assert lesson_view(session).quiz.verdict is None
    session.answer_question(0)
    assert lesson_view(session).quiz.verdict.heading == "Not quite. Try another."
    assert lesson_view(session).text == quiz.EVIDENCE
    session.answer_question(1)
    assert lesson_view(session).quiz.verdict.heading == "Right."
    for _ in lesson.screens:
        commands.go_on_in_lesson(session)
    assert lesson_view(session).heading == quiz.FINISHED
    assert lesson_view(session).next_title == "Close"


def test_commands_act_on_the_session_where_they_apply(session):
    playback = session.playground.playback
    for title in ("Faster", "Faster", "Details", "Last step"):
        COMMANDS[title].act(session)
    assert (playback.speed, playback.position) == (4, playback.length)
    assert not COMMANDS["Details"].is_on(session)
    assert COMMANDS["Overlay the optimum"].applies(session)
    COMMANDS["Predict"].act(session)
    assert not COMMANDS["Overlay the optimum"].applies(session)


def test_a_lesson_that_a_worker_read_still_links_to_the_proof(session):
    lesson = lessons.Lesson("Sent", [lessons.opening()])
    session.open_lesson(pickle.loads(pickle.dumps(lesson)))
    assert outcome_view(session).why


def test_a_graph_in_pieces_offers_to_keep_the_largest(session):
    pieces = dt.Instance.from_edges(5, [(0, 1), (2, 3), (3, 4)], [1, 2, 3], labels="xyabc")
    session.playground.open(pieces)
    offers(session)["Keep the largest component"]()
    kept = session.playground.runner.trace.solution
    assert kept.named_edges == [("a", "b"), ("b", "c")]

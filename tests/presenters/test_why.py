"""Proofs, Raise the bound and the search tree, as the window's presenters give them."""

from pathlib import Path

import pytest

import degtree_core as dt
from degtree_app.model import commands, workers
from degtree_app.model.modes.explore import Explore
from degtree_app.model.modes.predict import Predict
from degtree_app.model.modes.raise_bound import RaiseBound
from degtree_app.model.spotlight import subject_of
from degtree_app.presenters.candidates import candidates_view, row_look
from degtree_app.presenters.narration import narration_view
from degtree_app.presenters.outcome import follow_why, outcome_view
from degtree_app.presenters.raise_bound import adjust_selected, enter_multiplier, raise_bound_view
from degtree_app.presenters.search_tree import SearchTreePresenter
from degtree_app.presenters.side_panel import side_parts
from degtree_core.catalogue import Catalogue
from degtree_core.proofs import CLAIMS
from degtree_core.render.theme import LIGHT
from degtree_core.teaching import lessons
from tests.samples import every_kind

STORED = Path(__file__).parents[1] / "stored"


@pytest.fixture(autouse=True)
def jobs_done_at_once(monkeypatch):
    monkeypatch.setattr(workers.Worker, "_start", lambda worker: None)
    monkeypatch.setattr("degtree_app.model.optimum.EFFORTS", ())


def settle(session):
    for worker in session.workers:
        job, worker._next = worker._next, None
        if job:
            job.run_here()


def show(session, example, algorithm=None):
    screen = lessons.gallery()[example]
    session.playground.open(screen.instance, settings=screen.settings)
    if algorithm:
        session.playground.runner.choose(algorithm)
    settle(session)


@pytest.mark.parametrize(
    ("algorithm", "delta", "claim"),
    [
        *((name, CLAIMS[name].usual_delta, name) for name in CLAIMS if name in dt.ALGORITHMS),
        ("dnls", 5, "degree-five"),
        ("branch-and-bound", 3, "hardness"),
    ],
)
def test_why_plays_the_proof_and_esc_returns_to_the_run(session, algorithm, delta, claim):
    runner = session.playground.runner
    runner.choose(algorithm, delta)
    settle(session)
    assert outcome_view(session).why
    follow_why(session)
    settle(session)
    assert runner.trace.title == runner.title == CLAIMS[claim].title
    assert side_parts(session) == {"claim", "pseudocode", "narration"}
    session.escape()
    settle(session)
    assert (runner.trace.solution.algorithm, runner.settings.delta) == (algorithm, delta)


def test_a_guarantee_with_no_proof_names_its_source(session):
    session.playground.runner.choose("kry4")
    view = outcome_view(session)
    assert not view.why
    assert "Source: S. Khuller" in view.guarantee
    with pytest.raises(dt.DegtreeError, match="Learn ▸ Proofs"):
        follow_why(session)


def test_a_drag_keeps_the_step_and_the_numbers_follow(session):
    playground = session.playground
    commands.prove(session, CLAIMS["double-tree"])
    playground.playback.seek(2)
    before = narration_view(session)
    x, y = playground.document.instance.points[3]
    session.mode.drag(3, x - 9, y + 9)
    session.mode.drop(3, None)
    after = narration_view(session)
    assert playground.playback.position == 2
    assert after.sentence == before.sentence
    assert after.inequality.figures != before.inequality.figures
    twice = 2 * dt.solve(playground.document.instance, "mst").weight
    assert after.inequality.figures == f"{twice:.2f} = {twice:.2f}"


def test_an_edit_that_breaks_a_premise_stops_the_proof_and_undo_brings_the_step_back(session):
    playground = session.playground
    commands.prove(session, CLAIMS["kry"])
    playground.playback.seek(4)
    playground.document.set_bound(0, 2)
    assert playground.runner.trace[-1].kind == "premise-fails"
    session.mode.undo()
    assert playground.playback.position == 4


def test_another_algorithm_or_activity_ends_a_proof(session):
    runner = session.playground.runner
    commands.prove(session, CLAIMS["dnls"])
    session.enter(Predict)
    assert session.mode.trace.solution.algorithm == "dnls"
    assert session.mode.trace.pseudocode == dt.ALGORITHMS["dnls"].pseudocode
    commands.prove(session, CLAIMS["dnls"])
    runner.choose("prim")
    assert type(session.mode) is Explore
    assert runner.trace.solution.algorithm == "prim"


def test_the_star_replay_is_played_like_a_proof_until_a_point_moves(session):
    playground = session.playground
    commands.watch_stars(session)
    assert playground.runner.trace.title == "Star generator"
    playground.document.move(1, 3, 3)
    assert playground.runner.trace.solution.algorithm == "dnls"


def test_a_stored_lesson_plays_its_proof_and_its_activity(session):
    runner = session.playground.runner
    session.open_lesson(lessons.read_lesson(STORED / "lesson-proof-v4.toml", Catalogue()))
    assert (runner.claim.name, runner.playback.position) == ("double-tree", 2)
    assert runner.trace.solution.options == {"root": 2}
    session.answer_question(0)
    assert runner.trace[runner.playback.position - 1].holds[2] == 210
    session.turn_lesson(1)
    assert runner.claim is None
    session.turn_lesson(1)
    assert isinstance(session.mode, RaiseBound)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("version = 4", "version = 3", '"proof" need version = 4'),
        ('proof = "double-tree"', 'proof = "prim"', "there is no claim 'prim'"),
        ("step = 2", 'activity = "predict"', 'cannot have "activity" too'),
        ("delta = 2", "delta = 3", "only δ = 2"),
    ],
)
def test_a_faulty_proof_screen_is_named(old, new, cause, tmp_path):
    text = (STORED / "lesson-proof-v4.toml").read_text("utf-8")
    (path := tmp_path / "bad.toml").write_text(text.replace(old, new), "utf-8")
    with pytest.raises(dt.DegtreeError, match=cause):
        lessons.read_lesson(path, Catalogue())


def raising(session):
    session.enter(RaiseBound)
    settle(session)


def test_the_bound_follows_each_half_and_says_that_no_multipliers_close_a_gap(session):
    show(session, "gap", "mst")
    raising(session)
    assert raise_bound_view(session).multiplier is None
    session.playground.spotlight.select(0)
    adjust_selected(session, 1)
    view = raise_bound_view(session)
    assert (view.multiplier, view.gauge.spoken) == (
        "0.5",
        "MST 37, best tree 51, bound 37.5, limit 47",
    )
    assert view.message == "No multipliers can prove 51 optimal: their limit is 47."
    enter_multiplier(session, "10")
    session.playground.spotlight.select(3)
    enter_multiplier(session, "6.2")
    assert raise_bound_view(session).achieved
    rows = candidates_view(session.playground).rows
    assert ("A–D: 3 + 10 + 6", "19") in [row[:2] for row in rows]
    assert [row.value for row in rows[-4:]] == ["79", "−20", "−12", "47"]
    enter_multiplier(session, "-1")
    assert "from 0 to" in session.playground.messages.notice.text
    session.mode.undo()
    assert session.mode.now.nonzero == {0: 10}


@pytest.mark.parametrize("kind", every_kind(0))
def test_hints_lead_to_a_proof_on_every_kind_of_instance(session, kind):
    instance = every_kind(5, 8)[kind]
    session.playground.open(instance)
    session.playground.runner.choose("mst", 2)
    raising(session)
    while not (view := raise_bound_view(session)).achieved:
        before = session.mode.now.bound
        view.choices[0].act()
        assert "raises the bound" in raise_bound_view(session).message
        assert session.mode.now.bound == before
        raise_bound_view(session).choices[0].act()
        assert session.mode.now.bound > before
    assert view.message.startswith("Proved!")
    bound = dt.lagrangian_bound(instance, session.mode.now.nonzero, 2)
    assert bound == pytest.approx(dt.solve(instance, "exact", 2).weight, abs=0.5)


def test_the_search_tree_grows_and_a_click_goes_to_a_node(session):
    show(session, "search")
    playback, tree = session.playground.playback, SearchTreePresenter(session)

    def texts():
        shapes = tree.picture(400, 400, LIGHT, 1).scene().shapes
        return [shape.text for shape in shapes if hasattr(shape, "text")]

    playback.seek(2)
    assert sorted(texts()) == [
        "Best tree: 47",
        "D–F in",
        "D–F out",
        "node 0",
        "open",
        "open",
        "≥ 43",
    ]
    playback.seek(playback.length)
    picture = tree.picture(400, 400, LIGHT, 1)
    tree.click(picture, *picture.pixel_of(6))
    assert playback.trace[playback.position - 1].node.id == 3
    assert "node 4" in texts()
    rows = candidates_view(session.playground).rows
    assert [(row.text[:3], row.status) for row in rows[:2]] == [
        ("B–E", "forbidden"),
        ("D–F", "forced"),
    ]
    tree.click(picture, 1, 1)
    assert playback.position == 6


def rows_at(session, k):
    session.playground.playback.seek(k)
    return {row.text.partition(":")[0]: row for row in candidates_view(session.playground).rows}


def test_the_lp_is_written_out_with_its_tight_added_and_dropped_rows(session):
    show(session, "gap", "singh-lau")
    rows = rows_at(session, 2)
    assert rows["at A"].text == "at A: x(A–D) + x(A–E) + x(A–F) ≤ 2"
    assert subject_of(rows["at A"]).edges == ((0, 3), (0, 4), (0, 5))
    assert [(rows[v].value, rows[v].status) for v in ("at A", "at B")] == [
        ("2", "tight"),
        ("3/2", ""),
    ]
    assert rows["no cycle in A, B, C, D and F"].status == "added, tight"
    assert [name for name, row in rows_at(session, 4).items() if row_look(row).struck] == ["at A"]


def test_dnls_lists_its_cuts_and_a_tighter_one_drops_the_old(session):
    show(session, "overload")
    rows = list(rows_at(session, 9).values())
    assert [(row.value, row.status) for row in rows] == [
        ("degree ≤ 3", "added, tight"),
        ("degree ≤ 4", "dropped"),
    ]
    assert len(subject_of(rows[0]).edges) == 3

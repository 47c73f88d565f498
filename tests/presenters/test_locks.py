"""What the window says of the locks, of a run's moves, and of runs side by side."""

from pathlib import Path

import numpy as np
import pytest

import degtree_core as dt
from degtree_app.model import commands
from degtree_app.model.inspection import events
from degtree_app.model.modes.break_it import BreakIt
from degtree_app.model.modes.predict import Predict
from degtree_app.model.modes.switch_locks import SwitchLocks
from degtree_app.model.modes.why_not import WhyNot
from degtree_app.presenters.candidates import candidates_view
from degtree_app.presenters.chart import LOCK_SETS, Span, chart_part, chart_view
from degtree_app.presenters.exporting import FigureChoices, OnScreen, figure_request
from degtree_app.presenters.locks import lock_set_subject, lock_sets
from degtree_app.presenters.moves import MovesView
from degtree_app.presenters.narration import narration_view
from degtree_core.exporting.writing import picture
from degtree_core.render.scene import Inset, Text
from degtree_core.render.viewport import Viewport


def sentence(session):
    return "".join(piece.text for piece in narration_view(session).sentence)


def styles(session):
    return {overlay.style for overlay in session.moment().overlays}


def test_the_first_screens_run_has_a_decision_that_a_lock_changes(session):
    playground = session.playground
    commands.run_to_event(session, "forbidden swap")
    view = candidates_view(playground)
    assert [row[:2] for row in view.rows[:2]] == [
        ("1–5 out, 0–1 in", "−3.34"),
        ("5–13 out, 11–13 in", "+0.45"),
    ]
    assert view.forbidden[0] == "forbidden by vertex 0"
    assert "Vertex 0, which is semi-locked, forbids" in sentence(session)
    assert "forbidden" in styles(session)
    commands.preview(session, 0)
    assert session.moment().state.degree[0] == 4


def test_predict_hides_the_forbidden_swap_until_the_answer(session):
    playground = session.playground
    [k] = events(playground.runner.trace, "forbidden swap")
    playground.playback.seek(k)
    session.enter(Predict)
    assert playground.playback.position == k
    assert "forbid" not in sentence(session)
    assert "forbidden" not in styles(session)
    assert not candidates_view(playground).rows
    assert "Forbidden" not in MovesView(playground.playback).columns
    session.mode.pick_edge((1, 5))
    session.mode.pick_edge((1, 2))
    assert "forbids the best of all" in sentence(session)


def test_the_sets_are_counted_lit_and_charted(session):
    playback = session.playground.playback
    playback.seek(8)
    texts = [one.text for one in lock_sets(playback)]
    assert texts == ["U: 14 unlocked", "L: 1 locked", "S: 1 semi-locked"]
    assert [lock_set_subject(playback, name).vertices for name in ("locked", "semi-locked")] == [
        [0],
        [6],
    ]
    lines = chart_view(playback, LOCK_SETS, "weight").lines
    assert [line[8] for line in lines.values()] == [14, 1, 1]
    assert set(sum(lines.values())) == {16}
    assert (np.diff(lines["U"]) <= 0).all()
    session.playground.runner.choose("fwls")
    assert not lock_sets(playback)


def test_the_locks_can_be_turned_off(session):
    runner = session.playground.runner
    session.enter(SwitchLocks)
    for title in ("Turn semi-locks off", "Turn all locks off"):
        dict(session.mode.choices())[title]()
        assert "in a cycle" in runner.trace.stuck
        assert runner.playback.playing
    dict(session.mode.choices())["Turn all back on"]()
    assert runner.trace.status == "solved"


def test_the_table_sorts_by_every_column_and_the_chart_zooms(session):
    playground, playback = session.playground, session.playground.playback
    playground.runner.choose(delta=2)
    playground.open(dt.generate("uniform", 90, 4))
    trace, length = playground.runner.trace, playground.document.instance.costs.length
    changes = {
        k: length(*step.add[0]) - length(*step.remove[0])
        for k, step in enumerate(trace, 1)
        if step.kind == "swap"
    }
    assert (
        MovesView(playback, "Change", True).steps.tolist() == sorted(changes, key=changes.get)[::-1]
    )
    for column, name in enumerate(MovesView(playback).columns):
        view = MovesView(playback, name)
        cells = [
            view.cell(row, column).replace("−", "-").replace(",", "") for row in range(len(changes))
        ]
        keys = [tuple(map(float, cell.split("–"))) for cell in cells if cell]
        assert keys == sorted(keys)
    part = chart_part(chart_view(playback, "weight", "weight"), playback, "weight", Span(100, 140))
    assert part.zoomed
    assert all(100 < k < 140 for k, _ in part.step_ticks)
    assert part.heights[0] > trace.solution.mst_weight


@pytest.mark.parametrize("fitted", [True, False])
def test_the_figure_has_the_zoom_and_lengths_that_are_on_screen(session, fitted):
    session.write_lengths(True)
    screen = OnScreen("light", Viewport(76, 30, 14, 700, 500), fitted)
    request = figure_request(session, screen, FigureChoices(legend=False), Path("figure.svg"))
    scene = picture(session.playground.runner.trace, 1, request)
    shapes = [
        one
        for shape in scene.shapes
        for one in (shape.shapes if isinstance(shape, Inset) else [shape])
    ]
    texts = {shape.text for shape in shapes if isinstance(shape, Text)}
    assert scene.width == 700
    assert {"6", "13.89"} <= texts
    assert ("0" in texts) == fitted
    assert "overloaded" not in texts


def test_predict_and_why_not_work_with_a_rule_that_cycles(session):
    runner = session.playground.runner
    runner.choose("dnls-no-semi-locks")
    swaps = [step for step in runner.trace if step.kind == "swap"]
    session.enter(Predict)
    for step in swaps:
        session.mode.pick_edge(step.remove[0])
        session.mode.pick_edge(step.add[0])
    assert session.mode.right == session.mode.asked == len(swaps)
    runner.playback.seek(5)
    session.enter(WhyNot)
    session.mode.pick_edge((6, 8))
    session.mode.pick_edge((0, 8))
    assert "because vertex 0 is locked" in session.mode.verdict


def test_break_it_measures_against_another_algorithm_and_never_a_run_with_no_tree(session):
    runner = session.playground.runner
    runner.choose(delta=2)
    session.enter(BreakIt)
    session.mode.aim(against="prim")
    assert (
        session.mode.ratios.now
        == runner.trace.solution.weight / dt.solve(runner.trace, "prim", 2).weight
    )
    runner.choose("dnls-no-locks")
    assert session.mode.ratios.now is None
    assert "cycle" in session.mode.feedback

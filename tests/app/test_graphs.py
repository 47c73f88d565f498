"""Graphs, metrics and three coordinates in the window."""

from math import inf

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

import degtree_core as dt
from degtree_app.model.graphs import read_cost, read_edge
from degtree_core.geometry.globe import Places

SHIFT, LEFT, RIGHT = (
    Qt.KeyboardModifier.ShiftModifier,
    Qt.MouseButton.LeftButton,
    Qt.MouseButton.RightButton,
)
STAR = dt.Instance.from_edges(4, [(0, 1), (0, 2), (0, 3)], [1, 1, 1], labels="HABC")
KITE = dt.Instance.from_edges(4, [(0, 1), (0, 2), (0, 3), (1, 2)], [-5, 0, -2, 3], labels="HABC")


def edges_of(user):
    graph = user.playground.document.instance
    pairs = graph.costs.edges().tolist()
    return {graph.label(u) + graph.label(v): graph.costs.length(u, v) for u, v in pairs}


def show(user, instance, algorithm="dnls", delta=2):
    user.playground.open(instance)
    user.runner.choose(algorithm, delta)
    user.settle()


def test_a_graph_is_made_from_nothing_with_the_mouse(user):
    user.key("Ctrl+Shift+N")
    for at in ((100, 100), (400, 100), (250, 350)):
        user.click(QPoint(*at))
    assert "not connected" in user.narration and "A; B; C" in user.narration
    QTest.mousePress(user.canvas, LEFT, SHIFT, user.spot(0))
    QTest.mouseMove(user.canvas, user.spot(0, 1))
    assert user.canvas.readout.anchor == 0
    QTest.mouseRelease(user.canvas, LEFT, SHIFT, user.spot(1))
    user.type("4")
    user.click(user.spot(1))
    user.press("Join the selected")
    user.click(user.spot(2))
    user.type("-2,5")
    user.settle()
    assert edges_of(user) == {"AB": 4, "BC": -2.5} and user.runner.trace.solution.weight == 1.5
    user.click(user.spot(0, 1))
    user.type("seven")
    assert "must be a number" in user.notice and edges_of(user)["AB"] == 4
    user.type("0")
    assert edges_of(user)["AB"] == 0 and not user.notice
    user.click(user.spot(1, 2), RIGHT)
    user.click(user.spot(0), RIGHT)
    assert edges_of(user) == {} and user.playground.document.instance.labels == ("B", "C")
    user.key("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert edges_of(user) == {"AB": 4, "BC": -2.5}


def test_a_typed_graph_is_centred_while_the_mouse_rests_on_the_picture(user):
    user.key("Ctrl+Shift+N", "T")
    user.canvas.setAttribute(Qt.WidgetAttribute.WA_UnderMouse)
    for line in ("A B 4", "B C 2", "A C 3"):
        user.type(line)
    pixels = user.canvas.viewport.to_pixels(user.playground.document.instance.positions)
    middle = (pixels.min(axis=0) + pixels.max(axis=0)) / 2
    assert middle == pytest.approx([user.canvas.width() / 2, user.canvas.height() / 2], abs=2)


def test_a_graph_is_typed_into_the_table_and_recovered(user):
    user.key("Ctrl+Shift+N", "T")
    for line in ("A B 4", "c-d 2", "b, C, 7", "A A 1"):
        user.type(line)
    assert "two different ends" in user.notice and edges_of(user) == {"AB": 4, "Bc": 7, "cd": 2}
    assert len(user.canvas.sheet.visible) == 4
    cells = user.workspace.points.edges.table.cells
    cells.setData(cells.index(0, 2), "9")
    cells.setData(cells.index(2, 0), "A")
    assert edges_of(user) == {"AB": 9, "Ad": 2, "Bc": 7}
    assert user.window.recovery.flush()
    assert dt.load(user.window.recovery.path) == user.playground.document.instance
    user.playground.spotlight.select(3)
    for _ in range(4):
        user.playground.document.undo()
    assert edges_of(user) == {"AB": 4} and user.playground.spotlight.selected is None


def test_dragging_a_graph_moves_only_the_picture(user):
    show(user, KITE)
    user.playback.seek(2)
    trace, start = user.runner.trace, user.spot(3)
    user.drag(start, start + QPoint(20, 9), start + QPoint(40, 30))
    assert user.spot(3) == start + QPoint(40, 30)
    assert user.runner.trace is trace and user.playback.position == 2
    assert np.array_equal(trace.solution.instance.points, user.points)
    user.key("Ctrl+Z")
    assert user.spot(3) == start and user.runner.trace is trace and user.playback.position == 2


def test_no_ratio_is_taken_to_an_mst_below_zero(user):
    show(user, KITE)
    user.key("End", "K")
    user.settle()
    user.wait(lambda: "searching" not in user.side.outcome.result.text())
    assert user.side.outcome.result.text() == "Result: weight MST + 3, optimal."
    assert user.side.figures.values["weight"].text() == "−4"
    page = user.workspace.ranking
    gaps = {row.entry.name: page.table.cells.index(k, 2).data() for k, row in enumerate(page.rows)}
    assert gaps["exact"] == "optimal" and gaps["christofides"] == "cannot run"


def test_the_outcomes_with_no_tree_are_told_apart(user):
    show(user, STAR)
    assert "No tree fits" in user.narration
    user.press("Try δ = 3")
    user.choose("kry")
    assert "needs points in the plane" in user.narration and "DNLS" in user.narration
    user.key("Shift+K")
    assert "moves points in the plane" in user.notice
    trap = [(0, 1), (0, 2), (0, 3), (1, 2)]
    show(user, dt.Instance.from_edges(4, trap, [1, 2, 9, 5]), "prim")
    user.key("End")
    assert "stuck" in user.narration and "stuck" in user.side.outcome.result.text()
    user.key("Ctrl+L")
    assert "no tree" in user.notice
    user.press("Go on with Polish")
    user.settle()
    assert user.runner.trace.solution.weight == 15


def test_three_coordinates_and_a_metric_outlive_edits(user):
    show(user, dt.Instance([(0, 0, 1), (9, 0, 2), (0, 9, 3)], metric="manhattan"))
    user.drag(user.spot(1), user.spot(1) + QPoint(-30, -30))
    user.click(user.spot(2) + QPoint(40, 0))
    user.key("T")
    cells = user.workspace.points.table.cells
    cells.setData(cells.index(0, 2), "5")
    user.settle()
    assert user.points[:, 2].tolist() == [5, 2, 3, 3]
    assert user.runner.trace.solution.instance.costs.length(0, 2) == 11
    user.playground.spotlight.select(0)
    assert "(0; 0; 5)" in user.window.status.text.text()


def test_places_on_the_globe_are_typed_in_degrees(user):
    places = Places([(0, 0), (90, 0), (-120, 40)])
    show(user, dt.Instance(places.projected(), places=places, metric="great-circle"))
    user.key("T")
    cells = user.workspace.points.table.cells
    cells.setData(cells.index(1, 0), "45")
    assert [cells.index(k, 0).data() for k in range(3)] == ["0", "45", "-120"]
    assert user.playground.document.instance.costs.length(0, 1) == pytest.approx(5003.8, abs=0.1)
    assert cells.index(1, 1).data() == "0"


@pytest.mark.parametrize(
    ("text", "names", "cost"),
    [
        ("A B 7", ["A", "B"], 7),
        ("1-2 -3", ["1", "2"], -3),
        ("a,b,0", ["a", "b"], 0),
        ("A – B: 2,5", ["A", "B"], 2.5),
        ("New York, Le Mans, 1e3", ["New York", "Le Mans"], 1000),
    ],
)
def test_an_edge_may_be_typed_in_several_ways(text, names, cost):
    assert read_edge(text) == (names, cost)


@pytest.mark.parametrize("text", ["", "nan", str(inf), "1,200", "1e999"])
def test_what_is_no_clear_cost_is_refused(text):
    with pytest.raises(dt.DegtreeError):
        read_cost(text)

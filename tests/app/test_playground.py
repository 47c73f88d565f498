import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QHeaderView,
    QLabel,
)

import degtree_core as dt
from degtree_app.model import commands
from degtree_app.window.panels import narration
from degtree_app.window.parts.appearance import colours
from degtree_app.window.parts.linked_text import LinkedText, MarkedUpLine
from degtree_core.processes import living_children
from degtree_core.render.theme import DARK, THEMES
from tests.samples import contrast


def pixels(widget):
    image = widget.grab().toImage()
    return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), -1, 4).astype(int)


def test_it_opens_on_a_lock_and_steps_through_it_both_ways(user):
    before = pixels(user.canvas)
    user.key("Right")
    candidates = user.side.candidates.list
    assert candidates.topLevelItem(0).text(0) == "0–4 out, 3–4 in"
    user.key("Right", "Right")
    assert "it is locked" in user.narration and user.canvas.moment.state.mark(0) == "locked"
    assert user.side.pseudocode.line == 5
    assert user.side.figures.values["excess"].text() == "2"
    user.key("Left", "Left", "Left")
    user.wait(lambda: not user.playback.active)
    assert user.playback.position == 1 and np.array_equal(pixels(user.canvas), before)


def test_transport_keys(user):
    user.key("End")
    assert user.playback.position == 18
    assert "Done" in user.narration
    user.key("Home", "PgDown", "PgDown", "PgUp")
    assert user.playback.position == 1
    user.key("G")
    user.type("7")
    assert user.playback.position == 7
    user.key("Home", "D", "Right", "Right")
    assert user.playback.position == 3  # the weighing is skipped
    scrubber = user.window.transport.scrubber
    QTest.mouseClick(scrubber, Qt.MouseButton.LeftButton, pos=QPoint(round(scrubber.x_of(7)), 9))
    assert user.playback.position == 7
    user.key(*["]"] * 5, "Space")
    assert user.playback.playing and user.playback.speed == 100
    user.wait(lambda: not user.playback.playing)
    assert user.playback.position == 18


def test_click_drag_remove_undo_redo(user):
    user.key("Ctrl+N")
    for k in range(10):
        user.click(QPoint(80 + 60 * k, 100 + 37 * (k * k % 7)))
    assert len(user.points) == 10 and len(user.canvas.moment.state.edges) == 9
    placed = user.points
    user.drag(user.spot(3), QPoint(300, 400), QPoint(310, 420))
    user.settle()
    assert user.spot(3) == QPoint(310, 420)
    assert user.runner.trace.solution.edges == dt.solve(user.points).edges
    user.key("Ctrl+Z")
    assert np.array_equal(user.points, placed)
    user.click(user.spot(2), Qt.MouseButton.RightButton)
    user.click(user.spot(0))
    user.key("Del")
    assert np.array_equal(user.points, np.delete(placed, [0, 2], axis=0))
    user.key("Ctrl+Z", "Ctrl+Z", "Ctrl+Y")
    assert np.array_equal(user.points, np.delete(placed, 2, axis=0))


def test_pan_zoom_and_fit(user):
    home, points = user.spot(0), user.points
    user.drag(QPoint(700, 30), QPoint(650, 60))
    assert user.spot(0) == home + QPoint(-50, 30) and user.points is points
    at, gap = QPointF(user.spot(0)), (user.spot(1) - user.spot(0)).x()
    wheel = QWheelEvent(
        at,
        at,
        QPoint(),
        QPoint(0, 480),
        Qt.MouseButton.NoButton,
        Qt.KeyboardModifier.NoModifier,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(user.canvas, wheel)
    assert (user.spot(0) - at.toPoint()).manhattanLength() <= 2 and (
        user.spot(1) - user.spot(0)
    ).x() > 2 * gap
    zoomed = user.spot(0)
    user.key("Ctrl+,", "Ctrl+,")  # a panel opens and closes again
    assert user.spot(0) == zoomed
    user.key("F")
    assert user.spot(0) == home


def test_points_can_be_edited_by_keyboard_alone(user):
    before = user.points
    user.key("N", "N", "Shift+Right")
    assert user.points[1, 0] > before[1, 0] and user.points[1, 1] == pytest.approx(before[1, 1])
    user.key("T", "Down", "F2")
    user.type("41.5")
    user.wait(lambda: 41.5 in user.points[:, 0])
    user.key("F2")
    user.type("nan")
    user.wait(lambda: "not finite" in user.notice)
    user.workspace.points.add.setFocus()
    user.key("Space")
    assert len(user.points) == len(before) + 1 and not user.playback.playing


def test_a_fitting_mst_says_so_and_offers_more(user):
    user.generate("grid", 4)
    assert "already fits" in user.narration
    user.press("Try star points")
    assert "stars" in user.playground.document.instance.generator


def test_generating_again_moves_to_the_next_seed(user):
    user.generate("uniform", 12, seed=5)
    user.press("Generate")
    assert user.playground.document.instance.generator["seed"] == 6
    user.generate("special", 5)
    assert "at least 11" in user.notice and len(user.points) == 12


def test_every_algorithm_plays_in_the_window(user):
    user.generate("special", 12)
    user.key("Ctrl+,")
    for name, algorithm in dt.ALGORITHMS.items():
        user.choose(name)
        assert user.runner.trace.solution.algorithm == name and algorithm.serves(
            user.window.toolbar.delta.value()
        )
        assert set(user.workspace.options.controls) == {option.name for option in algorithm.options}
        for k in range(min(user.playback.length, 14) + 1):
            user.playback.seek(k)
            user.canvas.repaint()
        promise = algorithm.promise({}, user.runner.settings.delta)
        assert (promise in user.side.outcome.guarantee.text()) == (
            promise != "none" and not promise.startswith("optimal")
        )
    assert not user.notice


def test_a_delta_that_is_not_served_is_refused(user):
    user.choose("kry")
    user.key("2")
    assert "serves only δ = 3" in user.notice and user.runner.settings.delta == 3


def test_root_and_alleles(user):
    user.choose("rpm")
    user.key("Ctrl+,", "R")
    user.click(user.spot(6))
    assert (
        user.runner.trace.solution.options["root"]
        == 6
        == user.workspace.options.controls["root"].value()
    )
    table = user.workspace.options.controls["alleles"]
    table.setFocus()
    table.setCurrentIndex(table.model().index(6, 0))
    user.key("F2")
    user.type("15")
    user.wait(lambda: user.runner.trace.solution.options["alleles"])
    assert user.runner.trace[2].add == [(6, 15)]  # the farthest point
    user.click(user.spot(0), Qt.MouseButton.RightButton)
    assert user.runner.trace.solution.options["root"] == 5 and not user.notice


def test_the_gap_and_the_optimum_overlay(user):
    user.menu("Learn", "Gallery", "misses the optimum")
    user.wait(lambda: "14.1% above the optimum" in user.side.outcome.result.text())
    extra, missing = user.canvas.moment.extras
    assert len(extra.edges) == len(missing.edges) == 3
    user.key("O")
    assert not user.canvas.moment.extras


def test_a_long_run_shows_progress_and_can_be_cancelled(user):
    user.key("2")
    commands.generate_points(user.window.session, "uniform", 20_000, 1)
    user.wait(lambda: user.runner.solver.progress > 0 and user.window.status.cancel.isVisible())
    user.press("Cancel")
    user.wait(lambda: user.runner.trace)
    assert user.runner.trace.status == "cancelled"
    assert user.playback.position == len(user.runner.trace) > 2
    assert "was cancelled" in user.narration
    user.generate("uniform", 500)
    assert len(user.runner.trace.solution.instance) == 500


def test_cancelling_exact_keeps_its_best_tree(user):
    user.key("2")
    user.generate("uniform", 900)
    user.runner.choose("exact")
    user.key("Esc")
    user.settle()
    assert dt.check(user.runner.trace.solution) == [] and not user.runner.trace.solution.optimal


def test_a_solver_that_dies_gives_a_message(user):
    user.runner.choose("mhc")
    user.runner.set_option("evaluations", 10**8)
    user.wait(lambda: user.runner.solver.progress > 0)
    for child in living_children():
        child.process.kill()
    user.wait(lambda: "solver process died" in user.notice)
    user.choose("christofides")
    assert user.runner.trace


def test_a_stale_result_never_replaces_a_newer_one(user):
    user.generate("special", 1500)
    shown = []
    user.playback.loaded.connect(
        lambda: shown.append(user.playback.trace.solution.instance.points[7, 0])
    )
    for x in range(20):
        user.playground.document.move(7, x, 0, dragging=True)
        user.qtbot.wait(15)
    user.settle()
    assert shown == sorted(shown) and shown[-1] == 19
    assert user.runner.trace.solution.edges == dt.solve(user.points).edges


@pytest.mark.parametrize("algorithm", ["dnls", "prim", "double-tree"])
def test_patching_the_still_layer_matches_a_full_redraw(user, algorithm):
    user.key("M", "2")
    user.generate("uniform", 3000)
    user.choose(algorithm)
    for k in (200, 201, 202, 203, 204, 260, 258):
        user.playback.seek(k)
        user.canvas.repaint()
    user.settle()
    patched = pixels(user.canvas)
    user.canvas._drawn = None
    assert (np.abs(pixels(user.canvas) - patched).max(axis=2) > 60).sum() <= 3


def test_small_steps_are_magnified_or_followed(user):
    user.generate("special", 100)
    user.key("S")
    user.canvas.repaint()
    assert user.canvas.magnifier.showing
    scale = user.canvas.viewport.scale
    user.key("Shift+F")
    user.wait(lambda: user.canvas.viewport.scale > 3 * scale)


def test_thousands_of_frames(user):
    """Some releases of PySide6 abort after about a thousand."""
    user.choose("prim")
    user.key("Space")
    for _ in range(4000):
        user.playback.tick(1 / 170)
        user.canvas.repaint()
    assert user.playback.position > 20


def test_presentation_theme_and_motion(user, start):
    small = user.side.narration.sentence.fontMetrics().height()
    user.key("F5", "PgDown", "PgDown")
    assert user.window.isFullScreen() and not user.window.menuBar().isVisible()
    assert (
        user.playback.position == 3
        and user.window.caption.narration.sentence.fontMetrics().height() > small
    )
    user.key("Esc")
    user.wait(lambda: not user.window.isFullScreen())
    assert user.window.menuBar().isVisible()
    user.menu("View", "Theme", "Dark")
    user.menu("View", "Reduced motion")
    user.key("Home", "S")
    assert not user.playback.active
    user.window.resize(790, 600)
    user.qtbot.wait(10)
    height = user.window.height()
    assert user.window.width() <= 960  # a 1920-pixel screen at 200%
    user.window.close()
    again = start()
    assert again.canvas.grab().toImage().pixelColor(1, 1).name().upper() == DARK.paper
    assert not again.playback.animate and again.window.height() == height


def test_controls_have_names_and_narration_is_announced(user, monkeypatch):
    user.key("C", "E")
    for kind in (QAbstractButton, QAbstractSpinBox, QComboBox, QAbstractItemView):
        for widget in user.window.findChildren(kind):
            inner = (
                isinstance(widget, QHeaderView)
                or widget.objectName()
                or widget.window() is not user.window
            )
            corner = isinstance(widget.parent(), QAbstractItemView)
            assert inner or corner or widget.accessibleName() or widget.text()
    assert all(
        label.textFormat() == Qt.TextFormat.PlainText
        or isinstance(label, LinkedText | MarkedUpLine)
        for label in user.window.findChildren(QLabel)
    )
    spoken = []
    monkeypatch.setattr(narration, "announce", lambda _, text: spoken.append(text))
    user.key("Esc")
    user.settle()
    user.key("Esc", "S")
    assert spoken[-1].startswith("Swap 0–4")


def test_the_shortcuts_are_listed_and_none_is_used_twice(user):
    keys = [key.toString() for action in user.window.actions() for key in action.shortcuts()]
    assert len(keys) == len(set(keys)) > 50 and "" not in keys
    user.key("F1")
    [table] = [
        view
        for view in user.window.findChildren(QAbstractItemView)
        if view.accessibleName() == "Keys and mouse"
    ]
    assert table.model().rowCount() > 50


def test_the_banners_have_contrast():
    for theme in THEMES.values():
        named = colours(theme)
        for ink in ("ink", "good", "alert", "muted"):
            assert (
                min(contrast(named[ink], named[ground]) for ground in ("lit", "warned", "panel"))
                >= 4.5
            )


def test_a_slow_drag_shows_sketches_and_ends_on_the_narrated_run(user, monkeypatch):
    monkeypatch.setattr("degtree_app.model.runner.DRAG_SECONDS", 0)
    document = user.playground.document
    document.move(2, 46, 50, dragging=True)
    user.settle()
    sketch = user.runner.trace
    document.end_drag()
    user.settle()
    assert user.runner.trace == dt.trace(document.instance) != sketch
    assert [(s.add, s.marks) for s in sketch] == [(s.add, s.marks) for s in user.runner.trace]


def test_a_packed_run_shows_and_saves_like_any_other(user, monkeypatch, tmp_path):
    monkeypatch.setattr("degtree_core.model.trace.PACKED_FROM", 5)
    user.generate("special", 30)
    assert not isinstance(user.runner.trace[0].add, list)
    user.canvas.repaint()
    user.paths[:] = [tmp_path / "run.json", tmp_path / "run.html"]
    for key in ("Ctrl+T", "Ctrl+Shift+E"):
        user.key(key)
        user.settle()
    assert dt.load(tmp_path / "run.json") == dt.trace(dt.generate("special", 30, 1))
    assert (tmp_path / "run.html").exists() and not user.notice


def test_the_legend_forgets_the_magnifier_of_other_points(user):
    user.generate("special", 100)
    user.key("Right", "Right")
    user.canvas.repaint()
    assert user.canvas.magnifier.sheets(user.canvas.moment)
    user.generate("uniform", 5)
    assert not user.canvas.magnifier.sheets(user.canvas.moment)

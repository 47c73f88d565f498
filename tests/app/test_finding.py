"""Finding an instance, a move and a difference, in the window."""

import csv

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

import degtree_core as dt


def test_a_win_is_found_and_each_pane_has_its_own_options(user):
    user.key("Ctrl+F")
    page, comparison = user.workspace.generate, user.playground.comparison
    page.event_box.setCurrentIndex(page.event_box.findData("win"))
    user.press("Find the next")
    user.settle()
    prim, dnls = (trace.solution for trace in comparison.results)
    assert (prim.algorithm, dnls.algorithm) == ("prim", "dnls")
    assert prim.weight < dnls.weight
    user.choose("prim", user.workspace.compare_view.panes[1].algorithm)
    user.press("Options of pane 2")
    user.workspace.options.controls["root"].setValue(5)
    user.settle()
    assert [trace.solution.options["root"] for trace in comparison.results] == [0, 5]
    user.press("First difference")
    assert [comparison.position(pane) for pane in (0, 1)] == [3, 3]


def test_the_stars_are_set_for_the_instance_on_show(user):
    user.generate("special", 40)
    user.key("Ctrl+F")
    user.workspace.generate.shares[0].setValue(0)
    assert user.playground.document.instance == dt.generate("special", 40, 1, four_stars=0)


def test_a_click_on_the_dearest_move_goes_to_its_step(user, tmp_path):
    user.key("Shift+M")
    table, left = user.workspace.moves.table, Qt.MouseButton.LeftButton
    header = table.horizontalHeader()
    QTest.mouseClick(header.viewport(), left, pos=QPoint(header.sectionPosition(3) + 20, 5))
    QTest.mouseClick(table.viewport(), left, pos=QPoint(10, 10))
    assert user.playback.position == 11
    assert "+3.34" in user.narration
    user.paths.append(tmp_path / "moves.csv")
    user.press("Export as CSV")
    rows = list(csv.DictReader((tmp_path / "moves.csv").read_text("utf-8").splitlines()))
    assert max(rows, key=lambda row: float(row["change"]))["step"] == "11"

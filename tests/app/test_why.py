"""Proofs, Raise the bound and the search tree, with the mouse and the keys."""

import highspy
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from degtree_app.model.launch import Launch
from degtree_core.teaching import lessons


def test_why_opens_the_proof_whose_numbers_follow_a_drag(user):
    user.choose("double-tree")
    user.settle()
    user.press("Why?")
    user.settle()
    user.key("Right")
    figures = user.side.narration.inequality.figures
    before, start = figures.text(), user.spot(3)
    user.drag(start, start + QPoint(20, 10), start + QPoint(40, 20))
    user.settle()
    user.wait(lambda: figures.text() not in ("", before))
    assert user.playback.position == 2
    assert not user.side.figures.isVisible()
    user.key("Ctrl+L")
    assert "is no run" in user.notice


def test_a_launch_can_ask_for_a_proof(start):
    user = start(**Launch(step=3).proving("kry")._asdict())
    user.settle()
    assert (user.runner.title, user.playback.position) == ("Why KRY is within 1.5 × MST", 3)


def test_a_student_raises_the_bound_checks_a_node_and_exports_the_program(user, tmp_path):
    gap = lessons.gallery()["gap"]
    user.playground.open(gap.instance, settings=gap.settings, position=None)
    user.settle()
    tree = user.workspace.run_view.search_tree
    tree.repaint()
    QTest.mouseClick(
        tree, Qt.MouseButton.LeftButton, pos=QPoint(*map(round, tree.picture.pixel_of(5)))
    )
    assert user.narration.startswith("Node 2 forbids A–E")

    user.key("Shift+R")
    user.qtbot.wait(1)
    assert not tree.isVisible()
    user.click(user.spot(0))
    user.key("Shift+Up", "Up", "Up", "Down")
    assert user.side.bound.value.text() == "5.5"
    user.press("Hint")
    user.press("Do it")
    assert user.session.mode.now.bound > 37 + 4

    user.paths.append(tmp_path / "gap.mps")
    user.menu("File", "Export the integer program")
    user.settle()
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.readModel(str(tmp_path / "gap.mps"))
    solver.run()
    assert solver.getObjectiveValue() == pytest.approx(51)

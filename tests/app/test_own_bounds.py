"""Setting a vertex's own bound in the window."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import degtree_core as dt
from degtree_core.catalogue import Catalogue
from degtree_core.teaching import lessons


def degree(user, vertex):
    user.settle()
    return sum(vertex in link for link in user.runner.trace.solution.edges)


def test_by_keyboard_by_mouse_and_by_table_with_undo(user):
    user.click(user.spot(0))
    user.key("Shift+B")
    user.type("5")
    assert degree(user, 0) == 5
    box = user.workspace.run_view.bound_box.bound
    QTest.mouseClick(box, Qt.MouseButton.LeftButton, pos=box.rect().bottomRight() * 0.88)
    assert degree(user, 0) == 4
    user.canvas.setFocus()
    user.key("T")
    cells = user.workspace.points.table.cells
    user.wait(cells.rowCount)
    cells.setData(cells.index(6, 3), "2")
    assert degree(user, 6) == 2
    user.canvas.setFocus()
    user.key("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert user.playground.document.instance.bounds is None and degree(user, 0) == 3


def test_an_algorithm_that_cannot_obey_names_those_that_can(user):
    user.playground.document.set_bound(0, 1)
    assert user.runner.trace is None and "cannot obey a bound below 2" in user.narration
    user.press("Use δ-Prim")
    assert degree(user, 0) == 1


def test_the_lessons_on_bounds_and_worst_cases_show_what_they_claim():
    hubs, worst = (
        lessons.read_lesson(path, Catalogue()).screens
        for path in lessons.built_in()
        if path.stem.endswith(("hubs-and-terminals", "worst-cases"))
    )

    def ratio(screen):
        solution = dt.solve(screen.instance, screen.settings.algorithm, screen.settings.delta)
        return solution.weight / solution.mst_weight

    assert round(ratio(hubs[0]), 2) == 1.11
    assert [sum(v in link for link in hubs[1].instance.mst.tolist()) for v in (0, 4)] == [4, 2]
    assert sum(hubs[3].instance.bounds) == 20 and hubs[3].instance.bounds.count(1) == 8
    assert ratio(worst[0]) == 1 and round(ratio(worst[1]), 4) == 1.1036

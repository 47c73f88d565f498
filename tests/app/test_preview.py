"""The preview of a doubtful file follows each choice."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QPushButton, QWidget

from degtree_app.model.workers import Worker
from degtree_app.window.shell import preview
from degtree_core.io import Ambiguous, ReadOptions, read


@pytest.fixture(scope="module")
def worker():
    worker = Worker()
    yield worker
    worker.close()


@pytest.fixture
def opened(qtbot, worker):
    parent = QWidget()
    qtbot.addWidget(parent)

    def open_preview(text):
        try:
            outcome = read(text.encode(), "pasted text")
        except Ambiguous as error:
            outcome = error
        assert preview.is_doubtful(outcome)
        dialog = preview.Preview(parent, worker, text.encode(), ReadOptions(), outcome)
        dialog.show()
        return Driver(dialog, qtbot)

    return open_preview


class Driver:
    def __init__(self, dialog, qtbot):
        self.dialog, self.qtbot = dialog, qtbot

    def choose(self, field, text):
        picker = self.dialog.pickers[field]
        assert picker.isVisible() and picker.isEnabled() and picker.findText(text) >= 0
        picker.setCurrentText(text)
        return self.points

    def press(self, title):
        (pressed,) = (one for one in self.buttons if one.text() == title)
        pressed.click()
        return self.points

    @property
    def buttons(self):
        QApplication.processEvents()  # a layout shows its new widgets only then
        return [one for one in self.dialog.offers.findChildren(QPushButton) if not one.isHidden()]

    @property
    def points(self):
        self.qtbot.waitUntil(lambda: self.dialog.summary.text() != "Reading…", timeout=20_000)
        reading = self.dialog.reading
        assert self.dialog.open_button.isEnabled() == bool(reading)
        assert self.dialog.plot.instance is (reading and reading.document)
        return reading and reading.document.points.tolist()

    @property
    def message(self):
        return self.dialog.message.text()


def test_a_first_row_can_be_skipped(opened):
    user = opened("3 2\n1 5\n4 7\n8 9\n")
    assert len(user.points) == 4 and "may be a count" in user.message and "--" not in user.message
    assert user.choose("header", "is a header") == [[1, 5], [4, 7], [8, 9]]
    assert len(user.choose("header", "is data")) == 4 and "nothing is left" in user.message


def test_columns_are_chosen_and_swapped(opened):
    user = opened("a,b,c,<b>d</b>\n7,1,2,p\n9,3,4,q\n")
    assert user.points == [[7, 1], [9, 3]] and "3 columns could be x and y" in user.message
    assert user.choose("x", "c") == [[2, 1], [4, 3]]
    assert user.choose("x", "b") == [[1, 2], [3, 4]]
    user.choose("Label", "<b>d</b>")
    user.choose("Bound", "a")
    instance = user.dialog.reading.document
    assert (instance.labels, instance.bounds) == (("p", "q"), (7, 9))
    assert user.choose("y", "<b>d</b>") is None and "On line 2, y is 'p'" in user.message


def test_a_refused_file_opens_only_once_it_is_settled(opened):
    user = opened("1,234\t5,678\n")
    assert user.points is None and "decimals or thousands" in user.message
    assert user.choose("decimal", "point: 1,234.5") == [[1234, 5678]]
    user.qtbot.mouseClick(user.dialog.open_button, Qt.MouseButton.LeftButton)
    assert user.dialog.result() == preview.QDialog.DialogCode.Accepted


def test_an_instance_is_picked(opened):
    user = opened("2\n2\n1 2\n3 4\n3\n5 6\n7 8\n9 1\n")
    assert user.choose("part", "2: 3 points") == [[5, 6], [7, 8], [9, 1]]


def test_rows_turned_into_columns_stay_so_when_x_and_y_are_swapped(opened):
    user = opened("1 2 3 4 5\n6 7 8 9 0\n")
    assert user.choose("x", "column 2")[:2] == [[6, 1], [7, 2]]
    assert user.choose("points_in", "one a row") == [[1, 2], [6, 7]]


def test_a_pair_can_be_declared_a_place(opened):
    user = opened('name,coordinates\nA,"60.5, 10"\nB,"61, 11"\n')
    user.choose("places", "latitude, longitude")
    assert user.dialog.reading.document.places.degrees.tolist() == [[10, 60.5], [11, 61]]
    assert "km" in user.dialog.summary.text()
    assert user.choose("places", "plane, as written") == [[60.5, 10], [61, 11]]


def test_a_reading_under_way_cannot_be_opened_and_the_last_choice_wins(opened):
    user = opened("3 2\n1 5\n4 7\n8 9\n")
    user.dialog.pickers["header"].setCurrentText("is a header")
    user.dialog.pickers["x"].setCurrentText("column 2")
    assert not user.dialog.open_button.isEnabled()
    assert user.points == [[5, 1], [7, 4], [9, 8]]


def test_bad_cells_are_marked_however_far_down_and_their_rows_can_be_left_out(opened):
    user = opened("site,east,north\na,0,0\nd,n/a,3\n" + "b,10,1\n" * 500 + "e,4,\n")
    assert len(user.points) == 501 and "line 3" in user.message
    assert user.dialog.open_button.text() == "Open without 2 rows"
    cells = user.dialog.table.cells
    assert cells.index(1, 1).data() == "⚠ n/a"
    assert cells.index(cells.rowCount() - 1, 2).data() == "⚠ empty"


def test_a_graph_is_told_as_one_and_a_large_cost_can_mean_no_edge(opened):
    user = opened(",A,B,C,D\nA,0,2,999,1\nB,2,0,3,999\nC,999,3,0,4\nD,1,999,4,0\n")
    assert user.dialog.summary.text() == "4 vertices and 6 edges; not to scale"
    user.press("Read 999 as no edge")
    assert user.dialog.pickers["no_edge"].currentText() == "as 999"
    assert user.dialog.reading.document.costs.edge_count == 4


def test_edges_can_be_read_as_points_instead(opened):
    user = opened("1 2 4\n1 3 1\n2 3 6\n3 4 5\n")
    assert user.dialog.reading.document.costs.edge_count == 4
    user.choose("read_as", "points")
    assert user.points == [[1, 2], [1, 3], [2, 3], [3, 4]]


def test_a_refusal_has_a_button_for_each_remedy_and_a_press_can_be_undone(opened):
    user = opened(",A,B,C\nA,0,2,7\nB,4,0,5\nC,7,5,0\n")
    assert user.points is None
    assert "symmetrise" not in user.message
    user.press("Use the mean")
    assert user.dialog.reading.document.costs.length(0, 1) == 3
    assert user.press("Undo") is None
    user.press("Use the higher cost")
    assert user.dialog.reading.document.costs.length(0, 1) == 4

"""What can be read from the screen: at the pointer, in a hall, on a laptop and in the dark."""

import pytest
from PySide6.QtCore import QPoint, QSize
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import degtree_core as dt
from degtree_app.model.modes.break_it import time_left
from degtree_core.render.drawing import Drawing
from tests.samples import contrast


def read_at(user, at):
    QTest.mouseMove(user.canvas, at + QPoint(1, 0))
    QTest.mouseMove(user.canvas, at)
    canvas = user.canvas
    drawing = Drawing(canvas.moment, canvas.sheet, canvas.appearance.theme)
    return canvas.readout and canvas.readout.text(drawing)


def test_the_pointer_and_one_key_give_lengths(user):
    user.playground.open(dt.Instance([(0, 0), (30, 0), (0, 40), (-20, -1)]))
    user.key("2")
    user.settle()
    QTest.qWait(20)
    assert read_at(user, user.spot(0, 1)) == "0–1: length 30.00"
    assert read_at(user, user.spot(1, 2)) is None
    user.key("W")
    user.click(user.spot(0, 2))
    user.click(user.spot(1))
    assert read_at(user, user.spot(1, 2)).startswith("length 2")
    reading = read_at(user, user.spot(2))
    assert reading.startswith("1–2: length 50.00") and "+10.00" in reading
    assert not user.canvas.moment.lengths
    user.key("Shift+L")
    assert user.canvas.moment.lengths


def test_presenting_names_the_run_and_says_how_to_leave(user):
    user.key("F5")
    window = user.window
    window.appearance.suit(QSize(1280, 720), True)
    assert (
        window.presentation_bar.isVisible()
        and window.presentation_bar.title.text() == "DNLS, δ = 3"
    )
    sentence = window.caption.narration.sentence
    assert sentence.isVisible() and sentence.font().pixelSize() >= 24
    assert user.canvas.sheet.zoom >= 1.6
    user.press("Leave the presentation")
    assert not (window.presentation_bar.isVisible() or sentence.isVisible())


def test_a_laptop_shows_the_result_and_four_whole_sentences(user):
    user.window.resize(1280, 640)
    user.playback.seek(2)
    user.wait(lambda: user.side.height() == user.side.parentWidget().height())
    user.key("C")
    for _ in range(2):
        user.press("Add a pane")
    user.settle()
    playback = user.session.mode.playback
    for k in (1, 2, playback.length // 2, playback.length):
        playback.seek(k)
        QTest.qWait(5)
        assert not any(
            pane.words.verticalScrollBar().maximum() for pane in user.workspace.view.shown
        )
    least = user.window.minimumSizeHint()
    assert user.window.height() == 640 and least.width() < 1100 and least.height() < 560


def test_fields_keep_their_outlines_in_the_dark(user):
    user.window.appearance.choose("dark")
    QApplication.processEvents()
    bar, panel = user.window.toolbar, user.window.appearance.theme.panel
    for field in (bar.algorithm, bar.delta):
        picture = field.grab().toImage()
        top = [picture.pixelColor(12, y).name() for y in range(3)]
        assert max(contrast(colour, panel) for colour in top) > 2.5


@pytest.mark.parametrize(
    ("seconds", "text"), [(1, "5 seconds"), (58, "1 minute"), (370, "6 minutes"), (9000, "2 hours")]
)
def test_a_search_says_how_long_it_will_take(seconds, text):
    assert time_left(seconds) == f"about {text} left"


def test_a_small_picture_in_a_hall_keeps_room_for_its_lengths(user):
    user.window.resize(1280, 720)
    user.window.appearance.suit(QSize(1280, 720), True)
    zooms = []
    for height in (500, 300):
        user.canvas.resize(820, height)
        user.canvas.fit(user.points)
        zooms.append(user.canvas.sheet.zoom)
    assert zooms[0] > 1.6 and 1 <= zooms[1] < 1.1


def test_predict_starts_with_the_lengths_and_enter_goes_on(user):
    user.key("P")
    assert user.canvas.moment.lengths
    user.click(user.spot(0, 4))
    user.join(1, 4)
    user.settle()
    labels = [one.label for one in user.session.moment().extras if len(one.edges)]
    assert labels == ["you both remove", "your new edge", "DNLS adds"]
    user.key("Return")
    user.wait(lambda: "Which state" in user.workspace.banner.prompt.text())
    user.key("Esc")
    assert not user.session.show_lengths


def test_the_lps_value_heads_its_rows_in_a_low_window(user):
    user.window.resize(1280, 640)
    user.menu("Learn", "Gallery", "An LP takes half")
    user.settle()
    rows = user.side.candidates.list
    for k, value in ((2, "56.5"), (4, "56.5"), (5, "54")):
        user.playback.seek(k)
        user.wait(lambda value=value: rows.isVisible() and rows.topLevelItem(0).text(2) == value)
        user.wait(lambda: user.side.height() == user.side.parentWidget().height())


def test_a_projector_shows_all_of_dnlss_panel_and_names_each_pane(user):
    user.key("F5")
    user.window.showNormal()
    user.window.resize(1280, 720)
    user.wait(lambda: user.window.size() == QSize(1280, 720))
    for k in (2, user.playback.length):
        user.playback.seek(k)
        user.wait(lambda: user.side.height() == user.side.parentWidget().height())
    assert user.side.outcome.result.isVisible()
    user.key("C")
    user.settle()
    pane = user.workspace.view.shown[0]
    assert pane.title.text().split() == ["DNLS,", "δ", "=", "3"]
    assert not pane.algorithm.isVisible()
    user.press("Edit while presenting")
    assert pane.algorithm.isVisible()


def test_a_lesson_and_its_arithmetic_fit_a_small_projector(user):
    user.menu("Learn", "Lessons", "Raise the bound")
    user.key("F5")
    user.settle()
    user.window.showNormal()
    for _ in range(3):  # the type shrinks with the window, which can then shrink further
        user.window.resize(800, 600)
        QTest.qWait(50)
    assert user.window.width() == 800
    assert user.side.width() == user.side.parentWidget().width()
    assert user.canvas.width() >= 280

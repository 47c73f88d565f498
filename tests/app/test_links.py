"""The words and the picture light each other."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest


def lit(user):
    return [
        (list(overlay.vertices), [tuple(link) for link in overlay.edges])
        for overlay in user.session.moment().extras
    ]


def test_a_name_in_the_sentence_lights_its_vertex_and_the_reverse(user):
    sentence = user.side.narration.sentence
    [place] = [k for k, piece in enumerate(sentence.pieces) if list(piece.vertices) == [6]]
    sentence.linkHovered.emit(str(place))
    assert lit(user) == [([6], [])]
    sentence.linkHovered.emit("")
    assert lit(user) == []
    QTest.mouseMove(user.canvas, user.spot(6))
    assert sentence.marked == [place]
    QTest.mouseMove(user.canvas, QPoint(3, 3))
    assert sentence.marked == []


def test_a_candidate_is_lit_and_previewed_without_changing_the_run(user):
    user.key("Right")
    rows = user.side.candidates.list
    user.wait(rows.isVisible)
    at = rows.visualItemRect(rows.topLevelItem(1)).center()
    QTest.mouseMove(rows.viewport(), at)
    assert lit(user) == [([], [(6, 9), (8, 9)])]
    QTest.mouseClick(rows.viewport(), Qt.MouseButton.LeftButton, pos=at)
    assert "6–9 would leave" in user.narration and user.session.moment().state.degree[6] == 3
    user.key("Esc")
    assert user.session.moment().state.degree[6] == 4 and user.playback.position == 2


def test_predict_shows_nothing_of_the_future(user):
    user.key("P")
    assert user.side.outcome.result.text() == "The result comes at the end."
    user.key("Esc")
    assert "1.0244" in user.side.outcome.result.text()

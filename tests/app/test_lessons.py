"""Lessons in the window: one question at a time, a reason for every answer, and an end."""

from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from degtree_app.model.modes.table import ACTIVITIES
from degtree_core import DegtreeError
from degtree_core.catalogue import Catalogue
from degtree_core.teaching import lessons
from degtree_core.teaching.rich_text import to_plain

STORED = Path(__file__).parents[1] / "stored"


def answer(user, number):
    quiz = user.workspace.lesson.quiz
    user.qtbot.wait(1)
    QTest.mouseClick(quiz.answers[number - 1], Qt.MouseButton.LeftButton)
    user.settle()
    return f"{quiz.verdict.text()} {quiz.reason.text()}".strip()


def go_on(user):
    QTest.mouseClick(user.workspace.lesson.next, Qt.MouseButton.LeftButton)
    user.settle()


def opened(user, path):
    user.paths.append(path)
    user.key("Ctrl+O")
    user.settle()


def test_every_lesson_can_be_taken_and_leads_to_the_next(user):
    page = user.workspace.lesson
    user.menu("Learn", "Lessons", "Why degree 5")
    for path in lessons.built_in():
        for screen in lessons.read_lesson(path, Catalogue()).screens:
            user.settle()
            assert page.text.text() == to_plain(screen.text)
            assert not user.notice
            activity = ACTIVITIES.get(screen.activity)
            assert not activity or isinstance(user.session.mode, activity.make)
            assert user.runner.claim is screen.proof
            assert (user.session.mode.view == "compare") == bool(screen.compare)
            for number, reply in enumerate(screen.question.replies if screen.question else (), 1):
                said, shown = answer(user, number), reply.evidence or screen
                assert said.startswith("Right" if number == screen.question.answer else "Not quite")
                assert said.endswith(to_plain(reply.text))
                assert not user.notice
                assert user.playground.document.instance == shown.instance
                assert (page.text.text() == to_plain(screen.text)) == (shown is screen)
            go_on(user)
        assert "finished" in page.heading.text()
        assert (user.session.mode.title, user.session.mode.view) == ("", "run")
        go_on(user)
    assert user.session.lesson is None


def test_a_question_waits_for_the_activity_and_an_answer_shows_its_run(user):
    opened(user, STORED / "lesson-v3.toml")
    page = user.workspace.lesson
    assert user.session.mode.title == "Predict" and not page.quiz.isVisible()
    go_on(user)
    assert not user.session.mode.title and page.quiz.isVisible()
    assert answer(user, 1).endswith("Here it rises by 4.") and "changes by +4" in user.narration
    assert answer(user, 2).startswith("Right.") and page.quiz.isVisible()
    assert not user.session.mode.title


def test_finishing_ends_the_activity(user, tmp_path):
    text = (STORED / "lesson-v3.toml").read_text("utf-8").partition("[screen.question]")[0]
    (tmp_path / "two.toml").write_text(
        f'{text}[[screen]]\ntext = "."\nactivity = "predict"', "utf-8"
    )
    opened(user, tmp_path / "two.toml")
    go_on(user)
    assert user.session.mode.title == "Predict"
    go_on(user)
    assert not user.session.mode.title and user.workspace.lesson.next.text() == "Close"


def test_a_teachers_older_lesson_opens_and_its_faults_are_named(user, tmp_path):
    opened(user, STORED / "lesson-v1.toml")
    go_on(user)
    go_on(user)
    assert answer(user, 1) == "Not quite. Try another."
    assert answer(user, 3).startswith("Right. Growth passed close by")
    for version, old, new, cause in (
        (1, "step = 5", "stpe = 5", "screen 2, there is no setting 'stpe'"),
        (1, "answer = 3", "answer = 9", "from 1 to 3"),
        (1, "version = 1", "version = 99", "upgrade"),
        (1, 'title = "Your', "title = Your", "line"),
        (3, "version = 3", "version = 2", "need version = 3"),
        (3, "{ step = 3 }", "{ stpe = 3 }", "there is no setting 'stpe'"),
        (3, "[1, 4, 14]", "[1, 9, 14]", "names vertex 9"),
    ):
        text = (STORED / f"lesson-v{version}.toml").read_text("utf-8")
        (tmp_path / "bad.toml").write_text(text.replace(old, new), "utf-8")
        with pytest.raises(DegtreeError, match=cause):
            lessons.read_lesson(tmp_path / "bad.toml", Catalogue())
    opened(user, tmp_path / "bad.toml")
    assert "Cannot read the lesson" in user.notice

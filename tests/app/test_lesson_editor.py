"""The lesson editor in the window: typing, saving, the guard on unsaved work, and a crash."""

import shutil

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from degtree_core.catalogue import Catalogue
from degtree_core.teaching import lessons
from degtree_core.teaching.rich_text import to_html
from tests.presenters.test_views import STORED


def write(user, box, text):
    user.qtbot.wait(1)
    QTest.mouseClick(box.viewport(), Qt.MouseButton.LeftButton)
    QTest.keyClicks(box, text)


def test_a_lesson_is_typed_tried_and_saved(user, tmp_path):
    editor = user.workspace.editor
    user.key("Right", "Shift+A")
    user.wait(editor.text.hasFocus)
    write(user, editor.text, "A *swap* costs c~uv~ <b>, 2 or 3.")  # none of it is a shortcut here
    user.press("Add a question")
    write(user, editor.question.ask, "Which?")
    for card, text in zip(editor.question.choices, ("One", "n^2^"), strict=True):
        write(user, card.text, text)
    editor.question.choices[1].right.click()
    user.key("C")
    assert user.session.mode.view == "run"  # the key went to the box
    user.key("Backspace", "Esc", "C")
    user.settle()
    user.key("Home", "Right", "Right")
    position = user.session.mode.playback.position
    user.press("Add to lesson")
    user.wait(editor.text.hasFocus)
    user.key("Esc")
    assert user.session.mode.view == "compare"
    user.press("Move the screen up")
    user.press("Try it")
    user.settle()
    assert (user.session.mode.view, user.session.mode.playback.position) == ("compare", position)
    user.press("Next")
    page = user.workspace.lesson
    assert page.text.text() == "A swap costs cuv <b>, 2 or 3."
    page.quiz.answers[1].click()
    assert page.quiz.verdict.text() == "Right."
    user.press("Back to the editor")
    user.paths.append(tmp_path / "mine.toml")
    user.key("Ctrl+S")
    assert editor.status.text().startswith("Saved as mine.toml.")
    assert not user.window.isWindowModified()
    screen = lessons.read_lesson(tmp_path / "mine.toml", Catalogue()).screens[1]
    assert to_html(screen.question.choices[1], inline=True) == "n<sup>2</sup>"
    assert (screen.step, screen.question.answer) == (2, 2)


def test_an_unsaved_lesson_is_guarded_and_survives_a_crash(start, tmp_path):
    user = start()
    user.menu("Learn", "Edit a copy", "Why DNLS locks")
    write(user, user.workspace.editor.text, "Mine. ")
    typed = user.session.draft.screen.text
    user.press("Close this panel")
    user.answers.append("Cancel")
    assert not user.window.close()
    assert user.asked == ["The lesson “Why DNLS locks (copy)” is not saved."]
    user.answers.append("Save")
    user.paths.append(lessons.built_in()[0])
    user.menu("Learn", "Make a lesson", "New lesson")
    assert "comes with degtree" in user.notice
    assert user.session.draft.screen.text == typed

    recovery = user.window.lesson_recovery
    assert recovery.flush()
    orphan = shutil.copy(recovery.path, recovery.path.with_name("orphan.toml"))
    again, went_on = start(), []
    again.answers.append("Restore")
    again.window.lesson_recovery.offer(lambda: went_on.append(True))
    again.wait(lambda: went_on)
    assert "the unsaved lesson “Why DNLS locks (copy)”" in again.asked[-1]
    assert again.workspace.editor.text.toPlainText() == typed.strip()
    assert again.window.isWindowModified()
    assert not orphan.exists()
    for one in (user, again):
        one.session.draft.start()


def test_a_file_written_by_hand_is_not_rewritten_unasked(user, tmp_path):
    path = shutil.copy(STORED / "lesson-v3.toml", tmp_path / "old.toml")
    user.paths += [path, None]
    user.menu("Learn", "Make a lesson", "Edit a lesson's file")
    assert "without its comments" in user.notice
    user.press("Save the lesson")
    assert path.read_bytes() == (STORED / "lesson-v3.toml").read_bytes()
    user.paths += [path, path]
    user.press("Save the lesson")
    user.menu("Learn", "Make a lesson", "Edit a lesson's file")
    user.session.draft.set_title("Mine now")
    user.press("Save the lesson")
    assert lessons.read_lesson(path, Catalogue()).title == "Mine now"
    path.write_text("changed elsewhere")
    user.answers.append("Cancel")
    user.press("Save the lesson")
    assert path.read_text() == "changed elsewhere"

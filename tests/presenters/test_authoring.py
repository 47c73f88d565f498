"""Making a lesson, with no window."""

import pytest

import degtree_core as dt
from degtree_app.model import authoring, commands
from degtree_app.model.modes.table import ACTIVITIES
from degtree_app.presenters.lesson import lesson_view
from degtree_app.presenters.lesson_editor import editor_view
from degtree_core.proofs import CLAIMS
from degtree_core.teaching import lessons
from degtree_core.teaching.lessons.writing import save_lesson
from degtree_core.teaching.rich_text import to_html
from tests.presenters.test_views import STAR, STORED


def add(session, text):
    authoring.add_to_lesson(session)
    session.draft.set_text(text)


def saved_and_read(session, folder):
    save_lesson(session.draft.lesson, folder / "mine.toml")
    return lessons.read_lesson(folder / "mine.toml", session.playground.catalogue)


def showing(session):
    runner = session.playground.runner
    edges = session.moment().state.edges.tolist()
    step = runner.playback.position
    return type(session.mode), runner.title, runner.settings[1:], step, edges, session.show_lengths


def test_a_saved_screen_shows_what_was_showing(session, tmp_path):
    runner, playback, seen = session.playground.runner, session.playground.playback, []

    def keep():
        add(session, "Words.")
        seen.append(showing(session))

    playback.seek(5)
    keep()
    runner.choose("prim", 2)
    runner.set_option("root", 3)
    commands.go_to_end(session)
    keep()
    commands.prove(session, CLAIMS["degree-five"])  # which takes no root
    assert authoring.screen_on_show(session).settings.options == {}
    commands.prove(session, CLAIMS["kry"])
    playback.seek(3)
    keep()
    session.playground.open(STAR)
    runner.choose("dnls", 3)
    for name in ("predict", "why-not", "switch-locks"):
        session.enter(ACTIVITIES[name].make)
        keep()
    lesson = saved_and_read(session, tmp_path)
    assert lesson.screens[1].step is None
    for place, expected in enumerate(seen):
        session.open_lesson(lesson, place)
        assert showing(session) == expected


def test_screens_are_reordered_and_a_removal_is_undone(session):
    draft, messages = session.draft, session.playground.messages
    for step in (1, 2, 3):
        session.playground.playback.seek(step)
        add(session, f"*Step* {step}")
    draft.move(-1)
    assert editor_view(draft).screens == ["1  Step 1", "2  Step 3", "3  Step 2"]
    authoring.remove_screen(session)
    assert editor_view(draft).screens == ["1  Step 1", "2  Step 2"]
    assert session.playground.playback.position == 2
    dict(messages.notice.offers)["Undo"]()
    assert [screen.step for screen in draft.lesson.screens] == [1, 3, 2]
    assert session.playground.playback.position == 3
    authoring.remove_screen(session)
    draft.set_text("Typed since, which Undo would lose.")
    assert messages.notice is None


def test_a_question_keeps_its_right_answer_as_choices_come_and_go(session, tmp_path):
    draft = session.draft
    add(session, "")
    assert editor_view(draft).status == "Not saved. Screen 1 has no words yet."
    draft.add_question()
    assert saved_and_read(session, tmp_path).screens[0].question.choices == ["", ""]
    draft.set_ask("Which?")
    draft.add_choice()
    for index, text in enumerate("abc"):
        assert editor_view(draft).status.endswith("has a blank choice.")
        draft.set_choice(index, text)
    draft.set_right_choice(2)
    draft.remove_choice(2)
    draft.remove_choice(0)
    session.playground.playback.seek(7)
    authoring.take_evidence(session, 0)
    assert [one.right for one in editor_view(draft).form.question.choices] == [False, True]
    authoring.try_lesson(session)
    assert lesson_view(session).quiz.choices == ["b", "c"]
    assert session.playground.playback.position == 1
    session.answer_question(0)
    assert not lesson_view(session).quiz.verdict.right
    assert session.playground.playback.position == 7
    authoring.back_to_editor(session)
    assert (session.page, session.playground.playback.position) == ("editor", 1)


def test_points_are_unsaved_again_when_their_only_screen_is_removed(session):
    session.playground.document.add(0, 0)
    add(session, "Mine.")
    assert session.unsaved is None
    authoring.remove_screen(session)
    assert session.unsaved is session.playground.document.instance


def test_a_new_picture_keeps_the_words(session):
    add(session, "Mine.")
    session.playground.open(STAR)
    authoring.retake_picture(session)
    assert editor_view(session.draft).form.picture == "DNLS at δ = 3, step 1, on 5 vertices."
    assert editor_view(session.draft).form.text == "Mine."


def test_every_shipped_lesson_opens_as_a_copy_that_reads_the_same(session):
    for path in [*lessons.built_in(), STORED / "lesson-v1.toml"]:
        lesson = lessons.read_lesson(path, session.playground.catalogue)
        authoring.edit_copy(session, lesson)
        assert session.draft.path is None
        assert session.draft.lesson.title == f"{lesson.title} (copy)"
        for place, screen in enumerate(lesson.screens):
            session.draft.select(place)
            assert to_html(editor_view(session.draft).form.text) == to_html(screen.text)


def test_what_cannot_be_a_screen_is_refused(session):
    commands.clear(session)
    with pytest.raises(dt.DegtreeError, match="needs points or a graph"):
        authoring.add_to_lesson(session)
    session.playground.document.open(dt.Instance(dt.generate("uniform", 5001).points))
    with pytest.raises(dt.DegtreeError, match="at most 5,000"):
        authoring.add_to_lesson(session)
    assert session.draft.screen is None

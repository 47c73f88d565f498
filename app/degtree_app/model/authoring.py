"""The commands that make a lesson. They carry screens between the draft and what is on show."""

from collections.abc import Callable
from pathlib import Path

from degtree_app.model.lesson_draft import BLANK
from degtree_app.model.modes.table import ACTIVITIES
from degtree_app.model.session import Session
from degtree_core import DegtreeError, Instance
from degtree_core.teaching.lessons import Lesson, Screen
from degtree_core.teaching.lessons.instances import check_writable
from degtree_core.teaching.rich_text import Markdown


def screen_on_show(session: Session) -> Screen:
    """What is showing, as a screen with no words yet."""
    playground, mode = session.playground, session.mode
    instance, runner, comparison = (
        playground.document.instance,
        playground.runner,
        playground.comparison,
    )
    comparing = mode.view == "compare"
    if not len(instance):
        raise DegtreeError(
            "A screen needs points or a graph: click to add some, or press Generate."
        )
    if "" in comparison.results if comparing else runner.solver.job:
        raise DegtreeError(
            "The run is not ready yet. Wait for it, and go to the step that you want."
        )
    check_writable(instance)
    activity = next((name for name, one in ACTIVITIES.items() if one.make is type(mode)), None)
    if session.show_optimum and not (activity or comparing or runner.claim):
        activity = "optimum"
    settings, playback = runner.settings, mode.playback
    if runner.claim:  # the window keeps the run's other options for when the proof is left
        settings = settings._replace(options=runner.claim.takes(settings.options))
    step = None if playback.trace and playback.position == playback.length else playback.position
    return Screen(
        title="",
        text=Markdown(""),
        instance=instance,
        settings=settings,
        step=1 if comparing or not playback.trace else step,
        activity=activity,
        compare=list(comparison.panes) if comparing else [],
        question=None,
        lengths=session.show_lengths,
        compare_step=step if comparing else None,
        proof=runner.claim,
    )


def _take_screen(session: Session, use: Callable[[Screen], None]) -> None:
    """Give the draft what is showing, and say what of it a lesson cannot keep."""
    screen, playground = screen_on_show(session), session.playground
    playground.messages.dismiss()
    use(screen)
    playground.document.mark_saved(screen.instance)  # the draft guards it from now on
    session.open_editor()
    algorithms = [settings.algorithm for settings in screen.compare or [screen.settings]]
    plugins = [one.title for one in algorithms if one.name in playground.catalogue.own]
    if plugins:
        note = f"{plugins[0]} is a plugin, so this lesson opens only with the same --plugin."
        playground.messages.tell(note)
    elif playground.runner.opened and not (screen.activity or screen.compare):
        title = screen.settings.title
        playground.messages.tell(f"A lesson keeps no stored tree or trace: it will run {title}.")
    elif screen.activity == "build" and session.mode.unsaved:
        playground.messages.tell("A lesson keeps no tree: the student will start with no edges.")


def add_to_lesson(session: Session) -> None:
    _take_screen(session, session.draft.insert)
    session.playground.messages.report(
        f"Added as screen {session.draft.place + 1}. Type its words. Esc goes back to the picture."
    )


def retake_picture(session: Session) -> None:
    """Have the screen being edited show what is showing now."""
    _undoable(session, "The screen has its new picture.", _take_screen, session.draft.set_picture)


def take_evidence(session: Session, index: int) -> None:
    """Have a choice show what is showing now, when a student picks it."""
    _take_screen(session, lambda screen: session.draft.set_evidence(index, screen))


def show_evidence(session: Session, index: int) -> None:
    screen = session.draft.screen
    if screen and screen.question and (evidence := screen.question.replies[index].evidence):
        _show(session, evidence)


def go_to_screen(session: Session, place: int) -> None:
    """Edit a screen of the draft, and put its picture on show."""
    session.draft.select(place)
    if screen := session.draft.screen:
        _show(session, screen)


def _show(session: Session, screen: Screen) -> None:
    if session.may_discard():
        session.show_screen(screen)


def remove_screen(session: Session) -> None:
    document = session.playground.document

    def remove(_: Session) -> None:
        session.draft.remove()
        go_to_screen(session, session.draft.place)
        if not (session.draft.screen or document.path or document.instance.generator):
            document.mark_saved(Instance([]))  # no screen holds the points on show any more

    _undoable(session, f"Screen {session.draft.place + 1} is removed.", remove)


def remove_question(session: Session) -> None:
    _undoable(session, "The question is removed.", lambda _: session.draft.remove_question())


def remove_choice(session: Session, index: int) -> None:
    _undoable(session, "The choice is removed.", lambda _: session.draft.remove_choice(index))


def _undoable(session: Session, done: str, edit: Callable[..., None], *arguments: object) -> None:
    """Make an edit that loses something, and offer to undo it until the draft next changes."""
    draft, messages = session.draft, session.playground.messages
    before, place, older_notice = draft.lesson, draft.place, messages.notice
    edit(session, *arguments)
    note = messages.notice.text if messages.notice and messages.notice is not older_notice else ""

    def undo() -> None:
        draft.restore(before, place)
        go_to_screen(session, place)

    def withdraw() -> None:
        draft.changed.disconnect(withdraw)
        if messages.notice is offer:
            messages.dismiss()

    messages.tell(f"{done} {note}".strip(), ("Undo", undo))
    offer = messages.notice
    draft.changed.connect(withdraw)


def try_lesson(session: Session) -> None:
    """Take the draft as a student would, from the screen being edited."""
    draft = session.draft
    if not draft.screen:
        raise DegtreeError("The lesson has no screens yet: press Add to lesson.")
    session.open_lesson(draft.lesson, draft.place)


def back_to_editor(session: Session) -> None:
    """End a trial of the draft, and edit the screen at which it stood."""
    opened, document = session.lesson, session.playground.document
    if opened and opened.own_points:  # points that were moved in the trial are not work to keep
        document.mark_saved(document.instance)
    session.open_editor()
    go_to_screen(session, opened.place if opened else session.draft.place)


def start_lesson(
    session: Session, lesson: Lesson = BLANK, path: Path | None = None, saved: bool = True
) -> bool:
    """Edit a lesson, by default a new one. False if the user keeps the unsaved draft instead."""
    if not session.may_discard_draft():
        return False
    session.draft.start(lesson, path, saved)
    session.open_editor()
    go_to_screen(session, 0)
    return True


def edit_copy(session: Session, lesson: Lesson) -> None:
    """Edit a shipped lesson. The copy has no file until it is saved."""
    start_lesson(session, lesson._replace(title=f"{lesson.title} (copy)"))


def toggle_editor(session: Session) -> None:
    if session.page == "editor":
        session.close_page()
    else:
        session.open_editor()

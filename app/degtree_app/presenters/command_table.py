"""Every command, as data: the menus, the shortcuts and their list all come from this table.

A command's action takes the session. One that needs the window itself, for a dialog or to move
the view, names a `WindowAction` instead, which `window/shell/actions.py` carries out.
"""

import sys
from collections.abc import Callable, Sequence
from enum import Enum, auto
from functools import partial
from typing import NamedTuple

from degtree_app.model import authoring, commands
from degtree_app.model.modes.experiments import Experiments
from degtree_app.model.modes.mode import Can
from degtree_app.model.modes.table import ACTIVITIES
from degtree_app.model.session import Session
from degtree_app.presenters import outcome
from degtree_core.proofs import CLAIMS
from degtree_core.teaching import lessons


class WindowAction(Enum):
    """What only the window can do."""

    OPEN = auto()
    OPEN_WITH_CHOICES = auto()
    SAVE = auto()
    SAVE_POINTS_AS = auto()
    SAVE_SOLUTION = auto()
    SAVE_TRACE = auto()
    EXPORT_STEP = auto()
    EXPORT_RUN = auto()
    EXPORT_SLIDES = auto()
    EXPORT_PROGRAM = auto()
    EXPORT_MOVES = auto()
    QUIT = auto()
    COPY_PICTURE = auto()
    PASTE = auto()
    GENERATE = auto()
    ADD_POINT = auto()
    LAY_OUT = auto()
    TYPE_BOUND = auto()
    CHOOSE_ALGORITHM = auto()
    TYPE_STEP = auto()
    EDIT_LESSON_FILE = auto()
    SAVE_LESSON_AS = auto()
    SET_HOMEWORK = auto()
    GRADE_HOMEWORK = auto()
    FIT = auto()
    ZOOM_IN = auto()
    ZOOM_OUT = auto()
    ESCAPE = auto()
    SHOW_KEYS = auto()
    ABOUT = auto()


class WindowList(Enum):
    """The submenus whose entries come from the window's stored preferences."""

    RECENT_FILES = auto()
    THEMES = auto()


class Command(NamedTuple):
    """A menu entry. `keys` are its shortcuts, separated by spaces. With a `state`, it is a
    switch."""

    title: str
    act: Callable[[Session], object] | WindowAction
    keys: str = ""
    needs: Can = Can.ALWAYS
    state: Callable[[Session], bool] | None = None
    section: str = ""
    """In a submenu, the heading that it stands under."""

    def applies(self, session: Session) -> bool:
        return session.allows(self.needs)

    def is_on(self, session: Session) -> bool:
        return bool(self.state and self.state(session))

    @property
    def refusal(self) -> str:
        """What the user is told on pressing the command's key where it does not apply."""
        return f"“{self.title.rstrip('…')}” does not apply here. Esc goes back."


class Submenu(NamedTuple):
    """A menu whose commands are listed afresh each time that it opens."""

    title: str
    commands: Callable[[Session], Sequence[Command]] | WindowList


Entries = Sequence[Command | Submenu | None]
"""The entries of a menu. None stands for a separator."""

SEEN, ONE_RUN, CHOOSING = Can.SEE_POINTS, Can.SEE_ONE_RUN, Can.CHOOSE_ALGORITHM
WHOLE_RUN = Can.SEE_ONE_RUN | Can.SEE_AHEAD
EDIT_PICTURE = Can.SEE_ONE_RUN | Can.EDIT
RUN_AHEAD = Can.PLAY | Can.SEE_AHEAD
PRESENTING_KEYS = "F5 Ctrl+Shift+P" + (" F11" if sys.platform != "darwin" else "")


def _choose_delta(delta: int) -> Command:
    return Command(f"δ = {delta}", lambda s: s.mode.choose_delta(delta), str(delta), SEEN)


def _run_to_next(what: str, key: str) -> Command:
    return Command(f"Run to next {what}", partial(commands.run_to_event, what=what), key, RUN_AHEAD)


def _pseudocode_lines(session: Session) -> list[Command]:
    trace = session.mode.playback.trace
    return [
        Command(f"{k}  {text.strip()}", partial(commands.run_to_line, line=k), needs=RUN_AHEAD)
        for k, text in enumerate(trace.pseudocode if trace else (), 1)
    ]


def _built_in_lessons(
    session: Session, act: Callable[..., object] = Session.open_lesson
) -> list[Command]:
    found = [lessons.read_lesson(path, session.playground.catalogue) for path in lessons.built_in()]
    return [
        Command(
            f"{place}  {lesson.title}",
            partial(act, lesson=lesson),
            section=lesson.group,
        )
        for place, lesson in enumerate(found, 1)
    ]


def _proofs(session: Session) -> list[Command]:
    return [Command(claim.title, partial(commands.prove, claim=claim)) for claim in CLAIMS.values()]


def _gallery(session: Session) -> list[Command]:
    return [
        Command(screen.title, partial(commands.open_example, screen=screen))
        for screen in lessons.gallery().values()
    ]


FILE: Entries = (
    Command("Open…", WindowAction.OPEN, "Ctrl+O"),
    Command("Open with choices…", WindowAction.OPEN_WITH_CHOICES, "Ctrl+Shift+O"),
    Submenu("Open recent", WindowList.RECENT_FILES),
    None,
    Command("Save", WindowAction.SAVE, "Ctrl+S"),
    Command("Save points as…", WindowAction.SAVE_POINTS_AS, "Ctrl+Shift+S"),
    Command("Save solution…", WindowAction.SAVE_SOLUTION, "Ctrl+L", WHOLE_RUN),
    Command("Save trace…", WindowAction.SAVE_TRACE, "Ctrl+T", WHOLE_RUN),
    None,
    Command("Export this step…", WindowAction.EXPORT_STEP, "Ctrl+E", SEEN | Can.SEE_AHEAD),
    Command("Export the whole run…", WindowAction.EXPORT_RUN, "Ctrl+Shift+E", SEEN | Can.SEE_AHEAD),
    Command("Export the run as slides…", WindowAction.EXPORT_SLIDES, "", WHOLE_RUN),
    Command("Export the integer program…", WindowAction.EXPORT_PROGRAM, "", SEEN),
    Command("Export the moves…", WindowAction.EXPORT_MOVES, "", WHOLE_RUN),
    None,
    Command("Quit", WindowAction.QUIT, "Ctrl+Q Ctrl+W"),
)

EDIT: Entries = (
    Command("Undo", lambda s: s.mode.undo(), "Ctrl+Z", SEEN),
    Command("Redo", lambda s: s.mode.redo(), "Ctrl+Shift+Z Ctrl+Y", SEEN),
    None,
    Command("Copy picture", WindowAction.COPY_PICTURE, "Ctrl+C", WHOLE_RUN),
    Command("Paste points", WindowAction.PASTE, "Ctrl+V", SEEN),
    None,
    Command("Generate points", WindowAction.GENERATE, "Ctrl+G", SEEN),
    Command("Find an instance…", lambda s: s.toggle_drawer("generate"), "Ctrl+F", SEEN),
    Command("Add a point", WindowAction.ADD_POINT, "Ins A", EDIT_PICTURE),
    Command("Remove the point", commands.remove_pointed, "Del Backspace", EDIT_PICTURE),
    Command("Clear", commands.clear, "Ctrl+N", SEEN),
    None,
    Command("New graph", partial(commands.clear, graph=True), "Ctrl+Shift+N", SEEN),
    Command("Join the vertex to…", commands.join, "J", EDIT_PICTURE),
    Command("Lay the graph out", WindowAction.LAY_OUT, "", EDIT_PICTURE),
    None,
    Command("Table of points", lambda s: s.toggle_drawer("points"), "T", SEEN),
    None,
    Command("Set the point's own bound…", WindowAction.TYPE_BOUND, "Shift+B", EDIT_PICTURE),
    Command(
        "Give every vertex the bound δ",
        lambda s: s.playground.document.clear_bounds(),
        "",
        Can.EDIT,
    ),
    None,
    Command("Choose the algorithm", WindowAction.CHOOSE_ALGORITHM, "Ctrl+K Ctrl+A", CHOOSING),
    *map(_choose_delta, (2, 3, 4, 5)),
    Command("Options", lambda s: s.toggle_drawer("options"), "Ctrl+,", CHOOSING),
    Command("Pick the root", commands.pick_option, "R", CHOOSING),
)

PLAY: Entries = (
    Command("Play or pause", lambda s: s.mode.play(), "Space", Can.PLAY),
    Command("Step forward", partial(commands.advance, way=1), "Right PgDown", Can.PLAY),
    Command("Step back", partial(commands.advance, way=-1), "Left PgUp", Can.PLAY),
    Command("First step", commands.go_to_start, "Home <", Can.PLAY),
    Command("Last step", commands.go_to_end, "End >", Can.PLAY),
    Command("Scrub forward", lambda s: s.mode.playback.scrub(1), ".", Can.PLAY),
    Command("Scrub back", lambda s: s.mode.playback.scrub(-1), ",", Can.PLAY),
    Command("Go to step…", WindowAction.TYPE_STEP, "G", Can.PLAY),
    None,
    _run_to_next("swap", "S"),
    _run_to_next("lock", "L"),
    _run_to_next("overload", "X"),
    _run_to_next("forbidden swap", "Shift+X"),
    Command("Run to a change at a vertex…", commands.run_to_vertex, "V", RUN_AHEAD),
    Submenu("Run to a line", _pseudocode_lines),
    Command("Table of moves", lambda s: s.toggle_drawer("moves"), "Shift+M", ONE_RUN),
    Command("Go to the first difference", commands.go_to_difference, "Shift+D", RUN_AHEAD),
    None,
    Command("Faster", partial(commands.change_speed, by=1), "]", Can.PLAY),
    Command("Slower", partial(commands.change_speed, by=-1), "[", Can.PLAY),
    Command("Details", commands.toggle_details, "D", Can.PLAY, lambda s: s.pace.details),
)

MAKING_A_LESSON = (
    Command("Show the editor", authoring.toggle_editor, state=lambda s: s.page == "editor"),
    Command("New lesson", authoring.start_lesson),
    Command("Edit a lesson's file…", WindowAction.EDIT_LESSON_FILE),
    Command("Save the lesson as…", WindowAction.SAVE_LESSON_AS),
)

LEARN: Entries = (
    Submenu("Lessons", _built_in_lessons),
    Submenu("Gallery", _gallery),
    Submenu("Proofs", _proofs),
    Command("Next screen of the lesson", commands.go_on_in_lesson, "} Ctrl+PgDown"),
    Command("Previous screen", partial(Session.turn_lesson, by=-1), "{ Ctrl+PgUp"),
    None,
    *(
        Command(activity.title, partial(Session.enter, make=activity.make), activity.key)
        for activity in ACTIVITIES.values()
    ),
    Command("Why?", outcome.follow_why, "Y", WHOLE_RUN),
    Command("Watch stars being generated", commands.watch_stars),
    None,
    Command("Compare", commands.toggle_compare, "C"),
    Command("Rank every algorithm", lambda s: s.toggle_drawer("ranking"), "K"),
    Command("Experiments", lambda s: s.enter(Experiments), "E"),
    None,
    Command("Add to lesson", authoring.add_to_lesson, "Shift+A", SEEN),
    Submenu("Make a lesson", lambda _: MAKING_A_LESSON),
    Submenu("Edit a copy of a lesson", partial(_built_in_lessons, act=authoring.edit_copy)),
    None,
    Command("Set homework…", WindowAction.SET_HOMEWORK),
    Command("Grade homework…", WindowAction.GRADE_HOMEWORK),
)

VIEW: Entries = (
    Command("Fit", WindowAction.FIT, "F Ctrl+0", SEEN),
    Command("Zoom in", WindowAction.ZOOM_IN, "+ = Ctrl+= Ctrl++", SEEN),
    Command("Zoom out", WindowAction.ZOOM_OUT, "- Ctrl+-", SEEN),
    Command(
        "Follow the action",
        commands.toggle_following,
        "Shift+F",
        ONE_RUN,
        lambda s: s.follow_action,
    ),
    Command("Magnify small steps", commands.toggle_magnifier, "M", ONE_RUN, lambda s: s.magnify),
    Command(
        "Show lengths or costs",
        lambda s: s.write_lengths(not s.show_lengths),
        "Shift+L #",
        SEEN,
        lambda s: s.show_lengths,
    ),
    Command(
        "Overlay the optimum",
        lambda s: s.overlay_optimum(not s.show_optimum),
        "O",
        WHOLE_RUN,
        lambda s: s.show_optimum,
    ),
    None,
    Submenu("Theme", WindowList.THEMES),
    Command("Reduced motion", commands.toggle_motion, state=lambda s: s.pace.reduced_motion),
    Command(
        "Presentation",
        lambda s: s.present(not s.presenting),
        PRESENTING_KEYS,
        state=lambda s: s.presenting,
    ),
    Command(
        "Edit while presenting",
        lambda s: s.let_presenter_edit(not s.edit_while_presenting),
        "Shift+E",
        state=lambda s: s.edit_while_presenting,
    ),
    Command("Cancel, or leave", WindowAction.ESCAPE, "Esc"),
)

HELP: Entries = (
    Command("Keys and mouse", WindowAction.SHOW_KEYS, "F1 ?"),
    Command("About", WindowAction.ABOUT),
)

MENUS = {"File": FILE, "Edit": EDIT, "Play": PLAY, "Learn": LEARN, "View": VIEW, "Help": HELP}

"""Every command, as data: the menus, the shortcuts and their list all come from this table."""

import sys
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtGui import QGuiApplication

from degtree_app.model import commands
from degtree_app.model.modes.experiments import Experiments
from degtree_app.model.modes.mode import Can
from degtree_app.model.modes.table import ACTIVITIES
from degtree_app.window.shell import about, help_pages, recent
from degtree_app.window.shell.main_window import MainWindow
from degtree_core.teaching import lessons


class Command(NamedTuple):
    """`keys` are separated by spaces. With `state`, the command is a switch."""

    title: str
    act: Callable[[], object]
    keys: str = ""
    needs: Can = Can.ALWAYS
    state: Callable[[], bool] | None = None


class Submenu(NamedTuple):
    """Filled each time that it opens."""

    title: str
    commands: Callable[[], Sequence[Command]]


Entries = list[Command | Submenu | None]
"""None draws a line."""

WHOLE_RUN = Can.SEE_ONE_RUN | Can.SEE_AHEAD
EDIT_PICTURE = Can.SEE_ONE_RUN | Can.EDIT
RUN_AHEAD = Can.PLAY | Can.SEE_AHEAD


def table(window: MainWindow) -> dict[str, Entries]:
    menus = {"File": _file, "Edit": _edit, "Play": _play, "Learn": _learn, "View": _view}
    return {title: entries(window) for title, entries in (menus | {"Help": _help}).items()}


def _file(w: MainWindow) -> Entries:
    opener, saver = w.opener, w.saver

    def recent_files() -> list[Command]:
        return [Command(name, partial(opener.open, Path(name))) for name in recent.names()]

    return [
        Command("Open…", opener.browse, "Ctrl+O"),
        Command("Open with choices…", partial(opener.browse, choose=True), "Ctrl+Shift+O"),
        Submenu("Open recent", recent_files),
        None,
        Command("Save", saver.save, "Ctrl+S"),
        Command("Save points as…", saver.save_points_as, "Ctrl+Shift+S"),
        Command("Save solution…", saver.save_solution, "Ctrl+L", WHOLE_RUN),
        Command("Save trace…", saver.save_trace, "Ctrl+T", WHOLE_RUN),
        None,
        Command("Export this step…", partial(saver.export, False), "Ctrl+E", WHOLE_RUN),
        Command("Export the whole run…", partial(saver.export, True), "Ctrl+Shift+E", WHOLE_RUN),
        None,
        Command("Quit", w.close, "Ctrl+Q Ctrl+W"),
    ]


def _edit(w: MainWindow) -> Entries:
    session, view, seen = w.session, w.workspace.run_view, Can.SEE_POINTS
    choosing = Can.CHOOSE_ALGORITHM

    def paste() -> None:
        w.opener.take(QGuiApplication.clipboard().mimeData())

    def lay_out() -> None:
        w.playground.document.lay_out()
        view.fit()

    def choose_delta(delta: int) -> None:
        session.mode.choose_delta(delta)

    return [
        Command("Undo", lambda: session.mode.undo(), "Ctrl+Z", seen),
        Command("Redo", lambda: session.mode.redo(), "Ctrl+Shift+Z Ctrl+Y", seen),
        None,
        Command("Copy picture", w.saver.copy_picture, "Ctrl+C", WHOLE_RUN),
        Command("Paste points", paste, "Ctrl+V", seen),
        None,
        Command("Generate points", w.toolbar.points.generate, "Ctrl+G", seen),
        Command("Add a point", view.pointer.add, "Ins A", EDIT_PICTURE),
        Command("Remove the point", view.pointer.remove, "Del Backspace", EDIT_PICTURE),
        Command("Clear", partial(commands.clear, session), "Ctrl+N", seen),
        None,
        Command("New graph", partial(commands.clear, session, graph=True), "Ctrl+Shift+N", seen),
        Command("Join the vertex to…", partial(commands.join, session), "J", EDIT_PICTURE),
        Command("Lay the graph out", lay_out, "", EDIT_PICTURE),
        None,
        Command("Table of points", partial(session.toggle_drawer, "points"), "T", seen),
        None,
        Command("Set the point's own bound…", view.bound_box.ask, "Shift+B", EDIT_PICTURE),
        Command("Clear the own bounds", w.playground.document.clear_bounds, "", Can.EDIT),
        None,
        Command("Choose the algorithm", w.toolbar.algorithm.showPopup, "Ctrl+K Ctrl+A", choosing),
        *(Command(f"δ = {d}", partial(choose_delta, d), str(d), seen) for d in (2, 3, 4, 5)),
        Command("Options", partial(session.toggle_drawer, "options"), "Ctrl+,", choosing),
        Command("Pick the root", partial(commands.pick_option, session), "R", choosing),
    ]


def _play(w: MainWindow) -> Entries:
    session, transport, play = w.session, w.transport, Can.PLAY

    def lines() -> list[Command]:
        trace = session.mode.playback.trace
        return [
            Command(
                f"{k}  {text.strip()}", partial(commands.run_to_line, session, k), "", RUN_AHEAD
            )
            for k, text in enumerate(trace.pseudocode if trace else (), 1)
        ]

    def run_to(what: str, key: str) -> Command:
        act = partial(commands.run_to_event, session, what)
        return Command(f"Run to next {what}", act, key, RUN_AHEAD)

    to_vertex = partial(commands.run_to_vertex, session)
    return [
        Command("Play or pause", transport.play, "Space", play),
        Command("Step forward", partial(transport.go, 1), "Right PgDown", play),
        Command("Step back", partial(transport.go, -1), "Left PgUp", play),
        Command("First step", transport.first, "Home <", play),
        Command("Last step", transport.last, "End >", play),
        Command("Scrub forward", lambda: session.mode.playback.scrub(1), ".", play),
        Command("Scrub back", lambda: session.mode.playback.scrub(-1), ",", play),
        Command("Go to step…", transport.ask_step, "G", play),
        None,
        run_to("swap", "S"),
        run_to("lock", "L"),
        run_to("overload", "X"),
        Command("Run to a change at a vertex…", to_vertex, "V", RUN_AHEAD),
        Submenu("Run to a line", lines),
        None,
        Command("Faster", partial(transport.change_speed, 1), "]", play),
        Command("Slower", partial(transport.change_speed, -1), "[", play),
        Command("Details", transport.details.toggle, "D", play, transport.details.isChecked),
    ]


def _learn(w: MainWindow) -> Entries:
    session = w.session

    def built_in() -> list[Command]:
        found = [lessons.read_lesson(path, w.playground.catalogue) for path in lessons.built_in()]
        return [
            Command(f"{place}  {one.title}", partial(session.open_lesson, one))
            for place, one in enumerate(found, 1)
        ]

    def gallery() -> list[Command]:
        examples = lessons.gallery().values()
        return [
            Command(one.title, partial(commands.open_example, session, one)) for one in examples
        ]

    def set_homework() -> None:
        from degtree_app.window.shell.homework import SetHomework  # slow to import

        row, delta, _ = w.playground.runner.settings
        SetHomework(w, row.name, delta).show()

    def grade_homework() -> None:
        from degtree_app.window.shell.homework import GradeHomework

        GradeHomework(w, w.opener.show_run).show()

    return [
        Submenu("Lessons", built_in),
        Submenu("Gallery", gallery),
        None,
        *(
            Command(one.title, partial(session.enter, one.make), one.key)
            for one in ACTIVITIES.values()
        ),
        Command("Watch stars being generated", partial(commands.watch_stars, session)),
        None,
        Command("Compare", partial(commands.toggle_compare, session), "C"),
        Command("Rank every algorithm", partial(session.toggle_drawer, "ranking"), "K"),
        Command("Experiments", partial(session.enter, Experiments), "E"),
        None,
        Command("Set homework…", set_homework),
        Command("Grade homework…", grade_homework),
    ]


def _view(w: MainWindow) -> Entries:
    session, look, view, transport = w.session, w.appearance, w.workspace.run_view, w.transport
    seen, one_run = Can.SEE_POINTS, Can.SEE_ONE_RUN
    presenting_keys = "F5 Ctrl+Shift+P" + (" F11" if sys.platform != "darwin" else "")

    def themes() -> list[Command]:
        titles = {"system": "Follow the system", "light": "Light", "dark": "Dark"}
        return [
            Command(title, partial(look.choose, name), state=partial(look.choice.__eq__, name))
            for name, title in titles.items()
        ]

    def overlay() -> None:
        session.overlay_optimum(not session.show_optimum)

    def lengths() -> None:
        session.write_lengths(not session.show_lengths)

    def present() -> None:
        session.present(not session.presenting)

    def escape() -> None:
        session.escape()
        w.focus_picture()

    return [
        Command("Fit", lambda: w.workspace.view.fit(), "F Ctrl+0", seen),
        Command("Zoom in", lambda: w.workspace.view.zoom(1.4), "+ = Ctrl+= Ctrl++", seen),
        Command("Zoom out", lambda: w.workspace.view.zoom(1 / 1.4), "- Ctrl+-", seen),
        Command("Follow the action", view.toggle_follow, "Shift+F", one_run, lambda: view.follow),
        Command("Magnify small steps", view.toggle_magnifier, "M", one_run, lambda: view.magnify),
        Command("Show lengths or costs", lengths, "Shift+L #", seen, lambda: session.show_lengths),
        Command("Overlay the optimum", overlay, "O", WHOLE_RUN, lambda: session.show_optimum),
        None,
        Submenu("Theme", themes),
        Command("Reduced motion", transport.toggle_motion, state=lambda: transport.reduced_motion),
        Command("Presentation", present, presenting_keys, state=lambda: session.presenting),
        Command("Cancel, or leave", escape, "Esc"),
    ]


def _help(w: MainWindow) -> Entries:
    return [
        Command("Keys and mouse", partial(help_pages.show_keys, w), "F1 ?"),
        Command("About", partial(about.show, w, w.playground.messages)),
    ]

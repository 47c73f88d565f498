"""Every command, as data: the menus, the shortcuts and their list all come from this table."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtGui import QAction, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QMenu

from degtree_app.window.canvas.pointer import CANVAS_KEYS
from degtree_app.window.parts.widgets import no_mnemonic
from degtree_app.window.shell import dialogs
from degtree_app.window.shell.main_window import MainWindow
from degtree_core.model.algorithm import PAPER
from degtree_core.teaching import lessons

MOUSE = (
    ("Add a point", "Click"),
    ("Move a point, or pan", "Drag"),
    ("Remove a point", "Right-click"),
    ("Zoom", "Wheel"),
)


class Command(NamedTuple):
    """`keys` are separated by spaces. With `state`, the command is a switch."""

    title: str
    act: Callable[[], object]
    keys: str = ""
    state: Callable[[], bool] | None = None


class Submenu(NamedTuple):
    """Filled each time that it opens."""

    title: str
    commands: Callable[[], Sequence[Command]]


def table(w: MainWindow) -> dict[str, list[Command | Submenu | None]]:
    playground, files, learning, look = w.playground, w.files, w.learning, w.appearance

    def lines() -> list[Command]:
        trace = w.playback.trace
        numbered = enumerate(trace.pseudocode if trace else (), 1)
        return [
            Command(f"{line}  {text.strip()}", partial(learning.run_to_line, line))
            for line, text in numbered
        ]

    def themes() -> list[Command]:
        titles = {"system": "Follow the system", "light": "Light", "dark": "Dark"}
        return [
            Command(title, partial(look.choose, name), state=partial(look.choice.__eq__, name))
            for name, title in titles.items()
        ]

    def built_in() -> list[Command]:
        found = [lessons.read_lesson(path, playground.catalogue) for path in lessons.built_in()]
        return [
            Command(f"{place}  {one.title}", partial(learning.start, one))
            for place, one in enumerate(found, 1)
        ]

    return {
        "&File": [
            Command("Open…", files.browse, "Ctrl+O"),
            Submenu(
                "Open recent",
                lambda: [Command(name, partial(files.open, Path(name))) for name in files.recent],
            ),
            None,
            Command("Save", files.save, "Ctrl+S"),
            Command("Save points as…", files.save_points_as, "Ctrl+Shift+S"),
            Command("Save solution…", files.save_solution, "Ctrl+L"),
            Command("Save trace…", files.save_trace, "Ctrl+T"),
            None,
            Command("Export this step…", partial(files.export, False), "Ctrl+E"),
            Command("Export the whole run…", partial(files.export, True), "Ctrl+Shift+E"),
            None,
            Command("Quit", w.close, "Ctrl+Q"),
        ],
        "&Edit": [
            Command("Undo", w.undo, "Ctrl+Z"),
            Command(
                "Redo",
                lambda: playground.document.redo() if learning.leave() else None,
                "Ctrl+Shift+Z Ctrl+Y",
            ),
            None,
            Command("Copy picture", files.copy_picture, "Ctrl+C"),
            Command(
                "Paste points", lambda: files.take(QGuiApplication.clipboard().mimeData()), "Ctrl+V"
            ),
            None,
            Command("Generate points", w.generate, "Ctrl+G"),
            Command("Add a point", w.stage.pointer.add, "Ins A"),
            Command("Remove the point", w.stage.pointer.remove, "Del Backspace"),
            Command(
                "Clear", lambda: playground.document.clear() if learning.leave() else None, "Ctrl+N"
            ),
            Command("Table of points", w.toggle_points, "T"),
            None,
            Command("Choose the algorithm", w.toolbar.algorithm.showPopup, "Ctrl+A"),
            *(
                Command(f"δ = {delta}", partial(playground.choose, None, delta), str(delta))
                for delta in (2, 3, 4, 5)
            ),
            Command("Options", w.toggle_options, "Ctrl+,"),
            Command("Pick the root", learning.pick_option, "R"),
        ],
        "&Play": [
            Command("Play or pause", w.play, "Space"),
            Command("Step forward", lambda: w.playback.step(1), "Right PgDown"),
            Command("Step back", lambda: w.playback.step(-1), "Left PgUp"),
            Command("First step", lambda: w.playback.seek(0), "Home"),
            Command("Last step", lambda: w.playback.seek(w.playback.length), "End"),
            Command("Scrub forward", partial(w.scrub, 1), "."),
            Command("Scrub back", partial(w.scrub, -1), ","),
            Command("Go to step…", w.transport.ask_step, "G"),
            None,
            Command("Run to next swap", partial(learning.run_to_event, "swap"), "S"),
            Command("Run to next lock", partial(learning.run_to_event, "lock"), "L"),
            Command("Run to next overload", partial(learning.run_to_event, "overload"), "X"),
            Command("Run to a change at a vertex…", learning.run_to_vertex, "V"),
            Submenu("Run to a line", lines),
            None,
            Command("Faster", partial(w.transport.change_speed, 1), "]"),
            Command("Slower", partial(w.transport.change_speed, -1), "["),
            Command("Details", w.transport.details.toggle, "D", w.transport.details.isChecked),
        ],
        "&Learn": [
            Submenu("Lessons", built_in),
            Submenu(
                "Gallery",
                lambda: [
                    Command(one.title, partial(learning.open_example, one))
                    for one in lessons.gallery().values()
                ],
            ),
            None,
            Command("Why not this move?", partial(learning.begin, "why-not"), "W"),
            Command("Predict", partial(learning.begin, "predict"), "P"),
            Command("Build your own", partial(learning.begin, "build"), "B"),
            Command("Watch stars being generated", learning.watch_stars),
            None,
            Command("Compare", w.toggle_compare, "C"),
            Command("Rank every algorithm", learning.rank, "K"),
            Command("Experiments", w.show_experiments, "E"),
        ],
        "&View": [
            Command("Fit", w.fit, "F"),
            Command("Zoom in", partial(w.zoom, 1.4), "+ ="),
            Command("Zoom out", partial(w.zoom, 1 / 1.4), "-"),
            Command("Follow the action", w.stage.toggle_follow, "Shift+F", lambda: w.stage.follow),
            Command("Magnify small steps", w.stage.toggle_magnifier, "M", lambda: w.stage.magnify),
            Command("Overlay the optimum", w.side.optimum.toggle, "O", w.side.optimum.isChecked),
            None,
            Submenu("Theme", themes),
            Command("Reduced motion", w.toggle_motion, "", lambda: not playground.playback.animate),
            Command("Presentation", w.toggle_presenting, "F5 F11", lambda: w.presenting),
            Command("Cancel, or leave", w.escape, "Esc"),
        ],
        "&Help": [
            Command("Keys and mouse", lambda: dialogs.shortcuts(w, shortcuts(w)), "F1 ?"),
            Command(
                "About",
                lambda: dialogs.ask(w, f"degtree shows the algorithms of {PAPER}.", ["Close"]),
            ),
        ],
    }


def shortcuts(window: MainWindow) -> Iterator[tuple[str, str]]:
    yield from MOUSE
    for action in window.actions():
        if keys := [
            key.toString(QKeySequence.SequenceFormat.NativeText) for key in action.shortcuts()
        ]:
            yield action.text().rstrip("…"), "  or  ".join(keys)
    yield from CANVAS_KEYS


def build(window: MainWindow) -> None:
    def add(menu: QMenu, command: Command) -> QAction:
        action = menu.addAction(no_mnemonic(command.title))
        action.setShortcuts([QKeySequence(key) for key in command.keys.split()])
        action.triggered.connect(lambda: window.attempt(command.act))
        if command.state:
            action.setCheckable(True)
            action.setChecked(command.state())
        return action

    def refill(menu: QMenu, commands: Callable[[], Sequence[Command]]) -> None:
        menu.clear()
        for command in commands():
            add(menu, command)
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    def tick(action: QAction, state: Callable[[], bool]) -> None:
        action.setChecked(state())

    for title, entries in table(window).items():
        menu = window.menus[title.lstrip("&")] = window.menuBar().addMenu(title)
        for entry in entries:
            if entry is None:
                menu.addSeparator()
            elif isinstance(entry, Submenu):
                submenu = menu.addMenu(entry.title)
                submenu.aboutToShow.connect(partial(refill, submenu, entry.commands))
            else:
                window.addAction(
                    action := add(menu, entry)
                )  # its keys work with the menu bar hidden
                if entry.state:
                    menu.aboutToShow.connect(partial(tick, action, entry.state))
    window.toolbar.learn.setMenu(window.menus["Learn"])

"""The command table as menus and shortcuts. The mode says which commands apply."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from degtree_app.window.parts.widgets import no_mnemonic
from degtree_app.window.shell.command_table import Command, Submenu, table
from degtree_app.window.shell.main_window import MainWindow

ROLES = {"Quit": QAction.MenuRole.QuitRole, "About": QAction.MenuRole.AboutRole}
"""macOS moves these to its application menu, and would move others by their titles."""


def build(window: MainWindow) -> None:
    for title, entries in table(window).items():
        menu = window.menus[title] = window.menuBar().addMenu(f"&{title}")
        for entry in entries:
            if entry is None:
                menu.addSeparator()
            elif isinstance(entry, Submenu):
                submenu = menu.addMenu(entry.title)
                submenu.aboutToShow.connect(partial(_refill, window, submenu, entry.commands))
            else:
                action = _add(window, menu, entry)
                window.addAction(action)  # its keys work with the menu bar hidden
                # It is grey only in the open menu, so that its key can say why it does nothing.
                menu.aboutToShow.connect(partial(_dress, window, action, entry))
                menu.aboutToHide.connect(partial(action.setEnabled, True))
    window.toolbar.learn.setMenu(window.menus["Learn"])


def _add(window: MainWindow, menu: QMenu, command: Command) -> QAction:
    action = menu.addAction(no_mnemonic(command.title))
    action.setMenuRole(ROLES.get(command.title, QAction.MenuRole.NoRole))
    action.setShortcuts([QKeySequence(key) for key in command.keys.split()])
    action.setCheckable(command.state is not None)
    action.triggered.connect(lambda: _obey(window, command))
    return action


def _obey(window: MainWindow, command: Command) -> None:
    if window.session.mode.allows(command.needs):
        window.attempt(command.act)
    else:
        title = command.title.rstrip("…")
        window.playground.messages.report(f"“{title}” does not apply here. Esc goes back.")


def _dress(window: MainWindow, action: QAction, command: Command) -> None:
    action.setEnabled(window.session.mode.allows(command.needs))
    action.setChecked(bool(command.state and command.state()))


def _refill(window: MainWindow, menu: QMenu, commands: Callable[[], Sequence[Command]]) -> None:
    menu.clear()
    for command in commands():
        _dress(window, _add(window, menu, command), command)
    if menu.isEmpty():
        menu.addAction("None yet").setEnabled(False)

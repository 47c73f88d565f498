"""The command table as menus and shortcuts. The mode says which commands apply."""

from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from degtree_app.presenters.command_table import MENUS, Command, Submenu, WindowAction, WindowList
from degtree_app.window.parts.widgets import no_mnemonic
from degtree_app.window.shell.actions import window_actions, window_list
from degtree_app.window.shell.main_window import MainWindow

ROLES = {"Quit": QAction.MenuRole.QuitRole, "About": QAction.MenuRole.AboutRole}
"""The commands that macOS moves to its application menu. Without a role, it guesses by titles."""


def build(window: MainWindow) -> None:
    for title, entries in MENUS.items():
        menu = window.menus[title] = window.menuBar().addMenu(f"&{title}")
        for entry in entries:
            if entry is None:
                menu.addSeparator()
            elif isinstance(entry, Submenu):
                submenu = menu.addMenu(entry.title)
                submenu.aboutToShow.connect(partial(_refill, window, submenu, entry))
            else:
                action = _add(window, menu, entry)
                window.addAction(action)  # its keys work with the menu bar hidden
                # It is disabled only while its menu is open, so that its key can say why it fails.
                menu.aboutToShow.connect(partial(_dress, window, action, entry))
                menu.aboutToHide.connect(partial(action.setEnabled, True))


def _add(window: MainWindow, menu: QMenu, command: Command) -> QAction:
    action = menu.addAction(no_mnemonic(command.title))
    action.setMenuRole(ROLES.get(command.title, QAction.MenuRole.NoRole))
    action.setShortcuts([QKeySequence(key) for key in command.keys.split()])
    action.setCheckable(command.state is not None)
    action.triggered.connect(lambda: _obey(window, command))
    return action


def _obey(window: MainWindow, command: Command) -> None:
    if not command.applies(window.session):
        window.playground.messages.report(command.refusal)
    elif isinstance(command.act, WindowAction):
        window.attempt(window_actions(window)[command.act])
    else:
        window.attempt(partial(command.act, window.session))


def _dress(window: MainWindow, action: QAction, command: Command) -> None:
    action.setEnabled(command.applies(window.session))
    action.setChecked(command.is_on(window.session))


def _refill(window: MainWindow, menu: QMenu, submenu: Submenu) -> None:
    menu.clear()
    source = submenu.commands
    commands = (
        window_list(window, source) if isinstance(source, WindowList) else source(window.session)
    )
    section = ""
    for command in commands:
        if command.section != section:  # some styles draw no text on a menu's own sections
            menu.addSeparator()
            menu.addAction(no_mnemonic(section := command.section)).setEnabled(False)
        _dress(window, _add(window, menu, command), command)
    if menu.isEmpty():
        menu.addAction("None yet").setEnabled(False)

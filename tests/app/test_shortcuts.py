"""The window's keys: those of each release stay, and all can be pressed on every system."""

import json
from pathlib import Path

import pytest
from PySide6.QtGui import QAction, QKeySequence

from degtree_app.presenters.command_table import WindowAction
from degtree_app.window.shell.actions import window_actions

RELEASES = sorted((Path(__file__).parents[1] / "stored/interface").glob("*.json"))
# In Qt's spelling, Ctrl is the Command key of a Mac, and Meta its Control key.
TAKEN_BY_MACOS = {
    QKeySequence(key).toString()
    for key in (
        *("Ctrl+H", "Ctrl+M", "Ctrl+Space", "Ctrl+Tab", "Ctrl+`", "Ctrl+?", "Ctrl+Shift+/"),
        *("Ctrl+Shift+3", "Ctrl+Shift+4", "Ctrl+Shift+5", "Ctrl+Shift+Q", "Ctrl+F5", "F11"),
    )
}
NOT_ON_A_MACBOOK = {"Ins", "Del", "Home", "End", "PgUp", "PgDown"} | {f"F{i}" for i in range(1, 13)}


@pytest.fixture
def keys(user):
    """The keys of each command that has any, by its title."""
    return {
        action.text(): {key.toString() for key in action.shortcuts()}
        for action in user.window.actions()
        if action.shortcuts()
    }


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_each_released_key_keeps_its_command(keys, release):
    released = json.loads(release.read_bytes())["shortcuts"]
    lost = {title: set(old) - keys.get(title, set()) for title, old in released.items()}
    assert {title: old for title, old in lost.items() if old} == {}


def test_no_key_has_two_commands(keys):
    every = [key for some in keys.values() for key in some]
    assert {key for key in every if every.count(key) > 1} == set()


def test_every_command_has_a_key_that_works_on_a_macbook(keys):
    unusable = TAKEN_BY_MACOS | NOT_ON_A_MACBOOK
    assert [title for title, some in keys.items() if some <= unusable] == []


def test_no_key_needs_what_other_systems_reserve(keys):
    """Ctrl+Alt is AltGr on many Windows keyboards, and Meta is the Windows key."""
    every = {key for some in keys.values() for key in some}
    assert [key for key in every if "Meta+" in key or "Ctrl+Alt+" in key] == []
    assert every & TAKEN_BY_MACOS <= {"F11"}  # full screen elsewhere


def test_macos_moves_no_command_to_its_own_menu_by_guessing_from_the_title(user):
    guessed = QAction.MenuRole.TextHeuristicRole
    assert [one.text() for one in user.window.actions() if one.menuRole() == guessed] == []


def test_the_window_carries_out_every_action_that_a_command_may_name(user):
    assert set(window_actions(user.window)) == set(WindowAction)

"""Starting with no terminal: launchers, the dialog for a failed start, and About."""

import configparser
import os
import plistlib
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from PySide6.QtGui import QGuiApplication

from degtree_app import cli as command_line
from degtree_app import launcher, no_terminal, qt

posix = pytest.mark.skipif(sys.platform == "win32", reason="Windows has the installer")

# Prints what the system's own dialog would show.
START = f"""
from degtree_app import no_terminal
no_terminal._alert_without_qt = lambda message: print(message, flush=True)
{launcher.START}
"""


def test_a_bad_file_or_flag_is_reported_in_a_dialog_that_names_the_log(monkeypatch, tmp_path):
    shown = []
    monkeypatch.setattr(qt, "alert", lambda message: shown.append(message) or True)
    monkeypatch.setattr(qt, "_last_words", [])
    for words in ([str(tmp_path / "absent.csv")], ["--step=x"]):
        monkeypatch.setattr(sys, "argv", ["degtree-gui", *words])
        assert command_line.main_without_terminal() in (1, 2)
    assert "no such file" in shown[0] and "--step" in shown[1] and "no such" not in shown[1]
    assert all(str(no_terminal.log_path()) in message for message in shown)
    assert "no such file" in no_terminal.log_path().read_text("utf-8")


@pytest.mark.parametrize(
    ("broken", "cause", "logged"),
    [(["numpy", "PySide6"], "ImportError: numpy is broken", "Traceback"), ([], "absent", "plugin")],
)
def test_a_start_fails_in_a_dialog_even_without_numpy_or_qt(tmp_path, broken, cause, logged):
    for name in broken:
        (tmp_path / f"{name}.py").write_text(f"raise ImportError('{name} is broken')", "utf-8")
    environment = os.environ | {"PYTHONPATH": str(tmp_path), "QT_QPA_PLATFORM": "absent"}
    # On Windows, with no console, Qt would first wait at a dialog of its own.
    console = getattr(subprocess, "CREATE_NEW_CONSOLE", 0)
    result = subprocess.run(
        [sys.executable, "-c", START],
        env=environment,
        capture_output=True,
        timeout=300,
        creationflags=console,
    )
    shown = result.stdout.decode()
    assert result.returncode == 1 and cause in shown and str(no_terminal.log_path()) in shown
    assert logged in no_terminal.log_path().read_text("utf-8")


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.delenv("XDG_DATA_HOME", raising=False)
    monkeypatch.setattr(sys, "executable", "/home/Zoë's 100%/python")
    return tmp_path / "home"


def files_in(folder):
    return [path for path in folder.rglob("*") if path.is_file()]


@posix
def test_a_launcher_for_linux_is_added_and_removed(cli, home, monkeypatch):
    monkeypatch.setattr(sys, "platform", "linux")
    assert cli("launcher add")[0] == cli("launcher add")[0] == 0
    entry = configparser.ConfigParser(interpolation=None)
    entry.read(home / ".local/share/applications/degtree.desktop", "utf-8")
    words = shlex.split(entry["Desktop Entry"]["Exec"])
    assert words == ["/home/Zoë's 100%%/python", "-P", "-c", launcher.START, "%f"]
    assert Path(entry["Desktop Entry"]["Icon"]).is_file()
    assert "Removed" in cli("launcher remove")[2] and not files_in(home)
    assert "no launcher" in cli("launcher remove")[2]


@posix
def test_a_launcher_for_macos_is_added_and_removed(home, monkeypatch):
    monkeypatch.setattr(sys, "platform", "darwin")
    contents = launcher.add() / "Contents"
    about = plistlib.loads((contents / "Info.plist").read_bytes())
    script = contents / "MacOS" / about["CFBundleExecutable"]
    assert os.access(script, os.X_OK) and sys.executable in shlex.split(script.read_text("utf-8"))
    with Image.open(contents / "Resources" / about["CFBundleIconFile"]) as icon:
        assert icon.format == "ICNS"
    assert launcher.remove() and not files_in(home)


def test_about_copies_the_versions(user):
    user.answers.append("Copy versions")
    user.menu("Help", "About")
    copied = QGuiApplication.clipboard().text()
    assert copied in user.asked[0] and f"numpy {np.__version__}" in copied
    assert all(word in copied.lower() for word in ("degtree 0.", "python 3.", "pyside6", "numba"))

"""A start from a menu or a file manager: messages go to a log file, and a failure to a dialog.

It imports only the standard library at first, since a broken dependency may be the failure.
"""

import contextlib
import faulthandler
import io
import os
import shutil
import subprocess
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO

from degtree_app import qt
from degtree_app.streams import prepare_streams

MOST_BYTES = 1_000_000
"""A log that is longer than this is started afresh."""

PREFIX = "degtree: "
"""The prefix with which the command prints the cause of a failure."""


def log_path() -> Path:
    def folder(variable: str, default: str) -> Path:
        return Path(os.environ.get(variable) or os.path.expanduser(default))  # noqa: PTH111

    if chosen := os.environ.get("DEGTREE_HOME"):
        return Path(chosen, "degtree.log")
    if sys.platform == "win32":
        base = folder("LOCALAPPDATA", "~/AppData/Local")
    elif sys.platform == "darwin":
        base = folder("HOME", "~") / "Library/Logs"
    else:
        base = folder("XDG_STATE_HOME", "~/.local/state")
    return base / "degtree/degtree.log"


def run(main: Callable[[], int], fine: tuple[int, ...]) -> int:
    """Run `main` and return its exit status. A status that is not among `fine` gets a dialog."""
    prepare_streams()
    terminal = sys.stderr
    with _log() as (log, where), contextlib.redirect_stderr(log):
        start = log.tell()

        def explain() -> str:
            log.seek(start)
            cause = log.read().rpartition(f"\n{PREFIX}")[2].strip()
            print(PREFIX + cause, file=terminal, flush=True)
            return f"degtree could not start.\n\n{cause}\n\n{where}"

        print(f"\n{time.ctime()}: {sys.argv}, Python {sys.version}", file=log)
        qt.before_fatal_exit(lambda: _alert_without_qt(explain()))
        try:
            status = main()
        except SystemExit as stop:  # from argparse
            status = int(stop.code or 0)
        except Exception as error:
            traceback.print_exc()
            print(f"{PREFIX}{type(error).__name__}: {error}", file=log)
            status = 1
        if status not in fine:
            message = explain()
            qt.before_fatal_exit(lambda: _alert_without_qt(message))
            if not qt.alert(message):
                _alert_without_qt(message)
    return status


@contextlib.contextmanager
def _log() -> Iterator[tuple[IO[str], str]]:
    """Open the log, and return it with a sentence that says where it is."""
    path = log_path()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        mode = "w+" if path.exists() and path.stat().st_size > MOST_BYTES else "a+"
        log = path.open(mode, buffering=1, encoding="utf-8", errors="replace")
    except OSError:
        yield io.StringIO(), f"The log file {path} could not be written."
        return
    with log, contextlib.ExitStack() as afterwards:
        if not faulthandler.is_enabled():
            faulthandler.enable(log)
            afterwards.callback(faulthandler.disable)
        yield log, f"The log file is {path}"


def _alert_without_qt(message: str) -> None:
    if sys.platform == "win32":
        import ctypes

        warning_icon = 0x30
        ctypes.windll.user32.MessageBoxW(None, message, "degtree", warning_icon)
    else:
        apple = "on run words", 'display alert "degtree" message (item 1 of words)', "end run"
        tk = "import sys, tkinter.messagebox as box; box.showwarning('degtree', sys.argv[1])"
        for program, *arguments in (
            ("osascript", *(word for line in apple for word in ("-e", line))),
            ("zenity", "--warning", "--no-markup", "--title=degtree", "--text"),
            ("kdialog", "--title", "degtree", "--sorry"),
            (sys.executable, "-I", "-c", tk),
            ("xmessage", "-center"),
            ("notify-send", "degtree"),
        ):
            line = [program, *arguments, message]
            if shutil.which(program) and subprocess.call(line, stderr=subprocess.DEVNULL) == 0:
                return

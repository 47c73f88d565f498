"""Starting Qt, with a plain message where the system lacks what it needs."""

import ctypes
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from degtree_app.interrupts import holding_interrupts

ADVICE = (
    "In a checkout, `python3 run.py` names the system packages to install."
    if sys.platform == "linux"
    else "Installing degtree again may mend it."
)
ALWAYS_A_DISPLAY = ("win32", "darwin")

_openers: list[Callable[[Path], object]] = []
_last_words: list[Callable[[], object]] = []


def has_display() -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ALWAYS_A_DISPLAY or any(map(os.environ.get, names))


def require_qt() -> None:
    try:
        with holding_interrupts():
            import PySide6.QtWidgets  # noqa: F401
    except ImportError as error:
        from degtree_core import DegtreeError  # not above: `alert` must work without numpy

        raise DegtreeError(f"Qt cannot start ({error}). {ADVICE}") from None


@holding_interrupts()
def application(headless: bool = False) -> Any:
    """Return the QApplication, making it if need be. Qt aborts if its platform cannot start, so
    that case is caught first, explained, and ended with an exit status."""
    require_qt()
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    if running := QApplication.instance():
        return running

    complaints: list[str] = []

    def report(kind: QtMsgType, _: object, message: str) -> None:
        complaints.append(message)
        if kind == QtMsgType.QtFatalMsg:
            if _last_words:  # started with no terminal, so messages go to a log
                print(*complaints, sep="\n", file=sys.stderr)
            print(
                f"degtree: The window cannot open: {_likely_cause()}", file=sys.stderr, flush=True
            )
            for say in _last_words:
                say()
            os._exit(1)

    # The offscreen platform has no fonts on Windows and macOS.
    offscreen = headless and sys.platform not in ALWAYS_A_DISPLAY
    qInstallMessageHandler(report)
    app = _new_application(["degtree", *(["-platform", "offscreen"] if offscreen else [])])
    qInstallMessageHandler(None)
    app.setApplicationName("degtree")
    app.setDesktopFileName("degtree")
    if sys.platform == "win32":  # or the taskbar shows the window as Python's, with its icon
        ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID("degtree")
    return app


def _likely_cause() -> str:
    if (chosen := os.environ.get("QT_QPA_PLATFORM", "xcb")) != "xcb":
        return f"Qt's platform {chosen!r}, which QT_QPA_PLATFORM asks for, does not start."
    if display := os.environ.get("DISPLAY"):
        return f"the display {display} does not answer, or a system library is missing. {ADVICE}"
    return f"a system library is missing. {ADVICE}"


def before_fatal_exit(say: Callable[[], object]) -> None:
    """Have `say` called with the reason if Qt's platform cannot start, when no exception is
    possible."""
    _last_words[:] = [say]


def on_file_open(opener: Callable[[Path], object]) -> None:
    """Call `opener` with each file that macOS hands over from the Finder or the Dock, which it does
    by an event and not as an argument."""
    _openers[:] = [opener]


def _new_application(arguments: list[str]) -> Any:
    from PySide6.QtCore import QEvent
    from PySide6.QtGui import QFileOpenEvent
    from PySide6.QtWidgets import QApplication

    # At the start macOS also reports, once each, the files on Python's own command line.
    typed = {os.path.realpath(word) for word in sys.orig_argv[1:]}

    class Application(QApplication):
        def event(self, event: QEvent) -> bool:
            if not isinstance(event, QFileOpenEvent):
                return super().event(event)
            if (path := os.path.realpath(event.file())) in typed:
                typed.remove(path)
            elif _openers:
                _openers[0](Path(event.file()))
            return True

    return Application(arguments)


def alert(message: str) -> bool:
    """Show an error where there is no terminal, and no window yet. False if Qt cannot."""
    if not has_display():
        return False
    try:
        from PySide6.QtCore import Qt
        from PySide6.QtWidgets import QMessageBox
    except ImportError:
        return False
    application()
    box = QMessageBox(QMessageBox.Icon.Warning, "degtree", message)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.exec()
    return True

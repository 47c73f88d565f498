"""Starting Qt, with a plain message where the system lacks what it needs."""

import contextlib
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from degtree_core import DegtreeError

ADVICE = "In a checkout, `python3 run.py` names the system packages to install."
ALWAYS_A_DISPLAY = ("win32", "darwin")

_openers: list[Callable[[Path], object]] = []


def has_display() -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ALWAYS_A_DISPLAY or any(map(os.environ.get, names))


def require_qt() -> None:
    try:
        import PySide6.QtWidgets  # noqa: F401
    except ImportError as error:
        raise DegtreeError(f"Qt cannot start ({error}). {ADVICE}") from None


def application(headless: bool = False) -> Any:
    """The one QApplication. If its platform fails, Qt aborts; say why and exit first."""
    require_qt()
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    if running := QApplication.instance():
        return running

    def report(kind: QtMsgType, _: object, message: str) -> None:
        if kind == QtMsgType.QtFatalMsg:
            cause = "a system library is missing"
            if display := os.environ.get("DISPLAY"):
                cause = f"the display {display} does not answer, or {cause}"
            said = f"degtree: The window cannot open: {cause}. {ADVICE}"
            print(said, file=sys.__stderr__, flush=True)
            os._exit(1)

    # The offscreen platform has no fonts on Windows and macOS.
    offscreen = headless and sys.platform not in ALWAYS_A_DISPLAY
    qInstallMessageHandler(report)
    app = _new_application(["degtree", *(["-platform", "offscreen"] if offscreen else [])])
    qInstallMessageHandler(None)
    app.setApplicationName("degtree")
    return app


def on_file_open(opener: Callable[[Path], object]) -> None:
    """macOS hands over a file from the Finder or the Dock as an event, not as an argument."""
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


def alert(message: str) -> None:
    """Show an error where there is no terminal, and no window yet, to show it in."""
    if not has_display():
        return
    with contextlib.suppress(DegtreeError):  # Qt itself is what failed
        application()
        from PySide6.QtCore import Qt
        from PySide6.QtWidgets import QMessageBox

        box = QMessageBox(QMessageBox.Icon.Warning, "degtree", message)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.exec()

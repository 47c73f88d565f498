"""From the command line to a running window."""

import signal
import sys
import warnings
from functools import partial
from types import TracebackType
from typing import Any

from PySide6.QtCore import QTimer

from degtree_app import warming
from degtree_app.model.launch import Launch
from degtree_app.model.playground import Playground
from degtree_app.qt import application, on_file_open
from degtree_app.window.shell import menus
from degtree_app.window.shell.main_window import MainWindow
from degtree_core import DegtreeError
from degtree_core.catalogue import Catalogue
from degtree_core.processes import SlowRun

SWITCH_SECONDS = 0.0005
"""How soon a thread that hands a job to a worker gets its turn while the window is painting. With
Python's usual 5 ms, those waits would cost a drag most of a frame."""


def open_window(catalogue: Catalogue, launch: Launch) -> MainWindow:
    sys.setswitchinterval(SWITCH_SECONDS)
    # Setting it again would restyle every widget, and can crash on one that is freed meanwhile.
    if (app := application()).style().name() != "fusion":
        app.setStyle("Fusion")
    window = MainWindow(Playground(catalogue))
    menus.build(window)
    window.show()
    window.attempt(partial(window.opener.launch, launch))
    return window


def run(catalogue: Catalogue, launch: Launch) -> int:
    app, window = application(), open_window(catalogue, launch)

    def report(
        kind: type[BaseException], error: BaseException, trail: TracebackType | None
    ) -> None:
        """Show an uncaught error as a notice, so that it does not cost the user the window."""
        if not isinstance(error, DegtreeError):
            sys.__excepthook__(kind, error, trail)
            error = DegtreeError(
                f"That failed unexpectedly ({kind.__name__}: {error}). Your points are safe."
            )
        window.playground.messages.fail(error)

    def interrupted(*_: object) -> None:
        """Like a crash, Ctrl+C leaves the unsaved work to be offered at the next start."""
        window.recovery.flush()
        window.lesson_recovery.flush()
        window.session.close()
        app.exit(130)

    def warn(message: Warning | str, category: type[Warning], *where: Any) -> None:
        """Print a warning, and show one about a slow run as a notice. Any thread may call this."""
        print_warning(message, category, *where)
        if category is SlowRun:
            QTimer.singleShot(0, window, partial(window.playground.messages.tell, str(message)))

    print_warning, warnings.showwarning = warnings.showwarning, warn  # type: ignore[assignment]
    on_file_open(lambda path: window.attempt(partial(window.opener.open, path)))
    sys.excepthook = report
    signal.signal(signal.SIGINT, interrupted)
    QTimer.singleShot(0, partial(window.lesson_recovery.offer, then=window.recovery.offer))
    QTimer.singleShot(500, window.playground.runner.solver.warm_up)
    QTimer.singleShot(1000, warming.start)
    return int(app.exec())

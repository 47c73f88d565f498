"""From the command line to a running window."""

import signal
import sys
from types import TracebackType

from PySide6.QtCore import QTimer

from degtree_app.model.launch import Launch
from degtree_app.model.playground import Playground
from degtree_app.qt import application
from degtree_app.window.shell import menus
from degtree_app.window.shell.main_window import MainWindow
from degtree_core import DegtreeError
from degtree_core.catalogue import Catalogue


def open_window(catalogue: Catalogue, launch: Launch) -> MainWindow:
    application().setStyle("Fusion")
    window = MainWindow(Playground(catalogue))
    menus.build(window)
    window.launch(launch)
    window.show()
    return window


def run(catalogue: Catalogue, launch: Launch) -> int:
    app, window = application(), open_window(catalogue, launch)

    def report(
        kind: type[BaseException], error: BaseException, trail: TracebackType | None
    ) -> None:
        """An error in one action must not cost the user the window."""
        if not isinstance(error, DegtreeError):
            sys.__excepthook__(kind, error, trail)
            error = DegtreeError(
                f"That failed unexpectedly ({kind.__name__}: {error}). Your points are safe."
            )
        window.playground.fail(error)

    def interrupted(*_: object) -> None:
        """Like a crash, Ctrl+C leaves the unsaved work to be offered at the next start."""
        window.files.recovery.flush()
        window.playground.close()
        app.exit(130)

    sys.excepthook = report
    signal.signal(signal.SIGINT, interrupted)
    QTimer.singleShot(0, window.files.offer_recovery)
    QTimer.singleShot(500, window.playground.solver.warm_up)
    return int(app.exec())

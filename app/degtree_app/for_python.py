"""The Qt work that `degtree_core.export` and `degtree_core.show` send to a child process."""

from typing import Any

from degtree_app import exporting
from degtree_app.qt import application, has_display
from degtree_core import DegtreeError, io
from degtree_core.catalogue import Catalogue
from degtree_core.processes import items_from_parent, return_early


def paint(kind: str, title: str) -> bytes:
    return exporting.paint(kind, items_from_parent(), title)


def show(
    text: str | None,
    algorithm: str | None,
    delta: int | None,
    options: dict[str, Any],
    step: int | None,
    claim: str | None,
) -> None:
    if not has_display():
        raise DegtreeError(
            "The window cannot open, since this machine has no display. In a notebook, a Trace "
            "shows a player instead."
        )
    app = application()
    from PySide6.QtCore import QTimer

    from degtree_app.model.launch import Launch
    from degtree_app.window.shell.application import run

    reading = None if text is None else io.read(text.encode(), "Python")
    QTimer.singleShot(0, app, return_early)
    launch = Launch(algorithm=algorithm, delta=delta, options=options, step=step, reading=reading)
    run(Catalogue(), launch.proving(claim) if claim else launch)

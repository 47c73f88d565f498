"""The process that `degtree_core.export` and `degtree_core.show` start for their work with Qt."""

import os
import pickle
import sys
from collections.abc import Iterator
from typing import Any

from degtree_app.exporting import paint
from degtree_app.qt import application, has_display
from degtree_core import DegtreeError, io
from degtree_core.catalogue import Catalogue
from degtree_core.desktop import READY


def _inputs() -> Iterator[Any]:
    while True:
        try:
            yield pickle.load(sys.stdin.buffer)
        except EOFError:
            return


def _answer(content: bytes = b"") -> None:
    """The caller stops listening after this, so whatever is printed later goes nowhere."""
    sys.stdout.buffer.write(READY + content)
    sys.stdout.flush()
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _paint() -> int:
    inputs = _inputs()
    kind, title = next(inputs)
    _answer(paint(kind, inputs, title))
    return 0


def _show() -> int:
    text, algorithm, delta, options, step = next(_inputs())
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
    QTimer.singleShot(0, app, _answer)
    launch = Launch(algorithm=algorithm, delta=delta, options=options, step=step, reading=reading)
    return run(Catalogue(), launch)


if __name__ == "__main__":
    try:
        sys.exit({"paint": _paint, "show": _show}[sys.argv[1]]())
    except DegtreeError as error:
        sys.exit(f"degtree: {error}")

"""Standard output is for results. Messages and progress go to standard error."""

import sys
import time
from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # importing the core would make --help wait for numpy
    from degtree_core.notes import Note

INTERRUPTED = 130
"""The exit status after Ctrl+C."""


def tell(message: str) -> None:
    print(message, file=sys.stderr)


def tell_notes(notes: Iterable["Note | str"]) -> None:
    from degtree_core.shell_words import as_flags

    for note in notes:
        tell(f"Note: {note if isinstance(note, str) else note.worded(as_flags)}")


class Meter:
    """A context manager that shows progress on a terminal, once the work has taken a second."""

    def __init__(self, what: str) -> None:
        self._what, self._next, self._shown = what, time.monotonic() + 1, False

    def show(self, share: float) -> None:
        if time.monotonic() > self._next and sys.stderr.isatty():
            print(f"\r{self._what}: {share:.0%} ", end="", file=sys.stderr, flush=True)
            self._next, self._shown = time.monotonic() + 0.2, True

    def __enter__(self) -> "Meter":
        return self

    def __exit__(self, *_: object) -> None:
        if self._shown:
            print("\r" + " " * (len(self._what) + 8) + "\r", end="", file=sys.stderr)

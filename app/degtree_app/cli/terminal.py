"""Standard output is for results. Messages and progress go to standard error."""

import sys
import time
from collections.abc import Iterable

INTERRUPTED = 130
"""The exit status after Ctrl+C."""


def tell(message: str) -> None:
    print(message, file=sys.stderr)


def tell_notes(notes: Iterable[str]) -> None:
    for note in notes:
        tell(f"Note: {note}")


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

"""The child's side: it answers calls, and its work may speak to the parent."""

import contextlib
import io
import math
import os
import pkgutil
import sys
import threading
import time
import warnings
from collections.abc import Iterator
from typing import Any

from degtree_core.cancelling import PORTION, cancel_scope
from degtree_core.processes import starting

_parent: "_Parent | None" = None
_notes: set[str] = set()
_noting = threading.Lock()


class SlowRun(RuntimeWarning):
    """The results will be right, but they will take longer than they should."""


class _Parent:
    def __init__(self, pipe: Any) -> None:
        self._pipe, self._sending = pipe, threading.Lock()
        self._looking = threading.Lock()
        """Held while polling for a request to stop, which a watchdog's thread does too."""
        self.listens = self._stop = False
        self._next_look = self.next_news = -math.inf

    def send(self, kind: str, content: Any) -> None:
        with self._sending, contextlib.suppress(OSError):  # the parent has ended, and so will we
            self._pipe.send((kind, content))

    def receive(self) -> tuple[str, Any]:
        """The next message, passing over any request to stop."""
        while (message := self._read())[0] == "stop":
            pass
        return message

    def _read(self) -> tuple[str, Any]:
        try:
            message: tuple[str, Any] = self._pipe.recv()
        except (EOFError, OSError):
            os._exit(0)
        self._stop = self._stop or message[0] == "stop"
        return message

    def _wants_to_stop(self, _progress: float) -> bool:
        if self.listens and not self._stop and time.monotonic() > self._next_look:
            self._next_look = time.monotonic() + PORTION / 4
            with self._looking, contextlib.suppress(OSError):
                if self._pipe.poll():
                    self._read()
        return self._stop

    def serve_one_call(self) -> None:
        self.listens = True
        try:
            _, (work, arguments) = self.receive()
            self._stop = False
            function = pkgutil.resolve_name(work) if isinstance(work, str) else work
            with cancel_scope(self._wants_to_stop):
                result = function(*arguments)
            self.answer("returned", result)
        except Exception as error:
            self.answer("raised", error)

    def answer(self, kind: str, content: Any) -> None:
        if self.listens:
            self.send(kind, content)
        self.listens = False


def note_once(message: str) -> None:
    """Warn of a slow run, once between this process and all its children."""
    with _noting:
        if message in _notes:
            return
        _notes.add(message)
    if _parent and _parent.listens:
        _parent.send("note", message)
    else:
        warnings.warn(message, SlowRun, stacklevel=2)


def tell_parent(news: Any) -> None:
    """Set the `news` of the parent's Child. It may be called often: most calls are skipped."""
    if _parent and time.monotonic() > _parent.next_news:
        _parent.next_news = time.monotonic() + PORTION
        _parent.send("news", news)


def items_from_parent() -> Iterator[Any]:
    assert _parent
    while True:
        _parent.send("next", None)
        _, items = _parent.receive()
        if not items:
            return
        yield from items


def return_early() -> None:
    """Let the parent's call return now, while the work goes on."""
    assert _parent
    _parent.answer("returned", None)


def serve() -> None:
    from multiprocessing import connection

    global _parent
    pipe, *lifelines = map(int, sys.argv[1:])
    if sys.platform == "win32":
        os.set_handle_inheritable(pipe, False)
        _parent = _Parent(connection.PipeConnection(pipe))
    else:
        os.set_inheritable(pipe, False)
        _parent = _Parent(connection.Connection(pipe))
        for lifeline in lifelines:
            starting.end_with(lifeline)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace", line_buffering=True)
    while True:
        _parent.serve_one_call()

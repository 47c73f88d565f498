"""The parent's side: a call goes down a pipe, and its result comes back."""

import contextlib
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor
from itertools import islice
from typing import IO, Any, NoReturn

from degtree_core.cancelling import PORTION, cancelled
from degtree_core.errors import DegtreeError
from degtree_core.processes.serving import note_once
from degtree_core.processes.starting import start_python

Work = Callable[..., Any] | str
"""A function, or its name as "module:function" if only the child should import it."""

_children: "weakref.WeakSet[Child]" = weakref.WeakSet()


class ChildDied(DegtreeError, BrokenExecutor):
    """The process ended before it answered."""


class Child:
    """A Python process that runs the functions it is sent.

    It ends with its parent, unless `stays` is true. What it prints goes to `output`, or else to
    stderr.
    """

    def __init__(
        self, *, low_priority: bool = False, stays: bool = False, output: IO[bytes] | None = None
    ) -> None:
        from multiprocessing import connection

        self.news: Any = None
        """The latest value that the running call has sent with `tell_parent`."""
        self._calling = threading.Lock()
        self._pipe, theirs = connection.Pipe()
        with theirs:
            self.process, self._lifeline = start_python(
                theirs.fileno(), low_priority, stays, output
            )
        _children.add(self)

    def call(self, work: Work, *arguments: Any, items: Iterable[Any] = ()) -> Any:
        """What `work(*arguments)` returns or raises in the child.

        If the caller's cancel scope is cancelled, so is the work's. The work gets `items`, one
        at a time, from `items_from_parent`.
        """
        with self._calling:
            self._send("call", (work, arguments))
            try:
                return self._await_result(iter(items))
            finally:
                self.news = None

    def _await_result(self, items: Iterator[Any]) -> Any:
        asked_to_stop = False
        while True:
            match self._receive():
                case "returned", result:
                    return result
                case "raised", error:
                    raise error
                case "news", news:
                    self.news = news
                case "note", message:
                    note_once(message)
                case "next", _:
                    self._send("items", list(islice(items, 1)))
            if not asked_to_stop and (asked_to_stop := cancelled()):
                self._send("stop", None)

    def _send(self, kind: str, content: Any) -> None:
        try:
            self._pipe.send((kind, content))
        except OSError:
            self._died()

    def _receive(self) -> tuple[str, Any] | None:
        """None if the child has nothing to say just now."""
        with contextlib.suppress(EOFError, OSError):
            alive = self.is_alive()
            if self._pipe.poll(PORTION):
                message: tuple[str, Any] = self._pipe.recv()
                return message
            if alive:
                return None
        self._died()

    def _died(self) -> NoReturn:
        raise ChildDied("A process of degtree died, perhaps for lack of memory.") from None

    def is_alive(self) -> bool:
        return self.process.poll() is None

    def let_go(self) -> None:
        """Close the connection. The child ends once it has finished its present call."""
        with self._calling:
            self._pipe.close()

    def kill(self) -> None:
        """End the child at once. A call that another thread is waiting for raises ChildDied."""
        self.process.kill()
        self.process.wait()
        self.let_go()

    def __enter__(self) -> "Child":
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()


def living_children() -> list[Child]:
    return [child for child in list(_children) if child.is_alive()]

"""Cancel, time limits and progress, all through one cancel scope.

Whoever starts some work wraps it in `cancel_scope`. The work calls `check_cancelled` often, which
raises Stopped, and nothing need be passed down to it. Scopes nest, and any of them may cancel.
Work that must end with a result is `shielded`, and marks with `until_cancelled` the parts that
it can do without. Compiled code cannot be interrupted, so it works in short `slices`.
"""

import math
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, TypeVar

from degtree_core.errors import Stopped

PORTION = 0.02
"""Seconds between two looks at the scope, and so the time that one call of a kernel should take."""

GRACE = 0.1
"""Seconds for which sliced work goes on even if it is cancelled, so that small work ends."""

NO_TREE = "The run was cancelled or ran out of time before it had a tree."

Item = TypeVar("Item")
Watcher = Callable[[float], object]
"""Told often what fraction of the work is done. A true answer cancels."""


@dataclass
class _Scope:
    outer: "_Scope | None"
    watcher: Watcher | None
    deadline: float
    shielded: bool = False
    progress: float | None = None

    def cancelled(self, inner_progress: float = 0.0) -> bool:
        progress = inner_progress if self.progress is None else self.progress
        return bool(
            (self.watcher and self.watcher(progress))
            or (self.outer and self.outer.cancelled(progress))
            or time.monotonic() >= self.deadline
        )


_scope: ContextVar[_Scope | None] = ContextVar("cancel_scope", default=None)


@contextmanager
def cancel_scope(watcher: Watcher | None = None, seconds: float | None = None) -> Iterator[None]:
    """Inside, work is cancelled when the watcher says so, or when the seconds are up."""
    outer = _scope.get()
    deadline = math.inf if seconds is None else time.monotonic() + seconds
    token = _scope.set(_Scope(outer, watcher, deadline, bool(outer and outer.shielded)))
    try:
        yield
    finally:
        _scope.reset(token)


@contextmanager
def shielded(shield: bool = True) -> Iterator[None]:
    """Inside, `check_cancelled` raises nothing. `cancelled` still tells the truth."""
    scope = _scope.get() or _Scope(None, None, math.inf)
    before, scope.shielded = scope.shielded, shield
    try:
        yield
    finally:
        scope.shielded = before


@contextmanager
def until_cancelled() -> Iterator[None]:
    """A block that ends early and quietly if the work is cancelled, even behind a shield."""
    with suppress(Stopped), shielded(False):
        yield


def cancelled() -> bool:
    scope = _scope.get()
    return scope is not None and scope.cancelled()


def check_cancelled(message: str = NO_TREE) -> None:
    scope = _scope.get()
    if scope is not None and not scope.shielded and scope.cancelled():
        raise Stopped(message)


def seconds_left() -> float:
    """Until the nearest deadline, for a library that takes a time limit of its own."""
    scope, deadline = _scope.get(), math.inf
    while scope:
        deadline = min(deadline, scope.deadline)
        scope = scope.outer
    return deadline - time.monotonic()


def report_progress(fraction: float) -> None:
    """Progress never goes back. A scope that reports none shows that of the scope inside it."""
    if scope := _scope.get():
        scope.progress = max(fraction, scope.progress or 0.0)


def tracked(
    items: Iterable[Item], count: int, message: str, start: float = 0.0, end: float = 1.0
) -> Iterator[Item]:
    """The items, with progress reported from `start` to `end`, and a check before each."""
    for done, item in enumerate(items):
        report_progress(start + (end - start) * done / count)
        check_cancelled(message)
        yield item


def wait_for(future: Future[Item], meanwhile: Callable[[], None] = lambda: None) -> Item:
    """The result of work in another thread. If the wait is cancelled, that work still goes on."""
    while not wait([future], PORTION).done:
        meanwhile()
        check_cancelled()
    return future.result()


def in_thread(work: Callable[..., Item], *arguments: Any) -> Future[Item]:
    """Start a call that never checks for itself. The program does not wait for it to exit."""
    outcome: Future[Item] = Future()

    def call() -> None:
        try:
            outcome.set_result(work(*arguments))
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=call, daemon=True).start()
    return outcome


def portions(first: int = 64) -> Iterator[int]:
    """Yield amounts of work for ever. Each is scaled by how long the last one took, so that it
    takes about PORTION seconds. After GRACE, the scope is checked between them."""
    amount, started = first, time.perf_counter()
    while True:
        began = time.perf_counter()
        yield amount
        now = time.perf_counter()
        amount = max(1, min(int(amount * PORTION / max(now - began, PORTION / 8)), 1 << 40))
        if now > started + GRACE:
            check_cancelled()


def slices(count: int, first: int = 256) -> Iterator[tuple[int, int]]:
    """Ranges (start, stop) that cover range(count), a portion each."""
    start, amounts = 0, portions(first)
    while start < count:
        stop = min(start + next(amounts), count)
        yield start, stop
        start = stop

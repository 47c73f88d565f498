"""Time limits and Cancel. Compiled code cannot be interrupted, so it works in short portions."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from degtree_core.errors import Stopped

PORTION = 0.02
"""Seconds that one call of a kernel should take."""

GRACE = 0.1
"""Seconds for which sliced work goes on whatever the clock says, so that small work ends."""

_expired: ContextVar[Callable[[], bool] | None] = ContextVar("expired", default=None)


@contextmanager
def watching(expired: Callable[[], bool] | None) -> Iterator[None]:
    """Inside, long work raises Stopped once `expired()` is true. With None it never does."""
    token = _expired.set(expired)
    try:
        yield
    finally:
        _expired.reset(token)


def check_clock() -> None:
    """Raise Stopped if the run was cancelled or is out of time."""
    expired = _expired.get()
    if expired is not None and expired():
        raise Stopped("The run was cancelled or ran out of time before it had a tree.")


def portions(first: int = 64) -> Iterator[int]:
    """Amounts of work without end, each sized by the last to take about PORTION seconds."""
    amount = first
    while True:
        began = time.perf_counter()
        yield amount
        took = max(time.perf_counter() - began, PORTION / 8)
        amount = max(1, min(int(amount * PORTION / took), 1 << 40))


def until_stopped() -> Iterator[None]:
    """Turns without end, with a look at the clock between them."""
    began = time.perf_counter()
    while True:
        yield
        if time.perf_counter() > began + GRACE:
            check_clock()


def slices(count: int, first: int = 256) -> Iterator[tuple[int, int]]:
    """Ranges (start, stop) that cover range(count), with a look at the clock between them."""
    start, turns, amounts = 0, until_stopped(), portions(first)
    while start < count:
        next(turns)
        stop = min(start + next(amounts), count)
        yield start, stop
        start = stop

"""Defers Ctrl+C in code that an exception at an arbitrary moment would damage."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def noting_interrupts(only_first: bool = False) -> Iterator[Callable[[], bool]]:
    """Within this block, Ctrl+C only sets a flag. The block gets a function that reads the flag.

    With `only_first`, a second Ctrl+C raises KeyboardInterrupt as usual.
    """
    before, pressed = signal.getsignal(signal.SIGINT), False
    if threading.current_thread() is not threading.main_thread() or not callable(before):
        yield lambda: False
        return

    def note(*_: object) -> None:
        nonlocal pressed
        pressed = True
        if only_first:
            signal.signal(signal.SIGINT, before)

    signal.signal(signal.SIGINT, note)
    try:
        yield lambda: pressed
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def holding_interrupts() -> Iterator[None]:
    """Ctrl+C takes effect when the block ends. Qt cannot be interrupted while it is imported."""
    with noting_interrupts() as pressed:
        yield
    if pressed():
        signal.raise_signal(signal.SIGINT)

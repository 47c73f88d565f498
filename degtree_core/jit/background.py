"""The compiler runs in a thread, so that whoever waits for it can still watch the clock."""

import atexit
import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from degtree_core.cancelling import check_cancelled, in_thread, wait_for
from degtree_core.jit import cache, numba_api

_turn = threading.Lock()
_compiling = threading.Event()
_listeners: list[Callable[[str], None]] = []


def is_compiling() -> bool:
    """Is this process compiling? Loading compiled code from the cache does not count."""
    return _compiling.is_set()


def is_busy() -> bool:
    return _turn.locked()


@contextmanager
def announcing(tell: Callable[[str], None]) -> Iterator[None]:
    """Inside, `tell` gets a message the first time that work has to wait for the compiler."""
    _listeners.append(tell)
    try:
        yield
    finally:
        if tell in _listeners:
            _listeners.remove(tell)


def _announcement() -> str:
    if obstacle := cache.obstacle():
        return (
            f"Compiling routines for this run. They are not kept, since {obstacle}: set "
            "DEGTREE_CACHE to a folder in your home folder that only you can write."
        )
    return "Compiling routines that this run is the first to need. They are kept for later runs."


@contextmanager
def compiling() -> Iterator[None]:
    _compiling.set()
    try:
        yield
    finally:
        _compiling.clear()


def run(job: Callable[[], None]) -> None:
    """Do a job in the compiler's thread. If the wait is cancelled, the job still goes on."""

    def work() -> None:
        with _turn:
            job()

    def announce() -> None:
        while is_compiling() and _listeners:
            _listeners.pop()(_announcement())

    check_cancelled()
    wait_for(in_thread(work), announce)


@atexit.register
def _leave_llvm() -> None:
    """Keep the compiler's thread out of LLVM while Python exits, since it would crash as the
    library is unloaded."""
    if is_busy():
        numba_api.lock_llvm()


if sys.platform != "win32":
    # A child that was forked in the middle of a job would inherit locks that nobody releases.
    os.register_at_fork(
        before=_turn.acquire, after_in_parent=_turn.release, after_in_child=_turn.release
    )

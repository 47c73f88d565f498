"""Starting and ending degtree's processes, in the same way on every system."""

import contextlib
import os
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from multiprocessing import connection, context, resource_tracker
from typing import Any

from degtree_app.streams import prepare_streams

GRACE = 0.2
"""Seconds that a pool's workers have to end by themselves."""

_starting = threading.RLock()


@contextlib.contextmanager
def _safe_path() -> Iterator[None]:
    """Keep the current folder off the path of each Python that is started in this block.

    multiprocessing starts `python -c`, which would import a student's `random.py` in place of
    the standard one. Outside Windows it also starts a process that tracks its semaphores.
    """
    with _starting:
        before = os.environ.get("PYTHONSAFEPATH")
        os.environ["PYTHONSAFEPATH"] = "1"
        try:
            if sys.platform != "win32":
                resource_tracker.ensure_running()
            yield
        finally:
            if before is None:
                del os.environ["PYTHONSAFEPATH"]
            else:
                os.environ["PYTHONSAFEPATH"] = before


@contextlib.contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """A process started in this block ignores Ctrl+C from its first moment, imports included."""
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.kernel32.SetConsoleCtrlHandler(None, True)
        try:
            yield
        finally:
            ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)
    else:
        before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


class _Process(context.SpawnProcess):
    def start(self) -> None:
        with _safe_path(), _deaf_to_ctrl_c():
            super().start()

    def run(self) -> None:
        prepare_streams()
        super().run()


class _Context(context.SpawnContext):
    Process = _Process


SPAWN = _Context()
"""Use it in place of `multiprocessing`. It never forks, since threads do not survive a fork."""


def end_with(lifeline: Any) -> None:
    """In a worker: leave Ctrl+C to the parent, and exit as soon as `lifeline` closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        connection.wait([lifeline])
        os._exit(0)

    threading.Thread(target=watch, daemon=True).start()


@contextlib.contextmanager
def process_pool(jobs: int | None = None) -> Iterator[Executor]:
    """A pool whose workers end at once when it is left, or when this process is killed."""
    if jobs and sys.platform == "win32":
        jobs = min(jobs, 61)  # Windows cannot wait for more
    lifeline, held = SPAWN.Pipe(duplex=False)
    with _safe_path():
        pool = ProcessPoolExecutor(jobs, SPAWN, end_with, (lifeline,))
    try:
        yield pool
    finally:
        closing = threading.Thread(target=pool.shutdown, kwargs={"cancel_futures": True})
        closing.start()
        closing.join(GRACE)
        held.close()
        closing.join()

"""Stopping a user's code that neither yields a step nor asks whether it is cancelled."""

import contextvars
import ctypes
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import TracebackType

from degtree_core.cancelling import check_cancelled
from degtree_core.errors import Stopped

PATIENCE = 0.15
"""Seconds that the watched code may run before the watchdog looks at the cancel scope for it."""


class Interrupted(BaseException):
    """Raised inside the watched code. Like KeyboardInterrupt, it passes `except Exception`."""


class Watchdog:
    """Raises `Interrupted` in a `with` block that runs on after the work is cancelled.

    Python code is interrupted anywhere, and so is a sleep except on Windows. A long call of
    compiled code is interrupted only when it returns.
    """

    def __init__(self) -> None:
        self._thread = threading.get_ident()
        self._lock, self._closed = threading.Lock(), threading.Event()
        self._entered: float | None = None
        self._wakes_sleepers = False

    def __enter__(self) -> None:
        self._entered = time.monotonic()

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> None:
        with self._lock:
            self._entered = None

    def _watch(self) -> None:
        while not self._closed.wait(PATIENCE / 2):
            with self._lock:
                if self._entered is not None and time.monotonic() > self._entered + PATIENCE:
                    try:
                        check_cancelled()
                    except Stopped:
                        self._interrupt()

    def _interrupt(self) -> None:
        self._entered = time.monotonic()
        raise_in_thread = ctypes.pythonapi.PyThreadState_SetAsyncExc
        raise_in_thread(ctypes.c_ulong(self._thread), ctypes.py_object(Interrupted))
        if sys.platform != "win32" and self._wakes_sleepers:
            signal.pthread_kill(self._thread, signal.SIGURG)

    @contextmanager
    def on_duty(self) -> Iterator[None]:
        """Keep watch from another thread, which sees the present cancel scope."""
        if sys.platform != "win32" and threading.current_thread() is threading.main_thread():
            # A signal with a handler ends a sleep. By default this one is ignored.
            if signal.getsignal(signal.SIGURG) == signal.SIG_DFL:
                signal.signal(signal.SIGURG, _wake)
            self._wakes_sleepers = signal.getsignal(signal.SIGURG) is _wake
        context = contextvars.copy_context()
        threading.Thread(target=context.run, args=(self._watch,), daemon=True).start()
        try:
            yield
        finally:
            self._closed.set()


def _wake(*_: object) -> None:
    """Do nothing. Python raises a pending exception only when it runs some code, such as this."""

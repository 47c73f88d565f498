"""What surrounds a long run in a terminal: its progress, and Ctrl+C."""

import contextlib
import signal
import sys
import threading
from collections.abc import Iterator

from degtree_app.cli.terminal import Meter
from degtree_core.cancelling import cancel_scope


@contextlib.contextmanager
def watching(what: str, anytime: bool = False) -> Iterator[None]:
    """A cancel scope that shows its progress.

    Work that can end `anytime` with its best result is asked to by the first Ctrl+C. Otherwise,
    and the second time, Ctrl+C raises KeyboardInterrupt.
    """
    stop, before = threading.Event(), signal.getsignal(signal.SIGINT)
    graceful = anytime and threading.current_thread() is threading.main_thread()

    def interrupt(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, before)

    def watch(share: float) -> bool:
        meter.show(share)
        return stop.is_set()

    if graceful:
        signal.signal(signal.SIGINT, interrupt)
    try:
        # A plugin's prints must not spoil the JSON on standard output.
        with Meter(what) as meter, contextlib.redirect_stdout(sys.stderr), cancel_scope(watch):
            yield
    finally:
        if graceful:
            signal.signal(signal.SIGINT, before)

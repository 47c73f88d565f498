"""What surrounds a long run in a terminal: its progress, and Ctrl+C."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, redirect_stdout

from degtree_app.cli.terminal import Meter
from degtree_app.interrupts import noting_interrupts
from degtree_core.cancelling import cancel_scope


@contextmanager
def watching(what: str, anytime: bool = False) -> Iterator[None]:
    """A cancel scope that shows its progress.

    Work that can end `anytime` with its best result is asked to by the first Ctrl+C. Otherwise,
    and the second time, Ctrl+C raises KeyboardInterrupt.
    """
    interrupts = noting_interrupts(only_first=True) if anytime else nullcontext(lambda: False)

    def watch(share: float) -> bool:
        meter.show(share)
        return interrupted()

    # A plugin's prints must not spoil the JSON on standard output.
    with (
        interrupts as interrupted,
        Meter(what) as meter,
        redirect_stdout(sys.stderr),
        cancel_scope(watch),
    ):
        yield

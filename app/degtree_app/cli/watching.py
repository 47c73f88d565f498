"""Progress and Ctrl+C for a long run in a terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, redirect_stdout

from degtree_app.cli.terminal import Meter
from degtree_app.interrupts import noting_interrupts
from degtree_core.cancelling import cancel_scope


@contextmanager
def watching(what: str, anytime: bool = False) -> Iterator[None]:
    """A cancel scope that shows its progress.

    With `anytime`, the first Ctrl+C asks the work to stop and return its best result. A second
    Ctrl+C, or the first without `anytime`, raises KeyboardInterrupt.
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

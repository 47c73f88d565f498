"""Getting the compiled kernels ready in the background, for a window that must not stall."""

import multiprocessing
import os
import signal
import sys
import threading
from multiprocessing.connection import wait

from degtree_core import jit
from degtree_core.cancelling import cancel_scope
from degtree_core.generators import generate
from degtree_core.model.trace import listing_at, timeline
from degtree_core.running import trace

# Between them these call every kernel that a dragged point needs.
SAMPLES = (("dnls", 2), ("bcls", 2), ("fwls-b", 2), ("fls", 2), ("prim", 2), ("rpm", 2))

_ready = threading.Event()
_started = threading.Lock()


def start() -> None:
    """Return at once. Another process fills the cache, and then a thread here loads from it.

    The calling thread never waits for the compiler again, unless it asks for large work.
    """
    jit.never_wait_for_small_work()
    if _started.acquire(blocking=False):
        threading.Thread(target=_fill_and_load, name="warming", daemon=True).start()


def is_ready() -> bool:
    """Does this process now run the MST, the swap searches and growth compiled?"""
    return _ready.is_set()


def warm_up() -> None:
    """Compile or load the kernels here and now, by running small samples."""
    with jit.forced("compiled"):
        for algorithm, delta in SAMPLES:
            run = trace(generate("uniform", 40, seed=1), algorithm, delta)
            listing_at(run, int(timeline(run).of_kind("show")[0]))
    _ready.set()


def _fill_and_load() -> None:
    filler = multiprocessing.get_context("spawn").Process(target=_fill, daemon=True)
    filler.start()
    wait([filler.sentinel])
    if threading.main_thread().is_alive():
        warm_up()


def _fill() -> None:
    """Compile at low priority. Leave Ctrl+C to the parent, and end when it does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        os.nice(5)
    parent = multiprocessing.parent_process()
    assert parent is not None
    with cancel_scope(lambda _: not parent.is_alive()):
        warm_up()

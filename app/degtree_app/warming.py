"""Getting the compiled kernels ready in the background, for a window that must not stall."""

import contextlib
import threading

from degtree_core import jit
from degtree_core.generators import generate
from degtree_core.model.trace import listing_at, timeline
from degtree_core.processes import Child, ChildDied
from degtree_core.running import trace

# Between them these call every kernel that a dragged point needs.
SAMPLES = (("dnls", 2), ("bcls", 2), ("fwls-b", 2), ("fls", 2), ("prim", 2), ("rpm", 2))

_ready = threading.Event()
_started = threading.Lock()


def start() -> None:
    """Start loading the kernels, and return at once.

    Another process compiles them into the cache, and a thread here then loads them. From now on the
    calling thread waits for the compiler only if it asks for large work.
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
    if not jit.compiler_has_failed():
        _ready.set()


def _fill_and_load() -> None:
    with contextlib.suppress(ChildDied), Child(low_priority=True) as filler:
        filler.call(warm_up)
    if threading.main_thread().is_alive():
        warm_up()

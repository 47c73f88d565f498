"""Keeping Python's garbage collector from slowing work that makes very many small objects."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

RARELY = 1_000_000
"""The number of new objects between two collections. Python's own is some hundreds."""


@contextmanager
def rare_collections(wanted: bool) -> Iterator[None]:
    """Collect rarely, if `wanted`. In a large run or file, collecting would take half the time."""
    before = gc.get_threshold()
    if not wanted or not 0 < before[0] < RARELY:
        yield
        return
    gc.set_threshold(RARELY)
    try:
        yield
    finally:
        gc.set_threshold(*before)

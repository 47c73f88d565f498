"""Child processes. Every one is a `Child`: a new Python that runs the functions it is sent.

A child imports nothing from the current folder, leaves Ctrl+C to its parent, and ends silently
with its parent, even if that is killed. multiprocessing's own processes do none of these. They
also run the caller's script again, and cannot have children.

    >>> with Child() as child:
    ...     child.call(divmod, 7, 2)
    (3, 1)
"""

from degtree_core.processes.child import Child, ChildDied, living_children
from degtree_core.processes.pool import ProcessPool
from degtree_core.processes.serving import (
    SlowRun,
    items_from_parent,
    note_once,
    return_early,
    tell_parent,
)

__all__ = [
    "Child",
    "ChildDied",
    "ProcessPool",
    "SlowRun",
    "items_from_parent",
    "living_children",
    "note_once",
    "return_early",
    "tell_parent",
]

"""What is left of a rooted tree without its marked vertices. A component is named by its top."""

from typing import NamedTuple

from degtree_core.geometry.points import Flags, Ints
from degtree_core.jit import kernel


class Components(NamedTuple):
    """`up` starts as `parent`, and learns shortcuts within components. Unmarking keeps it true."""

    parent: Ints
    marked: Flags
    up: Ints


@kernel(allocates=False)
def top(left: Components, v: int) -> int:
    """The highest vertex of v's component. A marked vertex stands alone."""
    highest = v
    while not left.marked[v] and left.up[highest] >= 0 and not left.marked[left.up[highest]]:
        highest = left.up[highest]
    while v != highest:
        following = left.up[v]
        left.up[v] = highest
        v = following
    return highest


@kernel(allocates=False, views=True)
def next_between(
    left: Components, edges: Ints, tried: Flags, new_only: bool, start: int, stop: int
) -> int:
    """The first of these rows that joins two components, or else `stop`."""
    for row in range(start, stop):
        u, v = edges[row, 0], edges[row, 1]
        if (new_only and tried[row]) or left.marked[u] or left.marked[v]:
            continue
        if top(left, u) != top(left, v):
            return row
    return stop


@kernel(views=True)
def marked_between(left: Components, u: int, v: int) -> list[int]:
    """The marked vertices on the tree's path. Both ends climb in turn, a component at a time."""
    mine, theirs = [top(left, u)], [top(left, v)]
    seen = {mine[0], theirs[0]}
    while True:
        if left.parent[mine[-1]] >= 0:
            above = top(left, left.parent[mine[-1]])
            if above in seen:
                return [w for w in mine + theirs[: theirs.index(above) + 1] if left.marked[w]]
            mine.append(above)
            seen.add(above)
        mine, theirs = theirs, mine

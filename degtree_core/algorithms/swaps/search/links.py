"""A rooted spanning tree in arrays, on which a swap costs no more than the length of its cycle.

Vertices are named by their positions in the space. Edges live in numbered slots, and an
entering edge takes the slot of the one that leaves. The edge in slot s is the two *arcs* 2s and
2s + 1, one in each direction, so `arc ^ 1` is the way back.
"""

from typing import NamedTuple

import numpy as np

from degtree_core.geometry.points import Floats, Ints
from degtree_core.jit import kernel

NONE = -1


class Links(NamedTuple):
    tail: Ints
    """The vertex that an arc leaves."""
    around: Ints
    """The next arc with the same tail. A vertex's arcs form a ring."""
    first: Ints
    """One of a vertex's arcs."""
    up: Ints
    """The arc from a vertex to its parent; NONE at the root."""
    parent: Ints
    size: Ints
    """The vertices in a subtree. Of two vertices, the one with less is never the ancestor."""
    length: Floats
    room: Ints
    """A vertex's bound less its degree: negative when it is overloaded."""


def new_links(ends: Ints, length: Floats, bounds: Ints) -> Links:
    n = len(bounds)
    first, up, parent = (np.full(n, NONE) for _ in range(3))
    around, size = np.empty(ends.size, np.intp), np.ones(n, np.intp)
    links = Links(ends.flatten(), around, first, up, parent, size, length, bounds.copy())
    root_links(links)
    return links


@kernel(allocates=False, views=True)
def root_links(links: Links) -> None:
    """Make the rings, then root the tree at 0 by walking once around it."""
    for arc in range(len(links.tail)):
        _attach(links, arc)
    arc = links.first[0]
    for _ in range(len(links.tail)):
        p, q = links.tail[arc], links.tail[arc ^ 1]
        if arc == links.up[p]:
            links.size[q] += links.size[p]
        else:
            links.up[q], links.parent[q] = arc ^ 1, p
        arc = links.around[arc ^ 1]


@kernel(allocates=False, inline=True)
def _attach(links: Links, arc: int) -> None:
    p = links.tail[arc]
    links.room[p] -= 1
    if links.first[p] == NONE:
        links.first[p] = links.around[arc] = arc
    else:
        links.around[arc] = links.around[links.first[p]]
        links.around[links.first[p]] = arc


@kernel(allocates=False, inline=True)
def _detach(links: Links, arc: int) -> None:
    p, before = links.tail[arc], arc
    links.room[p] += 1
    while links.around[before] != arc:
        before = links.around[before]
    links.around[before] = links.around[arc]
    links.first[p] = NONE if before == arc else before


@kernel(allocates=False, inline=True)
def lower_end(links: Links, slot: int) -> int:
    """The end of an edge that is the other's child."""
    p = links.tail[2 * slot]
    child: int = p if links.up[p] == 2 * slot else links.tail[2 * slot + 1]
    return child


@kernel(allocates=False, inline=True)
def _is_below(links: Links, p: int, top: int) -> bool:
    while links.size[p] < links.size[top]:
        p = links.parent[p]
    return p == top


@kernel(allocates=False, views=True)
def rejoins(links: Links, slot: int, p: int, q: int) -> bool:
    """Are p and q on different sides of the edge in `slot`?"""
    top = lower_end(links, slot)
    return _is_below(links, p, top) != _is_below(links, q, top)


@kernel(allocates=False, views=True)
def rewire(links: Links, slot: int, p: int, q: int, length: float) -> None:
    """Replace the edge in `slot` by p–q, which must rejoin its two sides."""
    parent, up, size, top = links.parent, links.up, links.size, lower_end(links, slot)
    inner, outer = (p, q) if _is_below(links, p, top) else (q, p)
    # The subtree moves from one branch to another, below the vertex where the two meet.
    moved, old, new = size[top], parent[top], outer
    while old != new:
        if size[old] < size[new]:
            size[old] -= moved
            old = parent[old]
        else:
            size[new] += moved
            new = parent[new]
    parent[top] = NONE
    make_root(links, inner)
    for arc in range(2 * slot, 2 * slot + 2):
        _detach(links, arc)
    links.tail[2 * slot], links.tail[2 * slot + 1], links.length[slot] = inner, outer, length
    for arc in range(2 * slot, 2 * slot + 2):
        _attach(links, arc)
    parent[inner], up[inner] = outer, 2 * slot


@kernel(allocates=False)
def make_root(links: Links, p: int) -> None:
    """Turn round the path from p to its root."""
    parent, up, size, root = links.parent, links.up, links.size, p
    while parent[root] != NONE:
        root = parent[root]
    total, below, arc, left_behind = size[root], NONE, NONE, 0
    while p != NONE:
        above, arc_up, old_size = parent[p], up[p], size[p]
        parent[p], up[p], size[p] = below, arc, total - left_behind
        p, below, arc, left_behind = above, p, arc_up ^ 1, old_size

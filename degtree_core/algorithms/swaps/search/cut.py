"""What a rule allows across the cut that a tree edge leaves, whatever the costs."""

from typing import Protocol

from degtree_core.algorithms.swaps.search.links import Links, lower_end
from degtree_core.geometry.points import Flags
from degtree_core.jit import kernel

Link = tuple[float, int, int]
"""A length and its two ends."""


class Cut(Protocol):
    """A rule's `need` and `penalty`, the vertices that it closes, and the side that is marked."""

    @property
    def closed(self) -> Flags: ...
    @property
    def mark(self) -> Flags: ...
    @property
    def need(self) -> int: ...
    @property
    def penalty(self) -> int: ...


@kernel(allocates=False, inline=True)
def allowance(links: Links, cut: Cut, slot: int) -> int:
    """The penalty that the edge's replacement can bear. If negative, the edge may not leave."""
    p, q = links.tail[2 * slot], links.tail[2 * slot + 1]
    spare: int = int(links.room[p] < 0) + int(links.room[q] < 0) - cut.need
    return spare


@kernel(allocates=False, inline=True)
def penalty_at(links: Links, cut: Cut, slot: int, p: int) -> int:
    """The penalty for a replacement that ends at p. An end of the leaving edge keeps its degree, so
    it only loses the point that it would have scored for being relieved."""
    if p == links.tail[2 * slot] or p == links.tail[2 * slot + 1]:
        return int(links.room[p] < 0)
    return cut.penalty if cut.closed[p] else 0


@kernel(allocates=False, inline=True)
def smaller_side(links: Links, slot: int) -> int:
    """The number of vertices on the smaller side of the edge in this slot."""
    size = links.size[lower_end(links, slot)]
    count: int = min(size, len(links.size) - size)
    return count


@kernel(allocates=False, inline=True)
def way_out(links: Links, slot: int) -> int:
    """The arc of an edge that leaves its smaller side.

    From the arc that enters, turning to the next arc at every vertex walks once around that side.
    """
    child = lower_end(links, slot)
    arc: int = links.up[child] if 2 * links.size[child] <= len(links.size) else links.up[child] ^ 1
    return arc

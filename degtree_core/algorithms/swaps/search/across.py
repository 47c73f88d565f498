"""All that the search for the best swap asks about costs. `plane` and `graph` each answer it."""

from types import ModuleType
from typing import Any

from degtree_core.algorithms.swaps.search import graph, large_sides, plane
from degtree_core.costs.adjacency import Adjacency
from degtree_core.geometry.kdtree import KdTree
from degtree_core.jit import by_type


def _either(name: str, in_the_plane: ModuleType = large_sides) -> Any:
    return by_type({KdTree: getattr(in_the_plane, name), Adjacency: getattr(graph, name)})


new_cut = _either("new_cut", plane)
"""(space, closed, need, penalty): a `Cut` with no side marked. Not a kernel."""

set_closed = _either("set_closed", plane)
"""(space, cut, p, closed)"""

note_swap = _either("note_swap")
"""(space, links, cut, slot): another edge has just taken this slot."""

part_sides = _either("part_sides")
"""(space, links, cut, slot): tell the sides of an edge apart. Returns what `join_sides` needs,
which is never 0."""

join_sides = _either("join_sides")
"""(space, cut, parted). With 0, it does nothing."""

nearest_open_across = _either("nearest_open_across")
"""(space, links, cut, p, limit): while the sides are apart, the cost from p to the nearest open
vertex on the other side, or `limit` if that is less."""

shortest_replacement = _either("shortest_replacement")
"""(space, links, cut, slot, least): the cheapest allowed `Link` across an edge, which is known to
cost at least `least`; NONE if there is none."""

lowest_numbered = _either("lowest_numbered", plane)
"""(space, links, cut, position, slot): of the replacements of an edge that lower the excess most,
the one with the lowest vertex numbers; NONE if none lowers it."""

"""All that the search for the best swap asks about costs. `plane` and `graph` each answer it."""

from typing import Any

from degtree_core.algorithms.swaps.search import graph, plane
from degtree_core.costs.adjacency import Adjacency
from degtree_core.geometry.kdtree import KdTree
from degtree_core.jit import by_type


def _either(name: str) -> Any:
    return by_type({KdTree: getattr(plane, name), Adjacency: getattr(graph, name)})


new_cut = _either("new_cut")
"""(space, closed, need, penalty): a `Cut` with no side marked. Not a kernel."""

set_closed = _either("set_closed")
"""(space, cut, p, closed)"""

mark_smaller_side = _either("mark_smaller_side")
"""(space, links, cut, slot): returns a count, which `unmark` needs."""

unmark = _either("unmark")
"""(space, cut, count)"""

nearest_across = _either("nearest_across")
"""(space, cut, p, closed_too, barred, limit): the cost from p to the nearest vertex on the other
side but `barred`, and that vertex; or NONE if it is beyond `limit`."""

shortest_replacement = _either("shortest_replacement")
"""(space, links, cut, slot): the cheapest allowed `Link` across an edge; NONE if there is none."""

lowest_numbered = _either("lowest_numbered")
"""(space, links, cut, position, slot): of the replacements of an edge that lower the excess most,
the one with the lowest vertex numbers; NONE if none lowers it."""

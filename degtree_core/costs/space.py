"""What kernels may ask about costs, so that a search is written once for every kind of them.

A *space* is a k-d tree or adjacency arrays. Kernels name a vertex by its position in the space:
`space.vertex[p]` is its number, and `space.positions()` is the way back.
"""

from degtree_core.costs import adjacency
from degtree_core.costs.adjacency import Adjacency
from degtree_core.geometry import boruvka, kdtree
from degtree_core.geometry.kdtree import KdTree
from degtree_core.jit import by_type

Space = KdTree | Adjacency
Members = kdtree.Members | adjacency.GraphMembers

cost_between = by_type({KdTree: kdtree.distance_between, Adjacency: adjacency.cost_between})
"""(space, p, q): the cost of an edge, or inf."""

within = by_type({KdTree: kdtree.within, Adjacency: adjacency.within})
"""(space, p, limit, found, length): list all of p's neighbours that cost at most `limit`, and
perhaps some that cost more by a rounding error. Returns how many."""

everyone = by_type({KdTree: kdtree.everyone, Adjacency: adjacency.everyone})
"""(space, most): all vertices as `Members`, with room to find `most` of them. Not a kernel."""

dismiss = by_type({KdTree: kdtree.dismiss, Adjacency: adjacency.dismiss})
"""(space, members, p): p is a member no more."""

nearest_members = by_type({KdTree: kdtree.nearest_members, Adjacency: adjacency.nearest_members})
"""(space, members, p, k): leave up to k of p's cheapest members in `members.found` and
`members.length`. Returns how many."""

spanning_forest = by_type({KdTree: boruvka.boruvka, Adjacency: adjacency.boruvka})
"""(space, barred): the minimum spanning forest with no edge from p to `barred[p]`. Not a kernel."""

"""A spanning tree that changes by pivots: an edge keeps one end and moves the other."""

from typing import NamedTuple

from degtree_core.algorithms.lin_kernighan.moves import CLOCK, LOGGED, Work
from degtree_core.geometry.points import Ints
from degtree_core.jit import kernel


class Tree(NamedTuple):
    """The neighbours of v are the `degree[v]` entries of `around` from `first[v]` on.

    They may number up to `bound[v]`, and one more in the middle of a move. `parent` leads to the
    root, whose own is −1. `climbed` and `used` hold the time at which a vertex was last met.
    """

    parent: Ints
    first: Ints
    around: Ints
    degree: Ints
    bound: Ints
    climbed: Ints
    used: Ints


@kernel(allocates=False)
def towards(tree: Tree, work: Work, v: int, goal: int) -> int:
    """The neighbour of v on the way to `goal`. Both climb in turns until their trails meet."""
    parent, climbed = tree.parent, tree.climbed
    work.counters[CLOCK] += 1
    now, mine, theirs = work.counters[CLOCK], parent[v], goal
    while True:
        if theirs >= 0:
            if parent[theirs] == v:
                return theirs
            if climbed[theirs] == now:
                return parent[v]
            climbed[theirs], theirs = now, parent[theirs]
        if mine >= 0:
            if climbed[mine] == now:
                return parent[v]
            climbed[mine], mine = now, parent[mine]


@kernel(allocates=False)
def pivot(tree: Tree, work: Work, v: int, old: int, new: int) -> None:
    """The edge v–old becomes v–new, and the change is logged. `new` must be on old's side."""
    _turn(tree, v, old, new)
    logged = work.counters[LOGGED]
    work.journal[logged], work.journal[logged + 1], work.journal[logged + 2] = v, old, new
    work.counters[LOGGED] = logged + 3


@kernel(allocates=False)
def undo_pivots(tree: Tree, work: Work, kept: int) -> None:
    """Take back all that was logged after the first `kept` entries."""
    for k in range(work.counters[LOGGED] - 3, kept - 1, -3):
        _turn(tree, work.journal[k], work.journal[k + 2], work.journal[k + 1])
    work.counters[LOGGED] = kept


@kernel(allocates=False)
def _turn(tree: Tree, v: int, old: int, new: int) -> None:
    parent, first, around, degree = tree.parent, tree.first, tree.around, tree.degree
    if parent[v] == old:
        parent[v] = new
    else:  # the subtree of old now hangs from new, so the parents between them turn round
        above, below = v, new
        while below != v:
            following = parent[below]
            parent[below] = above
            above, below = below, following
    around[_entry(tree, v, old)] = new
    degree[old] -= 1
    around[_entry(tree, old, v)] = around[first[old] + degree[old]]
    around[first[new] + degree[new]] = v
    degree[new] += 1


@kernel(allocates=False)
def _entry(tree: Tree, v: int, neighbour: int) -> int:
    k = tree.first[v]
    while tree.around[k] != neighbour:
        k += 1
    return k

"""A growing tree and the offers of its open vertices.

Offers wait in a heap. An offer only gets longer as vertices join the tree, so an old entry is a
lower bound, and is checked when it reaches the top. Kernels know a vertex by its position in the
space.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from degtree_core.algorithms.heap import ABSENT, Heap, drop, empty_heap, put
from degtree_core.cancelling import slices
from degtree_core.costs.base import Costs
from degtree_core.costs.space import Members, Space, dismiss, everyone, nearest_members, within
from degtree_core.geometry.points import Floats, Ints
from degtree_core.jit import expect, kernel

NONE = -1


class Frontier(NamedTuple):
    bound: Ints
    degree: Ints
    alleles: Ints
    offers: Heap
    """The open vertices, each under a lower bound on the length of its offer."""
    target: Ints
    """Where a vertex's offer went when it was last worked out."""
    checked_at: Ints
    """The number of edges at that time."""
    outside: Members
    relays: Members
    """The outside vertices that have room for a second edge."""
    room: Ints
    """One number: how many more edges the vertices of the tree can take."""
    joins: Ints
    """For each edge: its tree end, its new end, and whether each of them is full now."""
    neighbour: Ints
    neighbour_cost: Floats


def growth(costs: Costs, bounds: Ints, root: int, table: list[list[int]] | None) -> Iterator[Ints]:
    """The rows of `joins` in order, some at a time, until no vertex has an offer.

    With no table, each vertex offers to its nearest.
    """
    n, space = costs.n, costs.space()
    alleles = np.ones((n, 1), np.intp) if table is None else np.array(table)[space.vertex]
    alleles, bound = np.minimum(alleles, n).astype(np.intp), bounds[space.vertex]
    top_allele, missing = int(alleles.max()), n - 1 - int(costs.degrees().min())
    outside = everyone(space, top_allele)
    tree = Frontier(
        bound,
        degree=np.zeros(n, np.intp),
        alleles=alleles,
        offers=empty_heap(n),
        target=np.full(n, NONE),
        checked_at=np.full(n, NONE),
        outside=outside,
        relays=everyone(space, 1) if bound.min() == 1 else outside,
        room=np.zeros(1, np.intp),
        joins=np.zeros((n - 1, 4), np.intp),
        neighbour=np.zeros(n, np.intp),
        neighbour_cost=np.zeros(n),
    )
    expect(n * 1.5e-4, _plant, _grow)
    _plant(space, tree, space.positions().item(root))
    for start, stop in slices(n - 1):
        reached = _grow(space, tree, top_allele, missing, start, stop)
        yield tree.joins[start:reached]
        if reached < stop:
            return


@kernel(allocates=False, views=True)
def _plant(space: Space, tree: Frontier, root: int) -> None:
    for p in range(len(tree.bound)):
        if tree.bound[p] == 1:
            dismiss(space, tree.relays, p)
    _take_in(space, tree, root)
    _offer(space, tree, root, 0)


@kernel(allocates=False, views=True)
def _grow(
    space: Space, tree: Frontier, top_allele: int, missing: int, start: int, stop: int
) -> int:
    """Add the edges numbered from `start` to before `stop`, each the shortest offer of its time.

    No vertex lacks more than `missing` edges. Returns the number of edges in the tree.
    """
    offers, degree, bound = tree.offers, tree.degree, tree.bound
    for count in range(start, stop):
        while offers.size[0] and not _is_current(tree, offers.item[0], count):
            _offer(space, tree, offers.item[0], count)
        if not offers.size[0]:
            return count
        p = offers.item[0]
        q = tree.target[p]
        degree[p] += 1
        degree[q] = 1
        tree.room[0] -= 1
        _take_in(space, tree, q)
        _offer(space, tree, p, count + 1)
        _offer(space, tree, q, count + 1)
        tree.joins[count, 0], tree.joins[count, 1] = space.vertex[p], space.vertex[q]
        tree.joins[count, 2] = 1 if degree[p] == bound[p] else 0
        tree.joins[count, 3] = 1 if degree[q] == bound[q] else 0
        fewest_outside = max(len(bound) - 2 - count - missing, 1)
        if fewest_outside < top_allele:
            _renew_farthest(space, tree, q, fewest_outside, count + 1)
    return stop


@kernel(allocates=False)
def _take_in(space: Space, tree: Frontier, p: int) -> None:
    dismiss(space, tree.outside, p)
    dismiss(space, tree.relays, p)
    tree.room[0] += tree.bound[p] - tree.degree[p]


@kernel(allocates=False, inline=True)
def _allele(tree: Frontier, p: int) -> int:
    allele: int = tree.alleles[p, min(tree.degree[p], tree.alleles.shape[1] - 1)]
    return allele


@kernel(allocates=False, inline=True)
def _is_current(tree: Frontier, p: int, count: int) -> bool:
    """Is p's entry in the heap still its true offer? Its nearest outside vertex stays the nearest
    until that vertex joins the tree."""
    if tree.checked_at[p] == count:
        return True
    still_outside = tree.outside.present[tree.target[p]] == 1
    current: bool = still_outside and _allele(tree, p) == 1 and tree.room[0] > 1
    return current


@kernel(allocates=False)
def _offer(space: Space, tree: Frontier, p: int, count: int) -> None:
    """Work out the offer of p, if it is open. The tree's last free place never goes to a vertex
    with a bound of 1 while others wait, for then they could not join."""
    left = len(tree.bound) - 1 - count
    rank, members = min(_allele(tree, p), left), tree.outside
    if tree.room[0] == 1 and left > 1 and rank == 1:
        members = tree.relays
    is_open = left > 0 and tree.degree[p] < tree.bound[p]
    rank = nearest_members(space, members, p, rank) if is_open else 0
    if rank:
        tree.target[p], tree.checked_at[p] = members.found[rank - 1], count
        put(tree.offers, p, members.length[rank - 1], space.vertex[p])
    else:
        drop(tree.offers, p)


@kernel(allocates=False)
def _renew_farthest(
    space: Space, tree: Frontier, joined: int, fewest_outside: int, count: int
) -> None:
    """Work out again the offers that go to the farthest outside neighbour.

    A vertex offers that when its allele exceeds its number of outside neighbours. Unlike other
    offers, it can get shorter when a vertex has `joined`.
    """
    for i in range(within(space, joined, math.inf, tree.neighbour, tree.neighbour_cost)):
        p = tree.neighbour[i]
        if tree.offers.row[p] != ABSENT and _allele(tree, p) > fewest_outside:
            _offer(space, tree, p, count)

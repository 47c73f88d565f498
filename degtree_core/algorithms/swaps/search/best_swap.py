"""The search for the best swap, as the choosers use it. `queue` and `upkeep` do the work."""

from collections.abc import Collection, Generator

import numpy as np

from degtree_core.algorithms.heap import drop, put
from degtree_core.algorithms.swaps.rules import Rule
from degtree_core.algorithms.swaps.search.across import new_cut
from degtree_core.algorithms.swaps.search.links import NONE
from degtree_core.algorithms.swaps.search.queue import (
    UNFINISHED,
    best_swap,
    bound_by_replacements,
    empty_queue,
    fill_queue,
)
from degtree_core.algorithms.swaps.search.upkeep import Scratch, catch_up
from degtree_core.algorithms.swaps.tree import Swap, SwapTree, new_swap
from degtree_core.cancelling import check_cancelled, portions, slices
from degtree_core.costs.space import spanning_forest
from degtree_core.jit import Repeated, expect

EFFORT = 20_000
"""The vertices to mark between two looks at the clock."""

MANY = 40
"""Bounding all edges at once costs as much as searching about MANY × √n of them."""


class SwapSearch:
    def __init__(self, tree: SwapTree, rule: Rule, locked: Collection[int] = ()) -> None:
        self._tree, self._locked = tree, locked
        space, links, n = tree.space, tree.links, tree.n
        closable = np.full(n, not rule.locks)
        closable[[tree.position[v] for v in locked]] = True
        cut = new_cut(space, closable & (links.room <= 0), rule.need, rule.penalty)
        self._queue = empty_queue(n - 1, tree.costs.lowest)
        self._arrays = space, links, cut, self._queue
        visited, partner = np.zeros((2, n), np.intp)
        self._scratch = Scratch(closable, np.full(n, np.inf), visited, partner, np.zeros(n))
        self._best_swap = Repeated(best_swap, *self._arrays)
        self._catch_up = Repeated(catch_up, *self._arrays, self._scratch)
        expect(
            tree.plain_seconds, bound_by_replacements, fill_queue, best_swap, catch_up, put, drop
        )
        leaving = (links.room[links.tail] < 0).sum() if rule.need else n
        if leaving > MANY * n**0.5:
            self._bound_all()
        for start, stop in slices(n - 1):
            fill_queue(*self._arrays, start, stop)

    def _bound_all(self) -> None:
        """Give every tree edge its lower bound at once. The shortest replacement of each lies in
        the MST of the edges that are outside the tree."""
        tree = self._tree
        others = spanning_forest(tree.space, tree.links.parent)
        spans = tree.costs.of(tree.space.vertex[others])
        order, skip = np.argsort(spans), np.arange(tree.n)
        check_cancelled()
        others, spans = others.take(order, axis=0), spans[order]
        for start, stop in slices(len(others)):
            bound_by_replacements(tree.links, self._queue, others, spans, skip, start, stop)

    def _best(self, only: int, below: float) -> Swap | None:
        slot, a, b, x, y, length, cost = self._best_swap(only, below, EFFORT)
        if slot == UNFINISHED:
            for _ in portions():
                slot, a, b, x, y, length, cost = self._best_swap(only, below, EFFORT)
                if slot != UNFINISHED:
                    break
        return None if slot == NONE else new_swap(slot, (a, b), (x, y), length, cost)

    def best_for(self, slot: int) -> Swap | None:
        """The cheapest allowed swap that removes the edge in `slot`."""
        return self._best(slot, np.inf)

    def lightest(self, below: float = np.inf) -> Swap | None:
        """The allowed swap that gives the lightest tree, if its cost is under `below`."""
        return self._best(NONE, below)

    def ranked(self) -> Generator[Swap, None, None]:
        """Each edge's cheapest swap, lightest first. Close the iterator before the next swap."""
        heap, aside = self._queue.heap, []
        try:
            while swap := self.lightest():
                aside.append((swap.slot, swap.cost, heap.tie.item(0)))
                drop(heap, swap.slot)
                yield swap
        finally:
            for entry in aside:
                put(heap, *entry)

    def update(self, swap: Swap) -> None:
        """Catch up with a swap just applied, and with the locks on the vertices that it lowered.

        It must have been the cheapest for its leaving edge under one of the rules.
        """
        position, (a, b) = self._tree.position, swap.out
        for v in swap.lowered:
            if v in self._locked:
                self._scratch.closable[position[v]] = True
        self._catch_up(swap.slot, position[a], position[b])

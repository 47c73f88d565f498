"""The best swap of the whole neighbourhood, without looking at most of it.

Every edge that may leave waits in a heap under a lower bound on its cheapest swap. Only the
edge on top is searched; if its swap meets its bound, nothing else can be better. After a swap,
bounds are lowered wherever a cheaper swap may have appeared, which happens in three ways only:

1. an edge is new, or one of its ends has just become overloaded;
2. an edge lies on the swap's cycle, so its two sides have changed;
3. a closed vertex has opened, and may now end an entering edge.
"""

from collections.abc import Container, Generator
from heapq import heapify, heappop, heappush

import numpy as np

from degtree_core.geometry.points import Edge, Floats, Ints, distance, edge
from degtree_core.machinery.swaps.rejoin import Rejoiner
from degtree_core.machinery.swaps.rules import Rule
from degtree_core.machinery.swaps.tree import Swap, SwapTree


class SwapSearch:
    def __init__(self, tree: SwapTree, rule: Rule, locked: Container[int] = ()) -> None:
        self.tree = tree
        self._rejoiner = Rejoiner(tree, rule, locked)
        # Per slot: a bound on the entering edge's length, and the swap that met it, if known.
        self._bound = np.zeros(tree.n - 1)
        self._known: dict[int, Swap] = {}
        leaving = np.flatnonzero(self._rejoiner.slacks(slice(None)) >= 0).tolist()
        self._heap = [self._entry(slot) for slot in leaving]
        heapify(self._heap)

    def _entry(self, slot: int) -> tuple[float, Edge, int]:
        return self._bound.item(slot) - self.tree.length.item(slot), self.tree.edges[slot], slot

    def best_for(self, slot: int) -> Swap | None:
        """The cheapest allowed swap that removes the edge in `slot`."""
        if self._rejoiner.slack(slot) < 0:
            return None
        swap = self._known.get(slot)
        if swap is None or not self._rejoiner.allows(slot, swap.into):
            length, x, y = self._rejoiner.shortest(slot)
            self._bound[slot] = length
            if x < 0:
                return None
            swap = self._known[slot] = self.tree.swap(slot, (x, y))
            heappush(self._heap, self._entry(slot))
        return swap

    def lightest(self, below: float = np.inf) -> Swap | None:
        """The allowed swap that gives the lightest tree, if its cost is under `below`."""
        heap = self._heap
        while heap and heap[0][0] < below:
            entry = heappop(heap)
            if entry != self._entry(entry[2]):
                continue
            swap = self.best_for(entry[2])
            if swap is not None and swap.cost == entry[0]:
                heappush(heap, entry)
                return swap
        return None

    def ranked(self) -> Generator[Swap, None, None]:
        """Each edge's cheapest swap, lightest first. Close the iterator before the next swap."""
        aside = set()
        try:
            while swap := self.lightest():
                entry = heappop(self._heap)
                if entry not in aside:
                    aside.add(entry)
                    yield swap
        finally:
            for entry in aside:
                heappush(self._heap, entry)

    def update(self, swap: Swap) -> None:
        """Catch up with a swap just applied. It must have been the cheapest for its leaving edge,
        under this rule or a looser one."""
        tree, rejoiner = self.tree, self._rejoiner
        entered = tree.slot(swap.into)
        fresh, opened = {entered}, []
        for v in (*swap.lowered, *swap.raised):
            overloaded, is_open = rejoiner.refresh(v)
            if overloaded:
                fresh.update(tree.slots[v])
            if is_open:
                opened.append(v)
        for slot in fresh:
            self._forget(slot)
        for v in opened:
            self._bound_by_vertex(v)
        self._bound_cycle(swap)

    def _forget(self, slot: int) -> None:
        self._bound[slot] = 0.0
        self._known.pop(slot, None)
        if self._rejoiner.slack(slot) >= 0:
            heappush(self._heap, self._entry(slot))

    def _lower(self, slots: Ints, bound: Floats) -> None:
        lower = bound <= self._bound[slots]
        self._bound[slots[lower]] = bound[lower]
        for slot in slots[lower].tolist():
            self._known.pop(slot, None)
            heappush(self._heap, self._entry(slot))

    def _bound_cycle(self, swap: Swap) -> None:
        """What newly rejoins an edge of the cycle also rejoined the edge that left. Between open
        vertices it is therefore no shorter than the edge that entered; from an end of its own,
        that end's row of neighbours bounds it."""
        tree, rejoiner = self.tree, self._rejoiner
        if len({*swap.out, *swap.into}) == 3:
            third = tree.slot(edge(*swap.lowered, *swap.raised))
            if third >= 0:  # the cycle is a triangle
                self._forget(third)
                return
        slots = tree.path(*swap.out)
        slack = rejoiner.slacks(slots)
        for slot in slots[slack >= rejoiner.rule.toll].tolist():
            self._forget(slot)
        slots = slots[(slack >= 0) & (slack < rejoiner.rule.toll)]
        if not len(slots):
            return
        floor = swap.length
        if not rejoiner.toll[list(swap.out)].any():
            floor = min(floor, tree.problem.length(*swap.out))
        table, ends = rejoiner.open, tree.ends[slots]
        i, j = (end[:, None, None] for end in tree.spans(slots))
        rows = table.index[ends]
        there, here = tree.place[rows], tree.place[ends][:, :, None]
        usable = ((i < there) & (there < j)) != ((i < here) & (here < j))
        usable &= (rejoiner.toll[rows] == 0) & (rows != ends[:, ::-1, None])
        nearest = np.where(usable, table.span[ends], table.radius[ends][:, :, None]).min(axis=2)
        nearest = np.minimum(nearest, table.radius[ends])
        nearest[rejoiner.gain[ends[:, ::-1]] < rejoiner.rule.need] = np.inf
        self._lower(slots, np.minimum(nearest.min(axis=1), floor))

    def _bound_by_vertex(self, v: int) -> None:
        """Bound every edge by the nearest partner that `v` has on the edge's other side."""
        tree, rejoiner = self.tree, self._rejoiner
        away = distance(tree.points, v, np.arange(tree.n))
        rejoiner.admit(v, away)
        slack = rejoiner.slacks(slice(None))
        for loose in (False, True):
            slots = np.flatnonzero((slack >= 0) & ((slack >= rejoiner.rule.toll) == loose))
            if not len(slots):
                continue
            partner = away <= self._bound[slots].max()
            if not loose:
                partner &= rejoiner.toll[: tree.n] == 0
            # Seen from v, the other side of any edge is one unbroken stretch of the tour.
            size, origin = len(tree.tour), tree.place.item(v)
            partners = np.flatnonzero(partner)
            at = (tree.place[partners] - origin) % size
            order = at.argsort()
            i, j = (at[order].searchsorted((end - origin) % size) for end in tree.spans(slots))
            nearest = _range_minima(away[partners[order]], np.minimum(i, j), np.maximum(i, j))
            ends = away[tree.ends[slots]]
            self._lower(slots, np.minimum(nearest, np.minimum(ends[:, 0], ends[:, 1])))


def _range_minima(values: Floats, start: Ints, stop: Ints) -> Floats:
    """min(values[start:stop]) for many ranges at once; infinite where a range is empty."""
    minima = np.full(len(start), np.inf)
    filled = np.flatnonzero(stop > start)
    if len(filled):
        start, stop = start[filled], stop[filled]
        level = np.frexp(stop - start)[1] - 1
        table = np.tile(values, (level.max() + 1, 1))
        for k in range(1, len(table)):
            half = 1 << (k - 1)
            np.minimum(table[k - 1, :-half], table[k - 1, half:], out=table[k, :-half])
        minima[filled] = np.minimum(table[level, start], table[level, stop - (1 << level)])
    return minima

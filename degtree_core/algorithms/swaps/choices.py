"""How each algorithm chooses among the swaps that its rule allows.

A chooser serves the algorithm as it runs, and the referee when it is asked about a state.
"""

from collections.abc import Collection
from contextlib import closing
from functools import cached_property
from heapq import heapify, heappop, heappush
from itertools import islice

import numpy as np

from degtree_core.algorithms.swaps.rules import KEEP_EXCESS, LOWER_EXCESS, RESPECT_LOCKS, Rule
from degtree_core.algorithms.swaps.search.best_swap import SwapSearch
from degtree_core.algorithms.swaps.search.cut import Cut, lowest_with_room, new_cut
from degtree_core.algorithms.swaps.tree import Swap, SwapTree
from degtree_core.geometry.points import Edge, as_pairs, edge
from degtree_core.jit import expect

STALL = 1e-12
"""A swap lightens the tree only if it saves more than this share of the weight."""


class Chooser:
    rule: Rule = LOWER_EXCESS
    measure = "weight"

    def __init__(self, tree: SwapTree, locked: Collection[int] = ()) -> None:
        self.tree, self.locked = tree, locked

    def key(self, swap: Swap) -> tuple[float, ...]:
        """What the algorithm minimises, before ties go by vertex number."""
        return (swap.cost,)

    def ranked(self, count: int) -> list[Swap]:
        """The best swap of each of the `count` best leaving edges."""
        raise NotImplementedError

    def best(self) -> Swap:
        return self.ranked(1)[0]

    def update(self, swap: Swap) -> None:
        """Catch up with a swap that the tree has just taken."""


class Lightest(Chooser):
    """The lightest tree among the swaps that lower the excess."""

    _search: SwapSearch | None = None

    @property
    def search(self) -> SwapSearch:
        if self._search is None:
            self._search = SwapSearch(self.tree, self.rule, self.locked)
        return self._search

    def ranked(self, count: int) -> list[Swap]:
        with closing(self.search.ranked()) as swaps:
            return list(islice(swaps, count))

    def best(self) -> Swap:
        swap = self.search.lightest()
        assert swap is not None, "two leaves can always take over from an overloaded vertex"
        return swap

    def update(self, swap: Swap) -> None:
        if self._search is not None:
            self._search.update(swap)


class LightestUnlocked(Lightest):
    """The lightest tree among the swaps that relieve a vertex and respect the locks."""

    rule = RESPECT_LOCKS


class Lighter(Lightest):
    """The swaps that lighten the tree and do not raise the excess."""

    rule = KEEP_EXCESS

    def improvement(self) -> Swap | None:
        if self.tree.n < 3:
            return None
        return self.search.lightest(below=-STALL * self.tree.weight)


class LeastBottleneck(Lightest):
    """The least bottleneck, then the lightest tree, among the swaps that lower the excess."""

    measure = "bottleneck"

    @cached_property
    def _longest(self) -> tuple[int, float, float]:
        """The longest edge's slot and length, and the greatest length among the others."""
        length = self.tree.links.length
        slot = int(length.argmax())
        return slot, length.item(slot), float(np.delete(length, slot).max())

    def key(self, swap: Swap) -> tuple[float, ...]:
        slot, longest, second = self._longest
        return max(swap.length, second if swap.slot == slot else longest), swap.cost

    def ranked(self, count: int) -> list[Swap]:
        slot, longest, _ = self._longest
        shortening = self.search.best_for(slot)
        found = [(self.key(shortening), shortening)] if shortening else []
        with closing(self.search.ranked()) as swaps:
            for swap in swaps:
                if swap != shortening:
                    found = sorted([*found, (self.key(swap), swap)])[:count]
                # Later swaps cost no less, and an entering edge is at least as long as its cost.
                floor = max(longest, swap.cost), swap.cost
                if len(found) >= count and found[count - 1] <= (floor, swap):
                    break
        return [swap for _, swap in found]

    def best(self) -> Swap:
        return self.ranked(1)[0]

    def update(self, swap: Swap) -> None:
        super().update(swap)
        if max(swap.length, self.tree.problem.length(*swap.out)) >= self._longest[2]:
            del self._longest


class LeastExcess(Chooser):
    """The least excess. Ties go by vertex number, so length plays no part."""

    measure = "excess"

    def __init__(self, tree: SwapTree, locked: Collection[int] = ()) -> None:
        super().__init__(tree, locked)
        ends, over = tree.ends, np.array(tree.degree) > tree.problem.bounds
        # No swap overloads a vertex, so an edge's relief only falls, and no new edge has any.
        self._heap = [(-2, link) for link in as_pairs(ends[over[ends].any(axis=1)])]
        heapify(self._heap)
        expect(tree.plain_seconds, lowest_with_room)

    def key(self, swap: Swap) -> tuple[float, ...]:
        return (self.tree.excess - self.rule.score(self.tree, (), swap),)

    def ranked(self, count: int) -> list[Swap]:
        tree, heap, top = self.tree, self._heap, list[tuple[int, Edge]]()
        while heap and len(top) < count:
            entry = _, link = heappop(heap)
            relief = sum(map(tree.overloaded, link))
            if relief and tree.slot(link) >= 0:
                if entry == (-relief, link):
                    top.append(entry)
                else:
                    heappush(heap, (-relief, link))
        for entry in top:
            heappush(heap, entry)
        return [self._lowest_numbered(link) for _, link in top]

    @cached_property
    def _cut(self) -> Cut:
        return new_cut(self.tree.space, np.zeros(self.tree.n, bool), 0, 0)

    def _lowest_numbered(self, out: Edge) -> Swap:
        tree, position = self.tree, np.asarray(self.tree.position)
        ends = lowest_with_room(tree.space, tree.links, self._cut, position, tree.slot(out))
        return tree.swap(out, edge(*ends))


class LighterOrLower(Chooser):
    """BCLS: a lighter tree of no more excess if there is one, else the lightest of less."""

    def __init__(self, tree: SwapTree, locked: Collection[int] = ()) -> None:
        super().__init__(tree, locked)
        self.lighter, self.lower = Lighter(tree), Lightest(tree)

    def ranked(self, count: int) -> list[Swap]:
        chooser = self.lighter if self.lighter.improvement() else self.lower
        self.rule = chooser.rule
        return chooser.ranked(count)

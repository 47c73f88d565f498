"""How each algorithm chooses among the swaps that its rule allows.

A chooser serves the algorithm as it runs, and the referee when it is asked about a state.
"""

from bisect import insort
from collections.abc import Collection
from contextlib import closing
from functools import cached_property
from heapq import heapify, heappop, heappush
from itertools import islice

import numpy as np

from degtree_core.algorithms.swaps.dead_end import blocked_swaps
from degtree_core.algorithms.swaps.narration import no_swap_left
from degtree_core.algorithms.swaps.rules import (
    IGNORE_LOCKS,
    KEEP_EXCESS,
    LOWER_EXCESS,
    RESPECT_LOCKS,
    Rule,
)
from degtree_core.algorithms.swaps.search.across import lowest_numbered, new_cut
from degtree_core.algorithms.swaps.search.best_swap import SwapSearch
from degtree_core.algorithms.swaps.search.cut import Cut
from degtree_core.algorithms.swaps.search.links import NONE
from degtree_core.algorithms.swaps.tree import Swap, SwapTree
from degtree_core.cancelling import check_cancelled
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

    def first(self) -> Swap | None:
        return next(iter(self.ranked(1)), None)

    def best(self) -> Swap:
        """The best allowed swap. If there is none the search is stuck, which can happen only where
        edges are missing: otherwise two leaves can always be joined."""
        if swap := self.first():
            return swap
        stuck = no_swap_left(self.tree)
        stuck._overlays = blocked_swaps(self.tree) if self.tree.problem.narrated else ()
        raise stuck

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

    def first(self) -> Swap | None:
        return self.search.lightest()

    def update(self, swap: Swap) -> None:
        if self._search is not None:
            self._search.update(swap)


class LightestUnlocked(Lightest):
    """The lightest tree among the swaps that relieve a vertex and respect the locks."""

    rule = RESPECT_LOCKS
    _without_locks: SwapSearch | None = None

    def forbidden(self) -> tuple[Swap, int] | None:
        """The lightest swap that relieves a vertex, if it beats every allowed one, and the vertex
        whose lock forbids it. This takes a second search, which starts when first asked."""
        if not self.locked:
            return None
        if self._without_locks is None:
            self._without_locks = SwapSearch(self.tree, IGNORE_LOCKS)
        allowed = self.first()
        swap = self._without_locks.lightest(below=allowed.cost if allowed else np.inf)
        if swap is None or (allowed and swap.ties_with(allowed)):
            return None
        return swap, next(v for v in swap.raised if self.rule.closed(self.tree, self.locked, v))

    def update(self, swap: Swap) -> None:
        for search in (self._search, self._without_locks):
            if search is not None:
                search.update(swap)


class Lighter(Lightest):
    """The swaps that lighten the tree and do not raise the excess."""

    rule = KEEP_EXCESS

    def improvement(self) -> Swap | None:
        if self.tree.n < 3:
            return None
        return self.search.lightest(below=-STALL * abs(self.tree.weight))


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
                # Later swaps cost no less, which also bounds the length of the edge that enters.
                least_key = max(longest, swap.cost + self.tree.costs.lowest), swap.cost
                if len(found) >= count and found[count - 1] <= (least_key, swap):
                    break
        return [swap for _, swap in found]

    first = Chooser.first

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
        # Each edge waits under the most that a swap for it could lower the excess, negated.
        self._heap = [(-2, link) for link in as_pairs(ends[over[ends].any(axis=1)])]
        heapify(self._heap)
        expect(tree.plain_seconds, lowest_numbered)

    def key(self, swap: Swap) -> tuple[float, ...]:
        return (self.tree.excess - self.rule.score(self.tree, (), swap),)

    def ranked(self, count: int) -> list[Swap]:
        tree, heap = self.tree, self._heap
        found: list[tuple[tuple[int, Edge], Swap]] = []
        tried: dict[Edge, int] = {}
        while heap and not (len(found) >= count and found[count - 1][0] <= heap[0]):
            waited, link = heappop(heap)
            relief = sum(map(tree.overloaded, link))
            if not relief or link in tried or tree.slot(link) < 0:
                continue
            if waited != -relief:
                heappush(heap, (-relief, link))
                continue
            tried[link] = waited
            if swap := self._lowest_numbered(link):
                insort(found, ((-self.rule.score(tree, (), swap), link), swap))
            else:
                check_cancelled()
        for link, waited in tried.items():
            heappush(heap, (waited, link))
        return [swap for _, swap in found[:count]]

    def update(self, swap: Swap) -> None:
        for v in filter(self.tree.overloaded, swap.into):
            for link in self.tree.edges_at(v):
                heappush(self._heap, (-2, link))

    @cached_property
    def _cut(self) -> Cut:
        cut: Cut = new_cut(self.tree.space, np.zeros(self.tree.n, bool), 0, 0)
        return cut

    def _lowest_numbered(self, out: Edge) -> Swap | None:
        tree, position = self.tree, np.asarray(self.tree.position)
        ends = lowest_numbered(tree.space, tree.links, self._cut, position, tree.slot(out))
        return None if ends[0] == NONE else tree.swap(out, edge(*ends))


class LighterOrLower(Chooser):
    """BCLS: a lighter tree of no more excess if there is one, else the lightest of less."""

    def __init__(self, tree: SwapTree, locked: Collection[int] = ()) -> None:
        super().__init__(tree, locked)
        self.lighter, self.lower = Lighter(tree), Lightest(tree)

    def ranked(self, count: int) -> list[Swap]:
        chooser = self.lighter if self.lighter.improvement() else self.lower
        self.rule = chooser.rule
        return chooser.ranked(count)

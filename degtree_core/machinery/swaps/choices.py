"""How each algorithm chooses among the swaps that its rule allows.

A chooser serves the algorithm as it runs, and the referee when it is asked about a state.
"""

from collections.abc import Container, Iterator
from contextlib import closing
from itertools import islice

import numpy as np

from degtree_core.geometry.points import Ints, edge
from degtree_core.machinery.swaps.rules import KEEP_EXCESS, LOWER_EXCESS, RESPECT_LOCKS, Rule
from degtree_core.machinery.swaps.search import SwapSearch
from degtree_core.machinery.swaps.tree import Swap, SwapTree

STALL = 1e-12
"""A swap lightens the tree only if it saves more than this share of the weight."""


class Chooser:
    rule: Rule = LOWER_EXCESS
    measure = "weight"

    def __init__(self, tree: SwapTree, locked: Container[int] = ()) -> None:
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

    def __init__(self, tree: SwapTree, locked: Container[int] = ()) -> None:
        super().__init__(tree, locked)
        self.search = SwapSearch(tree, self.rule, locked)

    def ranked(self, count: int) -> list[Swap]:
        with closing(self.search.ranked()) as swaps:
            return list(islice(swaps, count))

    def best(self) -> Swap:
        swap = self.search.lightest()
        assert swap is not None, "two leaves can always take over from an overloaded vertex"
        return swap

    def update(self, swap: Swap) -> None:
        self.search.update(swap)


class LightestUnlocked(Lightest):
    """The lightest tree among the swaps that relieve a vertex and respect the locks."""

    rule = RESPECT_LOCKS


class Lighter(Lightest):
    """The swaps that lighten the tree and do not raise the excess."""

    rule = KEEP_EXCESS

    def improvement(self) -> Swap | None:
        return self.search.lightest(below=-STALL * self.tree.weight)


class LeastBottleneck(Lightest):
    """The least bottleneck, then the lightest tree, among the swaps that lower the excess."""

    measure = "bottleneck"

    def key(self, swap: Swap) -> tuple[float, ...]:
        others = np.delete(self.tree.length, self.tree.slot(swap.out))
        return max(swap.length, float(others.max())), swap.cost

    def ranked(self, count: int) -> list[Swap]:
        slot = int(self.tree.length.argmax())
        longest = self.tree.length.item(slot)
        shortening = self.search.best_for(slot)
        found = [(self.key(shortening), shortening)] if shortening else []
        with closing(self.search.ranked()) as swaps:
            for swap in swaps:
                # Later swaps cost no less, and an entering edge is at least as long as its cost.
                floor = max(longest, swap.cost), swap.cost
                if len(found) >= count and found[count - 1] < (floor, swap):
                    break
                if swap != shortening:
                    found.append(((max(longest, swap.length), swap.cost), swap))
                    found = sorted(found)[:count]
        return [swap for _, swap in found]

    def best(self) -> Swap:
        return self.ranked(1)[0]


class LeastExcess(Chooser):
    """The least excess. Ties go by vertex number, so length plays no part."""

    measure = "excess"

    def __init__(self, tree: SwapTree, locked: Container[int] = ()) -> None:
        super().__init__(tree, locked)
        self._degree = np.array(tree.degree)

    def key(self, swap: Swap) -> tuple[float, ...]:
        return (self.tree.excess - self.rule.score(self.tree, (), swap),)

    def ranked(self, count: int) -> list[Swap]:
        over = self._degree[self.tree.ends] > self.tree.delta
        relief = over[:, 0].astype(np.intp) + over[:, 1]
        return list(islice(self._swaps(relief), count))

    def _swaps(self, relief: Ints) -> Iterator[Swap]:
        tree = self.tree
        for slots in (np.flatnonzero(relief == 2), np.flatnonzero(relief == 1)):
            codes = tree.ends[slots, 0] * tree.n + tree.ends[slots, 1]
            for _ in slots:
                first = codes.argmin()
                codes[first] = tree.n**2
                yield self._lowest_numbered(slots.item(first))

    def _lowest_numbered(self, slot: int) -> Swap:
        tree = self.tree
        free = self._degree < tree.delta
        for end in tree.edges[slot]:
            free[end] = tree.degree[end] <= tree.delta
        i, j = tree.span(slot)
        inner = (i < tree.place[: tree.n]) & (tree.place[: tree.n] < j)
        return tree.swap(slot, edge(int((free & inner).argmax()), int((free & ~inner).argmax())))

    def update(self, swap: Swap) -> None:
        self._degree[swap.lowered] -= 1
        self._degree[swap.raised] += 1


class LighterOrLower(Chooser):
    """BCLS: a lighter tree of no more excess if there is one, else the lightest of less."""

    def __init__(self, tree: SwapTree, locked: Container[int] = ()) -> None:
        super().__init__(tree, locked)
        self.lighter, self.lower = Lighter(tree), Lightest(tree)

    def ranked(self, count: int) -> list[Swap]:
        chooser = self.lighter if self.lighter.improvement() else self.lower
        self.rule = chooser.rule
        return chooser.ranked(count)

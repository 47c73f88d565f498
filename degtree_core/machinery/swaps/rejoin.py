"""The shortest edge that a rule allows in place of one tree edge."""

from collections.abc import Container
from functools import cached_property

import numpy as np

from degtree_core.geometry.neighbours import Link, closest_pair, shortest
from degtree_core.geometry.points import Edge, Floats, Ints
from degtree_core.machinery.swaps.nearby import Nearby
from degtree_core.machinery.swaps.rules import FORBIDDEN, Rule
from degtree_core.machinery.swaps.tree import SwapTree


class Rejoiner:
    """The rule as arrays, and the search across one cut.

    `toll` is what raising each vertex pays, and `gain` what lowering it scores. An edge's *slack*
    is the toll that its replacement may pay: the gain of its two ends, less the rule's need.
    """

    def __init__(self, tree: SwapTree, rule: Rule, locked: Container[int]) -> None:
        self.tree, self.rule, self.locked = tree, rule, locked
        self.gain = (np.array(tree.degree) > tree.delta).astype(np.int8)
        # Indexed by tour entry, so that one test drops edges and closed vertices alike.
        self.toll = np.full(len(tree.tour), FORBIDDEN, dtype=np.int8)
        self.toll[: tree.n] = [rule.toll * rule.closed(tree, locked, v) for v in range(tree.n)]
        self._open_count = int((self.toll == 0).sum())
        self._open: Nearby | None = None

    @cached_property
    def _everyone(self) -> Nearby:
        return Nearby(self.tree.points, np.ones(self.tree.n, dtype=bool))

    @property
    def open(self) -> Nearby:
        """The open vertices near each vertex, made anew once many of them have closed."""
        if self._open is None or self._open.count > 1.3 * self._open_count + 8:
            self._open = Nearby(self.tree.points, self.toll[: self.tree.n] == 0)
        return self._open

    def refresh(self, v: int) -> tuple[bool, bool]:
        """Reread a vertex. Says whether it has just become overloaded, and just opened."""
        gain = self.tree.degree[v] > self.tree.delta
        toll = self.rule.toll * self.rule.closed(self.tree, self.locked, v)
        old_gain, old_toll = self.gain.item(v), self.toll.item(v)
        self.gain[v], self.toll[v] = gain, toll
        self._open_count += (toll == 0) - (old_toll == 0)
        return gain > old_gain, toll < old_toll

    def admit(self, v: int, away: Floats) -> None:
        if self._open is not None:
            self._open.admit(v, away)

    def slack(self, slot: int) -> int:
        a, b = self.tree.edges[slot]
        return int(self.gain.item(a) + self.gain.item(b)) - self.rule.need

    def slacks(self, slots: Ints | slice) -> Ints:
        gains = self.gain.take(self.tree.ends[slots])
        result: Ints = gains[:, 0] + gains[:, 1] - self.rule.need
        return result

    def allows(self, slot: int, into: Edge) -> bool:
        out = self.tree.edges[slot]
        paid = sum((self.gain if v in out else self.toll).item(v) for v in into)
        return bool(paid <= self.slack(slot)) and self.tree.rejoins(slot, into)

    def shortest(self, slot: int) -> Link:
        """Search from the smaller side; an end that both edges share pays back its gain."""
        toll, (a, b) = self.toll, self.tree.edges[slot]
        table = self._everyone if self.slack(slot) >= self.rule.toll else self.open
        saved = toll.item(a), toll.item(b)
        toll[a], toll[b] = self.gain.item(a), self.gain.item(b)
        link = self._across(slot, table)
        toll[a], toll[b] = saved
        return link

    def _across(self, slot: int, table: Nearby) -> Link:
        tree, toll, slack = self.tree, self.toll, self.slack(slot)
        i, j = tree.span(slot)
        inner = 2 * (j - i) <= len(tree.tour)
        near, far = tree.edges[slot]
        if (i < tree.place.item(near) < j) != inner:
            near, far = far, near
        side = tree.side(slot, inner)
        own = side.compress(toll.take(side) <= slack)
        # The far end may be closed, and so in nobody's row: its own row is read as well.
        sources = np.concatenate((own, (far,)))
        rows = table.index.take(sources, axis=0)
        offset = tree.place.take(rows)
        offset -= i  # read as unsigned, a position before i is past j too
        crossing = offset.view(np.uintp) > j - i if inner else offset.view(np.uintp) < j - i
        np.logical_not(crossing[-1], out=crossing[-1])
        cells = crossing.ravel().nonzero()[0]
        row, column = np.divmod(cells, rows.shape[1])
        x, y = sources.take(row), rows.take(cells)
        allowed = toll.take(x) + toll.take(y) <= slack
        if toll.item(near) + toll.item(far) <= slack:
            allowed &= ~(((x == near) & (y == far)) | ((x == far) & (y == near)))
        span = table.span[x, column]
        best = shortest(span[allowed], x[allowed], y[allowed])
        unsure = sources.compress(table.radius.take(sources) <= best[0])
        if len(unsure):
            best = self._beyond_rows(
                best, unsure, own, tree.side(slot, not inner), near, far, slack
            )
        return best

    def _beyond_rows(
        self, best: Link, unsure: Ints, own: Ints, other: Ints, near: int, far: int, slack: int
    ) -> Link:
        """Search in full from the vertices whose rows end too soon to prove `best`."""
        points, toll = self.tree.points, self.toll
        if unsure[-1] == far:
            partners = own[(toll[own] <= slack - toll[far]) & (own != near)]
            best = min(best, closest_pair(points, unsure[-1:], partners, best[0]))
            unsure = unsure[:-1]
        if len(unsure):
            paid, others_paid = toll[unsure], toll.take(other)
            for level in set(paid.tolist()):
                partners = other.compress((others_paid <= slack - level) & (other != far))
                best = min(best, closest_pair(points, unsure[paid == level], partners, best[0]))
        return best

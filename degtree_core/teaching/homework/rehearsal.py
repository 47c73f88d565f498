"""A quick trial of a candidate exercise, for the searches that take the lightest allowed swap.

Some fifty sets of points are tried for each student, and recording a run on each would take most
of the time. On a dozen points it is far quicker to list every swap and record nothing. The points
that a student finally gets are always checked by the real algorithm too.
"""

import math
from collections.abc import Sequence
from itertools import combinations
from operator import itemgetter
from typing import NamedTuple

from degtree_core.algorithms.swaps.choices import Lightest, LightestUnlocked
from degtree_core.algorithms.swaps.referee import SwapReferee
from degtree_core.algorithms.swaps.rules import Rule
from degtree_core.geometry.points import Edge, edge
from degtree_core.teaching.fairness import MARGIN, Doubt
from degtree_core.teaching.homework.layouts import Point
from degtree_core.teaching.tutor import Tutor

ListedSwap = tuple[float, int, int, int, int]
"""The change in weight, the ends of the leaving edge, and the ends of the entering edge."""


class Rehearsal(NamedTuple):
    """What a run would be like. `drawn` is the MST, then each edge that enters. A run has a
    temptation if a lock forbids what would be the best swap."""

    swaps: int
    has_lock: bool = False
    has_temptation: bool = False
    drawn: Sequence[Edge] = ()
    near_tie: Doubt | None = None


def rehearse(referee: Tutor, points: Sequence[Point], delta: int, wanted: int) -> Rehearsal | None:
    """None if the referee's algorithm cannot be rehearsed. Of a
    run that does not have the `wanted` number of swaps, only that number is told."""
    if not (isinstance(referee, SwapReferee) and referee.chooser in (Lightest, LightestUnlocked)):
        return None
    lengths = [[math.sqrt((x - a) ** 2 + (y - b) ** 2) for a, b in points] for x, y in points]
    mst, rule = _kruskal(lengths), referee.chooser.rule
    tree, entered, marked = _SmallTree(lengths, mst), list[Edge](), set[int]()
    has_lock, has_temptation, near_tie = False, False, None
    while overloaded := {v for v, around in enumerate(tree.around) if len(around) > delta}:
        full = {v for v, around in enumerate(tree.around) if len(around) >= delta}
        closed = full & marked if rule.locks else full
        relieving = tree.swaps(
            [(a, b) for a, b in tree.edges if a in overloaded or b in overloaded]
        )
        relieving.sort(key=itemgetter(0))
        best, *close = _near_the_best(relieving, rule, overloaded, closed)
        if rule.locks and closed and not has_temptation:
            has_temptation = _near_the_best(relieving, rule, overloaded, set())[0] != best
        if close and not near_tie:
            near_tie = Doubt(len(entered), _vertices([best, *close]))
        _, a, b, u, v = best
        entered.append(edge(u, v))
        tree.swap((a, b), entered[-1])
        lowered = {a, b} - {u, v}
        has_lock |= rule.locks and any(len(tree.around[w]) > delta for w in lowered)
        marked |= lowered
    if len(entered) != wanted:
        return Rehearsal(len(entered))
    # A swap that changes the weight by next to nothing puts the MST itself in doubt.
    if free := [swap for swap in _SmallTree(lengths, mst).swaps(mst) if swap[0] < MARGIN]:
        near_tie = Doubt(0, _vertices(free))
    return Rehearsal(wanted, has_lock, has_temptation, sorted(mst) + entered, near_tie)


def _near_the_best(
    swaps: list[ListedSwap], rule: Rule, overloaded: set[int], closed: set[int]
) -> list[ListedSwap]:
    """Of swaps in order of weight, the first that is allowed, and any allowed within `MARGIN`."""
    found: list[ListedSwap] = []
    for swap in swaps:
        change, a, b, u, v = swap
        if found and change - found[0][0] >= MARGIN:
            break
        score = sum(
            (old in overloaded) - rule.penalty * (new in closed)
            for old, new in ((a, u), (b, v))
            if old != new
        )
        if score >= rule.need:
            found.append(swap)
    return sorted(found, key=lambda swap: (*swap[:3], edge(*swap[3:])))  # ties go by vertex number


def _vertices(swaps: list[ListedSwap]) -> list[int]:
    return sorted({v for swap in swaps for v in swap[1:]})


def _kruskal(lengths: list[list[float]]) -> list[Edge]:
    component, mst = list(range(len(lengths))), []
    for _, u, v in sorted([(lengths[u][v], u, v) for u, v in combinations(component, 2)]):
        if (kept := component[u]) != (merged := component[v]):
            component = [kept if one == merged else one for one in component]
            mst.append((u, v))
    return mst


class _SmallTree:
    def __init__(self, lengths: list[list[float]], edges: Sequence[Edge]) -> None:
        self._lengths, self.edges = lengths, list(edges)
        self.around = [set[int]() for _ in lengths]
        for u, v in edges:
            self.around[u].add(v)
            self.around[v].add(u)

    def swap(self, out: Edge, into: Edge) -> None:
        self.edges[self.edges.index(out)] = into
        for u, v in (out, into):
            self.around[u] ^= {v}
            self.around[v] ^= {u}

    def swaps(self, leaving: Sequence[Edge]) -> list[ListedSwap]:
        """Every swap for these edges. In each, u is on the side of a, and v on the side of b."""
        found, lengths, vertices = [], self._lengths, set(range(len(self.around)))
        for a, b in leaving:
            if len(self.around[a]) <= len(self.around[b]):  # its side is likely the smaller
                far = vertices - (near := self._side(a, b))
            else:
                near = vertices - (far := self._side(b, a))
            old = lengths[a][b]
            found += [
                (lengths[u][v] - old, a, b, u, v) for u in near for v in far if u != a or v != b
            ]
        return found

    def _side(self, a: int, b: int) -> set[int]:
        """The vertices that stay with a when the edge to b is removed."""
        seen, waiting = {a, b}, [a]
        for u in waiting:
            waiting += self.around[u] - seen
            seen |= self.around[u]
        return seen - {b}

"""The cheapest way to graft surplus children under their siblings, by dynamic programming.

A subtree may take one *foreign* vertex as an extra child of its root, which leaves that root
room for one child fewer of its own. A vertex keeps as many children as it has room for, and
grafts the others, in chains, under their siblings. KRY's paths are among these arrangements.
"""

import math
from collections.abc import Sequence
from functools import cache
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

from degtree_core.cancelling import check_cancelled
from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge
from degtree_core.model.algorithm import Problem


class Arrangement(NamedTuple):
    """Arrangements compare best first. `grafts` are pairs (host, foreign child)."""

    too_long: bool
    extra_weight: float
    grafts: tuple[Edge, ...]


UNCHANGED = Arrangement(False, 0.0, ())


class Family(NamedTuple):
    """A vertex with more children than room.

    `hosting[i]` is the extra weight inside child i's subtree if it takes a foreign child, and a
    graft longer than `longest` is a last resort.
    """

    parent: int
    children: Sequence[int]
    room: int
    hosting: Sequence[float]
    longest: float

    def arrangements(self, problem: Problem) -> list[Arrangement]:
        children = self.children
        spokes = [problem.length(self.parent, child) for child in children]
        rims = [[problem.length(a, b) for b in children] for a in children]
        return [
            Arrangement(
                any(rims[i][j] > self.longest for i, j in pattern),
                sum(rims[i][j] - spokes[j] + self.hosting[i] for i, j in pattern),
                tuple((children[i], children[j]) for i, j in pattern),
            )
            for pattern in _patterns(len(children), self.room)
        ]


@cache
def _patterns(children: int, room: int) -> list[tuple[Edge, ...]]:
    """Every way to string the children into at most `room` chains."""
    found: set[tuple[Edge, ...]] = set()
    for order in permutations(range(children)):
        links = list(pairwise(order))
        for count in range(max(0, children - room), children):
            found.update(tuple(sorted(kept)) for kept in combinations(links, count))
    return sorted(found)


class GraftPlan:
    """The best arrangement at every vertex, with and without a foreign child of its own."""

    def __init__(self, problem: Problem, rooted: trees.Rooted) -> None:
        self.problem, self.root, self.children = problem, rooted.order[0], rooted.children()
        stretch = math.sqrt(3) * (1 + 1e-9) if problem.delta == 4 else math.inf
        self._longest = stretch * problem.costs.bottleneck(problem.instance.mst)
        self._hosting = [0.0] * problem.n
        self._best: dict[tuple[int, int], Arrangement] = {}
        for v in reversed(rooted.order):
            if len(self.children[v]) > problem.delta - 2:
                check_cancelled()
                alone, hosting = (self.best(self.family(v, host)) for host in (False, True))
                self._hosting[v] = hosting.extra_weight - alone.extra_weight

    def family(self, v: int, is_host: bool) -> Family | None:
        """The vertex v with its children and its room for them, or None if they all fit."""
        room, children = self.problem.delta - (v != self.root) - is_host, self.children[v]
        if len(children) <= room:
            return None
        return Family(v, children, room, [self._hosting[c] for c in children], self._longest)

    def best(self, family: Family | None) -> Arrangement:
        if family is None:
            return UNCHANGED
        key = family.parent, family.room
        if key not in self._best:
            self._best[key] = min(family.arrangements(self.problem))
        return self._best[key]

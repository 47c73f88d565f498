"""Improving a Hamiltonian path by 2-opt and Or-opt moves, with kicks out of local optima.

The path is closed into a tour by one extra vertex at no distance from any other.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from degtree_core.geometry import trees
from degtree_core.geometry.neighbours import near_pairs
from degtree_core.geometry.points import Edge, Ints, edge
from degtree_core.model.algorithm import Problem

NEIGHBOURS = 7
LONGEST_RUN = 3
KICK_REACH = 30

Flip = tuple[int, int, int, int]
"""(a, b, c, d): the edges ab and cd give way to ac and bd."""


class Move(NamedTuple):
    name: str
    saving: float
    add: list[Edge]
    remove: list[Edge]


class PathSearch:
    """An edge above `longest` costs so much that the search sheds it first."""

    def __init__(self, problem: Problem, path: Ints, longest: float = np.inf) -> None:
        self.problem, n = problem, problem.n
        self.tour = [*trees.rooted(n, path, trees.first_leaf(n, path)).order, n]
        self.place = np.argsort(self.tour).tolist()
        weight = trees.weight(problem.points, path)
        self._least = 1e-11 * weight
        self._flips: list[Flip] = []

        @lru_cache(maxsize=200_000)
        def cost(u: int, v: int) -> float:
            span = 0.0 if u == n or v == n else problem.length(u, v)
            return span if span <= longest else span + weight

        self.cost: Callable[[int, int], float] = cost
        self.near: list[list[tuple[float, int]]] = [[(0.0, n)] for _ in range(n)] + [[]]
        for u, v in {*map(tuple, near_pairs(problem.points, NEIGHBOURS).tolist()), *problem.mst}:
            self.near[u].append((cost(u, v), v))
            self.near[v].append((cost(u, v), u))
        for row in self.near:
            row.sort()

    def edges(self) -> list[Edge]:
        gap = self.place[-1]
        return [edge(*link) for link in pairwise(self.tour[gap + 1 :] + self.tour[:gap])]

    def moves(self, rng: np.random.Generator, kicks: int) -> Iterator[Move]:
        """Every improvement that is kept: single moves first, then kicks with their repairs."""
        n = self.problem.n
        if n < 3:
            return
        for name, saving in self._descend(list(range(n))):
            yield self._keep(name, saving)
        for done in range(kicks if n >= 6 else 0):
            self.problem.progress = done / kicks
            if self.problem.expired():
                return
            saving, touched = self._kick(rng)
            saving += sum(gain for _, gain in self._descend(touched))
            if saving > self._least:
                yield self._keep("kick", saving)
            else:
                undo, self._flips = self._flips, []
                for a, b, c, d in reversed(undo):
                    self._flip(a, c, b, d)
                self._flips.clear()

    def _keep(self, name: str, saving: float) -> Move:
        net: dict[Edge, int] = {}
        for a, b, c, d in self._flips:
            for link, change in (((a, b), -1), ((c, d), -1), ((a, c), 1), ((b, d), 1)):
                if self.problem.n not in link:
                    net[edge(*link)] = net.get(edge(*link), 0) + change
        self._flips.clear()
        add, remove = ([link for link, count in net.items() if count == sign] for sign in (1, -1))
        return Move(name, saving, add, remove)

    def _flip(self, a: int, b: int, c: int, d: int) -> None:
        """b follows a, and d follows c, in one direction or the other."""
        self._flips.append((a, b, c, d))
        tour, place, size = self.tour, self.place, len(self.tour)
        i, j = (place[b], place[c]) if tour[place[b] - 1] == a else (place[c], place[b])
        count = (j - i) % size + 1
        if 2 * count > size:
            i, j, count = j + 1, i - 1, size - count
        i, j = i % size - size, j % size  # a negative i wraps round by itself
        for _ in range(count // 2):
            u, v = tour[i], tour[j]
            tour[i], tour[j] = v, u
            place[v], place[u] = i % size, j % size
            i, j = i + 1, j - 1

    def _descend(self, queue: list[int]) -> Iterator[tuple[str, float]]:
        waiting = set(queue)
        while queue:
            a = queue.pop()
            waiting.discard(a)
            before = len(self._flips)
            move = self._improve(a)
            if move:
                touched = {v for flip in self._flips[before:] for v in flip} - waiting
                waiting |= touched
                queue += sorted(touched)
                yield move
                if self.problem.expired():
                    return

    def _improve(self, a: int) -> tuple[str, float] | None:
        tour, place, cost, size = self.tour, self.place, self.cost, len(self.tour)
        for way in (1, -1):
            b = tour[(place[a] + way) % size]
            broken = cost(a, b)
            for span, c in self.near[a]:
                if span >= broken:
                    break
                d = tour[(place[c] + way) % size]
                saving = broken - span + cost(c, d) - cost(b, d)
                if saving > self._least and d != a:
                    self._flip(a, b, c, d)
                    return "2-opt", saving
            run: list[int] = []  # it starts at a and leads away from b
            for count in range(min(LONGEST_RUN, size - 3)):
                run.append(tour[(place[a] - way * count) % size])
                last, beyond = run[-1], tour[(place[a] - way * (count + 1)) % size]
                freed = broken + cost(last, beyond) - cost(b, beyond)
                for span, c in self.near[a]:
                    if span >= freed:
                        break
                    for d in (tour[place[c] - 1], tour[(place[c] + 1) % size]):
                        saving = freed - span + cost(c, d) - cost(last, d)
                        if saving > self._least and c not in run and d not in run:
                            self._shift(b, a, last, beyond, c, d, -way)
                            return "Or-opt", saving
        return None

    def _shift(
        self, before: int, first: int, last: int, after: int, c: int, d: int, way: int
    ) -> None:
        """Move the run first…last between c and d, with `first` beside c."""
        forwards = self.tour[(self.place[c] + way) % len(self.tour)] == d
        p, q = (c, d) if forwards else (d, c)
        self._flip(before, first, p, q)
        self._flip(before, p, after, last)
        if forwards:
            self._flip(p, last, first, q)

    def _kick(self, rng: np.random.Generator) -> tuple[float, list[int]]:
        """Let two neighbouring stretches of the tour change places."""
        size, cost = len(self.tour), self.cost
        reach = min(KICK_REACH, (size - 2) // 2)
        start, one, two = (
            int(share * most)
            for share, most in zip(rng.random(3), (size, reach, reach), strict=True)
        )
        offsets = (0, 1, one + 1, one + 2, one + two + 2, one + two + 3)
        before, first, last, after, c, d = ends = [self.tour[(start + k) % size] for k in offsets]
        saving = cost(before, first) + cost(last, after) + cost(c, d)
        saving -= cost(before, after) + cost(c, first) + cost(last, d)
        self._shift(before, first, last, after, c, d, 1)
        return saving, list(dict.fromkeys(ends))

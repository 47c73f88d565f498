"""Matching overloaded vertices to vertices with room, and moving edges between the two."""

from typing import NamedTuple

import numpy as np

from degtree_core.cancelling import in_thread, wait_for
from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge, Ints, edge
from degtree_core.model.algorithm import Problem


class Match(NamedTuple):
    """The overloaded vertex `giver` loses one edge, and `taker`, which has room, gains one."""

    taker: int
    giver: int


def cheapest_matches(problem: Problem) -> list[Match]:
    """Match each edge of the MST's excess to a vertex with room, at the least total distance.

    The matches come nearest first. This is an assignment problem, in which a vertex with room for k
    edges could offer k places. To keep it small, each vertex starts with one place, and gets more
    only when all of its places were used.
    """
    spare = problem.bounds - trees.degrees(problem.n, problem.instance.mst)
    givers = np.repeat(np.arange(problem.n), np.maximum(-spare, 0))
    spare = np.clip(spare, 0, len(givers))
    entered = np.minimum(spare, 1)
    takers = givers[:0]
    while len(givers):
        taken = entered
        if entered.sum() >= len(givers):
            places = np.repeat(np.arange(problem.n), entered)
            takers = wait_for(in_thread(_assign, problem, givers, places))
            taken = np.bincount(takers, minlength=problem.n)
        wanted = (taken == entered) & (entered < spare)
        if not wanted.any():
            break
        entered[wanted] = np.minimum(spare, 4 * entered)[wanted]
    pairs = np.column_stack([takers, givers])
    order = np.argsort(problem.costs.of(pairs), kind="stable")
    return [Match(*pair) for pair in pairs[order].tolist()]


def _assign(problem: Problem, givers: Ints, places: Ints) -> Ints:
    from scipy.optimize import linear_sum_assignment  # slow to import

    _, chosen = linear_sum_assignment(problem.costs.between(givers[:, None], places))
    takers: Ints = places[chosen]
    return takers


class AdoptingTree:
    """A tree that keeps parents as well as neighbours, to tell which way a vertex lies."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.parent = trees.rooted(problem.n, problem.instance.mst, 0).parent
        self.neighbours: list[set[int]] = [set() for _ in range(problem.n)]
        for u, v in problem.mst:
            self.neighbours[u].add(v)
            self.neighbours[v].add(u)

    def edges(self) -> list[Edge]:
        return [edge(v, parent) for v, parent in enumerate(self.parent) if parent >= 0]

    def adoptable(self, match: Match) -> list[tuple[float, int]]:
        """The neighbours that the taker could adopt, cheapest first: those of the giver, except the
        one on the tree's path to the taker."""
        taker, giver = match
        below = self._climb(taker, giver)
        towards = below[-1] if below else self.parent[giver]
        length = self.problem.length
        return sorted(
            (length(taker, v) - length(giver, v), v) for v in self.neighbours[giver] - {towards}
        )

    def adopt(self, match: Match, v: int) -> None:
        taker, giver = match
        if self.parent[v] == giver:
            self.parent[v] = taker
        else:  # v is the giver's parent, so reverse the parent links above the taker
            above = v
            for u in (*self._climb(taker, giver), giver):
                self.parent[u], above = above, u
        self.neighbours[giver].remove(v)
        self.neighbours[taker].add(v)
        self.neighbours[v] ^= {giver, taker}

    def _climb(self, start: int, stop: int) -> list[int]:
        """The vertices from `start` up to just below `stop`; none if `stop` is not above it."""
        way = []
        while start not in (stop, -1):
            way.append(start)
            start = self.parent[start]
        return way if start == stop else []

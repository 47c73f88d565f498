"""What is left of the problem once most edges are ruled in or out."""

import numpy as np

from degtree_core.geometry import trees
from degtree_core.geometry.points import Flags, Floats, Ints
from degtree_core.model.algorithm import Problem


class Core:
    """A small graph whose trees, with the `fixed` edges added, are the trees still in question.

    Its vertices are the ends of the free edges. Those that fixed edges connect are chained by
    `forced` edges of no cost, which stand in for them. If no bound is above 2 the tree is a
    path. One more vertex, at no cost from any other, then closes it into a tour, in which
    every degree is 2. The free edges come first, in the order given.

    Every tree that it leaves out weighs at least `limit`.
    """

    def __init__(self, problem: Problem, free: Ints, fixed: Ints, limit: float) -> None:
        self.problem, self.fixed, self.limit = problem, fixed, limit
        room = problem.bounds - trees.degrees(problem.n, fixed)
        count, component = trees.components(problem.n, fixed)
        u, v = free.T
        usable = (component[u] != component[v]) & (room[u] > 0) & (room[v] > 0)
        self.free = free[usable & (problem.bounds[u] + problem.bounds[v] > 2)]
        self.vertices = kept = np.flatnonzero(trees.degrees(problem.n, self.free))
        self.infeasible = room.min() < 0 or (count > 1 and len(np.unique(component[kept])) < count)

        self.size = len(kept)
        """The number of vertices, without the one that closes a tour."""
        by_component = component[kept].argsort(kind="stable")
        links = np.column_stack([by_component[:-1], by_component[1:]])
        links = links[np.diff(component[kept][by_component]) == 0]
        self.bounds: Ints = room[kept] + trees.degrees(self.size, links)
        self.edges: Ints = np.vstack([kept.searchsorted(self.free), links])
        self.forced: Flags = np.arange(len(self.edges)) >= len(self.free)
        self.is_tour = bool(problem.bounds.max() <= 2)
        if self.is_tour:
            closing = np.column_stack([np.arange(self.size), np.full(self.size, self.size)])
            self.edges = np.vstack([self.edges, closing])
            self.forced = np.concatenate([self.forced, self.bounds == 1])
            self.bounds = np.full(self.size + 1, 2)
        self.cost: Floats = np.zeros(len(self.edges))
        self.cost[: len(self.free)] = problem.costs.of(self.free)
        self.fixed_weight = problem.costs.weight(fixed)

    def real_edges(self, rows: Ints) -> Ints:
        """The edges of the problem that these rows of `edges` stand for."""
        real: Ints = self.free[rows[rows < len(self.free)]]
        return real

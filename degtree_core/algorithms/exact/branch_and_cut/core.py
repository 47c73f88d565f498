"""What is left of the problem once most edges are ruled in or out."""

import numpy as np

from degtree_core.geometry import trees
from degtree_core.geometry.points import Flags, Floats, Ints
from degtree_core.model.algorithm import Problem

TRIFLE = 0.01
"""Far below 1, so that a bound which loses this much still rounds up to the same whole number."""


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
        self.tie_break = np.zeros(len(self.edges))
        """What the solver alone sees added to the costs. No bound depends on it."""

    def break_ties_for(self, tree: Ints) -> None:
        """Add a tiny cost to the edges outside this tree, so that the solver's ties go towards it.

        Among whole costs the LP has many optimal solutions, and cuts could otherwise chase it from
        one to the next for minutes.
        """
        other = ~trees.among(self.free, tree, self.problem.n)
        trifles = np.random.default_rng(0).uniform(1, 2, len(other)) * TRIFLE / len(self.edges)
        self.tie_break[: len(other)] = np.where(other, trifles, 0)

    def real_edges(self, rows: Ints) -> Ints:
        """The edges of the problem that these rows of `edges` stand for."""
        real: Ints = self.free[rows[rows < len(self.free)]]
        return real

"""Local search on a tree within its bounds: moves until none helps, and kicks.

How much it does depends on the instance alone, never on the clock or the compiler, so a seed gives
the same tree on every run that ends within its time limit.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from degtree_core.algorithms.lin_kernighan import layout
from degtree_core.algorithms.lin_kernighan.candidates import SMALL, Guide, candidates
from degtree_core.algorithms.lin_kernighan.moves import ANY_EDGE, QUEUED, NeighbourLists, new_work
from degtree_core.algorithms.lin_kernighan.tour import Tour
from degtree_core.algorithms.lin_kernighan.tour_moves import improve_tour
from degtree_core.algorithms.lin_kernighan.tree import Tree
from degtree_core.algorithms.lin_kernighan.tree_moves import improve_tree
from degtree_core.cancelling import (
    cancelled,
    check_cancelled,
    portions,
    report_progress,
    until_cancelled,
)
from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge, Ints, as_pairs
from degtree_core.geometry.trees import coded_edges, edge_codes
from degtree_core.jit import expect
from degtree_core.model.algorithm import Problem


class Effort(NamedTuple):
    """The links in a chain, the kicks for each vertex, and the kicks at an edge that must go."""

    depth: int
    kicks: float
    patience: int


BRIEF, THOROUGH = Effort(5, 1, 150), Effort(12, 5, 1500)
MOST_KICKS = 50_000

ONE_BY_ONE = 2000
"""Up to this many points, each move is reported by itself."""

NOWHERE = np.empty(0, dtype=np.intp)
ENDLESS = 2**62
IMPROVE: dict[type, Callable[..., tuple[int, int]]] = {Tour: improve_tour, Tree: improve_tree}


class Change(NamedTuple):
    """What `successes` moves or kicks did. `kicks` is how many were tried since the last change."""

    remove: list[Edge]
    add: list[Edge]
    saving: float
    successes: int
    kicks: int


class Search:
    """`edges` is the tree as last reported. When the time is up, every method returns at once."""

    def __init__(
        self,
        problem: Problem,
        edges: Ints,
        seed: int,
        guide: Guide | None = None,
        told: bool = True,
    ) -> None:
        self.problem, self.edges, self._guide = problem, edges, guide
        self.kicks_tried = 0
        self._effort = BRIEF if problem.n <= SMALL else THOROUGH
        self._batch = 1 if problem.n <= ONE_BY_ONE else problem.n // 100
        if not told:  # no steps are kept, so report only once, at the end
            self._batch = ENDLESS
        self._work = new_work(problem.n + 1, seed)
        self._limit, self._tolerance = ANY_EDGE, 0.0
        self._graph: NeighbourLists | None = None
        self._state: Tour | Tree | None = None

    @property
    def longest(self) -> float:
        return self.problem.costs.bottleneck(self.edges)

    def moves(self, limit: float = ANY_EDGE) -> Iterator[Change]:
        """Make moves until none helps. None adds an edge above the limit."""
        if not cancelled():
            self._limit, self._tolerance = limit, 0.0
            self._enqueue(self._sites())
            yield from self._changes(NOWHERE, ENDLESS)

    def narrow_moves(self) -> Iterator[Change]:
        """Make moves until none helps. None lengthens the longest edge."""
        for change in self.moves(self.longest):
            self._limit = self.longest
            yield change

    def kicks(self, limit: float = ANY_EDGE, effort: float = 1.0) -> Iterator[Change]:
        """Kick, repair by moves, and keep the result if it is no heavier."""
        if not cancelled():
            self._limit, self._tolerance, sites = limit, 0.0, self._sites()
            count = min(MOST_KICKS, self._effort.kicks * max(len(sites), 40))
            yield from self._changes(sites, int(effort * count))

    def shed(self, limit: float) -> Change | None:
        """Get rid of every edge above the limit. If that fails, the tree stays as it was.

        A kick may leave the tree heavier here, so that a long edge can wander until it goes.
        """
        self._limit, self._tolerance = limit, np.inf
        sites, before = self._too_long(self.edges), self.kicks_tried
        self._enqueue(sites)
        while not cancelled():
            if self._work.counters[QUEUED]:
                self._run(NOWHERE, ENDLESS, max(1, len(sites) // 8))
            elif self.kicks_tried < before + self._effort.patience:
                self._run(sites, 4, 1)
            else:
                break
            if self._state is None:
                break
            sites = self._too_long(layout.edges_of(self._state))
            if not len(sites):
                return self._report(1, self.kicks_tried - before)
        self._state = None
        return None

    def _too_long(self, edges: Ints) -> Ints:
        return np.unique(edges[self.problem.costs.of(edges) > self._limit])

    def _sites(self) -> Ints:
        """The vertices at which to kick. In a path that is all of them. Another tree can improve
        only where it differs from the MST."""
        n, mst = self.problem.n, self.problem.instance.mst
        if layout.needs_path(self.problem):
            return np.arange(n)
        differing = np.setxor1d(edge_codes(n, self.edges), edge_codes(n, mst), assume_unique=True)
        return np.flatnonzero(trees.degrees(n, coded_edges(n, differing)))

    def _enqueue(self, vertices: Ints) -> None:
        work = self._work
        work.queued[:] = False
        work.queued[vertices] = True
        work.queue[: len(vertices)] = vertices
        work.counters[QUEUED] = len(vertices)

    def _changes(self, sites: Ints, most: int) -> Iterator[Change]:
        done, found = 0, self._batch
        while found == self._batch:
            tried, found = self._run(sites, most - done, self._batch)
            done += tried
            report_progress(done / max(most, 1))
            if found:
                yield self._report(found, tried if len(sites) else 0)

    def _run(self, sites: Ints, tries: int, wanted: int) -> tuple[int, int]:
        """Call the kernel in portions, with a look at the clock before each."""
        tried = found = 0
        with until_cancelled():
            for portion in portions(2):
                if tried == tries or found == wanted or cancelled():
                    break
                more = self._call(sites, min(portion, tries - tried), wanted - found)
                if not more[0]:
                    break
                tried, found = tried + int(more[0]), found + int(more[1])
        self.kicks_tried += tried if len(sites) else 0
        return tried, found

    def _call(self, sites: Ints, tries: int, wanted: int) -> tuple[int, int]:
        problem, depth = self.problem, self._effort.depth
        if self._graph is None:
            guide = self._guide or Guide(candidates(problem), np.zeros(problem.n))
            self._graph = layout.as_graph(problem, self.edges, guide)
        if self._state is None:
            check_cancelled()
            if layout.needs_path(problem):
                self._state = layout.as_tour(problem, self.edges, depth)
            else:
                self._state = layout.as_tree(problem, self.edges)
            self._size = len(self._sites())
        improve = IMPROVE[type(self._state)]
        expect(0.0 if problem.n <= SMALL else 0.02 * self._size, improve)
        tolerance = min(self._tolerance, self._graph.surcharge / 2)
        graph = self._graph._replace(limit=float(self._limit), tolerance=tolerance)
        return improve(graph, self._state, self._work, depth, sites, tries, wanted)

    def _report(self, count: int, kicks: int) -> Change:
        """Bring `edges` up to date, and say what changed."""
        assert self._state is not None
        n, costs = self.problem.n, self.problem.costs
        old, new = edge_codes(n, self.edges), edge_codes(n, layout.edges_of(self._state))
        out = coded_edges(n, np.setdiff1d(old, new, assume_unique=True))
        into = coded_edges(n, np.setdiff1d(new, old, assume_unique=True))
        self.edges = coded_edges(n, new)
        saving = costs.weight(out) - costs.weight(into)
        return Change(as_pairs(out), as_pairs(into), saving, count, kicks)


def shortenings(search: Search, lower_bound: float) -> Iterator[Change]:
    """Shed the longest edge again and again, until it is down to the lower bound or will not go."""
    first = search.longest
    # Too many long edges to shed one by one.
    if search.problem.n > ONE_BY_ONE and first > lower_bound:
        yield from search.narrow_moves()
    while (longest := search.longest) > lower_bound:
        report_progress((first - longest) / (first - lower_bound))
        change = search.shed(float(np.nextafter(longest, -np.inf)))
        if change is None:
            return
        yield change

"""The tree that Fürer and Raghavachari's search improves, and one round of its marks.

With own bounds, a vertex's degree is measured against its bound: its *excess* may be negative.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from degtree_core.algorithms.low_degree.components import Components, marked_between, next_between
from degtree_core.cancelling import in_thread, slices, wait_for
from degtree_core.costs.graph import check_edge_count
from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge, Flags, Ints, edge
from degtree_core.jit import expect
from degtree_core.model.algorithm import Problem

LARGE = 1_000


class LowDegreeTree:
    """The spanning tree that the search changes. It starts as the MST."""

    def __init__(self, problem: Problem) -> None:
        self.problem, mst = problem, problem.instance.mst
        self.parent = np.array(trees.rooted(problem.n, mst, 0).parent)
        self.excess = trees.degrees(problem.n, mst) - problem.bounds
        expect(2e-6 * problem.n * self.excess.clip(0).sum(), next_between, marked_between)

    @cached_property
    def graph_edges(self) -> Ints:
        """All the graph's edges, cheapest first. Any order would work, but this keeps the tree
        light."""
        costs = self.problem.costs
        check_edge_count(costs.edge_count)
        return wait_for(in_thread(lambda: costs.cheapest_first(costs.edges())))

    @cached_property
    def tried(self) -> Flags:
        """The `graph_edges` whose cycles have been looked at, in any round."""
        return np.zeros(len(self.graph_edges), dtype=bool)

    def edges(self) -> Ints:
        children = np.flatnonzero(self.parent >= 0)
        return np.sort(np.column_stack([children, self.parent[children]]), axis=1)

    def path(self, u: int, v: int) -> list[int]:
        """Climb from both ends in turn, until one meets the way of the other."""
        ways, seen = ([u], [v]), {u, v}
        while True:
            for way in ways:
                above = self.parent.item(way[-1])
                if above in seen:
                    way.append(above)
                    up, down = (one[: one.index(above)] for one in ways)
                    return [*up, above, *down[::-1]]
                if above >= 0:
                    way.append(above)
                    seen.add(above)

    def relieve(self, v: int, link: Edge) -> Edge:
        """Add `link`, and remove an edge at v from its cycle: where there is a choice, the one
        that relieves the fuller neighbour. Returns that edge."""
        cycle, length = self.path(*link), self.problem.length
        at = cycle.index(v)
        w = max(cycle[at - 1], cycle[at + 1], key=lambda w: (self.excess[w], length(v, w)))
        # The part of the cycle below the removed edge turns round, to hang from the new one.
        child, above = (v, w) if self.parent[v] == w else (w, v)
        if cycle.index(child) > cycle.index(above):
            cycle.reverse()
        below = cycle[: cycle.index(child) + 1]
        self.parent[below] = [cycle[-1], *below[:-1]]
        self.excess[[v, w]] -= 1
        self.excess[list(link)] += 1
        return edge(v, w)


class Witness(NamedTuple):
    """Vertices whose removal leaves the graph in this many components."""

    vertices: list[int]
    components: int

    @property
    def edges_needed(self) -> int:
        """Every spanning tree has at least this many edges at them, to join it all up again."""
        return len(self.vertices) + self.components - 1


class Marks:
    """The vertices of the greatest excess and of one less are marked, and taken out of the tree."""

    def __init__(self, tree: LowDegreeTree) -> None:
        self.tree, self.worst = tree, int(tree.excess.max())
        self.marked = tree.excess >= self.worst - 1
        self._left = Components(tree.parent, self.marked, tree.parent.copy())
        self._relief: dict[int, Edge] = {}

    def edges_between_components(self) -> Iterator[Edge]:
        """Yield edges that join two components, until none is left.

        The caller must unmark each edge's cycle before asking for the next. In a large graph, edges
        that were never tried come first, since one that relieved nothing before seldom does now.
        """
        every, tried = self.tree.graph_edges, self.tree.tried
        new_only, again = self.tree.problem.n > LARGE, True
        while again:
            again = new_only
            for row, stop in slices(len(every), 16_384):
                while (row := next_between(self._left, every, tried, new_only, row, stop)) < stop:
                    again = tried[row] = True
                    yield every.item(row, 0), every.item(row, 1)
            new_only = False

    def on_cycle(self, link: Edge) -> list[int]:
        """The marked vertices on the cycle that this edge closes."""
        return sorted(marked_between(self._left, *link))

    def worst_of(self, vertices: list[int]) -> int | None:
        return next((v for v in vertices if self.tree.excess[v] == self.worst), None)

    def unmark(self, vertices: list[int], link: Edge) -> None:
        """Put a cycle's marked vertices back, since `link` can relieve any one of them."""
        self.marked[vertices] = False
        self._relief |= dict.fromkeys(vertices, link)

    def reliefs(self, v: int, link: Edge) -> list[tuple[int, Edge]]:
        """The swaps that relieve v by `link`, each after those that make room at its two ends."""
        needed = [(v, link)]
        for _, ends in needed:
            needed += [(end, self._relief[end]) for end in ends if end in self._relief]
        return needed[::-1]

    def witness(self) -> Witness:
        parent = self.tree.parent
        tops = ~self.marked & ((parent < 0) | self.marked[parent])
        return Witness(np.flatnonzero(self.marked).tolist(), int(tops.sum()))

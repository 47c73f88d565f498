"""The tree that Fürer and Raghavachari's search improves, and one round of its marks.

With own bounds, a vertex's degree is measured against its bound: its *excess* may be negative.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from degtree_core.cancelling import check_cancelled
from degtree_core.costs.graph import check_edge_count
from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge, Ints, edge
from degtree_core.model.algorithm import Problem

EDGES_AT_ONCE = 1024


class Tree:
    """It starts as the MST."""

    def __init__(self, problem: Problem) -> None:
        self.problem, mst = problem, problem.instance.mst
        self.parent = np.array(trees.rooted(problem.n, mst, 0).parent)
        self.excess = trees.degrees(problem.n, mst) - problem.bounds

    @cached_property
    def graph_edges(self) -> Ints:
        """Any order would do. Cheap edges come first, which keeps the tree light."""
        check_edge_count(self.problem.costs.edge_count)
        edges = self.problem.costs.edges()
        return edges.take(np.argsort(self.problem.costs.of(edges), kind="stable"), axis=0)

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

    def __init__(self, tree: Tree) -> None:
        self.tree, self.worst = tree, int(tree.excess.max())
        self.marked = tree.excess >= self.worst - 1
        self._edges = tree.edges()
        kept = self._edges[~self.marked[self._edges].any(axis=1)]
        self.component = trees.components(len(self.marked), kept)[1]
        self._relief: dict[int, Edge] = {}

    def edges_between_components(self) -> Iterator[Edge]:
        """Until there is none. The caller must unmark each one's cycle before it asks for more."""
        every, found = self.tree.graph_edges, True
        while found:
            found = False
            for start in range(0, len(every), EDGES_AT_ONCE):
                check_cancelled()
                edges = every[start : start + EDGES_AT_ONCE]
                while len(edges := self._between_components(edges)):
                    found = True
                    yield edges.item(0, 0), edges.item(0, 1)

    def _between_components(self, edges: Ints) -> Ints:
        u, v = edges.T
        apart = self.component[u] != self.component[v]
        joining: Ints = edges[apart & ~self.marked[u] & ~self.marked[v]]
        return joining

    def worst_on(self, cycle: list[int]) -> int | None:
        return min((v for v in cycle if self.tree.excess[v] == self.worst), default=None)

    def unmark(self, cycle: list[int], link: Edge) -> list[int]:
        """Put the cycle's marked vertices back, since `link` can relieve any one of them."""
        freed = [v for v in cycle if self.marked[v]]
        self.marked[freed] = False
        self._relief |= dict.fromkeys(freed, link)
        is_freed = np.zeros_like(self.marked)
        is_freed[freed] = True
        near = self._edges[is_freed[self._edges[:, 0]] | is_freed[self._edges[:, 1]]].ravel()
        merged = np.zeros_like(self.marked)
        merged[self.component[near[~self.marked[near]]]] = True
        self.component[merged[self.component]] = self.component[freed[0]]
        return freed

    def reliefs(self, v: int, link: Edge) -> list[tuple[int, Edge]]:
        """The swaps that relieve v by `link`, each after those that make room at its two ends."""
        needed = [(v, link)]
        for _, ends in needed:
            needed += [(end, self._relief[end]) for end in ends if end in self._relief]
        return needed[::-1]

    def witness(self) -> Witness:
        count = len(np.unique(self.component[~self.marked]))
        return Witness(np.flatnonzero(self.marked).tolist(), count)

"""A first tree within the bounds. Where the graph leaves it no choice, it uses missing edges."""

from collections.abc import Iterator
from functools import cached_property, singledispatch

import numpy as np

from degtree_core.algorithms.lin_kernighan.candidates import (
    candidates,
    cheapest_first,
    nearest_pairs,
)
from degtree_core.cancelling import portions, slices
from degtree_core.costs.base import Costs
from degtree_core.costs.plane import PlaneCosts
from degtree_core.geometry import trees
from degtree_core.geometry.boruvka import find_root
from degtree_core.geometry.points import Ints
from degtree_core.jit import expect, kernel
from degtree_core.model.algorithm import Problem


class JoinableForest:
    """Components that can always be joined into a tree within the bounds.

    A vertex's `spare` is how many more edges it may take, and a component's is the sum over its
    vertices. No join but the last may use up a component's spare. As the bounds have room for a
    tree, that is enough: some component has two to spare, and can take in any other.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self.costs, self.count = problem, problem.costs, 0
        self.spare, self.component_spare = problem.bounds.copy(), problem.bounds.copy()
        self.up = np.arange(problem.n)
        self.edges = np.empty((problem.n - 1, 2), dtype=np.intp)

    @property
    def missing(self) -> int:
        return len(self.edges) - self.count

    def take(self, pairs: Ints) -> None:
        """Kruskal's algorithm on these edges, in the order given."""
        ends = np.ascontiguousarray(pairs, dtype=np.intp).ravel().copy()
        expect(2e-6 * len(pairs), _join)
        for start, stop in slices(len(pairs), 4096):
            state = self.spare, self.component_spare, self.up, self.edges.ravel(), self.count
            self.count = _join(ends[2 * start : 2 * stop], *state)

    def complete(self) -> None:
        """Join the components, by rounds that each look further only if they have to."""
        rounds = portions()
        while missing := self.missing:
            next(rounds)
            for pairs in self._proposals():
                self.take(cheapest_first(self.costs, pairs))
                if self.missing <= 0.9 * missing:
                    break

    def _proposals(self) -> Iterator[Ints]:
        free = np.flatnonzero(self.spare)
        yield nearest_pairs(self.costs, free, free, 5)
        hosts, guests = self._split()
        yield nearest_pairs(self.costs, guests, hosts, 3)
        # The guests all want the same few hosts, so share the hosts out.
        hosts, guests = self._split()
        hosts, guests = (some[np.argsort(self._place[some])] for some in (hosts, guests))
        yield np.column_stack([guests, hosts[np.arange(len(guests)) * len(hosts) // len(guests)]])

    @cached_property
    def _place(self) -> Ints:
        """Each vertex's place in a walk round the MST, which keeps near vertices together."""
        return np.argsort(trees.rooted(self.problem.n, self.problem.instance.mst, 0).order)

    def _split(self) -> tuple[Ints, Ints]:
        """Split the vertices that can take another edge into hosts and guests.

        The hosts lie in every second component that can absorb any other, and the guests are the
        rest.
        """
        component = self.up
        while ((higher := component[component]) != component).any():
            component = higher
        roots = np.flatnonzero(component == np.arange(len(component)))
        able = roots[self.component_spare[roots] >= min(2, self.missing)]
        free = np.flatnonzero(self.spare)
        hosting = np.isin(component[free], able[::2])
        return free[hosting], free[~hosting]


@kernel(allocates=False, views=True)
def _join(ends: Ints, spare: Ints, component_spare: Ints, up: Ints, taken: Ints, count: int) -> int:
    for k in range(0, len(ends), 2):
        u, v = ends[k], ends[k + 1]
        if spare[u] and spare[v]:
            one, other = find_root(up, u), find_root(up, v)
            left = component_spare[one] + component_spare[other] - 2
            if one != other and (left > 0 or count == len(up) - 2):
                up[one], component_spare[other] = other, left
                spare[u] -= 1
                spare[v] -= 1
                taken[2 * count], taken[2 * count + 1] = min(u, v), max(u, v)
                count += 1
    return count


def greedy_tree(problem: Problem, preferred: Ints | None = None) -> Ints:
    """Take the `preferred` edges, then the cheapest, wherever the bounds allow.

    Raises Stopped if the time runs out.
    """
    forest = JoinableForest(problem)
    if preferred is not None:
        forest.take(preferred)
    if forest.missing:
        forest.take(candidates(problem))
    if forest.missing and not problem.costs.complete:
        edges = problem.costs.edges()
        forest.take(cheapest_first(problem.costs, edges[forest.spare[edges].all(axis=1)]))
    forest.complete()
    return forest.edges


@singledispatch
def _sweep(costs: Costs) -> Ints:
    """The vertices in some order that takes no time to find."""
    return np.arange(costs.n)


@_sweep.register
def _in_strips(costs: PlaneCosts) -> Ints:
    order, width = np.argsort(costs.points[:, 0]), int((3 * costs.n) ** 0.5)
    for number, start in enumerate(range(0, costs.n, width)):
        strip = order[start : start + width]
        strip[:] = strip[np.argsort(costs.points[strip, 1] * (-1) ** number)]
    return order


def swept_tree(costs: Costs, bounds: Ints) -> Ints:
    """A poor tree that takes only a sort to find: a path through the vertices in the order of a
    sweep, with the vertices of bound 1 hung on it as leaves."""
    n = costs.n
    if n <= 2:
        return np.array([[0, 1]], dtype=np.intp)[: n - 1]
    order = _sweep(costs)
    inner = bounds[order] > 1
    spine, leaves = order[inner], order[~inner]
    spare = np.minimum(bounds[spine], n) - 2
    spare[0] += 1
    spare[-1] += 1
    # Number the spare places along the spine. Each leaf takes the first that is free from its own
    # position on, but early enough to leave one for each leaf after it.
    passed, rank = spare.cumsum(), np.arange(len(leaves))
    wanted = np.append(0, passed)[np.maximum(inner.cumsum()[~inner] - 1, 0)]
    place = np.minimum(np.maximum.accumulate(wanted - rank), passed[-1] - len(leaves)) + rank
    u = np.concatenate([spine[:-1], spine[np.searchsorted(passed, place, side="right")]])
    v = np.concatenate([spine[1:], leaves])
    return np.column_stack([np.minimum(u, v), np.maximum(u, v)])

"""Small weighted graphs whose MST has chosen degrees, drawn with no two edges crossing."""

from itertools import combinations
from random import Random
from string import ascii_uppercase

import numpy as np

from degtree_core.geometry.points import Edge, Floats, Ints, as_pairs
from degtree_core.model.instance import Instance
from degtree_core.teaching.homework.layouts import LONGEST, Point, pick
from degtree_core.teaching.homework.legibility import crowded

REACH = 2 * LONGEST
"""No edge is drawn longer than this."""

SPREAD = 12
"""An edge outside the MST costs up to this much more than it must, to stay outside."""

SIDE, ROUNDS = 200, 150
"""The square over which a finished graph is spread, and in how many steps."""


class LegibleGraph:
    """The points' own MST, and as many short edges besides as can be read."""

    def __init__(self, points: list[Point]) -> None:
        self.points, positions = points, np.array(points, dtype=float)
        self.tree = as_pairs(Instance(points).mst)
        self.others: list[Edge] = []
        for link in sorted(combinations(range(len(points)), 2), key=self._squared_length):
            drawn = self.tree + self.others
            if self._squared_length(link) > REACH**2:
                break
            if link in drawn or any(self._cross(link, other) for other in drawn):
                continue
            if not crowded(positions, [link]):
                self.others.append(link)
        self.is_legible = not crowded(positions, self.tree)

    def _squared_length(self, link: Edge) -> int:
        (ax, ay), (bx, by) = (self.points[v] for v in link)
        return (ax - bx) ** 2 + (ay - by) ** 2

    def _cross(self, one: Edge, other: Edge) -> bool:
        def side(link: Edge, v: int) -> int:
            (ax, ay), (bx, by), (x, y) = (self.points[w] for w in (*link, v))
            return (bx - ax) * (y - ay) - (by - ay) * (x - ax)

        return all(side(a, b[0]) * side(a, b[1]) < 0 for a, b in ((one, other), (other, one)))

    def weighted(self, rng: Random, name: str) -> Instance:
        """Random whole costs under which the tree is the only MST. The vertices are lettered, so
        that no cost can be taken for a name."""
        n = len(self.points)
        costs = sorted(range(1, n + 5), key=lambda _: rng.random())[: n - 1]
        # The tree is the MST if each other edge costs more than any on the path between its ends.
        heaviest, component = np.zeros((n, n), dtype=int), np.arange(n)
        for cost, (u, v) in sorted(zip(costs, self.tree, strict=True)):
            here, there = component == component[u], component == component[v]
            heaviest[np.ix_(here, there)] = heaviest[np.ix_(there, here)] = cost
            component[there] = component[u]
        costs += [heaviest.item(link) + 1 + pick(rng, SPREAD) for link in self.others]
        edges, labels = self.tree + self.others, ascii_uppercase[:n]
        return Instance.from_edges(n, edges, costs, labels, points=self.points, name=name)


def spread(graph: Instance) -> Instance:
    """The same graph, drawn with room for a cost on each edge. No edges come to cross, since in
    one step no vertex moves more than a third of the least gap between a vertex and an edge."""
    edges, at = graph.costs.edges(), graph.points - graph.points.min(axis=0)
    at *= SIDE / at.max(axis=0)
    for done in range(ROUNDS):
        push, gap = _pushes(at, edges)
        stride = min(gap / 3, 4 * (1 - done / ROUNDS))
        size = np.sqrt((push * push).sum(axis=1, keepdims=True))
        at = np.clip(at + stride * push / (size + size.mean()), 0, SIDE)
    costs = graph.costs.of(edges)
    return Instance.from_edges(
        len(graph), edges, costs, graph.labels, points=at.round(), name=graph.name
    )


def _pushes(at: Floats, edges: Ints) -> tuple[Floats, float]:
    """How each vertex is pushed off the other vertices and the edges, and the least such gap."""
    start, run = at[edges[:, 0]], at[edges[:, 1]] - at[edges[:, 0]]
    along = (((at[:, None] - start) * run).sum(axis=2) / (run * run).sum(axis=1)).clip(0, 1)
    off_edge, gaps = _repulsion(at[:, None] - start - along[..., None] * run)
    off_vertex, _ = _repulsion(at[:, None] - at)
    push = off_edge.sum(axis=1) + 6 * off_vertex.sum(axis=1)
    for end, share in enumerate((1 - along, along)):  # the edge gives way too
        np.add.at(push, edges[:, end], -(share[..., None] * off_edge).sum(axis=0))
    return push, float(gaps.min())


def _repulsion(apart: Floats) -> tuple[Floats, Floats]:
    """A force that falls with the fourth power of each distance, and the distances. Nothing
    repels itself, nor an edge its own ends."""
    squares = (apart * apart).sum(axis=2)
    squares[squares < 1e-9] = np.inf
    distances = np.sqrt(squares)
    return apart / (squares * squares * distances)[..., None], distances

"""Edmonds' blossom algorithm for the lightest perfect matching of a complete graph (1965).

Each vertex has a price, and an edge's reduced cost is its cost less the prices of its ends. The
matching uses only edges of reduced cost 0, and no edge goes below 0, which proves it lightest.

From an unmatched vertex grows a tree of such edges, whose levels are outer and inner by turns.
Outer prices rise and inner ones fall until another edge reaches 0. If it leads to an unmatched
vertex, the matching gains an edge. If it closes an odd cycle, that blossom shrinks to one node.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from degtree_core.geometry.points import Edge, Ints

Report = Callable[[float], None]

INNER, OUTSIDE, OUTER = -1, 0, 1
"""A node's place in the tree, which is also the direction in which its prices move."""
FAR = 2**61


@dataclass(eq=False)
class Node:
    """A vertex or a blossom. In `match` and `up`, the first end is the one inside the node."""

    vertices: Ints
    cycle: list["Node"] = field(default_factory=list)
    links: list[Edge] = field(default_factory=list)
    """links[i] leads from cycle[i] to the next node of the cycle."""
    price: int = 0
    """A blossom's share in the price of each of its vertices. It may not fall below 0."""
    match: Edge | None = None
    up: Edge | None = None
    """The edge to its parent in the tree."""

    def place_of(self, vertex: int) -> int:
        return next(i for i, node in enumerate(self.cycle) if vertex in node.vertices)


def lightest_perfect_matching(costs: Ints, report: Report) -> list[Edge]:
    """`costs` is a symmetric table of whole numbers up to 2**53, of an even size."""
    search = Search(2 * costs)  # doubled, so that prices stay whole when a cost is halved
    for root in range(len(costs)):
        if search.node_of[root].match is None:
            search.start_tree(root)
            while not search.advance():
                report(root / len(costs))
    return search.matching()


class Search:
    def __init__(self, costs: Ints) -> None:
        n = len(costs)
        self.costs = costs
        self.prices = np.zeros(n, np.int64)
        self.node_of = np.array([Node(np.array([v])) for v in range(n)])
        self.level = np.zeros(n, np.int64)
        self.blossoms_in_tree: list[Node] = []
        # For each vertex, the outer vertex of another node with the least reduced cost to it, and
        # that edge's cost less the outer price.
        self.nearest = np.zeros(n, np.int64)
        self.distance = np.full(n, FAR)

    def start_tree(self, root: int) -> None:
        self.level[:], self.distance[:], self.blossoms_in_tree = OUTSIDE, FAR, []
        self._attach(self.node_of[root], OUTER, None)

    def advance(self) -> bool:
        """Move the prices as far as they may go, and act on what stops them. True once matched."""
        reduced = self.distance - self.prices
        room = np.where(self.level == OUTER, reduced // 2, reduced)
        room[self.level == INNER] = FAR
        v = int(room.argmin())
        inner = (node for node in self.blossoms_in_tree if self._level_of(node) == INNER)
        cheapest = min(inner, key=lambda node: node.price, default=None)
        if cheapest and cheapest.price < room[v]:
            self._move_prices(cheapest.price)
            self._expand(cheapest)
            return False
        self._move_prices(room.item(v))
        u, node = self.nearest.item(v), self.node_of[v]
        if self.level[v] == OUTER:
            self._shrink(u, v)
        elif node.match:
            self._attach(node, INNER, (v, u))
            partner = self.node_of[node.match[1]]
            self._attach(partner, OUTER, partner.match)
        else:
            self._augment(u, v)
            return True
        return False

    def matching(self) -> list[Edge]:
        nodes, pairs = list(dict.fromkeys(self.node_of)), []
        while nodes:
            node = nodes.pop()
            if node.cycle:
                _match_within(node)
                nodes += node.cycle
            elif node.match[0] < node.match[1]:
                pairs.append(node.match)
        return pairs

    def _level_of(self, node: Node) -> int:
        level: int = self.level.item(node.vertices[0])
        return level

    def _move_prices(self, amount: int) -> None:
        self.prices += amount * self.level
        self.distance -= amount
        for node in self.blossoms_in_tree:
            node.price += amount * self._level_of(node)

    def _attach(self, node: Node, level: int, up: Edge | None) -> None:
        fresh = node.vertices[self.level[node.vertices] != OUTER]
        node.up, self.level[node.vertices] = up, level
        if node.cycle:
            self.blossoms_in_tree.append(node)
        if level == OUTER:
            table = self.costs[fresh] - self.prices[fresh, None]
            distance = table.min(axis=0)
            distance[node.vertices] = FAR
            closer = np.flatnonzero(distance < self.distance)
            self.distance[closer] = distance[closer]
            self.nearest[closer] = fresh[table[:, closer].argmin(axis=0)]

    def _to_root(self, vertex: int) -> list[Node]:
        path = [self.node_of[vertex]]
        while path[-1].up:
            path.append(self.node_of[path[-1].up[1]])
        return path

    def _augment(self, u: int, v: int) -> None:
        """Match u to v, and swap the matched and unmatched edges from u to the root."""
        inner_nodes = self._to_root(u)[1::2]
        for a, b in [(u, v), *(node.up for node in inner_nodes if node.up)]:
            self.node_of[a].match, self.node_of[b].match = (a, b), (b, a)

    def _shrink(self, u: int, v: int) -> None:
        """The edge u–v closes a cycle: down the tree to u, across, and up from v."""
        down, up = self._to_root(u), self._to_root(v)
        while down and up and down[-1] is up[-1]:
            base, _ = down.pop(), up.pop()
        down.reverse()
        cycle = [base, *down, *up]
        links = [(node.up[1], node.up[0]) for node in down if node.up]
        links += [(u, v), *(node.up for node in up if node.up)]
        vertices = np.concatenate([node.vertices for node in cycle])
        blossom = Node(vertices, cycle, links, match=base.match)
        self.node_of[vertices] = blossom
        self.blossoms_in_tree = [node for node in self.blossoms_in_tree if node not in cycle]
        self._attach(blossom, OUTER, base.up)
        self._look_outwards(vertices)

    def _look_outwards(self, vertices: Ints) -> None:
        """Those vertices of a new blossom whose nearest is now within it need another."""
        within = np.zeros(len(self.level), bool)
        within[vertices] = True
        lost = vertices[within[self.nearest[vertices]]]
        outer = np.flatnonzero((self.level == OUTER) & ~within)
        self.distance[lost] = FAR
        if len(outer):
            table = self.costs[np.ix_(lost, outer)] - self.prices[outer]
            self.distance[lost] = table.min(axis=1)
            self.nearest[lost] = outer[table.argmin(axis=1)]

    def _expand(self, blossom: Node) -> None:
        """Open an inner blossom. The even way round it, from entry to exit, stays in the tree."""
        assert blossom.up
        self.blossoms_in_tree.remove(blossom)
        self.level[blossom.vertices] = OUTSIDE
        _match_within(blossom)
        cycle, links, entry = blossom.cycle, blossom.links, blossom.place_of(blossom.up[0])
        for node in cycle:
            self.node_of[node.vertices] = node
        if entry % 2:
            cycle, links = [cycle[0], *cycle[:0:-1]], [(b, a) for a, b in reversed(links)]
            entry = len(cycle) - entry
        for i in range(entry):
            self._attach(cycle[i], OUTER if i % 2 else INNER, links[i])
        self._attach(cycle[entry], INNER, blossom.up)


def _match_within(blossom: Node) -> None:
    """Turn the cycle so that the node matched outwards comes first, and pair off the others."""
    assert blossom.match
    first = blossom.place_of(blossom.match[0])
    cycle = blossom.cycle = blossom.cycle[first:] + blossom.cycle[:first]
    links = blossom.links = blossom.links[first:] + blossom.links[:first]
    cycle[0].match = blossom.match
    for i in range(1, len(cycle), 2):
        u, v = links[i]
        cycle[i].match, cycle[i + 1].match = (u, v), (v, u)

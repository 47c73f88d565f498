"""Random points whose MST has chosen degrees, spaced so that they can be read on a phone."""

import math
from itertools import product
from random import Random

from degtree_core.teaching.fairness import MARGIN

Point = tuple[int, int]

SHORTEST, LONGEST = 17, 30
"""The range of the planted edges."""

NARROWEST = math.radians(63)
"""Two edges of an MST meet at 60° or more."""


def pick(rng: Random, count: int) -> int:
    """A number below `count`. Of Random's methods, only `random` is the same in every Python."""
    return int(rng.random() * count)


def planted(rng: Random, degrees: list[int]) -> list[Point]:
    """Points whose MST has inner vertices of these degrees; none if they run out of room.

    Each degree turns one leaf into the centre of a star.
    """
    n = 2 + sum(degree - 1 for degree in degrees)
    tree = _Tree(side=14 + 27 * math.sqrt(n))
    tree.add_leaf(0, math.tau * rng.random(), rng)
    for degree in sorted(degrees, key=lambda _: rng.random()):
        if not any(tree.add_star(degree, rng) for _ in range(20)):
            return []
    return _in_order(tree.points)


def nudged(rng: Random, points: list[Point], vertex: int) -> list[Point]:
    """The points, with one of them moved to a whole-numbered place close by."""
    ways = [way for way in product((-2, -1, 0, 1, 2), repeat=2) if way != (0, 0)]
    (x, y), (dx, dy) = points[vertex], ways[pick(rng, len(ways))]
    return _in_order([*points[:vertex], (x + dx, y + dy), *points[vertex + 1 :]])


def _in_order(points: list[Point]) -> list[Point]:
    """From left to right, so that a vertex is easy to find by its number."""
    left, bottom = (min(axis) for axis in zip(*points, strict=True))
    return sorted((x - left, y - bottom) for x, y in points)


class _Tree:
    """A growing tree that stays the MST of its points, inside a square of a given side.

    A tree is the MST when any two points are farther apart than the longest edge on the path
    between them. `longest[v][u]` is that edge's length, for u ≤ v.
    """

    def __init__(self, side: float) -> None:
        self.side = side
        self.points: list[Point] = [(0, 0)]
        self.longest = [[0.0]]
        self.neighbour_of_leaf = {0: 1, 1: 0}

    def add_star(self, degree: int, rng: Random) -> bool:
        centre, neighbour = sorted(self.neighbour_of_leaf.items())[
            pick(rng, len(self.neighbour_of_leaf))
        ]
        (x, y), (back_x, back_y) = self.points[centre], self.points[neighbour]
        back, spare = math.atan2(back_y - y, back_x - x), math.tau - degree * NARROWEST
        size, spread = len(self.points), rng.random()  # a tight fan keeps clear of the tree
        for i, share in enumerate(sorted(rng.random() for _ in range(degree - 1)), 1):
            bearing = back + i * NARROWEST + (0.5 + (share - 0.5) * spread) * spare
            if not any(self.add_leaf(centre, bearing, rng) for _ in range(3)):
                del self.points[size:], self.longest[size:]
                return False
        del self.neighbour_of_leaf[centre]
        self.neighbour_of_leaf |= dict.fromkeys(range(size, len(self.points)), centre)
        return True

    def add_leaf(self, centre: int, bearing: float, rng: Random) -> bool:
        radius, (x, y) = SHORTEST + rng.random() * (LONGEST - SHORTEST), self.points[centre]
        leaf = round(x + radius * math.cos(bearing)), round(y + radius * math.sin(bearing))
        (lx, ly), length, row = leaf, _distance(leaf, (x, y)), []
        # The latest points are the leaf's likeliest obstacles, so they are tried first.
        for v in reversed(range(len(self.points))):
            dx, dy = lx - self.points[v][0], ly - self.points[v][1]
            on_path = self.longest[v][centre] if v > centre else self.longest[centre][v]
            row.append(longest := on_path if on_path > length else length)
            if v != centre and math.sqrt(dx * dx + dy * dy) < longest + MARGIN:
                return False
            if abs(dx) > self.side or abs(dy) > self.side:
                return False
        self.points.append(leaf)
        self.longest.append([*reversed(row), 0.0])
        return True


def _distance(p: Point, q: Point) -> float:
    """The distance between whole-numbered points. Unlike `math.dist`, the root of a whole number is
    rounded alike on every machine."""
    return math.sqrt((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2)

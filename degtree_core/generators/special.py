"""The paper's special instances: stars in blocked-out squares, and uniform points between."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import count, product
from numbers import Real
from typing import NamedTuple

import numpy as np

from degtree_core.errors import DegtreeError, brief
from degtree_core.generators.stars import StarStage, star_stages
from degtree_core.geometry.points import Floats

FIELD = 10_000.0
COVER = 0.3
"""The share of the field that the squares would cover if all had the greatest side."""

# A square's half side is twice the longest spoke L, so every spoke is in the MST. With no angle
# above 150°, any point outside the square is nearer to some leaf than to the centre
# (L < 2 · 2L · cos 75°), so the centre gains no edge either.
HALF_SIDE_IN_SPOKES = 2.0
WIDEST = math.radians(150)


CROWDED = 20_000
"""A square that finds no free spot in this many tries is made smaller."""


class StarMix(NamedTuple):
    """The shares of a special instance's points that are centres of stars with four and with five
    leaves, and how large the stars are beside the usual ones."""

    four_stars: float = 0.10
    five_stars: float = 0.05
    star_size: float = 1.0

    def degrees(self, n: int) -> list[int]:
        """A share above 0 gives at least one star."""
        fours, fives = (max(share > 0, int(n * share + 1e-9)) for share in self[:2])
        return [4] * fours + [5] * fives

    def check(self, n: int) -> None:
        for name, value, (low, high) in zip(self._fields, self, MIX_RANGES, strict=True):
            if isinstance(value, bool) or not isinstance(value, Real) or not low <= value <= high:
                raise DegtreeError(f"{name} must be from {low:g} to {high:g}, not {brief(value)}.")
        degrees = self.degrees(n)
        if not degrees:
            raise DegtreeError("A special instance needs stars: raise a share, or use uniform.")
        if (needed := sum(degrees) + len(degrees)) > n:
            raise DegtreeError(
                f"These shares of stars need {needed:,} points, and there are {n:,}. A centre "
                "brings its four or five leaves, so lower a share."
            )


MIX_RANGES = (0, 0.2), (0, 0.2), (0.05, 1.5)
USUAL_MIX = StarMix()


class Plot(NamedTuple):
    """A blocked square and the making of the star at its centre."""

    x: float
    y: float
    half: float
    stages: list[StarStage]

    def points(self) -> Floats:
        centre: Floats = np.array([self.x, self.y])
        return np.vstack([centre, centre + self.stages[-1].leaves()])


class Field:
    """Free space, with the blocked squares filed by grid cell."""

    def __init__(self, rng: np.random.Generator, stars: int, size: float) -> None:
        self._rng = rng
        self._side = FIELD * math.sqrt(COVER / stars) * size
        self._cells: defaultdict[tuple[int, int], list[tuple[float, float, float]]] = defaultdict(
            list
        )

    def free_spot(self, half: float = 0.0) -> tuple[float, float, float]:
        """The centre of a free square, uniform among all that fit, and its half side."""
        for tries in count(1):
            half *= 0.9 if tries % CROWDED == 0 else 1
            x, y = (half + (FIELD - 2 * half) * self._rng.random() for _ in range(2))
            near = self._cells.get((int(x / self._side), int(y / self._side)), ())
            if all(max(abs(x - a), abs(y - b)) > half + other for a, b, other in near):
                break
        return x, y, half

    def plant(self, degree: int) -> Plot:
        x, y, half = self.free_spot(self._side * self._rng.uniform(0.5, 1) / 2)
        for i, j in product((-1, 0, 1), repeat=2):
            self._cells[int(x / self._side) + i, int(y / self._side) + j].append((x, y, half))
        stages = star_stages(self._rng, degree, half / HALF_SIDE_IN_SPOKES, WIDEST)
        return Plot(x, y, half, list(stages))


def special_parts(
    rng: np.random.Generator, n: int, mix: StarMix = USUAL_MIX
) -> Iterator[Plot | Floats]:
    """Each star in turn, then the loose points."""
    degrees = mix.degrees(n)
    field = Field(rng, len(degrees), mix.star_size)
    for degree in degrees:
        yield field.plant(degree)
    loose = n - sum(degrees) - len(degrees)
    yield np.array([field.free_spot()[:2] for _ in range(loose)]).reshape(-1, 2)


def lone_star(degree: int, rng: np.random.Generator, n: int) -> Iterator[Plot | Floats]:
    yield Plot(FIELD / 2, FIELD / 2, 0.0, list(star_stages(rng, degree, 0.4 * FIELD)))

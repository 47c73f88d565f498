"""Star points: a centre and 4 or 5 leaves that are their own MST."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from degtree_core.geometry.points import Floats

# The paper leaves a radius unbounded between two wide angles.
SHORTEST, LONGEST = 0.5, 2.0
SIXTY = math.pi / 3


class StarStage(NamedTuple):
    """A star in the making. `leaf` is the one that was just redrawn, if any, and `angles[i]` lies
    between leaves i and i + 1."""

    name: str
    bearings: list[float]
    radii: list[float]
    leaf: int = -1
    angles: Sequence[float] = ()

    def allowed(self, leaf: int) -> tuple[float, float]:
        return allowed_radii(self.angles, self.radii, leaf)

    def leaves(self) -> Floats:
        return np.array(
            [
                (r * math.cos(b), r * math.sin(b))
                for b, r in zip(self.bearings, self.radii, strict=True)
            ]
        )


def allowed_radii(angles: Sequence[float], radii: Sequence[float], i: int) -> tuple[float, float]:
    """The radii for leaf i at which no two leaves are closer than the longer of their edges."""
    low, high = SHORTEST, LONGEST
    for angle, beside in ((angles[i - 1], radii[i - 1]), (angles[i], radii[(i + 1) % len(radii)])):
        if angle < math.pi / 2:
            factor = 2 * math.cos(angle)
            low, high = max(low, beside * factor), min(high, beside / factor)
    return low, high


def star_stages(
    rng: np.random.Generator, degree: int, longest: float, widest: float = math.pi
) -> Iterator[StarStage]:
    """The paper's four stages. No angle is wider than `widest`."""
    while True:
        shares = rng.exponential(size=degree)
        angles = (SIXTY + shares * ((math.tau - degree * SIXTY) / shares.sum())).tolist()
        if max(angles) <= widest:
            break
    bearings, radii = [sum(angles[:i]) for i in range(degree)], [1.0] * degree
    yield StarStage("angles", bearings, radii, angles=angles)
    for turn, chance in enumerate(rng.random((degree - 2) * degree).tolist()):
        i = turn % degree
        low, high = allowed_radii(angles, radii, i)
        radii = [*radii[:i], low + chance * (high - low), *radii[i + 1 :]]
        yield StarStage("radius", bearings, radii, i, angles)
    radii = [radius * longest / max(radii) for radius in radii]
    yield StarStage("scale", bearings, radii)
    rotation = math.tau * rng.random()
    yield StarStage("rotate", [bearing + rotation for bearing in bearings], radii)

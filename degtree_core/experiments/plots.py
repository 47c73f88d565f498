"""One small plot of an estimate against n, as a scene."""

import math
from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from degtree_core.experiments.summary import Estimate
from degtree_core.render.scene import Scene, Shape, Strokes, Symbols, Text
from degtree_core.render.theme import BLUE, LIGHT, VERMILION

WIDTH, HEIGHT = 230, 130
LEFT, RIGHT, TOP, BOTTOM = 58, 216, 10, 108


def ticks(low: float, high: float) -> list[float]:
    """A few round values that enclose a range."""
    span = max(high - low, abs(high) * 1e-4, 1e-6) / 3
    power = 10.0 ** math.floor(math.log10(span))
    stride = next(m * power for m in (1, 2, 5, 10) if m * power >= span)
    first = math.floor(low / stride + 1e-6)
    return [k * stride for k in range(first, max(first + 1, math.ceil(high / stride - 1e-6)) + 1)]


def plot(
    ours: Mapping[int, Estimate], paper: Mapping[int, float], logarithmic: bool = False
) -> Scene:
    def scaled(value: float) -> float:
        return math.log10(max(value, 1e-5)) if logarithmic else value

    bars = {
        n: (scaled(max(value - margin, value / 10 * logarithmic)), scaled(value + margin))
        for n, (value, margin) in ours.items()
        if math.isfinite(margin)
    }
    mine = {n: scaled(estimate.value) for n, estimate in ours.items()}
    theirs = {n: scaled(value) for n, value in paper.items() if value > 0}
    values = [*mine.values(), *theirs.values(), *(end for bar in bars.values() for end in bar)]
    low, high = min(values), max(values)
    levels = ticks(low, high)
    if logarithmic:
        levels = list(map(float, range(math.floor(low), math.floor(high) + 2)))
    first, last = min(ours), max(ours)

    def at(n: float, value: float) -> tuple[float, float]:
        across = (n - first) / (last - first) if last > first else 0.5
        return LEFT + 6 + (RIGHT - LEFT - 12) * across, BOTTOM - (BOTTOM - TOP) * (
            value - levels[0]
        ) / (levels[-1] - levels[0])

    def lines(rows: list[tuple[float, ...]]) -> np.typing.NDArray[np.float64]:
        return np.array(rows, dtype=float).reshape(-1, 4)

    heights = [at(first, level)[1] for level in levels]
    shapes: list[Shape] = [Strokes(lines([(LEFT, y, RIGHT, y) for y in heights]), LIGHT.rule, 1)]
    for level, y in zip(levels, heights, strict=True):
        shapes.append(
            Text(
                LEFT - 5,
                y,
                f"{10**level if logarithmic else round(level, 9):.6g}",
                10,
                LIGHT.muted,
                "end",
            )
        )
    shapes += [
        Text(at(n, 0)[0], BOTTOM + 12, f"n = {n}" if n == first else str(n), 10, LIGHT.muted)
        for n in sorted({first, last})
    ]
    shapes.append(
        Strokes(
            lines([(*at(n, a), *at(n, b)) for n, (a, b) in bars.items()]), LIGHT.wash(BLUE, 0.45), 3
        )
    )
    for curve, colour, form, dash in (
        (theirs, VERMILION, "triangle", (2.0, 2.5)),
        (mine, BLUE, "circle", None),
    ):
        spots = [at(n, value) for n, value in sorted(curve.items())]
        shapes.append(Strokes(lines([(*a, *b) for a, b in pairwise(spots)]), colour, 1.4, dash))
        shapes.append(Symbols(np.array(spots).reshape(-1, 2), form, 5, colour))
    return Scene(WIDTH, HEIGHT, LIGHT.paper, shapes)

"""A performance profile, as a scene."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from degtree_core.experiments.standings import Standings
from degtree_core.render.scene import Scene, Shape, Strokes, Symbols, Text
from degtree_core.render.theme import BLUE, GREEN, LIGHT, ORANGE, PURPLE, SKY, VERMILION, Theme

LOOKS = (
    (BLUE, "circle", None),
    (VERMILION, "triangle", (3.0, 1.5)),
    (GREEN, "square", None),
    (PURPLE, "diamond", (3.0, 1.5)),
    (ORANGE, "circle", (1.0, 1.5)),
    (SKY, "triangle", None),
)
"""A colour, a symbol and a dash for each curve that one plot can hold."""

LEAST_POWER = -3
"""The axis is logarithmic, and where 0.001% would stand, it has 0."""
STEPS_A_POWER = 30
TEXT, LONGEST_NAME = 12, 30
CAPTION = "A curve that is higher, and further to the left, is better."


def profile(
    standings: Standings,
    names: Sequence[str],
    theme: Theme = LIGHT,
    width: float = 800,
    height: float = 270,
) -> Scene:
    """The curves of up to six algorithms, on axes that suit all those of the standings."""
    gaps = (
        gap for name, solved in standings.weights.items() for gap in standings.gaps(name, solved)
    )
    most_power = math.ceil(math.log10(max([1.0, *filter(math.isfinite, gaps)]) * 1.05))
    powers = np.linspace(LEAST_POWER, most_power, STEPS_A_POWER * (most_power - LEAST_POWER) + 1)
    left, right, top, bottom = 50, width - 270, 30, height - 44
    xs = np.linspace(left, right, len(powers)).tolist()

    def lines(rows: Sequence[Sequence[float]]) -> np.typing.NDArray[np.float64]:
        return np.array(rows, dtype=float).reshape(-1, 4)

    shapes: list[Shape] = [
        Text(8, 12, "share of instances solved within that gap", TEXT, theme.muted, "start"),
        Text((left + right) / 2, bottom + 32, "gap to the best weight", TEXT, theme.muted),
    ]
    for share in (0, 25, 50, 75, 100):
        y = bottom - (bottom - top) * share / 100
        shapes.append(Strokes(lines([(left, y, right, y)]), theme.rule, 1))
        shapes.append(Text(left - 8, y, f"{share}%", TEXT, theme.muted, "end"))
    every = math.ceil((most_power - LEAST_POWER) * 55 / (right - left))
    for power in range(LEAST_POWER, most_power + 1, every):
        x, label = xs[STEPS_A_POWER * (power - LEAST_POWER)], f"{10.0**power:g}%"
        shapes.append(Strokes(lines([(x, top, x, bottom)]), theme.rule, 1))
        shapes.append(
            Text(x, bottom + 13, label if power > LEAST_POWER else "0", TEXT, theme.muted)
        )
    for place, (name, (colour, form, dash)) in enumerate(zip(names, LOOKS, strict=False)):
        shares = standings.profile(name, [0.0, *(10 ** powers[1:]).tolist()])
        ys = [bottom - (bottom - top) * share for share in shares]
        corners = [(xs[0], ys[0])]
        for x, (before, y) in zip(xs[1:], pairwise(ys), strict=True):
            corners += [(x, before), (x, y)] if y != before else []
        key_y = top + 22 * place
        path = [(*a, *b) for a, b in pairwise([*corners, (right, ys[-1])])]
        shapes.append(
            Strokes(lines([*path, (right + 18, key_y, right + 46, key_y)]), colour, 2, dash)
        )
        marked = list(zip(xs, ys, strict=True))[5 * place :: STEPS_A_POWER]
        shapes.append(Symbols(np.array([*marked, (right + 32, key_y)]), form, 8, colour))
        title = standings.title(name)
        short = title if len(title) <= LONGEST_NAME else f"{title[:12]}…{title[-16:]}"
        shapes.append(Text(right + 52, key_y, short, TEXT, theme.ink, "start"))
    return Scene(round(width), round(height), theme.paper, shapes)

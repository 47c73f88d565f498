"""Placing names and gauges beside vertices, clear of their edges and of each other."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from degtree_core.geometry.points import Flags, Floats, Ints
from degtree_core.render.scene import text_width
from degtree_core.render.viewport import Box

LONGEST = 40
_TURNS = np.radians([-45, -135, 45, 135, 0, 180, -90, 90, *np.arange(-157.5, 180, 45)])
_WAYS = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])
"""The directions in which something may lie from its vertex, the best liked first."""


ASIDE = 1.7
"""How many heights of its letters further off a name goes, when a line must point to its vertex."""


class Name(NamedTuple):
    """A name with its centre. One that is `aside` needs a line to its vertex."""

    vertex: int
    x: float
    y: float
    text: str
    aside: bool = False


def shortened(name: str) -> str:
    return name if len(name) <= LONGEST else name[: LONGEST - 1] + "…"


def _crowding(pixels: Floats, edges: Ints, vertices: Ints) -> Floats:
    """For each vertex and way, the cosine of the angle to the nearest of the vertex's edges."""
    row = np.full(len(pixels), -1)
    row[vertices] = np.arange(len(vertices))
    darts = np.vstack([edges, edges[:, ::-1]])
    darts = darts[row[darts[:, 0]] >= 0]
    run = pixels[darts[:, 1]] - pixels[darts[:, 0]]
    closeness = run @ _WAYS.T / np.maximum(np.hypot(*run.T), 1e-9)[:, None]
    crowding = np.zeros((len(vertices), len(_WAYS)))
    np.maximum.at(crowding, row[darts[:, 0]], closeness)
    return crowding


def _spots(at: Floats, reach: Floats, halves: Floats) -> Floats:
    """For each vertex and way, the centre of a box that just clears the vertex's symbol."""
    clear = _WAYS * (reach[:, None, None] + 2)
    spots: Floats = at[:, None] + clear + halves[:, None] * np.clip(1.3 * _WAYS, -1, 1)
    return spots


def _outside(spots: Floats, halves: Floats, box: Box) -> Flags:
    low, high = spots - halves[:, None], spots + halves[:, None]
    return np.asarray(((low < box[:2]) | (high > box[2:])).any(axis=2))


def _distances(spots: Floats, halves: Floats, points: Floats) -> Floats:
    """For each vertex and way, how far the box there is from the nearest of the vertex's
    `points`."""
    gaps = np.maximum(abs(spots[:, :, None] - points[:, None]) - halves[:, None, None], 0)
    nearest: Floats = np.hypot(gaps[..., 0], gaps[..., 1]).min(axis=2, initial=np.inf)
    return nearest


def place_gauges(
    pixels: Floats,
    edges: Ints,
    vertices: Ints,
    halves: Floats,
    reach: Floats,
    near: Floats,
    box: Box,
) -> Floats:
    """The centre of each gauge. `near` holds the pixels of a few points close to each vertex.

    No gauge is left out, and none looks at another, so a step moves only those that it touches.
    """
    spots = _spots(pixels[vertices], reach, halves)
    # A gauge should lie nearer to its own vertex than to any other, or it reads as theirs.
    intrusion = np.maximum(1 - _distances(spots, halves, near) / (2 * reach[:, None] + 14), 0)
    cost = _crowding(pixels, edges, vertices) + intrusion + 9 * _outside(spots, halves, box)
    centres: Floats = spots[np.arange(len(spots)), cost.round(2).argmin(axis=1)]
    return centres


def place_names(
    pixels: Floats,
    edges: Ints,
    vertices: Ints,
    names: Sequence[str],
    reach: Floats,
    near: Floats,
    size: float,
    box: Box,
    gauges: Floats,
    needed: Flags,
) -> Iterator[Name]:
    """The names that have room. Those `needed` go further off if there is none beside them.

    `reach` is the radius of each vertex's symbol. `gauges`, like everything that takes room,
    are rows of (x, y, half width, half height).
    """
    names, at = [shortened(name) for name in names], pixels[vertices]
    halves = np.reshape([(text_width(name, size) / 2, size / 2) for name in names], (-1, 2))
    liked = np.argsort(_crowding(pixels, edges, vertices).round(1), axis=1, kind="stable")
    symbols = np.column_stack([at, reach * 0.7, reach * 0.7])
    taken = np.vstack([symbols, np.full((len(at), 4), -np.inf), gauges])

    def first_free(i: int, spots: Floats, unfit: Flags, aside: bool) -> Name | None:
        across, down = halves[i].tolist()
        for x, y in spots[i, liked[i][~unfit[i, liked[i]]]].tolist():
            hit = (abs(taken[:, 0] - x) < taken[:, 2] + across) & (
                abs(taken[:, 1] - y) < taken[:, 3] + down
            )
            hit[i] = False
            if not hit.any():
                taken[len(at) + i] = x, y, across + 2, down
                return Name(vertices.item(i), x, y, names[i], aside)
        return None

    beside, further = _spots(at, reach, halves), _spots(at, reach + ASIDE * size, halves)
    # Leave a name out rather than put it nearer to another vertex. Vertices at the same place do
    # not count.
    others = np.where((near == at[:, None]).all(axis=2, keepdims=True), np.inf, near)
    misleads = _distances(beside, halves, others) < _distances(beside, halves, at[:, None])
    unfit, too_far = misleads | _outside(beside, halves, box), _outside(further, halves, box)
    for i in np.argsort(~needed, kind="stable").tolist():
        name = first_free(i, beside, unfit, aside=False)
        if not name and needed[i]:
            name = first_free(i, further, too_far, aside=True)
        if name:
            yield name

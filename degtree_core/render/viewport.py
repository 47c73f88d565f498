"""Which part of the plane a picture shows. Both axes share one scale."""

from typing import NamedTuple, Self

import numpy as np

from degtree_core.generators.special import FIELD
from degtree_core.geometry.points import Floats, Ints

Box = tuple[float, float, float, float]
"""Left, top, right and bottom, in pixels."""


class Viewport(NamedTuple):
    """The point (x, y) is at the middle of a width × height picture; `scale` is pixels a unit."""

    x: float
    y: float
    scale: float
    width: float
    height: float

    @classmethod
    def fit(cls, points: Floats, width: float, height: float, margin: float = 34.0) -> Self:
        if not len(points):
            points = np.array([[0.0, 0.0], [FIELD, FIELD]])
        low, high = (np.array([pick(axis) for axis in points.T]) for pick in (np.min, np.max))
        x, y = ((low + high) / 2).tolist()
        room = np.maximum([width - 2 * margin, height - 2 * margin], 10)
        units = float(((high - low) / room).max()) or max(FIELD, abs(x), abs(y)) / float(room.min())
        return cls(x, y, 1 / units, width, height)

    def to_pixels(self, points: Floats) -> Floats:
        pixels = np.empty((len(points), 2))
        pixels[:, 0] = (points[:, 0] - self.x) * self.scale + self.width / 2
        pixels[:, 1] = (self.y - points[:, 1]) * self.scale + self.height / 2
        return pixels

    def to_world(self, x: float, y: float) -> tuple[float, float]:
        return self.x + (x - self.width / 2) / self.scale, self.y - (
            y - self.height / 2
        ) / self.scale

    def panned(self, dx: float, dy: float) -> Self:
        return self._replace(x=self.x - dx / self.scale, y=self.y + dy / self.scale)

    def zoomed(self, factor: float, x: float, y: float) -> Self:
        """Zoom about a pixel, no further in than coordinates can tell apart."""
        finest = 1e15 / max(abs(self.x), abs(self.y), 1e-130)
        scale = max(min(self.scale * factor, max(finest, self.scale)), 1e-149)
        dx, dy = x - self.width / 2, y - self.height / 2
        return self.panned(-dx, -dy)._replace(scale=scale).panned(dx, dy)

    @property
    def box(self) -> Box:
        return 0.0, 0.0, self.width, self.height


def grown(box: Box, margin: float) -> Box:
    return box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin


def outcodes(pixels: Floats, box: Box) -> np.typing.NDArray[np.uint8]:
    """A bit for each side of the box that a point lies beyond."""
    x, y = pixels[:, 0], pixels[:, 1]
    code = (x < box[0]).view(np.uint8)
    for bit, beyond in ((2, x > box[2]), (4, y < box[1]), (8, y > box[3])):
        code += beyond.view(np.uint8) * np.uint8(bit)
    return code


def crossing(edges: Ints, codes: np.typing.NDArray[np.uint8]) -> Ints:
    """The edges that may reach into the box of these outcodes."""
    beyond = codes.take(edges)
    return edges.compress(beyond[:, 0] & beyond[:, 1] == 0, axis=0)


def clipped(segments: Floats, box: Box) -> Floats:
    """Cut segments to a box, since deep zoom makes them too long to draw."""
    if not len(segments) or (segments.min() >= max(box[:2]) and segments.max() <= min(box[2:])):
        return segments
    start, run = segments[:, :2], segments[:, 2:] - segments[:, :2]
    with np.errstate(all="ignore"):
        one, other = (box[:2] - start) / run, (box[2:] - start) / run
    near, far = np.fmin(one, other), np.fmax(one, other)
    enter = np.maximum(np.maximum(near[:, :1], near[:, 1:]), 0)
    leave = np.minimum(np.minimum(far[:, :1], far[:, 1:]), 1)
    keep = (enter <= leave)[:, 0]
    start, run = start[keep], run[keep]
    return np.hstack([start + enter[keep] * run, start + leave[keep] * run])

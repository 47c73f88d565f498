"""Points laid out in a viewport, and how much detail their spacing leaves room for."""

import math
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from degtree_core.geometry.neighbours import kd_tree
from degtree_core.geometry.points import Floats, Ints
from degtree_core.render.viewport import Viewport, outcodes

CROWD = 1000
"""Above this many points, the picture skips all work that is done point by point."""

FEW = 120
"""Up to this many points, neighbours are found by comparing all pairs, so that the first picture
need not import scipy."""

TIGHT = 11.0
"""No badge shrinks below this many pixels."""


class Detail(NamedTuple):
    """Sizes in pixels, for points that are at least `spacing` pixels apart on average.

    `cell` is the side of a port or a plus sign, or 0 where there is no room for gauges.
    """

    spacing: float
    dot: float
    badge: float
    line: float
    cell: float = 0
    names: bool = False


DETAILS = (
    Detail(70, 9, 23, 2.4, 12, names=True),
    Detail(44, 7, 19, 2.0, 10, names=True),
    Detail(22, 5.5, 14, 1.6, 8),
    Detail(10, 3.6, 9, 1.0),
    Detail(0, 2, 5, 1.0),
)


class Sheet:
    """Points laid out in a viewport. It outlives the steps that are drawn on it."""

    def __init__(self, points: Floats, viewport: Viewport, zoom: float = 1.0) -> None:
        """`zoom` enlarges what is drawn, though not so far that the names would lose their room."""
        self.viewport, self.zoom = viewport, zoom
        self.pixels = viewport.to_pixels(points)
        self.visible = np.flatnonzero(outcodes(self.pixels, viewport.box) == 0)
        spacing = math.inf
        if len(self.visible) > 12:
            width, height = (float(np.ptp(axis.take(self.visible))) for axis in self.pixels.T)
            count = len(self.visible)
            spacing = max(math.sqrt(width * height / count), (width + height) / count)
        named = min(detail.spacing for detail in DETAILS if detail.names)
        if named <= spacing < named * zoom:
            self.zoom, spacing = math.floor(20 * spacing / named) / 20, named
        else:
            spacing /= zoom
        self.detail = next(detail for detail in DETAILS if spacing >= detail.spacing)

    def ring(self, style: str) -> float:
        """How wide the ring is that an overlay draws round a vertex."""
        return (self.detail.badge + (14 if style == "root" else 8)) * self.zoom

    def near(self, vertices: Ints, most: int = 6) -> Floats:
        """For each of these vertices in view, the pixels of some others, the nearest first."""
        count = min(most + 1, len(self.visible))
        if count < 2 or len(self.visible) > 10 * CROWD:
            return np.empty((len(vertices), 0, 2))
        if len(self.visible) <= FEW:
            run = self.pixels[vertices, None] - self.pixels[self.visible]
            found = np.hypot(run[..., 0], run[..., 1]).argsort(axis=1)[:, 1:count]
        else:
            found = self._tree.query(self.pixels[vertices], count)[1][:, 1:]
        near: Floats = self.pixels[self.visible[found]]
        return near

    @cached_property
    def _tree(self) -> Any:
        return kd_tree(self.pixels[self.visible])

    def badge_sizes(self, vertices: Ints) -> Floats:
        """A badge shrinks where its vertex has a close neighbour."""
        if self.detail.badge > TIGHT and 1 < len(self.visible) <= CROWD:
            return self._fitted_badges[vertices]
        return np.full(len(vertices), self.detail.badge * self.zoom)

    @cached_property
    def _fitted_badges(self) -> Floats:
        sizes = np.full(len(self.pixels), self.detail.badge * self.zoom)
        room = (
            np.hypot(*(self.near(self.visible, 1)[:, 0] - self.pixels[self.visible]).T) / self.zoom
        )
        tight = np.where(room < TIGHT, TIGHT, np.where(room < 21, 16.0, np.inf)) * self.zoom
        sizes[self.visible] = np.minimum(sizes[self.visible], tight)
        return sizes

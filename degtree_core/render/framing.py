"""The choices that an exported figure has, beside which step of which run it shows."""

import math
from numbers import Integral, Real
from typing import NamedTuple

import numpy as np

from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import Floats
from degtree_core.model.solution import Solution
from degtree_core.render.moment import Moment, beside_optimum
from degtree_core.render.scene import Inset, Scene, Shape
from degtree_core.render.viewport import Viewport

WIDTH, LEAST_WIDTH, MOST_WIDTH = 760, 300, 4000

Region = tuple[float, float, float, float]
"""Two opposite corners (x, y, x, y) of a part of the plane."""


class Framing(NamedTuple):
    """`width` is in pixels. Without a `region`, the figure shows all that the run draws. `lengths`
    writes them on the edges, and `optimum` is a tree to lay over the run's."""

    width: int = WIDTH
    legend: bool = True
    greyscale: bool = False
    before_and_after: bool = False
    lengths: bool = False
    region: Region | None = None
    optimum: Solution | None = None
    magnify: bool = True
    slide: bool = False
    """Is it a slide? That has a fixed size, and also shows the pseudocode, candidates and
    sentence."""

    def applied_to(self, moment: Moment) -> Moment:
        """The moment with the lengths and the optimum, if they are wanted."""
        optimum = beside_optimum(moment.state.edges, self.optimum) if self.optimum else []
        return moment._replace(extras=[*optimum, *moment.extras], lengths=self.lengths)

    def check(self) -> None:
        if self.slide and (self.before_and_after or self.width != WIDTH):
            raise DegtreeError("A slide has a size of its own, and one picture on it.")
        if not isinstance(self.width, Integral) or not LEAST_WIDTH <= self.width <= MOST_WIDTH:
            raise DegtreeError(
                f"The width must be from {LEAST_WIDTH} to {MOST_WIDTH:,} pixels, "
                f"not {brief(self.width)}."
            )
        if self.region is not None and not _is_region(self.region):
            raise DegtreeError(
                "A region is x and y of one corner and then of the opposite one, "
                f"not {brief(self.region)}."
            )


PLAIN_FRAMING = Framing()


def _is_region(region: object) -> bool:
    if not isinstance(region, tuple) or len(region) != 4:
        return False
    if not all(isinstance(one, Real) and abs(float(one)) < 1e150 for one in region):
        return False
    return bool(abs(region[0] - region[2]) > 1e-150 and abs(region[1] - region[3]) > 1e-150)


def region_of(view: Viewport) -> Region:
    return *view.to_world(0, view.height), *view.to_world(view.width, 0)


def view_of(region: Region, width: float) -> Viewport:
    """A view of just this region, unless that would be over twice as tall as wide, or a sliver."""
    corners: Floats = np.reshape(np.array(region, dtype=float), (2, 2))
    across, up = np.ptp(corners, axis=0).tolist()
    height = math.ceil(min(max(width * up / across, width / 8), 2 * width))
    return Viewport.fit(corners, width, height, margin=0)


def in_grey(scene: Scene) -> Scene:
    return scene._replace(
        background=_grey(scene.background), shapes=list(map(_greyed, scene.shapes))
    )


def _greyed(shape: Shape) -> Shape:
    if isinstance(shape, Inset):
        return shape._replace(fill=_grey(shape.fill), shapes=list(map(_greyed, shape.shapes)))
    paints = {name: getattr(shape, name, None) for name in ("colour", "fill", "rim")}
    return shape._replace(**{name: _grey(one) for name, one in paints.items() if one})  # type: ignore[arg-type]


def _grey(colour: str) -> str:
    """The grey of the same luma, by the weights of ITU-R BT.601."""
    red, green, blue = bytes.fromhex(colour[1:])
    return "#" + 3 * f"{round(0.299 * red + 0.587 * green + 0.114 * blue):02X}"

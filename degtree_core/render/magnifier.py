"""An inset that enlarges a step too small to see. The window and the exports share it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from degtree_core.geometry.points import Floats
from degtree_core.render.drawing import Drawing
from degtree_core.render.moment import Moment
from degtree_core.render.scene import Inset, Shape, Strokes
from degtree_core.render.sheet import Sheet
from degtree_core.render.viewport import Box, Viewport, grown, outcodes

SMALL = 40
"""An action that spans fewer pixels than this is magnified."""

SIDE, GAP = 190, 8


class Lens(NamedTuple):
    """A drawing of part of `main`, shown in `box`."""

    main: Drawing
    drawing: Drawing
    box: Box

    @property
    def middle(self) -> list[float]:
        """The pixel of the main picture that lies at the middle of the inset."""
        view = self.drawing.sheet.viewport
        pixel: list[float] = self.main.sheet.viewport.to_pixels(np.array([view[:2]]))[0].tolist()
        return pixel

    def frames(self) -> Iterator[Shape]:
        """A frame round the part that is enlarged, one round the inset, and a line between."""
        view, theme = self.drawing.sheet.viewport, self.main.theme
        corners = np.array([view.to_world(0, 0), view.to_world(view.width, view.height)])
        left, top, right, bottom = self.main.sheet.viewport.to_pixels(corners).ravel().tolist()
        spot = grown((left, top, right, bottom), 6)
        start = np.clip(self.middle, self.box[:2], self.box[2:])
        leader = np.hstack([start, np.clip(start, spot[:2], spot[2:])])
        yield Strokes(leader[None], theme.muted, 1.1, (1.0, 3.5))
        if right - left < 28:  # hard to find in a crowd, so clear a rim for it
            yield Strokes(_sides(spot), theme.paper, 5)
        yield Strokes(np.vstack([_sides(spot), _sides(grown(self.box, 0.75))]), theme.muted, 1.5)

    def shapes(self, progress: float = 1.0) -> list[Shape]:
        inside = [*self.drawing.still(), *self.drawing.moving(progress)]
        return [Inset(self.box, self.main.theme.paper, inside), *self.frames()]


class Magnifier:
    """Follows the steps of a run. Without a `box` of its own, it takes the emptiest corner."""

    def __init__(self, box: Box | None = None) -> None:
        self._box = box
        self._view: Viewport | None = None
        self._corner: tuple[Sheet, Box] | None = None

    def aim(self, main: Drawing) -> Lens | None:
        sheet, points = main.sheet, too_small(main.moment, main.sheet)
        side = round(self._box[2] - self._box[0] if self._box else SIDE * sheet.zoom)
        cramped = not self._box and min(sheet.viewport.width, sheet.viewport.height) < 2 * side
        if points is None or cramped:
            return None
        if self._view is None or not _shows_well(self._view, points, side):
            self._view = Viewport.fit(
                _with_close_neighbours(points, main.moment), side, side, side * 0.2
            )
        inset = Sheet(main.moment.state.instance.positions, self._view, sheet.zoom)
        box = self._box or self._emptiest(sheet, self._view)
        return Lens(main, Drawing(main.moment, inset, main.theme), box)

    def _emptiest(self, sheet: Sheet, inset: Viewport) -> Box:
        """The corner that covers the fewest points, and never the action."""
        side, view = inset.width, sheet.viewport
        action = view.to_pixels(np.array([[inset.x, inset.y]]))

        def hides_action(box: Box) -> bool:
            return not outcodes(action, grown(box, 30)).any()

        def cost(box: Box) -> tuple[bool, int]:
            return hides_action(box), int((outcodes(sheet.pixels, grown(box, 16)) == 0).sum())

        if self._corner is None or self._corner[0] is not sheet or hides_action(self._corner[1]):
            corners: list[Box] = [
                (left, top, left + side, top + side)
                for top in (GAP, view.height - side - GAP)
                for left in (view.width - side - GAP, GAP)
            ]
            self._corner = sheet, min(corners, key=cost)
        return self._corner[1]


def too_small(moment: Moment, sheet: Sheet) -> Floats | None:
    """The points of the action, if they are in view but too close together to make out."""
    spots = moment.spots()
    points = spots if len(spots) else _acting(moment, sheet)
    if not len(points):
        return None
    pixels = sheet.viewport.to_pixels(points)
    small = SMALL * sheet.zoom * (2 if len(spots) else 1)  # a sketch has finer detail
    hidden = outcodes(pixels, sheet.viewport.box).any()
    return points if 0 < np.ptp(pixels, axis=0).max() < small and not hidden else None


def _acting(moment: Moment, sheet: Sheet) -> Floats:
    """The vertices in action; a lone one comes with its nearer tree neighbours."""
    vertices, edges = moment.action(), moment.state.edges
    if len(vertices) == 1:
        ends = edges[(edges[:, 0] == vertices[0]) | (edges[:, 1] == vertices[0])].ravel()
        away = np.hypot(*(sheet.pixels[ends] - sheet.pixels[vertices]).T)
        vertices = ends[away < SMALL * sheet.zoom / 2] if len(ends) > 4 else ends
    return moment.state.instance.positions[vertices]


def _with_close_neighbours(points: Floats, moment: Moment) -> Floats:
    """A whole small star is shown, so that its edges can be counted."""
    acting, edges = moment.action(), moment.state.edges
    ends = moment.state.instance.positions[edges[np.isin(edges, acting).any(axis=1)].ravel()]
    middle, span = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0).max()
    return np.vstack([points, ends[abs(ends - middle).max(axis=1) <= 1.5 * span]])


def _shows_well(view: Viewport, points: Floats, side: int) -> bool:
    """The inset stays put for as long as the action is inside it, and large."""
    pixels = view.to_pixels(points)
    inside = view.width == side and not outcodes(pixels, grown(view.box, -24)).any()
    return inside and bool(np.ptp(pixels, axis=0).max() >= side / 6)


def _sides(box: Box) -> Floats:
    left, top, right, bottom = box
    corners = np.array([[left, top], [right, top], [right, bottom], [left, bottom]], dtype=float)
    return np.hstack([corners, np.roll(corners, 1, axis=0)])

"""An inset that enlarges a step too small to see. The window and the exports share it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from degtree_core.geometry.points import Flags, Floats, Ints, distance_matrix
from degtree_core.render.drawing import Drawing
from degtree_core.render.links import named_vertices
from degtree_core.render.moment import Moment
from degtree_core.render.scene import Inset, Shape, Strokes, VertexPlaces
from degtree_core.render.sheet import CROWD, Sheet
from degtree_core.render.viewport import Box, Viewport, grown, outcodes

SMALL, CLOSE = 40, 26
"""In pixels. A step that spans less than SMALL is magnified whole. Of a larger step, the part is
magnified where vertices lie closer together than CLOSE."""

MOST_ACTING = 16
"""A step about more vertices than this is about the whole picture."""

SIDE, LEAST_SIDE, GAP = 220, 110, 8
LEAST_POWER = 1.3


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
        yield Strokes(leader[None], theme.muted, 1.1, (1.0, 3.5), "magnifier leader")
        if right - left < 28:  # hard to find in a crowd, so clear a rim for it
            yield Strokes(_sides(spot), theme.paper, 5, role="magnifier rim")
        yield Strokes(
            np.vstack([_sides(spot), _sides(grown(self.box, 0.75))]),
            theme.muted,
            1.5,
            role="magnifier frame",
        )

    def shapes(self, progress: float = 1.0) -> list[Shape]:
        inside = [*self.drawing.still(), *self.drawing.moving(progress)]
        places = VertexPlaces(
            self.drawing.sheet.pixels, self.main.moment.state.instance.labels, "lens-"
        )
        return [Inset(self.box, self.main.theme.paper, inside, places), *self.frames()]


class Magnifier:
    """Follows the steps of a run. Without a `box` of its own, it takes the emptiest corner."""

    def __init__(self, box: Box | None = None) -> None:
        self._box = box
        self._view: Viewport | None = None
        self._corner: tuple[Sheet, Box] | None = None

    def aim(self, main: Drawing) -> Lens | None:
        sheet, points = main.sheet, too_small(main.moment, main.sheet)
        room = min(SIDE * sheet.zoom, 0.46 * min(sheet.viewport.width, sheet.viewport.height))
        side = round(self._box[2] - self._box[0] if self._box else room)
        if points is None or side < LEAST_SIDE:
            return None
        if self._view is None or not _shows_well(self._view, points, side):
            self._view = Viewport.fit(_with_close_neighbours(points, main), side, side, side * 0.17)
        if self._view.scale < LEAST_POWER * sheet.viewport.scale:
            return None
        zoom = min(sheet.zoom, max(1.0, side / SIDE))
        inset = Sheet(main.moment.state.instance.positions, self._view, zoom)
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
    pixels = sheet.viewport.to_pixels(points)
    seen = outcodes(pixels, sheet.viewport.box) == 0
    if not seen.any():
        return None
    small = SMALL * sheet.zoom * (2 if len(spots) else 1)  # a sketch has finer detail
    if seen.all() and 0 < np.ptp(pixels, axis=0).max() < small:
        return points
    if len(points) > MOST_ACTING:
        return None
    crowd = _tightest_crowd(pixels[seen], CLOSE * sheet.zoom)
    return points[seen][crowd] if crowd.any() else None


def _tightest_crowd(pixels: Floats, close: float) -> Flags:
    """The pixels round the one with the most close neighbours; none if no two are close."""
    apart = distance_matrix(pixels)
    crowding = np.where((apart > 0) & (apart < close), 2 - apart / close, 0).sum(axis=1)
    crowd: Flags = (apart[crowding.argmax()] < 2 * close) & crowding.any()
    return crowd


def _acting(moment: Moment, sheet: Sheet) -> Floats:
    """The vertices that the step changes, draws or else names; a lone one comes with its nearer
    tree neighbours."""
    vertices, edges = moment.action(), moment.state.edges
    if not len(vertices):
        vertices = _named(moment, sheet)
    if len(vertices) == 1:
        ends = np.unique(edges[(edges[:, 0] == vertices[0]) | (edges[:, 1] == vertices[0])])
        away = np.hypot(*(sheet.pixels[ends] - sheet.pixels[vertices]).T)
        vertices = ends[away < SMALL * sheet.zoom] if len(ends) > 3 else ends
    return moment.state.instance.positions[vertices]


def _named(moment: Moment, sheet: Sheet) -> Ints:
    """The vertices that the step's sentence names, if they are one or two. More give no single
    place to magnify."""
    if len(sheet.pixels) > CROWD:
        return np.empty(0, dtype=np.intp)
    named = named_vertices(moment.step, moment.state.instance)
    return np.array(sorted(named) if len(named) <= 2 else [], dtype=np.intp)


def _with_close_neighbours(points: Floats, main: Drawing) -> Floats:
    """Add the nearby tree neighbours to the points, so that a small star is magnified whole and its
    edges can be counted."""
    moment, edges = main.moment, main.moment.state.edges
    ends = moment.state.instance.positions[
        edges[np.isin(edges, moment.action()).any(axis=1)].ravel()
    ]
    middle, span = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0).max()
    reach = min(1.5 * span, 0.7 * SMALL * main.sheet.zoom / main.sheet.viewport.scale)
    return np.vstack([points, ends[abs(ends - middle).max(axis=1) <= reach]])


def _shows_well(view: Viewport, points: Floats, side: int) -> bool:
    """The inset stays put for as long as the action is inside it, and large."""
    pixels = view.to_pixels(points)
    inside = view.width == side and not outcodes(pixels, grown(view.box, -24)).any()
    return inside and bool(np.ptp(pixels, axis=0).max() >= side / 3)


def _sides(box: Box) -> Floats:
    left, top, right, bottom = box
    corners = np.array([[left, top], [right, top], [right, bottom], [left, bottom]], dtype=float)
    return np.hstack([corners, np.roll(corners, 1, axis=0)])

"""Finding the vertex or the edge at a pixel of the picture."""

from functools import cached_property

import numpy as np

from degtree_core.geometry.points import Edge, Ints, as_edges, edge
from degtree_core.render.drawing import Drawing
from degtree_core.render.moment import Moment
from degtree_core.render.sheet import Sheet
from degtree_core.render.viewport import crossing, outcodes

Pixel = tuple[float, float]

GRAB = 12
"""How near, in pixels, a click must be."""

MOST_HOVERED = 50_000
"""Among more edges than this, none can be told from its neighbours until the view is zoomed."""


class Targets:
    """What can be pointed at in one picture. `drawing` is the last that was painted, if any:
    the numbers that it wrote on edges are targets too."""

    def __init__(self, moment: Moment, sheet: Sheet, drawing: Drawing | None = None) -> None:
        self.moment, self.sheet, self.drawing = moment, sheet, drawing

    def under(self, at: Pixel) -> tuple[int | None, Edge | None]:
        """The vertex at a pixel, or else the edge."""
        vertex = self.vertex_at(at)
        return vertex, self.edge_at(at) if vertex is None else None

    def vertex_at(self, at: Pixel) -> int | None:
        """The nearest vertex, if it is near."""
        sheet = self.sheet
        if not len(sheet.visible):
            return None
        gap = sheet.pixels.take(sheet.visible, axis=0) - at
        away = gap[:, 0] ** 2 + gap[:, 1] ** 2
        return sheet.visible.item(away.argmin()) if away.min() <= (GRAB * sheet.zoom) ** 2 else None

    def edge_at(self, at: Pixel) -> Edge | None:
        """The edge whose number is written there, or else the nearest edge, if it is near."""
        edges = self._edges_in_view
        for tag, box, _ in self.drawing.tags if self.drawing else ():
            on_tag = (abs(box[:2] - at) <= box[2:]).all()
            if on_tag and (np.sort(edges) == tag.edge).all(axis=1).any():
                return tag.edge
        if not 0 < len(edges) <= MOST_HOVERED:
            return None
        start, end = (self.sheet.pixels[ends] for ends in edges.T)
        run, to = end - start, np.array(at) - start
        along = np.clip((to * run).sum(axis=1) / np.maximum((run * run).sum(axis=1), 1e-9), 0, 1)
        away = np.hypot(*(to - along[:, None] * run).T)
        near = away.min() <= GRAB * self.sheet.zoom
        return edge(*edges[away.argmin()].tolist()) if near else None

    @cached_property
    def _edges_in_view(self) -> Ints:
        """Every edge that is drawn, or that the words beside the picture may name."""
        moment, sheet = self.moment, self.sheet
        parts = [moment.state.edges, moment.leaving, *(one.edges for one in moment.overlays)]
        parts += [edges for row in moment.candidates for edges in (row.add, row.remove)]
        edges = np.vstack([as_edges(part) for part in parts])
        return crossing(edges, outcodes(sheet.pixels, sheet.viewport.box))

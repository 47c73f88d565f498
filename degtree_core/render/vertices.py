"""The vertices of a moment: a dot or a badge for each, its gauge, and its name."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from degtree_core.geometry.points import Floats, Ints, as_edges
from degtree_core.model.steps import HIDDEN, LOCKED, MARKS, Overlay, State
from degtree_core.render import labels
from degtree_core.render.gauges import Gauges
from degtree_core.render.moment import MOST_MOVING, SMALL_GRAPH, Moment, graph_of
from degtree_core.render.scene import BOLD, Shape, Strokes, Symbols, Text, text_width
from degtree_core.render.sheet import CROWD, DETAILS, FEW, Sheet
from degtree_core.render.theme import BADGES, LIT, OVERLOADED, Theme

LOOKS = (*MARKS, OVERLOADED)
_SHARES = np.array([BADGES[name].size if name in BADGES else 0 for name in LOOKS])


def own_bounds(state: State) -> Ints:
    """Each vertex's own bound, or 0 where δ applies."""
    return state.instance.degree_bounds(0)


def excess_of(state: State, vertices: Ints) -> Ints:
    excess: Ints = np.maximum(state.degree[vertices] - _bounds_of(state, vertices), 0)
    return excess


def _bounds_of(state: State, vertices: Ints) -> Ints | int:
    return state.bounds[vertices] if state.instance.bounds else state.delta


def looks_of(state: State, vertices: Ints) -> Ints:
    """Indices into LOOKS. Overload hides any mark but a lock."""
    looks: Ints = state.marks.take(vertices)
    over = np.flatnonzero(state.degree.take(vertices) > _bounds_of(state, vertices))
    looks[over[looks[over] != MARKS.index(LOCKED)]] = LOOKS.index(OVERLOADED)
    return looks


class VertexShapes:
    def __init__(self, moment: Moment, sheet: Sheet, theme: Theme) -> None:
        self._moment, self._sheet, self._theme = moment, sheet, theme
        self._state = moment.state

    def symbols(self, vertices: Ints) -> Iterator[Shape]:
        """The dots, badges and gauges of these vertices."""
        sheet, theme, looks = self._sheet, self._theme, looks_of(self._state, vertices)
        ink = theme.ink if sheet.detail.line > 1 else theme.wash(theme.edge, 0.8)
        plain, dot = vertices[looks == 0], sheet.detail.dot * sheet.zoom
        yield Symbols(sheet.pixels.take(plain, axis=0), "circle", dot, ink, role="vertex")
        if self._state.instance.bounds and not sheet.detail.cell:  # no room for a gauge
            bounded = plain[own_bounds(self._state)[plain] > 0]
            yield Symbols(
                sheet.pixels[bounded], "square", 1.5 * dot, theme.ink, role="bounded vertex"
            )
        for name, badge in reversed(BADGES.items()):
            chosen = vertices[looks == LOOKS.index(name)]
            sizes = sheet.badge_sizes(chosen)
            for size in np.unique(sizes[np.diff(sizes, prepend=0) != 0]).tolist():
                at = sheet.pixels.take(chosen[sizes == size], axis=0)
                rim = theme.paper if size >= 9 else None
                yield Symbols(
                    at, badge.form, size * badge.size, badge.fill, rim, sheet.zoom, f"{name} vertex"
                )
        if sheet.detail.cell:
            gauged, gauges, centres = self.gauges
            wanted = np.isin(gauged, vertices)
            yield from gauges.only(wanted).shapes(centres[wanted], theme)

    def names(self, vertices: Ints, bold: bool = False) -> Iterator[Shape]:
        sheet, theme, pointed = self._sheet, self._theme, self._moment.pointed_at().tolist()
        size = (14 if sheet.detail is DETAILS[0] or bold else 12) * sheet.zoom
        among_costs = self._state.instance.is_graph
        for vertex, x, y, name, aside in self.placed(
            vertices, BOLD * size if bold or among_costs else size
        ):
            strong = bold or vertex in pointed
            if aside:
                yield Strokes(
                    self._leader(vertex, x, y, name, size), theme.muted, 0.7, role="leader"
                )
            colour = theme.ink if strong or among_costs else theme.muted
            yield Text(x, y, name, size, colour, bold=strong or among_costs, role="vertex name")

    def _leader(self, vertex: int, x: float, y: float, name: str, size: float) -> Floats:
        """A segment from the rim of a vertex's symbol to the nearest side of its name."""
        at, half = self._sheet.pixels[vertex], np.array([text_width(name, size), size]) / 2
        end = np.clip(at, np.subtract((x, y), half), np.add((x, y), half))
        rim = 0.7 * self._reach(np.array([vertex]), ringed=False) / np.hypot(*(end - at))
        return np.hstack([at + rim * (end - at), end])[None]

    def placed(self, vertices: Ints, size: float) -> Iterator[labels.Name]:
        """Place the names that have room. Overloaded vertices and those of the step come first."""
        sheet, moment = self._sheet, self._moment
        vertices = self._unhidden(np.intersect1d(vertices, sheet.visible))
        overlays = [one for one in (*moment.backdrop, *moment.passing) if one.style != LIT]
        lines = [*moment.offers(), *(one.edges for one in overlays)]
        edges = [self._edges, *(as_edges(some) for some in lines if len(some) <= MOST_MOVING)]
        _, gauges, centres = self.gauges
        is_graph = self._state.instance.is_graph and len(vertices) <= FEW
        noticed = np.union1d(moment.action(), moment.pointed_at())
        pixels, stalks = self._with_free_ends(overlays)
        return labels.place_names(
            pixels,
            np.vstack([*edges, stalks]),
            vertices,
            [self._state.instance.label(v) for v in vertices.tolist()],
            self._reach(vertices, ringed=True),
            sheet.near(vertices),
            size,
            sheet.viewport.box,
            np.hstack([centres, np.add(gauges.halves(), (4, 1))]),
            (excess_of(self._state, vertices) > 0) | np.isin(vertices, noticed) | is_graph,
        )

    def _with_free_ends(self, overlays: Sequence[Overlay]) -> tuple[Floats, Ints]:
        """Free segments that start at a vertex, as edges to further pixels, for names to avoid."""
        pixels, free = self._sheet.pixels, [one.segments for one in overlays if len(one.segments)]
        if not free or len(pixels) > FEW:
            return pixels, as_edges(())
        segments = np.vstack([np.reshape(one, (-1, 4)) for one in free])
        starts = (segments[:, None, :2] == self._state.instance.positions).all(axis=2)
        rows, vertices = np.nonzero(starts)
        ends = self._sheet.viewport.to_pixels(segments[:, 2:])
        return np.vstack([pixels, ends]), np.column_stack([vertices, len(pixels) + rows])

    def boxes(self) -> Floats:
        """The room (x, y, half width, half height) that the symbols and gauges in view take."""
        shown = self._unhidden(self._sheet.visible)[: 10 * CROWD]
        reach, (_, gauges, centres) = self._reach(shown, ringed=True) + 1, self.gauges
        symbols = np.column_stack([self._sheet.pixels[shown], reach, reach])
        return np.vstack([symbols, np.hstack([centres, gauges.halves()])])

    def _unhidden(self, vertices: Ints) -> Ints:
        return vertices.compress(self._state.marks[vertices] != MARKS.index(HIDDEN))

    @cached_property
    def _edges(self) -> Ints:
        """The tree's edges, with those that are seen to leave it and those of a small graph."""
        graph = [
            one.edges for one in graph_of(self._state.instance) if len(one.edges) <= SMALL_GRAPH
        ]
        return np.vstack([self._state.edges, as_edges(self._moment.leaving), *graph])

    @cached_property
    def gauges(self) -> tuple[Ints, Gauges, Floats]:
        """The vertices in view that have a gauge, the gauges, and their centres."""
        sheet, state = self._sheet, self._state
        shown = self._unhidden(sheet.visible if sheet.detail.cell else sheet.visible[:0])
        ports, excess = own_bounds(state)[shown], excess_of(state, shown)
        rows = np.flatnonzero(ports + excess)
        gauged = shown[rows]
        tight = sheet.badge_sizes(gauged) < sheet.detail.badge * sheet.zoom
        cell = np.where(tight, DETAILS[2].cell, sheet.detail.cell) * sheet.zoom
        gauges = Gauges(ports[rows], state.degree[gauged], excess[rows], cell)
        if not len(gauged):
            return gauged, gauges, np.empty((0, 2))
        centres = labels.place_gauges(
            sheet.pixels,
            self._edges,
            gauged,
            gauges.halves(),
            self._reach(gauged, ringed=sheet.detail.names),
            sheet.near(gauged),
            sheet.viewport.box,
        )
        return gauged, gauges, centres

    def _reach(self, vertices: Ints, ringed: bool) -> Floats:
        """The radius of each vertex's symbol, or if `ringed`, of any ring drawn round it."""
        sheet, moment = self._sheet, self._moment
        badge = 0.62 * _SHARES[looks_of(self._state, vertices)] * sheet.badge_sizes(vertices)
        reach: Floats = np.maximum(badge, sheet.detail.dot * sheet.zoom / 2)
        for overlay in moment.overlays if ringed else ():
            if len(overlay.vertices) and not len(overlay.radii) and overlay.style != LIT:
                reach[np.isin(vertices, overlay.vertices)] = sheet.ring(overlay.style) / 2
        return reach

"""The one renderer: a moment becomes a still layer, and a few moving shapes on top of it."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from degtree_core.geometry import trees
from degtree_core.geometry.points import Floats, Ints, as_edges
from degtree_core.model.steps import Overlay
from degtree_core.render import annotations, tags
from degtree_core.render.gauges import ROW
from degtree_core.render.moment import MOST_MOVING, Moment
from degtree_core.render.scene import Discs, Shape, Strokes, Symbols
from degtree_core.render.sheet import Sheet
from degtree_core.render.theme import (
    FORBIDDEN,
    FORBIDDEN_OUT,
    GRAPH,
    LIT,
    PENALISED,
    PICKED,
    PICKED_OUT,
    PREVIEW,
    PREVIEW_OUT,
    Theme,
    mix,
    pen,
)
from degtree_core.render.vertices import VertexShapes
from degtree_core.render.viewport import Box, clipped, crossing, grown, outcodes

BENEATH = (
    "guide",
    "double",
    "zone",
    "halo",
    "accent",
    "differs",
    "fault",
    "forced",
    FORBIDDEN_OUT,
    "optimum",
    PICKED,
    PICKED_OUT,
    LIT,
)
"""Overlays of these styles lie under the tree."""


class Drawing:
    def __init__(self, moment: Moment, sheet: Sheet, theme: Theme) -> None:
        self.moment, self.sheet, self.theme = moment, sheet, theme
        self._state, self._step, self._pixels = moment.state, moment.step, sheet.pixels
        self._zoom, self._detail = sheet.zoom, sheet.detail
        self._tints, self._vertices = moment.parts_tree, VertexShapes(moment, sheet, theme)
        passing = moment.passing
        self._passing_beneath = [one for one in passing if one.style in BENEATH]
        self._above = [one for one in passing if one.style not in BENEATH]
        self._lit = [one for one in passing if one.style == LIT]

    def patch_from(self, last: "Drawing", changed: Ints) -> Box | None:
        """The box in which the still layer differs from the last one's, given the vertices that
        changed; None if that may be anywhere."""
        if (
            self.sheet is not last.sheet
            or self.theme != last.theme
            or self._detail.names
            or self._tints
            or last._tints
            or self.moment.backdrop is not last.moment.backdrop
            or any(one.style == PREVIEW for one in (*self._above, *last._above))
        ):
            return None
        parts = [changed]
        for moment in (last.moment, self.moment):
            parts.append(as_edges([*moment.entering, *moment.leaving]).ravel())
        for overlay in (*self._passing_beneath, *last._passing_beneath):
            if len(overlay.radii) or len(overlay.segments):
                return None
            parts += [as_edges(overlay.edges).ravel(), np.array(overlay.vertices, dtype=np.intp)]
        at = self._pixels[np.concatenate(parts)]
        if not len(at):
            return 0, 0, 0, 0
        return grown((*at.min(axis=0), *at.max(axis=0)), self._margin)

    @property
    def _margin(self) -> float:
        """How far from a vertex its badge, ring or gauge may reach."""
        return (self._detail.badge + 12 + ROW * self._detail.cell) * self._zoom

    def still(self, clip: Box | None = None) -> list[Shape]:
        """All that stays put during the step, as far as it reaches into `clip`."""
        codes = outcodes(self._pixels, grown(clip or self.sheet.viewport.box, self._margin))
        edges = crossing(self._state.edges, codes)
        if self.moment.entering:
            edges = edges[~trees.among(edges, np.sort(as_edges(self.moment.entering)), len(codes))]
        shapes: list[Shape] = [*self._component(edges)] if self._tints else []
        for overlay in (*self.moment.lasting, *self._passing_beneath):
            if overlay.style != LIT:
                shapes += self._overlay(overlay, codes)
        for overlay in self._lit:
            shapes += self.glow(overlay)
        shapes.append(self._strokes("tree", self._segments(edges)))
        shapes += self._vertices.symbols(np.flatnonzero(codes == 0))
        return shapes + self._names if self._detail.names else shapes

    def moving(self, progress: float = 1.0) -> list[Shape]:
        """The step itself: the old edge gives way in the first half, the new grows in the
        second."""
        shapes: list[Shape] = [*self._marked]
        if self.moment.moves:
            both = bool(self._step.add and self._step.remove)
            leaving = self._strokes("leaving", self._segments(self._step.remove), bold=True)
            if progress < (0.4 if both else 1):
                fade = progress / (0.4 if both else 1)
                leaving = leaving._replace(dash=(4.2 - 2 * fade, 0.2 + 2 * fade))
            share = min(1.0, max(0.0, (progress - 0.4) / 0.6)) if both else progress
            entering = self._segments(self._entering)
            entering[:, 2:] += (entering[:, :2] - entering[:, 2:]) * (
                1 - share * share * (3 - 2 * share)
            )
            shapes += [
                leaving,
                self._strokes("entering", entering if share > 0 else entering[:0], bold=True),
            ]
        return shapes + self._on_top

    @cached_property
    def _entering(self) -> list[tuple[int, int]]:
        """An edge grows from the end that it shares with the leaving one, or from the tree."""
        pivots = {v for link in self._step.remove for v in link}
        degree = self._state.degree
        return [
            (v, u) if (v in pivots, degree[v]) > (u in pivots, degree[u]) else (u, v)
            for u, v in self._step.add
        ]

    @cached_property
    def _marked(self) -> list[Shape]:
        shapes: list[Shape] = []
        best, others = self.moment.offers()
        for style, links in (("candidate", others), ("favourite", best)):
            if links:
                shapes.append(self._strokes(style, self._segments(links), bold=True))
        for overlay in self._above:
            shapes += self._overlay(overlay)
        return shapes

    @cached_property
    def _on_top(self) -> list[Shape]:
        """The vertices that moving lines would cover, and their names where others go unnamed."""
        action = self.moment.action()
        lines = [*self.moment.offers(), *(one.edges for one in self._above)]
        covered = np.unique(np.concatenate([action, *(as_edges(edges).ravel() for edges in lines)]))
        box = self.sheet.viewport.box
        shapes = list(self._vertices.symbols(covered[outcodes(self._pixels[covered], box) == 0]))
        if not self._detail.names:
            shapes += self._names or self._ring()
        shapes += self._annotations
        return [*shapes, *tags.shapes(self.tags, self.theme, self._zoom)] if self.tags else shapes

    @cached_property
    def _acting(self) -> Ints:
        """The vertices in view that the step is about, if they are few."""
        action = self.moment.action()
        seen: Ints = action[outcodes(self._pixels[action], self.sheet.viewport.box) == 0]
        return seen if len(seen) <= 8 else seen[:0]

    @property
    def _is_speck(self) -> bool:
        at = self._pixels[self._acting]
        return len(at) > 0 and float(np.ptp(at, axis=0).max()) < 30 * self._zoom

    def _ring(self) -> list[Shape]:
        """A ring round a step that is too small to see."""
        if not self._is_speck:
            return []
        middle = self._pixels[self._acting].mean(axis=0, keepdims=True)
        return [Symbols(middle, "circle", 52 * self._zoom, None, self.theme.ink, 2)]

    @cached_property
    def _names(self) -> list[Shape]:
        """All names if there is room; else those of the few vertices that matter now."""
        if self._detail.names:
            return list(self._vertices.names(self.sheet.visible))
        named = self.moment.pointed_at()
        if not 0 < len(named) <= 8:
            named = self._acting[:0] if self._is_speck else self._acting
        return list(self._vertices.names(named, bold=True)) if len(named) else []

    @cached_property
    def _named_boxes(self) -> Floats:
        return np.vstack([self._vertices.boxes(), annotations.boxes_of(self._names)])

    @cached_property
    def _annotations(self) -> list[Shape]:
        """Angles with their sizes, and notes beside vertices."""
        overlays = [one for one in self.moment.overlays if len(one.notes) or len(one.angles)]
        if not overlays:
            return []
        return annotations.shapes(overlays, self.sheet, self.theme, self._named_boxes, self._lines)

    @cached_property
    def taken(self) -> Floats:
        """The boxes (x, y, half width, half height) of the vertices and of all written by them."""
        crossed = np.hstack([self._crossed, np.full_like(self._crossed, self._cross_arm)])
        return np.vstack([self._named_boxes, annotations.boxes_of(self._annotations), crossed])

    @cached_property
    def _crossed(self) -> Floats:
        """The middles of the edges that are crossed out."""
        links = [link for one in self._above if one.style == FORBIDDEN for link in one.edges]
        middles: Floats = self._segments(links).reshape(-1, 2, 2).mean(axis=1)
        return middles

    @property
    def _cross_arm(self) -> float:
        return max(4.0, 0.35 * self._detail.badge) * self._zoom

    @cached_property
    def tags(self) -> list[tags.Placed]:
        wanted = tags.tags_of(self.moment, self.sheet)
        return list(tags.place(wanted, self.sheet, self.taken, self._lines)) if wanted else []

    @cached_property
    def _lines(self) -> Floats:
        """The segments in view, which text should keep off."""
        moment = self.moment
        parts = [moment.state.edges, moment.leaving, *moment.offers()]
        edges = np.vstack([as_edges(one) for one in parts + [one.edges for one in moment.overlays]])
        edges = crossing(edges, outcodes(self._pixels, self.sheet.viewport.box))[: 10 * tags.MOST]
        return self._segments(np.unique(np.sort(edges), axis=0))

    def _segments(self, edges: Any) -> Floats:
        return self._pixels.take(as_edges(edges), axis=0).reshape(-1, 4)

    def _strokes(self, style: str, segments: Floats, bold: bool = False) -> Strokes:
        colour, width, dash = pen(style, self.theme)
        line = max(self._detail.line, 1.6) if bold else self._detail.line
        width = max(1.0, width * line * (self._zoom if line > 1 else 1))
        seen = clipped(segments, grown(self.sheet.viewport.box, 4000))
        return Strokes(seen, colour, width, dash, f"{style} edge")

    def _component(self, edges: Ints) -> Iterator[Shape]:
        """Shade the smaller of the two components that the leaving edge parts."""
        (u, v), every = sorted(self._step.add[0]) if self._step.add else (-1, -1), self._state.edges
        parted = every[(every[:, 0] != u) | (every[:, 1] != v)]
        component = trees.components(len(self._pixels), parted)[1]
        small = component != np.bincount(component).argmax()
        shade = self._strokes("component", self._segments(edges[small[edges[:, 0]]]))
        yield shade
        yield Symbols(
            self._pixels[small],
            "circle",
            2.6 * self._detail.dot * self._zoom,
            shade.colour,
            role="component vertex",
        )

    def glow(self, overlay: Overlay) -> Iterator[Shape]:
        """A highlighter's stroke, as wide in a crowd as among a few points. A large set of
        vertices gets small spots, which do not run together."""
        colour, zoom = pen(LIT, self.theme).colour, self._zoom
        segments = clipped(self._segments(overlay.edges), grown(self.sheet.viewport.box, 4000))
        at = self._pixels[np.array(overlay.vertices, dtype=np.intp)]
        size = (
            max(self._detail.badge, 12) + 16 if len(at) <= MOST_MOVING else self._detail.badge + 5
        )
        for paint, rim in ((mix(colour, self.theme.ink, 0.25), 2), (colour, 0)):
            yield Strokes(segments, paint, (13 + rim) * zoom)
            yield Symbols(at, "circle", (size + rim) * zoom, paint)

    def disc_radii(self, costs: Any) -> Floats:
        """Turn costs into the radii of discs, in pixels. If the picture is not to scale, a radius
        grows with its cost but stays below half of a typical edge."""
        instance = self._state.instance
        if instance.to_scale:
            return np.asarray(np.minimum(np.multiply(costs, self.sheet.viewport.scale), 4000))
        ends = self._segments(instance.mst)
        drawn = np.hypot(*(ends[:, 2:] - ends[:, :2]).T).mean()
        usual = abs(instance.costs.of(instance.mst)).mean() or 1.0
        return np.asarray(0.4 * drawn * np.tanh(np.divide(costs, usual)))

    def _overlay(self, overlay: Overlay, codes: Any = None) -> Iterator[Shape]:
        style, view = overlay.style, self.sheet.viewport
        edges = as_edges(overlay.edges)
        free = view.to_pixels(np.reshape(overlay.segments, (-1, 2))).reshape(-1, 4)
        segments = np.vstack(
            [self._segments(edges if codes is None else crossing(edges, codes)), free]
        )
        if style in ("double", "trail"):
            aside = _aside(segments, 2.6 * self._detail.line * self._zoom)
            segments = (
                np.vstack([segments + aside, segments - aside])
                if style == "double"
                else segments + aside
            )
        if style == "trail":
            segments = np.vstack([segments, _arrowheads(segments, 7 * self._zoom)])
        if style == PREVIEW_OUT:  # its dashes need gaps, though the edge is still in the tree
            yield self._strokes("tree", segments)._replace(
                colour=self.theme.paper, width=1.5 * self._detail.line * self._zoom
            )
        if len(segments) and style != PENALISED:  # a penalised edge only changes its written cost
            yield self._strokes(
                style,
                segments,
                bold=len(segments) <= MOST_MOVING and style not in ("guide", "double", GRAPH),
            )
        if style == FORBIDDEN and len(segments):
            yield from crosses(self._crossed, self._cross_arm, self.theme)
        vertices = np.array(overlay.vertices, dtype=np.intp)
        if len(overlay.radii) or (style == "halo" and len(vertices)):
            dot = self._detail.dot * self._zoom
            radii = (
                self.disc_radii(overlay.radii)
                if len(overlay.radii)
                else np.full(len(vertices), 0.3 * dot)
            )
            yield Discs(
                self._pixels[vertices], radii + dot, pen(style, self.theme).colour, f"{style} disc"
            )
        elif len(vertices):
            size = self.sheet.ring(style)
            colour, width, _ = pen(style, self.theme)
            form = "hexagon" if style == "root" else "circle"
            yield Symbols(
                self._pixels[vertices],
                form,
                size,
                None,
                colour,
                (0.6 + min(width, 3)) * self._zoom,
                f"{style} ring",
            )
        if len(overlay.spots):
            spots = view.to_pixels(np.reshape(overlay.spots, (-1, 2)))
            yield Symbols(
                spots,
                "circle",
                self._detail.dot * self._zoom,
                pen(style, self.theme).colour,
                role=f"{style} point",
            )


def crosses(middles: Floats, arm: float, theme: Theme) -> Iterator[Shape]:
    """The crosses that strike a forbidden edge out."""
    arms = np.vstack([np.tile(middles, 2) + arm * np.array([-1, -way, 1, way]) for way in (1, -1)])
    yield Strokes(arms, theme.paper, 0.9 * arm, role="cross rim")
    yield Strokes(arms, pen(FORBIDDEN, theme).colour, 0.42 * arm, role="cross")


def _directions(segments: Floats) -> Floats:
    run = segments[:, 2:] - segments[:, :2]
    result: Floats = run / np.maximum(np.hypot(*run.T), 1e-9)[:, None]
    return result


def _aside(segments: Floats, by: float) -> Floats:
    """The shift that moves each segment sideways."""
    return np.tile(_directions(segments)[:, ::-1] * (by, -by), 2)


def _arrowheads(segments: Floats, size: float) -> Floats:
    ahead = _directions(segments) * size
    tip, side = (segments[:, :2] + segments[:, 2:] + ahead) / 2, ahead[:, ::-1] * (0.6, -0.6)
    return np.vstack([np.hstack([tip, tip - ahead + sign * side]) for sign in (1, -1)])

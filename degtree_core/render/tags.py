"""Numbers on edges. Each is a tag: slanted figures in a box, so that none reads as a name."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from degtree_core.geometry.points import Edge, Flags, Floats, as_edges, as_pairs, edge
from degtree_core.model.steps import Overlay
from degtree_core.model.words import Words
from degtree_core.render.labels import shortened
from degtree_core.render.moment import Moment
from degtree_core.render.scene import Boxes, Shape, Strokes, Text, text_width
from degtree_core.render.sheet import Sheet
from degtree_core.render.theme import GRAPH, LIT, PENALISED, Theme, pen
from degtree_core.render.viewport import Box, clipped, crossing, outcodes

MOST = 150
"""No picture has more tags than this."""

FAINT = GRAPH, "guide", "double"

ROOM = 3200
"""Unasked, a graph's costs are written only if each has this many square pixels of the picture."""

SIZE = 11.5
_ALONG = 0.5 + np.array([0, *(way * k for k in range(1, 8) for way in (-1, 1))]) * 0.05
"""Where on its edge a tag may lie, the best liked first."""

_TURNS = np.radians(np.arange(0, 360, 22.5))
_AROUND = np.vstack(
    [far * np.column_stack([np.cos(_TURNS), np.sin(_TURNS)]) for far in (1.6, 2.4, 3.4, 4.6)]
)


class Tag(NamedTuple):
    """A text for an edge. `style` is that of the edge's line. A text that is not the edge's
    cost is an overlay's `own`."""

    edge: Edge
    text: str
    style: str
    own: bool = False


class Placed(NamedTuple):
    """A tag with its box (x, y, half width, half height), and the pixel of its edge that a line
    must point to if it lies apart."""

    tag: Tag
    box: Floats
    target: Floats | None = None


def tags_of(moment: Moment, sheet: Sheet) -> list[Tag]:
    """What is to be written on the edges in view. A graph's costs cannot be seen from its
    picture, so they are written without being asked for."""
    overlays = [one for one in reversed(moment.overlays) if one.style != LIT]
    costed = moment.lengths or moment.state.instance.is_graph
    if not (costed or any(len(one.texts) for one in overlays)):
        return []
    codes, view = outcodes(sheet.pixels, sheet.viewport.box), sheet.viewport
    own = [
        Tag(edge(u, v), shortened(text), overlay.style, own=True)
        for overlay in overlays
        if len(overlay.texts)
        for (u, v), text in zip(as_pairs(as_edges(overlay.edges)), overlay.texts, strict=False)
        if text and not codes[u] & codes[v]
    ][:MOST]
    most = MOST if moment.lengths else min(MOST, view.width * view.height / ROOM / sheet.zoom**2)
    styles: dict[Edge, str] = {}
    for part in _in_play(moment, overlays) if costed else ():
        edges = crossing(as_edges(part.edges), codes)
        more = {edge(*link): part.style for link in as_pairs(edges[: MOST + 1])} | styles
        if len(more) <= most:  # tag all edges of a kind or none, since a few would look selected
            styles = more
    words = Words(moment.state.instance)
    costs = words.instance.costs.of(list(styles)).tolist() if styles else []
    written = {(tag.edge, tag.text) for tag in own}
    replaced = {tag.edge for tag in own if tag.style == PENALISED}
    return own + [
        Tag(link, text, style)
        for (link, style), cost in zip(styles.items(), costs, strict=True)
        if cost < np.inf
        and link not in replaced
        and (link, text := words.figure(cost)) not in written
    ]


def _in_play(moment: Moment, overlays: Sequence[Overlay]) -> Iterator[Overlay]:
    """Sets of edges, the most needed first."""
    best, others = moment.offers()
    yield Overlay("entering", "", moment.entering)
    yield Overlay("leaving", "", moment.leaving)
    yield from (one for one in overlays if one.style not in FAINT and len(one.edges) <= 8)
    yield Overlay("favourite", "", best)
    yield Overlay("tree", "", moment.state.edges)
    yield Overlay("candidate", "", others)
    yield from overlays


def half_size(text: str, size: float) -> Floats:
    """Always wider than tall: a figure in a square or a circle would look like a vertex."""
    return np.array([max(text_width(text, size) / 2 + 0.2 * size, 0.8 * size), 0.62 * size])


def place(tags: Sequence[Tag], sheet: Sheet, taken: Floats, lines: Floats) -> Iterator[Placed]:
    """The tags that have room, clear of each other and of the boxes `taken`.

    A tag lies on its edge, where the fewest other `lines` cross; failing that beside it; and
    failing that further off. Short edges have the least choice, so they choose first.
    """
    view, size = sheet.viewport.box, SIZE * sheet.zoom
    ends = sheet.pixels[as_edges([tag.edge for tag in tags])].reshape(-1, 1, 4)
    cut = (outcodes(ends.reshape(-1, 2), view).reshape(-1, 2) != 0).any(axis=1).tolist()
    seen = (clipped(one, view) if beyond else one for one, beyond in zip(ends, cut, strict=True))
    rows = [
        (tag, one[0, :2], one[0, 2:] - one[0, :2])
        for tag, one in zip(tags, seen, strict=True)
        if len(one)
    ]
    rows.sort(key=lambda row: (not row[0].own, np.hypot(*row[2]), row[0].edge))
    for tag, start, run in rows:
        half = half_size(tag.text, size)
        for spots, target in _choices(start, run, half):
            spots = spots[is_free(spots, half, taken, view)]
            if len(spots):
                box = np.concatenate([spots[crossings(spots, half, lines).argmin()], half])
                taken = np.vstack([taken, np.add(box, (0, 0, 1.5, 1.5))])
                yield Placed(tag, box, target)
                break


def _choices(start: Floats, run: Floats, half: Floats) -> Iterator[tuple[Floats, Floats | None]]:
    length, middle = max(float(np.hypot(*run)), 1e-9), start + run / 2
    ahead, on = run / length, start + _ALONG[:, None] * run
    hidden = 2 * (half / np.maximum(abs(ahead), 1e-9)).min()
    if hidden < 0.55 * length:  # enough of the edge stays in sight
        yield on, None
    across = ahead[::-1] * (1, -1)
    aside = across * ((abs(across) * half).sum() + 3)
    if length > 3 * half[1]:
        yield np.stack([on[:7] + aside, on[:7] - aside], axis=1).reshape(-1, 2), None
    for ring in np.split(_AROUND, 4):
        yield middle + ring * (half + half[1] * 0.6), middle


def is_free(spots: Floats, half: Floats, taken: Floats, view: Box) -> Flags:
    """Would a box at each spot lie within the view, and touch none of those taken?"""
    inside = ((spots - half >= view[:2]) & (spots + half <= view[2:])).all(axis=1)
    hit = (abs(spots[:, :1] - taken[:, 0]) < taken[:, 2] + half[0]) & (
        abs(spots[:, 1:] - taken[:, 1]) < taken[:, 3] + half[1]
    )
    free: Flags = inside & ~hit.any(axis=1)
    return free


def crossings(spots: Floats, half: Floats, lines: Floats) -> Floats:
    """How many lines pass through a box at each spot."""
    middle, run = (lines[:, :2] + lines[:, 2:]) / 2, (lines[:, 2:] - lines[:, :2]) / 2
    dx, dy = spots[:, :1] - middle[:, 0], spots[:, 1:] - middle[:, 1]
    (across, down), (wide, high) = abs(run).T, half + 1
    near = (abs(dx) <= across + wide) & (abs(dy) <= down + high)
    through = abs(dx * run[:, 1] - dy * run[:, 0]) <= wide * down + high * across
    counts: Floats = (near & through).sum(axis=1)
    return counts


def shapes(placed: Sequence[Placed], theme: Theme, zoom: float) -> Iterator[Shape]:
    """Draw the placed tags. A tag's border has its edge's colour. A tag that holds an overlay's own
    text, rather than a cost, is also filled with a stronger tint of it."""
    leaders = [np.r_[one.target, one.box[:2]] for one in placed if one.target is not None]
    yield Strokes(np.reshape(leaders, (-1, 4)), theme.muted, 0.7 * zoom)
    for style, own in dict.fromkeys(one.tag[2:] for one in placed):
        boxes = np.array([one.box for one in placed if one.tag[2:] == (style, own)])
        yield plate(boxes, pen(style, theme).colour, theme, zoom, own)
    for tag, box, _ in placed:
        colour = theme.muted if tag.style in FAINT and not tag.own else theme.ink
        yield Text(box.item(0), box.item(1), tag.text, SIZE * zoom, colour, italic=True)


def plate(boxes: Floats, rim: str, theme: Theme, zoom: float, filled: bool = False) -> Boxes:
    return Boxes(boxes, theme.wash(rim, 0.4 if filled else 0.08), rim, zoom)

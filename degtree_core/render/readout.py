"""What is written at the pointer: an edge's length, or that of a line which follows it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from degtree_core.geometry.points import Edge, Floats
from degtree_core.model.words import Words
from degtree_core.render import tags
from degtree_core.render.drawing import Drawing
from degtree_core.render.scene import Shape, Strokes, Symbols, Text
from degtree_core.render.theme import PICKED, pen
from degtree_core.render.viewport import clipped

SIZE = 14
_CORNERS = np.array([(1, -1), (-1, -1), (0, -1), (-1, 1), (1, 1), (1, 0), (-1, 0), (0, 1)])
"""Where the text may lie from the pointer, whose arrow hides the lower right."""


def described(words: Words, link: Edge) -> str:
    costs = words.instance.costs
    cost = costs.length(*link)
    what = f"{costs.noun} {words.figure(cost)}" if cost < np.inf else "no edge"
    return words("{link:e}: {what}", link=link, what=what)


class Readout(NamedTuple):
    """The pointer is at the pixel `at`. It means `edge`, if any, and a line follows it from the
    vertex `anchor`, if any. `remark` stands after the length."""

    at: tuple[float, float]
    edge: Edge | None = None
    anchor: int | None = None
    remark: str = ""

    def text(self, drawing: Drawing) -> str:
        sheet, words = drawing.sheet, Words(drawing.moment.state.instance)
        if self.edge:
            return " · ".join(filter(None, [described(words, self.edge), self.remark]))
        if self.anchor is None or not words.instance.to_scale:
            return ""
        span = np.hypot(*(sheet.pixels[self.anchor] - self.at)) / sheet.viewport.scale
        return f"length {words.figure(float(span))}"

    def shapes(self, drawing: Drawing) -> Iterator[Shape]:
        sheet, theme, zoom = drawing.sheet, drawing.theme, drawing.sheet.zoom
        ring = (sheet.detail.dot + 4) * zoom
        colour = theme.ink if self.anchor is None else pen(PICKED, theme).colour
        ends = sheet.pixels[list(self.edge)] if self.edge else None
        if self.anchor is not None:
            line = [sheet.pixels[self.anchor], self.at] if ends is None else ends
            yield Strokes(np.reshape(line, (1, 4)), colour, 2.6 * zoom)
        elif ends is not None:
            yield Strokes(clipped(ends.reshape(1, 4), sheet.viewport.box), colour, 1.2 * zoom)
        yield from tags.shapes(drawing.tags, theme, zoom)  # the line must not strike them through
        if ends is not None:
            yield Symbols(ends, "circle", ring, None, colour, 2 * zoom)
        if text := self.text(drawing):
            half = tags.half_size(text, SIZE * zoom) * (0.94, 1.3)
            x, y = self._spot(drawing, half)
            yield tags.plate(np.array([[x, y, *half]]), colour, theme, zoom)
            yield Text(x, y, text, SIZE * zoom, theme.ink, italic=True)

    def _spot(self, drawing: Drawing, half: Floats) -> list[float]:
        """The nearest place that covers no vertex, name or tag; in a crowd, just the nearest."""
        view, zoom = drawing.sheet.viewport, drawing.sheet.zoom
        spots = np.vstack([self.at + _CORNERS * (half + far * zoom) for far in (14, 30, 50, 75)])
        spots = np.clip(spots, half + 1, np.subtract(view.box[2:], half + 1))
        taken = np.vstack([drawing.taken, *(one.box for one in drawing.tags), (*self.at, 8, 8)])
        spot: list[float] = spots[tags.is_free(spots, half, taken, view.box).argmax()].tolist()
        return spot

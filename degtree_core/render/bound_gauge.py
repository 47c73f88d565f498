"""A gauge that shows a lower bound between the MST's weight and the best tree's."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from degtree_core.render.scene import BOLD, Boxes, Scene, Shape, Strokes, Text, text_width
from degtree_core.render.theme import Theme

HEIGHT, SIZE = 58, 13


class GaugeMark(NamedTuple):
    value: float
    text: str


class BoundGauge(NamedTuple):
    """`limit` is the greatest bound, where that falls short of the best tree."""

    mst: GaugeMark
    best: GaugeMark
    bound: GaugeMark
    limit: GaugeMark | None = None

    @property
    def spoken(self) -> str:
        return ", ".join(mark.text for mark in self if mark)

    def scene(self, width: float, theme: Theme, zoom: float = 1.0) -> Scene:
        return Scene(width, HEIGHT * zoom, theme.panel, list(self._shapes(width, theme, zoom)))

    def _shapes(self, width: float, theme: Theme, zoom: float) -> Iterator[Shape]:
        left, right, y, half, size = 2, width - 2, 30 * zoom, 7 * zoom, SIZE * zoom
        span = self.best.value - self.mst.value

        def x_of(mark: GaugeMark) -> float:
            above = mark.value - self.mst.value
            share = above / span if span > 0 else float(above >= 0)
            return left + (right - left) * min(max(share, 0), 1)

        def bar(start: float, end: float, fill: str, rim: str) -> Boxes:
            return Boxes(np.array([[(start + end) / 2, y, (end - start) / 2, half]]), fill, rim)

        def centred(text: str, x: float, letters: float, low: float, high: float) -> float:
            reach = text_width(text, letters) / 2
            return min(max(x, low + reach), high - reach)

        yield bar(left, right, theme.paper, theme.muted)
        yield bar(left, x := x_of(self.bound), theme.accent, theme.accent)
        yield Strokes(np.array([[x, y - 1.6 * half, x, y + half]]), theme.ink, 2 * zoom)
        x = centred(self.bound.text, x, BOLD * 1.1 * size, left, right)
        yield Text(x, 9 * zoom, self.bound.text, 1.1 * size, theme.ink, bold=True)
        foot = y + half + 0.95 * size
        yield Text(left, foot, self.mst.text, size, theme.ink, "start")
        yield Text(right, foot, self.best.text, size, theme.ink, "end")
        if self.limit:
            yield bar(x := x_of(self.limit), right, theme.rule, theme.muted)
            low, high = (text_width(mark.text, size) + size for mark in (self.mst, self.best))
            if low + high + text_width(self.limit.text, size) < right - left:
                x = centred(self.limit.text, x, size, left + low, right - high)
                yield Text(x, foot, self.limit.text, size, theme.muted)

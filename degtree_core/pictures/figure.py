"""Finished figures of a run: the drawing, with a title, the legend and the narration."""

from collections.abc import Iterable, Iterator

import numpy as np

from degtree_core.model.instance import printable
from degtree_core.model.trace import Trace, listing_at, timeline
from degtree_core.model.words import number
from degtree_core.pictures import legend
from degtree_core.pictures.drawing import Drawing
from degtree_core.pictures.labels import shortened
from degtree_core.pictures.moment import Moment, moment_at
from degtree_core.pictures.scene import Scene, Shape, Text, wrap
from degtree_core.pictures.sheet import Sheet
from degtree_core.pictures.theme import LIGHT, Theme
from degtree_core.pictures.viewport import Viewport

WIDTH = 760
MARGIN = 14
CAPTION_SIZE, CAPTION_LINES = 14, 3
CANDIDATES_UP_TO = 400


def extent(trace: Trace) -> np.typing.NDArray[np.float64]:
    """Points that span everything a run draws."""
    return np.vstack([trace.solution.instance.points, timeline(trace).reach])


def title_of(trace: Trace) -> str:
    solution = trace.solution
    name = shortened(printable(solution.instance.name))
    own = sum(bound is not None for bound in solution.instance.bounds or ())
    if own and own == len(solution.instance):
        return f"{name}: {solution.algorithm} with a bound for each vertex"
    some = f", and own bounds at {own:,} {'vertex' if own == 1 else 'vertices'}" * bool(own)
    return f"{name}: {solution.algorithm} at δ = {solution.delta}{some}"


def status_of(trace: Trace, k: int) -> str:
    index = timeline(trace)
    return (
        f"step {k:,} of {len(trace):,} · weight {number(index.weight[k])} · "
        f"bottleneck {number(index.bottleneck[k])} · excess {index.excess[k]:,}"
    )


def figure(trace: Trace, k: int, theme: Theme = LIGHT) -> Scene:
    """One step on its own, with a legend of just what it shows."""
    return Figures(trace, theme, only=k).scene(k)


def _moment(trace: Trace, k: int) -> Moment:
    small = len(trace.solution.instance) <= CANDIDATES_UP_TO
    return moment_at(trace, k, listing_at(trace, k) if small else None)


class Figures:
    """All the figures of one run have one size and one view, or with `only`, suit that step."""

    def __init__(
        self,
        trace: Trace,
        theme: Theme = LIGHT,
        captions: bool = False,
        only: int | None = None,
    ) -> None:
        self.trace, self.theme, self.captions = trace, theme, captions
        corners = extent(trace)
        across, up = np.ptp(corners, axis=0).tolist()
        shape = min(0.8, max(0.3, up / across)) if across else 0.8
        self._sheet = Sheet(
            trace.solution.instance.points, Viewport.fit(corners, WIDTH, round(WIDTH * shape))
        )
        self._entries = (
            legend.entries_of(trace)
            if only is None
            else legend.entries_on(_moment(trace, only), self._sheet)
        )
        room = legend.lay_out(self._entries, WIDTH, theme)[1] if self._entries else 0
        self._foot = self._sheet.viewport.height + room

    def scene(self, k: int, progress: float = 1.0) -> Scene:
        trace, theme = self.trace, self.theme
        drawing = Drawing(_moment(trace, k), self._sheet, theme)
        key, _ = legend.lay_out(legend.entries_on(drawing.moment, self._sheet), WIDTH, theme)
        shapes, height = [*drawing.still(), *drawing.moving(progress)], self._foot
        shapes += _lowered(key, self._sheet.viewport.height)
        if self.captions:
            shapes.append(
                Text(MARGIN, height + 14, title_of(trace), 14, theme.ink, "start", bold=True)
            )
            shapes.append(Text(MARGIN, height + 34, status_of(trace, k), 12, theme.muted, "start"))
            size, room = float(CAPTION_SIZE), CAPTION_LINES * 1.4 * CAPTION_SIZE
            while True:
                lines = wrap(drawing.moment.step.text, size, WIDTH - 2 * MARGIN)
                if len(lines) * 1.4 * size <= room + 1 or size <= 8:
                    break
                size -= 1
            shapes += [
                Text(MARGIN, height + 58 + 1.4 * size * row, line, size, theme.ink, "start")
                for row, line in enumerate(lines)
            ]
            height += 56 + room
        return Scene(WIDTH, round(height), theme.paper, shapes)


def _lowered(shapes: Iterable[Shape], by: float) -> Iterator[Shape]:
    for shape in shapes:
        if isinstance(shape, Text):
            yield shape._replace(y=shape.y + by)
        else:
            yield type(shape)(shape[0] + np.resize([0, by], shape[0].shape[1]), *shape[1:])


def frames_of(trace: Trace, most: int, notes: list[str]) -> list[int]:
    """Every step if they fit; else the main ones; else an even choice of those."""
    most = max(10, min(most, 4_000_000 // len(trace.solution.instance)))
    steps = np.arange(1, len(trace) + 1)
    if len(steps) > most:
        steps = np.union1d(steps[~timeline(trace).fine[1:]], [len(trace)])
        steps = steps[np.linspace(0, len(steps) - 1, min(most, len(steps))).round().astype(int)]
        notes.append(f"The run has {len(trace):,} steps; {len(steps):,} of them are shown.")
    return steps.tolist() or [0]

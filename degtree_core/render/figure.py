"""Finished figures of a run: the drawing, with a title, the legend and the narration."""

from collections.abc import Iterator

import numpy as np

from degtree_core.geometry.points import Floats
from degtree_core.model.demonstration import Demonstration
from degtree_core.model.instance import printable
from degtree_core.model.solution import Solution
from degtree_core.model.trace import Trace, listing_at, timeline
from degtree_core.model.words import Words
from degtree_core.render import legend
from degtree_core.render.drawing import Drawing
from degtree_core.render.framing import PLAIN_FRAMING, Framing, in_grey, view_of
from degtree_core.render.labels import shortened
from degtree_core.render.magnifier import GAP, LEAST_SIDE, Lens, Magnifier, too_small
from degtree_core.render.moment import Moment, moment_at
from degtree_core.render.scene import Inset, Scene, Shape, Text, VertexPlaces, wrap
from degtree_core.render.sheet import Sheet
from degtree_core.render.theme import LIGHT, Theme
from degtree_core.render.viewport import Viewport

MARGIN = 14
INSET = 0.29
"""The magnifier's share of a figure's width."""
CAPTION_SIZE, CAPTION_LINES = 14, 3
CANDIDATES_UP_TO = 400
STEPS_SAMPLED = 40
"""This many steps of a run are looked at, to see whether it needs room for the magnifier."""


def extent(trace: Trace) -> Floats:
    """Points that span everything a run draws."""
    return np.vstack([trace.solution.instance.positions, timeline(trace).reach])


def fitted(corners: Floats, width: float, least: float = 228, most: float = 608) -> Viewport:
    """A view of these points that is no taller than they need."""
    across, up = np.ptp(corners, axis=0).tolist() if len(corners) else (0, 0)
    height = width * up / across if across else most if up else least
    return Viewport.fit(corners, width, round(min(most, max(least, height))))


def title_of(run: Trace | Solution) -> str:
    solution = run.solution if isinstance(run, Trace) else run
    name = shortened(printable(solution.instance.name))
    if isinstance(run, Demonstration):
        return f"{name}: {run.title}"
    own = sum(bound is not None for bound in solution.instance.bounds or ())
    if own and own == len(solution.instance):
        return f"{name}: {solution.algorithm} with a bound for each vertex"
    some = f", and own bounds at {own:,} {'vertex' if own == 1 else 'vertices'}" if own else ""
    return f"{name}: {solution.algorithm} at δ = {solution.delta}{some}"


def unfinished(trace: Trace, k: int) -> str:
    """Words such as "5 of 9 edges" if step k holds no whole tree, and otherwise nothing. Such a
    weight should not be compared with the MST's."""
    count, needed = timeline(trace).edge_count.item(k), len(trace.solution.instance) - 1
    if count == max(needed, 0):
        return ""
    return f"{count:,} of {needed:,} edges" if count < needed else f"{count:,} edges: no tree"


def status_of(trace: Trace, k: int) -> str:
    if isinstance(trace, Demonstration):  # its pictures need not be trees, so nothing is weighed
        return f"step {k:,} of {len(trace):,}"
    index, words = timeline(trace), Words(trace.solution.instance)
    parts = [f"step {k:,} of {len(trace):,}", part := unfinished(trace, k)]
    if index.edge_count[k]:
        parts.append(f"weight {words.figure(index.weight[k])}" + (" so far" if part else ""))
        parts += [f"bottleneck {words.figure(index.bottleneck[k])}", f"excess {index.excess[k]:,}"]
    return " · ".join(filter(None, parts))


def figure(
    trace: Trace,
    k: int,
    theme: Theme = LIGHT,
    framing: Framing = PLAIN_FRAMING,
    shown: Moment | None = None,
) -> Scene:
    """The figure of one step, with a legend of just what it shows. `shown` replaces the step's own
    picture, for a viewer that has added to it."""
    return Figures(trace, theme, only=k, framing=framing, shown=shown).scene(k)


class Figures:
    """The figures of a run, all of one size and one view; with `only`, made to suit that step.

    The magnifier has a column of its own, so that it covers nothing.
    """

    def __init__(
        self,
        trace: Trace,
        theme: Theme = LIGHT,
        captions: bool = False,
        only: int | None = None,
        framing: Framing = PLAIN_FRAMING,
        shown: Moment | None = None,
    ) -> None:
        self.trace, self.theme, self.captions = trace, theme, captions
        self._framing, self._shown, self._width = framing, shown, framing.width
        self.sheet = self._sheet(self._width)
        self._magnifier: Magnifier | None = None
        sample = frames_of(trace, STEPS_SAMPLED, []) if only is None else [only]
        side = round(INSET * self._width)
        if (
            framing.magnify
            and side >= LEAST_SIDE
            and any(too_small(self._moment(k), self.sheet) is not None for k in sample)
        ):
            left = self._width - side - GAP
            self.sheet = self._sheet(left, least=side + 2 * GAP)
            top = (self.sheet.viewport.height - side) // 2
            self._magnifier = Magnifier((left, top, left + side, top + side))
        self._drawn: tuple[int, Drawing, Lens | None] | None = None
        entries = (
            [*legend.entries_of(trace), *self._ending(len(trace))]
            if only is None
            else self._entries(only)
        )
        room = legend.lay_out(entries, self._width, theme)[1] if entries and framing.legend else 0
        self._foot = self.sheet.viewport.height + room

    def _sheet(self, width: int, least: float = 0) -> Sheet:
        region, least = self._framing.region, least or 0.3 * self._width
        if region:
            view = view_of(region, width)
            view = view._replace(height=max(view.height, round(least)))
        else:
            view = fitted(extent(self.trace), width, least, 0.8 * self._width)
        return Sheet(self.trace.solution.instance.positions, view)

    def _moment(self, k: int) -> Moment:
        if self._shown is not None:
            return self._shown
        small = len(self.trace.solution.instance) <= CANDIDATES_UP_TO
        listing = listing_at(self.trace, k) if small else None
        return self._framing.applied_to(moment_at(self.trace, k, listing))

    def drawn(self, k: int) -> tuple[Drawing, Lens | None]:
        if self._drawn is None or self._drawn[0] != k:
            drawing = Drawing(self._moment(k), self.sheet, self.theme)
            self._drawn = k, drawing, self._magnifier.aim(drawing) if self._magnifier else None
        return self._drawn[1:]

    def scene(self, k: int, progress: float = 1.0) -> Scene:
        (drawing, lens), top = self.drawn(k), self.sheet.viewport.height
        shapes, height = [*drawing.still(), *drawing.moving(progress)], self._foot
        places = VertexPlaces(self.sheet.pixels, self.trace.solution.instance.labels)
        if self._framing.region:  # edges that leave the region must not run on over the legend
            shapes = [Inset(self.sheet.viewport.box, self.theme.paper, shapes, places)]
        if lens:
            shapes += lens.shapes(progress)
        if self._framing.legend:
            shapes += legend.lay_out(self._entries(k), self._width, self.theme, top=top)[0]
        if self.captions:
            shapes += self._caption(k)
            height += 56 + CAPTION_LINES * 1.4 * CAPTION_SIZE
        scene = Scene(self._width, round(height), self.theme.paper, shapes, places)
        scene = scene._replace(vertices=None) if self._framing.region else scene
        return in_grey(scene) if self._framing.greyscale else scene

    def _entries(self, k: int) -> list[legend.Entry]:
        drawing, lens = self.drawn(k)
        sheets = [self.sheet, lens.drawing.sheet] if lens else [self.sheet]
        return [*legend.entries_on(drawing.moment, *sheets), *self._ending(k)]

    def _ending(self, k: int) -> list[legend.Entry]:
        ends_badly = self.trace.stuck and k == len(self.trace)
        return [legend.Entry("note", "the run ends here, with no tree")] if ends_badly else []

    def _caption(self, k: int) -> Iterator[Shape]:
        """The title, the figures, and the narration in letters small enough for it to fit."""
        trace, theme, top = self.trace, self.theme, self._foot
        yield Text(MARGIN, top + 14, title_of(trace), 14, theme.ink, "start", bold=True)
        yield Text(MARGIN, top + 34, status_of(trace, k), 12, theme.muted, "start")
        text = trace[k - 1].text if k else ""
        for size in range(CAPTION_SIZE, 7, -1):
            lines = wrap(text, size, self._width - 2 * MARGIN)
            if len(lines) * size <= CAPTION_LINES * CAPTION_SIZE:
                break
        for row, line in enumerate(lines):
            yield Text(MARGIN, top + 58 + 1.4 * size * row, line, size, theme.ink, "start")


def frames_of(trace: Trace, most: int, notes: list[str], work: int = 4_000_000) -> list[int]:
    """The steps to show: all if they fit, else the main ones, else an even choice of those.

    Their number is at most `most`, and times the number of vertices at most `work`.
    """
    most = max(10, min(most, work // len(trace.solution.instance)))
    steps = np.arange(1, len(trace) + 1)
    if len(steps) > most:
        steps = np.union1d(steps[~timeline(trace).fine[1:]], [len(trace)])
        steps = steps[np.linspace(0, len(steps) - 1, min(most, len(steps))).round().astype(int)]
        notes.append(f"The run has {len(trace):,} steps; {len(steps):,} of them are shown.")
    return steps.tolist() or [0]

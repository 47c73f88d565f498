"""Slides: what a lecture hall sees of a step, at 1280 × 720. The picture stands beside the lit
pseudocode, the candidates and the search tree, and above the step's sentence."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from degtree_core.model.steps import Candidate
from degtree_core.model.trace import Trace, listing_at, timeline
from degtree_core.render import legend
from degtree_core.render.drawing import Drawing
from degtree_core.render.figure import CANDIDATES_UP_TO, extent, status_of
from degtree_core.render.framing import PLAIN_FRAMING, Framing
from degtree_core.render.magnifier import Magnifier
from degtree_core.render.moment import Moment, moment_at
from degtree_core.render.rows import is_struck, rows_at
from degtree_core.render.scene import (
    BOLD,
    Boxes,
    Inset,
    Scene,
    Shape,
    Strokes,
    Text,
    VertexPlaces,
    text_width,
    wrap,
)
from degtree_core.render.search_tree import SearchTreePicture
from degtree_core.render.sheet import Sheet
from degtree_core.render.step_words import sentence_at
from degtree_core.render.theme import Theme
from degtree_core.render.viewport import Box, Viewport

WIDTH, HEIGHT, MARGIN, GAP = 1280, 720, 24, 16
TOP, FOOT = 64, 606
"""Where the heading ends, and where the sentence begins."""

SIDE = 460
LEADING, SMALLEST = 1.3, 9

PaneShown = tuple[str, Trace, int, Moment]
"""One of several runs: its title, its trace, its step, and what that step shows."""


class Paragraph(NamedTuple):
    """`label` hangs before the text, as a line's number does. `indent` is in widths of a letter.
    A paragraph that is `lit` has a band behind it."""

    text: str
    label: str = ""
    indent: float = 0
    bold: bool = False
    lit: bool = False


def text_in(
    paragraphs: Sequence[Paragraph], box: Box, theme: Theme, largest: int, apart: float = 0.5
) -> tuple[list[Shape], float]:
    """Paragraphs that are `apart` by so many letter heights, in the largest type that
    fits the box. Also gives where they end."""
    left, top, right, bottom = box
    for size in range(largest, SMALLEST - 1, -1):
        shapes: list[Shape] = []
        y = top
        hang = max(
            (text_width(one.label, size) + size / 2 for one in paragraphs if one.label), default=0
        )
        for one in paragraphs:
            x = left + (hang if one.label else 0) + 0.64 * size * one.indent
            lines = wrap(one.text, size * (BOLD if one.bold else 1), right - x)
            height = len(lines) * LEADING * size
            if one.lit:
                band = np.array(
                    [[(left + right) / 2, y + height / 2, (right - left) / 2 + 5, height / 2 + 1]]
                )
                wash = theme.wash(theme.accent, 0.2)
                shapes.append(Boxes(band, wash, wash))
            middles = y + (np.arange(len(lines)) + 0.5) * LEADING * size
            if one.label:
                shapes.append(Text(left, middles.item(0), one.label, size, theme.muted, "start"))
            for middle, line in zip(middles.tolist(), lines, strict=True):
                shapes.append(Text(x, middle, line, size, theme.ink, "start", one.bold))
            y += height + apart * size
        if y - apart * size <= bottom:
            break
    return shapes, y


def picture_in(
    trace: Trace, moment: Moment, box: Box, theme: Theme, framing: Framing, prefix: str = ""
) -> Inset:
    """A step's picture with its legend. `prefix` tells its vertices from another picture's."""
    width, height = box[2] - box[0], box[3] - box[1]
    zoom, instance = 1.3 if width > 600 else 1.0, trace.solution.instance
    corners = np.reshape(framing.region, (2, 2)) if framing.region else extent(trace)

    def sheet_of(tall: float) -> Sheet:
        view = Viewport.fit(corners, width, tall, 0 if framing.region else 32 * zoom)
        return Sheet(instance.positions, view, zoom)

    entries = legend.entries_on(moment, sheet_of(height)) if framing.legend else []
    # Room for two rows is always kept, so that the picture stays put from slide to slide.
    room = max(legend.lay_out(entries, width, theme, zoom)[1], 56 * zoom) if framing.legend else 0
    sheet = sheet_of(height - room)
    drawing = Drawing(moment, sheet, theme)
    shapes = [*drawing.still(), *drawing.moving()]
    if framing.magnify and (lens := Magnifier().aim(drawing)):
        shapes += lens.shapes(1.0)
    drawn = Inset(
        sheet.viewport.box, theme.paper, shapes, VertexPlaces(sheet.pixels, instance.labels, prefix)
    )
    key = legend.lay_out(entries, width, theme, zoom, top=height - room)[0]
    return Inset(box, theme.paper, [drawn, *key])


def moment_shown(trace: Trace, k: int, framing: Framing = PLAIN_FRAMING) -> Moment:
    small = len(trace.solution.instance) <= CANDIDATES_UP_TO
    return framing.applied_to(moment_at(trace, k, listing_at(trace, k) if small else None))


def sentence(trace: Trace, k: int) -> str:
    return "".join(piece.text for piece in sentence_at(trace, k))


def framed(heading: str, aside: str, shapes: Sequence[Shape], theme: Theme) -> Scene:
    """A slide with these shapes under its heading."""
    right = WIDTH - MARGIN
    head = text_in(
        [Paragraph(heading, bold=True)],
        (MARGIN, 16, right - text_width(aside, 16) - GAP, 52),
        theme,
        26,
    )[0]
    rule = Strokes(np.array([[MARGIN, TOP - 8, right, TOP - 8]], dtype=float), theme.rule, 1)
    note = Text(right, 36, aside, 16, theme.muted, "end")
    return Scene(WIDTH, HEIGHT, theme.paper, [*shapes, *head, note, rule])


def caption(paragraphs: Sequence[Paragraph], theme: Theme, left: float = MARGIN) -> list[Shape]:
    return text_in(paragraphs, (left, FOOT + 4, WIDTH - MARGIN, HEIGHT - 12), theme, 24, 0.1)[0]


def slide(
    trace: Trace, k: int, heading: str, theme: Theme, framing: Framing, shown: Moment | None = None
) -> Scene:
    """The slide of one step. `shown` replaces the step's own picture, for a viewer that has added
    to it."""
    moment = shown or moment_shown(trace, k, framing)
    left = WIDTH - MARGIN - SIDE
    shapes: list[Shape] = [
        picture_in(trace, moment, (MARGIN, TOP, left - GAP, FOOT), theme, framing)
    ]
    shapes += beside_picture(trace, k, moment, (left, TOP, WIDTH - MARGIN, FOOT), theme)
    shapes += caption([Paragraph(sentence(trace, k))], theme)
    return framed(heading, status_of(trace, k), shapes, theme)


def beside_picture(trace: Trace, k: int, moment: Moment, box: Box, theme: Theme) -> list[Shape]:
    """The pseudocode, then the search tree if the run has one, then the step's list."""
    left, top, right, bottom = box
    index, height = timeline(trace), bottom - top
    lines = [
        Paragraph(
            line.strip(),
            str(number),
            (len(line) - len(line.lstrip())) / 3,
            lit=number == moment.step.line,
        )
        for number, line in enumerate(trace.pseudocode, 1)
    ]
    share = 0.36 if index.nodes else 0.58 if index.weighs or moment.listing else 1
    shapes, top = text_in(lines, (left, top + 4, right, top + share * height), theme, 18, 0.25)
    if index.nodes:
        tall = (0.36 if moment.listing else 0.6) * height
        tree = SearchTreePicture(trace, k, right - left, tall, theme).scene()
        shapes.append(Inset((left, top, right, top + tall), theme.paper, tree.shapes))
        top += tall
    if moment.listing:
        rows = rows_at(moment.step, moment.listing, trace.solution.instance)
        shapes += _listed(moment.listing.title, rows, (left, top + 8, right, bottom), theme)
    return shapes


def _listed(title: str, rows: Sequence[Candidate], box: Box, theme: Theme) -> Iterator[Shape]:
    """As many rows as fit, and a count of the rest."""
    left, top, right, bottom = box
    head, top = text_in([Paragraph(title, bold=True)], (left, top, right, top + 36), theme, 14, 0.2)
    yield from head
    size = min(16, max(12, (bottom - top) / max(len(rows), 1) / LEADING))
    room = int((bottom - top) / (LEADING * size) + 0.01)
    shown = rows if len(rows) <= room else rows[: max(room - 1, 0)]
    for place, row in enumerate(shown):
        y, value = top + (place + 0.5) * LEADING * size, f"{row.status}  {row.value}".strip()
        fitted = min(size, size * (right - left - GAP) / text_width(row.text + value, size))
        yield Text(left, y, row.text, fitted, theme.ink, "start")
        yield Text(right, y, value, fitted, theme.ink, "end")
        if is_struck(row):
            line = [[left, y, left + 0.92 * text_width(row.text, fitted), y]]
            yield Strokes(np.array(line), theme.alert, 1.4)
    if len(shown) < len(rows):
        y = top + (len(shown) + 0.5) * LEADING * size
        yield Text(left, y, f"and {len(rows) - len(shown):,} more", size, theme.muted, "start")


def side_by_side(
    panes: Sequence[PaneShown], box: Box, theme: Theme, framing: Framing
) -> list[Shape]:
    """Compared runs in a row, or if there are four, in two."""
    left, top, right, bottom = box
    across = 2 if len(panes) == 4 else len(panes)
    width, height = (right - left + GAP) / across, (bottom - top) / (len(panes) // across)
    words = min(0.34 * height, 170)
    shapes: list[Shape] = []
    for place, (title, trace, k, moment) in enumerate(panes):
        x, y = left + place % across * width, top + place // across * height
        end, foot = x + width - GAP, y + height - words
        shapes += text_in([Paragraph(title, bold=True)], (x, y + 2, end, y + 28), theme, 18)[0]
        small = framing._replace(legend=framing.legend and len(panes) < 4)
        shapes.append(
            picture_in(trace, moment, (x, y + 28, end, foot), theme, small, f"pane{place}-")
        )
        said = [Paragraph(status_of(trace, k), bold=True), Paragraph(sentence(trace, k))]
        shapes += text_in(said, (x, foot, end, y + height - 6), theme, 16, 0.2)[0]
    return shapes

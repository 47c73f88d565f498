"""What an overlay writes at vertices: angles with their sizes, and notes such as "λ = 2"."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from degtree_core.geometry.points import Floats
from degtree_core.model.steps import Overlay
from degtree_core.render.labels import shortened
from degtree_core.render.scene import BOLD, Boxes, Shape, Strokes, Text, text_width
from degtree_core.render.sheet import Sheet
from degtree_core.render.tags import crossings, is_free
from degtree_core.render.theme import Theme, pen
from degtree_core.render.viewport import outcodes

SIZE = 14
ARC = 30
"""The radius of an angle's arc, in pixels."""

ARC_GAP = 5
"""An arc stops this many degrees short of its edges, so that neighbouring arcs stay apart."""

FEW_NOTES = 10
"""Among more notes than this, one that has no free place is left out."""

MOST = 100
"""No picture has more angles and notes than this."""


def boxes_of(shapes: Iterable[Shape]) -> Floats:
    """The room (x, y, half width, half height) that the texts among these shapes take."""
    rows = [(one.x, one.y, *_half(one.text, one.size)) for one in shapes if isinstance(one, Text)]
    return np.reshape(rows, (-1, 4))


def shapes(
    overlays: Sequence[Overlay], sheet: Sheet, theme: Theme, taken: Floats, lines: Floats
) -> list[Shape]:
    """Each text keeps clear of the boxes `taken` and of the `lines`, as far as there is room."""
    overlays = [one for one in overlays if not _is_speck(one, sheet)]
    free = [sheet.viewport.to_pixels(np.reshape(one.segments, (-1, 2))) for one in overlays]
    lines = np.vstack([lines, *(ends.reshape(-1, 4) for ends in free)])
    found: list[Shape] = list(_arcs(overlays, sheet, theme))
    crowded = sum(len(one.notes) for one in overlays) > FEW_NOTES
    for text, spots in list(_texts(overlays, sheet))[:MOST]:
        half = _half(text, SIZE * sheet.zoom)
        blocked = ~is_free(spots, half, taken, sheet.viewport.box)
        if crowded and blocked.all():
            continue
        x, y = spots[(100 * blocked + crossings(spots, half, lines)).argmin()].tolist()
        taken = np.vstack([taken, (x, y, *half)])
        found.append(Boxes(taken[-1:], theme.paper, theme.paper, 0))
        found.append(Text(x, y, text, SIZE * sheet.zoom, theme.accent, bold=True))
    return found


def _is_speck(overlay: Overlay, sheet: Sheet) -> bool:
    """Would an overlay's free points lie within an angle's arc, with no room for writing?"""
    spots = sheet.viewport.to_pixels(np.reshape(overlay.spots, (-1, 2)))
    return len(spots) > 1 and np.ptp(spots, axis=0).max() < 2 * ARC * sheet.zoom


def _half(text: str, size: float) -> Floats:
    return np.array([text_width(text, BOLD * size) / 2 + 1, size / 2 + 1])


def _ways(degrees: Floats) -> Floats:
    """Unit vectors in pixels, where y points down."""
    turns = np.radians(degrees)
    return np.column_stack([np.cos(turns), -np.sin(turns)])


def _angles(overlay: Overlay, sheet: Sheet) -> Iterator[tuple[Floats, float, float]]:
    """The pixel, the first bearing and the size of each angle in view."""
    for x, y, start, end in np.reshape(overlay.angles, (-1, 4))[:MOST].tolist():
        at = sheet.viewport.to_pixels(np.array([[x, y]]))
        if not outcodes(at, sheet.viewport.box).any():
            yield at[0], start, end - start


def _arcs(overlays: Sequence[Overlay], sheet: Sheet, theme: Theme) -> Iterator[Shape]:
    for overlay in overlays:
        for at, start, size in _angles(overlay, sheet):
            gap = min(ARC_GAP, size / 8)
            bearings = np.linspace(start + gap, start + size - gap, 3 + int(abs(size) / 10))
            arc = at + ARC * sheet.zoom * _ways(bearings)
            colour = pen(overlay.style, theme).colour
            yield Strokes(np.hstack([arc[:-1], arc[1:]]), colour, 2 * sheet.zoom)


def _texts(overlays: Sequence[Overlay], sheet: Sheet) -> Iterator[tuple[str, Floats]]:
    """Each text, with the places where it may stand, the best first."""
    around = _ways(np.arange(90.0, 450, 22.5))
    for overlay in overlays:
        for at, start, size in _angles(overlay, sheet):
            distances = (ARC + np.arange(20, 70, 12)) * sheet.zoom
            yield f"{size:.0f}°", at + distances[:, None] * _ways(np.array([start + size / 2]))
        at_vertices = len(overlay.vertices) > 0
        spots = sheet.viewport.to_pixels(np.reshape(overlay.spots, (-1, 2)))
        places = sheet.pixels[np.asarray(overlay.vertices)] if at_vertices else spots
        for at, note in zip(places, overlay.notes, strict=False):
            if note and not outcodes(at[None], sheet.viewport.box).any():
                half = _half(shortened(note), SIZE * sheet.zoom)
                ring = sheet.ring("") / 2 if at_vertices else sheet.detail.dot * sheet.zoom
                beside = half * np.clip(1.5 * around, -1, 1)
                offsets = [beside + around * (ring + far * sheet.zoom) for far in (3, 12, 24)]
                yield shortened(note), at + np.vstack(offsets)

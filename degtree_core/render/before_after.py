"""A move as two pictures side by side: the tree before it, and the tree after."""

import numpy as np

from degtree_core.errors import DegtreeError
from degtree_core.model.moves import move_table
from degtree_core.model.steps import Overlay
from degtree_core.model.trace import Trace
from degtree_core.render import legend
from degtree_core.render.drawing import Drawing
from degtree_core.render.figure import extent, fitted
from degtree_core.render.framing import Framing, in_grey, view_of
from degtree_core.render.magnifier import too_small
from degtree_core.render.moment import NOTHING, Moment, forbidden_overlays, moment_at
from degtree_core.render.scene import Inset, Scene, Shape, Strokes, Text, VertexPlaces
from degtree_core.render.sheet import Sheet
from degtree_core.render.theme import PREVIEW, PREVIEW_OUT, Theme
from degtree_core.render.viewport import Viewport

GAP, HEADING = 12, 24


def move_near(trace: Trace, k: int) -> int | None:
    """The move that step k belongs to: itself, the one that it lists candidates for, or else the
    last one made, or the first."""
    moves = move_table(trace).step
    if not len(moves):
        return None
    if k and trace[k - 1].listing and k not in moves and k + 1 in moves and not trace[k - 1].cuts:
        return k + 1
    return int(moves[max(0, int(moves.searchsorted(k, "right")) - 1)])


def before_and_after(trace: Trace, k: int, theme: Theme, framing: Framing) -> Scene:
    move = move_near(trace, k)
    if move is None:
        raise DegtreeError("This run makes no move, so there is no before and after to show.")
    width, moments = (framing.width - GAP) // 2, _moments(trace, move, framing)
    instance = trace.solution.instance
    sheet = Sheet(instance.positions, _view(trace, move, width, framing))
    shapes: list[Shape] = []
    bottom = HEADING + sheet.viewport.height
    for left, name, moment in zip((0, width + GAP), ("before", "after"), moments, strict=True):
        drawing = Drawing(moment, sheet, theme)
        places = VertexPlaces(sheet.pixels, instance.labels, f"{name}-")
        box = left, HEADING, left + width, bottom
        shapes.append(Inset(box, theme.paper, [*drawing.still(), *drawing.moving()], places))
        shapes.append(Text(left + width / 2, HEADING / 2, name, 15, theme.ink, role="heading"))
    middle = np.array([[width + GAP / 2, HEADING, width + GAP / 2, bottom]])
    shapes.append(Strokes(middle, theme.wash(theme.edge, 0.25), 1, role="divider"))
    entries = [entry for moment in moments for entry in legend.entries_on(moment, sheet)]
    if framing.legend:
        key, room = legend.lay_out(entries, framing.width, theme, top=bottom)
        shapes, bottom = shapes + key, bottom + room
    scene = Scene(framing.width, round(bottom), theme.paper, shapes)
    return in_grey(scene) if framing.greyscale else scene


def _moments(trace: Trace, move: int, framing: Framing) -> tuple[Moment, Moment]:
    """The pictures before and after a move. The first shows any swap that a lock forbade, and the
    second any locks that the move sets."""
    step = trace[move - 1]
    marks_follow = move < len(trace) and trace[move].kind == "mark"
    before, after = moment_at(trace, move - 1), moment_at(trace, move + marks_follow)
    before = before._replace(
        step=NOTHING,
        extras=[
            *forbidden_overlays(before.step.forbidden, step.add),
            Overlay(PREVIEW_OUT, "leaves", step.remove),
        ],
    )
    after = after._replace(step=NOTHING, extras=[Overlay(PREVIEW, "enters", step.add)])
    return framing.applied_to(before), framing.applied_to(after)


def _view(trace: Trace, move: int, width: int, framing: Framing) -> Viewport:
    """The region that was asked for, or all; but a move too small to see is shown from close by."""
    if framing.region:
        return view_of(framing.region, width)
    view, moment = fitted(extent(trace), width, 0.5 * width, 1.3 * width), moment_at(trace, move)
    positions = trace.solution.instance.positions
    if framing.magnify and too_small(moment, Sheet(positions, view)) is not None:
        close = Viewport.fit(positions[moment.action()], width, width, width / 4)
        return close if close.scale > view.scale else view
    return view

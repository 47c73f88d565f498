"""The figure that is exported: what the window shows, with the user's choices."""

from pathlib import Path
from typing import NamedTuple

from degtree_app.model.session import Session
from degtree_core import DegtreeError, Trace
from degtree_core.exporting.request import Request
from degtree_core.render.before_after import move_near
from degtree_core.render.framing import LEAST_WIDTH, MOST_WIDTH, WIDTH, Framing, region_of
from degtree_core.render.scene import Scene
from degtree_core.render.tikz import CENTIMETRE
from degtree_core.render.viewport import Viewport

AS_SHOWN = "As wide as on screen"
SIZES = {AS_SHOWN: 0, "A column": 530, "A page": WIDTH, "A wide page": 1100}
"""The widths that a figure may have, in pixels."""


class FigureChoices(NamedTuple):
    """A `width` of 0 is that of the picture on screen."""

    width: int = 0
    legend: bool = True
    greyscale: bool = False
    before_and_after: bool = False
    slide: bool = False


class OnScreen(NamedTuple):
    """What only the window knows: its theme and its view, and whether that shows everything."""

    theme: str
    view: Viewport
    fitted: bool


def run_on_show(session: Session) -> Trace:
    if (trace := session.playground.runner.trace) is None:
        raise DegtreeError("There is no finished run yet.")
    return trace


def has_a_move(session: Session) -> bool:
    return move_near(run_on_show(session), session.playground.playback.position) is not None


def figure_request(
    session: Session, screen: OnScreen, choices: FigureChoices, path: Path, whole_run: bool = False
) -> Request:
    """A request for the step on show or the whole run, with the zoom, lengths and optimum."""
    runner = session.playground.runner
    request = Request(path, runner.playback.position, whole_run, screen.theme)
    if request.format == "html":  # a page starts at the start, in its reader's own theme
        return request._replace(step=1, theme="light")
    if not request.takes_framing:
        return request
    framing = Framing(
        choices.width or min(max(round(screen.view.width), LEAST_WIDTH), MOST_WIDTH),
        choices.legend,
        choices.greyscale,
        choices.before_and_after and not whole_run and has_a_move(session),
        session.show_lengths,
        None if screen.fitted else region_of(screen.view),
        runner.optimum.best if session.show_optimum else None,
        session.magnify,
    )
    if choices.slide:
        framing = framing._replace(slide=True, width=WIDTH, before_and_after=False)
    return request._replace(framing=framing, shown=None if whole_run else session.moment())


def comparison_request(session: Session, theme: str, path: Path, whole_run: bool) -> Request:
    """A request for the runs that are being compared, at the step on show or from the start."""
    request = Request(path, session.mode.playback.position, whole_run, theme)
    if request.format == "html":
        return request._replace(step=1, theme="light")
    return request._replace(framing=Framing(lengths=session.show_lengths))


def size_note(scene: Scene) -> str:
    across, down = scene.width * CENTIMETRE, scene.height * CENTIMETRE
    return f"{scene.width:g} × {scene.height:g} pixels, or {across:.1f} × {down:.1f} cm in TikZ"

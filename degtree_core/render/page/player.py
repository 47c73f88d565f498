"""The player: a page with one run on it."""

from bisect import bisect_right
from collections.abc import Sequence

from degtree_core.model.trace import Trace
from degtree_core.render.page.document import Page
from degtree_core.render.page.frames import share_run


def player_page(
    trace: Trace,
    heading: str,
    steps: Sequence[int],
    start: int = 1,
    notes: Sequence[str] = (),
    dark: bool = False,
) -> str:
    """`steps` are the positions to show, in order, and the page opens at `start` or just before.
    `notes` stand at its foot."""
    page = Page()
    run = share_run(page, trace, steps)
    view = {"panes": [{"run": run}], "step": bisect_right(steps, start), "lengths": False}
    page.screens.append({"view": view})
    return page.html("Step by step", heading, notes=notes, dark=dark)

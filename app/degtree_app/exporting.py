"""Writing a run out in the format that a file name asks for."""

from collections.abc import Callable, Iterator
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from degtree_app.qt import application
from degtree_core import DegtreeError, Trace
from degtree_core.formats.files import check_writable, write_atomically
from degtree_core.formats.tables import tree_csv, tree_graphml
from degtree_core.model.trace import timeline
from degtree_core.model.words import listed
from degtree_core.pictures.figure import Figures, figure, frames_of, title_of
from degtree_core.pictures.player import to_html
from degtree_core.pictures.scene import Scene
from degtree_core.pictures.svg import to_svg
from degtree_core.pictures.theme import THEMES
from degtree_core.pictures.tikz import to_tikz

FORMATS = ("svg", "png", "pdf", "gif", "html", "tex", "csv", "graphml")
MOST_FRAMES = {"gif": 300, "pdf": 500, "html": 3000}


class Request(NamedTuple):
    path: Path
    step: int | None = None
    all_steps: bool = False
    theme: str = "light"

    @property
    def format(self) -> str:
        return self.path.suffix.lower().lstrip(".")

    @property
    def whole_run(self) -> bool:
        return self.all_steps or self.format in ("gif", "html")

    def check(self) -> None:
        if self.format not in FORMATS:
            endings = listed((f".{name}" for name in FORMATS), 9).replace(" and ", " or ")
            raise DegtreeError(f"Cannot export {self.path}: its name must end in {endings}.")
        if self.all_steps and self.format not in MOST_FRAMES:
            raise DegtreeError(
                f"A .{self.format} file holds one step; for all of them use .pdf, .gif or .html."
            )
        check_writable(self.path)


def export(progress: Callable[[float], object], trace: Trace, request: Request) -> list[str]:
    """Write the file and return notes for the user. A true answer from `progress` cancels."""
    request.check()
    notes: list[str] = []
    kind, k = request.format, len(trace) if request.step is None else request.step
    if not 0 <= k <= len(trace):
        raise DegtreeError(f"There is no step {k}: this run has steps 0 to {len(trace):,}.")
    if kind in ("csv", "graphml"):
        write = tree_csv if kind == "csv" else tree_graphml
        write_atomically(request.path, write(trace.solution.instance, timeline(trace).edges_at(k)))
        return notes
    theme = THEMES[request.theme]
    if not request.whole_run:
        write_atomically(request.path, _one_step(figure(trace, k, theme), kind, title_of(trace)))
        return notes
    steps = frames_of(trace, MOST_FRAMES[kind], notes)
    figures = Figures(trace, theme, captions=kind != "html")

    def watched() -> Iterator[int]:
        for done, step in enumerate(steps):
            if progress(done / len(steps)):
                raise DegtreeError("The export was cancelled.")
            yield step

    if kind == "html":
        write_atomically(request.path, to_html(figures, watched()))
    elif kind == "gif":
        write_atomically(request.path, _rendering().to_gif(figures, steps, watched()))
    else:
        write_atomically(
            request.path, _rendering().to_pdf(map(figures.scene, watched()), title_of(trace))
        )
    return notes


def _one_step(scene: Scene, kind: str, title: str) -> str | bytes:
    if kind in ("svg", "tex"):
        return to_svg(scene, title) if kind == "svg" else to_tikz(scene)
    content: bytes = (
        _rendering().to_png(scene) if kind == "png" else _rendering().to_pdf(iter([scene]), title)
    )
    return content


def _rendering() -> ModuleType:
    """Qt is started only for the formats that need it."""
    application(headless=True)
    from degtree_app.painting import rendering

    return rendering

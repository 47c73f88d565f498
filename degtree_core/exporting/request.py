"""What to export: the file, whose name picks the format, and which steps."""

from pathlib import Path
from typing import NamedTuple

from degtree_core.desktop import check_step
from degtree_core.errors import DegtreeError, brief
from degtree_core.io.files import check_writable
from degtree_core.model.words import listed
from degtree_core.render.framing import PLAIN_FRAMING, Framing
from degtree_core.render.moment import Moment
from degtree_core.render.theme import THEMES

PROGRAMS = ("lp", "mps")
"""The formats of the integer program, which needs no run."""

FORMATS = ("svg", "png", "pdf", "gif", "html", "tex", "csv", "graphml", "geojson", *PROGRAMS)
PICTURES = ("svg", "png", "pdf", "tex")
"""The formats that can hold a picture of one step."""

WHOLE_RUNS = ("pdf", "gif", "html")
"""The formats that can hold every step."""

MOST_FRAMES = {"gif": 300, "pdf": 500}


class Request(NamedTuple):
    path: Path
    step: int | None = None
    all_steps: bool = False
    theme: str = "light"
    practice: bool = False
    moves: bool = False
    framing: Framing = PLAIN_FRAMING
    shown: Moment | None = None
    """The picture that a viewer has on screen, if it shows more than the step itself."""

    @property
    def format(self) -> str:
        return self.path.suffix.lower().lstrip(".")

    @property
    def whole_run(self) -> bool:
        return self.all_steps or self.format in ("gif", "html")

    @property
    def needs_steps(self) -> bool:
        return (
            self.whole_run
            or self.step is not None
            or self.moves
            or self.framing.before_and_after
            or self.framing.slide
        )

    @property
    def takes_framing(self) -> bool:
        return self.format in (*PICTURES, "gif")

    def check(self) -> None:
        if self.format not in FORMATS:
            endings = listed((f".{name}" for name in FORMATS), 99).replace(" and ", " or ")
            raise DegtreeError(f"Cannot export {self.path}: its name must end in {endings}.")
        if self.format in PROGRAMS and self.needs_steps:
            raise DegtreeError(f"A .{self.format} file holds the integer program, and no steps.")
        if self.all_steps and self.format not in WHOLE_RUNS:
            raise DegtreeError(
                f"A .{self.format} file holds one step; for all of them use .pdf, .gif or .html."
            )
        if self.practice and self.format != "html":
            raise DegtreeError(f"A practice page is HTML, so {self.path} must end in .html.")
        if self.practice and self.step is not None:
            raise DegtreeError("A practice page holds the whole run, so leave out the step.")
        if self.theme not in list(THEMES):
            raise DegtreeError(f"The theme must be light or dark, not {brief(self.theme)}.")
        self._check_choices()
        check_step(self.step)
        check_writable(self.path)

    def _check_choices(self) -> None:
        self.framing.check()
        if self.moves and self.format != "csv":
            raise DegtreeError(f"The moves are a table, so {self.path} must end in .csv.")
        if self.moves and self.step is not None:
            raise DegtreeError("The table holds the moves of the whole run, so leave out the step.")
        if self.framing != PLAIN_FRAMING and not self.takes_framing:
            raise DegtreeError(
                f"A .{self.format} file has no choice of size, colour or what is drawn: those are "
                "for .svg, .png, .pdf, .tex and .gif."
            )
        if self.framing.before_and_after and self.whole_run:
            raise DegtreeError("Before and after is a picture of one move, not of the whole run.")

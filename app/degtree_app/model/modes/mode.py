"""What a mode decides. The window only shows the mode, and hands it the clicks."""

from collections.abc import Callable, Sequence
from enum import Flag, auto
from typing import Literal, NamedTuple

from degtree_app.model.document import Change
from degtree_app.model.playback import Playback
from degtree_app.model.playground import Playground
from degtree_app.model.signal import Signal
from degtree_app.model.workers import Worker
from degtree_core import DegtreeError, Solution
from degtree_core.geometry.points import Edge
from degtree_core.model.steps import Overlay


class Can(Flag):
    """What a command needs of the mode."""

    ALWAYS = 0
    SEE_POINTS = auto()
    SEE_ONE_RUN = auto()
    SEE_AHEAD = auto()
    EDIT = auto()
    PLAY = auto()
    CHOOSE_ALGORITHM = auto()


EVERYTHING = ~Can.ALWAYS


class Choice(NamedTuple):
    """A button."""

    title: str
    act: Callable[[], object]


class Click(NamedTuple):
    """A place in the plane, with the vertex there or else the tree edge there."""

    x: float
    y: float
    vertex: int | None = None
    edge: Edge | None = None


class Mode:
    """The constructor may refuse with a DegtreeError, and changes nothing: `start` does that."""

    view: Literal["run", "compare", "experiments"] = "run"
    abilities = EVERYTHING
    hint = ""
    """What the mouse and the keys do, for the status bar."""
    graph_hint = ""
    """The same on a graph, if that differs."""
    page: str | None = None
    """The drawer page that it brings."""
    replaces_run = False
    """Does it show something other than a run, which the next mode must not start from?"""

    def __init__(self, playground: Playground) -> None:
        self.playground = playground
        self.finished = Signal()
        """A mode fires this to end itself."""
        self.workers: Sequence[Worker] = ()
        """Its own, which are polled while it lasts and closed at its end."""
        self.feedback = ""
        self.good: bool | None = None

    def allows(self, needs: Can) -> bool:
        return needs in self.abilities

    @property
    def quizzing(self) -> bool:
        """Has it questions left to put to the user?"""
        return False

    def outlives(self, change: Change) -> bool:
        """Does it go on after this change of the points?"""
        return False

    @property
    def unsaved(self) -> Solution | None:
        """Work that would be lost by leaving, so that the user is asked first."""
        return None

    # The banner over the picture. A mode with no title has none.

    @property
    def title(self) -> str:
        return ""

    @property
    def prompt(self) -> str:
        return ""

    @property
    def verdict(self) -> str:
        """The judgement of an answer. It takes the place of the prompt."""
        return ""

    @property
    def answer(self) -> str:
        return self.feedback

    def choices(self) -> Sequence[Choice]:
        return ()

    # What it adds to the picture.

    def overlays(self) -> list[Overlay]:
        return []

    @property
    def needs_lengths(self) -> bool:
        """Does it begin with the lengths written on the edges?"""
        return False

    def in_play(self) -> Sequence[Edge]:
        """Edges that the user must weigh. They are drawn, with their lengths, on request."""
        return ()

    @property
    def anchor(self) -> int | None:
        """The first end of an edge being chosen, from which a line follows the pointer."""
        return None

    def reading(self, link: Edge) -> str:
        """What choosing this edge would do, such as "weight +3.2", to stand after its length."""
        return ""

    # What the transport and the δ keys drive.

    @property
    def playback(self) -> Playback:
        return self.playground.playback

    def play(self) -> None:
        self.playground.runner.play()

    @property
    def delta(self) -> int:
        return self.playground.runner.settings.delta

    def choose_delta(self, delta: int) -> None:
        self.playground.runner.choose(delta=delta)

    # What the user does.

    def click(self, click: Click) -> None:
        pass

    def drag(self, vertex: int, x: float, y: float) -> None:
        pass

    def drop(self, vertex: int, onto: int | None) -> None:
        """The drag of a vertex has ended, perhaps on another."""

    def adjust(self, vertex: int, way: int, far: bool) -> bool:
        """↑ (1) or ↓ (−1) at a vertex, or the wheel's notches. False if they mean nothing here."""
        return False

    def go_on(self) -> None:
        """Enter: leave the verdict that is on show."""
        self.attempt(self.choices()[0].act)

    def undo(self) -> None:
        self.playground.document.undo()

    def redo(self) -> None:
        self.playground.document.redo()

    def back(self) -> bool:
        """Esc: give up something half done. False if there is nothing, and the mode is left."""
        return False

    def attempt(self, act: Callable[[], object]) -> None:
        """Do something for the banner, which then shows the outcome or the error."""
        try:
            act()
        except DegtreeError as error:
            self.feedback, self.good = str(error), False
        self.playground.changed.emit()

    # What happens to it.

    def start(self) -> None:
        pass

    def run_changed(self) -> None:
        """Another run, or none, has come on show."""

    def saved(self) -> None:
        pass

    def tick(self, seconds: float) -> None:
        for worker in self.workers:
            worker.poll()

    def cancel(self) -> None:
        for worker in self.workers:
            worker.cancel()

    def end(self) -> None:
        for worker in self.workers:
            worker.close()

"""The base class of modes. The window only shows the current mode, and hands it the clicks."""

from collections.abc import Callable, Sequence
from enum import Flag, auto
from typing import Literal, NamedTuple

from degtree_app.model.document import DocumentChange
from degtree_app.model.playback import Playback
from degtree_app.model.playground import Playground
from degtree_app.model.signal import Signal
from degtree_app.model.workers import Worker
from degtree_core import DegtreeError, Solution
from degtree_core.geometry.points import Edge
from degtree_core.model.steps import Overlay


class Can(Flag):
    """The abilities that a mode may have. A command applies only if the mode has those it needs."""

    ALWAYS = 0
    SEE_POINTS = auto()
    SEE_ONE_RUN = auto()
    SEE_AHEAD = auto()
    EDIT = auto()
    PLAY = auto()
    CHOOSE_ALGORITHM = auto()


EVERYTHING = ~Can.ALWAYS


class Choice(NamedTuple):
    """A button that a mode offers: its title, and what pressing it does."""

    title: str
    act: Callable[[], object]


class Click(NamedTuple):
    """A click, in the instance's coordinates, with the vertex or else the edge that it hit."""

    x: float
    y: float
    vertex: int | None = None
    edge: Edge | None = None


class Mode:
    """What the user is doing, such as exploring or predicting.

    The constructor changes nothing, and raises DegtreeError if the mode cannot begin. `start` then
    takes over the playground.
    """

    view: Literal["run", "compare", "experiments"] = "run"
    abilities = EVERYTHING
    hint = ""
    """What the mouse and the keys do, for the status bar."""
    graph_hint = ""
    """The hint to use when the instance is a graph, if it differs."""
    page: str | None = None
    """The page of the drawer that opens with this mode, if any."""
    replaces_run = False
    """Does it show something other than a run, which the next mode must not start from?"""

    def __init__(self, playground: Playground) -> None:
        self.playground = playground
        self.finished = Signal()
        """A mode fires this to end itself."""
        self.workers: Sequence[Worker] = ()
        """The mode's own workers, which are polled while it lasts and closed when it ends."""
        self.feedback = ""
        self.good: bool | None = None

    def allows(self, needs: Can) -> bool:
        return needs in self.abilities

    @property
    def quizzing(self) -> bool:
        """Does the mode still have questions for the user?"""
        return False

    def outlives(self, change: DocumentChange) -> bool:
        """Does the mode continue after this change of the points? If not, the session leaves it."""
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

    # What the mode adds to the picture.

    def overlays(self) -> list[Overlay]:
        return []

    @property
    def needs_lengths(self) -> bool:
        """Should the edges' lengths be shown when the mode begins?"""
        return False

    def in_play(self) -> Sequence[Edge]:
        """The edges that the user has to compare. They are drawn when lengths are shown."""
        return ()

    @property
    def anchor(self) -> int | None:
        """The first end of an edge being chosen, from which a line follows the pointer."""
        return None

    def reading(self, link: Edge) -> str:
        """The effect of choosing this edge, such as "weight +3.2", for the label at the pointer."""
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
        """Handle the end of a vertex's drag. `onto` is the vertex that it ended on, if any."""

    def adjust(self, vertex: int, way: int, far: bool) -> bool:
        """↑ (1) or ↓ (−1) at a vertex, or the wheel's notches. False if they mean nothing here."""
        return False

    def go_on(self) -> None:
        """Handle Enter, which goes on from the verdict on show."""
        self.attempt(self.choices()[0].act)

    def undo(self) -> None:
        self.playground.document.undo()

    def redo(self) -> None:
        self.playground.document.redo()

    def back(self) -> bool:
        """Handle Esc by dropping a half-made pick. Return False if there is none, to leave the
        mode."""
        return False

    def attempt(self, act: Callable[[], object]) -> None:
        """Run an action of the banner. If it fails, the banner shows its error."""
        try:
            act()
        except DegtreeError as error:
            self.feedback, self.good = str(error), False
        self.playground.changed.emit()

    # What the session tells the mode.

    def start(self) -> None:
        pass

    def run_changed(self) -> None:
        """React to a new run on show, or to the run having gone."""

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

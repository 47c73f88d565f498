"""The errors that degtree raises on purpose."""

from collections.abc import Sequence
from typing import Any, Literal

from degtree_core.notes import Note, Remedy, Wording, as_keywords

Status = Literal[
    "solved", "stuck", "no-tree", "invalid", "failed", "timed-out", "cancelled", "too-long"
]
"""How a run ended. Each error has the status of a run that it ends."""


class DegtreeError(ValueError):
    """Bad input, or a run with no tree. It is a `ValueError` whose message is fit for a user.

    >>> dt.solve([])
    Traceback (most recent call last):
    degtree_core.errors.DegtreeError: There are no points: a tree needs at least one.
    """

    status: Status = "failed"
    _remedies: tuple[Remedy, ...] = ()
    _line: int | None = None

    def __init__(self, *args: Any, line: int | None = None) -> None:
        """The message may be followed by remedies. `line` is where a file is at fault."""
        super().__init__(*(one for one in args if not isinstance(one, Remedy)))
        self._remedies, self._line = tuple(one for one in args if isinstance(one, Remedy)), line

    def __str__(self) -> str:
        return worded(self, as_keywords)


def note_of(error: DegtreeError) -> Note:
    """An error as a value: its message, its remedies and its place."""
    return Note(ValueError.__str__(error), error._remedies, error._line)


def worded(error: DegtreeError, wording: Wording) -> str:
    """An error's message, with its remedies in the words of one front end."""
    return note_of(error).worded(wording)


class Stopped(DegtreeError):
    """A run was cancelled, or ran out of time, before it had a tree."""

    status: Status = "cancelled"


class TimedOut(Stopped):
    """A run reached its own time limit before it had a tree."""

    status: Status = "timed-out"


class TooManySteps(DegtreeError):
    """A run whose steps are kept reached its limit on steps before it had a tree."""

    status: Status = "too-long"


class InvalidRun(DegtreeError):
    """An algorithm made a step that cannot be made, or ended with no tree within the bounds."""

    status: Status = "invalid"


class NotConnected(DegtreeError):
    """The graph has no spanning tree at all. The message names its components.

    >>> try:
    ...     dt.solve(dt.Instance.from_edges(3, [(0, 1)], [5]))
    ... except dt.NotConnected:
    ...     print("vertex 2 has no edge")
    vertex 2 has no edge
    """

    status: Status = "no-tree"


class NoTreeFits(DegtreeError):
    """It is proved that every spanning tree breaks a degree bound.

    >>> try:
    ...     dt.solve(dt.Instance.from_edges(4, [(0, 1), (0, 2), (0, 3)], [5, 6, 7]), delta=2)
    ... except dt.NoTreeFits:
    ...     print("vertex 0 needs three edges")
    vertex 0 needs three edges
    """

    status: Status = "no-tree"


class Stuck(DegtreeError):
    """A heuristic can go no further, though a tree within the bounds may exist.

    An algorithm of your own raises it with a clause that follows "got stuck:".

    >>> graph = dt.Instance.from_edges(4, [(0, 1), (0, 2), (1, 2), (0, 3)], [1, 2, 8, 9])
    >>> try:
    ...     dt.solve(graph, "prim", delta=2)
    ... except dt.Stuck:
    ...     print(dt.solve(graph, "dnls", delta=2).order)
    [2, 1, 0, 3]
    """

    status: Status = "stuck"
    _overlays: Sequence[Any] = ()
    """What blocks the run, to be drawn on its last step."""
    _algorithm = ""
    """The name of the algorithm that got stuck, once `solve` has added it."""


class Cycles(Stuck):
    """A search has come back to a state that it was in before, and would never end."""


def brief(value: object, limit: int = 40) -> str:
    """Quote a user's value in a message without letting it flood the line."""
    try:
        text = repr(value)
    except ValueError:  # an integer too long to print
        return "a huge number"
    return text if len(text) <= limit else text[: limit - 1] + "…"

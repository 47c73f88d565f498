"""The closed vocabulary in which every algorithm describes its work."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from operator import attrgetter
from typing import Any, NamedTuple

from numpy.typing import NDArray

from degtree_core.geometry.points import Edge, Ints
from degtree_core.model.instance import Instance
from degtree_core.model.words import Saying, Words

KINDS = ("phase", "add", "remove", "swap", "exchange", "mark", "show")
"""A `swap` trades one edge for one; an `exchange` trades several at once."""

MARKS = ("plain", "locked", "semi-locked", "open", "full", "odd", "end", "visited", "hidden")
PLAIN, LOCKED, SEMI_LOCKED, OPEN, FULL, ODD, END, VISITED, HIDDEN = MARKS

OVERLAY_STYLES = ("focus", "root", "guide", "double", "trail", "accent", "halo", "zone", "sketch")


@dataclass(frozen=True, slots=True)
class Overlay:
    """Something drawn over the tree. `label` is its entry in the legend.

    `edges` and `vertices` name vertices, and `radii` turns the vertices into discs. `segments`
    (x1, y1, x2, y2) and `spots` (x, y) are free coordinates. `texts`, if given, has a short
    text for each edge, such as its length, which is written on it; "" writes nothing.
    """

    style: str
    label: str
    edges: Sequence[Edge] | NDArray[Any] = ()
    vertices: Sequence[int] | NDArray[Any] = ()
    radii: Sequence[float] | NDArray[Any] = ()
    segments: Sequence[Sequence[float]] | NDArray[Any] = ()
    spots: Sequence[Sequence[float]] | NDArray[Any] = ()
    texts: Sequence[str] = ()

    def __reduce__(self) -> tuple[Any, ...]:
        return Overlay, _parts_of(self)


_parts_of = attrgetter(*Overlay.__slots__)


@dataclass(frozen=True)
class State:
    """The graph after some step. `marks` holds indices into MARKS."""

    instance: Instance
    delta: int
    options: Mapping[str, Any]
    edges: Ints
    degree: Ints
    marks: Ints

    @property
    def bounds(self) -> Ints:
        """The bound in force at each vertex."""
        return self.instance.degree_bounds(self.delta)

    def mark(self, vertex: int) -> str:
        return MARKS[self.marks.item(vertex)]


class Candidate(NamedTuple):
    """One row of a listing, with the edges it would add and remove."""

    text: str
    value: str
    add: Sequence[Edge] = ()
    remove: Sequence[Edge] = ()


class Listing(NamedTuple):
    """What an algorithm weighs at a step, best first."""

    title: str
    rows: Sequence[Candidate]


@dataclass(slots=True, repr=False, eq=False)
class Step:
    """One thing that an algorithm does: remove edges, add edges, then mark vertices.

    Args:
        kind: "phase", "add", "remove", "swap" (one edge for one), "exchange" (several at once),
            "mark" or "show".
        line: Its line in the algorithm's pseudocode, from 1.
        says: The narration, which `text` gives back.
        add: The edges that enter, as pairs of vertex numbers.
        remove: The edges that leave.
        marks: A new state for some vertices: "plain", "locked", "semi-locked", "open", "full",
            "odd", "end", "visited" or "hidden".
        fine: It only explains, so a viewer may skip it.
        overlays: Drawn over the tree for this step.
        backdrop: Drawn over the tree until the next step that has one.
        values: Numbers by name, charted over the steps.
        cuts: New constraints, as (vertex, most degree).
        listing: Makes the list of candidates, when someone looks.

    >>> Step("swap", 4, "A shorter way round.", remove=[(0, 1)], add=[(1, 2)]).text
    'A shorter way round.'
    """

    kind: str
    line: int
    says: str | Saying
    _: KW_ONLY
    add: Sequence[Edge] = ()
    remove: Sequence[Edge] = ()
    marks: Mapping[int, str] = field(default_factory=dict)
    fine: bool = False
    overlays: Sequence[Overlay] = ()
    backdrop: Sequence[Overlay] | None = None
    values: Mapping[str, float] | None = None
    cuts: Sequence[tuple[int, int]] = ()
    listing: Callable[[State], Listing] | None = None
    _words: Words | None = field(default=None, repr=False, compare=False)

    @property
    def text(self) -> str:
        """What happened and why, with the numbers."""
        if isinstance(self.says, str):
            return self.says
        assert self._words is not None, "a step is narrated by the trace that holds it"
        return self.says(self._words)

    def __reduce__(self) -> tuple[Any, ...]:
        """A dataclass with slots is slow to pickle, and a dragged point's run cannot afford it."""
        return _step, _fields_of(self)

    def _content(self) -> tuple[Any, ...]:
        said = self.text if self._words else self.says
        edges = [[(u, v) for u, v in part] for part in (self.add, self.remove)]
        return self.kind, self.line, said, *edges, dict(self.marks), self.fine, self.values or {}

    def __eq__(self, other: object) -> bool:
        """Steps are equal when they do and say the same."""
        return self._content() == other._content() if isinstance(other, Step) else NotImplemented

    def __repr__(self) -> str:
        said = f": {self.text!r}" if self._words or isinstance(self.says, str) else ""
        return f"<Step {self.kind}, line {self.line}{said}>"


_fields_of = attrgetter(*Step.__slots__)


def _step(*values: Any) -> Step:
    step = object.__new__(Step)
    for name, value in zip(Step.__slots__, values, strict=True):
        setattr(step, name, value)
    return step


SILENT = Step("show", 0, "", fine=True)
"""Stands in for a step that only explains, in a run whose words nobody wants."""


def change(line: int, says: Saying, old: Iterable[Edge], new: Iterable[Edge], **more: Any) -> Step:
    """The step that turns one set of edges into another."""
    before, after = set(old), set(new)
    return exchange(line, says, sorted(before - after), sorted(after - before), **more)


def exchange(line: int, says: Saying, remove: list[Edge], add: list[Edge], **more: Any) -> Step:
    """A step of the kind that suits these edges."""
    if add and remove:
        kind = "swap" if len(add) == len(remove) == 1 else "exchange"
    else:
        kind = "add" if add else "remove" if remove else "show"
    return Step(kind, line, says, add=add, remove=remove, **more)

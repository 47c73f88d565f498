"""Steps, overlays and listings: all that an algorithm can use to describe its work."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from itertools import zip_longest
from operator import attrgetter
from typing import Any, NamedTuple

from numpy.typing import NDArray

from degtree_core.geometry.points import Edge, Ints
from degtree_core.model.inequality import Inequality, Side
from degtree_core.model.instance import Instance
from degtree_core.model.words import Saying, Words

KINDS = ("phase", "add", "remove", "swap", "exchange", "mark", "show")
"""A `swap` trades one edge for one; an `exchange` trades several at once."""

PREMISE_FAILS = "premise-fails"
"""The kind of the step at which a proof stops. No algorithm yields it, and no file holds it."""

MARKS = ("plain", "locked", "semi-locked", "open", "full", "odd", "end", "visited", "hidden")
PLAIN, LOCKED, SEMI_LOCKED, OPEN, FULL, ODD, END, VISITED, HIDDEN = MARKS

OVERLAY_STYLES = ("focus", "root", "guide", "double", "trail", "accent", "halo", "zone", "sketch")
SEARCH_STYLES = ("forced", "banned", "penalised")
"""Further styles, for the nodes of branch and bound. A trace that has them has version 4."""


@dataclass(frozen=True, slots=True)
class Overlay:
    """Something drawn over the tree. `label` is its entry in the legend.

    `edges` and `vertices` name vertices, and `radii` turns the vertices into discs. `segments`
    (x1, y1, x2, y2) and `spots` (x, y) are free coordinates. `texts`, if given, has a short
    text for each edge, such as its length, which is written on it; "" writes nothing.
    `notes` has a short text for each vertex, such as "λ = 2", which is written beside it. Each of
    the `angles` is (x, y, from, to), anticlockwise in degrees, and is drawn with its size.
    """

    style: str
    label: str
    edges: Sequence[Edge] | NDArray[Any] = ()
    vertices: Sequence[int] | NDArray[Any] = ()
    radii: Sequence[float] | NDArray[Any] = ()
    segments: Sequence[Sequence[float]] | NDArray[Any] = ()
    spots: Sequence[Sequence[float]] | NDArray[Any] = ()
    texts: Sequence[str] = ()
    notes: Sequence[str] = ()
    angles: Sequence[Sequence[float]] | NDArray[Any] = ()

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
    """One row of a listing, with the edges it would add and remove.

    A row that is no move, such as a constraint, has instead the edges that it `lights` when it is
    pointed at, and perhaps a `status`, such as "tight" or "dropped".
    """

    text: str
    value: str
    add: Sequence[Edge] = ()
    remove: Sequence[Edge] = ()
    lights: Sequence[Edge] = ()
    status: str = ""


class Listing(NamedTuple):
    """What an algorithm weighs at a step, best first."""

    title: str
    rows: Sequence[Candidate]


class ForbiddenSwap(NamedTuple):
    """A swap that would have won, had the rule allowed it. `change` is its change in weight, and
    `by` the vertex whose mark forbids it, if one does."""

    remove: Edge
    add: Edge
    change: float
    by: int | None
    says: str | Saying


class SearchNode(NamedTuple):
    """A settled node of branch and bound: the trees with all `forced` edges and no `forbidden` one.

    `bound` is its Lagrangian bound under `multipliers`, or None if it is infeasible.
    """

    id: int
    parent: int | None
    forced: Sequence[Edge]
    forbidden: Sequence[Edge]
    multipliers: Mapping[int, float]
    bound: float | None
    outcome: str


OUTCOMES = BRANCHED, CLOSED, INFEASIBLE = "branched", "closed", "infeasible"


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
        inequality: In a proof, what the step measures. `holds` gives its numbers.
        node: In branch and bound, the node of the search that the step settles.
        forbidden: Where a swap search lists its candidates, the swap that a lock kept from
            winning. It has `remove`, `add`, `change` and `by`, and `text` tells of it.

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
    # A pickle holds the fields in order, so new ones go last. In an old pickle they are None.
    inequality: Inequality | None = None
    node: SearchNode | None = None
    forbidden: ForbiddenSwap | None = None

    @property
    def text(self) -> str:
        """What happened and why, with the numbers."""
        if isinstance(self.says, str) and not (self.inequality or self.forbidden):
            return self.says
        assert self._words is not None, "a step is narrated by the trace that holds it"
        return told(self, self._words)

    @property
    def holds(self) -> tuple[Side, str, Side] | None:
        """In a proof, the inequality as measured: (left, "<=", right), or with "<" or "="."""
        return self.inequality[:3] if self.inequality else None

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle as a plain tuple. A dataclass with slots is slow to pickle, which would slow
        dragging."""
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


def told(step: Step, words: Words) -> str:
    """A step's whole text: its own sentence, then any forbidden swap, then any measured
    inequality."""
    parts = [step.says, step.forbidden.says] if step.forbidden else [step.says]
    parts += [step.inequality.sentence] if step.inequality else []
    return " ".join(part if isinstance(part, str) else part(words) for part in parts if part)


_fields_of = attrgetter(*Step.__slots__)


def _step(*values: Any) -> Step:
    step = object.__new__(Step)
    for name, value in zip_longest(Step.__slots__, values):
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

"""The points or the graph being worked on, with undo."""

from collections.abc import Callable, Sequence
from itertools import count
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from degtree_app.model import graphs
from degtree_app.model.seen_files import SeenFiles
from degtree_app.model.signal import Signal
from degtree_core import DegtreeError, Instance
from degtree_core.costs.base import Costs
from degtree_core.costs.layout import layout
from degtree_core.geometry.globe import Places
from degtree_core.geometry.points import Edge
from degtree_core.model.components import LARGEST, one_component
from degtree_core.model.instance import edited
from degtree_core.notes import Note

UNDO_POINTS = 20_000_000
"""The history forgets its oldest states once it holds this many points and listed edges."""


class DocumentChange(NamedTuple):
    """An edit of the instance, as the rest of the model is told of it.

    The vertices after one that was `removed` or `inserted` have new numbers. A change is
    `picture_only` if it just moves where a graph is drawn.
    """

    kind: Literal["opened", "replaced", "edited", "dragged"]
    removed: int | None = None
    inserted: int | None = None
    how_many: int = 1
    """How many consecutive vertices were removed or inserted."""
    picture_only: bool = False
    bookmark: Any = None
    """After an undo or a redo: what `Document.bookmark` gave when those points were last shown."""

    @property
    def new_points(self) -> bool:
        return self.kind in ("opened", "replaced")

    def follow(self, vertex: int) -> int | None:
        """A vertex's number after the change; None if it is gone."""
        if self.new_points:
            return None
        if self.removed is not None and vertex >= self.removed:
            return vertex - self.how_many if vertex >= self.removed + self.how_many else None
        return (
            vertex + self.how_many
            if self.inserted is not None and vertex >= self.inserted
            else vertex
        )

    def undone(self) -> "DocumentChange":
        return DocumentChange(
            "replaced" if self.new_points else "edited", self.inserted, self.removed, self.how_many
        )


class Earlier(NamedTuple):
    """An entry in the undo history: an instance, and the change that led away from it."""

    instance: Instance
    path: Path | None
    source: Path | None
    change: DocumentChange
    bookmark: Any


def name_after(instance: Instance, path: Path) -> None:
    """Name an untitled instance after its file."""
    if instance.name == "untitled":
        instance.name = path.stem


def same_problem(one: Instance, other: Instance) -> bool:
    """Are they the same instance, or the same graph drawn in two ways? This compares identities,
    not costs, so it is quick."""
    graphs = one.is_graph and other.is_graph
    return one is other or (
        graphs
        and one.costs is other.costs
        and (one.labels, one.bounds) == (other.labels, other.bounds)
    )


def _size(instance: Instance) -> int:
    n = len(instance)
    if instance.to_scale:
        return n
    return n + instance.costs.edge_count if instance.is_graph else n * (n + 1) // 2


class Document:
    """The instance being edited, its file and its history. `changing` fires before each edit,
    `changed` after it, and `dropped` at the end of a drag."""

    def __init__(self) -> None:
        self.instance = self._saved = Instance([])
        self.path: Path | None = None
        """The file that Save writes to."""
        self.source: Path | None = None
        """The file that was opened, in any format. Only Save may replace it."""
        self.seen = SeenFiles()
        self.changing, self.changed, self.dropped = Signal(), Signal(), Signal()
        self._past: list[Earlier] = []
        self._future: list[Earlier] = []
        self.dragging = False
        self.bookmark: Callable[[], Any] = lambda: None
        """Returns the run and step on show, which the history keeps so that Undo can return
        there."""

    @property
    def dirty(self) -> bool:
        """Does the instance have unsaved changes?"""
        return self.instance is not self._saved and len(self.instance) > 0

    def mark_saved(self, instance: Instance) -> None:
        self._saved = instance

    def open(self, instance: Instance, path: Path | None = None, saved: bool = True) -> None:
        if saved:
            self._saved = instance
        if instance is not self.instance and (len(self.instance) or self._past):
            self._remember(DocumentChange("opened"))
        self.source = path
        self._become(instance, path, DocumentChange("opened"))

    @property
    def is_graph(self) -> bool:
        return self.instance.is_graph

    def clear(self, graph: bool = False) -> None:
        """Start anew, with no points or with an empty graph."""
        if len(self.instance) or graph != self.is_graph:
            self._remember(DocumentChange("replaced"))
            self.source = None
            self._become(
                graphs.empty() if graph else Instance([]), None, DocumentChange("replaced")
            )

    def add(self, x: float, y: float) -> None:
        """Add a vertex. In three or more dimensions, it copies the other coordinates of the vertex
        that is drawn nearest."""
        old = self.instance
        point = np.array([x, y])
        if len(old) and old.points.shape[1] > 2:
            nearest = np.hypot(*(old.positions - point).T).argmin()
            point = np.r_[point, old.points[nearest, 2:]]
        points, bounds = np.vstack([old.points, point]), old.bounds and (*old.bounds, None)
        costs = graphs.with_vertices(old.costs, len(old) + 1) if self.is_graph else None
        self._edit(
            points, _one_more_label(old), bounds, DocumentChange("edited", inserted=len(old)), costs
        )

    def move(self, vertex: int, *coordinates: float, dragging: bool = False) -> None:
        """Set a vertex's first coordinates."""
        points = self.instance.points.copy()
        points[vertex, : len(coordinates)] = coordinates
        self.move_all(points, dragging)

    def place(self, vertex: int, coordinates: Sequence[float]) -> None:
        """Put a vertex at typed coordinates, which on the globe are degrees."""
        if (places := self.instance.places) and self.instance.on_globe:
            coordinates = Places([coordinates], places.centre, places.sky).projected()[0].tolist()
        self.move(vertex, *coordinates)

    def move_all(self, points: ArrayLike, dragging: bool = False) -> None:
        """Give every vertex a new place. With `dragging`, all moves until `end_drag` undo as
        one."""
        change = DocumentChange("dragged" if dragging else "edited")
        self._edit(points, self.instance.labels, self.instance.bounds, change)

    def end_drag(self) -> None:
        was_dragging, self.dragging = self.dragging, False
        if was_dragging:
            self.dropped.emit()

    def remove(self, vertex: int) -> None:
        old = self.instance
        self._edit(
            np.delete(old.points, vertex, axis=0),
            old.labels and old.labels[:vertex] + old.labels[vertex + 1 :],
            old.bounds and old.bounds[:vertex] + old.bounds[vertex + 1 :],
            DocumentChange("edited", removed=vertex),
            graphs.without_vertex(old.costs, vertex) if self.is_graph else None,
        )

    def set_cost(self, link: Edge, cost: float) -> None:
        """Set an edge's cost in a graph. An infinite cost removes the edge."""
        old = self.instance
        if cost != old.costs.length(*link):
            costs = graphs.with_cost(old.costs, link, cost)
            self._edit(old.points, old.labels, old.bounds, DocumentChange("edited"), costs)

    def put_edge(self, names: Sequence[str], cost: float, replacing: Edge | None = None) -> Edge:
        """Join two vertices by name. A name that is new makes a new vertex."""
        old = self.instance
        instance, link = graphs.with_named_edge(old, names, cost, replacing)
        more = len(instance) - len(old)
        change = (
            DocumentChange("edited", inserted=len(old), how_many=more)
            if more
            else DocumentChange("edited")
        )
        self._remember(change)
        self._become(instance, self.path, change)
        return link

    def lay_out(self) -> None:
        """Draw a graph so that the picture follows its costs."""
        if not self.is_graph:
            raise DegtreeError(
                "Only a graph can be laid out: moving points would change the lengths."
            )
        self.move_all(layout(self.instance.costs))

    def keep_largest_component(self) -> list[str]:
        """Drop the rest of a graph that is not connected. Returns a note of what was dropped."""
        notes: list[Note] = []
        if (kept := one_component(self.instance, LARGEST, notes)) is not self.instance:
            self._remember(DocumentChange("replaced"))
            self._become(kept, self.path, DocumentChange("replaced"))
        return [note.text for note in notes]

    def relabel(self, vertex: int, label: str) -> None:
        old = self.instance
        labels = list(old.labels or [""] * len(old))
        labels[vertex] = label
        self._edit(
            old.points, labels if any(labels) else None, old.bounds, DocumentChange("edited")
        )

    def own_bound(self, vertex: int) -> int | None:
        return self.instance.bounds[vertex] if self.instance.bounds else None

    def set_bound(self, vertex: int, bound: int | None) -> None:
        """Give a vertex its own bound; with None, δ applies to it again."""
        old = self.instance
        if bound != self.own_bound(vertex):
            bounds = list(old.bounds or [None] * len(old))
            bounds[vertex] = bound
            self._edit(old.points, old.labels, bounds, DocumentChange("edited"))

    def clear_bounds(self) -> None:
        if self.instance.bounds:
            self._edit(self.instance.points, self.instance.labels, None, DocumentChange("edited"))

    def undo(self) -> None:
        self._travel(self._past, self._future)

    def redo(self) -> None:
        self._travel(self._future, self._past)

    def _edit(
        self,
        points: ArrayLike,
        labels: Sequence[str] | None,
        bounds: Sequence[int | None] | None,
        change: DocumentChange,
        costs: Costs | None = None,
    ) -> None:
        instance = edited(self.instance, points, labels or None, bounds or None, costs)
        if not (change.kind == "dragged" and self.dragging):
            self._remember(change)
        self._become(instance, self.path, change)

    def _remember(self, change: DocumentChange) -> None:
        self._past.append(Earlier(self.instance, self.path, self.source, change, self.bookmark()))
        self._future.clear()
        while sum(_size(earlier.instance) for earlier in self._past) > UNDO_POINTS:
            del self._past[0]

    def _travel(self, source: list[Earlier], target: list[Earlier]) -> None:
        if source:
            instance, path, opened, change, bookmark = source.pop()
            undone = change.undone()
            target.append(Earlier(self.instance, self.path, self.source, undone, self.bookmark()))
            self.source = opened
            self._become(instance, path, undone._replace(bookmark=bookmark))

    def _become(self, instance: Instance, path: Path | None, change: DocumentChange) -> None:
        if not change.new_points:
            change = change._replace(
                picture_only=self.is_graph and same_problem(self.instance, instance)
            )
        self.changing.emit(change)
        self.instance, self.path, self.dragging = instance, path, change.kind == "dragged"
        self.changed.emit(change)


def _one_more_label(old: Instance) -> Sequence[str] | None:
    """The labels once a vertex is added. A graph's new vertex gets a letter, so that its name
    cannot be mistaken for a cost."""
    labels = old.labels or ()
    lettered = old.is_graph and all(not label.isdigit() for label in labels)
    if not labels and (len(old) or not lettered):
        return None
    used, names = set(labels), graphs.letters() if lettered else map(str, count(len(labels)))
    return *labels, next(name for name in names if name not in used)

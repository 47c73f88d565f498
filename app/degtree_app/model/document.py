"""The points being worked on, with undo."""

from collections.abc import Sequence
from itertools import count
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from degtree_app.model.signal import Signal
from degtree_core import Instance
from degtree_core.model.instance import edited

UNDO_POINTS = 20_000_000
"""The history forgets its oldest states once it holds this many points."""


class Change(NamedTuple):
    """What happened to the points. The vertices after one that was `removed` or `inserted` have
    new numbers."""

    kind: Literal["opened", "replaced", "edited", "dragged"]
    removed: int | None = None
    inserted: int | None = None

    @property
    def new_points(self) -> bool:
        return self.kind in ("opened", "replaced")

    def follow(self, vertex: int) -> int | None:
        """A vertex's number after the change; None if it is gone."""
        if self.new_points or vertex == self.removed:
            return None
        if self.removed is not None:
            return vertex - (vertex > self.removed)
        return vertex + (self.inserted is not None and vertex >= self.inserted)

    def undone(self) -> "Change":
        return Change("replaced" if self.new_points else "edited", self.inserted, self.removed)


class Earlier(NamedTuple):
    """A state in the history, and the change that led away from it."""

    instance: Instance
    path: Path | None
    change: Change


class Document:
    """`changing` fires before each Change and `changed` after it; `dropped` ends a drag."""

    def __init__(self) -> None:
        self.instance = self._saved = Instance([])
        self.path: Path | None = None
        self.changing, self.changed, self.dropped = Signal(), Signal(), Signal()
        self._past: list[Earlier] = []
        self._future: list[Earlier] = []
        self.dragging = False

    @property
    def dirty(self) -> bool:
        """Are there points that exist nowhere else?"""
        return self.instance is not self._saved and len(self.instance) > 0

    def mark_saved(self, instance: Instance) -> None:
        self._saved = instance

    def open(self, instance: Instance, path: Path | None = None, saved: bool = True) -> None:
        if saved:
            self._saved = instance
        if instance is not self.instance and (len(self.instance) or self._past):
            self._remember(Change("opened"))
        self._become(instance, path, Change("opened"))

    def clear(self) -> None:
        if len(self.instance):
            self._remember(Change("replaced"))
            self._become(Instance([]), None, Change("replaced"))

    def add(self, x: float, y: float) -> None:
        old = self.instance
        labels, bounds = old.labels, old.bounds and (*old.bounds, None)
        if labels is not None:
            used = set(labels)
            labels = (*labels, next(str(k) for k in count(len(labels)) if str(k) not in used))
        points = np.vstack([old.points, (x, y)])
        self._edit(points, labels, bounds, Change("edited", inserted=len(old)))

    def move(self, vertex: int, x: float, y: float, dragging: bool = False) -> None:
        points = self.instance.points.copy()
        points[vertex] = x, y
        self.move_all(points, dragging)

    def move_all(self, points: ArrayLike, dragging: bool = False) -> None:
        """The moves of one drag, which lasts until `end_drag`, undo as one."""
        change = Change("dragged" if dragging else "edited")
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
            Change("edited", removed=vertex),
        )

    def relabel(self, vertex: int, label: str) -> None:
        old = self.instance
        labels = list(old.labels or [""] * len(old))
        labels[vertex] = label
        self._edit(old.points, labels if any(labels) else None, old.bounds, Change("edited"))

    def own_bound(self, vertex: int) -> int | None:
        return self.instance.bounds[vertex] if self.instance.bounds else None

    def set_bound(self, vertex: int, bound: int | None) -> None:
        """Give a vertex its own bound; with None, δ applies to it again."""
        old = self.instance
        if bound != self.own_bound(vertex):
            bounds = list(old.bounds or [None] * len(old))
            bounds[vertex] = bound
            self._edit(old.points, old.labels, bounds, Change("edited"))

    def clear_bounds(self) -> None:
        if self.instance.bounds:
            self._edit(self.instance.points, self.instance.labels, None, Change("edited"))

    def undo(self) -> None:
        self._travel(self._past, self._future)

    def redo(self) -> None:
        self._travel(self._future, self._past)

    def _edit(
        self,
        points: ArrayLike,
        labels: Sequence[str] | None,
        bounds: Sequence[int | None] | None,
        change: Change,
    ) -> None:
        instance = edited(self.instance, points, labels or None, bounds or None)
        if not (change.kind == "dragged" and self.dragging):
            self._remember(change)
        self._become(instance, self.path, change)

    def _remember(self, change: Change) -> None:
        self._past.append(Earlier(self.instance, self.path, change))
        self._future.clear()
        while sum(len(earlier.instance) for earlier in self._past) > UNDO_POINTS:
            del self._past[0]

    def _travel(self, source: list[Earlier], target: list[Earlier]) -> None:
        if source:
            instance, path, change = source.pop()
            target.append(Earlier(self.instance, self.path, change.undone()))
            self._become(instance, path, change.undone())

    def _become(self, instance: Instance, path: Path | None, change: Change) -> None:
        self.changing.emit(change)
        self.instance, self.path, self.dragging = instance, path, change.kind == "dragged"
        self.changed.emit(change)

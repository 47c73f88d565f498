"""A named set of points."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from degtree_core.errors import DegtreeError
from degtree_core.geometry.mst import euclidean_mst
from degtree_core.geometry.points import Floats, Ints, as_points
from degtree_core.model.bounds import as_bounds
from degtree_core.model.plain import as_plain

_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """A user's text without the characters that would upset a terminal or an XML file."""
    return _UNPRINTABLE.sub(" ", text)


def _frozen(array: NDArray[Any]) -> NDArray[Any]:
    """A copy that cannot be made writable again."""
    return np.frombuffer(array.tobytes(), array.dtype).reshape(array.shape)


class Instance:
    """Points in the plane, with a name, optional labels, and how they were generated.

    An instance never changes: `points` is a read-only copy of what was passed in.

    `bounds` gives each vertex its own degree bound, or None where δ applies.
    """

    def __init__(
        self,
        points: ArrayLike,
        name: str = "untitled",
        labels: Sequence[str] | None = None,
        generator: Mapping[str, Any] | None = None,
        bounds: Iterable[int | None] | None = None,
    ) -> None:
        self.points = points
        self.name = str(name)
        self.labels = None if labels is None else tuple(map(str, labels))
        self.generator = None if generator is None else as_plain(dict(generator))
        self.bounds = as_bounds(bounds, len(self.points))
        if self.labels is not None and len(self.labels) != len(self.points):
            raise DegtreeError(
                f"There are {len(self.labels)} labels for {len(self.points)} points."
            )

    @property
    def points(self) -> Floats:
        return self._points

    @points.setter
    def points(self, points: ArrayLike) -> None:
        self._points = _frozen(as_points(points))
        self._mst: Ints | None = None

    def __setstate__(self, state: dict[str, Any]) -> None:
        """numpy's copies are writable, and an edit in place would leave a stale MST behind."""
        vars(self).update({"bounds": None} | state)
        if "points" in state:  # as the first release pickled it
            self.points = vars(self).pop("points")
        self._points = _frozen(self._points)
        self._mst = None if self._mst is None else _frozen(self._mst)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Instance):
            return NotImplemented
        return self is other or (
            np.array_equal(self.points, other.points)
            and (self.name, self.labels, self.bounds) == (other.name, other.labels, other.bounds)
            and self.generator == other.generator
        )

    def __hash__(self) -> int:
        return hash((len(self), *self.points[:8].ravel().tolist()))

    def __len__(self) -> int:
        return len(self.points)

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}, {len(self)} points>"

    def label(self, vertex: int) -> str:
        """A vertex's label, or its number if it has none."""
        return (printable(self.labels[vertex]) if self.labels else "") or str(vertex)

    def degree_bounds(self, delta: int) -> Ints:
        """The bound in force at each vertex: its own, or else δ."""
        return np.where(self._own_bounds, self._own_bounds, delta)

    @cached_property
    def _own_bounds(self) -> Ints:
        if self.bounds is None:
            return np.zeros(len(self), dtype=np.intp)
        return np.array([bound or 0 for bound in self.bounds], dtype=np.intp)

    @property
    def mst(self) -> Ints:
        """The edges of a minimum spanning tree with no degree above 5, as an array."""
        if self._mst is None:
            self._mst = _frozen(euclidean_mst(self.points))
        return self._mst


def edited(
    old: Instance,
    points: ArrayLike,
    labels: Sequence[str] | None,
    bounds: Iterable[int | None] | None,
) -> Instance:
    """An instance after an edit. It keeps what still holds of the old one."""
    return Instance(points, old.name + "-edited" * bool(old.generator), labels, bounds=bounds)

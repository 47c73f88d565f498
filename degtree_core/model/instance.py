"""A named set of points."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from degtree_core.errors import DegtreeError
from degtree_core.geometry import trees
from degtree_core.geometry.globe import Places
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


def _has_named_columns(points: Any) -> bool:
    if isinstance(points, np.ndarray):
        return points.dtype.names is not None
    return isinstance(points, Mapping) or hasattr(points, "columns")


def _check_unmasked(points: Any) -> None:
    """Leaving masked rows out would renumber the vertices behind the caller's back."""
    if isinstance(points, np.ma.MaskedArray) and points.ndim and np.ma.is_masked(points):
        row = np.nonzero(np.ma.getmaskarray(points))[0][0]
        raise DegtreeError(
            f"Point {row} is masked: pass numpy.ma.compress_rows(points) to leave such rows out, "
            "or points.data to use them."
        )


class Instance:
    """Points in the plane, with a name, optional labels, and how they were generated.

    An instance never changes: `points` is a read-only copy of what was passed in.

    `bounds` gives each vertex its own degree bound, or None where δ applies.

    `points` may also be a data frame or a structured array. It is read by the names of its
    columns, as the same table in a file would be, and gives the labels and bounds that are not
    passed. Latitude and longitude are projected to kilometres, and `places` keeps the degrees.
    """

    places: Places | None = None

    def __init__(
        self,
        points: ArrayLike,
        name: str = "untitled",
        labels: Sequence[str] | None = None,
        generator: Mapping[str, Any] | None = None,
        bounds: Iterable[int | None] | None = None,
        places: Places | None = None,
    ) -> None:
        if _has_named_columns(points):
            # Imported here because the reader's messages use `words`, which needs this class.
            from degtree_core.tables.frames import frame_contents

            table = frame_contents(points)
            points, places = table.points, places or table.places
            labels = table.labels if labels is None else labels
            bounds = table.bounds if bounds is None else bounds
        self.points = points
        self.places = places
        self.name = str(name)
        self.labels = None if labels is None else tuple(map(str, labels))
        self.generator = None if generator is None else as_plain(dict(generator))
        self.bounds = as_bounds(bounds, len(self.points))
        for what, given in (
            ("labels", self.labels),
            ("places", places.degrees if places else None),
        ):
            if given is not None and len(given) != len(self):
                raise DegtreeError(f"There are {len(given)} {what} for {len(self)} points.")

    @property
    def points(self) -> Floats:
        return self._points

    @points.setter
    def points(self, points: ArrayLike) -> None:
        _check_unmasked(points)
        new = _frozen(as_points(points))
        if self.places:
            self.places = self.places.after_edit(self._points, new)
        self._points: Floats = new
        self._mst: Ints | None = None
        vars(self).pop("_mst_figures", None)

    @property
    def positions(self) -> Floats:
        """Where the vertices are drawn."""
        return self._points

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
            and (self.generator, self.places) == (other.generator, other.places)
        )

    def __hash__(self) -> int:
        return hash((len(self), *self.points[:8].ravel().tolist()))

    def __len__(self) -> int:
        return len(self.points)

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}, {len(self)} points>"

    def _repr_svg_(self) -> str:
        from degtree_core.render.notebook import picture

        return picture(self)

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

    @cached_property
    def _mst_figures(self) -> tuple[float, float]:
        return trees.figures(self.points, self.mst)


def edited(
    old: Instance,
    points: ArrayLike,
    labels: Sequence[str] | None,
    bounds: Iterable[int | None] | None,
) -> Instance:
    """An instance after an edit. It keeps what still holds of the old one."""
    new = Instance(points, old.name + ("-edited" if old.generator else ""), labels, bounds=bounds)
    if old.places:
        new.places = old.places.after_edit(old.points, new.points)
    return new

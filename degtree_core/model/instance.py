"""Vertices and their costs, with names and bounds."""

import re
import warnings
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from degtree_core.costs.base import Costs
from degtree_core.costs.checking import (
    edge_costs,
    is_sparse,
    looks_like_costs,
    matrix_costs,
    side_of,
)
from degtree_core.costs.gaps import stand_in_notes
from degtree_core.costs.layout import layout
from degtree_core.costs.metrics import EUCLIDEAN, GREAT_CIRCLE, check_metric, is_plane, metric_costs
from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.globe import Places
from degtree_core.geometry.points import Floats, Ints, as_points
from degtree_core.model.attributes import GraphAttributes, attributes_of
from degtree_core.model.bounds import as_bounds
from degtree_core.model.graphs import graph_parts, is_graph
from degtree_core.model.plain import as_plain
from degtree_core.notes import Note

_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
_LAID_OUT = np.empty((0, 2))
"""Stands for the points of a graph that was given none."""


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
    """Refuse an array with masked rows. Leaving them out would renumber the vertices."""
    if isinstance(points, np.ma.MaskedArray) and points.ndim and np.ma.is_masked(points):
        row = np.nonzero(np.ma.getmaskarray(points))[0][0]
        raise DegtreeError(
            f"Point {row} is masked: pass numpy.ma.compress_rows(points) to leave such rows out, "
            "or points.data to use them."
        )


def _check_not_costs(points: Any) -> None:
    if is_graph(points):
        raise DegtreeError("This is a graph, not points: use Instance.from_graph(graph).")
    if looks_like_costs(points):
        raise DegtreeError(
            "This looks like a matrix of costs, not points: use Instance.from_costs(matrix)."
        )


@contextmanager
def _warning_of_notes() -> Iterator[list[Note]]:
    notes: list[Note] = []
    yield notes
    for note in notes:
        warnings.warn(str(note), stacklevel=4)


def _namer(labels: Sequence[Any] | None, n: int) -> Callable[[int], str]:
    if labels is not None and len(labels) != n:
        raise DegtreeError(f"There are {len(labels)} labels for {n} vertices.")
    return lambda v: f"vertex {v}" if labels is None else printable(str(labels[v]))


class Instance:
    """Vertices, and what it costs to join them. By default they are points in the plane.

    For costs that are not distances, use `from_costs`, `from_edges` or `from_graph`. An instance
    keeps read-only copies of what was passed in.

    Args:
        points: An (n, 2) array-like, or (n, d) for more dimensions. A data frame or a structured
            array is read by the names of its columns, as the same table in a file would be.
        name: Shown in titles, and saved.
        labels: A name for each vertex. By default they are known by their numbers, from 0.
        generator: How the instance was made, as plain JSON values.
        bounds: Each vertex's own degree bound, or None where δ applies.
        places: For points that were projected from the globe, their longitudes and latitudes.
        metric: "euclidean"; "rounded", "floored" or "ceiling" for that distance as a whole number;
            "manhattan"; "great-circle", in kilometres between (longitude, latitude) pairs; or
            TSPLIB's "att" or "geo". All but the Euclidean plane take at most 5,000 points.

    >>> Instance([(0, 0), (3, 4), (3, 5)], labels="abc", bounds=[1, None, 2])
    <Instance 'untitled', 3 points>
    >>> Instance([(0, 0, 0), (1, 2, 2)], metric="manhattan").costs.length(0, 1)
    5.0
    """

    places: Places | None = None
    metric: str | None = EUCLIDEAN
    """None if the costs are given edge by edge, and the points only say where to draw."""
    _points: Floats | None = None
    _nodes: tuple[Hashable, ...] | None = None
    _attributes: GraphAttributes | None = None
    _costs: Costs | None = None
    _mst: Ints | None = None

    def __init__(
        self,
        points: ArrayLike,
        name: str = "untitled",
        labels: Sequence[str] | None = None,
        generator: Mapping[str, Any] | None = None,
        bounds: Iterable[int | None] | None = None,
        places: Places | None = None,
        metric: str = EUCLIDEAN,
        *,
        _costs: Costs | None = None,
    ) -> None:
        if _costs is not None:  # a graph, from `with_costs`
            self.metric, self._costs = None, _costs
            if points is not _LAID_OUT:
                self.points = points
            self._describe(name, labels, generator, bounds)
            return
        if _has_named_columns(points):
            from degtree_core.io.frames import frame_instance

            found = frame_instance(points, None if metric == EUCLIDEAN else metric)
            vars(self).update(vars(found))
            labels = found.labels if labels is None else labels
            bounds = found.bounds if bounds is None else bounds
            self._describe(name, labels, generator, bounds, places or found.places)
            return
        self.metric = metric or EUCLIDEAN
        self.points = points
        self._describe(name, labels, generator, bounds, places)
        if self.on_globe and not places:
            Places(self.points)  # it refuses what are not degrees

    def _describe(
        self,
        name: str,
        labels: Iterable[Any] | None,
        generator: Mapping[str, Any] | None,
        bounds: Iterable[int | None] | None,
        places: Places | None = None,
    ) -> None:
        self.places = places
        self.name = str(name)
        self.labels = None if labels is None else tuple(map(str, labels))
        self.generator = None if generator is None else as_plain(dict(generator))
        self.bounds = as_bounds(bounds, len(self))
        for what, given in (
            ("labels", self.labels),
            ("places", places.degrees if places else None),
        ):
            if given is not None and len(given) != len(self):
                raise DegtreeError(f"There are {len(given)} {what} for {len(self)} points.")

    @staticmethod
    def from_costs(
        matrix: Any,
        labels: Sequence[str] | None = None,
        bounds: Iterable[int | None] | None = None,
        *,
        points: ArrayLike | None = None,
        name: str = "untitled",
        symmetrise: str | None = None,
        no_edge: float | None = None,
    ) -> "Instance":
        """An instance from a matrix of costs, which may be zero, negative or tied.

        Args:
            matrix: Square and symmetric, with inf for "no edge"; a 0 is an edge. In a scipy sparse
                matrix, an absent entry is no edge. One triangle is enough, and the diagonal is
                not read.
            labels: A name for each vertex. A data frame's columns give them by default.
            bounds: Each vertex's own degree bound, or None where δ applies.
            points: Where to draw the vertices. By default a layout follows the costs.
            name: Shown in titles, and saved.
            symmetrise: "min", "mean" or "max", to give a pair one cost where its directions differ.
            no_edge: A cost, such as 0, that stands for no edge. Without it, zeros that look like
                missing edges raise a warning; inf says that they are edges.

        >>> from math import inf
        >>> Instance.from_costs([[0, 2, inf], [2, 0, -1], [inf, -1, 0]], labels="abc")
        <Instance 'untitled', 3 vertices, 2 edges>
        """
        if hasattr(matrix, "loc") and set(matrix.index) == set(matrix.columns):
            matrix = matrix.loc[matrix.columns] if matrix.index.is_unique else matrix
        if labels is None and hasattr(matrix, "columns"):
            labels = list(matrix.columns)
        with _warning_of_notes() as notes:
            namer = _namer(labels, side_of(matrix))
            costs = matrix_costs(matrix, namer, notes, symmetrise, no_edge)
            if no_edge is None and not is_sparse(matrix):
                notes += stand_in_notes(costs, only_zero=True)
        return with_costs(costs, points, name, labels, bounds)

    @staticmethod
    def from_edges(
        n: int,
        edges: ArrayLike,
        costs: ArrayLike,
        labels: Sequence[str] | None = None,
        bounds: Iterable[int | None] | None = None,
        *,
        points: ArrayLike | None = None,
        name: str = "untitled",
        directed: bool = False,
        symmetrise: str | None = None,
    ) -> "Instance":
        """An instance from a list of edges. Of parallel edges the cheapest counts, with a warning.

        Args:
            n: The number of vertices.
            edges: Pairs of vertex numbers, from 0.
            costs: A cost for each edge.
            labels: A name for each vertex.
            bounds: Each vertex's own degree bound, or None where δ applies.
            points: Where to draw the vertices. By default a layout follows the costs.
            name: Shown in titles, and saved.
            directed: Whether (u, v) and (v, u) are two directions of one edge, which must then
                cost the same, rather than parallel edges.
            symmetrise: As for `from_costs`. It implies that the edges are directed.

        >>> Instance.from_edges(3, [(0, 1), (1, 2)], [4, 7]).costs.length(2, 1)
        7.0
        """
        if isinstance(n, bool) or not isinstance(n, int | np.integer) or n < 0:
            raise DegtreeError(f"n must be a whole number of 0 or more, not {brief(n)}.")
        with _warning_of_notes() as notes:
            directed = directed or symmetrise is not None
            graph = edge_costs(int(n), edges, costs, directed, _namer(labels, n), notes, symmetrise)
        return with_costs(graph, points, name, labels, bounds)

    @staticmethod
    def from_graph(
        graph: Any, weight: str | None = "weight", *, symmetrise: str | None = None
    ) -> "Instance":
        """An instance from a networkx graph. `Solution.to_networkx` gives its nodes back, with
        their attributes.

        Args:
            graph: Vertices are numbered in the order of its nodes. A node's `pos`, `bound` and
                `label` are used.
            weight: The edge attribute that holds the cost, or None for a cost of 1 on every edge.
            symmetrise: As for `from_costs`, in a directed graph.

        >>> import networkx
        >>> Instance.from_graph(networkx.Graph([("a", "b", {"km": 3})]), weight="km").labels
        ('a', 'b')
        """
        with _warning_of_notes() as notes:
            costs, nodes, labels, bounds, points = graph_parts(graph, weight, notes, symmetrise)
        instance = with_costs(costs, points, graph.name or "untitled", labels, bounds)
        instance._nodes, instance._attributes = nodes, attributes_of(graph, weight)
        return instance

    @property
    def n(self) -> int:
        """The number of vertices."""
        return len(self)

    @property
    def points(self) -> Floats:
        """A row of coordinates for each vertex."""
        if self._points is None:
            self._points = _frozen(layout(self.costs))
        return self._points

    @points.setter
    def points(self, points: ArrayLike) -> None:
        _check_unmasked(points)
        _check_not_costs(points)
        new = _frozen(as_points(points))
        if self.metric:
            check_metric(new, self.metric)
            self._costs = self._mst = None
            vars(self).pop("_mst_figures", None)
        elif len(new) != len(self):
            raise DegtreeError(f"There are {len(new):,} points for {len(self):,} vertices.")
        if self.places:
            self.places = self.places.after_edit(self.points, new)
        self._points = new

    @property
    def positions(self) -> Floats:
        """Where the vertices are drawn: the first two coordinates."""
        return self.points if self.points.shape[1] == 2 else self.points[:, :2]

    @property
    def is_graph(self) -> bool:
        """Are the costs given edge by edge, so that the points only say where to draw?"""
        return self.metric is None

    @property
    def on_globe(self) -> bool:
        """Does each edge cost the great-circle distance between its ends?"""
        return self.metric == GREAT_CIRCLE

    @property
    def to_scale(self) -> bool:
        """Does each edge cost just its length in the picture?"""
        return self.metric is not None and is_plane(self.points, self.metric)

    @property
    def costs(self) -> Costs:
        """What each edge costs: `costs.length(u, v)`, or inf where there is no edge."""
        if self._costs is None:
            assert self.metric
            self._costs = metric_costs(self.points, self.metric, self.places)
        return self._costs

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | ({} if self.is_graph else {"_costs": None})

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Load a pickle, and make the arrays read-only again: an edit in place would leave a stale
        MST."""
        vars(self).update({"bounds": None} | state)
        if "points" in state:  # as the first release pickled it
            self.points = vars(self).pop("points")
        self._points = None if self._points is None else _frozen(self._points)
        self._mst = None if self._mst is None else _frozen(self._mst)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Instance):
            return NotImplemented
        return self is other or (
            (self.name, self.labels, self.bounds) == (other.name, other.labels, other.bounds)
            and (self.generator, self.places) == (other.generator, other.places)
            and same_costs(self, other)
            and (self._points is other._points or np.array_equal(self.points, other.points))
        )

    def __hash__(self) -> int:
        return hash(self.costs if self.is_graph else (len(self), *self.points[:8].ravel().tolist()))

    def __len__(self) -> int:
        return self.costs.n if self.is_graph else len(self.points)

    def __repr__(self) -> str:
        size = f"{len(self)} points"
        if self.is_graph:
            size = f"{len(self)} vertices, {self.costs.edge_count} edges"
        elif self.metric != EUCLIDEAN:
            size += f", {self.metric}"
        return f"<Instance {self.name!r}, {size}>"

    def _repr_svg_(self) -> str:
        from degtree_core.render.notebook import picture

        return picture(self)

    def label(self, vertex: int) -> str:
        """A vertex's label, or its number if it has none.

        Args:
            vertex: Its number, from 0.

        >>> Instance([(0, 0), (1, 0)], labels=["home", ""]).label(1)
        '1'
        """
        return (printable(self.labels[vertex]) if self.labels else "") or str(vertex)

    def degree_bounds(self, delta: int) -> Ints:
        """The bound in force at each vertex.

        Args:
            delta: The bound of the vertices that have none of their own.

        >>> Instance([(0, 0), (1, 0)], bounds=[1, None]).degree_bounds(3).tolist()
        [1, 3]
        """
        return np.where(self._own_bounds, self._own_bounds, delta)

    @cached_property
    def _own_bounds(self) -> Ints:
        if self.bounds is None:
            return np.zeros(len(self), dtype=np.intp)
        return np.array([bound or 0 for bound in self.bounds], dtype=np.intp)

    @property
    def mst(self) -> Ints:
        """The edges of a minimum spanning tree, as an array; a forest if the graph is not
        connected. In the plane, no degree in it is above 5."""
        if self._mst is None:
            self._mst = _frozen(self.costs.mst())
        return self._mst

    @cached_property
    def _mst_figures(self) -> tuple[float, float]:
        return self.costs.figures(self.mst)


def with_costs(
    costs: Costs,
    points: ArrayLike | None = None,
    name: str = "untitled",
    labels: Iterable[Any] | None = None,
    bounds: Iterable[int | None] | None = None,
    generator: Mapping[str, Any] | None = None,
) -> Instance:
    """A graph: an instance whose costs are given edge by edge. Without `points`, it is laid out
    when it is first drawn."""
    drawn_at = _LAID_OUT if points is None else points
    names = None if labels is None else tuple(labels)
    return Instance(drawn_at, name, names, generator, bounds, _costs=costs)


def same_costs(one: Instance, other: Instance) -> bool:
    """Do they differ at most in names, bounds and where a graph is drawn?"""
    if one.metric != other.metric:
        return False
    if one.is_graph:
        return one.costs == other.costs
    other_places = one.on_globe and one.places != other.places
    return np.array_equal(one.points, other.points) and not other_places


def node_names(instance: Instance) -> Sequence[Hashable]:
    """What the vertices are called in networkx. Points keep their numbers."""
    if instance._nodes is not None:
        return instance._nodes
    labels = instance.labels or ()
    if instance.is_graph and all(labels) and len(set(labels)) == len(instance):
        return labels
    return range(len(instance))


def edited(
    old: Instance,
    points: ArrayLike,
    labels: Sequence[str] | None,
    bounds: Iterable[int | None] | None,
    costs: Costs | None = None,
) -> Instance:
    """An instance after an edit. It keeps what still holds of the old one.

    A graph keeps its costs unless it is given new ones, and points that are given costs become a
    graph.
    """
    name = old.name + ("-edited" if old.generator else "")
    if costs or old.is_graph:
        return with_costs(costs or old.costs, points, name, labels, bounds)
    places = old.places.after_edit(old.points, as_points(points)) if old.places else None
    return Instance(points, name, labels, None, bounds, places, old.metric or EUCLIDEAN)

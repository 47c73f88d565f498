"""From a file's costs to an instance. What had to be assumed goes into the report."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from degtree_core.costs.checking import edge_costs, is_sparse, matrix_costs, side_of
from degtree_core.costs.gaps import stand_in_notes
from degtree_core.costs.graph import MAX_COMPLETE, MAX_EDGES, GraphCosts
from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import Floats, check_count
from degtree_core.model.instance import Instance, printable, with_costs
from degtree_core.notes import choosing
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report


class VertexList(NamedTuple):
    """What a file says of its vertices. The points only say where they are drawn."""

    n: int
    labels: Sequence[str] | None = None
    bounds: Iterable[int | None] | None = None
    points: ArrayLike | None = None

    def name(self, vertex: int) -> str:
        return printable(self.labels[vertex])[:60] if self.labels else f"vertex {vertex}"


def numbered(count: int, first: int = 1) -> VertexList:
    """Vertices that keep the numbers that the file gives them."""
    check_count(count)
    return VertexList(count, [str(first + v) for v in range(count)] if first else None)


def labelled(labels: Sequence[str]) -> VertexList:
    """Vertices with these labels, or with none if the labels only count from 0."""
    plain = all(label == str(v) for v, label in enumerate(labels))
    return VertexList(len(labels), None if plain else labels)


def composed(name: str) -> str:
    """The name in Unicode's composed form, so that the two ways to encode é are one."""
    return unicodedata.normalize("NFC", name)


def doubt_near_twins(names: Iterable[str], report: Report) -> None:
    """Point out names that differ only in how they were typed, since each makes a vertex."""
    seen, twins = dict[str, str](), list[tuple[str, str]]()
    for name in names:
        first = seen.setdefault(_skeleton(name), name)
        if first != name:
            twins.append((first, name))
    if twins:
        more = f", and so do {len(twins) - 1:,} more pairs" if twins[2:] else ""
        more = ", and so does one more pair" if len(twins) == 2 else more
        one, other = twins[0]
        report.note(
            f"{brief(one)} and {brief(other)} were read as two vertices, but look alike"
            f"{more}. If they are one vertex, spell them alike.",
            doubt=not re.fullmatch(r".\d*", one),  # a and A may well be meant to differ
        )


def _skeleton(name: str) -> str:
    """A name without its case, spaces, final full stop and width of letters."""
    if name.isascii() and name.isalnum():
        return name.lower()
    return "".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")


def check_side(side: int) -> None:
    if side > MAX_COMPLETE:
        raise DegtreeError(
            f"a matrix of {side:,} vertices is too large: the limit is {MAX_COMPLETE:,}. A larger "
            f"graph can be a list of up to {MAX_EDGES:,} edges."
        )


def of_edges(
    vertices: VertexList,
    ends: Any,
    costs: Floats,
    directed: bool,
    options: ReadOptions,
    report: Report,
) -> Instance:
    """If the edges are `directed`, (u, v) and (v, u) are the two directions of one edge."""
    report.check_saved()
    report.use("no_edge", *(["symmetrise"] if directed else []))
    report.read_as = "adjacency" if report.read_as == "adjacency" else "edges"
    if options.no_edge is not None:
        costs = np.where(costs == options.no_edge, np.inf, costs)
    n, name = vertices.n, vertices.name
    graph = edge_costs(n, ends, costs, directed, name, report.notes, options.symmetrise)
    return _instance(graph, vertices, options, report)


def of_matrix(vertices: VertexList, matrix: Any, options: ReadOptions, report: Report) -> Instance:
    """A dense matrix is changed in place, and NaN in it means that there is no edge."""
    report.check_saved()
    report.use("no_edge", "symmetrise")
    report.read_as = "matrix"
    if not is_sparse(matrix):
        check_side(side_of(matrix))
        matrix[np.isnan(matrix)] = np.inf
    name = vertices.name if vertices.labels else lambda v: f"vertex {v} (row {v + 1})"
    graph = matrix_costs(matrix, name, report.notes, options.symmetrise, options.no_edge)
    if options.no_edge is None and not is_sparse(matrix):
        for note in stand_in_notes(graph):
            report.note(note.text, *note.remedies, doubt=report.table is not None)
    return _instance(graph, vertices, options, report)


def _instance(
    graph: GraphCosts, vertices: VertexList, options: ReadOptions, report: Report
) -> Instance:
    if not vertices.n:
        raise DegtreeError("its graph has no vertices.")
    if options.metric not in (None, "file") and "metric" not in report.used:
        as_points = [choosing("uses its coordinates instead", read_as="points")]
        raise DegtreeError(
            "it gives the costs themselves, so no metric applies.",
            choosing("uses those costs", metric=None),
            *(as_points if vertices.points is not None else []),
        )
    report.use("metric")
    return with_costs(graph, vertices.points, report.source, vertices.labels, vertices.bounds)

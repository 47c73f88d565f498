"""From a file's numbers to an instance. What had to be assumed goes into the report."""

from collections.abc import Iterable, Sequence
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from degtree_core.costs.checking import edge_costs, is_sparse, matrix_costs, side_of
from degtree_core.costs.graph import MAX_COMPLETE, MAX_EDGES, GraphCosts
from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import Floats, check_count
from degtree_core.model.instance import Instance, printable, with_costs
from degtree_core.model.words import counted
from degtree_core.tables.choices import Layout, Report


class Vertices(NamedTuple):
    """What a file says of its vertices. The points only say where they are drawn."""

    n: int
    labels: Sequence[str] | None = None
    bounds: Iterable[int | None] | None = None
    points: ArrayLike | None = None

    def name(self, vertex: int) -> str:
        return printable(self.labels[vertex])[:60] if self.labels else f"vertex {vertex}"


def numbered(count: int, first: int = 1) -> Vertices:
    """Vertices keep the numbers that the file gives them."""
    check_count(count)
    return Vertices(count, [str(first + v) for v in range(count)] if first else None)


def labelled(labels: Sequence[str]) -> Vertices:
    """The numbers from 0 are no labels."""
    plain = all(label == str(v) for v, label in enumerate(labels))
    return Vertices(len(labels), None if plain else labels)


def check_side(side: int) -> None:
    if side > MAX_COMPLETE:
        raise DegtreeError(
            f"a matrix of {side:,} vertices is too large: the limit is {MAX_COMPLETE:,}. A larger "
            f"graph can be a list of up to {MAX_EDGES:,} edges."
        )


def of_edges(
    vertices: Vertices, ends: Any, costs: Floats, directed: bool, layout: Layout, report: Report
) -> Instance:
    if layout.no_edge is not None:
        costs = np.where(costs == layout.no_edge, np.inf, costs)
    report.read_as = "edges"
    graph = edge_costs(vertices.n, ends, costs, directed, vertices.name, report.notes)
    return _instance(graph, vertices, layout, report)


def of_matrix(vertices: Vertices, matrix: Any, layout: Layout, report: Report) -> Instance:
    """In a dense matrix, which may be changed, NaN is no edge too."""
    report.read_as = "matrix"
    if not is_sparse(matrix):
        check_side(side_of(matrix))
        matrix[np.isnan(matrix) | (matrix == layout.no_edge)] = np.inf
    name = vertices.name if vertices.labels else lambda v: f"vertex {v} (row {v + 1})"
    graph = matrix_costs(matrix, name, report.notes)
    if layout.no_edge is None and not is_sparse(matrix) and graph.complete:
        _doubt_stand_ins(graph.cost, report)
    return _instance(graph, vertices, layout, report)


def _doubt_stand_ins(costs: Floats, report: Report) -> None:
    """Textbooks write 0, −1 or 999 where there is no edge, but a rare 0 is a cost."""
    lowest, highest = costs.min(initial=1), costs.max(initial=1)
    outlier = highest >= max(99, 10 * costs.max(initial=1, where=costs < highest))
    for cost in compress((lowest, highest), (lowest in (0, -1), outlier)):
        pairs = int((costs == cost).sum()) // 2
        if len(costs) / 400 < pairs < len(costs) / 2:
            report.stand_in = float(cost)
            (report.note if report.table is None else report.doubt)(
                f"The cost {cost:.12g}, of {counted(pairs, 'pair')}, was taken as it stands, but "
                f"may mean that there is no edge (--no-edge {cost:.12g} reads it so)."
            )


def _instance(graph: GraphCosts, vertices: Vertices, layout: Layout, report: Report) -> Instance:
    if not vertices.n:
        raise DegtreeError("its graph has no vertices.")
    if layout.metric not in (None, "file"):
        advice = (
            " (--as points uses its coordinates instead)" if vertices.points is not None else ""
        )
        raise DegtreeError(f"it gives the costs themselves, so no metric applies{advice}.")
    return with_costs(graph, vertices.points, report.source, vertices.labels, vertices.bounds)

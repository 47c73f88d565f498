"""Deciding what a table holds. Where it could be two things, the report says which was taken."""

from dataclasses import replace

from degtree_core.errors import DegtreeError
from degtree_core.model.instance import Instance
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.shapes import adjacency, blocks, edges, matrix, points, streams
from degtree_core.tables.shapes.evidence import Evidence, Strength
from degtree_core.tables.table import Table

_OF_POINTS = (points.evidence, blocks.evidence)
SHAPES = (
    *_OF_POINTS,
    edges.evidence,
    streams.evidence_of_edges,
    matrix.evidence,
    streams.evidence_of_matrix,
    adjacency.evidence,
)
"""Each looks at a table, and neither raises nor changes anything. Their order does not matter."""

_PREFERENCE = ("points", "adjacency", "edges", "matrix")
"""Between equal evidence the later kind wins, since more must fit for it."""
_WANTED = {
    "edges": "list of edges, with two ends and a cost to a row",
    "matrix": "square matrix or triangle",
    "adjacency": "adjacency lists, with a vertex and its neighbours to a row",
}


def interpret(table: Table, options: ReadOptions, report: Report) -> Instance:
    """Classify the table, and build the instance that it holds."""
    if table.text:
        report.use("separator")
    if table.is_parsed and table.names:
        options = replace(options, header=None)
    shapes = _OF_POINTS if table.fixed or options.read_as == "points" else SHAPES
    found = [evidence for shape in shapes if (evidence := shape(table, options))]
    asked = options.read_as or table.holds
    best = _best(found, asked or ("points" if options.imply_points else ""))
    if best is None:
        raise DegtreeError(f"it holds no {_WANTED[asked]}.")
    rivals = [] if asked else _rivals(best, found)
    if rivals:
        line = best.line
        report.doubt(
            f"From {table.unit} {line} on, the table was read as {best.what}, but may be "
            f"{' or '.join(rival.what for rival in rivals)}.",
            *(remedy for rival in rivals for remedy in rival.remedies),
            line=line,
        )
    report.read_as = best.kind
    report.use("decimal")
    if not (table.is_parsed and (table.names or best.kind == "points")):
        report.use("header")
    return best.build(report)


def _best(found: list[Evidence], kind: str) -> Evidence | None:
    """The strongest evidence, of this kind if one is asked for."""
    fitting = [one for one in found if one.kind == kind] if kind else found
    return max(fitting, key=lambda one: (one.strength, _PREFERENCE.index(one.kind)), default=None)


def _rivals(best: Evidence, found: list[Evidence]) -> list[Evidence]:
    """The best evidence of each other kind, if it is strong enough to be worth a question."""
    least = Strength.POSSIBLE if best.strength < Strength.CLEAR else best.strength - 1
    others = (_best(found, kind) for kind in reversed(_PREFERENCE) if kind != best.kind)
    return [one for one in others if one and one.remedies and one.strength >= least]

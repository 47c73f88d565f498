"""Whether a table holds points, edges or a matrix. Where it could be two of them, the report says
which was taken and how to choose."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import NamedTuple

from degtree_core.costs.graph import check_edge_count
from degtree_core.errors import DegtreeError, brief
from degtree_core.io.graphs import edge_lists, matrices
from degtree_core.io.readers.cells import head_of, is_comment, rows_of, usual_separator
from degtree_core.io.readers.delimited import undecorated
from degtree_core.io.readers.top import usual_width
from degtree_core.model.instance import Instance
from degtree_core.model.words import counted
from degtree_core.tables import headings
from degtree_core.tables.choices import SEPARATORS, Ambiguous, Layout, Report
from degtree_core.tables.numerals import counts_up, is_missing, is_number, is_whole
from degtree_core.tables.pairs import is_pair, split_pair
from degtree_core.tables.roles import NO_NAME
from degtree_core.tables.table import SAMPLE, Row, Table

_NETWORKX = re.compile(
    r"\{(?:[^{}\n]{0,200}'weight'|['\"]\w+['\"](?=[^,{}]*\})): (?:np\.\w+\()?([^,{}()]*)[^{}\n]*\}"
)
"""An edge's attributes, of which the weight or else the only one is its cost."""
_PAIRED = re.compile(
    r"^[ \t]*(?![0-9]+[eE]-[0-9])(\()?(\w+)(?(1), ?|(?: ?(?:--|->|–|—) ?| - |-))(\w+)(?(1)\))"
    r"[:=,;\t ]+(?=[^\s,;]+$)",
    re.M,
)
"""'A-B: 4' or '(A, B) 4', as textbooks write an edge."""


class Cells(NamedTuple):
    """A table's first rows, and the others, which can be gone through once."""

    first: list[Row]
    others: Iterator[Row]
    unit: str = "line"
    separator: str = ""

    def table(self, names: Sequence[str], start: int, width: int) -> Table:
        return Table(
            names, self.first[start:], width, None, self.unit, semicolons=self.separator == ";"
        )

    def rest(self, start: int) -> Iterator[Row]:
        return chain(self.first[start:], self.others)


def cells_in(rows: Iterator[Row], unit: str = "line", separator: str = "") -> Cells:
    """Without comments, or empty columns at the left."""
    rows = (row for row in rows if not (row.cells[0][:1] == "%" or is_comment(row)))
    first = list(islice(rows, SAMPLE))
    indents = [next(k for k, cell in enumerate(row.cells) if cell) for row in first]
    margin = min(indents[len(first) // 2 :], default=0)
    used = any(any(row.cells[:margin]) for row in first if row.cells[margin:])
    if not margin or used or len(set(indents[-2:])) > 1:  # or an upper triangle
        return Cells(first, rows, unit, separator)
    inner = (Row(line, cells[margin:] or cells) for line, cells in chain(first, rows))
    return Cells(list(islice(inner, SAMPLE)), inner, unit, separator)


def wants_points(layout: Layout) -> bool:
    """Has the user made a choice that only points have?"""
    chosen = layout.points_in or layout.places or layout.dimensions
    return layout.read_as == "points" or (layout.read_as is None and bool(chosen))


def read_text_table(text: str, layout: Layout, report: Report) -> Instance | None:
    start = text[:4096]
    if _NETWORKX.search(start):
        text, layout = (
            _NETWORKX.sub(r"\1", text),
            replace(layout, read_as=layout.read_as or "edges"),
        )
    elif len(_PAIRED.findall(start)) >= max(2, start.strip().count("\n")):
        text = _PAIRED.sub(r"\2\t\3\t", text)
    text = undecorated(text)
    head = head_of(text)
    check_edge_count(text.count("\n") // 2)  # each may be given both ways
    ways = [SEPARATORS[layout.separator]] if layout.separator else [usual_separator(head), " "]
    for separator in dict.fromkeys(ways):
        try:
            cells = cells_in(rows_of(text, separator), "line", separator)
        except DegtreeError:  # a quotation that only this separator opens
            continue
        if (found := read_table(cells, layout, report)) is not None:
            return found
    return None


def read_table(cells: Cells, layout: Layout, report: Report) -> Instance | None:
    if layout.read_as == "points" or not cells.first:
        return None
    if layout.read_as != "edges" and (shape := matrices.find_shape(cells.first, layout)):
        try:
            return _matrix(cells, shape, layout, report)
        except Ambiguous as error:  # line breaks may mean nothing
            bare = cells.separator == " " and not (shape.names or shape.named_rows)
            if not bare or "square" not in str(error):
                raise
            return None
    return None if layout.read_as == "matrix" else _edges(cells, layout, report)


def _matrix(cells: Cells, shape: matrices.Shape, layout: Layout, report: Report) -> Instance | None:
    start = f"From {cells.unit} {cells.first[shape.start].line} on"
    if wants_points(layout):
        report.doubt(f"{start}, the table was read as points, but may be costs (--as matrix).")
        return None
    width = max(len(row.cells) for row in cells.first[shape.start :])
    names = [""] * shape.named_rows + shape.names if shape.names else []
    table = cells.table(names, shape.start, max(width, len(names)))
    report.table, report.read_as, before = table, "matrix", len(report.notes)
    instance = matrices.read_matrix(table, cells.rest(shape.start), shape, layout, report)
    for count in _counts(cells.first[: shape.start - bool(names)])[:1]:
        if count != len(instance) and count < 1900:  # else a year, as a title
            raise DegtreeError(
                f"it declares {count:,} vertices, but its matrix has {len(instance):,}."
            )
    if shape.by_name and all(map(is_number, shape.names)) and not counts_up(shape.names):
        report.doubt("The first row and column were read as names (--header no if they are costs).")
    if not (layout.read_as or shape.by_name):
        report.doubtful |= width - shape.named_rows == 3 == len(instance)
        report.notes.insert(
            before,
            f"{start}, the table was read as a matrix of costs between {len(instance):,} vertices "
            "(--as points or --as edges if it is not).",
        )
    if layout.columns:
        report.note("A matrix has no columns to choose, so the chosen ones were not used.")
    return instance


def _counts(rows: Sequence[Row]) -> list[int]:
    """The numbers in the rows that only count, such as 'n m'."""
    return [int(cell) for row in rows if all(map(is_whole, row.cells)) for cell in row.cells]


def _top(first: Sequence[Row], layout: Layout) -> tuple[list[str], int]:
    """The header, if there is one, and the index of the first row under it."""
    width = usual_width(first[len(first) // 2 :])
    tops = range(min(matrices.TITLE_ROWS, len(first) - 1)) if layout.header is not False else ()
    for top in tops:
        names = first[top].cells
        known = edge_lists.named_ends(names) or headings.axes(names[:SAMPLE])
        pandas = names in (["", *map(str, range(width - 1))], ["", "", "0"])
        if pandas or (known and width <= len(names) + 1 and not any(map(is_number, names))):
            return [""] * (width - len(names)) + names, top + 1
    full = [k for k, row in enumerate(first) if len(row.cells) == width]
    start = next((k for k in full if any(map(is_number, first[k].cells))), full[0])
    if layout.header and start == full[0] < len(first) - 1:
        start += 1
    while (
        start
        and len((above := first[start - 1]).cells) == width > 2
        and is_missing(above.cells[-1])
    ):
        start -= 1  # an edge with a faulty cost
    headed = start and len(first[start - 1].cells) == width and layout.header is not False
    return first[start - 1].cells if headed else [], start


def _edges(cells: Cells, layout: Layout, report: Report) -> Instance | None:
    names, start = _top(cells.first, layout)
    table = cells.table(names, start, len(names) or usual_width(cells.first[start:]))
    ends = edge_lists.named_ends(names) or ((0, 1) if _starts_with_an_end(table) else (1, 2))
    counts = _counts(cells.first[:start])
    if table.width < 2:
        return None
    verdict = "edges" if layout.read_as else _verdict(table, ends, cells.separator)
    where = f"From {cells.unit} {table.sample[0].line} on"
    undecided = verdict in ("likely", "if connected")
    if verdict != "points" and (
        verdict == "unlikely" or wants_points(layout) or (undecided and layout.columns)
    ):
        if verdict != "if connected":
            report.doubt(f"{where}, the rows were read as points, but may be edges (--as edges).")
        return None
    if verdict == "points":
        return None
    before = replace(report, notes=list(report.notes), faults={})
    report.table, report.read_as = table, "edges"
    if undecided and len(counts) != 2:
        report.doubt(
            f"{where}, each row was read as an edge, with its two ends and its cost, but may be a "
            "point (--as points reads it so; --as edges confirms this)."
        )
    columns = edge_lists.find_columns(table, ends, layout, report)
    found = edge_lists.EdgeList(table, cells.rest(start), columns, layout, report)
    if verdict == "if connected" and counts[1:] != [found.row_count] and not found.is_connected():
        vars(report).update(vars(before))
        return None
    if len(counts) == 2 and counts[1] not in (found.row_count, found.row_count / 2):
        raise DegtreeError(
            f"above {cells.unit} {table.sample[0].line}, it declares {counted(counts[1], 'edge')} "
            f"but holds {found.row_count:,}."
        )
    if len(counts) != 2 and (skipped := cells.first[: start - bool(names)]):
        what = counted(len(skipped), f"{cells.unit} was", f"{cells.unit}s were")
        tell = report.note if names or counts else report.doubt
        tell(f"{what} skipped above the edges, from {brief(' '.join(skipped[0].cells))} on.")
    return found.instance(counts[0] if len(counts) == 2 else None)


def _starts_with_an_end(table: Table) -> bool:
    """Else the cost, a data frame's index, or the edges' own numbers or names come first."""
    if table.width < 3 or table.name(0) == table.name(1) == "" != table.name(2):
        return True
    if table.names and (table.names[0] in NO_NAME or edge_lists.named_cost(table.names) == 0):
        return False
    ids, sources, targets = map(table.head, range(3))
    costed = edge_lists.named_cost(table.names[3:]) is not None
    evident = table.width > 3 and (costed or not any(map(is_number, sources + targets)))
    return not (evident and len(set(ids)) == len(ids) and set(sources) & set(targets))


def _verdict(table: Table, ends: tuple[int, int], separator: str) -> str:
    """Are the rows "edges" or "points"? In between: "likely" edges, edges "if connected", and
    "unlikely" ones, which are taken as points. Headings speak first, and then the cells."""
    names, (sources, targets) = table.names, map(table.head, ends)
    cost, placed = edge_lists.named_cost(names), bool(headings.axes(names))
    costed, costs = cost is not None, table.head(ends[1] + 1 if cost is None else cost)
    if edge_lists.named_ends(names):
        if sum(map(headings.is_axis, names)) == 2 and placed:
            return "unlikely" if costed else "points"
        return "edges"
    pairs = [pair for pair in zip(sources, targets, strict=True) if all(pair)]
    if len(pairs) < 2 or not all(_may_be_vertex(cell) for pair in pairs for cell in pair):
        return "points"
    words = [not any(map(is_number, column)) for column in (sources, targets)]
    recur, connected = bool(set(sources) & set(targets)), edge_lists.is_connected(pairs)
    if placed:
        return "unlikely" if costed and connected and recur and table.width == 3 else "points"
    if 2 * sum(map(is_number, costs)) < len(costs):
        return "likely" if all(words) and recur and table.width == 2 else "points"
    if table.width > ends[1] + 2 and not costed:
        return "likely" if all(words) and recur else "points"
    if all(words):  # between spaces, 'Site A 12,40' is a point
        paired = separator == " " and all(map(split_pair, costs))
        narrow = table.width == ends[1] + 2
        return "edges" if recur or (not paired and (connected or narrow)) else "points"
    naming = words[0] or ends[0] in headings.named(names, headings.NAMES | headings.IDS)
    counting = any(counts_up(list(map(edge_lists.vertex_name, one))) for one in (sources, costs))
    if (naming and len(set(sources)) == len(sources)) or (counting and not costed):
        return "unlikely" if connected and not words[0] else "points"  # a column names the points
    loops = sum(u == v for u, v in pairs)
    if connected or (costed and 2 * loops < len(pairs)):
        return "likely"
    return "points" if any(words) or loops else "if connected"


def _may_be_vertex(cell: str) -> bool:
    """A whole number or a name, but not a point, nor a piece of one such as '(12,'."""
    coordinate = is_number(cell.strip("()[],")) or is_pair(cell)
    return is_whole(edge_lists.vertex_name(cell)) or not coordinate

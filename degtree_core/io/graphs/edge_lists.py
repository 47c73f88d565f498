"""Tables with an edge to a row: its two ends, by name or number, and its cost."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, compress, islice
from typing import NamedTuple

import numpy as np

from degtree_core.costs.graph import check_edge_count
from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry import trees
from degtree_core.geometry.points import Floats, Ints, check_count
from degtree_core.io.graphs.building import Vertices, labelled, numbered, of_edges
from degtree_core.io.tree_tables import unguard
from degtree_core.model.instance import Instance
from degtree_core.model.words import listed
from degtree_core.tables import headings
from degtree_core.tables.choices import Ambiguous, Layout, Report
from degtree_core.tables.numerals import fault, is_missing, is_number, is_whole, read_numbers
from degtree_core.tables.roles import chosen_columns, mostly
from degtree_core.tables.table import SAMPLE, Row, Table, check_no_total, check_width

SOURCES = headings.word_set("from source src origin tail von de desde origen origem van fra från")
TARGETS = headings.word_set(
    "to target dst dest destination head nach vers hasta destino naar til till"
)
_LENGTHS = "distance distances dist length len entfernung distanz distancia distanza afstand"
COSTS = (
    headings.word_set("cost costs weight weights kosten gewicht coût poids coste costo peso"),
    headings.word_set(_LENGTHS),
    headings.word_set("km miles price time duration minutes value w"),
)
"""In order of preference."""
_NUMBERED_END = re.compile(
    r"(node|vertex|end|endpoint|id|point|city|town|site|station|place|knoten)"
    r" ?([12abijuv])"
)
_WHOLE_FLOAT = re.compile(r"[0-9]+\.0+|[0-9](?:\.[0-9]+)?[eE]\+[0-9]{1,2}")
INFINITE = ("inf", "+inf", "infinity", "∞")
_BATCH = 50_000


class Columns(NamedTuple):
    """From 0. Without a column of costs, each edge costs 1."""

    source: int
    target: int
    cost: int | None


def named_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns that are called from and to, or node 1 and node 2, or the like."""
    names = ["" if headings.is_axis(name) else name for name in names[:SAMPLE]]
    sources, targets = headings.named(names, SOURCES), headings.named(names, TARGETS)
    if sources and targets and sources[0] != targets[0]:
        return sources[0], targets[0]
    found = [_NUMBERED_END.fullmatch(" ".join(headings.words(name))) for name in names]
    ends = [(i, end[1], end[2]) for i, end in enumerate(found) if end]
    paired = len(ends) == 2 and ends[0][1] == ends[1][1] and ends[0][2] != ends[1][2]
    return (ends[0][0], ends[1][0]) if paired else None


def vertex_name(cell: str) -> str:
    """An array of floats writes vertex 3 as 3.0 or 3.000e+00."""
    whole = _WHOLE_FLOAT.fullmatch(cell) and float(cell).is_integer()
    return f"{float(cell):.0f}" if whole else cell


def named_cost(names: Sequence[str]) -> int | None:
    return next(chain.from_iterable(headings.named(names, words) for words in COSTS), None)


def is_connected(pairs: Iterable[Sequence[str]]) -> bool:
    """Do these pairs of names make one graph, with no edge from a vertex to itself?"""
    index: dict[str, int] = {}
    ends = np.array([[index.setdefault(name, len(index)) for name in pair] for pair in pairs])
    return bool((ends[:, 0] != ends[:, 1]).all()) and trees.components(len(index), ends)[0] == 1


def find_columns(table: Table, ends: tuple[int, int], layout: Layout, report: Report) -> Columns:
    if layout.columns:
        source, target, cost, *rest = *chosen_columns(table, layout), None, None
        if source is None or target is None or len(rest) > 2 or len({source, target, cost}) < 3:
            raise DegtreeError(
                "it is a list of edges, whose columns must be different ones for from, to and "
                "perhaps the cost (--as points if it is not)."
            )
        if rest[1:]:
            return Columns(source, target, cost)
        ends = source, target
    report.roles = {"from": ends[0], "to": ends[1]}
    others = [name if i not in ends else "" for i, name in enumerate(table.names)]
    naming = headings.named(others, headings.IDS | SOURCES | TARGETS | {"order", "key"})
    numeric = [i for i in mostly(table, is_number) if i not in (*ends, *naming)]
    numeric = [i for i in numeric if i or table.name(0) or ends != (1, 2)]  # the rows' own numbers
    cost = named_cost(others)
    if cost is None and len(numeric) > 1:
        raise Ambiguous(
            f"it is a list of edges, and {len(numeric)} columns could be the cost: choose one "
            f"(--as edges --columns {ends[0] + 1},{ends[1] + 1},{numeric[0] + 1} is the first)."
        )
    cost = next(iter(numeric), None) if cost is None else cost
    if cost is None:
        report.doubt("No column holds costs, so each edge costs 1.")
    elif unused := [i for i in numeric if i != cost]:
        report.note(
            f"The costs are those of column {table.called(cost)}, not "
            f"{listed(unused, name=table.called)} (--columns FROM,TO,COST reads others)."
        )
    return Columns(*ends, cost)


class EdgeList:
    """The rows of a table, read a batch at a time: as text, millions would fill the memory."""

    def __init__(
        self, table: Table, rows: Iterator[Row], columns: Columns, layout: Layout, report: Report
    ) -> None:
        self._table, self._columns, self._layout, self._report = table, columns, layout, report
        self._index: dict[str, int] = {}
        self._labels: dict[str, str] = {}
        self._cause, self.row_count = "", 0
        self._numbered = columns.source in mostly(table, is_number)
        roles = zip(("from", "to", "cost"), columns, strict=True)
        report.roles = {role: index for role, index in roles if index is not None}
        batches = [(np.empty((0, 2), np.intp), np.empty(0))]
        while batch := list(islice(rows, _BATCH)):
            self.row_count += len(batch)
            check_edge_count(self.row_count // 2)  # each may be given both ways
            check_no_total(batch[-1], table.unit)
            batches.append(self._read(batch))
            check_count(len(self._index))
        self.ends, self.costs = (np.concatenate(part) for part in zip(*batches, strict=True))
        if self._cause:
            report.reject(self._cause, self.row_count - len(self.costs), self.row_count, layout)

    def _read(self, rows: list[Row]) -> tuple[Ints, Floats]:
        table, (source, target, cost) = self._table, self._columns
        for row in (row for row in rows if len(row.cells) != table.width):
            if len(row.cells) > table.width:
                check_width(row, table.width, table.unit)
            row.cells.extend([""] * (table.width - len(row.cells)))
        costs = np.ones(len(rows))
        if cost is not None:
            cells, decimal = [row.cells[cost] for row in rows], self._layout.decimal
            costs = read_numbers(
                [cells], lambda k: table.at(rows[k].line), decimal, table.semicolons
            )[:, 0]
        given = {row.cells[end] for row in rows for end in (source, target)}
        # Among names, NA may be Namibia.
        gaps = {""} | {
            end
            for end in given - self._index.keys()
            if is_missing(end) and (self._numbered or "/" in end)
        }
        bad = np.isnan(costs) | [
            row.cells[source] in gaps or row.cells[target] in gaps for row in rows
        ]
        for k in np.flatnonzero(bad).tolist():
            line, cells = rows[k]
            column = next((i for i in (source, target) if cells[i] in gaps), cost or 0)
            if column == cost and cells[column].lower() in INFINITE:
                costs[k], bad[k] = np.inf, False
            elif len(self._report.faults) < SAMPLE:
                self._report.faults[line, column] = cells[column]
                what, why = ("the cost", "") if column == cost else ("an end", "is no vertex")
                what += f" {fault(cells[column], table.name(column), why)}"
                self._cause = self._cause or f"{table.at(line)}, {what}"
        kept, index = [row.cells for row in compress(rows, ~bad)], self._index
        ends = [index.setdefault(cells[i], len(index)) for cells in kept for i in (source, target)]
        for end in (source, target):  # as degtree exports a tree
            if (name := f"{table.name(end)}_label") in table.names:
                label = table.names.index(name)
                self._labels |= {cells[end]: cells[label] for cells in kept}
        return np.array(ends, np.intp).reshape(-1, 2), costs[~bad]

    def is_connected(self) -> bool:
        return trees.components(len(self._index), self.ends)[0] == 1

    def instance(self, count: int | None = None) -> Instance:
        """Names keep the order in which they came, and numbers their own. A file that gives the
        `count` of its vertices may have some without an edge."""
        names = list(map(vertex_name, self._index))
        labels, place = list(map(unguard, self._index)), np.arange(len(names))
        if all(map(is_whole, names)):
            numbers = np.array(names, np.int64)
            kept, first, place = np.unique(numbers, return_index=True, return_inverse=True)
            if count and len(kept) < count and kept.max(initial=0) <= count:
                return self.on(numbered(count, int(0 not in kept)), directed=True)
            labels = [unguard(self._labels.get(names[k], names[k])) for k in first.tolist()]
        if count not in (None, len(labels)):
            raise DegtreeError(f"it declares {count:,} vertices, but names {len(labels):,}.")
        vertices, ends = labelled(labels), place[self.ends]
        return of_edges(vertices, ends, self.costs, True, self._layout, self._report)

    def on(self, vertices: Vertices, directed: bool) -> Instance:
        """For a file that numbers its vertices: from 1 if they have labels, and else from 0."""
        names, first = list(map(vertex_name, self._index)), bool(vertices.labels)
        for name in names:
            if not (is_whole(name) and 0 <= int(name) - first < vertices.n):
                raise DegtreeError(f"it has {vertices.n:,} vertices, and none is {brief(name)}.")
        ends = np.array(names, np.intp)[self.ends] - first
        return of_edges(vertices, ends, self.costs, directed, self._layout, self._report)

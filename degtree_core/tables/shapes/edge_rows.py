"""Turning the rows of an edge list into ends and costs."""

import re
from collections.abc import Iterable, Iterator
from itertools import compress, islice
from typing import NamedTuple

import numpy as np

from degtree_core.costs.graph import MAX_EDGES, check_edge_count
from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import Floats, Ints, check_count
from degtree_core.model.instance import Instance
from degtree_core.tables.building import (
    VertexList,
    composed,
    doubt_near_twins,
    labelled,
    numbered,
    of_edges,
)
from degtree_core.tables.number_parser import NumberParser, fault
from degtree_core.tables.numerals import (
    INFINITE,
    is_missing,
    is_number,
    is_whole,
    without_zero_fraction,
)
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.rows import Row, is_total
from degtree_core.tables.table import SAMPLE, Table

_BATCH = 20_000


class EdgeColumns(NamedTuple):
    """Counted from 0. Without a column of costs, each edge costs 1."""

    source: int
    target: int
    cost: int | None


def is_ending(row: Row, width: int, counted: bool = False) -> bool:
    """Is this what contest files put after the edges: zeros, or a start vertex?

    Once all the edges that the file `counted` are in, any row that is too short for one will do.
    """
    if len(row.cells) > 1 and set(row.cells) in ({"0"}, {"-1"}):
        return True
    return len(row.cells) < width if counted else len(row.cells) == 1 and is_whole(row.cells[0])


class EdgeRows:
    """The rows of a table, read a batch at a time: as text, millions would fill the memory.

    `declared` is the number of edges, if the file gives it. `vertices` are names that the file
    lists apart from the edges.
    """

    def __init__(
        self,
        table: Table,
        columns: EdgeColumns,
        options: ReadOptions,
        report: Report,
        declared: int | None = None,
        vertices: Iterable[str] = (),
    ) -> None:
        self._table, self._columns, self._options, self._report = table, columns, options, report
        self._parser = NumberParser(report, options.decimal, table.semicolons, units=True)
        self._index = {name: v for v, name in enumerate(dict.fromkeys(vertices))}
        self._labels: dict[str, str] = {}
        self._cause, self.row_count = "", 0
        self._numbered = columns.source in table.mostly(is_number)
        roles = zip(("from", "to", "cost"), columns, strict=True)
        report.roles = {role: index for role, index in roles if index is not None}
        report.use("skip_bad_rows", "decimal")
        _check_length(table, columns)
        batches = [(np.empty((0, 2), np.intp), np.empty(0))]
        for batch in self._batches(declared):
            self.row_count += len(batch)
            check_edge_count(self.row_count // 2)  # each may be given both ways
            batches.append(self._read(batch))
            check_count(len(self._index))
        self.ends, self.costs = (np.concatenate(part) for part in zip(*batches, strict=True))
        if self._cause:
            report.reject(self._cause, self.row_count - len(self.costs), self.row_count, options)

    def _batches(self, declared: int | None) -> Iterator[list[Row]]:
        """The rows, up to whatever follows the edges."""
        rows, width = self._table.rows(), self._table.width
        following = list(islice(rows, 1))
        while following:
            batch = following + list(islice(rows, _BATCH))
            following = list(islice(rows, 1))
            end = -1 if declared is None else declared - self.row_count
            if 0 <= end < len(batch) and is_ending(batch[end], width, counted=True):
                self._leave_out(batch[end], more=len(batch) > end + 1 or bool(following))
                batch, following = batch[:end], []
            elif not following and self.row_count + len(batch) > 1:
                if declared is None and is_ending(batch[-1], width):
                    self._leave_out(batch.pop(), more=False)
                if batch:
                    self._check_no_total(batch)
            if batch:
                yield batch

    def _leave_out(self, row: Row, more: bool) -> None:
        which = self._table.quote(row)
        rest = "It was left out, with all that follows it." if more else "It was left out."
        text = f"{which[0].upper()}{which[1:]} stands after the edges, and is no edge. {rest}"
        self._report.note(text, line=row.line, doubt=more)

    def _check_no_total(self, batch: list[Row]) -> None:
        """A last row with the word Total is an edge only if it joins Total to a known vertex."""
        *others, (line, cells) = batch
        if not (word := next(filter(is_total, cells), None)):
            return
        sides = self._columns[:2]
        ends = {cells[i] for i in sides if i < len(cells)} - {""}
        known = {cell for row in others for i, cell in enumerate(row.cells) if i in sides}
        if len(ends) < 2 or not ends & (known | self._index.keys()):
            text = f"{self._table.unit} {line} ({brief(word)}) looks like a total: delete it."
            raise DegtreeError(text, line=line)

    def _read(self, rows: list[Row]) -> tuple[Ints, Floats]:
        table, (source, target, cost) = self._table, self._columns
        for row in (row for row in rows if len(row.cells) != table.width):
            if len(row.cells) > table.width:
                table.check_width(row, table.width)
            row.cells.extend([""] * (table.width - len(row.cells)))
        costs = np.ones(len(rows))
        if cost is not None:
            cells = [row.cells[cost] for row in rows]
            costs = self._parser.parse([cells], lambda k: table.at(rows[k].line))[:, 0]
        given = {row.cells[end] for row in rows for end in (source, target)}
        # Among names, NA may be Namibia.
        gaps = {""} | {
            end
            for end in given.difference(self._index)
            if is_missing(end) and (self._numbered or "/" in end or not end.strip("-–—"))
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

    def instance(self, count: int | None = None) -> Instance:
        """Named vertices keep the order in which they came, and numbered ones their own.

        A file that gives the `count` of its vertices may have some without an edge.
        """
        names = list(map(without_zero_fraction, self._index))
        if all(map(is_whole, names)):
            numbers = np.array(names, np.int64)
            kept, first, place = np.unique(numbers, return_index=True, return_inverse=True)
            if count and len(kept) < count and kept.max(initial=0) <= count:
                return self.on(numbered(count, int(0 not in kept)), directed=True)
            labels = [self._labels.get(names[k], names[k]) for k in first.tolist()]
        else:
            vertex: dict[str, int] = {}
            place = np.array([vertex.setdefault(composed(n), len(vertex)) for n in self._index])
            labels = list(vertex)
            doubt_near_twins(labels, self._report)
        if count not in (None, len(labels)):
            raise DegtreeError(f"it declares {count:,} vertices, but names {len(labels):,}.")
        vertices, ends = labelled(labels), place[self.ends]
        return of_edges(vertices, ends, self.costs, True, self._options, self._report)

    def on(self, vertices: VertexList, directed: bool) -> Instance:
        """The instance of a file that numbers its vertices: from 1 if they have labels, else 0."""
        names, first = list(map(without_zero_fraction, self._index)), bool(vertices.labels)
        for name in names:
            if not (is_whole(name) and 0 <= int(name) - first < vertices.n):
                raise DegtreeError(f"it has {vertices.n:,} vertices, and none is {brief(name)}.")
        ends = np.array(names, np.intp)[self.ends] - first
        return of_edges(vertices, ends, self.costs, directed, self._options, self._report)


def _check_length(table: Table, columns: EdgeColumns) -> None:
    """Refuse text with too many rows before it is parsed, which would take a minute.

    A list may have twice the rows if it gives each edge both ways, as its first rows will show.
    """
    if len(table.text) < 4 * MAX_EDGES or table.count <= MAX_EDGES:
        return
    check_edge_count(table.count // 2)
    left, right = sorted(columns[:2])
    between = r"""["' ]*+[\t,;|]?["' ]*+"""
    if right > left + 1:
        between = r"[^\n]*?"
    for row in table.sample[:: SAMPLE // 4]:
        if len(row.cells) > right and row.cells[left] != row.cells[right]:
            u, v = re.escape(row.cells[left]), re.escape(row.cells[right])
            reverse = rf"{v}(?<![\w.]{v})(?![\w.]){between}(?<![\w.]){u}(?![\w.])"
            if not re.search(reverse, table.text):
                check_edge_count(table.count)

"""Adjacency lists: a row is a vertex and its neighbours, each perhaps with a cost.

A: B C          1  2,4  3,7          A -> B(4), C(7)          A, B, 4, C, 7
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import filterfalse, pairwise
from typing import NamedTuple

from degtree_core.errors import DegtreeError
from degtree_core.model.instance import Instance
from degtree_core.notes import choosing
from degtree_core.tables.header import TITLE_ROWS, RowTests, counts_in, find_top
from degtree_core.tables.numerals import counts_up, is_number, is_whole
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.rows import Row, Typed, is_comment
from degtree_core.tables.shapes.edge_rows import EdgeColumns, EdgeRows
from degtree_core.tables.shapes.evidence import Evidence, Strength
from degtree_core.tables.table import Table, of_rows

_PUNCTUATION = r"-+>|→|[,;:=|()\[\]{}\"']|(?<=\s)-(?=\s)"
_MARKED = re.compile(r"^[^\n,;:#]{1,60}(?::|-+>|→)", re.MULTILINE)
"""A vertex that is set apart from its neighbours, as in 'A:' or 'A ->'."""
_PAIRED = re.compile(r"\w ?(?:\(|=|:) ?[-0-9]|\(\w+, ?[-0-9]|\s\w+,[-0-9][^\s,]*(?:\s|$)")
"""A neighbour that is bound to its cost, as in B(4), B=4, (B, 4) or 2,4."""
_MOST_WORDS = 400


class Lists(NamedTuple):
    """A table seen as adjacency lists."""

    table: Table
    """Each row is a vertex, and then its neighbours and costs, one to a cell."""
    costed: bool

    def neighbours(self, row: Row) -> list[str]:
        return row.cells[1 :: 1 + self.costed]


def evidence(given: Table, options: ReadOptions) -> Evidence | None:
    unlike = given.is_wide_array or bool(given.names) or _is_plain_numbers(given.as_grid)
    if unlike and options.read_as != "adjacency":
        return None
    grid = given.as_grid.edited(partial(_as_words, given.as_grid))
    rows = grid.sample
    if not rows:
        return None
    heads = {row.cells[0] for row in rows}
    named = {cell for row in rows for cell in row.cells[1:_MOST_WORDS]}

    def holds_data(k: int) -> bool:
        """Tell a list from a count of the rows below it, and from a title, which shares no vertex
        with them."""
        cells = rows[k].cells
        counts = counts_in(rows[:1]) if not k and len(cells) <= 2 else []
        if counts and counts[0] == given.count - 1:
            return bool(_MARKED.match(grid.text.lstrip()))
        related = cells[0] in named or not heads.isdisjoint(cells[1:_MOST_WORDS])
        return related or k >= TITLE_ROWS or is_whole(cells[0])

    top = find_top(rows, RowTests(lambda _: False, holds_data), options.header)
    table = grid.below(top.start if top else 0)
    if not table.sample:
        return None
    head = grid.text[:4096]
    found = Lists(table, _is_costed(table, bool(_PAIRED.search(_MARKED.sub("", head)))))
    strength = _strength(found, marked=2 * len(_MARKED.findall(head)) > head.count("\n"))
    remedy = choosing(read_as="adjacency")
    build, line = partial(_read, found, options), table.sample[0].line
    return Evidence("adjacency", strength, build, "adjacency lists", line, (remedy,))


def _is_plain_numbers(grid: Table) -> bool:
    """Is this a wide square or triangle of numbers, whose rows grow by 0, 1 or −1 cells?"""
    rows = grid.sample[TITLE_ROWS:]
    regular = len({len(b.cells) - len(a.cells) for a, b in pairwise(rows)}) == 1
    return regular and grid.width > 50 and is_number(rows[0].cells[-1])


def _as_words(grid: Table, rows: Iterable[Row]) -> Iterator[Row]:
    """Cut the rows at all punctuation. Spaces cut too, unless the vertices' own names have them.

    In 'New York: Boston 215', only the line itself still shows where a name ends.
    """
    if grid.spaced and (marked := _MARKED.findall(grid.text[:4096])):
        heads = [mark.rstrip(":->→").split() for mark in marked]
    else:
        heads = [re.split(_PUNCTUATION, row.cells[0])[0].split() for row in grid.sample[1:]]
    spaced_names = any(len(head) > 1 and not is_number(head[-1]) for head in heads)
    lines = grid.text.split("\n") if spaced_names and grid.spaced else []
    before_cost = r"\s(?=-?[0-9][0-9.]*\s*(?:[,;)]|$))"
    cut = re.compile(rf"{_PUNCTUATION}|{before_cost if spaced_names else '[ ]'}").split

    def words(cell: str) -> list[str]:
        whole = isinstance(cell, Typed) or cell.isalnum() or (grid.semicolons and is_number(cell))
        return [cell] if whole else [word for part in cut(cell) if (word := part.strip())]

    for line, cells in filterfalse(is_comment, rows):
        cells = [lines[line - 1]] if lines else cells
        if found := [word for cell in cells for word in words(cell)]:
            yield Row(line, found)


def _is_costed(table: Table, paired: bool) -> bool:
    """Is every second word a cost? Among whole numbers, punctuation may show that, or else an edge
    that is listed at both its ends with the same cost."""
    tails = [row.cells[1 : _MOST_WORDS + 1] for row in table.sample]
    costs = [cell for tail in tails for cell in tail[1::2]]
    if not costs or 4 * sum(map(is_number, costs)) < 3 * len(costs):
        return False
    if paired or not all(is_whole(cell) for tail in tails for cell in tail):
        return True
    if any(len(tail) % 2 for tail in tails):
        return False
    heads = {row.cells[0] for row in table.sample}
    if table.is_short and not heads.issuperset(costs):
        return heads.issuperset(cell for tail in tails for cell in tail[::2])
    arcs = {
        (row.cells[0], v): cost
        for row, tail in zip(table.sample, tails, strict=True)
        for v, cost in zip(tail[::2], tail[1::2], strict=True)
    }
    back = [arcs.get((v, u)) == cost for (u, v), cost in arcs.items() if v in heads]
    return bool(back) and all(back)


def _strength(found: Lists, marked: bool) -> Strength:
    """Lists in which each edge stands at both its ends are no chance. Lists that give it once must
    be `marked` with a colon or arrow, or differ in length."""
    table = found.table
    lists = {row.cells[0]: found.neighbours(row)[:_MOST_WORDS] for row in table.sample}
    arcs = {(u, v) for u, neighbours in lists.items() for v in neighbours}
    names = {name for arc in arcs for name in arc}
    if (
        len(lists) < max(3 - marked, len(table.sample))
        or len(arcs) < 2
        or any(u == v for u, v in arcs)
    ):
        return Strength.IF_ASKED
    numbered = all(map(is_whole, names))
    if not numbered and any(map(is_number, names)):
        return Strength.IF_ASKED
    inner = [(u, v) for u, v in arcs if v in lists]
    lengths = {len(neighbours) for neighbours in lists.values()}
    if len(inner) > 3 and all((v, u) in arcs for u, v in inner):
        closed = len(inner) == len(arcs) or not table.is_short
        if closed and (marked or len(lengths) > 1 or not numbered):
            return Strength.DECLARED if max(lengths) > 1 else Strength.POSSIBLE
        if closed and max(lengths) > 1:
            return Strength.LIKELY if len(lists) > 5 else Strength.POSSIBLE
    if not table.is_short:
        listed = numbered and counts_up(list(lists)) and max(map(int, names)) <= table.count
        return Strength.LIKELY if len(lengths) > 2 and (listed or marked) else Strength.IF_ASKED
    if not numbered:
        if marked and 2 * len(inner) >= len(arcs):
            return Strength.CLEAR
        return (
            Strength.LIKELY
            if inner and len(lengths) > 1 and max(lengths) > 1
            else Strength.IF_ASKED
        )
    if len(lengths) > 1 and max(lengths) > 1 and max(map(int, names)) <= len(names):
        return Strength.LIKELY if marked or len(inner) == len(arcs) else Strength.POSSIBLE
    return Strength.IF_ASKED


def _read(found: Lists, options: ReadOptions, report: Report) -> Instance:
    table, costed = found
    report.table = replace(table, width=max(len(row.cells) for row in table.sample)).first_rows()
    if not options.read_as and not report.doubtful:
        what = "each with its cost" if costed else "with no costs, so each edge costs 1"
        report.note(f"Each row was read as a vertex and its neighbours, {what}.")
    elif not costed:
        report.note("The neighbours have no costs, so each edge costs 1.")
    if title := [row for row in table.above if not counts_in([row])]:
        report.note(f"Above the lists, {table.quote(title[0])} was skipped.", line=title[0].line)

    def arcs() -> Iterator[Row]:
        for row in table.rows():
            vertex, *rest = row.cells
            if costed and len(rest) % 2:
                text = f"{table.quote(row)} has a neighbour without a cost."
                raise DegtreeError(text, line=row.line)
            costs = rest[1::2] if costed else ["1"] * len(rest)
            for neighbour, cost in zip(found.neighbours(row), costs, strict=True):
                yield Row(row.line, [vertex, neighbour, cost])

    edges = replace(of_rows(arcs, unit=table.unit, separator=table.separator), width=3)
    heads = [row.cells[0] for row in table.rows()]
    instance = EdgeRows(edges, EdgeColumns(0, 1, 2), options, report, vertices=heads).instance()
    report.roles = {}
    return instance

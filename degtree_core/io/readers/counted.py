"""Plain numbers under a line that counts them: Triangle, Concorde, qhull and OR-Library."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from degtree_core.geometry.points import check_count
from degtree_core.io.readers.cells import check_declared, numbered_lines
from degtree_core.io.readers.delimited import read_delimited
from degtree_core.tables.choices import Layout, Report
from degtree_core.tables.numerals import is_whole
from degtree_core.tables.table import Row, Table, of_columns, of_nodes

_LONE_COUNT = re.compile(r"^[ \t]*([0-9]{1,9})[ \t]*(?:#.*)?$", re.MULTILINE)
_FILLED_LINE = re.compile(r"^[ \t]*[^#\s]", re.MULTILINE)


def _rows(text: str) -> Iterator[Row]:
    """Cells between spaces, up to any #."""
    for number, line in numbered_lines(text):
        if cells := line.partition("#")[0].split():
            yield Row(number, cells)


def _start(text: str) -> tuple[list[int], Row] | None:
    """The first line, if it is whole numbers, and the row under it."""
    rows = list(islice(_rows(text[:65_536]), 2))
    if len(rows) < 2 or not all(map(is_whole, rows[0].cells)):
        return None
    return list(map(int, rows[0].cells)), rows[1]


def read_triangle(text: str, layout: Layout, report: Report) -> Table | None:
    """J. R. Shewchuk's .node and .poly: 'points 2 attributes markers', then numbered rows."""
    match _start(text):
        case [count, 2, attributes, (0 | 1) as markers], Row(_, ["0" | "1", *rest]) if (
            count > 1 and len(rest) == 2 + attributes + markers and layout.header is None
        ):
            check_count(count)
        case _:
            return None
    nodes = list[Row]()
    for row in islice(_rows(text), 1, None):
        if len(nodes) == count and len(row.cells) <= 2:
            report.note(f"The segments and holes, from line {row.line} on, are not used.")
            break
        nodes.append(row)
        check_count(len(nodes))
    check_declared(count, len(nodes))
    return of_nodes(nodes, 1 + len(rest))


def read_concorde(text: str, layout: Layout, report: Report) -> Table | None:
    """Concorde's .qs: a line 'points edges', the points, then the edges with their lengths."""
    match _start(text):
        case [count, edges], Row(_, [_, _]) if edges and len(_last_line(text).split()) == 3:
            check_count(count)
        case _:
            return None
    rows = _rows(text)
    points = list(islice(rows, 1, count + 1))
    if {len(row.cells) for row in points} != {2} or [len(row.cells) for row in rows] != [3] * min(
        edges, len(text)
    ):
        return None
    report.note(f"The edges, after line {points[-1].line}, are not used.")
    columns = [[row.cells[axis] for row in points] for axis in (0, 1)]
    return of_columns(("x", "y"), columns, [row.line for row in points], fixed=True)


def _last_line(text: str) -> str:
    return text[-1000:].rstrip().rpartition("\n")[2]


def read_blocks(text: str, layout: Layout, report: Report) -> Table | None:
    """One or more blocks of points, each under its count. One more number may stand first: of
    the blocks in OR-Library's estein files, or of the dimensions, with a remark, for qhull."""
    rows = list(islice(_rows(text[:65_536]), 2))
    if len(rows) < 2 or not is_whole(rows[0].cells[0]):
        return None
    first, second = rows
    led = len(second.cells) == 1 and is_whole(second.cells[0])
    if len(first.cells) > 1 and not (led and first.cells[1][0].isalpha()):
        return None
    counts = list(_LONE_COUNT.finditer(text))[led and len(first.cells) == 1 :]
    if len(counts) < 2 - led:
        return None
    lead = int(first.cells[0])
    part = report.pick([f"{int(count[1]):,} points" for count in counts], "instance", layout.part)
    start, end = counts[part].end(), counts[part + 1].start() if counts[part + 1 :] else len(text)
    block, declared = text[start:end], int(counts[part][1])
    held = sum(1 for _ in _FILLED_LINE.finditer(block))
    if led and len(counts) == 1 and lead == held != declared:
        lead, declared = declared, lead
    check_count(declared)
    if led and lead != len(counts) and (lead, len(counts)) != (2, 1):
        report.doubt(
            f"Line {first.line} or {second.line} gives the number {lead:,}, which counts neither "
            f"the points nor the file's {len(counts):,} sets of them. It was not used."
        )
    above = text.count("\n", 0, start)
    check_declared(declared, held, f"line {above + 1}")
    report.source += f"-{part + 1}" if len(counts) > 1 else ""
    return read_delimited("\n" * above + block, replace(layout, header=False), report)

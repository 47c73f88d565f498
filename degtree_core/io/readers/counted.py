"""Plain numbers under a line that counts them: Triangle, Concorde, qhull and OR-Library."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from degtree_core.geometry.points import check_count
from degtree_core.io.readers.cells import check_declared, numbered_lines
from degtree_core.io.readers.delimited import read_delimited
from degtree_core.model.words import counted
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


def _start(text: str) -> list[list[str]]:
    """The first two rows, if the text starts with a whole number."""
    rows = [row.cells for row in islice(_rows(text[:65_536]), 2)]
    return rows if len(rows) == 2 and is_whole(rows[0][0]) else [[], []]


def read_triangle(text: str, layout: Layout, report: Report) -> Table | None:
    """J. R. Shewchuk's .node and .poly: 'points 2 attributes markers', then numbered rows."""
    top, node = _start(text)
    if len(top) != 4 or not all(map(is_whole, top)) or layout.header is not None:
        return None
    count, dimensions, attributes, markers = map(int, top)
    shaped = dimensions == 2 and markers < 2 and len(node) == 3 + attributes + markers
    if not shaped or count < 2 or node[0] not in ("0", "1"):
        return None
    check_count(count)
    nodes = list[Row]()
    for row in islice(_rows(text), 1, None):
        if len(nodes) == count and len(row.cells) <= 2:
            report.note(f"The segments and holes, from line {row.line} on, are not used.")
            break
        nodes.append(row)
        check_count(len(nodes))
    check_declared(count, len(nodes))
    return of_nodes(nodes, len(node))


def read_concorde(text: str, layout: Layout, report: Report) -> Table | None:
    """Concorde's .qs: a line 'points edges', the points, then the edges with their lengths."""
    (top, point), last = _start(text), text[-1000:].rstrip().rpartition("\n")[2].split()
    if (len(top), len(point), len(last)) != (2, 2, 3) or not is_whole(top[1]):
        return None
    check_count(count := int(top[0]))
    points = list(islice(rows := _rows(text), 1, count + 1))
    edges = Counter(len(row.cells) for row in rows)
    if {len(row.cells) for row in points} != {2} or edges != {3: int(top[1])}:
        return None
    report.note(f"The edges, after line {points[-1].line}, are not used.")
    columns = [[row.cells[axis] for row in points] for axis in (0, 1)]
    return of_columns(("x", "y"), columns, [row.line for row in points], fixed=True)


def read_blocks(text: str, layout: Layout, report: Report) -> Table | None:
    """One or more blocks of points, each under its count. One more number may stand first: of
    the blocks in OR-Library's estein files, or of the dimensions, with a remark, for qhull."""
    first, second = _start(text)
    led = len(second) == 1 and is_whole(second[0])
    if not first or (len(first) > 1 and not (led and first[1][0].isalpha())):
        return None
    counts, lead = list(_LONE_COUNT.finditer(text))[led and len(first) == 1 :], int(first[0])
    if len(counts) < 2 - led:
        return None
    sizes = [int(count[1]) for count in counts]
    part = report.pick([counted(size, "point") for size in sizes], "instance", layout.part)
    start, end = counts[part].end(), counts[part + 1].start() if counts[part + 1 :] else len(text)
    block, declared = text[start:end], sizes[part]
    held = sum(1 for _ in _FILLED_LINE.finditer(block))
    if led and len(counts) == 1 and lead == held != declared:
        lead, declared = declared, lead
    check_count(declared)
    if led and lead != len(counts) and (lead, len(counts)) != (2, 1):
        report.doubt(f"The {lead:,} at the top counts neither points nor sets, and was not used.")
    above = text.count("\n", 0, start)
    check_declared(declared, held, f"line {above + 1}")
    report.source += f"-{part + 1}" if len(counts) > 1 else ""
    return read_delimited("\n" * above + block, replace(layout, header=False), report)

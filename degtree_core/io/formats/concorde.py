"""Concorde's .qs: a line 'points edges', the points, and then the edges with their lengths."""

from collections import Counter
from itertools import islice

from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import check_count
from degtree_core.tables.numerals import is_whole
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.rows import word_rows
from degtree_core.tables.table import Table, of_columns


def signature(text: str) -> bool:
    """Two counts, as many pairs as the first one says, and a last line that is an edge."""
    rows = word_rows(text[:65_536].rpartition("\n")[0] if len(text) > 65_536 else text)
    top, last = next(rows, None), text[-1000:].rstrip().rpartition("\n")[2].split()
    if not top or (len(top.cells), len(last)) != (2, 3):
        return False
    if not all(map(is_whole, top.cells + last[:2])):
        return False
    widths = [len(row.cells) for row in islice(rows, min(int(top.cells[0]) + 1, 200))]
    return len(widths) > 1 and widths == ([2] * min(int(top.cells[0]), 200) + [3])[: len(widths)]


def read(text: str, options: ReadOptions, report: Report) -> Table:
    rows = word_rows(text)
    n, m = map(int, next(rows).cells)
    check_count(n)
    points = list(islice(rows, n))
    edges = Counter(len(row.cells) for row in rows)
    if {len(row.cells) for row in points} != {2} or edges != {3: m}:
        raise DegtreeError(f"it lacks the {n:,} points and {m:,} edges that it declares.")
    report.note(f"The edges, after line {points[-1].line}, are not used.")
    columns = [[row.cells[axis] for row in points] for axis in (0, 1)]
    return of_columns(("x", "y"), columns, [row.line for row in points], holds="points")

"""One or more blocks of points, each under a line that counts it.

One more number may stand first: that of the blocks in OR-Library's estein files, or that of the
dimensions, with a remark, for qhull.
"""

import re
from dataclasses import replace
from functools import partial
from itertools import islice

from degtree_core.geometry.points import check_count
from degtree_core.model.instance import Instance
from degtree_core.model.words import counted
from degtree_core.notes import choosing
from degtree_core.tables.numerals import is_whole
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.rows import has_point, word_rows
from degtree_core.tables.shapes.evidence import Evidence, Strength
from degtree_core.tables.shapes.points import read_points
from degtree_core.tables.splitting import split
from degtree_core.tables.table import Table, check_declared

_LONE_COUNT = re.compile(r"^[ \t]*([0-9]{1,9})[ \t]*(?:#.*)?$", re.MULTILINE)
_FILLED_LINE = re.compile(r"^[ \t]*[^#\s]", re.MULTILINE)


def evidence(table: Table, options: ReadOptions) -> Evidence | None:
    rows = list(islice(word_rows(table.text[:65_536]), 2))
    if len(rows) < 2 or not is_whole(rows[0].cells[0]) or not any(map(has_point, table.sample)):
        return None
    first, second = (row.cells for row in rows)
    led = len(second) == 1 and is_whole(second[0])
    if len(first) > 1 and not (led and first[1][0].isalpha()):
        return None
    counts = list(_LONE_COUNT.finditer(table.text))[led and len(first) == 1 :]
    if len(counts) < 2 - led:
        return None
    build = partial(_read, table.text, counts, int(first[0]) if led else None, options)
    remedies = (choosing(read_as="points"),)
    return Evidence("points", Strength.LIKELY, build, "points", rows[0].line, remedies)


def _read(
    text: str, counts: list[re.Match[str]], lead: int | None, options: ReadOptions, report: Report
) -> Instance:
    """`lead` is the number above the first count, if there is one."""
    sizes = [int(count[1]) for count in counts]
    part = report.pick([counted(size, "point") for size in sizes], "instance", options.part)
    start, end = counts[part].end(), counts[part + 1].start() if counts[part + 1 :] else len(text)
    block, declared = text[start:end], sizes[part]
    held = sum(1 for _ in _FILLED_LINE.finditer(block))
    if len(counts) == 1 and lead == held != declared:
        lead, declared = declared, held
    check_count(declared)
    if lead not in (None, len(counts)) and (lead, len(counts)) != (2, 1):
        report.doubt(f"The {lead:,} at the top counts neither points nor sets, and was not used.")
    above = text.count("\n", 0, start)
    check_declared(declared, held, f"line {above + 1}")
    report.source += f"-{part + 1}" if len(counts) > 1 else ""
    return read_points(split("\n" * above + block, options), replace(options, header=False), report)

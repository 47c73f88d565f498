"""M. M. Solomon's vehicle routing problems. The depot is customer 0."""

import re

from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.rows import word_rows
from degtree_core.tables.table import Table, of_nodes

_HEADER = re.compile(
    r"^[ \t\xa0]*CUST\s+NO\.?\s+XCOORD\.?\s+YCOORD.*", re.IGNORECASE | re.MULTILINE
)


def signature(text: str) -> bool:
    return _HEADER.search(text, 0, 65_536) is not None


def read(text: str, options: ReadOptions, report: Report) -> Table:
    header = _HEADER.search(text)
    assert header
    report.source = text[: header.start()].strip().partition("\n")[0].strip() or report.source
    return of_nodes(word_rows(text[header.end() :], text.count("\n", 0, header.end()) + 1))

"""J. R. Shewchuk's .node and .poly: a line 'points 2 attributes markers', then numbered rows."""

from itertools import islice

from degtree_core.geometry.points import check_count
from degtree_core.tables.numerals import is_whole
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.rows import Row, word_rows
from degtree_core.tables.splitting import split
from degtree_core.tables.table import Table, check_declared, of_nodes


def signature(text: str) -> bool:
    rows = [row.cells for row in islice(word_rows(text[:65_536]), 2)]
    if len(rows) < 2 or len(rows[0]) != 4 or not all(map(is_whole, rows[0])):
        return False
    count, dimensions, attributes, markers = map(int, rows[0])
    shaped = dimensions == 2 and markers < 2 and len(rows[1]) == 3 + attributes + markers
    return shaped and count > 1 and rows[1][0] in ("0", "1")


def read(text: str, options: ReadOptions, report: Report) -> Table:
    if options.header is not None:  # the user knows what the first line is
        return split(text, options)
    rows = word_rows(text)
    check_count(count := int(next(rows).cells[0]))
    nodes = list[Row]()
    for row in rows:
        if len(nodes) == count and len(row.cells) <= 2:
            report.note(f"The segments and holes, from line {row.line} on, are not used.")
            break
        nodes.append(row)
        check_count(len(nodes))
    check_declared(count, len(nodes))
    return of_nodes(nodes, len(nodes[0].cells))

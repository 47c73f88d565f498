"""The graphs of the DIMACS challenges: a line `p edge n m`, and then edges `e` or arcs `a`."""

import re

from degtree_core.io.benchmarks import lettered_edges
from degtree_core.model.instance import Instance
from degtree_core.tables.building import numbered
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report

_PROBLEM = re.compile(r"(?:\s*+[c#](?:[^\w\n].*+)?\n)*+\s*+p\s+\w+\s+([0-9]{1,12})\s+([0-9]{1,12})")


def signature(text: str) -> bool:
    return _PROBLEM.match(text, 0, 65_536) is not None


def read(text: str, options: ReadOptions, report: Report) -> Instance:
    found = _PROBLEM.match(text)
    assert found
    directed = re.search(r"^[ \t]*a\s", text, re.MULTILINE) is not None
    if re.search(r"^[ \t]*[nv][ \t]+[0-9]", text, re.MULTILINE):
        report.note("The lines that describe vertices were not used.")
    return lettered_edges(text, numbered(int(found[1])), int(found[2]), directed, options, report)

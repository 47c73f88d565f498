"""networkx's edge list, in which a dictionary follows the two ends: `a b {'weight': 4}`."""

import re
from collections.abc import Iterator
from itertools import islice

from degtree_core.errors import DegtreeError, brief
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.rows import Row, lines_of
from degtree_core.tables.table import SAMPLE, Table, of_rows

_NAME = r"[^\s,;=\[\]{}()\"']"
_EDGE = re.compile(
    rf"\s*+(?:({_NAME}++)\s+({_NAME}++)\s+|({_NAME}[^\t,;=:{{]*+)[\t,;]([^\t,;=:{{]++)[\t,;] ?)"
    r"""\"?\{((?:['"].*)?)\}"?\s*"""
)
_ATTRIBUTE = re.compile(r"""['"]([^'"]+)['"]:\s*(?:np\.\w+\()?('[^']*'|"[^"]*"|[^,;\t{}()]*)""")


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(lines_of(text), 1):
        if line.strip() and not line.lstrip().startswith("#"):
            yield number, line


def signature(text: str) -> bool:
    """Most of the first lines are such edges. The others may be a title."""
    first = [_EDGE.fullmatch(line) for _, line in islice(_lines(text[:65_536]), 20)]
    return 2 * sum(map(bool, first)) > len(first)


def read(text: str, options: ReadOptions, report: Report) -> Table:
    """A table with a column for each attribute that the first edges have."""
    first = list(islice(_lines(text), SAMPLE))
    title = next(k for k, (_, line) in enumerate(first) if "{" in line)
    keys = list({key: None for _, line in first for key, _ in _ATTRIBUTE.findall(line)})
    if "weight" not in keys and "'weight':" in text:
        keys.append("weight")

    def rows() -> Iterator[Row]:
        for number, line in islice(_lines(text), title, None):
            if not (edge := _EDGE.fullmatch(line)):
                raise DegtreeError(f"line {number} ({brief(line)}) is no edge.", line=number)
            about = dict(_ATTRIBUTE.findall(edge[5]))
            ends = [edge[1] or edge[3].strip(), edge[2] or edge[4].strip()]
            yield Row(number, ends + [about.get(key, "").strip("'\" ") for key in keys])

    if title:
        report.note(f"What stands above line {first[title][0]} is no edge, and was skipped.")
    return of_rows(rows, names=["from", "to", *keys], is_parsed=True, holds="edges", text=text)

"""Pajek's .net, through networkx.

networkx reads only the form that it writes itself, so the file is first brought into that form.
"""

import re
import shlex
from collections.abc import Iterator

from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import check_count
from degtree_core.io.networks import graph_instance, of_networkx
from degtree_core.model.instance import Instance
from degtree_core.tables.number_parser import is_float
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.rows import Row, lines_of
from degtree_core.tables.table import Table

_START = re.compile(
    r"(?:\s*+(?:%|\*network\b).*+)*+\s*+\*vertices[ \t]+([0-9]{1,12})", re.IGNORECASE
)
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_SECTIONS = ("*vertices", "*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")


def signature(text: str) -> bool:
    return _START.match(text, 0, 65_536) is not None


def read(text: str, options: ReadOptions, report: Report) -> Instance | Table:
    import networkx  # slow to import

    start = _START.match(text)
    assert start
    check_count(n := int(start[1]))
    if name := re.search(r'^\s*\*network[ \t]+"?([^"\n]+)', start[0], re.I | re.M):
        report.source = name[1].strip()
    vertices = {str(v): f"{v} {v}" for v in range(1, n + 1)}
    links, directed, matrix_rows = list[list[str]](), False, 0
    for section, (line, words) in _rows(text, report):
        ends = words[:1] if section == "*vertices" else words[: None if "list" in section else 2]
        for end in () if section == "*matrix" else ends:
            if end not in vertices:
                raise DegtreeError(f"line {line} names {brief(end)}, but it has {n:,} vertices.")
        directed |= section in ("*arcs", "*arcslist", "*matrix")
        if section == "*vertices":
            vertices[words[0]] = _vertex_line(words)
        elif section == "*matrix":  # where 0 is no edge
            matrix_rows += 1
            costs = enumerate(words, 1)
            links += ([str(matrix_rows), str(v), c] for v, c in costs if c.strip("0."))
        elif "list" in section:
            links += ([words[0], end] for end in words[1:])
        elif len(words) < 2:
            raise DegtreeError(f"line {line} has an edge with only one end.")
        else:  # words such as 'c Red' may follow the cost, or stand in its place
            links.append(words[: 2 if len(words) > 3 and not is_float(words[2]) else 3])
        if links and links[-1][2:] and not is_float(links[-1][2]):
            raise DegtreeError(f"on line {line}, the cost {brief(links[-1][2])} is no number.")
    # Where some edges have a cost, Pajek gives the others 1.
    default = ["1"] if any(link[2:] for link in links) else []
    edges = (" ".join([*link, *default][:3]) for link in links)
    found = networkx.parse_pajek([f"*vertices {n}", *vertices.values(), "*arcs", *edges])
    return graph_instance(of_networkx(found)._replace(directed=directed), options, report)


def _rows(text: str, report: Report) -> Iterator[tuple[str, Row]]:
    """The words of each line of the first network, with the section that the line is in."""
    section = ""
    for number, line in enumerate(lines_of(text), 1):
        words = [quoted or bare for quoted, bare in _WORD.findall(line)]
        if not words or line.lstrip().startswith("%"):
            continue
        if not line.lstrip().startswith("*"):
            yield section, Row(number, words)
        elif section and words[0].lower() not in _SECTIONS[1:]:
            report.note(f"From line {number} ({brief(words[0])}) on, the file was not used.")
            return
        elif words[0].lower() in _SECTIONS:
            section = words[0].lower()


def _vertex_line(words: list[str]) -> str:
    """networkx merges vertices that share a label, so the label goes into an attribute."""
    number, label = words[0], words[1] if words[1:] else words[0]
    placed = len(words) > 3 and is_float(words[2]) and is_float(words[3])
    x, y = words[2:4] if placed else ("-", "-")
    return shlex.join([number, number, x, y, "ellipse", "label", label])

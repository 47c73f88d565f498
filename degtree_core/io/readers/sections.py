"""Benchmarks whose coordinates stand in a named section: TSPLIB, SteinLib and Solomon's."""

import re
from collections.abc import Iterator

from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import check_count
from degtree_core.io.readers.cells import check_declared, numbered_lines
from degtree_core.tables.choices import Layout, Report
from degtree_core.tables.table import Row, Table, of_nodes

_HEAD = 65_536
_BY_LINE = re.IGNORECASE | re.MULTILINE
_TSPLIB = re.compile(
    r"^[ \t]*(?:(?:NODE_COORD|DISPLAY_DATA|EDGE_WEIGHT)_SECTION\b|EDGE_WEIGHT_TYPE[ \t]*:)",
    _BY_LINE,
)
_KEYWORD = re.compile(r"([A-Za-z_]+)\s*(?::\s*(.*))?")
_COORDINATES = ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION")
_STEINLIB = re.compile(r"^[ \t]*(?:33D32945|SECTION[ \t]+(?:Graph|Coordinates)[ \t]*$)", _BY_LINE)
_SOLOMON = re.compile(r"^[ \t\xa0]*CUST\s+NO\.?\s+XCOORD\.?\s+YCOORD.*", _BY_LINE)


def read_tsplib(text: str, layout: Layout, report: Report) -> Table | None:
    """G. Reinelt, ORSA Journal on Computing 3(4), 1991."""
    if not _TSPLIB.search(text, 0, _HEAD):
        return None
    header, sections = _split(text)
    used = next((section for section in _COORDINATES if section in sections), None)
    if used is None:
        holds = "only a distance matrix and " if "EDGE_WEIGHT_SECTION" in sections else ""
        raise DegtreeError(f"it has {holds}no coordinates.")
    rows = (_node(number, line, line.split()) for number, line in sections[used])
    table, report.source = of_nodes(rows), header.get("NAME") or report.source
    for section in sections.keys() - {*_COORDINATES, "EDGE_WEIGHT_SECTION"}:
        report.note(f"The file's {section[:-8][:40].lower().replace('_', ' ')} were not used.")
    if "DIMENSION" in header:
        check_declared(int(header["DIMENSION"]), len(sections[used]))
    if not sections[used]:
        raise DegtreeError(f"its {used} is empty.")
    metric = header.get("EDGE_WEIGHT_TYPE", "EUC_2D").upper()
    if used == "DISPLAY_DATA_SECTION":
        report.note("The file's display coordinates are used, with plain Euclidean distance.")
    elif metric != "EUC_2D":
        report.note(f"The file names the {metric[:20]} metric; plain Euclidean distance is used.")
    return table


def _split(text: str) -> tuple[dict[str, str], dict[str, list[tuple[int, str]]]]:
    header: dict[str, str] = {}
    sections: dict[str, list[tuple[int, str]]] = {}
    current: list[tuple[int, str]] | None = None
    for number, line in numbered_lines(text):
        keyword = _KEYWORD.fullmatch(line) if line[0].isalpha() else None
        key = keyword[1].upper() if keyword else ""
        if key == "EOF":
            break
        if key.endswith("_SECTION"):
            current = sections.setdefault(key, []) if key in _COORDINATES else None
            sections.setdefault(key, [])
        elif keyword and keyword[2] is not None:
            header[key] = keyword[2]
            if key == "DIMENSION":
                _count(keyword[2], f"DIMENSION on line {number}")
        elif current is not None:
            current.append((number, line))
            check_count(len(current))
    return header, sections


def read_steinlib(text: str, layout: Layout, report: Report) -> Table | None:
    """The STP format of T. Koch, A. Martin and S. Voß's library of Steiner tree problems."""
    if not _STEINLIB.search(text, 0, _HEAD):
        return None
    rows, declared, title, section = list[Row](), None, "", ""
    for number, line in numbered_lines(text):
        word, *rest = line.split()
        word = word.lower()
        if word in ("section", "end", "eof"):
            section = " ".join(rest).lower()
        elif (section, word) == ("graph", "nodes"):
            declared = _count(" ".join(rest), f"Nodes on line {number}")
        elif section.startswith("comment") and word == "name":
            title = " ".join(rest).strip('"')
        elif section == "coordinates" and not word.startswith("#"):
            rows.append(_node(number, line, rest if word == "dd" else []))
            check_count(len(rows))
    if not rows:
        raise DegtreeError("it has a graph but no coordinates.")
    if declared is not None:
        check_declared(declared, len(rows))
    report.note("Every node is a point; the file's edges and terminals are not used.")
    report.source = title or report.source
    return of_nodes(rows)


def read_solomon(text: str, layout: Layout, report: Report) -> Table | None:
    """M. M. Solomon's vehicle routing problems. The depot is customer 0."""
    header = _SOLOMON.search(text, 0, _HEAD)
    if not header:
        return None
    start = text.count("\n", 0, header.end()) + 1

    def rows() -> Iterator[Row]:
        width = 0
        for number, line in numbered_lines(text[header.end() :], start):
            cells = line.split()
            width = width or len(cells)
            yield _node(number, line, cells[:3] if len(cells) == width else [])

    report.source = text[: header.start()].strip().partition("\n")[0].strip() or report.source
    return of_nodes(rows())


def _node(number: int, line: str, cells: list[str]) -> Row:
    if len(cells) != 3:
        raise DegtreeError(f"line {number} must be a node's number, x and y, not {brief(line)}.")
    return Row(number, cells)


def _count(cell: str, what: str) -> int:
    if not re.fullmatch(r"[0-9]{1,18}", cell):
        raise DegtreeError(f"the {what} is {brief(cell)}, not a count.")
    check_count(int(cell))
    return int(cell)

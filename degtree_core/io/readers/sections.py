"""Benchmarks whose coordinates stand in a named section: TSPLIB, SteinLib and Solomon's."""

import re

from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import check_count
from degtree_core.io.readers.cells import check_declared, numbered_lines
from degtree_core.tables.choices import Layout, Report
from degtree_core.tables.table import Row, Table, of_nodes

HEAD = 65_536
BY_LINE = re.IGNORECASE | re.MULTILINE
TSPLIB = re.compile(
    r"^[ \t]*(?:(?:NODE_COORD|DISPLAY_DATA|EDGE_WEIGHT)_SECTION\b|EDGE_WEIGHT_TYPE[ \t]*:)", BY_LINE
)
_KEYWORD = re.compile(r"([A-Za-z_]+)\s*(?::\s*(.*))?")
_COORDINATES = ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION")
STEINLIB = re.compile(r"^[ \t]*(?:33D32945|SECTION[ \t]+(?:Graph|Coordinates)[ \t]*$)", BY_LINE)
_METRICS = {"EUC_2D": "rounded", "EUC_3D": "rounded", "CEIL_2D": "ceiling"}
_SOLOMON = re.compile(r"^[ \t\xa0]*CUST\s+NO\.?\s+XCOORD\.?\s+YCOORD.*", BY_LINE)


def read_tsplib(text: str, layout: Layout, report: Report) -> Table | None:
    """G. Reinelt, ORSA Journal on Computing 3(4), 1991."""
    if not TSPLIB.search(text, 0, HEAD):
        return None
    header, sections = tsplib_parts(text, report)
    lines = next(filter(None, map(sections.get, _COORDINATES)), None)
    if lines is None:
        raise DegtreeError("it has no coordinates.")
    if "DIMENSION" in header:
        check_declared(int(header["DIMENSION"]), len(lines))
    metric = header.get("EDGE_WEIGHT_TYPE", "EUC_2D").upper()
    if "EDGE_WEIGHT_SECTION" in sections:
        report.note("The file's display coordinates are used, with plain Euclidean distance.")
    elif not (metric.startswith("EUC_") or layout.metric):
        used = "plain Euclidean distance is used (--metric file uses the file's own)"
        report.note(f"The file names the {metric[:20]} metric; {used}.")
    solid = metric.endswith("3D") or header.get("NODE_COORD_TYPE") == "THREED_COORDS"
    return of_nodes(lines, 4 if solid else 3, solid, metric=_METRICS.get(metric, metric.lower()))


def tsplib_parts(text: str, report: Report) -> tuple[dict[str, str], dict[str, list[Row]]]:
    """The header, and the sections, of which only those of coordinates keep their rows."""
    header, sections, section = dict[str, str](), dict[str, list[Row]](), ""
    for number, line in numbered_lines(text):
        keyword = _KEYWORD.fullmatch(line) if line[0].isalpha() else None
        key = keyword[1].upper() if keyword else ""
        if key == "EOF":
            break
        if key.endswith("_SECTION"):
            sections.setdefault(section := key, [])
            if key not in (*_COORDINATES, "EDGE_WEIGHT_SECTION"):
                what = key[:-8][:40].lower().replace("_", " ")
                report.note(f"The file's {what} {'were' if what[-1:] == 's' else 'was'} not used.")
        elif keyword and keyword[2] is not None:
            header[key] = keyword[2]
            if key == "DIMENSION":
                _count(keyword[2], f"DIMENSION on line {number}")
        elif section in _COORDINATES:
            sections[section].append(Row(number, line.split()))
            check_count(len(sections[section]))
    report.source = header.get("NAME") or report.source
    return header, sections


def read_steinlib(text: str, layout: Layout, report: Report) -> Table | None:
    """The STP format of T. Koch, A. Martin and S. Voß's library of Steiner tree problems."""
    if not STEINLIB.search(text, 0, HEAD):
        return None
    lines = (Row(number, line.split()) for number, line in numbered_lines(text))
    rows = [Row(line, cells[1:]) for line, cells in lines if cells[0].upper() in ("DD", "DDD")]
    if not rows:
        raise DegtreeError("it has no coordinates.")
    if declared := re.search(r"^[ \t]*Nodes[ \t]+(.*\S)", text, BY_LINE):
        check_declared(_count(declared[1], "count of Nodes"), len(rows))
    report.source = steinlib_name(text) or report.source
    report.note("Every node is a point; the file's edges and terminals are not used.")
    return of_nodes(rows, solid=len(rows[0].cells) == 4)


def steinlib_name(text: str) -> str:
    found = re.search(r'^[ \t]*Name[ \t]+"?([^"\n]+)', text[:HEAD], BY_LINE)
    return found[1].strip() if found else ""


def read_solomon(text: str, layout: Layout, report: Report) -> Table | None:
    """M. M. Solomon's vehicle routing problems. The depot is customer 0."""
    header = _SOLOMON.search(text, 0, HEAD)
    if not header:
        return None
    lines = numbered_lines(text[header.end() :], text.count("\n", 0, header.end()) + 1)
    report.source = text[: header.start()].strip().partition("\n")[0].strip() or report.source
    return of_nodes(Row(number, line.split()) for number, line in lines)


def _count(cell: str, what: str) -> int:
    if not re.fullmatch(r"[0-9]{1,18}", cell):
        raise DegtreeError(f"the {what} is {brief(cell)}, not a count.")
    check_count(int(cell))
    return int(cell)

"""Formats that are not read. Each is named for what it is, with the way to one that is."""

import re
from collections.abc import Collection

from degtree_core.errors import DegtreeError

_TABLE = "save the table as CSV or .xlsx"
_MAP = "export it as GeoJSON, KML or GPX"
_GRAPH = "save it as GraphML, or as a CSV of from, to and cost"
_ARRAY = "save the numbers as CSV or .npy"
_NO_COSTS = "open a file with coordinates or costs"
_PICTURE = "the points are needed as numbers, in a table"

_BY_START = (
    (rb"\xd0\xcf\x11\xe0", "an old or locked spreadsheet or Office document", _TABLE),
    (
        rb"\x1f\x8b|BZh[1-9]1|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|.{257}ustar",
        "an archive",
        "unpack it first",
    ),
    (rb"PK\x03\x04", "a spreadsheet or zip file", "here it must be plain text"),
    (rb"%PDF-", "a PDF document", "copy its table and paste that, or save it as CSV"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|RIFF....WEBP", "a picture", _PICTURE),
    (rb"\x00\x00\x27\x0a", "a shapefile", _MAP),
    (rb"\x03.[\x01-\x0c][\x01-\x1f].{8}\x00\x00", "a dBase table", _TABLE),
    (rb"LASF.*\x00", "a LAS point cloud", _ARRAY),
    (rb"SQLite format 3\x00", "a GeoPackage or SQLite database", "export it as GeoJSON or CSV"),
    (rb".{8}\.FIT", "a Garmin FIT file", _MAP),
    (rb"PAR1.*\x00|ARROW1\x00", "a Parquet or Arrow table", _TABLE),
    (rb"MATLAB [0-9.]+ MAT-file", "a MATLAB .mat file", _ARRAY),
    (rb"\x89HDF|CDF[\x01\x02]", "an HDF5 or netCDF file", _ARRAY),
    (rb"RD[XA][23]\n|X\n\x00\x00\x00", "saved R data", _TABLE),
    (rb"\x80[\x02-\x05][\x95}\]c(]", "a Python pickle, which could run code", _ARRAY),
    (rb"\{\\rtf", "a rich text document", "save it as plain text"),
)
_BY_TEXT = (
    (
        r"\bra\b.*\bdec.*\n.*\d[:h] ?\d\d[:m] ?\d\d.*[\s,;+-]\d+[:d°] ?\d\d[:m'′] ?\d\d",
        "a list of stars in hours, minutes and seconds",
        "give right ascension and declination in decimal degrees",
    ),
    (r"\A>>(?:graph|sparse)6<<", "a graph6 graph", _GRAPH),
    (r"\A(?:graph|flowchart) (?:LR|RL|T[BD])$", "a Mermaid diagram", _GRAPH),
    (r'\A\s*\{.*"elements"\s*:\s*\{\s*"(?:nodes|edges)"', "Cytoscape JSON", _GRAPH),
    (r'\A\s*\{.*"multigraph".*"adjacency"\s*:', "networkx's adjacency JSON", _GRAPH),
    (r"\A(?:.*\n){0,6}TYPE *: *(?:TOUR|HCP)\b", "a TSPLIB tour or HCP graph", _NO_COSTS),
    (r"^ *- \w+: \S+\n +\w+: ", "YAML", _TABLE),
    (r"^LEDA\.GRAPH", "a LEDA graph", _GRAPH),
    (r"^ *0\n *SECTION\n *2\n", "a DXF drawing", _PICTURE),
    (
        r"\A(?:ply\nformat |OFF\n *\d+ \d+ \d+|solid\b.*\n\s*facet)|^v \S+ \S+ \S+\n(?:v.*\n)*f \d",
        "a 3D mesh",
        _ARRAY,
    ),
    (r"\Ancols\s+\d+\nnrows", "a raster grid", _PICTURE),
    (r"^\$G[PN](?:GGA|RMC),", "an NMEA log", _MAP),
    (r'\A\s*\{.*"type"\s*:\s*"Topology"', "TopoJSON", _MAP),
    (r'\A\s*\{\s*"cells"\s*:\s*\[\s*\{.*"cell_type"', "a Jupyter notebook", _ARRAY),
)
_BY_ROOT = {
    "html": ("a web page", "copy its table and paste that, or save it as CSV"),
    "table": ("an HTML table", "open it in a browser, copy the table and paste that"),
    "svg": ("an SVG picture", _PICTURE),
    "osm": ("OpenStreetMap XML", _MAP),
    "featurecollection": ("Geography Markup Language", _MAP),
    "trainingcenterdatabase": ("a Garmin TCX file", _MAP),
    "workbook": ("an XML spreadsheet of Excel 2003", _TABLE),
    "document": ("an OpenDocument file", _TABLE),
}
_BY_MEMBER = (
    ("content.xml", "an OpenDocument spreadsheet or text", _TABLE),
    ("workbook.bin", "a binary workbook (.xlsb)", _TABLE),
    (".iwa", "a Numbers spreadsheet", _TABLE),
    ("word/document.xml", "a Word document", "copy its table and paste that, or save it as CSV"),
    ("geogebra.xml", "a GeoGebra file", "copy its list of points and paste that"),
    (".shp", "a zipped shapefile", _MAP),
    ("", "a zip archive", "unpack it first"),
)


def _refusal(what: str, advice: str) -> DegtreeError:
    return DegtreeError(f"it is {what}, a format that is not read: {advice}.")


def check_bytes(data: bytes) -> None:
    for pattern, what, advice in _BY_START:
        if re.match(pattern, data[:300], re.DOTALL):
            raise _refusal(what, advice)


def check_text(text: str) -> None:
    for pattern, what, advice in _BY_TEXT:
        flags = re.IGNORECASE | re.MULTILINE | (re.DOTALL if "{.*" in pattern else 0)
        if re.search(pattern, text[:4096], flags):
            raise _refusal(what, advice)


def other_xml(root: str) -> DegtreeError:
    unknown = f"XML of the kind <{root[:40]}>", "of XML, only GPX, KML, GraphML and GEXF are"
    return _refusal(*_BY_ROOT.get(root, unknown))


def other_zip(names: Collection[str]) -> DegtreeError:
    return next(
        _refusal(what, advice)
        for ending, what, advice in _BY_MEMBER
        if any(name.lower().endswith(ending) for name in (*names, ""))
    )

"""The formats that a signature gives away. Each has a module here, and a row in `FORMATS`.

A file that has none of these signatures is read as a plain table.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from degtree_core.errors import DegtreeError
from degtree_core.io.documents import Document
from degtree_core.io.formats import (
    concorde,
    dimacs,
    dot,
    edgelist,
    gexf,
    gml,
    graphml,
    lists,
    matrix_market,
    npy,
    pajek,
    scipy_sparse,
    solomon,
    steinlib,
    triangle,
    tsplib,
    waypoints,
    wkt,
    xlsx,
)
from degtree_core.model.words import listed
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.table import Table


class Format(NamedTuple):
    name: str
    content: str
    """What the two functions are given: "bytes", the members of a "zip", "xml" or other "text"."""
    signature: Callable[[Any], object]
    """True if the content is in this format. Of XML, it is given the name of the root."""
    read: Callable[[Any, ReadOptions, Report], Document | Table]
    is_loose: bool = False
    """Is its signature only a grammar, which the mark of any other format overrules?"""


FORMATS = (
    Format("a numpy array", "bytes", npy.signature, npy.read),
    Format("a workbook", "zip", xlsx.signature, xlsx.read),
    Format("a sparse matrix", "zip", scipy_sparse.signature, scipy_sparse.read),
    Format("GPX", "xml", "gpx".__eq__, waypoints.read_gpx),
    Format("KML", "xml", "kml".__eq__, waypoints.read_kml),
    Format("GraphML", "xml", "graphml".__eq__, graphml.read),
    Format("GEXF", "xml", "gexf".__eq__, gexf.read),
    Format("JSON or a list", "text", lists.signature, lists.read, is_loose=True),
    Format("TSPLIB", "text", tsplib.signature, tsplib.read),
    Format("SteinLib", "text", steinlib.signature, steinlib.read),
    Format("DIMACS", "text", dimacs.signature, dimacs.read),
    Format("Matrix Market", "text", matrix_market.signature, matrix_market.read),
    Format("Solomon's format", "text", solomon.signature, solomon.read),
    Format("Triangle's format", "text", triangle.signature, triangle.read),
    Format("Concorde's format", "text", concorde.signature, concorde.read),
    Format("well-known text", "text", wkt.signature, wkt.read),
    Format("networkx's edge list", "text", edgelist.signature, edgelist.read),
    Format("GML", "text", gml.signature, gml.read),
    Format("Pajek", "text", pajek.signature, pajek.read),
    Format("DOT", "text", dot.signature, dot.read),
)
"""The order does not matter: every signature is tested."""


def find_format(content: str, clue: Any) -> Format | None:
    """The format whose signature the content has. Two at once are refused."""
    found = [one for one in FORMATS if one.content == content and one.signature(clue)]
    found = [one for one in found if not one.is_loose] or found
    if len(found) > 1:
        raise DegtreeError(f"it has the marks of {listed(sorted(one.name for one in found))}.")
    return found[0] if found else None

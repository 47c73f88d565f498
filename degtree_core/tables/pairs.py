"""Both coordinates in one cell: '60.1, 10.5', '(12; 40)', 'POINT (12 40)' or a GeoJSON point."""

import re

from degtree_core.tables.numerals import is_number

WKT = (
    r"(?:SRID=[0-9]+; ?)?"
    r"(?:(?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION) ?(?:ZM|Z|M)?"
)
"""How a geometry starts in well-known text."""

_GEOMETRY = re.compile(rf"{WKT} ?(?:\(|EMPTY)|01010000[02]0[0-9A-F]{{32}}", re.IGNORECASE)
_POINT = re.compile(
    r"(?:SRID=[0-9]+; ?)?(?:MULTI)?POINT ?(?:ZM|Z|M)? ?\({1,2} ?"
    r"([^\s(),]+) +([^\s(),]+)(?: +[^\s(),]+){0,2} ?\){1,2}",
    re.IGNORECASE,
)
_BRACKETED = re.compile(r'(?:c|Point|\{.*"coordinates": ?)?[(\[{<]([^()\[\]]*)[)\]}>](?:[^\[]*\})?')
_BETWEEN = tuple(map(re.compile, (r"[;|]", r",\s", r"\s+", ",", r"(?<=[NSEW])\s+(?=[0-9])")))
_LONGEST = 200


def is_geometry(cell: str) -> bool:
    """Well-known text, or a point in well-known binary."""
    return _GEOMETRY.match(cell) is not None


def is_in_degrees(text: str) -> bool:
    """Does a geometry name the reference system of GPS, which has longitude first?"""
    return text[:10].upper() == "SRID=4326;"


def split_pair(cell: str) -> tuple[str, str] | None:
    if len(cell) > _LONGEST:
        return None
    if point := _POINT.fullmatch(cell):
        return point[1], point[2]
    inner = bracketed[1].strip() if (bracketed := _BRACKETED.fullmatch(cell)) else cell
    for between in _BETWEEN:
        parts = [part.strip() for part in between.split(inner)]
        if len(parts) == 2 and all(map(is_number, parts)):
            return parts[0], parts[1]
    return None


def is_pair(cell: str) -> bool:
    """Two coordinates or a geometry. What reads as one number, like 12,40, does not count."""
    return is_geometry(cell) or (not is_number(cell) and split_pair(cell) is not None)

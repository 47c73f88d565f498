"""GeoJSON (RFC 7946). Its positions are longitude and latitude, in that order."""

import re
from collections.abc import Iterator
from typing import Any

from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import check_count
from degtree_core.model.words import counted
from degtree_core.tables import headings
from degtree_core.tables.report import Report
from degtree_core.tables.table import SAMPLE, Table, of_columns

_NESTING = {"Point": 0, "LineString": 1, "Polygon": 2}
_NESTING |= {f"Multi{kind}": depth + 1 for kind, depth in _NESTING.items()}
_MEMBERS = {"FeatureCollection": "features", "GeometryCollection": "geometries"}
_MAY_BE_DEGREES = re.compile(
    r"CRS:?(?:8[34]|27)|(?:EPSG|ESRI)\D.*?(?<!\d)(?:38(?:19|2[14]|89)|3906|(?:[4-9]|10|37|104)\d{3}|200\d\d)\b",
    re.I,
)
"""Among these codes geographic and projected systems alternate, so the values must decide."""

Fields = dict[str, Any]


def is_geojson(value: Any) -> bool:
    """Is this a GeoJSON object, or a list of them?"""
    first = value[0] if isinstance(value, list) and value else value
    kind = first.get("type") if isinstance(first, dict) else None
    if not isinstance(kind, str):
        return False
    holds = "coordinates" if kind in _NESTING else _MEMBERS.get(kind, "geometry")
    return kind in (*_NESTING, *_MEMBERS, "Feature") and holds in first


def read_geojson(value: Any, report: Report, unit: str = "feature", first: int = 0) -> Table:
    """The points; or, in a file that has none, the corners of its lines and polygons."""
    found = list(_shapes(value, {}, first))
    shapes = [shape for shape in found if shape[1] not in (None, [], [[]])]
    points = [shape for shape in shapes if shape[0].endswith("Point")]
    if nowhere := len(found) - len(shapes):
        subject = counted(nowhere, f"{unit} has", f"{unit}s have")
        report.note(f"{subject} no place, and so no point.")
    if shapes and not points:
        report.note("The corners of lines and polygons were read as points.")
    elif others := len(shapes) - len(points):
        report.note(f"Only points were read, and not {counted(others, f'other {unit}')}.")
    rows = list[tuple[list[Any], Fields, int]]()
    for kind, nested, about, feature in points or shapes:
        for position in _positions(nested, _NESTING[kind], "Polygon" in kind, f"{unit} {feature}"):
            rows.append((position, about if kind == "Point" else {}, feature))
            check_count(len(rows))
    outer = value if isinstance(value, dict) else {}
    names = ["longitude", "latitude"]
    if outer.get("crs") and not _MAY_BE_DEGREES.search(str(outer["crs"])[:500]):
        report.note("The file names its own reference system, so it was read as plane coordinates.")
        names = ["x", "y"]
    columns = [[row[0][axis] for row in rows] for axis in (0, 1)]
    for name, key in _useful_properties([row[1] for row in rows]).items():
        names.append(name)
        columns.append([row[1].get(key) for row in rows])
    title, features = outer.get("name"), [row[2] for row in rows]
    report.source = title if title and isinstance(title, str) else report.source
    return of_columns(names, columns, features, unit=unit, holds="points")


def _shapes(value: Any, about: Fields, feature: int) -> Iterator[tuple[str, Any, Fields, int]]:
    """Each geometry's kind and coordinates, with its feature's properties and index."""
    kind = str(value.get("type")) if isinstance(value, dict) else ""
    if isinstance(value, list):
        for index, member in enumerate(value, feature):
            yield from _shapes(member, about, feature if about else index)
    elif kind == "Feature":
        given = value.get("properties")
        about = {"id": value.get("id"), **(given if isinstance(given, dict) else {})}
        yield from _shapes(value.get("geometry"), about, feature)
    elif kind in _MEMBERS:
        yield from _shapes(value.get(_MEMBERS[kind]) or None, about, feature)
    elif kind in _NESTING or not value:
        yield kind, value.get("coordinates") if value else None, about, feature
    else:
        raise DegtreeError(f"feature {feature} has no geometry, but {brief(value)}.")


def _positions(coordinates: Any, nesting: int, closed: bool, where: str) -> Iterator[list[Any]]:
    if not isinstance(coordinates, list) or (not nesting and len(coordinates) < 2):
        raise DegtreeError(f"{where} has {brief(coordinates)} where a position belongs.")
    if not nesting:
        yield coordinates
        return
    repeats_first = closed and nesting == 1 and coordinates[1:][-1:] == coordinates[:1]
    for inner in coordinates[:-1] if repeats_first else coordinates:
        yield from _positions(inner, nesting - 1, closed, where)


def _useful_properties(properties: list[Fields]) -> dict[str, str]:
    """The keys that give the labels and the bounds."""
    keys = list({key: None for about in properties for key in about})[:SAMPLE]
    keys = [key for key in keys if any(about.get(key) is not None for about in properties)]
    labels = headings.named(keys, headings.NAMES) + headings.named(keys, headings.IDS)
    found = {"label": next(iter(labels), None), "bound": headings.bound(keys)}
    return {name: keys[index] for name, index in found.items() if index is not None}

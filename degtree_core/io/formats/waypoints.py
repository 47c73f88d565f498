"""Places as phones and map sites save them: GPX 1.0 and 1.1, and KML 2. Each becomes a feature
of GeoJSON, and is read by its rules."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import check_count
from degtree_core.io.markup import elements
from degtree_core.io.values.geojson import Fields, read_geojson
from degtree_core.model.words import counted
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report
from degtree_core.tables.table import Table

_GPX = {"wpt": "waypoint", "rtept": "route point", "trkpt": "track point"}


def read_gpx(text: str, options: ReadOptions, report: Report) -> Table:
    """The waypoints; or, in a file that has none, the points of its routes or tracks."""
    found = {tag: list[Fields]() for tag in _GPX}
    for point, _ in elements(text, *_GPX):
        shape = {"type": "Point", "coordinates": [point.get("lon"), point.get("lat")]}
        found[point.tag].append(_feature(point, shape))
        check_count(len(found[point.tag]))
    used, *unused = [tag for tag in _GPX if found[tag]] or ["wpt"]
    for tag in unused:
        left_out = counted(len(found[tag]), _GPX[tag])
        report.note(f"Only the {_GPX[used]}s were read, and not the {left_out}.")
    return read_geojson(found[used], report, _GPX[used], first=1)


def read_kml(text: str, options: ReadOptions, report: Report) -> Table:
    features = []
    for mark, _ in elements(text, "Placemark"):
        features.append(_feature(mark, list(_shapes(mark)) or None))
        check_count(len(features))
    if not features and "NetworkLink" in text:
        raise DegtreeError("it only links to a map on the web: export the map's data itself.")
    return read_geojson(features, report, "placemark", first=1)


def _feature(element: Element, geometry: Fields | list[Fields] | None) -> Fields:
    """A KML file may keep names and bounds among its extended data."""
    fields = (one for one in element.iter() if one.tag in ("Data", "SimpleData"))
    about = {one.get("name", ""): one.findtext("value", one.text) for one in fields}
    about |= {"name": name} if (name := element.findtext("name")) else {}
    return {"type": "Feature", "geometry": geometry, "properties": about}


def _shapes(mark: Element) -> Iterator[Fields]:
    for shape in mark.iter():
        # Spaces part the positions, but some programs also put one after each comma.
        tight = ",".join(part.strip() for part in shape.findtext("coordinates", "").split(","))
        positions = [position.split(",") for position in tight.split()]
        positions += [(one.text or "").split() for one in shape.iterfind("coord")]  # a track
        if positions and shape.tag == "Point":
            yield from ({"type": "Point", "coordinates": position} for position in positions)
        elif positions and shape.tag == "LinearRing":
            yield {"type": "Polygon", "coordinates": [positions]}
        elif positions:
            yield {"type": "LineString", "coordinates": positions}

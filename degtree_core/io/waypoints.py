"""Places as phones and map sites save them: GPX 1.0 and 1.1, and KML 2."""

from collections.abc import Iterable
from typing import NamedTuple

from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import check_count
from degtree_core.io.markup import elements
from degtree_core.model.words import counted
from degtree_core.tables.choices import Layout, Report
from degtree_core.tables.table import Table, of_columns

_GPX = {"wpt": "waypoint", "rtept": "route point", "trkpt": "track point"}


class _Place(NamedTuple):
    longitude: str
    latitude: str
    name: str
    number: int


def read_gpx(text: str, layout: Layout, report: Report) -> Table:
    """The waypoints; or, in a file that has none, the points of its routes or tracks."""
    found = {tag: list[_Place]() for tag in _GPX}
    for point, _ in elements(text, *_GPX):
        places, name = found[point.tag], point.findtext("name", "")
        places.append(_Place(point.get("lon", ""), point.get("lat", ""), name, len(places) + 1))
        check_count(len(places))
    used, *unused = [tag for tag in _GPX if found[tag]] or ["wpt"]
    for tag in unused:
        left_out = counted(len(found[tag]), _GPX[tag])
        report.note(f"Only the {_GPX[used]}s were read, and not the {left_out}.")
    return _table(found[used], _GPX[used])


def read_kml(text: str, layout: Layout, report: Report) -> Table:
    """The points; or, in a file that has none, the corners of its lines, polygons and tracks."""
    points, corners, others = list[_Place](), list[_Place](), 0
    for number, (mark, _) in enumerate(elements(text, "Placemark"), 1):
        name, before = mark.findtext("name", ""), len(points)
        for shape in mark.iter():
            positions = _positions(shape.findtext("coordinates", ""))
            if shape.tag == "coord":  # of a track
                positions = [(shape.text or "").split()]
            if shape.tag == "LinearRing" and positions[1:][-1:] == positions[:1]:
                positions = positions[:-1]
            for position in positions:
                if not 2 <= len(position) <= 3:
                    given = brief(",".join(position))
                    raise DegtreeError(f"placemark {number} has {given} where a position belongs.")
                if shape.tag == "Point":
                    points.append(_Place(position[0], position[1], name, number))
                else:
                    corners.append(_Place(position[0], position[1], "", number))
        others += len(points) == before
        check_count(len(points))
    if not points and "NetworkLink" in text and not corners:
        raise DegtreeError("it only links to a map on the web: export the map's data itself.")
    if points and others:
        report.note(f"Only points were read, and not {counted(others, 'other placemark')}.")
    elif not points:
        report.note("The corners of lines and polygons were read as points.")
    return _table(points or corners, "placemark")


def _positions(coordinates: str) -> list[list[str]]:
    """Spaces part the positions, but some programs also put one after each comma."""
    tight = ",".join(part.strip() for part in coordinates.split(","))
    return [position.split(",") for position in tight.split()]


def _table(places: Iterable[_Place], unit: str) -> Table:
    *columns, numbers = list(zip(*places, strict=True)) or [(), (), (), ()]
    return of_columns(("longitude", "latitude", "name"), columns, numbers, unit=unit, fixed=True)

"""Places in files: the "places" field of an instance, and a tree as GeoJSON (RFC 7946)."""

import json
import math
from typing import Any

import numpy as np

from degtree_core.geometry.globe import Places
from degtree_core.geometry.points import Ints, as_pairs
from degtree_core.io.fields import field, number_rows
from degtree_core.model.instance import Instance

Position = list[float]


def places_object(places: Places) -> dict[str, Any]:
    sky = {"sky": True} if places.sky else {}
    return {"centre": places.centre, "degrees": places.degrees.tolist(), **sky}


def read_places(instance: Any) -> Places | None:
    """The places in an instance's JSON object, if it has any."""
    data = field(instance, "places", dict, None)
    if data is None:
        return None
    (centre,) = number_rows([field(data, "centre", list)], 2, "centre")
    degrees = number_rows(field(data, "degrees", list), 2, "place")
    return Places(degrees, centre, field(data, "sky", bool, False))


def tree_geojson(instance: Instance, edges: Ints, notes: list[str]) -> str:
    """A feature for each vertex, then one for each edge. Places are written in degrees."""
    if instance.places is None:
        notes.append("The points are not projected places, so x and y were written as they are.")
        positions = instance.positions.tolist()
    else:
        positions = [
            [longitude - 360 * (longitude > 180), latitude]
            for longitude, latitude in instance.places.degrees.tolist()
        ]
    degrees = np.bincount(edges.ravel(), minlength=len(instance)).tolist()
    features = []
    for v, position in enumerate(positions):
        about = {"vertex": v, "name": instance.label(v), "degree": degrees[v]}
        if instance.bounds:
            about["bound"] = instance.bounds[v]
        features.append(_feature("Point", position, about))
    weights = instance.costs.of(edges).tolist()
    for (u, v), weight in zip(as_pairs(edges), weights, strict=True):
        ends = [positions[u], positions[v]]
        pieces = _cut_at_date_line(*ends) if instance.places else [ends]
        about = {"source": u, "target": v, "weight": weight}
        if len(pieces) == 1:
            features.append(_feature("LineString", pieces[0], about))
        else:
            features.append(_feature("MultiLineString", pieces, about))
    start = f'{{"type": "FeatureCollection", "name": {json.dumps(instance.name)}, "features": [\n'
    return start + ",\n".join(features) + "\n]}\n"


def _feature(kind: str, coordinates: list[Any], properties: dict[str, Any]) -> str:
    geometry = {"type": kind, "coordinates": coordinates}
    return json.dumps({"type": "Feature", "geometry": geometry, "properties": properties})


def _cut_at_date_line(start: Position, end: Position) -> list[list[Position]]:
    """A map draws a line between longitudes as they are written, so an edge whose short way
    crosses the date line must be written as a piece on either side."""
    if abs(end[0] - start[0]) <= 180:
        return [[start, end]]
    side = math.copysign(180, start[0])
    before, after = abs(side - start[0]), abs(side + end[0])
    if not before:
        return [[[-side, start[1]], end]]
    if not after:
        return [[start, [side, end[1]]]]
    latitude = start[1] + (end[1] - start[1]) * before / (before + after)
    return [[start, [side, latitude]], [[-side, latitude], end]]

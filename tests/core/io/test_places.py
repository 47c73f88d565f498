"""Latitude and longitude."""

import json

import numpy as np
import pytest

import degtree_core as dt
from degtree_core.io import Layout, read
from tests.dialects import geojson, lines

NORTH = [[10.0, 60.0], [11.5, 60.0], [10.0, 61.0], [11.4, 60.9]]
DATE_LINE = [[179.5, -17.0], [-179.5, -17.0], [178.0, -18.0]]


def great_circle(one, other):
    (east, north), (other_east, other_north) = np.radians([one, other])
    across = np.cos(north) * np.cos(other_north) * np.cos(east - other_east)
    return 6371.0088 * np.arccos(np.sin(north) * np.sin(other_north) + across)


def table(places, header="lat,lon"):
    return (header + "\n" + lines("{y},{x}", places)).encode()


@pytest.mark.parametrize("places", [NORTH, DATE_LINE])
def test_lengths_are_kilometres_on_the_globe(places):
    objects = json.dumps([{"lon": x, "lat": y} for x, y in places])
    for data in (table(places), objects.encode(), geojson(places).encode()):
        reading = read(data, "x")
        tree = dt.solve(reading.document, "mst")
        true = sum(great_circle(places[u], places[v]) for u, v in tree.edges)
        assert tree.weight == pytest.approx(true, rel=1e-3) and tree.bottleneck < 200
        assert "kilometres" in reading.notes[0] and "%" not in reading.notes[0]


@pytest.mark.parametrize(
    "header",
    [
        "Latitude,Longitude",
        "latitud,longitud",
        "Breitengrad,Längengrad",
        "latitudine,longitudine",
        "breedtegraad,lengtegraad",
        "szerokość,długość",
        "lat,lng",
    ],
)
def test_headers_in_other_languages(header):
    assert read(table(NORTH, header), "x").document.places.degrees.tolist() == NORTH


def test_a_large_distortion_is_told():
    assert "%" in read(table([[-120, 50], [-70, 40], [-100, 15], [0, 50]]), "x").notes[0]


def test_degrees_can_be_kept_and_other_values_are_plane():
    assert read(table(NORTH), "x", Layout(keep_degrees=True)).document.points.tolist() == NORTH
    metres = read(table([[500_000, 6_000_000], [500_100, 6_000_000]]), "x")
    assert metres.document.places is None and metres.notes


def test_a_saved_tree_lies_on_a_map(tmp_path):
    dt.save(dt.solve(read(table(DATE_LINE), "x").document, "mst"), tmp_path / "tree.json")
    dt.export(dt.load(tmp_path / "tree.json"), tmp_path / "tree.geojson")
    features = json.loads((tmp_path / "tree.geojson").read_text())["features"]
    shapes = [feature["geometry"] for feature in features]
    assert [shape["coordinates"] for shape in shapes[:3]] == DATE_LINE
    assert shapes[3]["coordinates"] == [[[179.5, -17], [180, -17]], [[-180, -17], [-179.5, -17]]]

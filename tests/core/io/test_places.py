"""Latitude and longitude."""

import json

import numpy as np
import pandas as pd
import pytest

import degtree_core as dt
from degtree_core.io import ReadOptions, read
from tests.cost_dialects import zipped
from tests.dialects import geojson, lines
from tests.reading import told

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
        assert "kilometres" in told(reading)
        assert "%" not in told(reading)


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


def test_places_that_a_map_would_distort_use_great_circles_unless_they_are_too_many():
    far = [[-120, 50], [-70, 40], [-100, 15], [0, 50]]
    reading = read(table(far), "x")
    assert reading.document.costs.length(0, 3) == pytest.approx(great_circle(far[0], far[3]))
    assert "great circles" in told(reading)
    assert "%" in told(reading)
    with pytest.warns(UserWarning, match="great circles"):
        assert dt.Instance(pd.DataFrame(far, columns=["lon", "lat"])).metric == "great-circle"
    many = read(table(far * 1251), "x")
    assert many.document.metric == "euclidean"
    assert "distorts lengths by" in told(many)


@pytest.mark.parametrize("text", ["ra,dec\n359,0\n2,0\n", "Dec (deg),RA (h)\n0,23.9\n0,0.1\n"])
def test_stars_are_degrees_of_arc_apart(text):
    assert read(text.encode(), "x").document.costs.length(0, 1) == pytest.approx(3)


def gpx(tag):
    points = lines(f'<{tag} lat="{{y}}" lon="{{x}}"><name>p{{i}}</name></{tag}>', NORTH)
    return f'<?xml version="1.0"?><gpx xmlns="http://www.topografix.com/GPX/1/1">{points}</gpx>'


def kml():
    mark = "<Placemark><name>p{i}</name><Point><coordinates> {x}, {y},0 </coordinates></Point>"
    marks = lines(mark + "</Placemark>", NORTH)
    return f"<kml><Document><name>Sites</name><Folder>{marks}</Folder></Document></kml>"


def test_kml_gives_its_extended_data_and_else_its_corners():
    data = '<ExtendedData><Data name="bound"><value>2</value></Data></ExtendedData><Point>'
    assert read(kml().replace("<Point>", data).encode(), "x").document.bounds == (2,) * 4
    ring = " ".join(f"{x},{y}" for x, y in [*NORTH, NORTH[0]])
    shape = f"<Polygon><LinearRing><coordinates>{ring}</coordinates></LinearRing></Polygon>"
    reading = read(f"<kml><Placemark/><Placemark>{shape}</Placemark></kml>".encode(), "x")
    assert reading.document.places.degrees.tolist() == NORTH
    assert "1 placemark has no place" in told(reading)
    assert "corners" in told(reading)
    with pytest.raises(dt.DegtreeError, match="in placemark 2, y is 'north'"):
        read(kml().replace("11.5, 60.0", "11.5,north").encode(), "x")


def test_gpx_and_kml_give_their_points_and_names():
    for data in (gpx("wpt"), gpx("trkpt"), kml(), zipped({"doc.kml": kml()})):
        instance = read(data if isinstance(data, bytes) else data.encode(), "x").document
        assert instance.places.degrees.tolist() == NORTH
        assert instance.labels == ("p1", "p2", "p3", "p4")


@pytest.mark.parametrize(
    ("system", "geographic"),
    [
        ("EPSG::7844", True),
        ("EPSG:6.9:6668", True),
        ("EPSG/0/4326", True),
        ("EPSG:3857", False),
        ("EPSG:32633", False),
    ],
)
def test_geojson_in_any_geographic_system_is_places(system, geographic):
    value = json.loads(geojson(NORTH)) | {"crs": {"properties": {"name": system}}, "format": "mine"}
    assert (read(json.dumps(value).encode(), "x").document.places is not None) == geographic


@pytest.mark.parametrize("geometry", [None, {"type": "Point", "coordinates": []}])
def test_a_feature_without_a_place_is_told(geometry):
    value = json.loads(geojson(NORTH))
    value["features"].insert(0, {"type": "Feature", "geometry": geometry})
    reading = read(json.dumps(value).encode(), "x")
    assert len(reading.document) == 4
    assert "1 feature has no place" in told(reading)


def test_one_mistyped_latitude_is_refused_or_left_out():
    data = table([*NORTH[:2], [11, 601.5], *NORTH[2:]])
    with pytest.raises(dt.DegtreeError, match=r"line 4, .*'601\.5' in column 'lat'"):
        read(data, "x")
    assert (
        read(data, "x", ReadOptions(skip_bad_rows=True)).document.places.degrees.tolist() == NORTH
    )


def test_a_longitude_beyond_180_is_not_blamed_for_its_latitude():
    with pytest.raises(dt.DegtreeError, match=r"'601\.5' in column 'lat'"):
        read(table([*NORTH, [200, 601.5]]), "x")


def test_xml_is_read_in_the_encoding_that_it_declares():
    text = gpx("wpt").replace("?>", ' encoding="windows-1251"?>').replace("p1", "Ж")
    assert read(text.encode("cp1251"), "x").document.labels[0] == "Ж"


def test_right_ascension_that_may_be_hours_is_told():
    assert "'ra (h)'" in told(read(b"ra,dec\n6.75,-16.7\n18.6,38.8\n", "x"))


def test_degrees_under_x_and_y_get_a_hint_and_the_unit_square_none():
    assert "--places lon,lat" in told(read(("X,Y\n" + lines("{x},{y}", NORTH)).encode(), "x"))
    assert "--places lon,lat" in told(read(b"X,Y\n-74.0,40.7\n139.7,35.7\n0.1,-5.5\n", "x"))
    assert not read(b"x,y\n0.1,0.5\n0.7,0.25\n", "x").notes


def test_degrees_can_be_kept_and_other_values_are_plane():
    assert read(table(NORTH), "x", ReadOptions(keep_degrees=True)).document.points.tolist() == NORTH
    metres = read(table([[500_000, 6_000_000], [500_100, 6_000_000]]), "x")
    assert metres.document.places is None and metres.notes


def test_a_saved_tree_lies_on_a_map(tmp_path):
    dt.save(dt.solve(read(table(DATE_LINE), "x").document, "mst"), tmp_path / "tree.json")
    dt.export(dt.load(tmp_path / "tree.json"), tmp_path / "tree.geojson")
    features = json.loads((tmp_path / "tree.geojson").read_text())["features"]
    shapes = [feature["geometry"] for feature in features]
    assert [shape["coordinates"] for shape in shapes[:3]] == DATE_LINE
    assert shapes[3]["coordinates"] == [[[179.5, -17], [180, -17]], [[-180, -17], [-179.5, -17]]]

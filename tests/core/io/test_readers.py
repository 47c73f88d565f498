import io
import json
import random
from pathlib import Path

import numpy as np
import pytest

import degtree_core as dt
from degtree_core.io import Ambiguous, ReadOptions, read
from degtree_core.io.documents import instance_of

POINTS = [[1.5, -2.25], [1300.5, 4], [5, 6.125]]
NAMES = ("Zürich", "New York", "c")
TABLES = {
    "clean": ("1.5,-2.25\n1300.5,4\n5,6.125\n", None),
    "spaces": ("  1.5   -2.25\n1300.5\t4\n\n5 6.125", None),
    "comma and space": ("1.5, -2.25\n1300.5, 4\n5, 6.125\n", None),
    "brackets": ("(1.5, -2.25)\n(1300.5, 4)\n(5, 6.125)\n", None),
    "decimal commas": ("1,5;-2,25\n1300,5;4\n5;6,125\n", None),
    "decimal commas between spaces": ("1,5 −2,25\n1300,5 4\n5 6,125\n", None),
    "quoted decimal commas": ('"1,5","-2,25"\n"1.300,5",4\n5,"6,125"\n', None),
    "thousands": ("x\ty\n1.5\t-2.25\n1,300.5\t4\n5\t6.125\n", None),
    "swapped header": ("Y (m),X (m)\n-2.25,1.5\n4,1300.5\n6.125,5\n", None),
    "latitude first": ("lat,lon\n-2.25,1.5\n4,1300.5\n6.125,5\n", None),
    "title and blanks": (
        "Survey 2024 part 2,,\n,,\nx,y,\n1.5,-2.25,\n,,\n1300.5,4,\n5,6.125,\n",
        None,
    ),
    "title between spaces": ("Survey 2024 12\nx y\n1.5 -2.25\n1300.5 4\n5 6.125\n", None),
    "comments": ("# x y\n1.5 -2.25\n# 7 7\n1300.5 4\n5 6.125\n", None),
    "count first": ("3\n1.5 -2.25\n1300.5 4\n5 6.125\n", None),
    "separator hint": ("sep=;\nx;y\n1.5;-2.25\n1300.5;4\n5;6.125\n", None),
    "extra column": ("x,y,z\n1.5,-2.25,0\n1300.5,4,0\n5,6.125,9\n", None),
    "ids": ("1 1.5 -2.25\n2 1300.5 4\n3 5 6.125\n", ("1", "2", "3")),
    "data frame": (",0,1\n0,1.5,-2.25\n1,1300.5,4\n2,5,6.125\n", ("0", "1", "2")),
    "hash ids": ("#,x,y\n#1,1.5,-2.25\n#2,1300.5,4\n#3,5,6.125\n", ("#1", "#2", "#3")),
    "labels": ("ID;Name;X;Y\n7;Zürich;1,5;-2,25\n9;New York;1300,5;4\n8;c;5;6,125\n", NAMES),
    "labels between spaces": ("Zürich 1.5 -2.25\nNew York 1300.5 4\nc 5 6.125\n", NAMES),
    "some labels": ("1.5,-2.25\n1300.5,4,b\n5,6.125\n", ("", "b", "")),
    "pairs": (json.dumps(POINTS), None),
    "objects": (
        json.dumps(
            [{"X": x, "y": y, "name": n} for (x, y), n in zip(POINTS, NAMES, strict=True)],
            ensure_ascii=False,
        ),
        NAMES,
    ),
    "tsplib": (
        "NAME : Zürich\nDIMENSION: 3\nEDGE_WEIGHT_TYPE : EUC_2D\nFIXED_EDGES_SECTION\n1 2\n-1\n"
        "NODE_COORD_SECTION\n 1 1.5 -2.25\n2 1.3005e+03 4\n3 5 6.125\nEOF\n",
        ("1", "2", "3"),
    ),
}


@pytest.mark.parametrize("name", TABLES)
def test_every_spelling_gives_the_same_points(name):
    text, labels = TABLES[name]
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"):
        for ending in ("\n", "\r\n", "\r"):
            spelled = text.replace("−", "-") if encoding == "cp1252" else text
            instance = read(spelled.replace("\n", ending).encode(encoding), "x").document
            assert (instance.points.tolist(), instance.labels) == (POINTS, labels)


def npy(array):
    out = io.BytesIO()
    np.save(out, array)
    return out.getvalue()


def test_npy_in_any_order_and_type():
    for array in (np.array(POINTS), np.asfortranarray(POINTS), np.array(POINTS, ">f4")):
        assert read(npy(array), "x").document.points.tolist() == POINTS


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"x,y\n", "no row of two numbers"),
        (b"x,y\n1,2\n3,oops\n", "line 3, y is 'oops'"),
        (b"x,y\n1,oops\n3,4\n", "line 2, y is 'oops'"),
        (b"1,oops\n3,4\n", "line 1 .* neither"),
        (b"#DIV/0!,2\n3,4\n", "line 1 .* neither"),
        (b"x,y\n1,2\n#N/A,#N/A\n3,4\n", "line 3, x"),
        (b"1,2\n3,\n5,6\n", "line 2, y is missing"),
        (b"1,2\nnan,4\n", "line 2, x is 'nan'"),
        (b"1,2\n1e999,4\n", "line 2, x"),
        (b"1,2\n1_0,4\n", "line 2, x"),
        (b"x,y\n1,5,2,5\n", "line 2 has 4 cells"),
        (b"1,5;2\n2.5;4\n", "line 2.*decimal mark"),
        (b"id,name,x,y\n1,a,1,2\nTotal,,1,2\n", "line 3 .* total"),
        (b"PK\x03\x04", "spreadsheet"),
        (b"%PDF-1.7\n1 2\n3 4\n", "a PDF document"),
        (b"<!DOCTYPE html>\n<html>\n<p>1 2 3</p>", "a web page"),
        (b"NAME: t\nTYPE: TOUR\nDIMENSION: 2\nTOUR_SECTION\n1\n2\n-1\n", "a TSPLIB tour"),
        (b'{"elements": {"nodes": [{"data": {"id": "a"}}]}}', "Cytoscape"),
        (b"points:\n  - x: 1\n    y: 2\n", "YAML"),
        (b"site,east,north\nd,n/a,3\na,0,0\n", "line 2, x is 'n/a' in column 'east'.*skip_bad"),
        (b"site,a,b\nd,n/a,3\na,0,0\nb,1,1\n", "line 2, x is 'n/a' in column 'a'"),
        (b'{"format": ', "broken at line 1"),
        (b'[{"x": 1, "x": 2, "y": 3}]', "twice"),
        (b"DIMENSION: 3\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n", "declares 3 points but holds 2"),
        (b"DIMENSION: 2\nEDGE_WEIGHT_SECTION\n0 1 0\n", "2 nodes has 4 costs, but it holds 3"),
        (b"DIMENSION: 9999999\nNODE_COORD_SECTION\n", "limit"),
        (npy(np.array([[{}, {}]])), "not plain numbers"),
        (npy(np.zeros((4, 3, 2))), r"\(4, 3, 2\)"),
        (npy(np.zeros((4, 2)))[:-8], "cut short"),
    ],
)
def test_what_cannot_be_read_names_the_cause(data, cause):
    with pytest.raises(dt.DegtreeError, match=cause):
        read(data, "x")


@pytest.mark.parametrize(
    ("data", "options", "points"),
    [
        (b"5,1,2\n9,3,4\n", ReadOptions((3, 2)), [[2, 1], [4, 3]]),
        (b"a,b,c\n5,1,2\n", ReadOptions(("B", "a", "c")), [[1, 5]]),
        (b"x1,x,x,y\n0,1,2,3\n", ReadOptions((3, 4)), [[2, 3]]),
        (b"1,234\t5,678\n", ReadOptions(decimal=","), [[1.234, 5.678]]),
        (b"1,234\t5,678\n", ReadOptions(decimal="."), [[1234, 5678]]),
    ],
)
def test_an_ambiguous_table_is_refused_until_the_user_chooses(data, options, points):
    with pytest.raises(Ambiguous, match=r"line [12].*choose"):
        read(data, "x")
    assert read(data, "x", options).document.points.tolist() == points


@pytest.mark.parametrize(
    ("data", "note"),
    [
        (b"EDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n", "GEO metric; plain Euclidean"),
        (b"DIMENSION: 1\nEDGE_WEIGHT_SECTION\n0\nDISPLAY_DATA_SECTION\n1 0 0\n", "where to draw"),
        (b"FIXED_EDGES_SECTION\n1 2\n-1\nNODE_COORD_SECTION\n1 0 0\n", "fixed edges were not used"),
        (b"x,y,limit\n1,2,\n3,4,2\n5,7,\n", "'limit' was not used"),
        (b"x,y,z\n1,2,7\n3,4,2\n", r'columns=\["x", "y", "z"\]'),
        ("é,1,2".encode("cp1252"), "Windows-1252"),
        ("éé,1,2\n".encode() + b"\xff,3,4", "UTF-8 with a fault"),
    ],
)
def test_assumptions_are_told(tmp_path, data, note):
    (tmp_path / "x").write_bytes(data)
    with pytest.warns(UserWarning, match=note):
        dt.load(tmp_path / "x")


def test_rows_with_a_bad_cell_are_left_out_on_request(tmp_path):
    (tmp_path / "x").write_text("name,x,y\na,1,2\nb,n/a,3\nc,4,5\nd,6,\n", "utf-8")
    with pytest.raises(dt.DegtreeError, match=r"the 2 rows .*\(skip_bad_rows=True\)"):
        dt.load(tmp_path / "x")
    with pytest.warns(UserWarning, match="2 rows are left out"):
        instance = dt.load(tmp_path / "x", skip_bad_rows=True)
    assert (instance.points.tolist(), instance.labels) == ([[1, 2], [4, 5]], ("a", "c"))


def outcome(data):
    try:
        points = instance_of(read(data, "fuzz").document).points
    except dt.DegtreeError as error:
        assert "\n" not in str(error)
        return "refused"
    assert points.shape[1] >= 2 and np.isfinite(points).all()
    return "read"


def test_any_bytes_give_points_or_our_error():
    rng = random.Random(0)
    seeds = [text.encode() for text, _ in TABLES.values()] + [npy(np.array(POINTS))] * 3
    scraps = [
        b",",
        b";",
        b"\t",
        b" ",
        b"\n",
        b'"',
        b"#",
        b"[",
        b"}",
        b"-",
        b"e9",
        b"\x00",
        b"\xff\xfe",
        b"x",
        b"y",
        "²".encode(),
        b"9" * 5000,
    ]
    outcomes = set()
    for _ in range(1500):
        data = bytearray(rng.choice(seeds))
        for _ in range(rng.randint(1, 5)):
            at = rng.randrange(len(data) + 1)
            data[at : at + rng.choice([0, 1, 1, 9, 40])] = rng.choice(
                [*scraps, b"", rng.randbytes(2)]
            )
        outcomes.add(outcome(bytes(data)))
    assert outcomes == {"read", "refused"}


def test_any_json_value_in_any_field_gives_a_document_or_our_error():
    rng, text = random.Random(1), (Path(__file__).parents[2] / "stored/trace-v1.json").read_text()
    junk = [
        None,
        True,
        -1,
        7,
        2.5,
        10**400,
        float("inf"),
        "",
        "x",
        [],
        [[]],
        [[0, 1]],
        [None],
        {},
        {"0": []},
    ]
    outcomes = set()
    for _ in range(1500):
        document = node = json.loads(text)
        while True:
            key = rng.choice(list(node) if isinstance(node, dict) else range(len(node)))
            if not isinstance(node[key], dict | list) or not node[key] or rng.random() < 0.2:
                break
            node = node[key]
        node[key] = rng.choice(junk)
        outcomes.add(outcome(json.dumps(document).encode()))
    assert outcomes == {"read", "refused"}

"""Following a piece of advice gives the right result: as a flag, as a keyword and as a button."""

import re
import shlex
import warnings

import networkx as nx
import pytest

import degtree_core as dt
from degtree_app.cli import files
from degtree_app.cli.parser import command_parser
from degtree_app.presenters.remedies import buttons
from degtree_core.errors import note_of
from degtree_core.io import ReadOptions, read
from degtree_core.notes import Note, as_keywords
from degtree_core.shell_words import as_flags
from degtree_core.tables.options import SUBJECTS
from tests.dialects import written
from tests.reading import edges_by_name, reading, told

ROADS = ",a,b,c\na,0,2,7\nb,4,0,5\nc,7,5,0\n"
GEPHI = "\n".join(nx.generate_graphml(nx.Graph([("a", "b", {"weight": 1, "road km": 8})])))
PLACED = 'graph { a [pos="0,0"]; b [pos="3,4"]; a -- b }'
TSPLIB = "DIMENSION: 2\nEDGE_WEIGHT_SECTION\n0 9 9 0\nDISPLAY_DATA_SECTION\n1 0 0\n2 3 4\n"
CEILING = "EDGE_WEIGHT_TYPE: CEIL_2D\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n"
TWO_WAYS = "1 2 4\n2 3 1\n3 4 6\n4 1 5\n"
PAIRS = "1 2\n1 3\n2 3\n3 4\n"


def length(instance):
    return instance.costs.length(0, 1)


def points(instance):
    return instance.points.tolist()


CASES = [  # a file, the choices so far, a flag that it advises, and what following that gives
    (ROADS, {}, "--symmetrise min", length, 2),
    (ROADS, {}, "--symmetrise mean", length, 3),
    (ROADS, {}, "--symmetrise max", length, 4),
    ("from;to;cost\na;b;1.200\nb;c;950\n", {}, "--decimal comma", length, 1200),
    ("from;to;cost\na;b;1.200\nb;c;950\n", {}, "--decimal point", length, 1.2),
    ('from,to,cost\na,b,"1,200"\nb,c,950\n', {}, "--decimal point", length, 1200),
    ("1 12,40\n2 31,7\n3 55,62\n", {}, "--decimal comma", lambda one: points(one)[0], [1, 12.4]),
    (",a,b,c\na,0,0,7\nb,0,0,5\nc,7,5,0\n", {}, "--no-edge 0", length, float("inf")),
    (",a,b,c\na,0,-1,7\nb,-1,0,5\nc,7,5,0\n", {}, "--no-edge -1", length, float("inf")),
    (GEPHI, {}, '--columns "road km"', length, 8),
    (PLACED, {}, "--metric euclidean", length, 5),
    (CEILING, {}, "--metric file", length, 2),
    (TSPLIB, {}, "--as points", length, 5),
    (TSPLIB, {"metric": "rounded"}, "omitting --metric", length, 9),
    ("from,to,toll,lanes\na,b,6,2\nb,c,3,4\n", {}, "--columns from,to,lanes", length, 2),
    ("from,to,cost,km\na,b,6,2\nb,c,3,4\n", {}, "--columns from,to,km", length, 2),
    ("from,to,year\na,b,1999\nb,c,2004\n", {}, "--columns from,to,none", length, 1),
    ("from,to,cost\na,b,n/a\nb,c,3\n", {}, "--skip-bad-rows", edges_by_name, {"b-c": 3}),
    (TWO_WAYS, {}, "--as edges", length, 4),
    ("7 2 4\n9 30 1\n", {}, "--as edges", edges_by_name, {"2-7": 4, "30-9": 1}),
    ("7 2 4\n9 30 1\n", {}, "--dimensions 3", points, [[7, 2, 4], [9, 30, 1]]),
    ("7 2 4\n9 30 1\n", {}, "--points-in columns", points, [[7, 9], [2, 30], [4, 1]]),
    (PAIRS, {}, "--as edges", edges_by_name, {"1-2": 1, "1-3": 1, "2-3": 1, "3-4": 1}),
    ("4 4\n" + PAIRS, {}, "--as points", len, 5),
    ("4 4\n" + PAIRS, {}, "--as edges --header no", lambda one: one.costs.edge_count, 4),
    ("3 2 9\n1 2 4\n1 3 5\n", {}, "--as edges --header no", lambda one: one.costs.edge_count, 3),
    ("1 2 3\n2 1 3\n3 1 2\n", {}, "--as adjacency", edges_by_name, {"1-2": 1, "1-3": 1, "2-3": 1}),
    (written("CRD", [[k, k * k % 97] for k in range(1, 61)]), {}, "--as matrix", len, 16),
    ("3 2\n1 5\n4 7\n8 9\n", {}, "--header yes", points, [[1, 5], [4, 7], [8, 9]]),
    ("3 2\n1.0 5.0\n4.0 7.0\n8.0 9.0\n", {}, "--header no", len, 4),
    ("9\n1 5\n4 7\n", {}, "--header yes", points, [[1, 5], [4, 7]]),
    ("1,oops\n3,4\n", {}, "--header yes", points, [[3, 4]]),
    ("2\n2\n1 5\n7 3\n3\n2 9\n4 4\n8 1\n", {}, "--part 2", points, [[2, 9], [4, 4], [8, 1]]),
    ("x,y,z\n0,0,0\n1,2,2\n", {}, "--columns x,y,z", length, 3),
    ("x,y,bound\n0,0,0.5\n3,4,2\n", {}, "--columns x,y,none,none", length, 5),
    ("lat,lon\n60,10\n63,14\n", {}, "--keep-degrees", length, 5),
    ("x,y\n10.5,60\n11.5,60\n", {}, "--places lon,lat", lambda one: round(length(one)), 56),
    ("1,2,3,4\n5,6\n", {"columns": (1, 2)}, "--points-in pairs without --columns", len, 3),
    ("0,0\n3,4\n", {"no_edge": 0}, "omitting --no-edge", length, 5),
]


def notes_of(data, options):
    try:
        return read(data, "x", options).notes
    except dt.DegtreeError as error:
        return [note_of(error)]


def by_flags(flags, chosen):
    given, _, dropped = re.sub("omitting|without", "|", flags).partition("|")
    typed = files.read_options(command_parser("solve").parse_args(["x", *shlex.split(given)]))
    kept = {key: value for key, value in chosen.items() if key.replace("_", "-") not in dropped}
    return ReadOptions(**kept | {key: getattr(typed, key) for key in typed.chosen})


def by_keywords(keywords, chosen, path):
    given, _, dropped = re.sub("omitting|without", "|", keywords).partition("|")
    kept = {key: value for key, value in chosen.items() if key not in dropped}
    with warnings.catch_warnings(action="ignore"):
        return eval(f"load(path, **kept, {given})", {"load": dt.load, "path": path, "kept": kept})


@pytest.mark.parametrize(
    ("content", "chosen", "flags", "measure", "expected"), CASES, ids=[case[2] for case in CASES]
)
def test_advice_leads_to_the_right_result(content, chosen, flags, measure, expected, tmp_path):
    data, options = (
        content if isinstance(content, bytes) else content.encode(),
        ReadOptions(**chosen),
    )
    offered = [one._replace(effect="") for note in notes_of(data, options) for one in note.remedies]
    remedy = {as_flags(one): one for one in offered}[flags]
    (pressed,) = buttons([Note("", (remedy,))], options).values()
    (tmp_path / "x").write_bytes(data)
    for instance in (
        read(data, "x", by_flags(flags, chosen)).document,
        by_keywords(as_keywords(remedy), chosen, tmp_path / "x"),
        read(data, "x", pressed).document,
    ):
        assert measure(instance) == expected


def test_a_note_holds_its_line():
    assert [note.line for note in reading("# one\n3 2\n1 5\n4 7\n8 9\n").notes] == [2]
    assert [note.line for note in notes_of(b"x,y\n1,2\n3,oops\n", ReadOptions())] == [3]


CHOICES = {
    "columns": (1, 2),
    "decimal": ",",
    "header": True,
    "separator": "tab",
    "points_in": "pairs",
    "places": "lat,lon",
    "keep_degrees": True,
    "skip_bad_rows": True,
    "dimensions": 3,
    "read_as": "edges",
    "no_edge": 0,
    "symmetrise": "min",
    "component": "largest",
}


@pytest.mark.parametrize("name", CHOICES)
def test_a_choice_that_does_not_apply_gets_a_note(name, tmp_path):
    dt.save(dt.generate("uniform", 4), tmp_path / "x")
    found = reading((tmp_path / "x").read_bytes(), **{name: CHOICES[name]})
    assert f"The choice of {SUBJECTS[name]} does not apply" in told(found)


def test_a_choice_that_applies_gets_no_such_note():
    chosen = {"columns": (1, 2, 3), "decimal": ".", "header": True, "separator": "comma"}
    chosen |= {"skip_bad_rows": True, "read_as": "edges", "no_edge": 0, "symmetrise": "min"}
    assert not reading("a,b,c\n1,2,3\n2,3,4\n", **chosen, component="largest").notes


def test_the_command_offers_a_component_and_then_keeps_it(cli, tmp_path):
    (tmp_path / "two.csv").write_text("from,to,cost\np,q,3\na,b,1\nb,c,4\n", "utf-8")
    status, _, said = cli("solve two.csv")
    assert status == 1
    assert "--component largest" in said
    for name, weight, left_out in (("largest", 5, "p and q"), ("q", 3, "a, b and c")):
        _, out, said = cli(f"solve two.csv --component {name}")
        assert f'"weight": {weight}' in out
        assert left_out in said

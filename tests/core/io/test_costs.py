"""Costs come back as they were written, and are never taken for points in silence."""

import csv
import random
import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import degtree_core as dt
from tests.cost_dialects import COMPLETE, COST_DIALECTS, random_costs, rows, written_costs
from tests.dialects import lines, written
from tests.reading import reading, refusal, told

ROADS = "A,B,4\nA,C,1\nA,D,2\nB,C,6\nC,D,5\n"


def matrix_of(instance):
    """In the order of the numbers in the vertices' names."""
    order = np.argsort([int(re.sub(r"\D", "", instance.label(v))) for v in range(len(instance))])
    return instance.costs.matrix()[np.ix_(order, order)]


@pytest.mark.parametrize("dialect", COST_DIALECTS)
def test_random_costs_come_back(dialect):
    rng = np.random.default_rng(0)
    for n, whole in ((6, True), (17, False)):
        matrix = random_costs(rng, n, dialect in COMPLETE, whole)
        instance = reading(written_costs(dialect, matrix)).document
        assert instance.metric is None and np.array_equal(matrix_of(instance), matrix)


def test_damage_gives_an_instance_or_our_error():
    rng, outcomes = random.Random(0), set()
    matrix = random_costs(np.random.default_rng(0), 5, complete=True)
    seeds = [written_costs(dialect, matrix) for dialect in COST_DIALECTS]
    scraps = [*(bytes([sign]) for sign in b',; \n"<[]{}-.e01'), b"", b"9" * 30, b"nan", b"\xff"]
    for _ in range(800):
        data = bytearray(rng.choice(seeds))
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(data) + 1)
            data[at : at + rng.choice([0, 1, 1, 9])] = rng.choice(scraps)
        try:
            outcomes.add(type(reading(bytes(data)).document))
        except dt.DegtreeError as error:
            outcomes.add("refused" if "\n" not in str(error) else error)
    assert outcomes == {dt.Instance, "refused"}


@pytest.mark.parametrize("dialect", ["ANDINST", "DE", "SteinLib"])
def test_benchmarks_keep_their_bounds_their_places_and_a_cost_of_zero(dialect):
    matrix = random_costs(np.random.default_rng(1), 4, complete=True)
    matrix[0, 1] = matrix[1, 0] = 0
    instance = reading(written_costs(dialect, matrix)).document
    assert np.array_equal(instance.costs.matrix(), matrix)
    assert instance.bounds == (None if dialect == "SteinLib" else (2, 3, 4, 2))
    if dialect != "ANDINST":
        assert instance.points.tolist() == [[0, 0], [1, 1], [2, 4], [3, 9]]


@pytest.mark.parametrize(
    ("text", "taken", "other"),
    [
        ("1 2 4\n1 3 1\n2 3 6\n3 4 5\n", "edges", {"read_as": "points", "columns": (2, 3)}),
        ("1 2 4\n2 3 1\n3 4 6\n4 1 5\n", "points", {"read_as": "edges"}),
        ("5 3 0\n3 0 1\n1 5 2\n0 2 3\n", "points", {"read_as": "edges"}),
        ("x,y,cost\n1,2,4\n1,3,1\n2,3,6\n", "points", {"read_as": "edges"}),
        ("0 3 4\n3 0 5\n4 5 0\n", "matrix", {"read_as": "points", "columns": (1, 2)}),
        (written("CRD", [[k, k * k % 97] for k in range(1, 61)]), "points", {"read_as": "matrix"}),
    ],
)
def test_a_table_that_could_be_either_says_which_it_took_and_how_to_choose(text, taken, other):
    guessed, chosen = reading(text), reading(text, **other)
    assert guessed.report.read_as == taken and guessed.report.doubtful
    assert f"--as {other['read_as']}" in told(guessed)
    assert chosen.report.read_as == other["read_as"] and not chosen.report.doubtful
    assert (chosen.document.metric is None) == (other["read_as"] != "points")


@pytest.mark.parametrize("dialect", ["numbered edges", "bare numbered edges", "matrix with inf"])
def test_choosing_columns_never_makes_points_of_costs_in_silence(dialect):
    data = written_costs(dialect, random_costs(np.random.default_rng(2), 6, complete=True))
    found = reading(data, columns=(1, 2))
    assert found.document.metric is None or "--as edges" in told(found)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (",A,B,C\nA,0,1,2\nB,1,0,5\nC,2,9,0\n", "from B to C costs 5, but from C to B costs 9"),
        ("0,3,4,2\n3,0,5,6\n4,9,0,1\n2,6,1,0\n", r"\(row 2\) to .* \(row 3\) costs 5"),
        (ROADS + "B,A,7\n", "from A to B costs 4, but from B to A costs 7"),
        ("from,to,cost\n" + ROADS + "B,D,n/a\n", "line 7, the cost is 'n/a'.*--skip-bad-rows"),
        (",A,B,C\nA,0,1,2\nB,1,0,oops\nC,2,9,0\n", "line 3, a cost is 'oops' in column 'C'"),
        ("4 6\n0 1 4\n0 2 1\n0 3 2\n1 2 6\n", "declares 6 edges but holds 4"),
        ("7\n" * 20, "20 numbers make neither"),
        ("from,to,north,south\nA,B,1,2\nB,C,3,4\n", "2 columns could be the cost"),
        ("DIMENSION: 5001\nEDGE_WEIGHT_SECTION\n0\n", "the limit is 5,000"),
        ("p edge 9000 13000000\ne 1 2 3\n", "the limit is 12,500,000"),
        (rows(1 - np.eye(4, 5001)), "the limit is 5,000"),
        ("from,to,cost\n1,2,4\nNaN,3,1\n2,3,6\n", "line 3, an end is 'NaN'"),
        ("from,to,cost\n" + ROADS + "Total,Total,18\n", "line 7 .* looks like a total"),
        ("from,to,cost\nA,B,4 km\nB,C,900 m\n", "'4 km' .* has a unit"),
        (",A,B,C\nA,0,1,2\nB,1,0,5\nc,2,5,0\n", "a row 'c' for the column 'C'"),
        (",A,B,C\nA,0,oops,2\nB,1,0,5\nC,2,5,0\n", "line 2, a cost is 'oops'"),
    ],
    ids=range(16),
)
def test_what_cannot_be_read_names_the_cause(text, cause):
    assert re.search(cause, refusal(text))


def test_no_row_among_the_edges_is_taken_for_the_header_of_a_matrix():
    text = "from,to,cost,state\n1,2,4,ok\n1,3,1,ok\n1,4,2,ok\n2,3,4,ok\n3,x,5,\n4,x,3,ok\n"
    assert reading(text).document.costs.edge_count == 6


def test_a_matrix_has_one_decimal_mark():
    text = ";A;B;C\nA;0;1.200;900\nB;1.200;0;2.500,5\nC;900;2.500,5;0\n"
    assert reading(text).document.costs.length(0, 1) == 1200


def test_an_empty_corner_does_not_cost_a_vertex_in_silence():
    text = ",2.5,4,7\n2.5,0,3,1\n4,3,0,9\n7,1,9,0\n"
    assert len(reading(text).document) == 4
    whole = text.replace(".5", "")
    assert reading(whole).report.doubtful
    assert "--header no" in told(reading(whole))
    assert len(reading(whole, header=False).document) == 4


def test_the_cheapest_of_parallel_edges_counts_with_a_note():
    found = reading(ROADS + "A,B,3\n")
    assert found.document.costs.length(0, 1) == 3
    assert "parallel" in told(found)


def test_a_row_without_a_cost_can_be_left_out():
    found = reading("from,to,cost\nB,D,n/a\n" + ROADS, skip_bad_rows=True)
    assert found.document.costs.edge_count == 5
    assert "1 row is left out" in told(found)


def test_a_zero_is_an_edge_unless_the_user_says_otherwise():
    text = ",A,B,C\nA,0,2,0\nB,2,0,3\nC,0,3,0\n"
    assert reading(text).document.costs.length(0, 2) == 0
    assert "--no-edge 0" in told(reading(text))
    assert reading(text, no_edge=0).document.costs.length(0, 2) == np.inf


@pytest.mark.parametrize(
    ("kind", "cost"),
    [("EUC_2D", 4), ("CEIL_2D", 5), ("ATT", 2), ("MAN_2D", 6), ("MAX_2D", 3), ("GEO", None)],
)
def test_a_tsplib_file_has_its_own_metric_only_on_request(kind, cost):
    text = f"DIMENSION: 2\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n1 0 0\n2 3 3.2\nEOF\n"
    if kind == "GEO":  # 3° of latitude and 3° 20′ of longitude, on TSPLIB's sphere
        cost = int(6378.388 * np.arccos(np.cos(np.radians(3)) * np.cos(np.radians(10 / 3))) + 1)
    assert reading(text, metric="file").document.costs.length(0, 1) == cost
    assert reading(text).document.costs.length(0, 1) == pytest.approx(np.hypot(3, 3.2))


def test_a_metric_applies_to_points_of_any_file_and_never_to_costs(tmp_path):
    dt.save(dt.Instance([(0, 0), (3, 4)]), tmp_path / "p.json")
    assert dt.load(tmp_path / "p.json", metric="manhattan").costs.length(0, 1) == 7
    with pytest.raises(dt.DegtreeError, match="no metric applies"):
        reading(ROADS, metric="rounded")
    with pytest.raises(dt.DegtreeError, match="no metric of its own"):
        reading("0,0\n3,4\n", metric="file")


def test_a_third_coordinate_is_used_only_on_request():
    text, solid = "name,x,y,z\na,0,0,0\nb,1,2,2\n", [[0, 0, 0], [1, 2, 2]]
    assert reading(text).document.points.shape == (2, 2)
    assert "--columns x,y,z" in told(reading(text))
    instance = reading(text, columns=("x", "y", "z", "name")).document
    assert (instance.points.tolist(), instance.labels) == (solid, ("a", "b"))
    bare = lines("{x} {y} 0.5", [[9, 1], [4, 2], [7, 7], [1, 1]])
    assert "--dimensions 3" in refusal(bare)
    assert reading(bare, dimensions=3).document == reading(bare, columns=(1, 2, 3)).document


def test_data_frames_hold_costs_as_files_do():
    edges = pd.DataFrame([line.split(",") for line in ROADS.split()], columns=["from", "to", "km"])
    graph = dt.Instance(edges.astype({"km": float}))
    assert graph.labels == tuple("ABCD") and dt.solve(graph, "mst").weight == 7
    square = pd.DataFrame(graph.costs.matrix(), graph.labels, graph.labels)
    assert dt.Instance(square).costs == graph.costs


@pytest.mark.parametrize("ending", ["csv", "graphml"])
@pytest.mark.parametrize("text", [ROADS.replace("A", "=A"), "x,y\n0,0\n3,4\n9,4\n3,5\n"])
def test_an_exported_tree_reads_back_with_its_costs_and_names(tmp_path, ending, text):
    tree = dt.solve(reading(text).document, "mst")
    dt.export(tree, tmp_path / f"tree.{ending}")
    again = dt.solve(dt.load(tmp_path / f"tree.{ending}"), "mst")
    assert (again.edges, again.weight) == (tree.edges, tree.weight)
    assert again.instance.labels == tree.instance.labels


def test_the_csv_of_a_path_gives_the_visiting_order(tmp_path):
    path = dt.solve(dt.generate("uniform", 9), "prim", 2)
    dt.export(path, tmp_path / "path.csv")
    table = list(csv.DictReader((tmp_path / "path.csv").read_text("utf-8").splitlines()))
    assert [int(row["source"]) for row in table] + [int(table[-1]["target"])] == path.order
    assert [int(row["order"]) for row in table] == list(range(1, 9))


def test_graphml_gives_places_bounds_and_the_attribute_that_is_named():
    graph = nx.Graph([("a", "b", {"toll": 2, "lanes": 3})])
    graph.add_nodes_from([("a", {"x": 0, "y": 1, "bound": 1}), ("b", {"x": 5, "y": 6})])
    text = "\n".join(nx.generate_graphml(graph))
    assert "--columns toll" in refusal(text)
    instance = reading(text, columns=["toll"]).document
    assert (instance.costs.length(0, 1), instance.bounds) == (2, (1, None))
    assert instance.points.tolist() == [[0, 1], [5, 6]]

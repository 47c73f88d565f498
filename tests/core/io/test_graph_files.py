"""The graphs that people really have: from courses, contests and other tools, or typed by hand."""

import gc
import json
import re
import unicodedata

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import degtree_core as dt
from degtree_core.io import formats
from degtree_core.tables import classifying
from tests.cost_dialects import COST_DIALECTS, random_costs, saved, written_costs
from tests.dialects import DIALECTS, written
from tests.reading import edges_by_name, reading, refusal, told

EDGES = [(1, 2, 14), (1, 3, 9), (2, 3, 12), (2, 4, 7), (3, 4, 20), (3, 5, 6), (4, 5, 11)]
ROWS = "".join(f"{u} {v} {cost}\n" for u, v, cost in EDGES)
PAIRS = "".join(f"{u} {v}\n" for u, v, _ in EDGES)
COSTS = {f"{u}-{v}": cost for u, v, cost in EDGES}
ONES = dict.fromkeys(COSTS, 1)


def graph(**more):
    return nx.Graph([(u, v, {"weight": cost, **more}) for u, v, cost in EDGES])


def lists(head, item, between=" ", both_ways=True):
    """Adjacency lists, with formats for the vertex and for a neighbour."""
    near = graph().adj
    return "".join(
        head.format(u)
        + between.join(item.format(v, near[u][v]["weight"]) for v in near[u] if both_ways or v > u)
        + "\n"
        for u in near
    )


def lettered(form):
    return "".join(form.format(*edge) + "\n" for edge in EDGES)


@pytest.mark.parametrize(
    ("text", "costs", "note"),
    [
        ("5 7 3\n" + ROWS, COSTS, "third number, 3, was not used"),
        ("5 8\n" + ROWS + "4 4 1\n", COSTS, "to itself were left out"),
        ("5 7\n" + ROWS + "2\n", COSTS, "Line 9 .* left out"),
        ("5 7\n" + ROWS + "0 0\n", COSTS, "Line 9 .* left out"),
        ("5 7\n" + ROWS + "0 0 0\n", COSTS, "Line 9 .* left out"),
        ("5 7 2\n" + ROWS + "1 5\n", COSTS, "Line 9 .* left out"),
        ("5 7\n" + ROWS + "9\n" + "1 5\n" * 9, COSTS, "with all that follows"),
        ("2\n5 7\n" + ROWS + "2 1\n1 2 3\n", COSTS, "with all that follows"),
        (ROWS + "0 0\n", COSTS, "Line 8 .* left out"),
        ("# source target\n" + PAIRS, ONES, "each edge costs 1"),
        ("# Nodes: 5\n# FromNodeId\tToNodeId\n" + PAIRS.replace(" ", "\t"), ONES, "costs 1"),
        ("% sym unweighted\n" + PAIRS, ONES, "--as points"),
        ("5 7\n" + PAIRS, ONES, "--as points"),
        ("5 7\n" + PAIRS + "1\n", ONES, "Line 9 .* left out"),
        (PAIRS.replace("\n", " {}\n"), ONES, "each edge costs 1"),
        (json.dumps({"edges": [edge[:2] for edge in EDGES]}), ONES, "each edge costs 1"),
        ("%MatrixMarket matrix coordinate pattern general\n5 5 7\n" + PAIRS, ONES, "costs 1"),
        (lists("{}\t", "{},{}", "\t"), COSTS, "each with its cost"),
        (lists("{} ", "{} {}"), COSTS, "each with its cost"),
        (lists("{} -> ", "{}({})", ", "), COSTS, "each with its cost"),
        (lists("{}: ", "{}={}", ", ", both_ways=False), COSTS, "vertex and its neighbours|lists"),
        (lists("{}: ", "({}, {})", ", "), COSTS, ""),
        ("5\n" + lists("{}: ", "{}"), ONES, "each edge costs 1"),
        (lists("{},", "{}", ","), ONES, "each edge costs 1"),
        ("\n".join(nx.generate_adjlist(graph())), ONES, "each edge costs 1"),
        (json.dumps(nx.to_dict_of_lists(graph())), ONES, "each edge costs 1"),
        ("SUID,source,target\n" + lettered("7{2},{0},{1}"), ONES, "each edge costs 1"),
        ("from,to,cost,must\n" + lettered("{},{},{},no"), COSTS, "'must' was not used"),
        ("from,to,cost\n" + lettered("{},{},{} km"), COSTS, "Every cost is in 'km'"),
        ("from;to;cost\n" + lettered("{};{};{},00 €"), COSTS, "Every cost is in '€'"),
        ("from,to,cost\n" + lettered("{},{},${}"), COSTS, r"Every cost is in '\$'"),
        ("from,to,cost\n" + ROWS.replace(" ", ",").replace("14", "１４"), COSTS, ""),
        ("c x\np\tedge\t5\t7\n" + lettered("e\t{}\t{}\t{}"), COSTS, ""),
        ("\n".join(nx.generate_gml(graph())), COSTS, ""),
        ("\n".join(nx.generate_gexf(graph())), COSTS, ""),
        (
            "\n".join(nx.generate_gexf(graph())).replace("www.gexf.net/1.2draft", "gexf.net/1.3"),
            COSTS,
            "",
        ),
        ("\n".join(nx.generate_pajek(nx.relabel_nodes(graph(), str))), COSTS, ""),
        ("% bare\n*Vertices 5\n*Arcs\n*Edges\n" + ROWS, COSTS, ""),
        ("*Vertices 5\n*Edgeslist\n" + lists("{} ", "{}", both_ways=False), ONES, "costs 1"),
        ("// x\ngraph {\n" + lettered('{} -- {} [label="{}", penwidth=2]') + "}", COSTS, "'label'"),
        ("graph { 1 -- {2 3}; subgraph s { 2 -- 3 -- 4 -- 5 } 2:n -- 4; 3 -- 5 }", ONES, "costs 1"),
    ],
    ids=lambda value: re.sub(r"\W+", " ", value)[:25] if isinstance(value, str) else "",
)
def test_each_kind_gives_the_graph_and_says_what_it_assumed(text, costs, note):
    found = reading(text)
    assert edges_by_name(found.document) == costs
    assert len(found.document) == 5
    assert re.search(note, told(found)) if note else not found.notes


def test_names_in_adjacency_lists_may_have_spaces():
    text = "St Ives: Hayle 8, Penzance 13\nHayle: St Ives 8\nPenzance: St Ives 13\n"
    assert edges_by_name(reading(text).document) == {"Hayle-St Ives": 8, "Penzance-St Ives": 13}


def test_long_files_are_told_by_their_first_rows_and_their_count_of_lines():
    ring = nx.circulant_graph(400, [1, 7])
    pairs = "".join(f"{u} {v}\n" for u, v in ring.edges)
    rows = "".join(f"{u} {v} {u % 9 + 1}\n" for u, v in ring.edges)
    both = "".join(f"{u} {' '.join(map(str, ring[u]))}\n" for u in ring)
    for text in ("400 800\n" + pairs, "400 800 3\n" + rows + "\n", f"400 800\n{rows}0 0", both):
        instance = reading(text).document
        assert (len(instance), instance.costs.edge_count) == (400, 800)
    assert "--as edges" in told(reading(pairs))


@pytest.mark.parametrize("cut", [lambda text: text, lambda text: text.replace("\n", " ", 3)])
def test_a_triangle_may_stand_under_n_and_delta(cut):
    found = reading("5 3\n" + cut("4\n7 9\n8 6 11\n2 5 3 10\n"))
    assert found.document.costs.matrix()[4].tolist() == [2, 5, 3, 10, 0]
    assert "δ = 3" in told(found)


MATRIX = ",a,b,c\na,0,4,7\nb,4,0,9\nc,7,9,0\n"


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (",a,b,c,notes\na,0,4,7,hub\nb,4,0,9,\nc,7,9,0,new in 2020\n", "'notes' was not used"),
        (",a,notes,b,c\na,0,hub,4,7\nb,4,12,0,9\nc,7,new,9,0\n", "'notes' was not used"),
        (MATRIX.replace("c\n", "c,notes\n", 1), "'notes' was not used"),
        ("a,b,c\n-,-,-\n0,4,7\n4,0,9\n7,9,0\n", "Line 2 is only a line of dashes"),
        ("from to cost\na b 4 km\na c 7 km\nb c 9 km\n", "Column 4 was not used"),
        (MATRIX.replace("\na,", "\n,-,-,-\na,"), "Line 2 is only a line of dashes"),
        (MATRIX.replace("c\n", "c,notes\n,-,-,-,checked\n", 1), "Line 2 is only a line of dashes"),
        (MATRIX + "---,---,---,---\n", "Line 5 is only a line of dashes"),
        (",a,b,c\na,0,4 km,7 km\nb,4 km,0,9 km\nc,7 km,9 km,0\n", "Every cost is in 'km'"),
        ("from,to,cost,must\na,b,4,\na,c,7,1\nb,c,9,\n", "'must' was not used"),
        (MATRIX.replace("b,4,", "b,4.0000004,"), "only by rounding"),
    ],
)
def test_what_people_add_to_a_table_does_not_change_the_graph(text, note):
    found = reading(text)
    assert edges_by_name(found.document) == {"a-b": 4, "a-c": 7, "b-c": 9}
    assert note in told(found)


def test_named_points_are_not_edges_because_a_line_above_counts_them():
    with pytest.raises(dt.DegtreeError, match="line 1"):
        reading("5 3\np0 5 1\np1 0 4\np2 0 3\n")


def test_whole_costs_never_differ_by_rounding():
    assert "--symmetrise" in refusal("from,to,cost\na,b,5000000\nb,a,5000001\n")


@pytest.mark.parametrize(("how", "cost"), [("min", 4), ("mean", 5), ("max", 6)])
def test_directions_that_differ_get_one_cost_in_every_kind_of_file(how, cost):
    arcs = nx.DiGraph(
        [("a", "b", {"weight": 4}), ("b", "a", {"weight": 6}), ("b", "c", {"weight": 1})]
    )
    for text in (
        "from,to,cost\na,b,4\nb,a,6\nb,c,1\n",
        ",a,b,c\na,0,4,\nb,6,0,1\nc,,,0\n",
        "a: b=4\nb: a=6, c=1\nc:\n",
        "\n".join(nx.generate_graphml(arcs)),
        "digraph { a -> b [weight=4]; b -> a [weight=6]; b -> c [weight=1] }",
    ):
        assert f"--symmetrise {how}" in refusal(text)
        assert edges_by_name(reading(text, symmetrise=how).document) == {"a-b": cost, "b-c": 1}


def test_names_that_look_alike_are_told_and_those_that_only_unicode_parts_are_one():
    found = reading("from,to,km\nTurku,Pori,140\nTURKU,Salo,55\n")
    assert len(found.document) == 4
    assert "'Turku' and 'TURKU' were read as two vertices" in told(found)
    decomposed = unicodedata.normalize("NFD", "Åbo")
    assert reading(f"from,to,km\nÅbo,Pori,140\n{decomposed},Salo,55\n").document.labels[0] == "Åbo"
    assert len(reading(f"from,to,km\nÅbo,Pori,140\n{decomposed},Salo,55\n").document) == 3


def test_total_is_a_vertex_unless_its_row_adds_up_the_others():
    assert len(reading("from,to,cost\nEsso,Aral,3\nAral,Total,3\n").document) == 3
    assert len(reading(MATRIX.replace("c", "Total")).document) == 3
    assert len(reading("name,x,y\nEsso,1,2\nAral,30,4\nTotal,5,60\n").document) == 3
    for text in (
        "from,to,cost\na,b,3\nb,c,4\nTotal,,7\n",
        ",a,b,c,Total\na,0,4,7,11\nb,4,0,9,13\nc,7,9,0,16\nTotal,11,13,16,40\n",
        "name,x,y\na,1,2\nb,30,4\nMean,15.5,3\n",
    ):
        assert "looks like a total" in refusal(text)


@pytest.mark.parametrize(
    "text",
    [
        "x,y\n(33.5),18\n(2),(7.25)\n",
        "x;y\n(33,5);18,0\n(2);(7,25)\n",
        "(33.5) 18\n-2 (7.25)\n",
        "x\ty\n(33.5)\t18\n(2.0)\t(7.25)\n",
    ],
)
def test_brackets_are_an_accountants_minus_sign(text):
    found = reading(text)
    assert found.document.points.tolist() == [[-33.5, 18], [-2, -7.25]]
    assert "were read as negative" in told(found)


def test_numbers_in_brackets_that_count_up_stay_labels():
    assert reading("(1) 5 60\n(2) 70 8\n(3) 9 10\n").document.labels == ("(1)", "(2)", "(3)")


def test_a_point_that_may_mark_thousands_is_refused_or_told():
    assert "--decimal comma" in refusal(";a;b;c\na;0;1.200;950\nb;1.200;0;80\nc;950;80;0\n")
    assert "--decimal comma" in told(reading("from,to,cost\na,b,1.200\nb,c,950\n"))
    assert not reading("from;to;cost\na;b;1.200\nb;c;950\na;c;0.125\n").notes


def graphml(body, keys=""):
    return f'<graphml xmlns="http://graphml.graphdrawing.org/xmlns">{keys}{body}</graphml>'


def nodes(names):
    return "".join(f'<node id="{name}"/>' for name in names)


def test_a_group_in_graphml_is_no_vertex():
    group = f'<node id="box"><graph>{nodes("ab")}<edge source="a" target="b"/></graph></node>'
    found = reading(graphml(f'<graph>{group}{nodes("c")}<edge source="b" target="c"/></graph>'))
    assert edges_by_name(found.document) == {"a-b": 1, "b-c": 1}
    assert len(found.document) == 3
    assert "1 group of nodes is no vertex" in told(found)


def test_two_graphs_in_one_file_are_not_merged():
    one, other = (
        f'<graph id="{u}{v}">{nodes(u + v)}<edge source="{u}" target="{v}"/></graph>'
        for u, v in ("ab", "cd")
    )
    for text in (graphml(one + other), "graph ab { a -- b }\ngraph cd { c -- d }"):
        assert reading(text).document.labels == ("a", "b")
        assert "--part 2" in told(reading(text))
        assert reading(text, part="cd").document.labels == ("c", "d")


def test_edges_without_costs_can_be_measured_between_their_places():
    places = nx.Graph([("a", "b"), ("b", "c")])
    for node, longitude in zip("abc", (0, 1, 3), strict=True):
        places.add_node(node, Latitude=0.0, Longitude=float(longitude))
    for text in ("\n".join(nx.generate_graphml(places)), "\n".join(nx.generate_gml(places))):
        assert "--metric great-circle" in told(reading(text))
        measured = edges_by_name(reading(text, metric="great-circle").document)
        assert measured == pytest.approx({"a-b": 111.195, "b-c": 222.39}, abs=0.01)


def test_defaults_of_gexf_and_pajek_and_parallel_edges_of_gml():
    gexf = "\n".join(nx.generate_gexf(graph())).replace(' weight="14"', "")
    pajek = "*Vertices 5\n*Edges\n" + ROWS.replace(" 14", "")
    for text in (gexf, pajek):
        assert edges_by_name(reading(text).document) == COSTS | {"1-2": 1}
    edge = "edge [ source 1 target 2 value {} ]"
    gml = f'Creator "me"\ngraph\n[ node [ id 1 ] node [ id 2 ] {edge.format(5)} {edge.format(3)} ]'
    assert edges_by_name(reading(gml).document) == {"1-2": 3}


def test_pajek_keeps_vertices_with_one_label_apart_and_their_places():
    text = '*Vertices 3\n1 "St Ives" 0.1 0.2\n2 "St Ives" 0.5 0.6\n3 O\'Hare 0.9 0.1\n'
    text += "*Edges\n1 3 2\n2 3 4"
    instance = reading(text).document
    assert instance.labels == ("St Ives", "St Ives", "O'Hare")
    assert instance.points.tolist() == [[0.1, 0.2], [0.5, 0.6], [0.9, 0.1]]


def test_dot_gives_defaults_labels_and_places():
    text = """graph roads { edge [weight=2]; a [pos="0,1!", label="Ayr"]; "b c" [pos="3,4"]
        a -- "b c"; edge [weight=5]; node [pos="7,7"]; "b c" -- d }"""
    instance = reading(text).document
    assert edges_by_name(instance) == {"Ayr-b c": 2, "b c-d": 5}
    assert instance.points.tolist() == [[0, 1], [3, 4], [7, 7]]


def test_steinlib_comments_lose_nothing():
    text = "33D32945\nSECTION Graph # roads\nNodes 5 # towns\nEdges 7\n" + lettered(
        "E {} {} {} # x"
    )
    text += "END\nSECTION MaximumDegrees\n" + "MD 2 # few\n" * 4 + "MD 3\nEND\nEOF\n"
    instance = reading(text).document
    assert edges_by_name(instance) == COSTS
    assert instance.bounds == (2, 2, 2, 2, 3)


def test_sparse_entries_add_up_may_stand_for_no_edge_and_must_be_real():
    matrix = scipy.sparse.coo_array(([2.0, 3, 4, 0], ([0, 0, 1, 0], [1, 1, 2, 2])), (3, 3))
    market = "%%MatrixMarket matrix coordinate real general\n3 3 4\n1 2 2\n1 2 3\n2 3 4\n1 3 0\n"
    for data in (saved(scipy.sparse.save_npz, matrix), market):
        assert reading(data).document.costs.matrix()[0].tolist() == [0, 5, 0]
        assert reading(data, no_edge=0).document.costs.matrix()[0].tolist() == [0, 5, np.inf]
    complex_market = "%%MatrixMarket matrix coordinate complex general\n2 2 1\n1 2 3 4\n"
    for data in (saved(scipy.sparse.save_npz, matrix * 1j), complex_market):
        assert "complex" in refusal(data)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("graph { a -- b", "DOT is broken"),
        ("graph { a -- b } c -- d", "DOT is broken"),
        ("graph " + "{" * 30 + "a -- b" + "}" * 30, "nested more than"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "undefined target 2"),
        ("*Vertices 2\n*Edges\n1 3 4\n", "line 3 names '3'"),
        ("*Vertices 2\n*Edges\n1 2 far\n", "line 3, the cost 'far'"),
        ('<gexf version="1.2"><graph><nodes>', "GEXF is damaged"),
        ("a: b=4, c=2\nb: a=4, c\nc: a=2, b=1\n", "line 2 .* without a cost"),
    ],
)
def test_a_damaged_graph_names_its_fault(text, cause, capsys):
    assert re.search(cause, refusal(text))
    assert capsys.readouterr() == ("", "")


def test_one_component_keeps_names_bounds_and_places(tmp_path):
    edges, points = [(0, 1), (2, 3), (3, 4)], [(v, v * v) for v in range(5)]
    whole = dt.Instance.from_edges(5, edges, [1, 2, 3], bounds=[1, 1, 1, 2, None], points=points)
    dt.save(whole, tmp_path / "x.json")
    found = reading((tmp_path / "x.json").read_bytes(), component="largest")
    assert edges_by_name(found.document) == {"2-3": 2, "3-4": 3}
    assert found.document.bounds == (1, 2, None)
    assert found.document.points.tolist() == [[2, 4], [3, 9], [4, 16]]
    assert "Left out, in 1 component: 0 and 1." in told(found)
    assert not found.ours  # or Save would replace the whole graph with a part
    assert "Did you mean 'Pori'?" in refusal("from,to,km\nPori,Salo,1\n", component="pori")


def test_too_many_edges_are_refused_unparsed_unless_each_is_given_both_ways(monkeypatch):
    monkeypatch.setattr("degtree_core.costs.graph.MAX_EDGES", 1000)
    monkeypatch.setattr("degtree_core.tables.shapes.edge_rows.MAX_EDGES", 1000)
    there = [f"{u},{u + k},5\n" for u in range(500) for k in (1, 2, 3)]
    back = [f"{u + k},{u},5\n" for u in range(500) for k in (1, 2, 3)]
    both_ways = "from,to,cost\n" + "".join(there[:900] + back[:900])
    assert reading(both_ways).document.costs.edge_count == 900
    monkeypatch.setattr("degtree_core.tables.shapes.edge_rows.EdgeRows._read", None)
    assert "1,500 edges are too many" in refusal("from,to,cost\n" + "".join(there))


def test_the_order_of_the_formats_and_of_the_shapes_does_not_matter(monkeypatch):
    matrix = random_costs(np.random.default_rng(3), 6, complete=True)
    files = [written_costs(dialect, matrix) for dialect in COST_DIALECTS]
    files += [
        written(dialect, [[k * 37 % 101, k * k] for k in range(3, 15)]) for dialect in DIALECTS
    ]
    forwards = [(found.document, told(found)) for found in map(reading, files)]
    monkeypatch.setattr(formats, "FORMATS", formats.FORMATS[::-1])
    monkeypatch.setattr(classifying, "SHAPES", classifying.SHAPES[::-1])
    for data, (document, notes) in zip(files, forwards, strict=True):
        again = reading(data)
        assert again.document.costs == document.costs or again.document == document
        assert told(again) == notes


def test_a_large_file_leaves_the_garbage_collector_as_it_was_even_if_refused():
    before = gc.get_threshold()
    assert "line 20002" in refusal("from,to,cost\n" + "a,b,45\n" * 20_000 + "a,c,x\n")
    assert gc.get_threshold() == before

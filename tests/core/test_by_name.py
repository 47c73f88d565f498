"""People with a graph think in its names, and Python never takes their costs wrongly in silence."""

import itertools
import json
import pickle
import warnings
from math import inf

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import degtree_core as dt

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture
def roads():
    """A hub with four cheap spokes, inside a dear ring."""
    graph = nx.Graph(name="roads", region="north")
    graph.add_edges_from((("hub", town, {"km": 1, "road": town * 2}) for town in "ABCD"), weight=99)
    graph.add_edges_from(itertools.pairwise("ABCDA"), km=10, weight=1)
    graph.nodes["A"]["people"] = 300
    return graph


def test_weight_bounds_and_root_take_names(roads):
    assert dt.solve(roads, "exact", 2, weight="km").weight == 22
    solution = dt.solve(roads, "prim", 2, weight="km", bounds={"hub": 5}, root="C")
    assert solution.weight == 4
    assert solution.options["root"] == 3
    assert solution.named_edges == [("hub", town) for town in "ABCD"]
    assert solution.named_order is None
    assert "bound" not in roads.nodes["hub"]
    first = next(step for step in dt.trace(roads, "prim", weight="km", root="D") if len(step.add))
    assert list(first.add) == [(0, 4)]


def instances():
    """A plus sign around the vertex called mid, as each kind of instance."""
    plus, names = [(0, 0), (1, 0), (0, 1), (-1, 0), (0, -1)], ["mid", *"ENWS"]
    matrix = dt.Instance(plus).costs.matrix()
    return {
        "points": dt.Instance(plus, labels=names),
        "own bounds": dt.Instance(plus, labels=names, bounds=[1, 1, None, None, None]),
        "places": dt.Instance(plus, labels=names, metric="great-circle"),
        "matrix": dt.Instance.from_costs(matrix, names),
        "sparse": dt.Instance.from_edges(5, [(0, v) for v in range(1, 5)], [1] * 4, names),
    }


@pytest.mark.parametrize("kind", instances())
def test_a_named_bound_holds_on_every_kind_of_instance(kind):
    instance = instances()[kind]
    before = instance.degree_bounds(2).tolist()
    solution = dt.solve(instance, "exact", 2, bounds={"mid": 4})
    assert solution.named_edges == [("mid", name) for name in "ENWS"]
    assert solution.instance.degree_bounds(2).tolist() == [4, *before[1:]]
    assert instance.degree_bounds(2).tolist() == before
    assert instance.n == 5


def test_names_are_the_graphs_own_nodes_or_labels_or_indices():
    path = dt.solve(nx.Graph([((0, 1), 7, {"weight": 1}), (7, "x", {"weight": 1})]), root=(0, 1))
    assert path.named_order == [(0, 1), 7, "x"]
    line = [(0, 0), (2, 0), (1, 0)]
    assert dt.solve(dt.Instance(line, labels=["a", "", "c"])).named_order == ["a", "c", 1]
    assert dt.solve(line, "exact", bounds={2: 1}).named_edges == [(0, 1), (0, 2)]


def test_a_root_that_could_be_an_index_stays_one_with_a_note():
    graph = nx.path_graph([1, 2, 3])
    with pytest.warns(
        UserWarning, match=r"called 2\. The vertex called 1 has the index 0 \(root=0"
    ):
        assert dt.solve(graph, "prim", weight=None, root=1).options["root"] == 1
    assert dt.solve(graph, "prim", weight=None, root=3).options["root"] == 2
    assert dt.solve(graph, "prim", weight=None, root="1").options["root"] == 0


def test_the_tree_keeps_the_graphs_attributes_but_weight_is_the_cost(roads):
    solution = dt.solve(roads, "mst", weight="km")
    roads.edges["hub", "A"]["road"] = "changed afterwards"
    for tree in (solution.to_networkx(), pickle.loads(pickle.dumps(solution)).to_networkx()):
        assert tree.edges["hub", "A"] == {"km": 1, "road": "AA", "weight": 1}
        assert tree.nodes["A"]["people"] == 300
        assert tree.graph == {"name": "roads", "region": "north"}
    roads.graph["unpicklable"] = lambda: None
    assert pickle.loads(pickle.dumps(dt.solve(roads, "mst", weight="km"))).weight == 4


def test_of_parallel_edges_the_cheapest_gives_the_attributes():
    graph = nx.MultiGraph(
        [
            ("a", "b", {"weight": cost, "by": by})
            for cost, by in ((5, "bus"), (2, "tram"), (9, "cab"))
        ]
    )
    with pytest.warns(UserWarning, match="parallel"):
        assert dt.solve(graph).to_networkx().edges["a", "b"]["by"] == "tram"


@pytest.mark.parametrize(
    ("wrong", "nearest"),
    [
        ({"bounds": {"Hub": 3}}, "hub"),
        ({"root": "hbu"}, "hub"),
        ({"component": "c"}, "C"),
        ({"weight": "kms"}, "km"),
        ({"bound": {"hub": 3}}, "bounds"),
        ({"wieght": "km"}, "weight"),
        ({"timelimit": 3}, "time_limit"),
        ({"detla": 3}, "delta"),
        ({"algorithm": "cristofides"}, "christofides"),
    ],
)
def test_an_unknown_name_or_keyword_gets_the_nearest_right_one(roads, wrong, nearest):
    with pytest.raises(dt.DegtreeError, match=f"Did you mean '{nearest}'"):
        dt.solve(roads, **wrong)


def test_names_that_cannot_be_used_are_refused(roads):
    with pytest.raises(dt.DegtreeError, match="bound of vertex 'hub' must be a whole number"):
        dt.solve(roads, bounds={"hub": 0})
    with pytest.raises(dt.DegtreeError, match="2 vertices are called 'a'"):
        dt.solve(dt.Instance([(0, 0), (1, 1)], labels="aa"), root="a")
    with pytest.raises(dt.DegtreeError, match="weight applies only to a networkx graph"):
        dt.solve([(0, 0), (1, 1)], weight="km")


def test_export_and_prove_take_names_too(roads, tmp_path):
    dt.export(roads, tmp_path / "a.csv", "exact", 2, weight="km", bounds={"hub": 4})
    dt.export(dt.solve(roads, "exact", 2, weight="km"), tmp_path / "b.csv", bounds={"hub": 4})
    for name in ("a.csv", "b.csv"):
        assert (tmp_path / name).read_text("utf-8").count("hub") == 4
    assert dt.prove(instances()["points"], "kry", root="W").solution.options["root"] == 3


def test_the_command_takes_names(cli, tmp_path):
    (tmp_path / "g.csv").write_text(
        "from,to,km\nhub,A,1\nhub,B,1\nhub,C,1\nA,B,9\nB,C,9\n", "utf-8"
    )
    _, out, _ = cli("solve g.csv -a prim -d 2 --bound hub=3 --bound A=1 --root C")
    solution = json.loads(out)
    assert (solution["weight"], solution["options"]["root"]) == (3, 3)
    assert solution["instance"]["bounds"] == [3, 1, None, None]
    assert json.loads(cli("solve g.csv -a prim --root 2")[1])["options"]["root"] == 2
    assert "Did you mean 'hub'?" in cli("solve g.csv --bound Hub=3")[2]
    assert "is not NAME=K" in cli("solve g.csv --bound hub")[2]
    cli("solve g.csv -a exact -d 2 -o stored.json")
    again = json.loads(cli("solve stored.json --bound hub=3")[1])
    assert (again["algorithm"], again["delta"], again["weight"]) == ("exact", 2, 3)
    (tmp_path / "n.csv").write_text("from,to,km\n1,2,1\n2,3,1\n", "utf-8")
    assert "(--root 0 starts there)" in cli("solve n.csv -a prim --root 1")[2]


@pytest.mark.parametrize("delta", [2, 3])
def test_the_lightest_tree_of_the_negated_costs_is_the_heaviest(delta):
    rng, graph = np.random.default_rng(delta), nx.complete_graph("abcdef")
    for u, v, data in graph.edges(data=True):
        data["value"] = int(rng.integers(1, 50)) + 60 * ("a" in (u, v))
        data["loss"] = -data["value"]
    trees = (nx.Graph(edges) for edges in itertools.combinations(graph.edges(data=True), 5))
    fitting = (
        t for t in trees if len(t) == 6 and nx.is_tree(t) and max(dict(t.degree).values()) <= delta
    )
    tree = dt.solve(graph, "exact", delta, weight="loss").to_networkx()
    assert tree.size("value") == max(one.size("value") for one in fitting)


def test_zeros_that_look_like_gaps_warn_and_no_edge_makes_them_so(roads):
    matrix = nx.to_numpy_array(roads, weight="km")
    with pytest.warns(UserWarning, match=r"\(no_edge=0 reads it so\)"):
        assert dt.solve(dt.Instance.from_costs(matrix), "mst").weight == 2
    assert dt.solve(dt.Instance.from_costs(matrix, no_edge=0), "mst").weight == 4
    assert dt.solve(dt.Instance.from_costs(matrix, no_edge=inf), "mst").weight == 2
    assert not np.isinf(matrix).any()
    twice = dt.Instance([(0, 0), (0, 0), (3, 4), (9, 1), (2, 7)]).costs.matrix()
    assert dt.Instance.from_costs(twice).costs.length(0, 1) == 0  # one place twice is no gap


@pytest.mark.parametrize(("how", "cost"), [("min", 2), ("mean", 3), ("max", 4)])
def test_symmetrise_works_wherever_its_refusal_is_raised(how, cost):
    arcs = nx.DiGraph([(0, 1, {"weight": 2}), (1, 0, {"weight": 4})])
    for make in (
        lambda **more: dt.Instance.from_costs([[0, 2], [4, 0]], **more),
        lambda **more: dt.Instance.from_costs(scipy.sparse.csr_array([[0, 2], [4, 0]]), **more),
        lambda **more: dt.Instance.from_edges(2, [(0, 1), (1, 0)], [2, 4], directed=True, **more),
        lambda **more: dt.Instance.from_graph(arcs, **more),
        lambda **more: dt.solve(arcs, **more).instance,
    ):
        with pytest.raises(dt.DegtreeError, match=f'symmetrise="{how}"'):
            make()
        with pytest.warns(UserWarning, match="directions differ for 1 pair"):
            assert make(symmetrise=how).costs.length(0, 1) == cost


def test_an_edge_list_passed_as_points_warns_and_names_the_right_call():
    rows = [(0, 1, 4.5), (1, 2, 3), (0, 2, 9), (2, 3, 1)]
    with pytest.warns(UserWarning, match="Instance.from_edges"):
        assert dt.solve(rows, "mst").instance.n == 4
    ends, costs = [row[:2] for row in rows], [row[2] for row in rows]
    assert dt.solve(dt.Instance.from_edges(4, ends, costs), "mst").weight == 8.5
    with pytest.raises(dt.DegtreeError, match="add_weighted_edges_from"):
        dt.solve([("a", "b", 4), ("b", "c", 1)])
    with pytest.warns(UserWarning, match="from_costs"):
        dt.solve([[0, 3, 4], [5, 0, 6], [7, 8, 0]])
    for points in (
        dt.Instance(rows),
        list(itertools.product(range(3), repeat=3)),
        np.array(rows) + 0.5,
    ):
        dt.solve(points, "mst")


def test_solve_keeps_the_component_that_its_refusal_offers(roads):
    roads.add_edge("X", "Y", km=5)
    with pytest.raises(dt.NotConnected, match='component="largest"'):
        dt.solve(roads, weight="km")
    with warnings.catch_warnings(record=True, action="always") as told:
        assert dt.solve(roads, "mst", weight="km", component="largest").weight == 4
        assert dt.solve(roads, weight="km", component="Y").named_edges == [("X", "Y")]
    assert "Left out, in 1 component: X and Y." in str(told[0].message)

"""Every inequality of every proof is true as measured, and ends at the algorithm's own figure."""

import operator
import pickle

import numpy as np
import pytest

import degtree_core as dt
from degtree_app.cli import main
from degtree_core.model.trace import state_at
from degtree_core.proofs import CLAIMS
from degtree_core.render.figure import Figures
from degtree_core.teaching.lessons import gallery
from tests.reference import lightest_tree
from tests.samples import AWKWARD, MIXED, every_kind, graph_with_a_gap, mixed, random_graph

RELATIONS = {"<=": operator.le, "<": operator.lt, "=": operator.eq}
PATHS = "double-tree", "christofides", "cube2"
PLUS = [(0, 0), (10, 0), (0, 11), (-12, 0), (0, -13)]


def proved(instance, claim, delta=None, **options):
    """The proof, once all that must hold of any proof is checked."""
    proof = dt.prove(instance, claim, delta, **options)
    for step in proof:
        assert 1 <= step.line <= len(proof.pseudocode)
        assert step.text.endswith(".")
        assert "{" not in step.text
        if step.holds:
            left, relation, right = step.holds
            assert RELATIONS[relation](left, right), step.text
    assert "premise-fails" not in [step.kind for step in proof[:-1]]
    assert sorted(map(tuple, state_at(proof, len(proof)).edges.tolist())) == proof.solution.edges
    return proof


def fails(proof):
    return proof[-1].kind == "premise-fails"


def last_holds(proof):
    return [step.holds for step in proof if step.holds][-1]


def promise(instance, claim, delta):
    """The two sides of a guarantee, from the algorithm and from brute force."""
    instance = instance if isinstance(instance, dt.Instance) else dt.Instance(instance)
    solution, bounds = dt.solve(instance, claim, delta), instance.degree_bounds(delta)
    match claim:
        case "mst":
            return solution.weight, lightest_tree(instance, bounds)
        case "double-tree" | "kry":
            return solution.weight, solution.mst_weight * (1.5 if claim == "kry" else 2)
        case "cube2":
            return solution.bottleneck, 3 * solution.mst_bottleneck
        case "christofides":
            return solution.weight, 1.5 * lightest_tree(instance, bounds)
    return solution.weight, lightest_tree(instance, bounds - 1)


@pytest.mark.parametrize("claim", ["mst", *PATHS, "kry", "singh-lau"])
def test_a_guarantee_ends_at_the_algorithms_figure_and_the_promised_bound(claim):
    delta, finished = CLAIMS[claim].usual_delta, 0
    instances = [one for seed in range(3) for one in every_kind(seed, 6).values()]
    for instance in instances + [mixed(kind, 6, 1) for kind in MIXED if kind != "special"]:
        if not fails(proof := proved(instance, claim)):
            left, right = promise(instance, claim, delta)
            assert last_holds(proof) == (pytest.approx(left), "<=", pytest.approx(right))
            assert proof.solution.edges == dt.solve(instance, claim, delta).edges
            finished += 1
    assert finished >= 8


@pytest.mark.parametrize("claim", CLAIMS)
def test_awkward_points_break_no_inequality(claim):
    for name, points in AWKWARD.items():
        proof = proved(np.asarray(points)[:13], claim)
        repeats = name in ("all the same", "repeated", "repeated hexagon centre")
        assert fails(proof) == (claim == "degree-five" and repeats)


@pytest.mark.parametrize("claim", CLAIMS)
def test_any_graph_is_proved_or_stops_at_a_premise(claim):
    for seed in range(24):
        graph = random_graph(seed, 7)
        proof = proved(graph, claim)
        if claim in PATHS:
            assert fails(proof) == bool(graph.bounds or not graph.costs.triangle_inequality)


def test_the_pair_of_dnls_falls_once_for_each_swap_to_no_excess():
    lines = set()
    for seed in range(12):
        points = mixed("special", 20, seed)
        proof, run = proved(points, "dnls", 2), dt.trace(points, "dnls", 2)
        pairs = [step.holds for step in proof if step.holds]
        assert len(pairs) == sum(step.kind == "swap" for step in run)
        assert [before for *_, before in pairs] == [(20, 0)] + [after for after, *_ in pairs[:-1]]
        assert pairs[-1][0] == (20 - len({v for step in run for v in step.marks}), 0)
        assert proof.solution.edges == run.solution.edges
        lines |= {step.line for step in proof}
    assert {3, 4} <= lines


def test_the_swap_that_always_exists_leaves_a_tree_and_overloads_neither_end():
    for seed in range(12):
        proof = dt.prove(mixed("special", 14, seed), "dnls", 2)
        k = next(k for k, step in enumerate(proof, 1) if step.line == 7)
        before, after = state_at(proof, k - 1), state_at(proof, k)
        assert after.degree[list(proof[k - 1].add[0])].max() <= 2
        assert (after.degree < before.degree)[before.degree > 2].any()
        assert after.degree.min() >= 1


def test_each_exchange_brings_the_tree_one_edge_nearer_to_the_mst():
    points = mixed("special", 16, 3)
    proof, mst = proved(points, "mst", 2), set(dt.solve(points, "mst").edges)
    swaps = [step for step in proof if step.kind == "swap"]
    assert len(swaps) == len(mst - set(dt.solve(points, "exact", 2).edges)) > 1
    assert all(step.add[0] in mst for step in swaps)
    assert not any(step.remove[0] in mst for step in swaps)


def test_the_angles_at_the_hub_are_drawn_and_a_narrow_one_is_swapped_away():
    proof = proved(PLUS, "degree-five")
    at_hub = next(step for step in proof if step.line == 5)
    assert [end - start for *_, start, end in at_hub.overlays[0].angles] == [90] * 4
    assert at_hub.holds == (60, "<=", 90)
    assert next(step for step in proof if step.line == 2).holds[0] < 60
    assert [step.kind for step in proof if step.line == 4] == ["swap"]
    texts = [getattr(shape, "text", "") for shape in Figures(proof).scene(5).shapes]
    assert texts.count("90°") == 4


@pytest.mark.parametrize("delta", [2, 3, 5])
def test_hardness_hangs_leaves_and_finds_the_path(delta):
    proof = proved(graph_with_a_gap(), "hardness", delta)
    assert len(proof[1].backdrop[0].segments) == 6 * (delta - 2)
    assert proof.solution.order is not None
    claw = dt.Instance.from_edges(4, [(0, 1), (0, 2), (0, 3)], [1, 1, 1])
    assert any("has no such path" in step.text for step in proved(claw, "hardness", delta))


@pytest.mark.parametrize("claim", PATHS)
def test_a_broken_triangle_is_shown(claim):
    graph = dt.Instance.from_costs([[0, 1, 1, 1], [1, 0, 9, 9], [1, 9, 0, 9], [1, 9, 9, 0]])
    last = proved(graph, claim)[-1]
    assert last.kind == "premise-fails"
    assert last.holds == (2, "<", 9)
    assert [len(overlay.edges) for overlay in last.overlays] == [2, 1]


def test_rounding_can_break_a_triangle_that_the_proof_never_meets():
    rounded = dt.Instance([(0, 0), (1.4, 0), (2.8, 0)], metric="rounded")
    longer = dt.Instance([(0, 0), (1.4, 0), (2.8, 0), (2.8, 9)], metric="rounded")
    assert "promises nothing" in proved(longer, "double-tree")[-1].text
    assert "fails for this shortcut" in proved(rounded, "double-tree")[-1].text


@pytest.mark.parametrize(
    ("instance", "claim", "options", "cause"),
    [
        (dt.Instance(PLUS, metric="manhattan"), "degree-five", {}, "geometry of the plane"),
        (dt.Instance(np.eye(3)), "kry", {}, "geometry of the plane"),
        (PLUS, "kry", {"root": 0}, "a leaf as the root"),
        (PLUS, "kry", {"printed_rule": True}, "20 against 11"),
        (dt.Instance(PLUS, bounds=[4, *[None] * 4]), "hardness", {}, "bound of its own, 4"),
        (dt.Instance(PLUS, bounds=[1, *[None] * 4]), "dnls", {}, "at least 2"),
        (graph_with_a_gap(), "dnls", {}, "the graph has no edge"),
        (dt.Instance.from_costs([[0, -1], [-1, 0]]), "cube2", {}, "costs of 0 or more"),
        (dt.Instance.from_edges(4, [(0, 1), (0, 2), (0, 3)], [1] * 3), "singh-lau", {}, "None ex"),
    ],
)
def test_a_failed_premise_is_named(instance, claim, options, cause):
    proof = proved(instance, claim, **options)
    assert fails(proof)
    assert cause in proof[-1].text


def test_the_counterexample_to_the_printed_rule_is_true():
    solution = dt.solve([(0, 1), (0, 0), (9, 0), (-1, 0)], "kry", printed_rule=True)
    assert (solution.weight, solution.mst_weight) == (20, 11)


@pytest.mark.parametrize(
    ("claim", "source"),
    [("degree-five", "Monma"), ("kry", "Khuller"), ("hardness", "Garey"), ("singh-lau", "Lau")],
)
def test_a_cited_lemma_says_so(claim, source):
    instance = gallery()["fractional"].instance if claim == "singh-lau" else PLUS
    citing = [step.text for step in proved(instance, claim) if source in step.text]
    assert citing
    assert all("cited, not proved here" in text for text in citing)


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        ((PLUS, "prim"), {}, "no claim 'prim'; choose from mst, degree-five"),
        ((PLUS, "kry", 2), {}, "about δ = 3, not δ = 2"),
        ((PLUS, "singh-lau", 2), {}, "about δ ≥ 3"),
        ((PLUS, "mst"), {"root": 1}, "no option 'root'"),
        (([], "mst"), {}, "no points"),
        ((np.zeros((201, 2)), "christofides"), {}, "at most 200 vertices"),
        ((dt.Instance.from_edges(3, [(0, 1)], [5]), "mst"), {}, "not connected"),
    ],
)
def test_bad_requests_name_the_cause(arguments, options, cause):
    with pytest.raises(dt.DegtreeError, match=cause):
        dt.prove(*arguments, **options)


def test_a_proof_travels_and_is_exported_as_pictures_only(tmp_path):
    proof = dt.prove(PLUS, "double-tree")
    assert [step.text for step in pickle.loads(pickle.dumps(proof))] == [s.text for s in proof]
    dt.export(proof, tmp_path / "proof.svg", step=2)
    assert "the walk" in (tmp_path / "proof.svg").read_text("utf-8")
    dt.export(dt.prove(graph_with_a_gap(), "cube2"), tmp_path / "stopped.svg")
    assert "detour" in (tmp_path / "stopped.svg").read_text("utf-8")
    assert "iframe" in proof._repr_html_()
    with pytest.raises(dt.DegtreeError, match="exported as pictures"):
        dt.export(proof, tmp_path / "proof.csv")
    with pytest.raises(dt.DegtreeError, match="worked out from its instance"):
        dt.save(proof, tmp_path / "proof.json")


def test_the_command_line_prints_and_exports_a_proof(tmp_path, capsys):
    dt.save(dt.Instance(PLUS), file := tmp_path / "plus.json")
    assert main(["prove", "kry", str(file)]) == 0
    assert dt.prove(PLUS, "kry")[-1].text in capsys.readouterr().out
    assert main(["export", str(file), "--proof", "cube2", "-o", str(tmp_path / "p.html")]) == 0
    assert "Why Cube2" in (tmp_path / "p.html").read_text("utf-8")
    assert main(["prove", "kry", str(file), "--delta", "2"]) == 1

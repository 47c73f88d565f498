import re
from collections import Counter
from decimal import Decimal
from itertools import combinations, pairwise

import pytest

import degtree_core as dt
from degtree_core.algorithms.glossary import GLOSSARY
from degtree_core.model.trace import listing_at
from degtree_core.model.words import Words
from degtree_core.render.links import pieces, terms
from degtree_core.render.moment import moment_at
from degtree_core.running import record
from degtree_core.settings import nearest_delta

PLUS = [(0, 0), (10, 0), (0, 11), (-12, 0), (0, -13)]


def named(step, instance):
    return [
        (piece.text, *piece.vertices, *piece.edges)
        for piece in pieces(step, instance)
        if piece.vertices or piece.edges
    ]


def run(name, n=14):
    algorithm = dt.ALGORITHMS[name]
    options = {"evaluations": 600} if name == "mhc" else {}
    return dt.trace(
        dt.generate("special", n, 2),
        name,
        nearest_delta(algorithm, 2),
        **options,
    )


@pytest.mark.parametrize("name", dt.ALGORITHMS)
def test_the_pieces_spell_the_sentence_and_no_sentence_is_worn_out(name):
    trace = run(name)
    for step in trace:
        assert "".join(piece.text for piece in pieces(step, trace.solution.instance)) == step.text
    assert max(Counter(step.text for step in trace).values()) <= 3


TAUGHT = [name for name, one in dt.ALGORITHMS.items() if not (one.proves or "polish" in name)]


@pytest.mark.parametrize("name", TAUGHT)
def test_no_name_reads_as_a_count_and_a_list_says_how_long_it_is(name):
    trace = run(name)
    for k, step in enumerate(trace, 1):
        parts = pieces(step, trace.solution.instance)
        text = "".join("§" if piece.vertices else piece.text for piece in parts)
        assert "§" not in re.sub(r"[Vv]ert(ex|ices) §((, | and )§)*|§( → [§…])+", "", text), (
            step.text
        )
        if listing := listing_at(trace, k):
            assert f"{len(listing.rows)} in all" in listing.title or "the first" in listing.title
            moves = [row for row in listing.rows if row.value != "too long" and not row.lights]
            values = [row.value.split()[-1] for row in moves if row.value]
            assert len({len(value.partition(".")[2]) for value in values}) <= 1


@pytest.mark.parametrize("name", ["exact", "exact-b", "polish", "polish-b"])
def test_a_search_ends_on_a_still_tree_and_writes_its_figure_as_the_picture_does(name):
    trace = dt.trace(dt.generate("uniform", 14, 3), name, 2)
    solution = trace.solution
    figure = Words(solution.instance).figure(getattr(solution, dt.ALGORITHMS[name].objective))
    assert re.search(rf" {figure}(?!\.?\d)", " ".join(step.text for step in trace[-2:]))
    trace = dt.trace(dt.generate("graph", 12, 3), name, 2)
    assert not moment_at(trace, len(trace)).leaving


def test_an_edge_that_the_lp_deletes_stays_deleted_in_the_picture():
    trace = dt.trace(dt.generate("fractional", 12, 1), "singh-lau", 3)
    deleted = [
        sum(len(one.edges) for one in moment_at(trace, k).overlays if one.label == "deleted")
        for k in range(len(trace) + 1)
    ]
    assert deleted == sorted(deleted) and deleted[-1] > 0


def test_the_swaps_listed_are_all_or_said_not_to_be():
    few, many = (dt.trace(dt.generate("special", n, 2), "dnls", 3) for n in (11, 80))
    assert listing_at(few, 2).title.endswith("(9 in all)")
    assert listing_at(many, 2).title.endswith("(the first 12; there are more)")


@pytest.mark.parametrize(("name", "walk"), [("christofides", "trail"), ("double-tree", "circuit")])
def test_a_walk_has_one_name(name, walk):
    trace = run(name)
    labels = [overlay.label for step in trace for overlay in step.overlays]
    said = " ".join([*trace.pseudocode, *labels, *(step.text for step in trace)])
    assert set(re.findall(r"Euler (\w+)", said)) == {walk} and "The walk" not in said


def test_the_arithmetic_on_show_adds_up():
    instance = dt.generate("uniform", 12, 1)
    words = Words(dt.Instance(instance.points / 100))
    for into, out in pairwise(combinations(range(12), 2)):
        new, old, change = re.findall(r"[+−]?\d+\.\d+", words.arithmetic([into], [out]))
        assert Decimal(new) - Decimal(old) == Decimal(change.replace("−", "-"))


def test_mhc_never_tells_the_score_of_a_stuck_tree_as_a_weight():
    told = []
    for seed in range(6):
        graph = dt.generate("graph", 10, seed)
        trace = record(graph, "mhc", 2, {"evaluations": 200, "restart_after": 20})
        most = 9 * graph.costs.of(graph.costs.edges()).max()
        assert all(value <= most for step in trace for value in (step.values or {}).values())
        told += [step.text for step in trace]
    assert any("outside" in text for text in told)
    assert max(map(float, re.findall(r"(?:weight|saves) (\d+)", " ".join(told)))) <= 180


def test_names_are_linked_and_figures_are_not():
    instance = dt.Instance(PLUS, labels=["excess", "3", "<b>", "a–b", "0"])
    trace = dt.trace(instance, "dnls", 3)
    assert named(trace[0], instance) == [("excess", 0)]
    assert named(trace[2], instance) == [("excess–0", (0, 4)), ("3–0", (1, 4))]


def test_plain_text_from_a_file_or_plugin_is_linked_too():
    step = dt.Step("show", 1, "Vertices 0 and 4 have 3; 1–2 costs 2.5–3. Not vertex 9 or 1–77.")
    assert named(step, dt.Instance(PLUS)) == [("0", 0), ("4", 4), ("1–2", (1, 2))]
    step = dt.Step("show", 1, "Add St. Ives–Ely at vertex Ely, not 0–1.")
    towns = dt.Instance(PLUS[:3], labels=["Ely", "St. Ives", "St"])
    assert named(step, towns) == [("St. Ives–Ely", (0, 1)), ("Ely", 0)]


@pytest.mark.parametrize("term", ["excess", "Semi-locked", "allele", "foreign child", "Or-opt"])
def test_a_term_explains_itself(term):
    assert [piece.text for piece in terms(f"One {term}, say.") if piece.meaning] == [term]


def test_the_glossary_captures_nothing_of_its_own():
    assert [forms for forms in GLOSSARY if re.compile(forms).groups] == []

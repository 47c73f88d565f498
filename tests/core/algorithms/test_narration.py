import re
from collections import Counter

import pytest

import degtree_core as dt
from degtree_core.algorithms.glossary import GLOSSARY
from degtree_core.render.links import pieces, terms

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
    return dt.trace(dt.generate("special", n, 2), name, (algorithm.deltas or [2])[0], **options)


@pytest.mark.parametrize("name", dt.ALGORITHMS)
def test_the_pieces_spell_the_sentence_and_no_sentence_is_worn_out(name):
    trace = run(name)
    for step in trace:
        assert "".join(piece.text for piece in pieces(step, trace.solution.instance)) == step.text
    assert max(Counter(step.text for step in trace).values()) <= 3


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

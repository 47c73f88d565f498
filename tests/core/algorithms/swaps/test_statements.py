"""DNLS's rule is stated once, and what is taught is what is marked."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import degtree_core as dt
from degtree_core.algorithms import statements as rule
from degtree_core.algorithms.glossary import GLOSSARY
from degtree_core.catalogue import Catalogue
from degtree_core.teaching import choices, lessons, marking, rules
from degtree_core.teaching.homework.variants import exercise, variant

LIMITS = [rule.LOCKED_LIMIT, rule.SEMI_LOCKED_LIMIT, rule.UNLOCKED_LIMIT, rule.SHARED_END]
WHOLE_RULE = [*LIMITS, rule.RELIEVE, rule.LOCKING, rule.KEEPING]
[LESSON] = [
    lessons.read_lesson(path, Catalogue())
    for path in lessons.built_in()
    if "dnls-locks" in path.stem
]


def screen(title):
    return next(one for one in LESSON.screens if one.title == title)


def test_the_lesson_manual_sheet_and_glossary_quote_the_same_sentences():
    manual = (Path(__file__).parents[4] / "docs" / "algorithms.md").read_text("utf-8")
    for text, due in (
        (" ".join(one.text for one in LESSON.screens), WHOLE_RULE),
        (" ".join(manual.split()), WHOLE_RULE),
        (" ".join(rules.rule_of(dt.trace(LESSON.screens[0].instance, "dnls", 3))), WHOLE_RULE),
        (" ".join(GLOSSARY.values()), LIMITS),
    ):
        assert [sentence for sentence in due if sentence not in text] == []


def allowed_by_the_words(state, move):
    change = np.zeros(len(state.instance), int)
    np.add.at(change, list(move.add[0]), 1)
    np.add.at(change, list(move.remove[0]), -1)
    degree, bound = state.degree, state.bounds
    if not ((change < 0) & (degree > bound)).any():
        return False
    return not any(
        state.mark(v) == "locked" or (state.mark(v) == "semi-locked" and degree[v] + 1 > bound[v])
        for v in np.flatnonzero(change > 0)
    )


@pytest.mark.parametrize("kind", ["graph", "points"])
def test_the_referee_allows_just_what_the_words_allow(kind):
    run = variant(exercise("dnls", 2, kind=kind), "ada")
    referee = marking.referee_of(run)
    for _, state, _ in marking.decisions(run, referee):
        moves = choices.possible_moves(referee, state)
        allowed = [verdict.allowed for verdict in choices.verdicts(referee, state, moves)]
        assert allowed == [allowed_by_the_words(state, move) for move in moves]


def test_the_lesson_forbids_the_swap_that_would_win_and_shows_a_shared_end():
    run = dt.trace(screen("The lock").instance, "dnls", 3)
    referee = marking.referee_of(run)
    second = marking.decisions(run, referee)[1]
    unlocked = replace(second.before, marks=np.zeros_like(second.before.marks))
    assert marking.best_move(referee, unlocked) == marking.Move([(2, 5)], [(2, 4)])
    assert referee.judge(second.before, (2, 4), (2, 5)).broke == rule.LOCKED_LIMIT
    assert second.k == screen("A shared end").step
    assert second.move == marking.Move([(4, 5)], [(2, 4)], {5: "semi-locked"})
    assert second.before.mark(4) == "locked"

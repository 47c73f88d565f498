"""What the KRY algorithms say as they turn stars into paths."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

from degtree_core.algorithms.approximations.search.stars import Path, StarRule
from degtree_core.geometry.points import edge
from degtree_core.model.algorithm import Problem
from degtree_core.model.steps import Candidate, Listing, Overlay, State, Step, change
from degtree_core.model.words import Words, number, say

SHOWN = 24


def in_hand(v: int) -> Overlay:
    return Overlay("focus", "vertex in hand", (), (v,))


def weighing(line: int, rule: StarRule, v: int, children: Sequence[int]) -> Step:
    text = "Vertex {v:v} has children {children:vs}. Look at every path "
    text += "through them and {v:v}." if rule.anywhere else "from {v:v} through them."
    says, listing = say(text, v=v, children=children), partial(_listing, rule, v, children)
    return Step("show", line, says, fine=True, overlays=(in_hand(v),), listing=listing)


def _listing(rule: StarRule, v: int, children: Sequence[int], state: State) -> Listing:
    problem, words = Problem(state.instance, state.delta, state.options), Words(state.instance)
    rows = [
        Candidate(
            words("{path:path}", path=path),
            number(score[0]),
            [link for link in pairwise(path) if v not in link],
        )
        for score, path in rule.ranked(problem, v, children)[:SHOWN]
    ]
    return Listing(f"Paths, by {rule.score.__name__}", rows)


def replacing(line: int, rule: StarRule, v: int, path: Path, score: float) -> Step:
    star = {edge(v, child) for child in path if child != v}
    new = {edge(*link) for link in pairwise(path)}
    text = "The path of least {measure} is {path:path} ({score:n}). "
    if new == star:
        text += "Those are the edges that {v:v} has already."
    else:
        text += "It takes the place of the edges from {v:v} to its children."
    says = say(text, v=v, path=path, measure=rule.score.__name__, score=score)
    return change(line, says, star, new, overlays=(in_hand(v),))

"""What the KRY algorithms say as they turn stars into paths."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import pairwise
from typing import Any

from degtree_core.algorithms.approximations.search.stars import Path, StarRule
from degtree_core.geometry.points import edge
from degtree_core.model.algorithm import Problem
from degtree_core.model.steps import Candidate, Listing, Overlay, State, Step, change
from degtree_core.model.words import Words, among, say

SHOWN = 24


def in_hand(v: int) -> Overlay:
    return Overlay("focus", "current vertex", (), (v,))


def weighing(line: int, rule: StarRule, v: int, children: Sequence[int]) -> Step:
    text = "The children of vertex {v:v} are {children:vertices}. Look at every path through them "
    text += "and vertex {v:v}." if rule.anywhere else "that starts at vertex {v:v}."
    says, listing = say(text, v=v, children=children), partial(_listing, rule, v, children)
    return Step("show", line, says, fine=True, overlays=(in_hand(v),), listing=listing)


def _listing(rule: StarRule, v: int, children: Sequence[int], state: State) -> Listing:
    paths = rule.ranked(Problem(state.instance, state.delta, state.options), v, children)
    words = Words(state.instance).for_list([(v, child) for child in children])
    rows = [
        Candidate(
            words("{path:path}", path=path),
            words.figure(score[0]),
            [link for link in pairwise(path) if v not in link],
        )
        for score, path in paths[:SHOWN]
    ]
    measure = rule.score.__name__ + _less_first(state.options)
    return Listing(f"Paths, by {measure} ({among(len(rows), len(paths))})", rows)


def _less_first(options: Mapping[str, Any]) -> str:
    return " without the first edge" if options.get("printed_rule") else ""


def replacing(
    problem: Problem, line: int, rule: StarRule, v: int, path: Path, score: float
) -> Step:
    star = {edge(v, child) for child in path if child != v}
    new = {edge(*link) for link in pairwise(path)}
    text = "The path of least {measure} is {path:path} ({score:f}). "
    if new == star:
        text += "Those are the edges that vertex {v:v} has already."
    else:
        text += "It takes the place of the edges from vertex {v:v} to its children."
    measure = rule.score.__name__ + _less_first(problem.options)
    says = say(text, v=v, path=path, measure=measure, score=score)
    return change(line, says, star, new, overlays=(in_hand(v),))

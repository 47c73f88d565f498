"""Can a run be done by hand? Its picture must be legible, and its printed lengths decisive."""

from collections.abc import Sequence
from itertools import combinations, compress
from typing import NamedTuple

import numpy as np

from degtree_core.geometry.points import Edge, as_pairs, lengths
from degtree_core.model.trace import Trace
from degtree_core.teaching import choices, marking
from degtree_core.teaching.marking import Decision, Move
from degtree_core.teaching.tutor import Tutor

MARGIN = 0.4
"""Figures that decide a move differ by this much. Rounding four lengths to one decimal place
moves their sum by at most half of it."""

SPACING, CLEARANCE = 15, 7
"""The least distance from a vertex to another, and to an edge of the run."""


class Doubt(NamedTuple):
    """A run's first fault: how many decisions are clear before it, and the vertices in it."""

    clear: int
    vertices: list[int]


def first_doubt(run: Trace) -> Doubt | None:
    points, referee = run.solution.instance.points, marking.referee_of(run)
    decisions = marking.decisions(run, referee)
    length = np.sqrt(((points[:, None] - points) ** 2).sum(axis=2)).tolist()
    for u, v in combinations(range(len(points)), 2):
        if length[u][v] < SPACING:
            return Doubt(0, [u, v])
    drawn = sorted(as_pairs(decisions[0].before.edges)) + [one.move.add[0] for one in decisions]
    if grazed := _grazed(points.tolist(), drawn):
        return Doubt(0, grazed)
    for clear, decision in enumerate(decisions):
        if tied := _near_tie(referee, decision, first=not clear):
            links = [link for move in tied for link in (*move.remove, *move.add)]
            return Doubt(clear, sorted({v for link in links for v in link}))
    return None


def _grazed(points: list[list[float]], edges: Sequence[Edge]) -> list[int]:
    """The ends of an edge that passes too near a vertex, and that vertex."""
    for u, v in edges:
        (ax, ay), (bx, by) = points[u], points[v]
        square = (bx - ax) ** 2 + (by - ay) ** 2
        for w, (x, y) in enumerate(points):
            along = (x - ax) * (bx - ax) + (y - ay) * (by - ay)
            aside = (x - ax) * (by - ay) - (y - ay) * (bx - ax)
            if 0 < along < square and aside**2 < CLEARANCE**2 * square:
                return [u, v, w]
    return []


def goes_by_cost(referee: Tutor, decision: Decision) -> bool:
    """If a rule looks at no cost, even a fair run of it has ties."""
    return referee.figures(decision.before, [decision.move.proposal]).size > 0


def _near_tie(referee: Tutor, decision: Decision, first: bool) -> list[Move]:
    """Moves that rounded lengths could not tell from the algorithm's, or from doing nothing."""
    state, chosen = decision.before, Move(decision.move.remove, decision.move.add)
    moves = [chosen, *(one for one in choices.possible_moves(referee, state) if one != chosen)]
    # A swap that changes the weight by next to nothing puts the MST itself in doubt.
    if (first or referee.tests_sign) and chosen.remove:
        new, old = (
            lengths(state.instance.points, links)
            for links in zip(*(move.proposal for move in moves), strict=True)
        )
        if free := list(compress(moves, abs(new - old) < MARGIN)):
            return free
    figures = referee.figures(state, [move.proposal for move in moves])
    apart = abs(figures[1:] - figures[0])
    close = apart < MARGIN
    close[:, :-1] &= apart[:, :-1] > 0  # the next figure settles an exact tie
    rivals = list(compress(moves[1:], close.any(axis=1)))
    judged = zip(rivals, choices.verdicts(referee, state, rivals), strict=True)
    allowed = [move for move, verdict in judged if verdict.allowed]
    return [chosen, *allowed] if allowed else []

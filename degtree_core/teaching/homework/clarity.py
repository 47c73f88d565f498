"""Can a run be done by hand? Its picture must be legible, and its printed lengths decisive."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from degtree_core.geometry.points import Edge, as_pairs
from degtree_core.model.trace import Trace
from degtree_core.teaching import choices, marking
from degtree_core.teaching.marking import Decision, Move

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
    points = run.solution.instance.points
    decisions = marking.decisions(run, marking.referee_of(run))
    length = np.sqrt(((points[:, None] - points) ** 2).sum(axis=2)).tolist()
    for u, v in combinations(range(len(points)), 2):
        if length[u][v] < SPACING:
            return Doubt(0, [u, v])
    drawn = sorted(as_pairs(decisions[0].before.edges)) + [one.move.add[0] for one in decisions]
    if grazed := _grazed(points.tolist(), drawn):
        return Doubt(0, grazed)
    for clear, decision in enumerate(decisions):
        if tied := _near_tie(run, decision, length, first=not clear):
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


def _near_tie(run: Trace, decision: Decision, length: list[list[float]], first: bool) -> list[Move]:
    """Moves that rounded lengths could not tell from the algorithm's, or from doing nothing."""
    referee, algorithm = marking.referee_of(run), run.solution.algorithm
    state, chosen = decision.before, Move(decision.move.remove, decision.move.add)
    tree = sorted(((length[u][v], (u, v)) for u, v in as_pairs(state.edges)), reverse=True)

    def cost(move: Move) -> float:
        return sum(length[u][v] for u, v in move.add) - sum(length[u][v] for u, v in move.remove)

    def bottleneck(move: Move) -> float:
        u, v = move.add[0]
        return max(length[u][v], next(span for span, link in tree if link not in move.remove))

    moves = choices.possible_moves(referee, state)
    costs = [(cost(move), move) for move in moves]
    # A swap that costs next to nothing puts the MST in doubt, and BCLS's question at every step.
    if (first or algorithm == "bcls") and (free := [m for c, m in costs if abs(c) < MARGIN]):
        return free
    if algorithm == "fls":  # it looks at no length
        return []
    least = cost(chosen)
    rivals = [move for its, move in costs if abs(its - least) < MARGIN and move != chosen]
    if algorithm == "fwls-b":
        longest = bottleneck(chosen)
        rivals += [move for move in moves if 0 < abs(bottleneck(move) - longest) < MARGIN]
    judged = zip(rivals, choices.verdicts(referee, state, rivals), strict=True)
    allowed = [move for move, verdict in judged if verdict.allowed]
    return [chosen, *allowed] if allowed else []

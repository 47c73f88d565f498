"""Some MST of points in the plane has no degree above 5: the 60° argument."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, permutations

import numpy as np

from degtree_core.geometry import trees
from degtree_core.geometry.points import Floats, edge
from degtree_core.model.algorithm import Steps
from degtree_core.model.steps import HIDDEN, PLAIN, Overlay, Step
from degtree_core.model.words import say
from degtree_core.proofs import premises
from degtree_core.proofs.claim import Claim, Prover, measure

OUTLINE = (
    "take an MST of distinct points in the plane",
    "if two edges of a tree meet at under 60°:",
    "    their triangle's third side is shorter than one of them",
    "    swap them: the tree was not minimum",
    "so in an MST every angle is at least 60°",
    "so no degree is above 6",
    "at 6, a spoke can be traded for a rim edge",
    "cited: such trades clear every 6",
)
CLEAREST = 42
"""Of the angles under 60°, the one nearest to this is shown."""


def steps(prover: Prover) -> Steps:
    problem = prover.problem
    yield from premises.in_the_plane(prover, 1)
    text = "Take an MST of distinct points in the plane, and look at the angles between its edges."
    yield prover.show(1, text, tree=problem.mst)
    yield from _distinct(prover, 1)
    around = trees.adjacency(problem.n, problem.instance.mst)
    angles = [_angles(problem.points, v, ends) for v, ends in enumerate(around)]
    least = [min(end - start for *_, start, end in rows) for rows in angles]
    # Where lengths differ by less than a float can hold, a computed MST may have a smaller angle.
    hub = max(range(problem.n), key=lambda v: (least[v] > 60 - 1e-8, len(around[v]), -v))
    degree = len(around[hub])
    yield from _narrow_angle(prover, around, hub)
    arcs = Overlay("focus", "angle", angles=angles[hub])
    yield prover.show(
        5,
        "No swap makes an MST lighter, so any two of its edges at a vertex are at least 60° apart.",
        measure(
            (60, "the least possible"),
            "<=",
            (least[hub], say("the least angle at vertex {v:v}", v=hub)),
            "degrees",
        ),
        overlays=[arcs],
    )
    yield prover.show(
        6,
        "The angles round a vertex add up to 360° and each takes at least 60°, so at most six "
        "edges meet there.",
        measure(
            (60 * degree, say("60° for each edge of vertex {v:v}", v=hub)),
            "<=",
            (360, "a full turn"),
            "degrees",
        ),
        overlays=[arcs],
    )
    yield _hexagon(prover)
    yield prover.show(
        8,
        "That such trades can clear every degree of 6 is cited, not proved here (Monma and Suri, "
        "1992), so some MST has no degree above 5.",
        measure(
            (max(map(len, around)), "this MST's greatest degree"), "<=", (5, "the claim"), "count"
        ),
        tree=problem.mst,
        marks=dict.fromkeys(range(problem.n), PLAIN),
    )


def _distinct(prover: Prover, line: int) -> Iterator[Step]:
    for u, v in prover.problem.mst:
        if prover.problem.length(u, v) == 0:
            why = say(
                "it needs distinct points, since an edge of length 0 makes no angle, and "
                "{both:vertices} lie at one place.",
                both=(u, v),
            )
            yield prover.fail(line, why, overlays=[Overlay("fault", "repeated", (), (u, v))])


def _angles(points: Floats, v: int, ends: Sequence[int]) -> list[tuple[float, float, float, float]]:
    """The angles between neighbouring edges from v to these ends, once round."""
    x, y = points[v].tolist()
    bearings = sorted(math.degrees(math.atan2(b - y, a - x)) for a, b in points[list(ends)])
    return [(x, y, *pair) for pair in pairwise([*bearings, bearings[0] + 360])]


def _narrow_angle(prover: Prover, around: list[list[int]], hub: int) -> Steps:
    """No MST has an angle under 60°, so make one: for a path v → a → b, join b to v instead."""
    problem, choices = prover.problem, []
    for a, ends in enumerate(around):
        for v, b in permutations(ends, 2):
            angle = min(_angles(problem.points, v, (a, b)), key=lambda row: row[3] - row[2])
            size, saving = angle[3] - angle[2], problem.length(v, b) - problem.length(a, b)
            if size < 59 and saving > 1e-9 * problem.mst_weight:
                choices.append((abs(size - CLEAREST) - 15 * (a == hub), v, a, b, size, angle))
    if not choices:
        yield prover.show(
            4,
            "If two edges of a tree met at under 60°, the third side of their triangle would be "
            "shorter than the longer of them, and could replace it. No such case shows here.",
        )
        return
    _, v, a, b, size, angle = min(choices)
    arc, other = Overlay("focus", "angle", angles=[angle]), set(problem.mst)
    other ^= {edge(a, b), edge(v, b)}
    yield prover.show(
        2,
        "Suppose that two edges of a tree meet at under 60°, as they do in this other tree.",
        measure((size, say("the angle at vertex {v:v}", v=v)), "<", (60, "the limit"), "degrees"),
        tree=other,
        overlays=[arc, Overlay("accent", "the two edges", [(v, a), (v, b)])],
    )
    yield prover.show(
        3,
        "Their triangle has an angle above 60°, and a larger angle faces a longer side, so the "
        "third side is shorter than the longer of the two edges.",
        measure(
            (problem.length(a, b), say("the third side, {link:e}", link=(a, b))),
            "<",
            (problem.length(v, b), say("the longer edge, {link:e}", link=(v, b))),
        ),
        overlays=[
            arc,
            prover.with_costs("accent", "the two edges", [(v, a), (v, b)]),
            prover.with_costs("second", "third side", [(a, b)]),
        ],
    )
    yield prover.move(
        4,
        "Swapping the longer edge for the third side leaves a lighter tree, so a tree with such "
        "an angle is no MST.",
        measure(
            (problem.mst_weight, "the tree now"), "<", (prover.weight(other), "the tree before")
        ),
        remove=[(v, b)],
        add=[(a, b)],
    )


def _hexagon(prover: Prover) -> Step:
    """A sketch in place of the points, since they hardly ever hold a regular hexagon."""
    points = prover.problem.points
    low, high = points.min(axis=0), points.max(axis=0)
    centre, radius = (low + high) / 2, max((high - low).min() / 2.2, (high - low).max() / 6)
    turns = np.radians(np.arange(0, 360, 60))
    rim = centre + radius * np.column_stack([np.cos(turns), np.sin(turns)])
    spokes = np.hstack([np.tile(centre, (6, 1)), rim])
    angles = [(*centre, start, start + 60) for start in range(0, 360, 60)]
    return prover.show(
        7,
        "Six edges need exactly 60° and one length, or a third side would be shorter, so the "
        "triangles are equilateral: a spoke can be traded for a rim edge.",
        tree=(),
        marks=dict.fromkeys(range(len(points)), HIDDEN),
        overlays=[
            Overlay("second", "rim edge", segments=[[*rim[0], *rim[1]]]),
            Overlay("sketch", "spoke (a sketch)", segments=spokes, spots=[centre, *rim]),
            Overlay("focus", "angle", angles=angles),
        ],
    )


DEGREE_FIVE = Claim(
    "degree-five",
    "Why degree 5 suffices",
    "Some MST has no degree above 5, so a bound of 5 or more costs nothing.",
    "Distinct points in the Euclidean plane.",
    OUTLINE,
    steps,
    algorithm="mst",
    usual_delta=5,
    drawn_at=5,
)

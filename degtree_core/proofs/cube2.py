"""Cube2's path has at most 3 × the MST's bottleneck, and at most 2 × its weight."""

from collections import Counter
from itertools import pairwise

from degtree_core.algorithms.approximations.search.cube import joins
from degtree_core.geometry.points import Edge, edge
from degtree_core.model.algorithm import Steps
from degtree_core.model.steps import Overlay
from degtree_core.model.words import say
from degtree_core.proofs import premises
from degtree_core.proofs.claim import Claim, Prover, measure

OUTLINE = (
    "by induction, an MST edge a–b gives a path from a to b:",
    "    split at a–b; take paths from a to a′ and from b to b′",
    "    join a′–b′, which spans at most three MST edges",
    "each MST edge is spanned at most twice",
    "so the weight ≤ 2 × MST",
    "and the bottleneck ≤ 3 × the MST's",
)


def steps(prover: Prover) -> Steps:
    problem, mst = prover.problem, prover.problem.mst
    yield prover.show(
        1,
        "We show by induction that any edge a–b of a tree gives a path from a to b through all "
        "its vertices, made of short hops.",
        tree=mst,
    )
    yield from premises.one_delta(prover, 1)
    yield from premises.no_negative_cost(prover, 1)
    yield prover.show(
        2,
        "Split at a–b: by induction, a's side has such a path from a to a neighbour a′ (or a′ = a "
        "if it is alone), and b's side from b to b′.",
        tree=(),
        backdrop=[Overlay("guide", "MST", mst)],
    )
    spanned: Counter[Edge] = Counter()
    for (a, b), (left, right) in joins(problem):
        way = list(dict.fromkeys((left, a, b, right)))
        for middle, end in pairwise(way[1:]):
            yield from premises.this_triangle(prover, 3, (left, middle, end))
        links = list(pairwise(way))
        spanned.update(edge(*link) for link in links)
        names = {left: "a′", right: "b′"}
        names |= {a: "a = a′" if a == left else "a", b: "b = b′" if b == right else "b"}
        yield prover.move(
            3,
            "The edge a′–b′ joins the two sides' paths, and by the triangle inequality is no "
            "heavier than the at most three MST edges that it spans.",
            measure(
                (problem.length(left, right), say("the edge {link:e}", link=(left, right))),
                "<=",
                (prover.weight(links), say("{way:path} in the MST", way=way)),
            ),
            add=[(left, right)],
            overlays=[
                Overlay("accent", "MST edges that it spans", links),
                Overlay("focus", "", (), list(names), notes=list(names.values())),
            ],
        )
    yield from premises.every_triangle(prover, 4)
    counts = Overlay(
        "accent",
        "MST edge, with how often it is spanned",
        mst,
        texts=[f"{spanned[link]}×" for link in mst],
    )
    yield prover.show(
        4,
        "An MST edge is spanned when the tree is split at it, and at most once before, as a′–a or "
        "b–b′: then that side is split at it next.",
        measure(
            (max(spanned.values()), "the most spans of an edge"), "<=", (2, "the limit"), "count"
        ),
        overlays=[counts],
    )
    yield prover.show(
        5,
        "Add up over the path's edges: each MST edge is counted at most twice, so the path weighs "
        "at most twice the MST.",
        measure(
            (prover.weight(prover.edges), "the path"), "<=", (2 * problem.mst_weight, "2 × the MST")
        ),
        overlays=[counts],
    )
    ours, theirs = (
        max(sorted(edges), key=lambda link: problem.length(*link)) for edges in (prover.edges, mst)
    )
    yield prover.show(
        6,
        "No edge of the path is heavier than three MST edges, so the path's bottleneck is at most "
        "three times the MST's.",
        measure(
            (problem.length(*ours), "the path's bottleneck"),
            "<=",
            (3 * problem.length(*theirs), "3 × the MST's"),
        ),
        overlays=[
            prover.with_costs("accent", "the path's bottleneck", [ours]),
            prover.with_costs("second", "the MST's", [theirs]),
        ],
    )


CUBE2 = Claim(
    "cube2",
    "Why Cube2 is within 3 × the MST's bottleneck",
    "Cube2's path has at most 3 × the MST's bottleneck, and at most 2 × its weight.",
    "No negative cost, and the triangle inequality.",
    OUTLINE,
    steps,
    algorithm="cube2",
    usual_delta=2,
    only_delta=True,
)

"""No tree within the bounds is lighter than the MST: the exchange argument."""

from collections.abc import Iterable
from itertools import pairwise

from degtree_core.errors import NoTreeFits, Stuck
from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge, as_edges, edge
from degtree_core.model.algorithm import Problem, Steps
from degtree_core.model.steps import Overlay
from degtree_core.model.words import say
from degtree_core.proofs.claim import Claim, Prover, measure
from degtree_core.proofs.optimum import optimal_tree
from degtree_core.running import run

OUTLINE = (
    "take any tree T within the bounds",
    "while the MST has an edge e that T lacks:",
    "    T crosses e's cut by an edge f that is no lighter",
    "    exchange f for e, which adds no weight",
    "T has become the MST, so the MST is no heavier",
)
OPTIMAL_UP_TO = 60
"""On more vertices the proof starts from DNLS's tree, since any tree within the bounds will do."""


def steps(prover: Prover) -> Steps:
    problem, mst = prover.problem, prover.problem.mst
    start, name = _bounded_tree(problem)
    if start is None:
        yield prover.fail(1, "it starts from a tree within the bounds, and no such tree exists.")
        return
    missing = sorted(set(mst) - set(start), key=lambda link: (problem.length(*link), link))
    text = "Take any tree T within the bounds, such as {name}. "
    if missing:
        text += "We turn it into the MST by exchanges that add no weight."
    else:
        text += "This one is the MST already, and needs no exchange: tighter bounds may show some."
    lacking = Overlay("second", "MST edge that T lacks", missing)
    yield prover.show(1, say(text, name=name), tree=start, overlays=[lacking])
    for e in missing:
        yield from _exchange(prover, e)
    costs = problem.costs
    yield prover.show(
        5,
        "No exchange brought in an edge heavier than the one that left, so the heaviest edge, the "
        "bottleneck, never grew.",
        measure(
            (costs.bottleneck(mst), "the MST's bottleneck"),
            "<=",
            (costs.bottleneck(start), f"that of {name}"),
        ),
    )
    yield prover.show(
        5,
        "T is now the MST and never gained weight, so no tree within the bounds is lighter than "
        "the MST, though the MST may break them.",
        measure((problem.mst_weight, "the MST"), "<=", (prover.weight(start), name)),
    )


def _bounded_tree(problem: Problem) -> tuple[list[Edge] | None, str]:
    if problem.n > OPTIMAL_UP_TO and problem.bounds.min() >= 2:
        try:
            return run(problem.instance, "dnls", problem.delta, {}).edges, "DNLS's tree"
        except (Stuck, NoTreeFits):
            pass
    return optimal_tree(problem.instance, problem.delta), "the optimal tree"


def _exchange(prover: Prover, e: Edge) -> Steps:
    problem = prover.problem
    side = trees.components(problem.n, as_edges([link for link in problem.mst if link != e]))[1]
    cycle = path_in(problem.n, prover.edges, *e)
    f = next(edge(u, v) for u, v in pairwise(cycle) if side[u] != side[v])
    smaller = int(2 * side.sum() <= problem.n)
    overlays = [
        Overlay("halo", "one side of the cut", (), (side == smaller).nonzero()[0]),
        prover.with_costs("second", "e, in the MST", [e]),
        prover.with_costs("accent", "f, in T", [f]),
    ]
    yield prover.show(
        3,
        "Without e the MST has two sides, and T's path between e's ends crosses over by an edge f "
        "that is no lighter, or else f would improve the MST.",
        measure(
            (problem.length(*e), say("e = {e:e}", e=e)),
            "<=",
            (problem.length(*f), say("f = {f:e}", f=f)),
        ),
        overlays=overlays,
    )
    before = prover.weight(prover.edges)
    yield prover.move(
        4,
        "Exchanging f for e leaves a tree that is no heavier, and has one more MST edge, since e "
        "is the only MST edge between the sides.",
        measure((prover.weight(prover.edges - {f} | {e}), "T now"), "<=", (before, "T before")),
        remove=[f],
        add=[e],
    )


def path_in(n: int, tree: Iterable[Edge], start: int, end: int) -> list[int]:
    parent, path = trees.rooted(n, sorted(tree), end).parent, [start]
    while path[-1] != end:
        path.append(parent[path[-1]])
    return path


MST = Claim(
    "mst",
    "Why no tree beats the MST",
    "No tree within the bounds is lighter than the MST, or has a smaller bottleneck.",
    "None: it holds for any costs.",
    OUTLINE,
    steps,
    algorithm="mst",
    usual_delta=2,
    slow=True,
)

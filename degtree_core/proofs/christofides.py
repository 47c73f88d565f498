"""Christofides' path weighs at most 1.5 × the optimal path."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from degtree_core.algorithms.approximations.search.matching import match_all_but_two
from degtree_core.algorithms.approximations.search.walks import euler_trail
from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge
from degtree_core.model.algorithm import Steps
from degtree_core.model.steps import Overlay
from degtree_core.proofs import premises, shortcuts
from degtree_core.proofs.claim import Claim, Prover, measure
from degtree_core.proofs.optimum import optimal_tree

OUTLINE = (
    "the MST has an even number of odd vertices",
    "MST ≤ OPT, the optimal path",
    "shortcut OPT to the odd vertices",
    "its edges alternate between two matchings",
    "so the lightest matching of all but two ≤ OPT / 2",
    "with the MST it has an Euler trail ≤ 1.5 × OPT",
    "no shortcut is heavier than the stretch that it skips",
    "so the path ≤ 1.5 × OPT",
)


def steps(prover: Prover) -> Steps:
    problem, mst = prover.problem, prover.problem.mst
    odd = np.flatnonzero(trees.degrees(problem.n, mst) % 2).tolist()
    yield prover.show(
        1,
        "The MST's degrees add up to twice its number of edges, so it has an even number of odd "
        "vertices: those of odd degree.",
        tree=mst,
        backdrop=[_ringed(odd)],
    )
    yield from premises.one_delta(prover, 1)
    yield from premises.no_negative_cost(prover, 1)
    if not problem.costs.complete:
        yield from premises.every_triangle(prover, 2)
    best = optimal_tree(problem.instance, 2)
    assert best is not None, "a complete graph has a path"
    optimum = prover.weight(best)
    yield prover.show(
        2,
        "The optimal path, OPT, which the algorithm never sees, is a spanning tree, and so is no "
        "lighter than the MST.",
        measure((problem.mst_weight, "the MST"), "<=", (optimum, "OPT")),
        tree=best,
    )
    matching = match_all_but_two(problem.costs, odd)
    yield from _bound_the_matching(prover, best, odd, matching)
    trail = euler_trail(mst + matching, min(set(odd).difference(*matching)))
    promised = 1.5 * optimum, "1.5 × OPT"
    yield prover.show(
        6,
        "The MST with the matching is connected and has two odd vertices, so an Euler trail uses "
        "each edge once, and weighs at most OPT + OPT / 2.",
        measure((prover.weight(pairwise(trail)), "the MST and the matching"), "<=", promised),
        backdrop=[
            Overlay("guide", "MST and matching", mst + matching),
            Overlay("root", "start", (), trail[:1]),
        ],
        overlays=[Overlay("trail", "the walk", list(pairwise(trail)))],
    )
    yield from shortcuts.along(prover, 7, trail)
    yield from premises.every_triangle(prover, 8)
    yield prover.show(
        8,
        "The path is that trail with shortcuts, up to its last new vertex, so it too weighs at "
        "most 1.5 × OPT.",
        measure((prover.weight(prover.edges), "the path"), "<=", promised),
    )


def _bound_the_matching(
    prover: Prover, best: list[Edge], odd: list[int], matching: Sequence[Edge]
) -> Steps:
    n, optimum = prover.problem.n, prover.weight(best)
    order = trees.rooted(n, best, trees.first_leaf(n, best)).order
    stops = [i for i, v in enumerate(order) if v in odd]
    for start, stop in pairwise(stops):
        for middle, end in pairwise(order[start + 1 : stop + 1]):
            yield from premises.this_triangle(prover, 3, (order[start], middle, end))
    short = list(pairwise(order[i] for i in stops))
    shortened = prover.weight(short), "the short path"
    yield prover.show(
        3,
        "Follow OPT from its first odd vertex to its last, skipping the others: by the triangle "
        "inequality, this short path is no heavier.",
        measure(shortened, "<=", (optimum, "OPT")),
        tree=short,
        backdrop=[Overlay("guide", "OPT", best), _ringed(odd)],
    )
    first, second = short[::2], short[1::2]
    yield prover.show(
        4,
        "Deal the short path's edges to two matchings in turn: the first pairs off all the odd "
        "vertices, and the second all but the two ends.",
        measure((prover.weight([*first, *second]), "the two matchings"), "=", shortened),
        tree=(),
        overlays=_both(first, second),
    )
    dropped = max(first, key=lambda link: prover.problem.length(*link))
    first.remove(dropped)
    lighter = min(prover.weight(first), prover.weight(second)), "the lighter of the two"
    yield prover.show(
        4,
        "Less one edge, the first leaves out two vertices as well, and since both together weigh "
        "at most OPT, the lighter weighs at most half of it.",
        measure(lighter, "<=", (optimum / 2, "OPT / 2")),
        overlays=[*_both(first, second), Overlay("zone", "dropped", [dropped])],
    )
    yield prover.show(
        5,
        "Christofides takes the lightest of all matchings that leave out two odd vertices, so its "
        "matching is no heavier than either of those.",
        measure((prover.weight(matching), "Christofides' matching"), "<=", lighter),
        backdrop=[Overlay("guide", "MST", prover.problem.mst), _ringed(odd)],
        overlays=[Overlay("focus", "Christofides' matching", matching)],
    )


def _ringed(odd: list[int]) -> Overlay:
    """Ring the vertices of odd degree. A mark would be hidden by the badge of an overloaded
    vertex."""
    return Overlay("accent", "odd in the MST", (), odd)


def _both(first: Sequence[Edge], second: Sequence[Edge]) -> list[Overlay]:
    return [
        Overlay("focus", "first matching", list(first)),
        Overlay("second", "second matching", second),
    ]


CHRISTOFIDES = Claim(
    "christofides",
    "Why Christofides is within 1.5 × optimum",
    "Christofides' path weighs at most 1.5 × the optimal path.",
    "No negative cost, and the triangle inequality.",
    OUTLINE,
    steps,
    algorithm="christofides",
    usual_delta=2,
    only_delta=True,
    max_points=200,
    slow=True,
)

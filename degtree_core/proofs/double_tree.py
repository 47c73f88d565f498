"""The double tree's path weighs at most twice the MST."""

from itertools import pairwise

from degtree_core.algorithms.approximations.search.walks import stretches, walk_round
from degtree_core.geometry import trees
from degtree_core.geometry.points import edge
from degtree_core.model.algorithm import LEAF_ROOT, Steps
from degtree_core.model.steps import Overlay
from degtree_core.proofs import premises, shortcuts
from degtree_core.proofs.claim import Claim, Prover, measure

OUTLINE = (
    "start from the MST",
    "a walk round it weighs 2 × MST",
    "no shortcut is heavier than the stretch that it skips",
    "so the tour is no heavier than the walk",
    "dropping an edge adds no weight",
    "so path ≤ tour ≤ walk = 2 × MST",
)


def steps(prover: Prover) -> Steps:
    problem = prover.problem
    text = "Start from the MST, and follow its weight as the double tree turns it into a path."
    yield prover.show(1, text, tree=problem.mst)
    yield from premises.one_delta(prover, 1)
    yield from premises.no_negative_cost(prover, 1)
    root = problem.options["root"]
    walk = walk_round(problem, trees.first_leaf(problem.n, problem.mst) if root is None else root)
    walked, twice = (
        (prover.weight(pairwise(walk)), "the walk"),
        (2 * problem.mst_weight, "2 × the MST"),
    )
    yield prover.show(
        2,
        "A walk round the MST passes along each edge once in each direction, so it weighs exactly "
        "twice as much.",
        measure(walked, "=", twice),
        tree=(),
        backdrop=[Overlay("guide", "MST", problem.mst), Overlay("root", "start", (), walk[:1])],
        overlays=[Overlay("trail", "the walk", list(pairwise(walk)))],
    )
    yield from shortcuts.along(prover, 3, walk)
    if problem.n > 2:
        path = [(stretch[0], stretch[-1]) for stretch in stretches(walk)]
        last = path[-1][1]
        yield from shortcuts.across(prover, 3, walk[walk.index(last) :])
        tour = [*path, (last, walk[0])]
        yield prover.show(
            4,
            "Back at the start we have a tour, which came from the walk by shortcuts alone, and "
            "so is no heavier.",
            measure((prover.weight(tour), "the tour"), "<=", walked),
            tree=tour,
        )
        heaviest = edge(*tour[int(problem.costs.of(tour).argmax())])
        yield prover.move(
            5,
            "A tour less one edge is a path, and as no cost is negative, it is no heavier.",
            measure(
                (prover.weight(prover.edges - {heaviest}), "the path"),
                "<=",
                (prover.weight(tour), "the tour"),
            ),
            remove=[heaviest],
        )
    yield from premises.every_triangle(prover, 6)
    yield prover.show(
        6,
        "So the path weighs at most twice the MST, and since no path is lighter than the MST, at "
        "most twice the optimum.",
        measure((prover.weight(prover.edges), "the path"), "<=", twice),
    )


DOUBLE_TREE = Claim(
    "double-tree",
    "Why the double tree is within 2 × MST",
    "The double tree's path weighs at most 2 × the MST.",
    "No negative cost, and the triangle inequality.",
    OUTLINE,
    steps,
    algorithm="double-tree",
    usual_delta=2,
    only_delta=True,
    options=(LEAF_ROOT,),
)

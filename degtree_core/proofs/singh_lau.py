"""Singh and Lau's tree is no heavier than the optimum under bounds that are lower by 1."""

from contextlib import closing

import numpy as np

from degtree_core.algorithms.iterative_relaxation.narration import MOST_DRAWN, solution_overlays
from degtree_core.algorithms.iterative_relaxation.program import SpanningTreeLP
from degtree_core.algorithms.iterative_relaxation.singh_lau import IMPRECISE
from degtree_core.errors import DegtreeError
from degtree_core.geometry import trees
from degtree_core.geometry.points import as_pairs
from degtree_core.model.algorithm import Steps
from degtree_core.model.instance import edited
from degtree_core.model.steps import Overlay
from degtree_core.model.words import say
from degtree_core.proofs import premises
from degtree_core.proofs.claim import Claim, Prover, measure
from degtree_core.proofs.optimum import optimal_tree

OUTLINE = (
    "OPT, the best tree within b = δ − 1, is a point of the LP",
    "so the LP's value ≤ OPT",
    "until the solution is a tree:",
    "    deleting the edges at 0 keeps the solution",
    "    cited: a constrained vertex has at most b + 1 edges left",
    "    dropping its constraint cannot raise the value",
    "no degree of that tree is above b + 1",
    "and it weighs at most OPT",
)
LP_ACCURACY = 1e-7


def steps(prover: Prover) -> Steps:
    problem, instance = prover.problem, prover.instance
    yield from premises.bounds_of_two(prover, 1)
    tighter = edited(instance, instance.points, instance.labels, (problem.bounds - 1).tolist())
    best, within = optimal_tree(tighter, 2), "b, its bound less 1"
    if not instance.bounds:
        within = f"b = δ − 1 = {problem.delta - 1}"
    if best is None:
        yield prover.fail(1, f"it needs a tree with each degree at most {within}. None exists.")
        return
    yield prover.show(
        1,
        f"Take OPT, the lightest tree with each degree at most {within}: with x = 1 on its edges "
        "and 0 elsewhere, it is a point of the LP.",
        tree=best,
    )
    slack = LP_ACCURACY * float(abs(problem.costs.of(best)).sum())
    with closing(SpanningTreeLP(problem.costs, problem.bounds - 1)) as lp:
        line, before = 2, (prover.weight(best), "OPT")
        text = "The LP takes the lightest of all its points, so its value is at most OPT's weight."
        while lp.solve():
            falls = measure((lp.value, "the LP's value"), "<=", before, slack=slack)
            yield prover.show(line, text, falls, as_pairs(lp.whole), backdrop=_picture(prover, lp))
            if not lp.fractional.any():
                if not lp.meets_guarantee():
                    raise DegtreeError(IMPRECISE)
                break
            line, before = 6, (lp.value, "its value before")
            text = (
                "Without that constraint the last solution is still allowed, so the LP's value "
                "cannot rise."
            )
            yield from _relax(prover, lp, slack)
    degree = trees.degrees(problem.n, list(prover.edges))
    v = int((degree - problem.bounds).argmax())
    yield prover.show(
        7,
        "Every x is now 0 or 1, which makes a tree: a vertex that kept its constraint has at most "
        "b edges, and any other at most b + 1.",
        measure(
            (degree.item(v), say("the degree of vertex {v:v}, the fullest", v=v)),
            "<=",
            (problem.bounds.item(v), "b + 1"),
            "count",
        ),
    )
    yield prover.show(
        8,
        "The tree's weight is the last LP's value, which began at or below OPT and never rose.",
        measure(
            (prover.weight(prover.edges), "the tree"),
            "<=",
            (prover.weight(best), "OPT"),
            slack=slack,
        ),
    )


def _picture(prover: Prover, lp: SpanningTreeLP) -> list[Overlay]:
    """The LP's solution as overlays. A graph's edges stay drawn, so deleted ones are marked."""
    costs, overlays = prover.problem.costs, solution_overlays(lp)
    if prover.instance.is_graph and costs.edge_count <= MOST_DRAWN:
        gone = sorted(set(as_pairs(costs.edges())) - set(as_pairs(lp.edges)))
        overlays.append(Overlay("zone", "deleted", gone))
    return overlays


def _relax(prover: Prover, lp: SpanningTreeLP, slack: float) -> Steps:
    value, deleted = lp.value, lp.delete_edges_at_zero()
    if len(deleted):
        yield prover.show(
            4,
            "The solution does not use the edges with x = 0, so deleting them keeps it, and its "
            "value.",
            measure((lp.value, "the value now"), "=", (value, "the value before"), slack=slack),
            overlays=[
                Overlay("banned", "deleted now", deleted if len(deleted) <= MOST_DRAWN else ())
            ],
        )
    v = lp.droppable()
    left = lp.edges[np.any(lp.edges == v, axis=1)]
    lp.drop_constraint(v)
    yield prover.show(
        5,
        "That some constrained vertex has at most b + 1 edges left is cited, not proved here "
        "(Singh and Lau, 2007): drop its constraint.",
        measure(
            (len(left), say("edges left at vertex {v:v}", v=v)),
            "<=",
            (lp.bounds.item(v) + 1, "b + 1"),
            "count",
        ),
        overlays=[Overlay("focus", "", (), [v], notes=[f"{len(left)} left"])],
        backdrop=_picture(prover, lp),
    )


SINGH_LAU = Claim(
    "singh-lau",
    "Why Singh–Lau is no heavier than OPT at δ − 1",
    "Singh–Lau's tree is within δ, and no heavier than the best tree within δ − 1.",
    "A tree within δ − 1 exists.",
    OUTLINE,
    steps,
    algorithm="singh-lau",
    least_delta=3,
    max_points=100,
    slow=True,
)

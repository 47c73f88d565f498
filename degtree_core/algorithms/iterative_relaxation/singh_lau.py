"""Singh and Lau's iterative relaxation."""

from contextlib import closing

from degtree_core.algorithms.iterative_relaxation.narration import RelaxationNarrator
from degtree_core.algorithms.iterative_relaxation.program import SpanningTreeLP
from degtree_core.errors import DegtreeError, Stuck
from degtree_core.model.algorithm import Algorithm, Problem, Steps

PSEUDOCODE = (
    "b ← δ − 1; give every vertex the degree constraint Σ x ≤ b",
    "repeat:",
    "    x ← an optimal extreme point of the spanning-tree LP with those constraints",
    "    if every x is 0 or 1: return the edges with x = 1",
    "    delete the edges with x = 0",
    "    drop the constraint of a vertex that has at most b + 1 edges left",
)
IMPRECISE = (
    "Singh–Lau's guarantee could not be checked: these costs differ too widely in size for its "
    "linear program. Leave out the edges whose huge cost means “no edge”, or use exact."
)


def singh_lau(problem: Problem) -> Steps:
    """A tree within δ that weighs no more than the best tree within δ − 1.

    No step raises the LP's value, and a vertex without a constraint has at most δ edges left.

    >>> from degtree_core import solve
    >>> solve([(0, 0), (10, 0), (0, 11), (-12, 0), (0, -13)], "singh-lau", delta=5).edges
    [(0, 1), (0, 2), (0, 3), (0, 4)]
    """
    with closing(SpanningTreeLP(problem.costs, problem.bounds - 1)) as lp:
        narrator = RelaxationNarrator(problem, lp)
        yield narrator.constraining(1)
        while lp.solve():
            yield narrator.solved(3)
            if not lp.fractional.any():
                if not lp.meets_guarantee():
                    raise DegtreeError(IMPRECISE)
                yield narrator.done(4)
                return
            yield narrator.deleting(5, lp.delete_edges_at_zero())
            v = lp.droppable()
            lp.drop_constraint(v)
            yield narrator.dropping(6, v)
    raise Stuck("its LP has no solution, so no tree fits b, which is one less than each bound.")


SINGH_LAU = Algorithm(
    "singh-lau",
    "Singh–Lau",
    singh_lau,
    PSEUDOCODE,
    family="From the textbook",
    summary="Iterative relaxation: solves an LP, and drops degree constraints until it is a tree.",
    guarantee="no heavier than the lightest tree within b = δ − 1",
    citation="M. Singh and L. C. Lau (2007)",
    max_points=300,
    slow=True,
    least_bound=2,
    needs="any",
    least_delta=3,
)

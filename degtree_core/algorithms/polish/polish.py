"""A quick heuristic for the weight: start within the bounds, and only ever get lighter."""

from degtree_core.algorithms.exact.minimum_weight import MinimumWeightTree
from degtree_core.algorithms.lin_kernighan.start import light_start
from degtree_core.algorithms.mst.narration import finish
from degtree_core.algorithms.polish.narration import WeightPolishNarrator, no_first_tree
from degtree_core.cancelling import cancelled, until_cancelled
from degtree_core.model.algorithm import SEED, TIME_LIMIT, Algorithm, Problem, ProvingSteps

PSEUDOCODE = (
    "T ← the greedy tree within the bounds",
    "while a move lightens T and keeps the bounds: make it",
    "    (a swap, a 2-opt or 3-opt move, or a Lin–Kernighan chain)",
    "build another tree with multipliers, if they may help; keep the lighter of the two",
    "many times: kick T, improve it as in line 2, and undo both unless T got lighter",
    "return T",
)


def polish(problem: Problem) -> ProvingSteps:
    """Chained Lin–Kernighan search (Lin and Kernighan, 1973; Martin, Otto and Felten, 1991).

    It has no guarantee, but the multipliers give a lower bound, and often a proof.

    >>> from degtree_core import solve
    >>> solve([(0, 0), (1, 0), (2, 0), (1, 2)], "polish", delta=2).edges
    [(0, 1), (0, 3), (1, 2)]
    """
    narrator, start = WeightPolishNarrator(problem), light_start(problem)
    yield narrator.start(1, start)
    best = MinimumWeightTree(problem)
    best.offer(start.edges)
    if start.how not in ("mst", "sweep"):
        if best.tree is not None:
            for change in best.moves(told=True):
                yield narrator.move(2, change)
            yield narrator.no_move(2, best.tree)

        if best.kicks_need_multipliers() and not (best.settled or cancelled()):
            before = start.edges if best.tree is None else best.tree
            with until_cancelled():
                best.rebuild()
            if best.tree is not None:
                yield narrator.rebuilt(4, before, best.tree, best.proof)

        if best.tree is not None and not best.settled:
            for change in best.kicks(problem.options["seed"], told=True):
                yield narrator.kick(5, change)
            yield narrator.no_kick(5, best.kicks_tried, best.settled)
    if best.tree is None:
        raise no_first_tree()
    yield finish(problem, 6, best.tree)
    return best.proof


POLISH = Algorithm(
    "polish",
    "Polish",
    polish,
    PSEUDOCODE,
    family="Beyond the paper",
    summary="Improves a good tree with moves that keep the degree bound. Near optimal, and quick.",
    citation="S. Lin and B. W. Kernighan (1973); O. Martin, S. W. Otto and E. W. Felten (1991)",
    options=(SEED, TIME_LIMIT),
    anytime=True,
    slow=True,
    least_bound=1,
    needs="any",
)

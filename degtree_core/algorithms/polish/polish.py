"""A quick heuristic for the weight: start within the bounds, and only ever get lighter."""

from degtree_core.algorithms.exact.lagrangian import CLOSED
from degtree_core.algorithms.exact.minimum_weight import MinimumWeightTree
from degtree_core.algorithms.lin_kernighan.layout import needs_path
from degtree_core.algorithms.lin_kernighan.search import Search
from degtree_core.algorithms.lin_kernighan.start import light_start
from degtree_core.algorithms.mst.narration import finish
from degtree_core.algorithms.polish.narration import WeightNarrator
from degtree_core.cancelling import cancelled
from degtree_core.model.algorithm import SEED, TIME_LIMIT, Algorithm, Problem, ProvingSteps
from degtree_core.model.solution import Proof

PSEUDOCODE = (
    "T ← the greedy tree within the bounds",
    "while a move lightens T and keeps the bounds: make it",
    "    (a swap, a 2-opt or 3-opt move, or a Lin–Kernighan chain)",
    "if T is no path: rebuild it with multipliers; keep the lighter",
    "many times: kick T, repair it as in line 2; keep the lighter",
    "return T",
)


def polish(problem: Problem) -> ProvingSteps:
    """Chained Lin–Kernighan search (Lin and Kernighan, 1973; Martin, Otto and Felten, 1991).

    It has no guarantee, but where T may branch the multipliers give a lower bound.

    >>> from degtree_core import solve
    >>> solve([(0, 0), (1, 0), (2, 0), (1, 2)], "polish", delta=2).edges
    [(0, 1), (0, 3), (1, 2)]
    """
    narrator, start = WeightNarrator(problem), light_start(problem)
    yield narrator.start(1, start)
    tree, proof = start.edges, None
    if start.how == "greedy":
        search = Search(problem, tree, problem.options["seed"])
        for change in search.moves():
            yield narrator.move(2, change)
        yield narrator.no_move(2, search.edges)

        if not needs_path(problem) and not cancelled():
            rebuilt = MinimumWeightTree(problem)
            rebuilt.offer(search.edges)
            for _ in rebuilt.search(prove=False):
                pass
            assert rebuilt.tree is not None
            proof = Proof(rebuilt.bound * (1 - CLOSED), rebuilt.settled)
            yield narrator.rebuilt(4, search.edges, rebuilt.tree, proof)
            search = Search(problem, rebuilt.tree, problem.options["seed"])

        if not (proof and proof.optimal):
            for change in search.kicks():
                yield narrator.kick(5, change)
            yield narrator.no_kick(5, search.kicks_tried)
        tree = search.edges
    yield finish(problem, 6, tree)
    return proof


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
)

"""A quick heuristic for the bottleneck: start within the bounds, and shorten the longest edge."""

import math

from degtree_core.algorithms.exact.minimum_weight import MinimumWeightTree
from degtree_core.algorithms.lin_kernighan.cut_vertices import bottleneck_lower_bound
from degtree_core.algorithms.lin_kernighan.search import Search, shortenings
from degtree_core.algorithms.lin_kernighan.start import CUBE_RATIO, narrow_start
from degtree_core.algorithms.polish.narration import no_first_tree
from degtree_core.algorithms.polish.narration_b import BottleneckPolishNarrator
from degtree_core.geometry.points import Ints
from degtree_core.model.algorithm import SEED, TIME_LIMIT, Algorithm, Problem, ProvingSteps
from degtree_core.model.solution import Proof

MOST_REBUILT = 1_000

PSEUDOCODE = (
    "T ← the greedy tree; or Cube2's path, if that is better",
    "B ← a lower bound on the bottleneck",
    "while T's heaviest edge is above B:",
    "    take it out by a move that adds only lighter edges",
    "    if there is none: kick T there; if that fails, rebuild T; if that fails too, stop",
    "lighten T by moves that add no heavier edge",
    "return T",
)


def polish_bottleneck(problem: Problem) -> ProvingSteps:
    """Lin–Kernighan moves aimed at the heaviest edge, which never gets heavier.

    So Cube2's guarantee holds: with the triangle inequality and no bound of 1, the bottleneck is at
    most 3 × the MST's.

    >>> from degtree_core import solve
    >>> path = solve([(0, 0), (3, 0), (6, 0), (3, 4)], "polish-b", delta=2)
    >>> path.bottleneck, path.optimal
    (5.0, True)
    """
    narrator, start = BottleneckPolishNarrator(problem), narrow_start(problem)
    yield narrator.start(1, start)
    if start.how in ("mst", "sweep"):
        yield narrator.finish(7, start.edges)
        return None

    tree = start.edges
    if start.how == "forest":
        if (found := MinimumWeightTree(problem).any_tree(prove=False)) is None:
            raise no_first_tree()
        yield narrator.rebuilt(1, tree, tree := found)

    lower_bound = bottleneck_lower_bound(problem)
    yield narrator.lower_bound(2, lower_bound, tree)

    while True:
        search = Search(problem, tree, problem.options["seed"])
        for change in shortenings(search, lower_bound.length):
            yield narrator.shortened(5 if change.kicks else 4, change, search.edges)
        if search.longest <= lower_bound.length or (found := _rebuilt_lower(search)) is None:
            break
        yield narrator.rebuilt(5, search.edges, tree := found)
    yield narrator.stopped(3, 5, search.edges)

    for change in search.narrow_moves():
        yield narrator.move(6, change)
    yield narrator.finish(7, search.edges)
    return Proof(lower_bound.length, search.longest <= lower_bound.length)


def _rebuilt_lower(search: Search) -> Ints | None:
    """A tree of lighter edges only. It may differ all over, where kicks change one place."""
    if search.problem.n > MOST_REBUILT:
        return None
    limit = math.nextafter(search.longest, -math.inf)
    return MinimumWeightTree(search.problem, limit).any_tree(prove=False)


def _ratios(least_bound: int) -> dict[str, float]:
    return {"bottleneck": CUBE_RATIO} if least_bound >= 2 else {}


POLISH_B = Algorithm(
    "polish-b",
    "Polish (bottleneck)",
    polish_bottleneck,
    PSEUDOCODE,
    family="Beyond the paper",
    summary="Shortens the longest edge again and again. Near optimal, and often proved optimal.",
    objective="bottleneck",
    guarantee="bottleneck ≤ 3 × MST's",
    ratios=_ratios(2),
    ratios_for=_ratios,
    citation="Cube2, and the moves of S. Lin and B. W. Kernighan (1973)",
    options=(SEED, TIME_LIMIT),
    anytime=True,
    slow=True,
    least_bound=1,
    needs="any",
)

"""The optimal δ-MBST."""

from degtree_core.algorithms.exact.minimum_bottleneck import MinimumBottleneckTree
from degtree_core.algorithms.exact.narration import BottleneckNarrator
from degtree_core.algorithms.exact.pricing import MAX_POINTS
from degtree_core.algorithms.mst.narration import lay_mst
from degtree_core.cancelling import until_cancelled
from degtree_core.model.algorithm import TIME_LIMIT, Algorithm, Problem, ProvingSteps


def exact_bottleneck(problem: Problem) -> ProvingSteps:
    """The tree within the bounds whose heaviest edge is lightest, with a proof; or, if time runs
    out, with a true bound. Each limit on the cost is decided by the method of `exact`.

    >>> import degtree_core as dt
    >>> solution = dt.solve([(0, 0), (3, 0), (0, 4), (-3, 0)], "exact-b", delta=2)
    >>> solution.bottleneck, solution.optimal
    (5.0, True)
    """
    yield lay_mst(problem, line=1)
    search = MinimumBottleneckTree(problem)
    tell = BottleneckNarrator(search)
    yield from tell.first_tree(line=1)
    with until_cancelled():
        search.narrow()
        yield from tell.narrowed(line=2)
        while search.bottleneck > search.bound:
            limit = search.next_limit()
            tree = search.tree_within(limit)
            if tree is not None:
                search.take(tree)
                yield tell.enough(limit, line=5)
            else:
                search.raise_bound(limit)
                yield tell.too_short(limit, line=6)
    search.lighten()
    yield from tell.lightened(line=7)
    yield tell.verdict(line=8)
    return search.proof


EXACT_B = Algorithm(
    "exact-b",
    "Exact (bottleneck)",
    exact_bottleneck,
    (
        "start from the MST, and a first tree within the bounds",
        "lower its bottleneck by local moves, and find a lower bound",
        "while the tree's bottleneck is above the lower bound:",
        "    pick a limit between the two",
        "    if a tree within the bounds keeps to that limit: take it",
        "    else: raise the lower bound past that limit",
        "lighten the tree, keeping its bottleneck",
        "return the tree and the lower bound",
    ),
    family="Beyond the paper",
    summary="The tree within δ whose heaviest edge is lightest, with a proof.",
    objective="bottleneck",
    guarantee="optimal, unless the time runs out",
    citation="bisection over the edge costs, with the exact solver for the weight",
    options=(TIME_LIMIT,),
    max_points=MAX_POINTS,
    anytime=True,
    slow=True,
    proves=True,
    least_bound=1,
    needs="any",
)

"""The double tree: a path from a walk round the MST."""

from degtree_core.algorithms.approximations.narration.euler import (
    closing,
    doubling,
    dropping,
    starting,
    taking_shortcuts,
)
from degtree_core.algorithms.approximations.search.walks import walk_round
from degtree_core.algorithms.mst.narration import finish, lay_mst
from degtree_core.geometry import trees
from degtree_core.geometry.points import edge
from degtree_core.model.algorithm import LEAF_ROOT, Algorithm, Problem, Steps

PSEUDOCODE = (
    "T ← the MST",
    "pick a root; G ← T with every edge doubled, as a guide; T ← no edges",
    "walk an Euler circuit of G from the root:",
    "    at each new vertex, join it in T to the previous new one",
    "join the last new vertex to the root, to make a tour",
    "drop the tour's heaviest edge",
    "return T, a path",
)


def double_tree(problem: Problem) -> Steps:
    """A path of at most 2 × the MST's weight (Rosenkrantz, Stearns and Lewis, 1977).

    The circuit is twice as long as the MST, and no shortcut makes it longer.

    >>> from degtree_core import solve
    >>> solve([(0, 0), (2, 0), (0, 1), (-1, 0)], "double-tree", delta=2).edges
    [(0, 1), (0, 3), (2, 3)]
    """
    yield lay_mst(problem, 1)
    root = problem.options["root"]
    if root is None:
        root = trees.first_leaf(problem.n, problem.instance.mst)
    yield starting(2, root)
    yield doubling(problem, 2, root)
    walk = walk_round(problem, root)
    path = yield from taking_shortcuts(problem, 4, walk)
    if problem.n > 2:
        last = max(path[-1], key=walk.index)  # the end of the path that the walk reached later
        yield closing(5, walk[walk.index(last) :])
        path.append(edge(last, root))
        yield dropping(6, path.pop(int(problem.costs.of(path).argmax())))
    yield finish(problem, 7, path)


DOUBLE_TREE = Algorithm(
    "double-tree",
    "Double tree",
    double_tree,
    PSEUDOCODE,
    family="Paths",
    summary="Walks round the MST and takes shortcuts.",
    deltas=(2,),
    guarantee="weight ≤ 2 × MST",
    ratios={"weight": 2.0},
    citation="D. J. Rosenkrantz, R. E. Stearns and P. M. Lewis (1977)",
    options=(LEAF_ROOT,),
    needs="complete",
)

"""The tree from which a search starts. In a complete graph there is one however late it is."""

from contextlib import suppress
from typing import Literal, NamedTuple

import numpy as np

from degtree_core.algorithms.approximations.search.cube import cube_path
from degtree_core.algorithms.lin_kernighan.greedy import greedy_tree, swept_tree
from degtree_core.algorithms.lin_kernighan.moves import ANY_EDGE
from degtree_core.algorithms.lin_kernighan.search import Search
from degtree_core.algorithms.low_degree.feasibility import tree_within_bounds
from degtree_core.cancelling import NO_TREE, check_cancelled, until_cancelled
from degtree_core.errors import NoTreeFits, Stopped
from degtree_core.geometry import trees
from degtree_core.geometry.points import Ints
from degtree_core.model.algorithm import Problem

CUBE_RATIO = 3.0
MANY = 20_000


class Start(NamedTuple):
    """A tree within the bounds; or, if `how` is "forest", as much of one as was found."""

    edges: Ints
    how: Literal["mst", "greedy", "mended", "low degree", "cube", "sweep", "forest"]


def fits(problem: Problem, edges: Ints) -> bool:
    return bool((trees.degrees(problem.n, edges) <= problem.bounds).all())


def light_start(problem: Problem) -> Start:
    """The MST if it fits, and else the greedy tree."""
    mst = problem.instance.mst  # computed even if time is up, since the solution's figures need it
    if fits(problem, mst):
        return Start(mst, "mst")
    with until_cancelled():
        if problem.n > MANY:  # on fewer vertices, a good start is quick anyway
            check_cancelled()
        return _within_the_graph(problem, greedy_tree(problem))
    if not problem.costs.complete:
        raise Stopped(NO_TREE)
    return Start(swept_tree(problem.costs, problem.bounds), "sweep")


def _within_the_graph(problem: Problem, greedy: Ints) -> Start:
    """Replace the missing edges that the greedy tree had to use by edges of the graph.

    If that fails, use Fürer and Raghavachari's search, which finds a tree whenever one exists under
    bounds that are lower by 1.
    """
    exists = np.isfinite(problem.costs.of(greedy))
    if exists.all():
        return Start(greedy, "greedy")
    search = Search(problem, greedy, seed=0)
    if search.shed(ANY_EDGE):
        return Start(search.edges, "mended")
    check_cancelled()
    with suppress(NoTreeFits):  # the proof is reported after the forest has been shown
        if (tree := tree_within_bounds(problem)) is not None:
            return Start(tree, "low degree")
    return Start(greedy[exists], "forest")


def narrow_start(problem: Problem) -> Start:
    """As `light_start`, unless Cube2's path has a lower bottleneck.

    So where the triangle inequality holds and no bound is 1, it is at most three times the MST's.
    """
    costs, start = problem.costs, light_start(problem)
    if start.how != "greedy" or problem.bounds.min() == 1 or not costs.complete:
        return start
    longest = costs.bottleneck(start.edges)
    if longest > CUBE_RATIO * costs.bottleneck(problem.instance.mst):
        with until_cancelled():
            if costs.triangle_inequality is not False:
                path = cube_path(problem)
                return Start(path, "cube") if costs.bottleneck(path) < longest else start
    return start

"""The tree from which a search starts. There is one however little time is left."""

from typing import Literal, NamedTuple

from degtree_core.algorithms.approximations.search.cube import cube_path
from degtree_core.algorithms.lin_kernighan.greedy import greedy_tree, swept_tree
from degtree_core.cancelling import check_cancelled, until_cancelled
from degtree_core.geometry import trees
from degtree_core.geometry.points import Ints
from degtree_core.model.algorithm import Problem

CUBE_RATIO = 3.0
MANY = 20_000


class Start(NamedTuple):
    edges: Ints
    how: Literal["mst", "greedy", "cube", "sweep"]


def fits(problem: Problem, edges: Ints) -> bool:
    return bool((trees.degrees(problem.n, edges) <= problem.bounds).all())


def _stop_if_late(problem: Problem) -> None:
    """On few points a good start takes no time to speak of, so it is made even when late."""
    if problem.n > MANY:
        check_cancelled()


def light_start(problem: Problem, preferred: Ints | None = None) -> Start:
    """The MST if it fits, and else the greedy tree, which takes the `preferred` edges first."""
    mst = problem.instance.mst  # however late it is, the solution's figures need it
    with until_cancelled():
        if preferred is None and fits(problem, mst):
            return Start(mst, "mst")
        _stop_if_late(problem)
        return Start(greedy_tree(problem, preferred), "greedy")
    return Start(swept_tree(problem.points, problem.bounds), "sweep")


def narrow_start(problem: Problem) -> Start:
    """With no bound of 1, a tree whose bottleneck is at most three times the MST's.

    Cube2's path is one. Where there may be branches, the greedy tree is nearly always better.
    """
    points, bounds, mst = problem.points, problem.bounds, problem.instance.mst
    with until_cancelled():
        if fits(problem, mst):
            return Start(mst, "mst")
        _stop_if_late(problem)
        if (bounds != 2).any():
            greedy, most = greedy_tree(problem), CUBE_RATIO * trees.bottleneck(points, mst)
            if bounds.min() == 1 or trees.bottleneck(points, greedy) <= most:
                return Start(greedy, "greedy")
        return Start(cube_path(problem), "cube")
    return Start(swept_tree(points, bounds), "sweep")

"""Christofides' algorithm, in Hoogeveen's form for a path with free ends."""

import numpy as np

from degtree_core.algorithms.approximations.narration.euler import (
    marking_odd,
    matched,
    taking_shortcuts,
    uniting,
)
from degtree_core.algorithms.approximations.search.matching import match_all_but_two
from degtree_core.algorithms.approximations.search.walks import euler_trail
from degtree_core.algorithms.mst.narration import finish, lay_mst
from degtree_core.geometry import trees
from degtree_core.model.algorithm import Algorithm, Problem, Steps

PSEUDOCODE = (
    "T ← the MST",
    "find the vertices whose degree in T is odd",
    "M ← the lightest matching that pairs off all of them but two",
    "G ← the edges of T and M, as a guide; T ← no edges",
    "walk an Euler trail of G, from one of those two to the other:",
    "    at each new vertex, join it in T to the previous new one",
    "return T, a path",
)


def christofides(problem: Problem) -> Steps:
    """A path of at most 1.5 × the best path's weight (Christofides, 1976; Hoogeveen, 1991).

    The MST weighs no more than the best path, and the matching no more than half of it.

    >>> from degtree_core import solve
    >>> solve([(0, 0), (2, 0), (0, 1), (-1, 0)], "christofides", delta=2).edges
    [(0, 1), (0, 2), (2, 3)]
    """
    yield lay_mst(problem, 1)
    path = []
    if problem.n > 1:
        odd = np.flatnonzero(trees.degrees(problem.n, problem.mst) % 2).tolist()
        yield marking_odd(2, odd)
        matching = match_all_but_two(problem.costs, odd)
        ends = sorted(set(odd).difference(*matching))
        yield matched(problem, 3, matching, ends)
        yield uniting(problem, 4, matching, ends)
        path = yield from taking_shortcuts(problem, 6, euler_trail(problem.mst + matching, ends[0]))
    yield finish(problem, 7, path)


CHRISTOFIDES = Algorithm(
    "christofides",
    "Christofides",
    christofides,
    PSEUDOCODE,
    family="Paths",
    summary="Pairs up the MST's vertices of odd degree, walks every edge and takes shortcuts.",
    deltas=(2,),
    guarantee="weight ≤ 1.5 × optimum",
    over_optimum=1.5,
    citation="N. Christofides (1976), in the path form of J. A. Hoogeveen (1991)",
    max_points=3000,
    slow=True,
    needs="complete",
)

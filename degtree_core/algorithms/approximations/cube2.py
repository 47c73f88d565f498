"""A Hamiltonian path in the cube of the MST: no path edge spans more than three MST edges."""

from degtree_core.algorithms.approximations.narration.cube import joining, set_aside, splitting
from degtree_core.algorithms.approximations.search.cube import joins
from degtree_core.algorithms.mst.narration import finish, lay_mst
from degtree_core.cancelling import report_progress
from degtree_core.model.algorithm import Algorithm, Problem, Steps

PSEUDOCODE = (
    "T ← the MST, as a guide",
    "start with its heaviest edge. To get a path from a to b, for an edge a–b of T:",
    "    split T at a–b",
    "    pick the closest pair of a neighbour a′ of a and a neighbour b′ of b; an end with no "
    "neighbour left stands for itself",
    "    join a′ to b′; get paths from a to a′ and from b to b′ in the same way",
    "return the path",
)


def cube2(problem: Problem) -> Steps:
    """A path whose weight and bottleneck are at most 3 × the MST's (Andersen and Ras, 2016).

    An end that has no neighbour left stands for itself.

    >>> from degtree_core import solve
    >>> solve([(0, 0), (2, 0), (0, 1), (-1, 0)], "cube2", delta=2).edges
    [(0, 3), (1, 2), (2, 3)]
    """
    yield lay_mst(problem, 1)
    if problem.n > 1:
        yield set_aside(problem, 2)
    path = []
    for join in joins(problem):
        yield splitting(3, join)
        path.append(join.across)
        yield joining(5, join)
        report_progress(len(path) / problem.n)
    yield finish(problem, 6, path)


CUBE2 = Algorithm(
    "cube2",
    "Cube2",
    cube2,
    PSEUDOCODE,
    family="Paths",
    summary="A path whose every edge spans at most three edges of the MST.",
    deltas=(2,),
    objective="bottleneck",
    guarantee="weight and bottleneck ≤ 3 × MST's",
    ratios={"weight": 3.0, "bottleneck": 3.0},
    citation="P. J. Andersen and C. J. Ras (2016), after J. J. Karaganis (1968)",
    needs="complete",
)

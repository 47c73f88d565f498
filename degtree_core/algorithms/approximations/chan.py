"""Reconstructions of Chan's algorithms: surplus children move under their siblings."""

from degtree_core.algorithms.approximations.narration.grafts import grafting, planned, weighing
from degtree_core.algorithms.approximations.search.grafts import GraftPlan
from degtree_core.algorithms.mst.narration import finish, lay_mst, root_mst
from degtree_core.model.algorithm import LEAF_ROOT, Algorithm, Problem, Steps

PSEUDOCODE = (
    "T ← MST",
    "pick a root, by default a leaf",
    "work out what a foreign child would cost each subtree",
    "for each vertex with too many children, from the root down:",
    "    list the ways to move some of them under their siblings",
    "    take the cheapest way; each child moved is a foreign child of its new parent",
    "return T",
)
_SHORT_EDGES = "; an edge over √3 × the MST's longest is too long, and a last resort"


def chan(problem: Problem) -> Steps:
    """After Chan (2004), whose bounds are 1.402 × the MST at δ = 3 and 1.1381 × at δ = 4.

    They are checked on every run, and not proved for this version.

    >>> from degtree_core import solve
    >>> solve([(0, -13), (0, 0), (10, 0), (0, 11), (-12, 0)], "chan3", delta=3).edges
    [(0, 1), (1, 2), (1, 4), (2, 3)]
    """
    yield lay_mst(problem, 1)
    rooted, rooting = root_mst(problem, 2)
    yield rooting
    plan = GraftPlan(problem, rooted)
    yield planned(3)
    edges, hosts = set(problem.mst), set[int]()
    for v in rooted.order:
        if family := plan.family(v, v in hosts):
            yield weighing(5, family, v in hosts)
            for host, child in plan.best(family).grafts:
                hosts.add(host)
                step = grafting(6, v, host, child)
                edges.symmetric_difference_update([*step.remove, *step.add])
                yield step
    yield finish(problem, 7, list(edges))


def _row(delta: int, guarantee: str, **ratios: float) -> Algorithm:
    return Algorithm(
        f"chan{delta}",
        f"Chan{delta} (reconstruction)",
        chan,
        (*PSEUDOCODE[:4], PSEUDOCODE[4] + (_SHORT_EDGES if delta == 4 else ""), *PSEUDOCODE[5:]),
        family="Approximations",
        summary="A reconstruction: extra children move under their siblings.",
        deltas=(delta,),
        guarantee=f"{guarantee} (Chan's bound: checked on each run, not proved for this version)",
        ratios=ratios,
        citation="T. M. Chan, Euclidean bounded-degree spanning tree ratios (2004)",
        options=(LEAF_ROOT,),
    )


CHAN3 = _row(3, "weight ≤ 1.402 × MST", weight=1.402)
CHAN4 = _row(4, "weight ≤ 1.1381 ×, bottleneck ≤ 1.7321 × MST", weight=1.1381, bottleneck=1.7321)

"""Khuller, Raghavachari and Young: every star of the rooted MST becomes a path."""

from functools import partial

from degtree_core.algorithms.approximations.narration.stars import replacing, weighing
from degtree_core.algorithms.approximations.search.stars import StarRule, bottleneck, weight
from degtree_core.algorithms.mst.narration import finish, lay_mst, root_mst
from degtree_core.model.algorithm import LEAF_ROOT, Algorithm, Option, Problem, Steps


def kry(rule: StarRule, problem: Problem) -> Steps:
    """A vertex lies on its parent's path and on its own (Khuller, Raghavachari and Young, 1996).

    If it starts its own path, its degree is at most 3 and the weight at most 1.5 × the MST's. If
    it may lie anywhere on it, they are at most 4 and 1.25 ×.

    >>> from degtree_core import solve
    >>> solve([(0, -13), (0, 0), (10, 0), (0, 11), (-12, 0)], "kry", delta=3).edges
    [(0, 1), (1, 2), (2, 3), (3, 4)]
    """
    yield lay_mst(problem, 1)
    rooted, rooting = root_mst(problem, 2)
    yield rooting
    edges, children = set(problem.mst), rooted.children()
    for v in rooted.order:
        if len(children[v]) > 1:
            yield weighing(4, rule, v, children[v])
            score, path = rule.ranked(problem, v, children[v])[0]
            step = replacing(problem, 5, rule, v, path, score[0])
            edges.symmetric_difference_update([*step.remove, *step.add])
            yield step
    yield finish(problem, 6, list(edges))


def _pseudocode(measure: str, paths: str = "from v through its children") -> tuple[str, ...]:
    return (
        "T ← MST",
        "pick a root, by default a leaf",
        "for each vertex v with several children, from the root down:",
        f"    list the paths {paths}",
        f"    replace v's edges to its children with the path of least {measure}",
        "return T",
    )


PRINTED_RULE = Option(
    "printed_rule",
    "Rule as printed",
    "bool",
    False,
    "Leave the edge to the first child out of a path's score, as the paper prints it.",
    voids="weight",
)
KRY = Algorithm(
    "kry",
    "KRY",
    partial(kry, StarRule(weight)),
    _pseudocode("weight"),
    family="Approximations",
    summary="Khuller, Raghavachari and Young: each vertex's edges to its children become a path.",
    deltas=(3,),
    guarantee="weight ≤ 1.5 × MST",
    ratios={"weight": 1.5, "bottleneck": 2.0},
    citation="S. Khuller, B. Raghavachari and N. Young (1996)",
    options=(LEAF_ROOT, PRINTED_RULE),
)
KRY_B = Algorithm(
    "kry-b",
    "KRY-B",
    partial(kry, StarRule(bottleneck)),
    _pseudocode("bottleneck; in a tie, of least weight"),
    family="Approximations",
    summary="KRY with the path whose longest edge is shortest.",
    deltas=(3,),
    objective="bottleneck",
    guarantee="bottleneck ≤ 2 × MST's",
    ratios={"bottleneck": 2.0},
    citation="P. J. Andersen and C. J. Ras (2016)",
    options=(LEAF_ROOT, PRINTED_RULE),
)
KRY4 = Algorithm(
    "kry4",
    "KRY4",
    partial(kry, StarRule(weight, anywhere=True)),
    _pseudocode("weight", "through v and its children, with v anywhere"),
    family="Beyond the paper",
    summary="KRY for δ = 4: a vertex may lie anywhere on the path through its children.",
    deltas=(4,),
    guarantee="weight ≤ 1.25 × MST",
    ratios={"weight": 1.25},
    citation=KRY.citation,
    options=(LEAF_ROOT,),
)

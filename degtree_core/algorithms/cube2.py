"""A Hamiltonian path in the cube of the MST: no path edge spans more than three MST edges."""

from itertools import pairwise, product

from degtree_core.geometry.points import edge
from degtree_core.model.algorithm import Algorithm, Problem, Steps
from degtree_core.model.steps import Overlay, Step
from degtree_core.model.words import say
from degtree_core.narration.mst import finish, lay_mst

PSEUDOCODE = (
    "T ← MST",
    "path(a, b) for an edge ab of T, where path(a, b) is:",
    "    split T at ab",
    "    a′, b′ ← the closest pair of their neighbours (a lone vertex stands for itself)",
    "    join a′ to b′, then do path(a, a′) and path(b, b′)",
    "return the path",
)


def cube2(problem: Problem) -> Steps:
    yield lay_mst(problem, 1)
    around: list[list[int]] = [[] for _ in range(problem.n)]  # the MST, less the splits so far
    for u, v in problem.mst:
        around[u].append(v)
        around[v].append(u)
    # The first split is spanned once and every other MST edge twice, so split the longest first.
    todo = [max(problem.mst, key=lambda link: problem.length(*link))] if problem.mst else []
    says = say(
        "Set the MST aside. The path will run between the ends of its longest edge, {todo:es}.",
        todo=todo[:],
    )
    if todo:
        yield Step(
            "remove",
            2,
            says,
            remove=problem.mst,
            backdrop=[Overlay("guide", "MST", problem.instance.mst)],
        )
    edges = []
    while todo:
        a, b = todo.pop()
        around[a].remove(b)
        around[b].remove(a)
        split = Overlay("focus", "split", [(a, b)])
        says = say(
            "Split at {link:e}. Each side needs a path of its own, "
            "from {link[0]:v} and from {link[1]:v}.",
            link=(a, b),
        )
        yield Step("show", 3, says, fine=True, overlays=(split,))
        joins = product(around[a] or [a], around[b] or [b])
        left, right = min(joins, key=lambda link: problem.length(*link))
        spanned = list(pairwise(dict.fromkeys((left, a, b, right))))
        edges.append(edge(left, right))
        says = say(
            "Join {link:e} ({link:len}) across the split. It spans {count:#MST edge}, "
            "{spanned:es}, of length {spanned:len}.",
            link=(left, right),
            count=len(spanned),
            spanned=spanned,
        )
        problem.progress = len(edges) / problem.n
        yield Step(
            "add",
            5,
            says,
            add=edges[-1:],
            overlays=(Overlay("accent", "MST edges spanned", spanned),),
        )
        todo += [link for link in ((b, right), (a, left)) if link[0] != link[1]]
    yield finish(problem, 6, edges)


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
)

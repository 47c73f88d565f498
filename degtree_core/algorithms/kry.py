"""Khuller, Raghavachari and Young: every star of the rooted MST becomes a path."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise, permutations

from degtree_core.geometry.points import edge
from degtree_core.model.algorithm import LEAF_ROOT, Algorithm, Option, Problem, Steps
from degtree_core.model.steps import Candidate, Listing, Overlay, State, Step, change
from degtree_core.model.words import Words, number, say
from degtree_core.narration.mst import finish, lay_mst, root_mst

Cost = Callable[[list[float]], tuple[float, ...]]
"""Scores a path by its edge lengths."""


def weight(spans: list[float]) -> tuple[float, ...]:
    return (sum(spans),)


def bottleneck(spans: list[float]) -> tuple[float, ...]:
    return max(spans), sum(spans)


def orders(
    problem: Problem, cost: Cost, v: int, children: Sequence[int]
) -> list[tuple[tuple[float, ...], tuple[int, ...]]]:
    """Every path from v through its children, best first."""
    skip = 1 if problem.options["printed_rule"] else 0
    paths = ((v, *order) for order in permutations(children))
    return sorted(
        (cost([problem.length(*e) for e in pairwise(path[skip:])]), path) for path in paths
    )


def kry(cost: Cost, problem: Problem) -> Steps:
    yield lay_mst(problem, 1)
    rooted, rooting = root_mst(problem, 2)
    yield rooting
    edges, below = set(problem.mst), rooted.children()
    for v in rooted.order:
        children = below[v]
        if len(children) < 2:
            continue
        in_hand = (Overlay("focus", "vertex in hand", (), (v,)),)
        says = say(
            "Vertex {v:v} has children {children:vs}. Weigh every order.", v=v, children=children
        )
        listing = partial(_listing, cost, v, children)
        yield Step("show", 4, says, fine=True, overlays=in_hand, listing=listing)
        score, path = orders(problem, cost, v, children)[0]
        says = say(
            "The star at {v:v} becomes the path {path:path}, "
            "whose {measure} of {score:n} is the least.",
            v=v,
            path=path,
            measure=cost.__name__,
            score=score[0],
        )
        star = [edge(v, child) for child in children]
        step = change(5, says, star, [edge(*e) for e in pairwise(path)], overlays=in_hand)
        edges.difference_update(step.remove)
        edges.update(step.add)
        yield step
    yield finish(problem, 6, list(edges))


def _listing(cost: Cost, v: int, children: Sequence[int], state: State) -> Listing:
    problem, words = Problem(state.instance, state.delta, state.options), Words(state.instance)
    rows = [
        Candidate(words("{path:path}", path=path), number(score[0]), list(pairwise(path))[1:])
        for score, path in orders(problem, cost, v, children)
    ]
    return Listing(f"Orders of the children, by {cost.__name__}", rows)


def _pseudocode(measure: str) -> tuple[str, ...]:
    return (
        "T ← MST",
        "root T, by default at a leaf",
        "for each vertex v with several children, from the root down:",
        "    weigh every path from v through its children",
        f"    replace v's edges to them with the path of least {measure}",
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
    partial(kry, weight),
    _pseudocode("weight"),
    family="Approximations",
    summary="Turns each vertex's star of children into the lightest path.",
    deltas=(3,),
    guarantee="weight ≤ 1.5 × MST",
    ratios={"weight": 1.5, "bottleneck": 2.0},
    citation="S. Khuller, B. Raghavachari and N. Young (1996)",
    options=(LEAF_ROOT, PRINTED_RULE),
)
KRY_B = Algorithm(
    "kry-b",
    "KRY-B",
    partial(kry, bottleneck),
    _pseudocode("bottleneck"),
    family="Approximations",
    summary="KRY with the path whose longest edge is shortest.",
    deltas=(3,),
    objective="bottleneck",
    guarantee="bottleneck ≤ 2 × MST's",
    ratios={"bottleneck": 2.0},
    citation="P. J. Andersen and C. J. Ras (2016)",
    options=(LEAF_ROOT, PRINTED_RULE),
)

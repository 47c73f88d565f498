"""The optimal δ-MST and δ-MBST."""

import numpy as np

from degtree_core.geometry import trees
from degtree_core.geometry.points import Floats, Ints, distance_matrix
from degtree_core.machinery.optimum.heuristics import repaired
from degtree_core.machinery.optimum.lightest import CLOSED, Event, LightestTree
from degtree_core.machinery.optimum.pricing import MAX_POINTS
from degtree_core.model.algorithm import TIME_LIMIT, Algorithm, Problem, ProvingSteps
from degtree_core.model.solution import Proof
from degtree_core.model.steps import Overlay, Step
from degtree_core.model.words import Saying, say
from degtree_core.narration.mst import lay_mst
from degtree_core.narration.optimum import Stage

PROVE_LIGHTEST_UP_TO = 150
"""Beyond this many points, exact-b settles for a light tree among the optimal ones."""


def exact(problem: Problem) -> ProvingSteps:
    yield lay_mst(problem, 1)
    stage, search = Stage(problem.mst), LightestTree(problem)
    search.offer(repaired(problem, problem.instance.mst))
    if not search.settled:
        yield _tell(stage, search, Event("tree", search.tree), line=1)
    shown = 0
    for event in search.search():
        if event.stage == "penalties":
            if event.number < 1.15 * shown or event.number == 1:
                continue
            shown = event.number
        yield _tell(stage, search, event)
    assert search.tree is not None
    bound = search.weight if search.settled else search.bound * (1 - CLOSED)
    yield stage.show(7, _verdict("weight", search.weight, bound), search.tree, search.weight, bound)
    return Proof(bound, search.settled)


def _tell(stage: Stage, search: LightestTree, event: Event, line: int = 0) -> Step:
    n, overlays, edges = search.problem.n, [], event.edges
    bound = min(search.bound, search.weight)
    if event.penalty is not None:
        charged = np.flatnonzero(event.penalty)
        overlays = [Overlay("halo", "penalty", (), charged, event.penalty[charged])]
    match event.stage:
        case "penalties":
            line, bound = 3, max(bound, event.estimate)
            text = (
                "Round {count}: penalties swell where the degree is above δ and shrink where it is "
                "below. On near neighbours, the penalised MST puts the bound at {bound:n}."
            )
        case "priced":
            line, text = (
                4,
                "All {pairs:,} edges are priced: no tree within δ weighs less than {bound:n}.",
            )
        case "tree":
            line, text = line or 4, "A tree within δ that weighs {weight:n}: the best so far."
        case "eliminated":
            assert edges is not None
            overlays = [Overlay("guide", "edges still in question", edges[:20_000])]
            line, edges = 5, None
            text = (
                "Only {count:,} of the {pairs:,} edges are still in question; "
                "the gap rules the rest in or out."
            )
        case "program":
            line, text = 6, "The integer program puts the bound at {bound:n}."
            text += " Its answer has cycles, so it gains {count:#subtour cut}." * bool(event.number)
    says = say(text, count=event.number, bound=bound, weight=search.weight, pairs=n * (n - 1) // 2)
    return stage.show(line, says, edges, search.weight, bound, overlays)


def _verdict(measure: str, value: float, bound: float) -> Saying:
    if value == bound:
        return say(
            "The bounds meet: no tree within δ has a {measure} below {value:n}.",
            measure=measure,
            value=value,
        )
    return say(
        "Stopped with a gap. The best tree found has a {measure} of {value:n}, "
        "and the optimum is at least {bound:n}.",
        measure=measure,
        value=value,
        bound=bound,
    )


def exact_bottleneck(problem: Problem) -> ProvingSteps:
    yield lay_mst(problem, 1)
    stage, points = Stage(problem.mst), problem.points
    best = repaired(problem, problem.instance.mst)
    bound, value = trees.bottleneck(points, problem.instance.mst), trees.bottleneck(points, best)
    says = say(
        "A first tree within δ has the bottleneck {value:n}; none can beat the MST's {bound:n}.",
        value=value,
        bound=bound,
    )
    yield stage.show(1, says, best, value, bound)
    limits = _lengths_between(points, bound, value)
    limit = bound  # the MST's bottleneck can often be reached, so it is tried first
    while bound < value and not problem.expired():
        probe = LightestTree(problem, limit)
        any(probe.tree is not None for _ in probe.search())
        if probe.tree is not None:
            best, value = probe.tree, trees.bottleneck(points, probe.tree)
            says = say(
                "Edges up to {limit:n} are enough: here is a tree of bottleneck {value:n}.",
                limit=limit,
                value=value,
            )
            yield stage.show(4, says, best, value, bound)
        elif probe.settled:
            bound = float(limits[limits > limit][0])
            says = say(
                "No tree within δ has only edges up to {limit:n}, so the bound rises to {bound:n}.",
                limit=limit,
                bound=bound,
            )
            yield stage.show(5, says, None, value, bound)
        else:
            break
        limits = limits[(limits >= bound) & (limits <= value)]
        limit = float(limits[(len(limits) - 1) // 3])
    best = _lighten(problem, best, value)
    value = trees.bottleneck(points, best)
    says = say(
        "With no longer edge, the weight comes down to {weight:n}.",
        weight=trees.weight(points, best),
    )
    yield stage.show(6, says, best, value, bound)
    yield stage.show(7, _verdict("bottleneck", value, bound), best, value, bound)
    return Proof(bound, bound == value)


def _lengths_between(points: Floats, low: float, high: float) -> Floats:
    if low == high:
        return np.array([low])
    spans = distance_matrix(points)
    return np.unique(spans[(spans >= low) & (spans <= high)])


def _lighten(problem: Problem, tree: Ints, longest: float) -> Ints:
    search = LightestTree(problem, longest)
    search.offer(tree)
    for _ in search.search(prove=problem.n <= PROVE_LIGHTEST_UP_TO):
        pass
    assert search.tree is not None
    return search.tree


EXACT = Algorithm(
    "exact",
    "Exact (weight)",
    exact,
    (
        "start from the MST, and from a quick tree within δ",
        "while the bound rises:",
        "    adjust each vertex's penalty; take the MST of the penalised lengths",
        "    price the edges left out; keep any better tree",
        "drop the edges that the gap rules out",
        "solve the integer program on the rest, cutting off cycles",
        "return the best tree and the bound",
    ),
    family="Beyond the paper",
    summary="The lightest tree within δ, with a proof.",
    guarantee="optimal, unless the time runs out",
    citation="M. Held and R. M. Karp (1971); A. Volgenant (1989); solved on HiGHS",
    options=(TIME_LIMIT,),
    max_points=MAX_POINTS,
    anytime=True,
    slow=True,
    proves=True,
)
EXACT_B = Algorithm(
    "exact-b",
    "Exact (bottleneck)",
    exact_bottleneck,
    (
        "start from the MST, and from a quick tree within δ",
        "while the tree's bottleneck is above the bound:",
        "    try a limit between the two",
        "    if some tree within δ keeps to it: take that tree",
        "    else: raise the bound past the limit",
        "lighten the tree, with no longer edge",
        "return the tree and the bound",
    ),
    family="Beyond the paper",
    summary="The tree within δ whose longest edge is shortest, with a proof.",
    objective="bottleneck",
    guarantee="optimal, unless the time runs out",
    citation="bisection over the edge lengths, on the method of exact",
    options=(TIME_LIMIT,),
    max_points=MAX_POINTS,
    anytime=True,
    slow=True,
    proves=True,
)

"""A quick heuristic: start within δ, and only ever get lighter."""

import numpy as np

from degtree_core.geometry import trees
from degtree_core.geometry.points import Ints, as_pairs
from degtree_core.machinery.optimum import pricing
from degtree_core.machinery.optimum.heuristics import free_swaps, repaired
from degtree_core.machinery.optimum.lightest import CLOSED
from degtree_core.machinery.optimum.penalties import Ascent, SparseGraph
from degtree_core.machinery.paths.search import PathSearch
from degtree_core.machinery.swaps.tree import SwapTree
from degtree_core.model.algorithm import SEED, TIME_LIMIT, Algorithm, Problem, ProvingSteps, Steps
from degtree_core.model.solution import Proof
from degtree_core.model.steps import Step, change
from degtree_core.model.words import say
from degtree_core.narration.mst import finish

PSEUDOCODE = (
    "T ← the MST, brought within δ by FWLS",
    "while a move lightens T and keeps δ: make it",
    "    (a swap; on a path, a 2-opt or Or-opt move)",
    "kick T, then repeat line 2; keep the result if lighter",
    "    (a path is shuffled; a tree is rebuilt with degree penalties)",
    "return T",
)
KICKS_PER_POINT = 15
MOST_KICKS = 30_000


def polish(problem: Problem) -> ProvingSteps:
    start = repaired(problem, problem.instance.mst)
    says = say(
        "Start from the FWLS tree, of weight {weight:n}.",
        weight=trees.weight(problem.points, start),
    )
    yield Step("add", 1, says, add=as_pairs(start))
    if start is problem.instance.mst:
        yield finish(problem, 6, start)
    elif problem.delta == 2:
        yield from _polish_path(problem, start)
    else:
        return (yield from _polish_tree(problem, start))
    return None


def _polish_path(problem: Problem, start: Ints) -> Steps:
    search = PathSearch(problem, start)
    kicks = min(MOST_KICKS, KICKS_PER_POINT * max(problem.n, 20))
    for move in search.moves(np.random.default_rng(problem.options["seed"]), kicks):
        kicked = move.name == "kick"
        says = say(
            "{what}: {move.remove:es} out, {move.add:es} in. That saves {move.saving:n}.",
            what="A kick and its repairs" if kicked else f"{move.name} move",
            move=move,
        )
        yield change(4 if kicked else 2, says, move.remove, move.add)
    yield finish(problem, 6, search.edges())


def _polish_tree(problem: Problem, start: Ints) -> ProvingSteps:
    tree = SwapTree(problem, start)
    yield from _swaps(tree)
    graph = SparseGraph(problem)
    ascent, rebuilt = Ascent(graph, np.zeros(problem.n), tree.weight), None
    for count, now in enumerate(ascent):
        if now is ascent.best or count % 3 == 0:
            edges = repaired(problem, graph.greedy(now.penalty))
            if (weight := trees.weight(problem.points, edges)) < ascent.target * (1 - 1e-12):
                rebuilt, ascent.target = edges, weight
    if rebuilt is not None:
        says = say(
            "Rebuild with a penalty on the edges of crowded vertices. That saves {saving:n}.",
            saving=tree.weight - ascent.target,
        )
        yield change(4, says, tree.edges, as_pairs(rebuilt))
        tree = SwapTree(problem, rebuilt)
        yield from _swaps(tree)
    yield finish(problem, 6, tree.ends)
    if problem.n > pricing.MAX_POINTS:
        return None
    bound, weight = pricing.price(graph, ascent.best).bound, trees.weight(problem.points, tree.ends)
    return Proof(bound * (1 - CLOSED), bound >= weight * (1 - CLOSED))


def _swaps(tree: SwapTree) -> Steps:
    for swap in free_swaps(tree):
        says = say(
            "Swap {out:e} for {into:e}: it saves {saving:n} and keeps every degree within δ.",
            out=swap.out,
            into=swap.into,
            saving=-swap.cost,
        )
        yield Step("swap", 2, says, add=(swap.into,), remove=(swap.out,))


POLISH = Algorithm(
    "polish",
    "Polish",
    polish,
    PSEUDOCODE,
    family="Beyond the paper",
    summary="Improves a good tree with moves that keep the degree bound. Near optimal, and quick.",
    citation="G. A. Croes (1958) and I. Or (1976), for the path moves",
    options=(SEED, TIME_LIMIT),
    anytime=True,
    slow=True,
)

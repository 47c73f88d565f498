"""Branch and bound as a textbook gives it: Lagrangian bounds, and branching on an edge."""

import contextlib
import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from degtree_core.algorithms.branch_and_bound import bounding
from degtree_core.algorithms.branch_and_bound.bounding import PenalisedMST, TreeFamily
from degtree_core.algorithms.branch_and_bound.narration import SearchNarrator
from degtree_core.algorithms.swaps.dnls import dnls
from degtree_core.errors import NoTreeFits, Stopped, Stuck
from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge, Floats
from degtree_core.model.algorithm import TIME_LIMIT, Algorithm, Option, Problem, ProvingSteps
from degtree_core.model.solution import Proof
from degtree_core.model.steps import Step

PSEUDOCODE = (
    "best ← DNLS's tree, if any; open node 0",
    "while a node is open, take the newest:",
    "    if it allows no tree: it is infeasible",
    "    tune its λ, and keep any better tree",
    "    if its bound reaches best: close it",
    "    else branch on an edge of its tree",
    "return the best tree",
)
NODE_LIMIT = Option(
    "node_limit", "Node limit", "int", 2000, "Then the best tree so far is returned.", 1, 20_000
)
MAX_POINTS = 40
STEPS_AT_ROOT, STEPS_BELOW = 150, 30
"""Subgradient steps at a node. A child starts from its parent's multipliers, so it needs fewer."""


class OpenNode(NamedTuple):
    """A node that waits, with its parent's number, multipliers and bound."""

    parent: int | None
    forced: list[Edge]
    forbidden: list[Edge]
    multipliers: Floats
    bound: float


class BestTree:
    """The lightest tree within the bounds so far."""

    def __init__(self, problem: Problem) -> None:
        self._costs = problem.costs
        self.edges: list[Edge] | None = None
        self.weight = math.inf

    def offer(self, edges: list[Edge]) -> None:
        weight = self._costs.weight(edges)
        if weight + self._costs.rounding(weight) < self.weight:
            self.edges, self.weight = edges, weight


def branch_and_bound(problem: Problem) -> ProvingSteps:
    """The lightest tree within the bounds, by a search that can be followed (Volgenant, 1989).

    A node stands for the trees that use its forced edges and avoid its forbidden ones.

    >>> import degtree_core as dt
    >>> edges = [(0, 3), (0, 5), (1, 2), (2, 3), (0, 4), (3, 4), (1, 5)]
    >>> graph = dt.Instance.from_edges(6, edges, [3, 5, 7, 8, 14, 18, 19])
    >>> run = dt.trace(graph, "branch-and-bound", delta=2)
    >>> run.solution.weight, [step.node.outcome for step in run if step.node]
    (51.0, ['branched', 'closed', 'closed'])
    """
    tell, best = SearchNarrator(problem), BestTree(problem)
    if (tree := _dnls_tree(problem)) is not None:
        best.offer(tree)
    yield tell.starting(1, best.edges)
    waiting = [OpenNode(None, [], [], np.zeros(problem.n), problem.mst_weight)]
    while waiting and tell.settled < problem.options["node_limit"] and not problem.expired():
        node = waiting.pop()
        family = TreeFamily(problem.instance, problem.bounds, node.forced, node.forbidden)
        spans = len(node.forced) == problem.n - 1
        found = family.penalised_mst(np.zeros(problem.n) if spans else node.multipliers)
        if found is None or (trees.degrees(problem.n, node.forced) > problem.bounds).any():
            yield tell.infeasible(3, node.parent, family)
            continue
        found = yield from _tuned(family, found, best, tell)
        if bounding.reaches(problem.instance, found.bound, best.weight) or spans:
            yield tell.closed(5, node.parent, family, found)
            continue
        choose = _branching_edge if best.edges is not None else _deciding_edge
        link, number = choose(problem, family, found), tell.settled
        yield tell.branched(6, node.parent, family, found, link)
        inherited = found.multipliers, found.bound
        waiting.append(OpenNode(number, node.forced, [*node.forbidden, link], *inherited))
        waiting.append(OpenNode(number, [*node.forced, link], node.forbidden, *inherited))
    if best.edges is None:
        raise _no_tree(problem, tell.settled, finished=not waiting)
    lowest = min((node.bound for node in waiting), default=best.weight)
    proof = Proof(min(bounding.rounded_up(problem.instance, lowest), best.weight), not waiting)
    yield tell.done(7, best.edges, proof, len(waiting))
    return proof


def _dnls_tree(problem: Problem) -> list[Edge] | None:
    edges: set[Edge] = set()
    if problem.bounds.min() >= 2:
        with contextlib.suppress(Stuck):
            for step in dnls(Problem(problem.instance, problem.delta, {}, wanted="moves")):
                edges ^= {*step.remove, *step.add}
            return sorted(edges)
    return None


def _tuned(
    family: TreeFamily, found: PenalisedMST, best: BestTree, tell: SearchNarrator
) -> Generator[Step, None, PenalisedMST]:
    """The best bound that subgradient steps find. Trees that fit are offered on the way."""
    instance, before = family.instance, best.weight
    target = best.weight
    # With no tree to beat, no bound can close the node, so only look for a tree.
    if best.edges is None:
        target = found.bound + bounding.typical_cost(instance)
    count = STEPS_BELOW if family.forced or family.forbidden else STEPS_AT_ROOT
    ascent = bounding.ascend(family, found, target, tell.unit, count)
    tried: PenalisedMST | None = found
    while tried:
        if tried.fits:
            best.offer(tried.edges)
        found = tried if tried.bound > found.bound else found
        done = bounding.reaches(instance, found.bound, best.weight)
        tried = None if done else next(ascent, None)
    found = bounding.simplified(family, found)
    if found.fits:
        best.offer(found.edges)
    if best.edges is not None and best.weight < before:
        yield tell.better_tree(4, family, best.edges)
    return found


def _branching_edge(problem: Problem, family: TreeFamily, found: PenalisedMST) -> Edge:
    """Choose the edge to branch on: the dearest free one at the most overloaded vertex.

    If no free edge has an overloaded end, choose the one whose ends have the highest multipliers.
    """

    def priority(link: Edge) -> tuple[int, float, float]:
        overload = max(0, *found.overload[list(link)].tolist())
        return (
            overload,
            0 if overload else found.multipliers[list(link)].sum(),
            problem.length(*link),
        )

    return max(found.edges[len(family.forced) :], key=priority)


def _deciding_edge(problem: Problem, family: TreeFamily, found: PenalisedMST) -> Edge:
    """With no best tree, only infeasibility ends a branch. So settle one overloaded vertex at a
    time: take a free edge at the one with the least room left by its forced edges."""
    room = problem.bounds - trees.degrees(problem.n, family.forced)
    v = int(np.where(found.overload > 0, room, problem.n + room).argmin())
    at_v = [link for link in found.edges[len(family.forced) :] if v in link]
    return max(at_v, key=lambda link: problem.length(*link))


def _no_tree(problem: Problem, nodes: int, finished: bool) -> Exception:
    if finished:
        return NoTreeFits(
            f"No tree fits these bounds: every branch of the search, {nodes:,} nodes in all, ends "
            "in an infeasible node."
        )
    if problem.expired():
        return Stopped("The search was cancelled or ran out of time before it had a tree.")
    return Stuck(f"it reached its node limit of {nodes:,} before it found a tree.")


BRANCH_AND_BOUND = Algorithm(
    "branch-and-bound",
    "Branch and bound",
    branch_and_bound,
    PSEUDOCODE,
    family="From the textbook",
    summary="Finds the optimum by a search that is small enough to follow and to check by hand.",
    guarantee="optimal, unless it reaches its limit on nodes or time",
    citation="After A. Volgenant (1989)",
    options=(NODE_LIMIT, TIME_LIMIT),
    max_points=MAX_POINTS,
    anytime=True,
    slow=True,
    proves=True,
    least_bound=1,
    needs="any",
)

"""What branch and bound says and draws at each node."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from degtree_core.algorithms.branch_and_bound import bounding
from degtree_core.algorithms.branch_and_bound.arithmetic import PenaltyWorking
from degtree_core.algorithms.branch_and_bound.bounding import PenalisedMST, TreeFamily
from degtree_core.cancelling import report_progress
from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge, as_pairs
from degtree_core.model.algorithm import Problem
from degtree_core.model.solution import Proof, against_mst
from degtree_core.model.steps import (
    BRANCHED,
    CLOSED,
    INFEASIBLE,
    Candidate,
    Listing,
    Overlay,
    SearchNode,
    State,
    Step,
)
from degtree_core.model.words import Saying, Words, say

BEST_TREE = "best tree"
"""The name under which steps give the best tree's weight."""


class SearchNarrator:
    """`settled` counts the nodes so far, so it is also the number of the next."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._words = problem, Words(problem.instance)
        self._best = math.inf
        self._shown: set[Edge] = set()
        self.settled, self.unit = 0, bounding.multiplier_unit(problem.instance)

    def _showing(self, line: int, says: Saying, tree: Sequence[Edge], **more: Any) -> Step:
        old, self._shown = self._shown, set(tree)
        add, remove = sorted(self._shown - old), sorted(old - self._shown)
        values = {BEST_TREE: self._best} if self._best < math.inf else None
        return Step("phase", line, says, add=add, remove=remove, values=values, **more)

    def starting(self, line: int, tree: list[Edge] | None) -> Step:
        if tree is None:
            says = say("DNLS gives no tree here, so the search starts with no best tree to beat.")
        else:
            self._best = self._problem.costs.weight(tree)
            says = say(
                "DNLS gives a tree within the bounds, of weight {tree:len}. It is the best tree so "
                "far: the search must find a lighter one, or show that there is none.",
                tree=tree,
            )
        return self._showing(line, says, tree or ())

    def better_tree(self, line: int, family: TreeFamily, tree: list[Edge]) -> Step:
        before, self._best = self._best, self._problem.costs.weight(tree)
        text = "At node {number}, a penalised MST fits the bounds. Its true weight is {tree:len}"
        if before < math.inf:
            text += ", which beats {before:f}: it is the new best tree."
        else:
            text += ", and it is the first best tree."
        says = say(text, number=self.settled, tree=tree, before=before)
        return self._showing(line, says, tree, overlays=_decided(family))

    def infeasible(self, line: int, parent: int | None, family: TreeFamily) -> Step:
        problem = self._problem
        over = np.flatnonzero(trees.degrees(problem.n, family.forced) > problem.bounds).tolist()
        if over:
            text = (
                "Its forced edges give vertex {v:v} more than {bound:bound}, so it is infeasible."
            )
            why = say(text, v=over[0], bound=(over[0], problem.delta))
        else:
            why = say("The edges that are left do not connect the graph, so it is infeasible.")
        node = SearchNode(
            self.settled, parent, family.forced, family.forbidden, {}, None, INFEASIBLE
        )
        return self._settling(line, node, family.forced, why, _decided(family))

    def closed(
        self, line: int, parent: int | None, family: TreeFamily, found: PenalisedMST
    ) -> Step:
        best = self._best
        text = "That reaches the best tree's {best:f}, so nothing here can beat it: close the node."
        if bounding.rounded_up(family.instance, found.bound) != found.bound < best:
            text = (
                "Weights are whole, so that rounds up to the best tree's {best:f}: close the node."
            )
        return self._bounded(line, parent, family, found, CLOSED, say(text, best=best))

    def branched(
        self, line: int, parent: int | None, family: TreeFamily, found: PenalisedMST, link: Edge
    ) -> Step:
        best = self._best
        text = "That is below the best tree's {best:f}" if best < math.inf else "With no best tree"
        text += ", so branch on {link:e}." if best < math.inf else " to reach, branch on {link:e}."
        chosen = Overlay("accent", "edge to branch on", [link])
        why = say(text, best=best, link=link)
        return self._bounded(line, parent, family, found, BRANCHED, why, chosen)

    def _bounded(
        self,
        line: int,
        parent: int | None,
        family: TreeFamily,
        found: PenalisedMST,
        outcome: str,
        why: Saying,
        *more: Overlay,
    ) -> Step:
        decided = family.forced, family.forbidden
        node = SearchNode(self.settled, parent, *decided, found.nonzero, found.bound, outcome)
        working = PenaltyWorking(self._words, family.bounds, node.multipliers)
        overlays = [*_decided(family), *more, *working.overlays(found.edges, family.forbidden)]
        says = partial(_tell_bound, node, found.edges, self._problem.delta, why)
        return self._settling(line, node, found.edges, says, overlays)

    def _settling(
        self,
        line: int,
        node: SearchNode,
        tree: Sequence[Edge],
        why: Saying,
        overlays: list[Overlay],
    ) -> Step:
        self.settled += 1
        report_progress(self.settled / self._problem.options["node_limit"])
        says, listing = partial(_tell_node, node, why), partial(node_listing, node)
        return self._showing(line, says, tree, overlays=overlays, node=node, listing=listing)

    def done(self, line: int, tree: list[Edge], proof: Proof, left: int) -> Step:
        problem, weight = self._problem, self._problem.costs.weight(tree)
        if left:
            text = (
                "The search stops after {nodes:#node}, with {left:,} still open. The best tree "
                "weighs {weight:f}, and no tree within the bounds weighs less than {bound:f}."
            )
        else:
            text = (
                "Done after {nodes:#node}: none is open, so the best tree is optimal. It weighs "
                "{weight:f}, which is {ratio}."
            )
        ratio = against_mst(weight, problem.mst_weight, "the MST")
        facts = {"nodes": self.settled, "left": left, "weight": weight, "ratio": ratio}
        return self._showing(line, say(text, bound=proof.lower_bound, **facts), tree)


def _decided(family: TreeFamily) -> list[Overlay]:
    return [
        Overlay("forced", "forced", family.forced),
        Overlay("banned", "forbidden", family.forbidden),
    ]


def _tell_node(node: SearchNode, rest: Saying, words: Words) -> str:
    parts = [
        words("{verb} {edges:es}", verb=verb, edges=edges)
        for verb, edges in (("forces", node.forced), ("forbids", node.forbidden))
        if edges
    ]
    return f"Node {node.id} {', and '.join(parts) or 'allows every tree'}. {rest(words)}"


def _tell_bound(node: SearchNode, tree: list[Edge], delta: int, why: Saying, words: Words) -> str:
    working = PenaltyWorking(words, words.instance.degree_bounds(delta), node.multipliers)
    if node.multipliers:
        bound = f"With {working.multipliers()}, its bound is {working.difference(tree)}."
    else:
        weight = working.figure(working.weight(tree))
        bound = f"With every λ at 0, its bound is its lightest tree's weight, {weight}."
    return f"{bound} {why(words)}"


def node_listing(node: SearchNode, state: State) -> Listing:
    """All that is needed to check a node by hand. `state` holds its penalised MST."""
    words = Words(state.instance)

    def named(edges: Sequence[Edge], status: str) -> list[Candidate]:
        return [Candidate(words("{e:e}", e=e), "", lights=[e], status=status) for e in edges]

    forbidden = named(node.forbidden, "forbidden")
    if node.bound is None:
        return Listing(f"Node {node.id} has no bound", forbidden + named(node.forced, "forced"))
    working = PenaltyWorking(words, state.bounds, node.multipliers)
    rows = forbidden + working.rows(as_pairs(state.edges), node.forced)
    return Listing(f"The bound of node {node.id}, by Kruskal", rows)

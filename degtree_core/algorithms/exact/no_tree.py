"""How an exact solver ends without a tree, which happens only where edges are missing."""

import math

from degtree_core.algorithms.lin_kernighan.cut_vertices import bottleneck_lower_bound
from degtree_core.algorithms.low_degree.feasibility import tree_within_bounds
from degtree_core.cancelling import NO_TREE, cancelled
from degtree_core.errors import DegtreeError, NoTreeFits, Stopped
from degtree_core.model.algorithm import Problem
from degtree_core.model.words import Words

REASONS = {
    "leaf": "vertex {inside:v} and all its neighbours have a bound of 1.",
    "cut vertex": "without vertex {cut_vertex[0]:v} the graph falls into at least {parts} "
    "components, and {cut_vertex:bound} lets it join only {count} of them.",
    "dead ends": "cut vertices shut off {count:#dead end} of the graph, the first with vertex "
    "{inside:v} in it. Each needs a leaf, and the bounds leave room for {room}.",
}


def check_cut_vertices(problem: Problem) -> None:
    """Raise NoTreeFits if there is a reason that can be seen in the picture."""
    found = bottleneck_lower_bound(problem)
    if found.length == math.inf:
        first, count = found.components[0], len(found.components)
        facts = {"inside": first.vertices[0], "cut_vertex": (first.cut_vertex, problem.delta)}
        reason = Words(problem.instance)(
            REASONS[found.reason], count=count, parts=count + 1, room=count - 1, **facts
        )
        raise NoTreeFits(f"No tree fits these bounds: {reason}")
    tree_within_bounds(problem)  # it may raise a proof that involves several vertices


def no_tree(proved: bool) -> DegtreeError:
    if proved:
        return NoTreeFits(
            "No tree fits these bounds: the search has ruled out every spanning tree of the graph."
        )
    if cancelled():
        return Stopped(f"{NO_TREE} A tree may still exist: give it more time.")
    return Stopped(
        "No tree was found, and there are too many edges to prove that there is none. Raise δ."
    )

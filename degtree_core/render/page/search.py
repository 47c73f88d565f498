"""The search tree of branch and bound, as a page draws it."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import Any

from degtree_core.model.trace import Trace
from degtree_core.model.words import Words
from degtree_core.render.search_tree import bound_in_words, branch_of, placed_nodes

STYLES = {"focus", "banned"}
"""The styles of the line to a node: one if the node forces an edge, one if it forbids it."""


def search_nodes(trace: Trace, positions: Sequence[int]) -> list[dict[str, Any]]:
    """Each node with its place and its words. `positions` are the steps that the page has frames
    for, and a node belongs to the first frame at or after its own step."""
    placed, words = placed_nodes(trace), Words(trace.solution.instance)
    nodes = []
    for node, position, parent, depth, column in placed:
        forced, branch = (
            (False, "") if parent is None else branch_of(node, placed[parent].node, words)
        )
        nodes.append(
            {
                "frame": bisect_left(positions, position),
                "parent": parent,
                "depth": depth,
                "column": column,
                "title": f"node {node.id}",
                "bound": bound_in_words(node, words),
                "outcome": node.outcome,
                "waiting": "open",
                "forced": forced,
                "branch": branch,
            }
        )
    return nodes

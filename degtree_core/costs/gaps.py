"""Costs that may only stand in for a missing edge. Textbooks write 0, −1 or 999 there."""

import numpy as np

from degtree_core.costs.graph import GraphCosts
from degtree_core.notes import Note, choosing

RARE = 1 / 200
"""A cost that no more than this share of the pairs have is taken to be a real one."""


def stand_in_notes(graph: GraphCosts, only_zero: bool = False) -> list[Note]:
    """A note for each cost of a complete graph that looks as if it meant "no edge"."""
    if not graph.complete:
        return []
    costs = graph.cost
    lowest, highest = float(costs.min(initial=1)), float(costs.max(initial=1))
    suspects = [lowest] if lowest == 0 or (lowest == -1 and not only_zero) else []
    if lowest < 0 and 10 * np.count_nonzero(costs == 0) > len(costs):
        suspects.append(0.0)
    if not only_zero and highest >= max(99, 10 * costs.max(initial=1, where=costs < highest)):
        suspects.append(highest)
    notes = []
    for cost in suspects:
        pairs = int(np.count_nonzero(costs == cost)) // 2
        if RARE * graph.edge_count < pairs < graph.edge_count and not _are_twins(
            graph, cost, pairs
        ):
            text = (
                f"The cost {cost:.12g}, of {pairs:,} {'pair' if pairs == 1 else 'pairs'}, was "
                "taken as it stands, but may mean that there is no edge."
            )
            notes.append(Note(text, (choosing("reads it so", no_edge=cost),)))
    return notes


def _are_twins(graph: GraphCosts, cost: float, pairs: int) -> bool:
    """Are these a few zeros between vertices that stand in one place, and so cost the same to
    every other vertex?"""
    if cost != 0 or 6 * pairs > graph.edge_count:
        return False
    arcs, everyone = np.flatnonzero(graph.cost == 0)[:20], np.arange(graph.n)
    return all(
        np.array_equal(graph.between(u, everyone), graph.between(v, everyone))
        for u, v in zip(arcs // (graph.n - 1), graph.neighbour[arcs], strict=True)
    )

"""The moves that a student could make from a state, and the referee's verdict on each."""

from collections.abc import Sequence

import numpy as np

from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge, Ints, as_pairs, edge
from degtree_core.model.algorithm import Verdict
from degtree_core.model.steps import State
from degtree_core.teaching.marking import Move, grows_one_tree
from degtree_core.teaching.tutor import Tutor

CHEAPEST_SHOWN = 5


def possible_moves(referee: Tutor, state: State) -> list[Move]:
    """The moves that leave one tree, whether or not the algorithm allows them."""
    if referee.decides != "swap":
        return [Move([], [link]) for link in as_pairs(_across(state, None))]
    outs = as_pairs(state.edges)
    return [Move([out], [into]) for out in outs for into in as_pairs(_across(state, out))]


def _across(state: State, out: Edge | None) -> Ints:
    """The other edges that join the two components left when the edge `out` is removed. If `out` is
    None, the edges that can be added."""
    inside = state.marks > 0
    if out:
        kept = state.edges[(state.edges != out).any(axis=1)]
        component = trees.components(len(state.instance), kept)[1]
        inside = component == component[0]
    across = inside[:, None] & ~inside
    if not (out or grows_one_tree(state)):
        component = trees.components(len(state.instance), state.edges)[1]
        across = component[:, None] < component
    edges: Ints = np.sort(np.argwhere(across), axis=1)
    exists = np.isfinite(state.instance.costs.of(edges))
    return edges[exists & (edges != out).any(axis=1) if out else exists]


def verdicts(referee: Tutor, state: State, moves: Sequence[Move]) -> list[Verdict]:
    return referee.judge_all(state, [move.proposal for move in moves])


def contenders(referee: Tutor, state: State, out: Edge | None) -> list[Edge]:
    """The new edges that are worth weighing, once `out` is picked or before any is.

    The best is among them, and so are cheaper ones that the rule forbids.
    """

    def cheapest(out: Edge | None, count: int) -> list[Edge]:
        edges = _across(state, out)
        return as_pairs(state.instance.costs.cheapest_first(edges)[:count])

    rows = [row for row in referee.listing(state).rows if not out or out in row.remove]
    found = [edge(*link) for row in rows for link in row.add]
    if out or referee.decides != "swap":
        found += cheapest(out, CHEAPEST_SHOWN)
    else:
        found += [link for row in rows for link in cheapest(row.remove[0], 1)]
    if referee.decides != "swap" and not grows_one_tree(state):
        every, costs = state.instance.costs.edges(), state.instance.costs
        unused = every[~trees.among(every, state.edges, len(state.instance))]
        skipped = unused[costs.of(unused) < costs.of(found).min(initial=np.inf)]
        found += as_pairs(costs.cheapest_first(skipped)[-CHEAPEST_SHOWN:])
    return sorted(set(found))

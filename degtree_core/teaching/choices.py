"""Every move that a student could make from a state, and the referee's verdict on each."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from degtree_core.geometry import trees
from degtree_core.geometry.points import as_pairs, edge
from degtree_core.model.algorithm import Verdict
from degtree_core.model.steps import State
from degtree_core.teaching.marking import Move
from degtree_core.teaching.tutor import Tutor


def possible_moves(referee: Tutor, state: State) -> list[Move]:
    """The moves that leave one tree, whether or not the algorithm allows them."""
    if referee.decides != "swap":
        return [Move([], [link]) for link in _across(state.marks > 0)]
    moves = []
    for slot, out in enumerate(as_pairs(state.edges)):
        component = trees.components(len(state.instance), np.delete(state.edges, slot, axis=0))[1]
        moves += [Move([out], [into]) for into in _across(component == component[0]) if into != out]
    return moves


def _across(inside: np.typing.NDArray[np.bool_]) -> list[tuple[int, int]]:
    sides = np.flatnonzero(inside).tolist(), np.flatnonzero(~inside).tolist()
    return [edge(u, v) for u, v in product(*sides)]


def verdicts(referee: Tutor, state: State, moves: Sequence[Move]) -> list[Verdict]:
    return referee.judge_all(state, [move.proposal for move in moves])

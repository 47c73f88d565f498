"""A run's moves as a table: the steps that change its edges, each with its figures."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from degtree_core.geometry.points import Floats, Ints
from degtree_core.model.trace import Trace, timeline


class MoveTable(NamedTuple):
    """Columns, with a row for each move. `weight` and `excess` are those after the move.
    `forbidden` is the change in weight of the swap that a lock kept from winning, or NaN."""

    step: Ints
    change: Floats
    weight: Floats
    excess: Ints
    forbidden: Floats


def move_table(trace: Trace) -> MoveTable:
    """The moves of a run. A step that lays down a whole starting tree is not counted as one."""
    index = timeline(trace)
    change, edges_changed = index.changes(trace.solution.instance.costs)
    lays_a_tree = (np.roll(index.edge_count, 1) == 0) & (edges_changed > 1)
    steps = np.flatnonzero((edges_changed > 0) & ~lays_a_tree)
    forbidden = np.full(len(change) + 1, np.nan)
    for k, swap in index.forbidden:
        forbidden[k + 1] = swap.change
    return MoveTable(
        steps, change[steps], index.weight[steps], index.excess[steps], forbidden[steps]
    )


def exact_weights(trace: Trace) -> Iterator[float]:
    """The weight after each step, with no rounding error carried from one to the next."""
    costs = trace.solution.instance.costs
    weight = error = 0.0
    for step in trace:
        if len(step.add) or len(step.remove):
            terms = [
                weight,
                error,
                *costs.of(step.add).tolist(),
                *(-costs.of(step.remove)).tolist(),
            ]
            weight = math.fsum(terms)
            error = math.fsum([*terms, -weight])
        yield weight

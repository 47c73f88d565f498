"""Listing the trees that one fixed set of multipliers cannot rule out.

On a few points this settles `exact` before an LP would have started. The search that a student
follows, with multipliers of its own at each node, is the algorithm `branch-and-bound`.
"""

from collections.abc import Callable, Iterator

import numpy as np

from degtree_core.algorithms.exact.lagrangian import CandidateGraph, penalised
from degtree_core.cancelling import check_cancelled
from degtree_core.geometry.points import Floats, Ints


class TreeEnumeration:
    """A node is the trees that use all of some edges and none of some others."""

    def __init__(
        self, graph: CandidateGraph, multipliers: Floats, cutoff: Callable[[], float]
    ) -> None:
        self.problem, self.cutoff, self.nodes = graph.problem, cutoff, 0
        order = graph.order(multipliers)
        self._pairs = graph.pairs[order]
        self._ends: list[list[int]] = self._pairs.tolist()
        self._cost = penalised(graph.cost[order], multipliers, self._pairs).tolist()
        self._refund = float((multipliers * self.problem.bounds).sum())

    def trees(self) -> Iterator[Ints]:
        """Trees within the bounds. Every tree that is passed over weighs at least `cutoff()`."""
        components, rows = list(range(self.problem.n)), list(range(len(self._ends)))
        return self._search([], rows, components, self.problem.bounds.tolist())

    def _search(
        self, forced: list[int], allowed: list[int], component: list[int], room: list[int]
    ) -> Iterator[Ints]:
        """`component` and `room` describe the forced edges. No edge is added at a full vertex."""
        self.nodes += 1
        if self.nodes % 64 == 0:
            check_cancelled()
        ends, missing = self._ends, len(room) - 1 - len(forced)
        chosen, joined, left = [], component, room[:]
        for row in allowed:
            u, v = ends[row]
            if joined[u] != joined[v] and room[u] and room[v]:
                joined = _joined(joined, u, v)
                left[u] -= 1
                left[v] -= 1
                chosen.append(row)
                if len(chosen) == missing:
                    break
        bound = sum(self._cost[row] for row in forced + chosen) - self._refund
        if len(chosen) < missing or bound >= self.cutoff():
            return
        if min(left) >= 0:
            yield np.array([ends[row] for row in forced + chosen])
        # Any other tree lacks one of the chosen edges. Branch on the first one that it lacks,
        # beginning at the most overloaded vertex, where forcing edges soon becomes impossible.
        crowded, room = left.index(min(left)), room[:]
        for row in sorted(chosen, key=lambda row: crowded not in ends[row]):
            if bound >= self.cutoff():
                return
            allowed = [other for other in allowed if other != row]
            yield from self._search(forced, allowed, component, room)
            u, v = ends[row]
            if not (room[u] and room[v]):
                return
            forced, component = [*forced, row], _joined(component, u, v)
            room[u] -= 1
            room[v] -= 1


def _joined(component: list[int], u: int, v: int) -> list[int]:
    old, new = component[u], component[v]
    return [new if name == old else name for name in component]

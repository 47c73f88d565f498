"""An index over the steps: when each edge and mark begins and ends, and the figures.

The state at any step is one comparison over these lifetimes, so a jump costs the same as a
single step, and memory grows with the number of changes alone.
"""

from collections.abc import Sequence
from functools import cached_property
from heapq import heappop, heappush
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from degtree_core.costs.base import Costs
from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import Edge, Floats, Ints
from degtree_core.geometry.trees import components
from degtree_core.model.steps import (
    KINDS,
    MARKS,
    PREMISE_FAILS,
    ForbiddenSwap,
    Overlay,
    SearchNode,
    Step,
)

_KIND = {kind: code for code, kind in enumerate((*KINDS, PREMISE_FAILS))}
_MARK = {mark: code for code, mark in enumerate(MARKS)}


def _changes(parts: Sequence[Sequence[Edge]]) -> tuple[Ints, NDArray[np.int32]]:
    """All these edges, lower vertex first, and the position of the step that each is in."""
    ends = np.fromiter(chain.from_iterable(chain.from_iterable(parts)), np.intp)
    u, v = ends[::2], ends[1::2]
    positions = np.arange(1, len(parts) + 1, dtype=np.int32).repeat(list(map(len, parts)))
    return np.column_stack([np.minimum(u, v), np.maximum(u, v)]), positions


class Timeline:
    """Arrays indexed by position: position k is the moment after k steps."""

    nodes: Sequence[tuple[int, SearchNode]] = ()
    """The search tree of branch and bound: each node, with the position that settles it."""
    forbidden: Sequence[tuple[int, ForbiddenSwap]] = ()
    """Each swap that a lock kept from winning, with the position that lists it."""

    def __init__(self, costs: Costs, bounds: Ints, steps: Sequence[Step]) -> None:
        self._n = costs.n
        self.kind = np.array([0] + [_KIND[step.kind] for step in steps], dtype=np.int8)
        self.line = np.array([0] + [step.line for step in steps], dtype=np.int32)
        self.fine = np.array([False] + [step.fine for step in steps])
        self.backdrops: list[tuple[int, Sequence[Overlay]]] = [(0, ())]
        self.backdrops += [
            (k, step.backdrop or ()) for k, step in enumerate(steps, 1) if step.backdrop is not None
        ]
        self.nodes = [(k, step.node) for k, step in enumerate(steps, 1) if step.node]
        self.forbidden = [(k, step.forbidden) for k, step in enumerate(steps, 1) if step.forbidden]
        self.weighs = any(step.listing and not step.cuts for step in steps)
        self._index_overlays(steps)
        self._index_edges(steps)
        self._count_excess(bounds)
        self._index_marks(steps)
        self._measure(costs.of(self._edges), costs.lowest)
        final = self.edges_at(len(steps))
        spans = len(final) == self._n - 1 and components(self._n, final)[0] == 1
        self.ends_feasible = spans and not self.excess[-1]
        self.series: dict[str, Floats] = {}
        for k, step in enumerate(steps, 1):
            for name, value in (step.values or {}).items():
                if name not in self.series:
                    self.series[name] = np.full(len(self.kind), np.nan)
                self.series[name][k] = value

    def _index_overlays(self, steps: Sequence[Step]) -> None:
        """Which overlays occur (style, label, drawn at vertices), and how far free ones reach."""
        found, corners = {}, [np.empty((0, 2))]
        for step in steps:
            for overlay in (*step.overlays, *(step.backdrop or ())):
                if len(overlay.vertices) or len(overlay.edges) or len(overlay.segments):
                    found[overlay.style, overlay.label, len(overlay.vertices) > 0] = True
                if len(overlay.segments):
                    ends = np.reshape(overlay.segments, (-1, 2))
                    corners.append(np.array([ends.min(axis=0), ends.max(axis=0)]))
        self.overlays, self.reach = list(found), np.vstack(corners)

    def _index_edges(self, steps: Sequence[Step]) -> None:
        """Sorted by edge and then by time, the changes must add and remove each edge in turn."""
        added, born = _changes([step.add for step in steps])
        removed, gone = _changes([step.remove for step in steps])
        edges, times = np.vstack([removed, added]), np.concatenate([gone, born])
        codes = edges[:, 0] * self._n + edges[:, 1]
        order = np.lexsort((times, codes))
        adding, first = order >= len(removed), np.diff(codes[order], prepend=-1) != 0
        wrong = order[adding != (first | ~np.roll(adding, 1))]
        if len(wrong):
            row = wrong[times[wrong].argmin()]
            (u, v), k = edges[row], times[row]
            if row < len(removed):
                raise DegtreeError(f"Step {k} removes the edge {u}–{v}, which is not there.")
            raise DegtreeError(f"Step {k} adds the edge {u}–{v}, which is there already.")
        self._edges, self._born, self._died = added, born, np.full_like(born, len(steps) + 1)
        ending = np.flatnonzero(~adding)
        self._died[order[ending - 1] - len(removed)] = times[order[ending]]

    def _count_excess(self, bounds: Ints) -> None:
        """Follow each vertex's degree through its changes, with a step's removals first."""
        size = len(self.kind)
        dies = self._died < size
        vertex = np.concatenate([self._edges[dies].ravel(), self._edges.ravel()])
        times = np.concatenate([self._died[dies], self._born]).repeat(2)
        rises = np.arange(len(vertex)) >= 2 * dies.sum()
        events = np.sort((vertex.astype(np.int64) * size + times) * 2 + rises)
        (vertex, times), change = np.divmod(events // 2, size), events % 2 * 2 - 1
        final = np.bincount(vertex, change, self._n).astype(np.intp)
        over = change.cumsum() - (final.cumsum() - final + bounds).take(vertex)
        gain = np.maximum(over, 0) - np.maximum(over - change, 0)
        self.excess = np.bincount(times, gain, size).astype(np.intp).cumsum()
        relieved, passing = events[gain < 0] // 2, (gain > 0) & (over == 1)
        self.overloads = np.unique(times[passing][~np.isin(events[passing] // 2, relieved)])

    def _index_marks(self, steps: Sequence[Step]) -> None:
        self.marks_used = {mark for step in steps for mark in step.marks.values()}
        latest: dict[int, list[int]] = {}
        rows = []
        for k, step in enumerate(steps, 1):
            for vertex, mark in step.marks.items():
                if vertex in latest:
                    latest[vertex][3] = k
                latest[vertex] = [vertex, _MARK[mark], k, len(steps) + 1]
                rows.append(latest[vertex])
        self._marks = np.ascontiguousarray(np.array(rows, dtype=np.intp).reshape(-1, 4).T)

    def _measure(self, cost: Floats, lowest: float) -> None:
        size = len(self.kind)
        for row in np.flatnonzero(cost == np.inf)[:1]:
            (u, v), k = self._edges[row], self._born[row]
            raise DegtreeError(f"Step {k} adds the edge {u}–{v}, which the graph does not have.")
        flow = np.bincount(self._born, cost, size + 1) - np.bincount(self._died, cost, size + 1)
        self.weight = np.maximum(flow.cumsum()[:size], lowest * len(cost))
        # An edge can be the longest only if it is as long as every earlier edge that is never
        # removed.
        contending = cost >= np.maximum.accumulate(np.where(self._died == size, cost, lowest))
        starts = np.searchsorted(self._born[contending], np.arange(size + 1)).tolist()
        negated, died = (-cost[contending]).tolist(), self._died[contending].tolist()
        entries = list(zip(negated, died, strict=True))
        heap: list[tuple[float, int]] = []
        longest = []
        for k in range(size):
            for entry in entries[starts[k] : starts[k + 1]]:
                heappush(heap, entry)
            while heap and heap[0][1] <= k:
                heappop(heap)
            longest.append(-heap[0][0] if heap else 0.0)
        self.bottleneck = np.array(longest)

    @cached_property
    def edge_count(self) -> Ints:
        size = len(self.kind)
        change = np.bincount(self._born, minlength=size + 1)
        counts: Ints = (change - np.bincount(self._died, minlength=size + 1)).cumsum()[:size]
        return counts

    def changes(self, costs: Costs) -> tuple[Floats, Ints]:
        """Each step's change in weight, and how many edges it adds and removes."""
        size, cost = len(self.kind), costs.of(self._edges)
        added, removed = (np.bincount(at, cost, size + 1) for at in (self._born, self._died))
        count = np.bincount(np.concatenate([self._born, self._died]), minlength=size + 1)
        return np.subtract(added, removed, dtype=float)[:size], count[:size]

    def count_marked(self, mark: str) -> Ints:
        """How many vertices have a mark at each position."""
        _, code, born, died = self._marks
        size, these = len(self.kind), code == _MARK[mark]
        starts, ends = (np.bincount(at[these], minlength=size + 1) for at in (born, died))
        counts: Ints = (starts - ends).cumsum()[:size]
        return counts

    def edges_at(self, k: int) -> Ints:
        return self._edges.compress((self._born <= k) & (self._died > k), axis=0)

    def marks_at(self, k: int) -> Ints:
        vertex, code, born, died = self._marks
        alive = (born <= k) & (died > k)
        marks = np.zeros(self._n, dtype=np.intp)
        marks[vertex[alive]] = code[alive]
        return marks

    def of_kind(self, *kinds: str) -> Ints:
        """The positions of the steps of these kinds."""
        wanted = np.array([kind in kinds for kind in _KIND])
        positions: Ints = np.flatnonzero(wanted.take(self.kind[1:])) + 1
        return positions

    def marking(self, *marks: str) -> Ints:
        """The positions of the steps that give some vertex one of these marks."""
        _, code, born, _ = self._marks
        given = born[np.array([mark in marks for mark in MARKS]).take(code)]  # in order already
        positions: Ints = given[np.diff(given, prepend=-1) != 0]
        return positions

    def touching(self, vertex: int) -> Ints:
        """The positions of the steps that change a vertex's edges or mark."""
        rows = (self._edges == vertex).any(axis=1)
        marked = self._marks[2, self._marks[0] == vertex]
        found = np.unique(np.concatenate([self._born[rows], self._died[rows], marked]))
        return found[found < len(self.kind)]

    def changed_between(self, j: int, k: int) -> Ints:
        """The vertices whose edges or marks may differ between two positions."""
        j, k = sorted((j, k))
        rows = ((self._born > j) & (self._born <= k)) | ((self._died > j) & (self._died <= k))
        marked = (self._marks[2] > j) & (self._marks[2] <= k)
        return np.concatenate([self._edges[rows].ravel(), self._marks[0, marked]])

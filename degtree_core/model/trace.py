"""A finished run: its steps, its solution, and the state at any step."""

import operator
import pickle
from bisect import bisect_right
from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import Any, overload
from weakref import WeakKeyDictionary

from degtree_core.errors import Status
from degtree_core.geometry.points import Ints, PackedEdges
from degtree_core.geometry.trees import degrees
from degtree_core.model.solution import Solution
from degtree_core.model.steps import Listing, Overlay, State, Step
from degtree_core.model.timeline import Timeline
from degtree_core.model.words import Words, counted, say, vertices_of

CHUNK = 256
PACKED_FROM = 50_000


class Trace(Sequence[Step]):
    """The steps of a run, as a sequence of `Step`s. In a notebook it shows as a player.

    Args:
        solution: Where the steps end.
        steps: What the algorithm yielded.
        pseudocode: The lines to which each step's `line` refers.
        stuck: Empty, or why the run ended with no tree. Then `solution` is only where it stopped.
        status: How the run ended: "solved", "stuck", "no-tree" (that is proved), or "too-long"
            (at the limit on steps). A run saved from the window or the command line may also be
            "timed-out", "cancelled", "failed" or "invalid". By default it follows from `stuck`.

    >>> run = dt.trace([(0, 0), (3, 0), (3, 4)], "prim", delta=2)
    >>> len(run), run[-1].kind, run.solution.weight
    (6, 'phase', 7.0)
    """

    stuck: str = ""

    def __init__(
        self,
        solution: Solution,
        steps: Sequence[Step],
        pseudocode: Sequence[str] = (),
        stuck: str = "",
        status: Status | None = None,
    ) -> None:
        self.solution, self.stuck = solution, stuck
        self.status = status or implied_status(stuck)
        self.pseudocode = tuple(pseudocode)
        self._words = Words(solution.instance)
        self._length = len(steps)
        self._chunks: list[Sequence[Step] | bytes] = [
            steps[start : start + CHUNK] for start in range(0, len(steps), CHUNK)
        ]

    def __len__(self) -> int:
        return self._length

    def __repr__(self) -> str:
        solution = self.solution
        return (
            f"<Trace of {solution.algorithm} at δ = {solution.delta} on "
            f"{vertices_of(solution.instance)}, {counted(len(self), 'step')}"
            f"{', with no tree at the end' if self.stuck else ''}>"
        )

    def _repr_html_(self) -> str:
        from degtree_core.render.notebook import player

        return player(self)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Trace):
            return NotImplemented
        same_run = len(self) == len(other) and self.solution == other.solution
        return self is other or (same_run and all(map(operator.eq, self, other)))

    def __hash__(self) -> int:
        return hash((self.solution.instance, self._length))

    @overload
    def __getitem__(self, index: int) -> Step: ...
    @overload
    def __getitem__(self, index: slice) -> list[Step]: ...
    def __getitem__(self, index: int | slice) -> Step | list[Step]:
        if isinstance(index, slice):
            return [self[i] for i in range(self._length)[index]]
        number, offset = divmod(range(self._length)[index], CHUNK)
        step = copy(self._chunk(number)[offset])
        step._words = self._words
        return step

    def _chunk(self, number: int) -> Sequence[Step]:
        chunk = self._chunks[number]
        if not isinstance(chunk, bytes):
            return chunk
        opened: dict[int, Sequence[Step]] = self.__dict__.setdefault("_opened", {})
        if number not in opened:
            if len(opened) >= 8:
                del opened[next(iter(opened))]
            opened[number] = pickle.loads(chunk)
        return opened[number]

    def __getstate__(self) -> dict[str, Any]:
        """Travel between processes with the steps packed, so that arriving takes no time."""
        chunks = [c if isinstance(c, bytes) else pickle.dumps(c) for c in self._chunks]
        return {**self.__dict__, "_timeline": self._timeline, "_chunks": chunks, "_opened": {}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "stuck" not in state:  # from a release whose timeline held less
            state.pop("_timeline", None)
        vars(self).update({"status": implied_status(state.get("stuck", "")), **state})

    @cached_property
    def _timeline(self) -> Timeline:
        steps = [step for number in range(len(self._chunks)) for step in self._chunk(number)]
        instance = self.solution.instance
        return Timeline(instance.costs, instance.degree_bounds(self.solution.delta), steps)


def implied_status(stuck: str) -> Status:
    """The status of a trace that gives only the reason why it has no tree."""
    return "no-tree" if stuck.startswith("No tree fits") else "stuck" if stuck else "solved"


def timeline(trace: Trace) -> Timeline:
    return trace._timeline


def packed(trace: Trace) -> Trace:
    """Make a large trace quick to receive: its long lists of edges become arrays."""
    if len(trace.solution.instance) <= PACKED_FROM:
        return trace
    timeline(trace)
    for number in range(len(trace._chunks)):
        for step in trace._chunk(number):
            for part in ("add", "remove"):
                if len(getattr(step, part)) > PACKED_FROM:
                    setattr(step, part, PackedEdges(getattr(step, part)))
    if len(trace.solution.edges) > PACKED_FROM:
        edges: Any = PackedEdges(trace.solution.edges)
        trace.solution = replace(trace.solution, edges=edges)
    return trace


_last_large_state = WeakKeyDictionary[Timeline, dict[int, tuple[Ints, Ints, Ints]]]()
"""The last state worked out for each large trace. The window asks for the same one several times,
and on a million points that takes several frames each time."""


def state_at(trace: Trace, k: int) -> State:
    """The graph after the first k steps."""
    solution, index, n = trace.solution, timeline(trace), len(trace.solution.instance)
    arrays = _last_large_state.get(index, {}).get(k)
    if arrays is None:
        edges = index.edges_at(k)
        arrays = edges, degrees(n, edges), index.marks_at(k)
        if n > PACKED_FROM:
            _last_large_state[index] = {k: arrays}
    return State(solution.instance, solution.delta, solution.options, *arrays)


def backdrop_at(trace: Trace, k: int) -> Sequence[Overlay]:
    backdrops = timeline(trace).backdrops
    return backdrops[bisect_right(backdrops, k, key=lambda entry: entry[0]) - 1][1]


def listing_at(trace: Trace, k: int) -> Listing | None:
    """What step k weighs, worked out now."""
    listing = trace[k - 1].listing if k else None
    return listing(state_at(trace, k)) if listing else None


def still(solution: Solution) -> Trace:
    """A trace of one step that shows a stored tree."""
    says = say(
        "The stored tree, made by {name} at δ = {delta}: weight {weight:f}, "
        "bottleneck {longest:f}.",
        name=solution.algorithm,
        delta=solution.delta,
        weight=solution.weight,
        longest=solution.bottleneck,
    )
    return Trace(solution, [Step("add", 0, says, add=solution.edges)])

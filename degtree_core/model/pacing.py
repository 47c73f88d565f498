"""Several runs played together: which step of each is on show, and where they first differ."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from degtree_core.geometry.points import Ints, edge
from degtree_core.model.trace import Trace, timeline


class Pacing(NamedTuple):
    """The run at the index `leader` drives the playback. When that is at position k, run i is at
    `positions[i][k]`."""

    leader: int
    positions: Sequence[Ints]


class Difference(NamedTuple):
    """The first decision, from 1, that some runs make differently, and the leader's position."""

    decision: int
    position: int


def keep_pace(traces: Sequence[Trace], decides: Sequence[str]) -> Pacing:
    """`decides` has the kind of each run's decisions, such as "swap", or "" if it makes none.

    Runs that decide alike are always at the same decision. Others are at the same share of their
    steps.
    """
    heads = [_head(traces, decides, i) for i in range(len(traces))]
    leader = max(sorted(set(heads)), key=lambda i: len(traces[i]))
    length = len(traces[leader])
    positions = []
    for trace, head, kind in zip(traces, heads, decides, strict=True):
        of_head = -(-np.arange(length + 1, dtype=np.int64) * len(traces[head]) // max(length, 1))
        follows = trace is not traces[head]
        positions.append(_by_decision(traces[head], trace, kind)[of_head] if follows else of_head)
    return Pacing(leader, positions)


def _head(traces: Sequence[Trace], decides: Sequence[str], index: int) -> int:
    """Of the runs that decide as this one does, the one with most decisions and then most steps."""
    kind = decides[index]
    alike = [i for i, other in enumerate(decides) if other == kind] if kind else [index]
    return max(alike, key=lambda i: (len(timeline(traces[i]).of_kind(kind)), len(traces[i])))


def _by_decision(head: Trace, trace: Trace, kind: str) -> Ints:
    """For each position of `head`, the position of a run that makes no more decisions than it."""
    theirs, own = timeline(head).of_kind(kind), timeline(trace).of_kind(kind)
    at = np.arange(len(head) + 1)
    # A decision is one step, and its turn begins with the step before, which lists the candidates.
    turn = np.searchsorted(theirs - 1, at, "right")
    their_starts, starts = np.r_[0, theirs - 1], np.r_[0, own - 1]
    ends = np.r_[own - 2, len(trace) - 1].clip(0)
    known = turn.clip(max=len(own))
    positions: Ints = np.minimum(starts[known] + at - their_starts[turn], ends[known])
    positions[(turn > len(own)) | (at == len(head))] = len(trace)
    return positions


def first_difference(
    traces: Sequence[Trace], decides: Sequence[str], pacing: Pacing
) -> Difference | None:
    """None if the runs that decide alike make the same decisions. A run that has ended differs from
    one that goes on."""
    found = []
    for i, (trace, kind) in enumerate(zip(traces, decides, strict=True)):
        head = _head(traces, decides, i)
        own = timeline(trace).of_kind(kind).tolist()
        for count, k in enumerate(
            timeline(traces[head]).of_kind(kind).tolist() if head != i else ()
        ):
            if count == len(own) or _move(trace, own[count]) != _move(traces[head], k):
                found.append(Difference(count + 1, int(pacing.positions[head].searchsorted(k))))
                break
    return min(found, default=None)


def _move(trace: Trace, k: int) -> list[set[tuple[int, int]]]:
    step = trace[k - 1]
    return [{edge(*link) for link in part} for part in (step.remove, step.add)]

"""DNLS's three sets of vertices, which the paper calls U, L and S."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from degtree_app.model.playback import Playback
from degtree_app.model.spotlight import Subject
from degtree_core import Trace
from degtree_core.geometry.points import Ints
from degtree_core.model.steps import LOCKED, MARKS, SEMI_LOCKED
from degtree_core.model.trace import timeline
from degtree_core.render.links import terms

UNLOCKED = "unlocked"
LETTERS = {UNLOCKED: "U", LOCKED: "L", SEMI_LOCKED: "S"}


class LockSet(NamedTuple):
    """The count of one set, in words. `short` stands in for `text` where there is no room."""

    name: str
    text: str
    short: str
    tip: str


def has_locks(trace: Trace | None) -> bool:
    return trace is not None and bool(timeline(trace).marks_used & {LOCKED, SEMI_LOCKED})


def lock_counts(trace: Trace) -> dict[str, Ints]:
    """The size of each set at every position."""
    locked, semi_locked = (timeline(trace).count_marked(mark) for mark in (LOCKED, SEMI_LOCKED))
    unlocked = len(trace.solution.instance) - locked - semi_locked
    return {UNLOCKED: unlocked, LOCKED: locked, SEMI_LOCKED: semi_locked}


def lock_sets(playback: Playback) -> Sequence[LockSet]:
    """The three sets at the step on show; none for a run that locks nothing."""
    if not has_locks(playback.trace):
        return ()
    return [
        LockSet(
            name,
            f"{letter}: {len(members):,} {name}",
            f"{letter}: {len(members):,}",
            f"{terms(name)[0].meaning} Click to chart the three sets.",
        )
        for (name, letter), members in zip(LETTERS.items(), _members(playback), strict=True)
    ]


def lock_set_subject(playback: Playback, name: str) -> Subject:
    """The vertices of a set, to be lit."""
    return Subject(_members(playback)[list(LETTERS).index(name)].tolist())


def _members(playback: Playback) -> list[Ints]:
    marks = timeline(playback.trace).marks_at(playback.position) if playback.trace else np.empty(0)
    locked, semi_locked = marks == MARKS.index(LOCKED), marks == MARKS.index(SEMI_LOCKED)
    return [np.flatnonzero(one) for one in (~locked & ~semi_locked, locked, semi_locked)]

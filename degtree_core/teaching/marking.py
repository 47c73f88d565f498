"""The marking rules, for Predict, the practice page and homework alike.

The algorithm's referee judges each move, and a tie is right. A run of moves is marked on from the
student's own tree, so a slip costs its own mark and no later one.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from degtree_core.algorithms.statements import KEEPING, ONE_FOR_ONE
from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge, as_edges, as_pairs, edge
from degtree_core.model.algorithm import Verdict
from degtree_core.model.steps import (
    FULL,
    LOCKED,
    MARKS,
    OPEN,
    PLAIN,
    SEMI_LOCKED,
    Candidate,
    State,
    Step,
)
from degtree_core.model.trace import Trace, state_at, timeline
from degtree_core.teaching.tutor import Locks, Proposal, Tutor, tutors

UNLOCKED = "unlocked"

ONE_EDGE = "A move adds one new edge and removes none."
STOPPING = "Stop as soon as the tree is finished."


@dataclass(frozen=True)
class Move:
    """One decision. `marks` holds the vertices whose lock state it changes."""

    remove: Sequence[Edge] = ()
    add: Sequence[Edge] = ()
    marks: Mapping[int, str] = field(default_factory=dict)

    @property
    def lowered(self) -> list[int]:
        """The vertices whose degree falls. An end of both edges keeps its degree."""
        kept = {v for link in self.add for v in link}
        return [v for link in self.remove for v in sorted(link) if v not in kept]

    @property
    def proposal(self) -> Proposal:
        return self.add[0], self.remove[0] if self.remove else None


def move_of(step: Step | Candidate) -> Move:
    return Move([edge(*link) for link in step.remove], [edge(*link) for link in step.add])


class Decision(NamedTuple):
    """A move of the algorithm's own run: step `k`, made from the state `before`."""

    k: int
    before: State
    move: Move


class Marked(NamedTuple):
    """A student's move with its judgement. `broke` lists the rules that it breaks."""

    move: Move
    before: State
    after: State
    broke: Sequence[str]
    reason: str
    right_edges: bool

    @property
    def right(self) -> bool:
        return not self.broke


class Marking(NamedTuple):
    score: int
    out_of: int
    moves: Sequence[Marked]
    finished: bool
    reason: str = ""
    """For an exercise that has no moves, the reason for its mark."""


def referee_of(run: Trace) -> Tutor:
    return tutors()[run.solution.algorithm]


def decisions(run: Trace, referee: Tutor) -> list[Decision]:
    """The algorithm's own moves, each with the lock states that it changes."""
    found, locks = [], referee.locks
    for k in timeline(run).of_kind(referee.decides).tolist():
        move, before = move_of(run[k - 1]), state_at(run, k - 1)
        if locks:
            after = state_at(run, k)
            due = {v: locks.due(after, v) for v in move.lowered}
            move = replace(move, marks={v: due[v] for v in due if due[v] != before.mark(v)})
        found.append(Decision(k, before, move))
    return found


def judge_move(referee: Tutor, state: State, move: Move) -> Verdict:
    """Judge the edges of a move, whatever it holds. It is right if the verdict says `best`."""
    swaps, n = referee.decides == "swap", len(state.instance)
    rule = ONE_FOR_ONE if swaps else ONE_EDGE
    if is_finished(referee, state):
        return Verdict(False, False, "Not needed: the tree was finished already.", STOPPING)
    if len(move.add) != 1 or len(move.remove) != int(swaps):
        counts = f"it removes {len(move.remove)} and adds {len(move.add)}."
        return Verdict(False, False, f"Not allowed: {counts} {rule}", rule)
    for u, v in (*move.remove, *move.add):
        if u == v or not (0 <= u < n and 0 <= v < n):
            text = f"Not allowed: {u}–{v} does not join two of the vertices 0 to {n - 1}."
            return Verdict(False, False, text, rule)
    return referee.judge(state, *move.proposal)


def best_move(referee: Tutor, state: State) -> Move | None:
    """The edges of the move that the algorithm would make; None if it is finished or stuck."""
    return next(map(move_of, referee.listing(state).rows), None)


def grows_one_tree(state: State) -> bool:
    """Are edges added to one tree, whose vertices are marked, rather than anywhere in a forest?"""
    return bool(state.marks.any())


def is_finished(referee: Tutor, state: State) -> bool:
    """A swap search ends when no vertex is overloaded, and growth when none is outside."""
    if referee.decides == "swap":
        return bool((state.degree <= state.bounds).all())
    return len(state.edges) == len(state.instance) - 1


def mark(run: Trace, moves: Sequence[Move]) -> Marking:
    """Mark a student's moves on the points of a run, out of the run's number of decisions."""
    referee = referee_of(run)
    model = decisions(run, referee)
    # The tree is always the student's. After a wrong lock state there are two sets of states,
    # those written and those due, and a later move may follow either.
    written = due = model[0].before
    marked = []
    for move in moves:
        one, due = _mark_move(referee, written, due, move)
        marked.append(one)
        written = one.after
    finished = is_finished(referee, written)
    ended = finished or best_move(referee, written) is None
    return Marking(_score(marked, len(model), ended), len(model), marked, finished)


def _mark_move(referee: Tutor, written: State, due: State, move: Move) -> tuple[Marked, State]:
    """The marked move, and the state after it with the lock states that are due."""
    verdict = judge_move(referee, written, move)
    if not verdict.best and not np.array_equal(written.marks, due.marks):
        other = judge_move(referee, due, move)
        verdict = other if other.best else verdict
    broke, reasons = [] if verdict.best else [verdict.broke], [verdict.text]
    if verdict.broke == STOPPING:
        return Marked(move, written, written, broke, verdict.text, False), due
    after = after_move(referee, written, move)
    if after is None:
        reasons.append("The tree stays as it was.")
        return Marked(move, written, written, broke, " ".join(reasons), verdict.best), due
    due_after = after
    if locks := referee.locks:
        states = _judge_locks(locks, written, due, after, move)
        if verdict.best and not all(one.best for one in states):
            reasons = ["The swap is right, but not the states."]
        for one in states:
            reasons.append(one.text)
            broke += [one.broke] if one.broke and one.broke not in broke else []
        due_after = _with_marks(after, due, {v: locks.due(after, v) for v in move.lowered})
        after = _with_marks(after, written, move.marks)
    return Marked(move, written, after, broke, " ".join(reasons), verdict.best), due_after


def _judge_locks(
    locks: Locks, written: State, due: State, after: State, move: Move
) -> list[Verdict]:
    """Judge the lock states that a move gives. A state that does not change may be left out or
    repeated."""

    def held(v: int) -> list[str]:
        return [state_name(written, v), state_name(due, v)]

    verdicts = []
    for v in move.lowered:
        unchanged = locks.due(after, v) if locks.due(after, v) in held(v) else held(v)[0]
        verdicts.append(locks.judge(after, v, move.marks.get(v, unchanged)))
    for v, answer in move.marks.items():
        if not 0 <= v < len(after.instance):
            verdicts.append(Verdict(False, False, f"There is no vertex {v}.", KEEPING))
        elif v not in move.lowered and answer not in held(v):
            verdicts.append(Verdict(False, False, keeping(written, v), KEEPING))
    return verdicts


def state_name(state: State, vertex: int) -> str:
    return state.mark(vertex).replace(PLAIN, UNLOCKED)


def keeping(before: State, vertex: int) -> str:
    """Why a vertex's state does not change."""
    name, held = before.instance.label(vertex), state_name(before, vertex)
    return f"The degree of vertex {name} did not fall, so it stays {held}."


def _with_marks(state: State, old: State, changes: Mapping[int, str]) -> State:
    marks = old.marks.copy()
    for v, name in changes.items():
        if 0 <= v < len(marks):
            marks[v] = MARKS.index(name if name in (LOCKED, SEMI_LOCKED) else PLAIN)
    return replace(state, marks=marks)


def after_move(referee: Tutor, state: State, move: Move) -> State | None:
    """The state after a move, allowed or not; None if the move would not leave one tree."""
    n, swaps = len(state.instance), referee.decides == "swap"
    if len(move.add) != 1 or len(move.remove) != int(swaps):
        return None
    old, into = set(as_pairs(state.edges)), edge(*move.add[0])
    leaving = {edge(*link) for link in move.remove}
    if into in old or not leaving <= old or not 0 <= into[0] < into[1] < n:
        return None
    if state.instance.costs.length(*into) == math.inf:
        return None
    edges = as_edges(sorted(old - leaving | {into}))
    degree = trees.degrees(n, edges)
    if swaps or not grows_one_tree(state):
        whole = trees.components(n, edges)[0] == n - len(edges)
        return replace(state, edges=edges, degree=degree) if whole else None
    if bool(state.marks[into[0]]) == bool(state.marks[into[1]]):
        return None
    inside = np.where(degree < state.bounds, MARKS.index(OPEN), MARKS.index(FULL))
    return replace(state, edges=edges, degree=degree, marks=np.where(degree > 0, inside, 0))


def carried_out(referee: Tutor, state: State, move: Move) -> State:
    """The state after an allowed move, with the lock states that are then due."""
    after, locks = after_move(referee, state, move), referee.locks
    assert after is not None, "an allowed move leaves a tree"
    return (
        _with_marks(after, state, {v: locks.due(after, v) for v in move.lowered})
        if locks
        else after
    )


def _score(marked: Sequence[Marked], out_of: int, ended: bool) -> int:
    """A mark for each right move among the first `out_of`.

    A slip or a tie can make the student's run shorter or longer than the algorithm's, and where
    edges are missing it can leave them stuck. Moves that were never needed or could not be made
    are not charged for, but only a flawless run gets full marks. Going on after the end is one
    slip, however long.
    """
    needed = [one for one in marked if STOPPING not in one.broke]
    score = sum(one.right for one in needed[:out_of])
    if ended and score:
        score += max(0, out_of - len(needed))
    if not ended or not all(one.right for one in needed):
        score = min(score, out_of - 1)
    return max(0, score - (len(needed) < len(marked)))

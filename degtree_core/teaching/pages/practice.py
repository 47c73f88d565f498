"""A practice page: the student performs a run, and gets the referee's reason at each move."""

import re
from collections.abc import Sequence
from html import escape
from typing import Any

from degtree_core.cancelling import tracked
from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import Edge, as_pairs, edge
from degtree_core.model.instance import Instance, printable
from degtree_core.model.steps import State
from degtree_core.model.trace import Trace
from degtree_core.model.words import Words, counted
from degtree_core.render.page.document import Page
from degtree_core.running import record
from degtree_core.teaching import choices, fairness, marking
from degtree_core.teaching.marking import Decision, Move
from degtree_core.teaching.pages.exercise import exercise_page
from degtree_core.teaching.pages.words import PRACTICE
from degtree_core.teaching.quiz import mark_prediction
from degtree_core.teaching.tutor import Tutor, tutors

MOST_POINTS = 40


def practice_page(run: Trace, name: str | None = None) -> str:
    """The page for a small run. It bears `name`, or else the instance's."""
    solution = run.solution
    instance, algorithm = solution.instance, solution.algorithm
    if algorithm not in tutors():
        raise DegtreeError(
            f"A practice page needs an algorithm that chooses one move at a time, and {algorithm} "
            f"does not; choose from {', '.join(tutors())}."
        )
    if len(instance) > MOST_POINTS:
        raise DegtreeError(
            f"A practice page takes at most {MOST_POINTS} vertices, and this run has "
            f"{len(instance):,}."
        )
    # A stored tree has no steps, and a stored trace may have been edited.
    run = record(instance, algorithm, solution.delta, solution.options)
    referee = marking.referee_of(run)
    if run.stuck:
        raise DegtreeError(f"A practice page needs a run that ends with a tree. {run.stuck}")
    decisions = marking.decisions(run, referee)
    if not decisions:
        raise DegtreeError(
            f"{algorithm} makes no move in this run: the MST fits already. Try a lower δ."
        )
    page, title = Page(), printable(instance.name if name is None else name)
    whose = f"<bdi>{escape(title)}</bdi> · {counted(len(decisions), 'move')}"
    more = {"answers": answers(page, referee, decisions)}
    return exercise_page(run, PRACTICE, whose, page, more)


def answers(
    page: Page,
    referee: Tutor,
    decisions: Sequence[Decision],
    hints: bool = False,
    scored: bool = True,
) -> list[dict[str, Any]]:
    """For each decision: the algorithm's move, the verdict on every possible move, and the lock
    states that are due after each right one.

    With `hints` it also has the edges that are worth weighing. A `scored` verdict starts by saying
    whether the move is right.
    """
    found, fields = [], _fields_of(decisions[0].before.instance)
    for _, state, own in tracked(decisions, len(decisions), "The page was cancelled."):
        moves, words = choices.possible_moves(referee, state), Words(state.instance)
        verdicts: dict[str, dict[str, int]] = {}
        right = {}
        for move, verdict in zip(moves, choices.verdicts(referee, state, moves), strict=True):
            verdict = fairness.forgiving(referee, state, move, own, verdict, words)
            parts = fields.split(mark_prediction(verdict) if scored else verdict.text)
            stored = page.share([page.share(parts[::2]), *parts[1::2]])
            verdicts.setdefault(_key(move.remove), {})[_key(move.add)] = stored
            if verdict.best:
                right[_key([*move.remove, *move.add])] = _states_due(referee, state, move)
        found.append(
            {
                "move": {"remove": own.remove, "add": own.add, "marks": own.marks},
                "verdicts": verdicts,
                "right": right,
                "remark": referee.remark(state),
                "hints": _hints(referee, state) if hints else None,
            }
        )
    return found


def _key(edges: Sequence[Edge]) -> str:
    return " ".join("{}-{}".format(*edge(*link)) for link in edges)


def _fields_of(instance: Instance) -> re.Pattern[str]:
    """A pattern for the names and numbers in a verdict. What lies between them is its rule, which
    many verdicts share, so a page stores that once."""
    labels = sorted(filter(None, instance.labels or ()), key=len, reverse=True)
    one = "|".join([*(rf"\b{re.escape(label)}\b" for label in labels), r"[+−]?\d+(?:[.,]\d+)*"])
    return re.compile(rf"((?:{one})(?:–(?:{one}))?)")


def _hints(referee: Tutor, state: State) -> dict[str, list[Edge]]:
    """The new edges that are worth weighing: at first, and once each edge is picked to leave."""
    outs = as_pairs(state.edges) if referee.decides == "swap" else []
    picked = {_key([out]): choices.contenders(referee, state, out) for out in outs}
    return {"": choices.contenders(referee, state, None), **picked}


def _states_due(referee: Tutor, state: State, move: Move) -> dict[int, dict[str, Any]]:
    """The state that each end of a right move's edges must then have, and why."""
    locks, after = referee.locks, marking.after_move(referee, state, move)
    if not (locks and after):
        return {}
    ends = {v for link in (*move.remove, *move.add) for v in link}
    due: dict[int, dict[str, Any]] = {
        v: {"state": marking.state_name(state, v), "text": marking.keeping(state, v)} for v in ends
    }
    for v in move.lowered:
        name = locks.due(after, v)
        due[v] = {"state": name, "text": locks.judge(after, v, name).text, "fell": True}
    return due

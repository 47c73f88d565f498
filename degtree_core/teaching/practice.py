"""A practice page: the student performs a run, and gets the referee's reason at each move."""

from html import escape
from typing import Any

from degtree_core.cancelling import tracked
from degtree_core.errors import DegtreeError
from degtree_core.model.instance import printable
from degtree_core.model.steps import State
from degtree_core.model.trace import Trace
from degtree_core.model.words import Words, counted
from degtree_core.running import record
from degtree_core.teaching import choices, fairness, marking
from degtree_core.teaching.marking import Decision, Move
from degtree_core.teaching.page import exercise_page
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
    reasons: dict[str, int] = {}
    watched = tracked(decisions, len(decisions), "The practice page was cancelled.")
    answers = [_answer(referee, decision, reasons) for decision in watched]
    title = printable(instance.name if name is None else name)
    whose = f"<bdi>{escape(title)}</bdi> · {counted(len(decisions), 'move')}"
    return exercise_page(run, "practice", whose, {"answers": answers, "reasons": list(reasons)})


def _answer(referee: Tutor, decision: Decision, reasons: dict[str, int]) -> dict[str, Any]:
    """The verdict on every possible move, as an index into `reasons`, and the lock states that
    are due after each right one."""
    state, own = decision.before, decision.move
    moves = choices.possible_moves(referee, state)
    verdicts, right, words = {}, {}, Words(state.instance)
    for move, verdict in zip(moves, choices.verdicts(referee, state, moves), strict=True):
        verdict = fairness.forgiving(referee, state, move, own, verdict, words)
        key = " ".join(str(v) for link in (*move.remove, *move.add) for v in link)
        verdicts[key] = reasons.setdefault(verdict.text, len(reasons))
        if verdict.best:
            right[key] = _states_due(referee, state, move)
    return {
        "move": {"remove": own.remove, "add": own.add, "marks": own.marks},
        "verdicts": verdicts,
        "right": right,
        "remark": referee.remark(state),
    }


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

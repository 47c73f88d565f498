"""A practice page: the student performs a run, and gets the referee's reason at each move."""

from html import escape
from typing import Any

from degtree_core.algorithms.growth.alleles import allele_at, in_force
from degtree_core.cancelling import tracked
from degtree_core.errors import DegtreeError
from degtree_core.model.algorithm import Referee
from degtree_core.model.instance import printable
from degtree_core.model.steps import OPEN, State
from degtree_core.model.trace import Trace
from degtree_core.model.words import counted, listed
from degtree_core.running import record
from degtree_core.teaching import choices, marking, rules
from degtree_core.teaching.marking import Decision, Move
from degtree_core.teaching.page import exercise_page

MOST_POINTS = 40


def practice_page(run: Trace, name: str | None = None) -> str:
    """The page for a small run. It bears `name`, or else the instance's."""
    solution = run.solution
    instance, algorithm = solution.instance, solution.algorithm
    if not rules.has_rule(algorithm):
        raise DegtreeError(
            f"A practice page needs an algorithm that chooses one move at a time, and {algorithm} "
            f"does not; choose from {', '.join(rules.with_rules())}."
        )
    if len(instance) > MOST_POINTS:
        raise DegtreeError(
            f"A practice page takes at most {MOST_POINTS} points, and this run has "
            f"{len(instance):,}."
        )
    # A stored tree has no steps, and a stored trace may have been edited.
    run = record(instance, algorithm, solution.delta, solution.options)
    referee = marking.referee_of(run)
    decisions = marking.decisions(run, referee)
    if not decisions:
        raise DegtreeError(f"{algorithm} makes no move in this run: try δ = 2, or star points.")
    reasons: dict[str, int] = {}
    watched = tracked(decisions, len(decisions), "The practice page was cancelled.")
    answers = [_answer(run, referee, decision, reasons) for decision in watched]
    title = printable(instance.name if name is None else name)
    whose = f"<bdi>{escape(title)}</bdi> · {counted(len(decisions), 'move')}"
    return exercise_page(run, "practice", whose, {"answers": answers, "reasons": list(reasons)})


def _answer(
    run: Trace, referee: Referee, decision: Decision, reasons: dict[str, int]
) -> dict[str, Any]:
    """The verdict on every possible move, as an index into `reasons`, and the lock states that
    are due after each right one."""
    state, own, locks = decision.before, decision.move, marking.uses_locks(run)
    moves = choices.possible_moves(referee, state)
    verdicts, right = {}, {}
    for move, verdict in zip(moves, choices.verdicts(referee, state, moves), strict=True):
        key = " ".join(str(v) for link in (*move.remove, *move.add) for v in link)
        verdicts[key] = reasons.setdefault(verdict.text, len(reasons))
        if verdict.best:
            right[key] = _locks_due(referee, state, move) if locks else {}
    return {
        "move": {"remove": own.remove, "add": own.add, "marks": own.marks},
        "verdicts": verdicts,
        "right": right,
        "remark": _alleles(state) if run.solution.algorithm == "rpm" else "",
    }


def _locks_due(referee: Referee, state: State, move: Move) -> dict[int, dict[str, str]]:
    after = marking.after_move(referee, state, move)
    assert after, "a right move leaves a tree"
    due = {v: marking.lock_due(after, v) for v in move.lowered}
    return {v: {"state": due[v], "text": marking.judge_lock(after, v, due[v]).text} for v in due}


def _alleles(state: State) -> str:
    n = len(state.instance)
    table = in_force(n, state.delta, state.options)
    each = [
        f"vertex {state.instance.label(v)} has {allele_at(table, v, state.degree[v])}"
        for v in range(n)
        if state.mark(v) == OPEN
    ]
    return f"Alleles now: {listed(each, n)}."

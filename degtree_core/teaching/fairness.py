"""Can a student tell the best move from the numbers on show?

Homework and the built-in lessons are made so that they can. On any other instance, a miss too
small to see counts as right.
"""

from itertools import compress
from typing import NamedTuple

import numpy as np

from degtree_core.model.algorithm import Verdict
from degtree_core.model.steps import State
from degtree_core.model.trace import Trace
from degtree_core.model.words import Words
from degtree_core.teaching import choices, marking, rules
from degtree_core.teaching.marking import Decision, Move
from degtree_core.teaching.tutor import Tutor

MARGIN = 0.4
"""In a fair run, figures that decide a move differ by this much. Rounding four lengths to one
decimal place moves their sum by at most half of it."""

UNSEEN = 0.01
"""In a picture to scale, nobody sees a difference of this fraction of the MST's median edge."""


class Doubt(NamedTuple):
    """The first decision of a run that a student could not make out: how many come before it, and
    which vertices it involves."""

    clear: int
    vertices: list[int]


def first_near_tie(run: Trace) -> Doubt | None:
    """The first decision that rounded costs leave unclear, or None if the run is fair."""
    referee = marking.referee_of(run)
    for clear, decision in enumerate(marking.decisions(run, referee)):
        if tied := _near_tie(referee, decision, first=not clear):
            links = [link for move in tied for link in (*move.remove, *move.add)]
            return Doubt(clear, sorted({v for link in links for v in link}))
    return None


def goes_by_cost(referee: Tutor, decision: Decision) -> bool:
    """Does the rule compare costs at this decision? If not, ties are to be expected even in a fair
    run."""
    return referee.figures(decision.before, [decision.move.proposal]).size > 0


def _near_tie(referee: Tutor, decision: Decision, first: bool) -> list[Move]:
    """Moves that rounded costs could not tell from the algorithm's, or from doing nothing."""
    state, chosen = decision.before, Move(decision.move.remove, decision.move.add)
    moves = [chosen, *(one for one in choices.possible_moves(referee, state) if one != chosen)]
    # A swap that changes the weight by next to nothing puts the MST itself in doubt.
    if (first or referee.tests_sign) and chosen.remove:
        new, old = (
            state.instance.costs.of(links)
            for links in zip(*(move.proposal for move in moves), strict=True)
        )
        if free := list(compress(moves, abs(new - old) < MARGIN)):
            return free
    figures = referee.figures(state, [move.proposal for move in moves])
    apart = abs(figures[1:] - figures[0])
    close = apart < MARGIN
    close[:, :-1] &= apart[:, :-1] > 0  # the next figure settles an exact tie
    runners_up = list(compress(moves[1:], close.any(axis=1)))
    judged = zip(runners_up, choices.verdicts(referee, state, runners_up), strict=True)
    allowed = [move for move, verdict in judged if verdict.allowed]
    return [chosen, *allowed] if allowed else []


def judge_fairly(referee: Tutor, state: State, move: Move, taken: Move) -> Verdict:
    """The verdict on a move from a state at which the algorithm made `taken`."""
    verdict = marking.judge_move(referee, state, move)
    return forgiving(referee, state, move, taken, verdict, Words(state.instance))


def forgiving(
    referee: Tutor, state: State, move: Move, taken: Move, verdict: Verdict, words: Words
) -> Verdict:
    """The same verdict, unless the move misses by less than can be seen with these `words`."""
    if verdict.best or not verdict.allowed or words.exact:
        return verdict
    mine, best = referee.figures(state, [move.proposal, taken.proposal])
    gap = next(iter((mine - best)[mine != best]), np.inf)
    if not gap < _least_seen(words):
        return verdict
    text = (
        "Allowed, and too close to the best to tell them apart, so it counts as right. "
        f"The algorithm took {rules.edges_in_words(taken, words)}."
    )
    return Verdict(True, True, text)


def _least_seen(words: Words) -> float:
    instance = words.instance
    in_digits = 0.0 if words.decimals is None else 2 * 10.0**-words.decimals
    if not instance.to_scale:
        return in_digits
    return max(in_digits, UNSEEN * float(np.median(instance.costs.of(instance.mst))))

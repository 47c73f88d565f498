"""Each student's own points or graph: fair, legible, and free of near ties.

Candidates are drawn and nudged until one passes every test. The draws come from a hash of the
seed and the id, and the points are whole numbers, so a variant is the same on every machine. Any
change to the drawing or the tests would change students' variants: a stored class guards them.
"""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import NamedTuple

import numpy as np

from degtree_core.algorithms.registry import lookup
from degtree_core.errors import DegtreeError, NoTreeFits, brief
from degtree_core.model.algorithm import SEED
from degtree_core.model.instance import Instance
from degtree_core.model.steps import LOCKED
from degtree_core.model.trace import Trace
from degtree_core.model.words import counted
from degtree_core.running import checked_delta, record
from degtree_core.teaching import marking
from degtree_core.teaching.fairness import Doubt, first_near_tie
from degtree_core.teaching.homework.graphs import LegibleGraph, spread
from degtree_core.teaching.homework.layouts import Point, nudged, pick, planted
from degtree_core.teaching.homework.legibility import crowded
from degtree_core.teaching.homework.rehearsal import rehearse
from degtree_core.teaching.marking import Decision
from degtree_core.teaching.tutor import Tutor, tutors

SERVED = tuple(name for name, referee in tutors().items() if referee.sets_homework)
FEWEST, MOST = 6, 20
"""Points in an exercise. More cannot be read on a phone."""

POINTS, GRAPH = KINDS = "points", "graph"

MARKED, PRACTICE, EXAMPLE = "homework", "practice", "exercise"
"""What an instance is for: marks, a practice page with its answers, or the window."""

ATTEMPTS, NUDGES, WEIGHTINGS = 20_000, 40, 8


class DegreePlan(NamedTuple):
    """From `n` points up, the MST has vertices of these degrees and others within the bound."""

    n: int
    degrees: tuple[int, ...]


PLANS = {
    2: (DegreePlan(6, (4,)), DegreePlan(7, (4, 3)), DegreePlan(10, (4, 3, 3))),
    3: (DegreePlan(6, (5,)), DegreePlan(8, (5, 3)), DegreePlan(12, (5, 4, 3))),
    4: (DegreePlan(6, (5,)), DegreePlan(12, (5, 5)), DegreePlan(18, (5, 5, 5))),
}


@dataclass(frozen=True)
class Exercise:
    """What all the variants of a homework share."""

    algorithm: str
    delta: int
    n: int
    seed: int
    kind: str = POINTS

    @property
    def plan(self) -> DegreePlan:
        return _plan(self.delta, self.n)

    @property
    def referee(self) -> Tutor:
        return tutors()[self.algorithm]

    @property
    def excess(self) -> int:
        return sum(max(0, degree - self.delta) for degree in self.plan.degrees)

    @property
    def decisions(self) -> int:
        return self.referee.homework_moves(self.delta, self.n, self.excess)

    @property
    def has_lock(self) -> bool:
        """Can this exercise show a lock? A vertex is locked only when its degree falls from δ + 2
        or more, and no degree in a plane MST is above 5."""
        return self.referee.locks is not None and self.delta < 4

    @property
    def has_temptation(self) -> bool:
        """Is there room for a swap that would be the best, if a lock did not forbid it?"""
        return self.has_lock and self.decisions > self.excess

    @property
    def size(self) -> str:
        return f"{self.n} vertices in {'a weighted graph' if self.kind == GRAPH else 'the plane'}"

    @property
    def described(self) -> str:
        worth = "worth one mark" if self.decisions == 1 else "each worth one mark"
        return f"{self.size}, with {counted(self.decisions, 'move')} to make, {worth}"

    def notes(self) -> list[str]:
        """What the teacher might expect of this exercise, and will not get."""
        if not lookup(self.algorithm).bounded:
            return []
        if not self.excess:
            return [f"At δ = {self.delta} the bound never forbids an edge: the tree is the MST."]
        if self.referee.locks and not self.has_lock:
            return ["At δ = 4 vertices are only ever semi-locked; δ = 2 or 3 shows full locks."]
        if self.has_lock and not self.has_temptation:
            return ["With fewer than 8 vertices there is no room for a swap that a lock forbids."]
        return []

    def run_for(self, student: str, purpose: str = MARKED) -> Trace:
        return variant(self, student, purpose)


def _plan(delta: int, n: int) -> DegreePlan:
    return [plan for plan in PLANS[min(delta, 4)] if plan.n <= n][-1]


def exercise(
    algorithm: str, delta: int, n: int | None = None, seed: int = 0, kind: str = POINTS
) -> Exercise:
    """An exercise that can exist, or an error that says why this one cannot."""
    check_served(algorithm)
    if kind not in KINDS:
        raise DegtreeError(f"There is no homework on {brief(kind)}; choose {' or '.join(KINDS)}.")
    delta, swaps = checked_delta(delta), tutors()[algorithm].decides == "swap"
    if swaps and delta not in PLANS:
        raise DegtreeError(
            f"At δ = {delta} the MST already fits, so {algorithm} has no swap to make: "
            "use δ = 2, 3 or 4."
        )
    if n is None:
        n = 12 if swaps and delta > 2 else 10  # each lock or swap then needs a larger star
    return Exercise(algorithm, delta, checked_size(n), SEED.checked(seed, n), kind)


def checked_size(n: int) -> int:
    if not FEWEST <= n <= MOST:
        raise DegtreeError(
            f"An exercise has from {FEWEST} to {MOST} vertices, not {brief(n)}: fewer leave "
            "nothing to decide, and more cannot be read on a phone."
        )
    return n


def check_served(algorithm: str, served: Sequence[str] = SERVED) -> None:
    if algorithm not in served:
        raise DegtreeError(
            f"There is no homework for {brief(algorithm)}; choose from {', '.join(served)}."
        )


def draws(seed: int, student: str, purpose: str) -> tuple[Random, str]:
    """A student's own random numbers, and a name for their instance.

    Each purpose has draws of its own, so no seed and no id leads from one to another's instance.
    """
    key = f"{seed}\n{student}"  # it starts with a digit, which no purpose does
    digest = hashlib.sha256((key if purpose == MARKED else f"{purpose}\n{key}").encode()).digest()
    return Random(int.from_bytes(digest)), f"{purpose}-{digest[:4].hex()}"


def variant(exercise: Exercise, student: str, purpose: str = MARKED) -> Trace:
    """The algorithm's run on this student's instance."""
    rng, name = draws(exercise.seed, student, purpose)
    make = _on_graph if exercise.kind == GRAPH else _on_points
    for _ in range(ATTEMPTS):
        points = planted(rng, planned_degrees(exercise.delta, exercise.n, rng))
        if points and (run := make(exercise, points, rng, name)):
            return run
    raise DegtreeError(f"No fair exercise was found for {brief(student)}: try another n or seed.")


class Trial(NamedTuple):
    """How a candidate's points fare: whether their run has the agreed shape, and if it has, the
    first thing in it that a student could not make out."""

    shaped: bool
    doubt: Doubt | None = None


def _on_points(exercise: Exercise, points: list[Point], rng: Random, name: str) -> Trace | None:
    shaped, doubt = quick_trial(exercise, points)
    # Points whose run has the right shape are rare, so nudge them before giving them up.
    for _ in range(NUDGES if shaped else 0):
        if not doubt:
            run = _shaped(exercise, Instance(points, name))
            return run if run and not _first_doubt(run) else None
        moved = nudged(rng, points, doubt.vertices[pick(rng, len(doubt.vertices))])
        shaped, left = quick_trial(exercise, moved)
        if shaped and (not left or left.clear >= doubt.clear):
            points, doubt = moved, left
    return None


def full_trial(exercise: Exercise, points: list[Point]) -> Trial:
    run = _shaped(exercise, Instance(points))
    return Trial(True, _first_doubt(run)) if run else Trial(False)


def quick_trial(exercise: Exercise, points: list[Point]) -> Trial:
    """The same result as `full_trial`, from a rehearsal where there can be one."""
    rehearsal = rehearse(exercise.referee, points, exercise.delta, exercise.decisions)
    if rehearsal is None:
        return full_trial(exercise, points)
    if (
        rehearsal.swaps != exercise.decisions
        or (exercise.has_lock and not rehearsal.has_lock)
        or (exercise.has_temptation and not rehearsal.has_temptation)
    ):
        return Trial(False)
    vertices = crowded(np.array(points), rehearsal.drawn)
    return Trial(True, Doubt(0, vertices) if vertices else rehearsal.near_tie)


def _on_graph(exercise: Exercise, points: list[Point], rng: Random, name: str) -> Trace | None:
    drawing = LegibleGraph(points)
    for _ in range(WEIGHTINGS if drawing.is_legible else 0):
        run = _shaped(exercise, drawing.weighted(rng, name))
        if run and not first_near_tie(run):
            return record(spread(run.solution.instance), exercise.algorithm, exercise.delta, {})
    return None


def _shaped(exercise: Exercise, instance: Instance) -> Trace | None:
    try:
        run = record(instance, exercise.algorithm, exercise.delta, {})
    except NoTreeFits:
        return None
    return run if _has_shape(exercise, run) else None


def _first_doubt(run: Trace) -> Doubt | None:
    drawn = sorted(run[0].add) + [link for step in run[1:] for link in step.add]
    vertices = crowded(run.solution.instance.positions, drawn)
    return Doubt(0, vertices) if vertices else first_near_tie(run)


def planned_degrees(delta: int, n: int, rng: Random) -> list[int]:
    """A tree has 2 + Σ (degree − 1) vertices. The plan's degrees are made up to n with others
    that are within the bound."""
    degrees = list(_plan(delta, n).degrees)
    while spare := n - 2 - sum(degree - 1 for degree in degrees):
        degrees.append(3 if delta > 2 and spare > 1 and pick(rng, 4) == 0 else 2)
    return degrees


def _has_shape(exercise: Exercise, run: Trace) -> bool:
    """Has it the agreed number of decisions, with a lock and a temptation where those are due?"""
    referee = marking.referee_of(run)
    if run.stuck or sum(step.kind == referee.decides for step in run) != exercise.decisions:
        return False
    if not lookup(exercise.algorithm).bounded:  # some edge must be passed over
        return any(step.overlays for step in run)
    if not exercise.has_lock:
        return True
    decisions = marking.decisions(run, referee)
    if not any(LOCKED in one.move.marks.values() for one in decisions):
        return False
    return not exercise.has_temptation or any(_tempts(referee, one) for one in decisions[1:])


def _tempts(referee: Tutor, decision: Decision) -> bool:
    """Would the algorithm take another swap, if there were no locks?"""
    unlocked = replace(decision.before, marks=np.zeros_like(decision.before.marks))
    return marking.best_move(referee, unlocked) != replace(decision.move, marks={})

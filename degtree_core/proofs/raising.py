"""The exercise of raising the Lagrangian bound by hand: its goal, its picture and its words."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from degtree_core.algorithms.branch_and_bound import bounding
from degtree_core.algorithms.branch_and_bound.arithmetic import (
    PenaltyWorking,
    exact_figure,
    in_full,
)
from degtree_core.algorithms.branch_and_bound.bounding import PenalisedMST
from degtree_core.errors import NoTreeFits
from degtree_core.model.demonstration import Demonstration
from degtree_core.model.instance import Instance
from degtree_core.model.solution import measured
from degtree_core.model.steps import Listing, State, Step
from degtree_core.model.words import Words, listed
from degtree_core.proofs.lower_bound import best_multipliers, greatest_bound
from degtree_core.proofs.optimum import optimal_tree

TITLE = "Raise the bound"
MOST_VERTICES = 30
LP_ACCURACY = 1e-7


class BoundGoal(NamedTuple):
    """The optimal tree's weight, the greatest bound of any multipliers, and the best multipliers
    that were found among those that the student can set."""

    optimum: float
    greatest: float
    best: PenalisedMST


def student_unit(instance: Instance) -> float:
    """A half, or a tenth or less of that where the costs are too small for halves."""
    typical = bounding.typical_cost(instance)
    if instance.costs.whole or typical >= 5:
        return 0.5
    return 0.5 * 10.0 ** math.floor(math.log10(typical / 5))


def long_stride(instance: Instance) -> int:
    """How many units make a step that is quick to use: about a tenth of a typical cost."""
    units = bounding.typical_cost(instance) / 10 / student_unit(instance)
    return max(10, 2 * 10 ** round(math.log10(max(units / 2, 1))))


def find_goal(instance: Instance, delta: int) -> BoundGoal:
    tree = optimal_tree(instance, delta)
    if tree is None:
        raise NoTreeFits(
            "No tree fits these bounds, so there is no best tree for a bound to reach."
        )
    optimum = instance.costs.weight(tree)
    best = best_multipliers(instance, delta, student_unit(instance), optimum)
    greatest = greatest_bound(instance, delta)
    if math.isclose(greatest, halves := round(2 * greatest) / 2, rel_tol=1e-12):
        greatest = halves
    return BoundGoal(optimum, min(max(greatest, best.bound), optimum), best)


def can_be_proved(instance: Instance, goal: BoundGoal) -> bool:
    """Do any real multipliers prove the best tree optimal? Only the linear program can say no."""
    slack = 0 if instance.costs.whole else LP_ACCURACY * abs(goal.optimum)
    return bounding.reaches(instance, goal.greatest + slack, goal.optimum)


def standing(instance: Instance, now: PenalisedMST, goal: BoundGoal) -> tuple[str, bool]:
    """How far the bound has come, and whether nothing is left to do."""
    figure = partial(exact_figure, Words(instance))
    optimum, greatest = figure(goal.optimum), figure(goal.greatest)
    if bounding.reaches(instance, now.bound, goal.optimum):
        if not now.multipliers.any():
            return "The MST's own weight proves the best tree optimal: no λ is needed.", True
        rounds = now.bound < goal.optimum and instance.costs.whole
        how = "Weights are whole, so the bound rounds up to" if rounds else "The bound reaches"
        return f"Proved! {how} {optimum}, so the best tree is optimal.", True
    at_best = now.bound >= goal.best.bound - instance.costs.rounding(now.bound)
    if not can_be_proved(instance, goal):
        text = f"No multipliers can prove {optimum} optimal: their limit is {greatest}."
        if at_best:
            exactly = now.bound >= goal.greatest - instance.costs.rounding(now.bound)
            text += (
                f" You have {'reached it' if exactly else 'come close'}. The rest needs branching."
            )
        return text, at_best
    if at_best:
        step = in_full(student_unit(instance))
        return (
            f"Nothing better was found in steps of {step}, but finer multipliers would do.",
            True,
        )
    return (
        f"The bound is {figure(goal.optimum - now.bound)} short of proving the best tree optimal.",
        False,
    )


def hint_text(instance: Instance, now: PenalisedMST, better: PenalisedMST) -> str:
    """The step from one set of multipliers to a better one, with the reason for it."""
    words, moved = Words(instance), np.flatnonzero(better.multipliers != now.multipliers).tolist()
    gain = f"raises the bound to {exact_figure(words, better.bound)}."
    if len(moved) > 1:
        targets = [
            words("{value} at {v:v}", v=v, value=in_full(better.multipliers.item(v))) for v in moved
        ]
        return f"Move several at once: λ = {listed(targets, len(moved))} {gain}"
    v = moved[0]
    too_many, rises = now.overload.item(v), better.multipliers[v] > now.multipliers[v]
    reason = ""
    if rises and too_many > 0:
        reason = "Vertex {v:v} has too many edges, so make them dearer: "
    elif not rises and too_many < 0:
        reason = "Vertex {v:v} has room to spare, so make its edges cheaper: "
    value = in_full(better.multipliers.item(v))
    return words(reason + "λ = {value} at {v:v} {gain}", v=v, value=value, gain=gain)


def picture_of(instance: Instance, delta: int, now: PenalisedMST) -> Demonstration:
    """One step, which shows the penalised MST and has the arithmetic as its listing."""
    working = PenaltyWorking(Words(instance), instance.degree_bounds(delta), now.nonzero)
    step = Step(
        "phase",
        0,
        partial(_tell, delta, now),
        add=now.edges,
        overlays=working.overlays(now.edges),
        listing=partial(_listing, now),
    )
    return Demonstration(TITLE, measured(instance, now.edges, TITLE, delta, {}), [step], ())


def _tell(delta: int, now: PenalisedMST, words: Words) -> str:
    working = PenaltyWorking(words, words.instance.degree_bounds(delta), now.nonzero)
    if not now.nonzero:
        return (
            f"With every λ at 0 the bound is the MST's weight, {working.figure(now.bound)}. A "
            "multiplier λ is added to the cost of each edge at its vertex."
        )
    return (
        "The penalised MST, less each λ times its vertex's degree bound, is "
        f"{working.difference(now.edges)}. No tree within the bounds is lighter."
    )


def _listing(now: PenalisedMST, state: State) -> Listing:
    working = PenaltyWorking(Words(state.instance), state.bounds, now.nonzero)
    return Listing("The bound, by Kruskal", working.rows(now.edges))

"""The panel of Raise the bound: the gauge, how far the bound has come, and the selected λ."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from degtree_app.model.modes.mode import Choice
from degtree_app.model.modes.raise_bound import RaiseBound
from degtree_app.model.session import Session
from degtree_core import DegtreeError
from degtree_core.algorithms.branch_and_bound.arithmetic import exact_figure, in_full
from degtree_core.errors import brief
from degtree_core.model.words import Words
from degtree_core.proofs import raising
from degtree_core.render.bound_gauge import BoundGauge, GaugeMark
from degtree_core.render.labels import shortened


class RaiseBoundView(NamedTuple):
    """`message` is a hint, or else the bound's standing. `multiplier` is the selected vertex's, and
    None if there is none; `label` then asks for one."""

    title: str
    gauge: BoundGauge | None
    message: str
    achieved: bool
    label: str
    multiplier: str | None
    choices: Sequence[Choice]


def raise_bound_view(session: Session) -> RaiseBoundView | None:
    mode, vertex = session.mode, session.playground.spotlight.selected
    if not isinstance(mode, RaiseBound):
        return None
    instance, now, goal = mode.instance, mode.now, mode.goal
    message, achieved = mode.failure or "Finding the best tree…", False
    if mode.hinted:
        message = raising.hint_text(instance, now, mode.hinted)
    elif goal:
        message, achieved = raising.standing(instance, now, goal)
    choices = []
    if goal and not achieved:
        choices.append(Choice("Do it" if mode.hinted else "Hint", mode.ask_for_hint))
    if now.multipliers.any():
        choices.append(Choice("Reset", mode.reset))
    elif achieved and mode.delta > 2:
        choices.append(Choice("Try δ = 2", partial(mode.choose_delta, 2)))
    return RaiseBoundView(
        raising.TITLE,
        _gauge(mode),
        message,
        achieved,
        "Click a vertex" if vertex is None else f"λ at {shortened(instance.label(vertex))[:12]}",
        None if vertex is None else in_full(now.multipliers.item(vertex)).replace(",", ""),
        choices,
    )


def _gauge(mode: RaiseBound) -> BoundGauge | None:
    if not (goal := mode.goal):
        return None
    instance = mode.instance

    def mark(name: str, value: float) -> GaugeMark:
        return GaugeMark(value, f"{name} {exact_figure(Words(instance), value)}")

    return BoundGauge(
        mark("MST", instance.costs.weight(instance.mst)),
        mark("best tree", goal.optimum),
        mark("bound", mode.now.bound),
        None if raising.can_be_proved(instance, goal) else mark("limit", goal.greatest),
    )


def adjust_selected(session: Session, way: int) -> None:
    if (vertex := session.playground.spotlight.selected) is not None:
        session.mode.adjust(vertex, way, far=False)


def enter_multiplier(session: Session, typed: str) -> None:
    """Set the selected vertex's multiplier to a typed number, with a note if it had to change."""
    mode, playground = session.mode, session.playground
    vertex = playground.spotlight.selected
    if not isinstance(mode, RaiseBound) or vertex is None:
        return
    try:
        value = float(typed.replace(",", ".").replace("½", ".5").replace("−", "-"))
    except ValueError:
        value = -1
    if not 0 <= value <= mode.most:
        limit = in_full(mode.most)
        playground.messages.fail(
            DegtreeError(f"λ is a number from 0 to {limit}, not {brief(typed)}.")
        )
        return
    playground.messages.dismiss()
    mode.set_multiplier(vertex, value)
    if (kept := mode.now.multipliers.item(vertex)) != value:
        playground.messages.report(
            f"λ goes in steps of {in_full(mode.unit)}, so it is {in_full(kept)}."
        )

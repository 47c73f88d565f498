"""What a lesson's screen shows, worked out with no window: for its page and for its slides."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from degtree_core import running
from degtree_core.algorithms.registry import ALGORITHMS, in_titles
from degtree_core.errors import DegtreeError, Stopped
from degtree_core.geometry.points import Ints, as_edges
from degtree_core.geometry.trees import among
from degtree_core.model.demonstration import Demonstration
from degtree_core.model.instance import Instance
from degtree_core.model.pacing import Pacing, first_difference, keep_pace
from degtree_core.model.solution import Solution
from degtree_core.model.steps import Overlay, State, Step
from degtree_core.model.trace import Trace
from degtree_core.proofs import demonstrate
from degtree_core.proofs.claim import Claim
from degtree_core.render.moment import beside_optimum
from degtree_core.settings import Settings
from degtree_core.teaching import marking
from degtree_core.teaching.lessons import Screen
from degtree_core.teaching.tutor import Tutor

OPTIMUM_SECONDS = 20.0
PLAYED = (None, "predict", "why-not", "optimum")
"""The activities that can be worked out in advance."""

_ASKS_FOR_THE_WINDOW = re.compile(r"\b(drag|in the window)\b", re.IGNORECASE)


class Pane(NamedTuple):
    """One run or proof. `extras` gives what is laid over the tree of any step."""

    title: str
    trace: Trace
    extras: Callable[[State], Sequence[Overlay]] = lambda state: ()


class Stage(NamedTuple):
    """A screen's runs, how they keep pace, and the step of the leading one at which it opens.
    `difference` is that run's step at the first decision which the runs make differently."""

    panes: Sequence[Pane]
    pacing: Pacing
    step: int
    difference: int | None = None

    def position(self, index: int) -> int:
        """The step that a pane shows as the screen opens."""
        return int(self.pacing.positions[index][self.step])


def needs_window(screen: Screen) -> bool:
    """Does the screen ask for something that takes a live solver, such as dragging a point?"""
    return screen.activity not in PLAYED or bool(_ASKS_FOR_THE_WINDOW.search(screen.text))


def stage(screen: Screen) -> Stage:
    if screen.compare:
        return compared(screen.instance, screen.compare, screen.compare_step)
    run = _run(screen.instance, screen.settings, screen.proof)
    pane = Pane(run.title if isinstance(run, Demonstration) else screen.settings.title, run)
    if screen.activity == "optimum":
        pane = pane._replace(extras=_optimum(screen.instance, screen.settings))
    return _paced([pane], [""], 0 if screen.activity == "build" else screen.step)


def decisions_asked(screen: Screen, stage: Stage) -> list[marking.Decision]:
    """What a screen's Predict asks, from its step on, or the one decision of its Why not. There
    are none if it has neither, or if its run decides nothing."""
    referee, several = screen.settings.algorithm.referee, len(stage.panes) > 1
    if screen.activity not in ("predict", "why-not") or several or not isinstance(referee, Tutor):
        return []
    every = marking.decisions(stage.panes[0].trace, referee)
    if screen.activity == "predict":
        return [one for one in every if one.k > stage.step] or every
    return [one for one in every if one.k >= stage.step][:1] or every[-1:]


def compared(instance: Instance, many: Sequence[Settings], step: int | None) -> Stage:
    """A pane for each run, with the edges marked that are not in every result."""
    runs = [_run(instance, settings) for settings in many]
    trees = [as_edges(run.solution.edges) for run in runs if not run.stuck]
    panes = []
    for settings, run in zip(many, runs, strict=True):
        own = as_edges(() if run.stuck else run.solution.edges)
        shared = np.ones(len(own), dtype=bool)
        for tree in trees:
            shared &= among(own, tree, len(instance))
        panes.append(Pane(settings.title, run, partial(_unshared, own[~shared])))
    referees = [settings.algorithm.referee for settings in many]
    return _paced(panes, [referee.decides if referee else "" for referee in referees], step)


def _paced(panes: Sequence[Pane], decides: Sequence[str], step: int | None) -> Stage:
    traces = [pane.trace for pane in panes]
    pacing = keep_pace(traces, decides)
    last, differ = len(traces[pacing.leader]), first_difference(traces, decides, pacing)
    opening = last if step is None else max(0, min(step, last))
    return Stage(panes, pacing, opening, differ.position if differ else None)


def _unshared(edges: Ints, state: State) -> list[Overlay]:
    present = edges[among(edges, state.edges, len(state.instance))]
    return [Overlay("differs", "not in every result", present)]


def _run(instance: Instance, settings: Settings, claim: Claim | None = None) -> Trace:
    """The run, or else the proof of `claim`. One that is refused becomes a step that says why."""
    try:
        if claim:
            return demonstrate(instance, claim, settings.delta, claim.takes(settings.options))
        run = running.watch(instance, *settings)
    except Stopped:
        raise
    except DegtreeError as error:
        why = in_titles(str(error))
        nothing = Solution(
            instance, settings.algorithm.name, settings.delta, {}, [], 0, 0, 0, 0, 0, False
        )
        run = Demonstration(settings.title, nothing, [Step("phase", 0, why)], ())
        run.stuck = why
    if run.status == "cancelled":
        raise Stopped("The export was cancelled.")
    return run


def _optimum(instance: Instance, settings: Settings) -> Callable[[State], list[Overlay]]:
    solver = ALGORITHMS["exact" if settings.algorithm.objective == "weight" else "exact-b"]
    found = _run(instance, Settings(solver, settings.delta, {"time_limit": OPTIMUM_SECONDS}))
    return lambda state: [] if found.stuck else beside_optimum(state.edges, found.solution)

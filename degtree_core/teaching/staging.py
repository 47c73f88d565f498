"""What a lesson's screen shows, worked out with no window: for its page and for its slides."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from degtree_core import running
from degtree_core.algorithms.registry import ALGORITHMS, in_titles
from degtree_core.errors import DegtreeError, Stopped
from degtree_core.geometry.points import Ints, as_edges
from degtree_core.geometry.trees import among
from degtree_core.model.demonstration import Demonstration
from degtree_core.model.instance import Instance
from degtree_core.model.solution import Solution
from degtree_core.model.steps import Overlay, State, Step
from degtree_core.model.trace import Trace
from degtree_core.settings import Settings
from degtree_core.teaching.lessons import Screen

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
    """A screen's runs, and the step that it opens at: with several runs, that of the longest."""

    panes: Sequence[Pane]
    step: int

    def position(self, pane: Pane) -> int:
        """Shorter runs keep pace with the longest, in proportion to their lengths."""
        return -(-self.step * len(pane.trace) // max(len(one.trace) for one in self.panes))


def needs_window(screen: Screen) -> bool:
    """Does the screen ask for something that takes a live solver, such as dragging a point?"""
    return screen.activity not in PLAYED or bool(_ASKS_FOR_THE_WINDOW.search(screen.text))


def stage(screen: Screen) -> Stage:
    if screen.compare:
        panes, step = compared(screen.instance, screen.compare), screen.compare_step
    else:
        run, step = _run(screen.instance, screen.settings), screen.step
        panes = [Pane(screen.settings.title, run)]
        if screen.activity == "optimum":
            panes = [panes[0]._replace(extras=_optimum(screen.instance, screen.settings))]
        elif screen.activity == "build":
            step = 0
    longest = max(len(pane.trace) for pane in panes)
    return Stage(panes, longest if step is None else max(0, min(step, longest)))


def compared(instance: Instance, many: Sequence[Settings]) -> list[Pane]:
    """A pane for each run, with the edges marked that are not in every result."""
    runs = [_run(instance, settings) for settings in many]
    trees = [as_edges(run.solution.edges) for run in runs if not run.stuck]
    panes = []
    for settings, run in zip(many, runs, strict=True):
        own = as_edges(() if run.stuck else run.solution.edges)
        counts = sum(among(own, tree, len(instance)).astype(int) for tree in trees)
        panes.append(
            Pane(
                settings.title, run, partial(_unshared, own[counts < len(trees)] if trees else own)
            )
        )
    return panes


def _unshared(edges: Ints, state: State) -> list[Overlay]:
    present = edges[among(edges, state.edges, len(state.instance))]
    return [Overlay("differs", "not in every result", present)]


def _run(instance: Instance, settings: Settings) -> Trace:
    """A run that is refused becomes one step, which says why."""
    try:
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
    best, n = as_edges(found.solution.edges), len(instance)
    name = "the optimal tree" if found.solution.optimal else "the best tree found"

    def laid_over(state: State) -> list[Overlay]:
        return [
            Overlay("differs", f"not in {name}", state.edges[~among(state.edges, best, n)]),
            Overlay("optimum", f"only in {name}", best[~among(best, state.edges, n)]),
        ]

    return (lambda state: []) if found.stuck else laid_over

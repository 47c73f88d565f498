"""Whose options the Options page shows: the run's, or in Compare those of one pane."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from degtree_app.model.modes.mode import Can
from degtree_app.model.session import Session
from degtree_core.algorithms.growth.alleles import AlleleTable
from degtree_core.settings import Settings


class OptionsView(NamedTuple):
    """`change` takes an option's name and its new value, and `change_here` keeps the step too.
    A vertex can be picked in the picture only if `picks`."""

    heading: str
    settings: Settings
    change: Callable[[str, Any], object]
    change_here: Callable[[str, Any], object]
    enabled: bool
    picks: bool


def options_view(session: Session) -> OptionsView:
    runner, comparison = session.playground.runner, session.playground.comparison
    if comparison.panes:
        index = min(comparison.chosen, len(comparison.panes) - 1)
        settings, change = comparison.panes[index], partial(comparison.set_option, index)
        heading = f"Pane {index + 1}, {settings.algorithm.title}: {settings.algorithm.summary}"
        return OptionsView(heading, settings, change, change, enabled=True, picks=False)

    def change_here(name: str, value: Any) -> None:
        runner.set_option(name, value, runner.playback.position)

    algorithm, enabled = runner.settings.algorithm, session.mode.allows(Can.CHOOSE_ALGORITHM)
    heading = f"{algorithm.title}: {algorithm.summary}"
    return OptionsView(heading, runner.settings, runner.set_option, change_here, enabled, True)


def table_in_force(session: Session) -> AlleleTable | None:
    """The table of alleles at the step on show, for an algorithm that changes its own."""
    playback = session.playground.playback
    if session.mode.view != "run" or not playback.trace:
        return None
    k = max(playback.position, 1)
    listings = (step.listing for step in reversed(playback.trace[max(0, k - 2) : k]))
    return next((one for one in listings if isinstance(one, AlleleTable)), None)

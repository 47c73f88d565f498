"""Looking through a generator's seeds for an instance on which something happens."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from degtree_core import running
from degtree_core.algorithms.swaps.user_referee import UserRuleReferee
from degtree_core.cancelling import cancel_scope, check_cancelled, report_progress, seconds_left
from degtree_core.errors import DegtreeError, NoTreeFits, Stuck, TimedOut
from degtree_core.model.algorithm import Algorithm
from degtree_core.model.instance import Instance
from degtree_core.model.trace import timeline
from degtree_core.model.words import Words, counted
from degtree_core.settings import Settings

EVENTS = ("lock", "overload", "win")
MOST_SEEDS = 5000


class Wish(NamedTuple):
    """What should happen when `settings` are run: a "lock" changes a decision, a swap causes an
    "overload", or the algorithm has a "win" over the `rival`."""

    event: Literal["lock", "overload", "win"]
    settings: Settings
    rival: Algorithm | None = None

    @property
    def title(self) -> str:
        algorithm, at = self.settings.algorithm.title, f"at δ = {self.settings.delta}"
        if self.rival:
            return f"{algorithm} beats {self.rival.title} {at}"
        if self.event == "lock":
            return f"a lock changes a decision of {algorithm} {at}"
        return f"a swap of {algorithm} overloads a vertex {at}"


class Sighting(NamedTuple):
    """An instance that meets a wish, the step that shows it (None: the end), and how."""

    instance: Instance
    step: int | None
    text: str


def can_show(event: str, algorithm: Algorithm) -> bool:
    """Could this ever happen in a run of the algorithm?"""
    referee = algorithm.referee
    if event == "win":
        return algorithm.bounded
    if event == "overload":
        return referee is not None and referee.decides == "swap"
    return isinstance(referee, UserRuleReferee) or getattr(referee, "locks", None) is not None


def find_instance(
    wish: Wish, make: Callable[[int], Instance], first_seed: int, seconds: float | None = None
) -> Sighting:
    """The first instance that meets the wish, of those that `make` gives from a seed upwards."""
    _check(wish)
    tried = 0
    with cancel_scope(seconds=seconds):
        try:
            for tried in range(MOST_SEEDS):
                report_progress(tried / MOST_SEEDS)
                check_cancelled()
                if found := _sighting(wish, make(first_seed + tried)):
                    text = f"With seed {first_seed + tried}, {wish.title}: {found.text}"
                    return found._replace(text=text)
        except DegtreeError as error:
            if error.status != "cancelled" or seconds_left() > 0:
                raise
            raise TimedOut(_none(wish, first_seed, tried, f" in {seconds:g} s")) from None
    raise DegtreeError(_none(wish, first_seed, MOST_SEEDS))


def _check(wish: Wish) -> None:
    algorithm, delta, _ = wish.settings
    if not can_show(wish.event, algorithm):
        lacks = {"lock": "has no locks", "overload": "is no swap search", "win": "ignores δ"}
        raise DegtreeError(f"{algorithm.title} {lacks[wish.event]}, so that cannot happen.")
    if wish.rival:
        running.check_fit(wish.rival, 1, delta)
        if wish.rival.name == algorithm.name or not wish.rival.bounded:
            raise DegtreeError(f"{algorithm.title} can never beat {wish.rival.title}.")


def _none(wish: Wish, first_seed: int, count: int, when: str = "") -> str:
    return (
        f"No instance was found on which {wish.title}, among {counted(count, 'seed')} from "
        f"{first_seed}{when}. Try another δ, size or kind of instance."
    )


def _sighting(wish: Wish, instance: Instance) -> Sighting | None:
    try:
        return _win(wish, wish.rival, instance) if wish.rival else _event(wish, instance)
    except (Stuck, NoTreeFits):
        return None


def _event(wish: Wish, instance: Instance) -> Sighting | None:
    trace = running.record(instance, *wish.settings)
    index = timeline(trace)
    if wish.event == "lock":
        steps = [k for k, swap in index.forbidden if swap.by is not None]
    else:
        steps = sorted(set(index.overloads.tolist()) & set(index.of_kind("swap").tolist()))
    return Sighting(instance, steps[0], f"see step {steps[0]:,}.") if steps else None


def _win(wish: Wish, rival: Algorithm, instance: Instance) -> Sighting | None:
    measure = wish.settings.algorithm.objective
    own, other = (
        getattr(running.run(instance, *settings), measure)
        for settings in (wish.settings, wish.settings.for_rival(rival))
    )
    check_cancelled()  # a run that was cut short proves nothing
    if own >= other - instance.costs.rounding(other):
        return None
    words = Words(instance)
    return Sighting(instance, None, f"{measure} {words.figure(own)} against {words.figure(other)}.")

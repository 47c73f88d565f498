"""Why an algorithm cannot run on an instance, or why its run has no tree, in words for the
window."""

from collections.abc import Sequence
from typing import NamedTuple

from degtree_core import Algorithm, DegtreeError, Instance, Trace
from degtree_core.catalogue import Catalogue
from degtree_core.errors import NotConnected, note_of
from degtree_core.model.fit import check_connected, check_room, obstacle
from degtree_core.model.words import listed
from degtree_core.running import IN_A_CYCLE


class Refusal(NamedTuple):
    """The reason for a refusal. `able` lists the algorithms that could run instead, and is empty if
    no tree fits the bounds."""

    reason: str
    able: Sequence[Algorithm]
    connected: bool = True

    @property
    def text(self) -> str:
        names = listed((algorithm.title for algorithm in self.able), 20)
        return f"{self.reason} These can run instead: {names}." if self.able else self.reason


def refusal(
    algorithm: Algorithm, instance: Instance, delta: int, catalogue: Catalogue
) -> Refusal | None:
    try:
        check_connected(instance)
        if algorithm.bounded:
            check_room(instance, delta)
    except DegtreeError as error:
        return Refusal(note_of(error).text, (), connected=not isinstance(error, NotConnected))
    if not (cause := obstacle(algorithm, instance)):
        return None
    able = [
        other for other in algorithms_serving(catalogue, delta) if not obstacle(other, instance)
    ]
    return Refusal(f"{algorithm.title} {cause}.", able)


def algorithms_serving(catalogue: Catalogue, delta: int) -> list[Algorithm]:
    """The algorithms that keep to this δ."""
    return [
        algorithm
        for algorithm in catalogue.algorithms.values()
        if algorithm.bounded and algorithm.serves(delta)
    ]


def none_fits(trace: Trace) -> bool:
    """Has a run that ended with no tree proved that there is none?"""
    return trace.status == "no-tree"


ENDINGS = {
    "stuck": "stuck",
    "failed": "failed",
    "timed-out": "ran out of time",
    "cancelled": "cancelled",
    "too-long": "stopped by the limit on steps",
}


def ending(trace: Trace) -> str:
    """Say in a few words why a run ended with no tree."""
    if trace.status == "invalid":  # perhaps long before its last step
        return "broke a rule, and ended with no tree"
    if none_fits(trace):
        return "no tree fits these bounds, and that is proved"
    if IN_A_CYCLE in trace.stuck:
        return f"it cycles for ever, so it is stopped at step {len(trace):,}"
    return f"{ENDINGS[trace.status]} at step {len(trace):,}, with no tree"

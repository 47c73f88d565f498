"""Why an algorithm cannot run under the vertices' own bounds, in the window's names."""

from collections.abc import Sequence
from typing import NamedTuple

from degtree_core import Algorithm, DegtreeError, Instance
from degtree_core.catalogue import Catalogue
from degtree_core.model.bounds import check_tree_exists
from degtree_core.model.words import listed


class Refusal(NamedTuple):
    """`able` lists the algorithms that would do; it is empty if no tree fits the bounds."""

    reason: str
    able: Sequence[Algorithm]

    @property
    def text(self) -> str:
        names = listed((algorithm.title for algorithm in self.able), 20)
        return f"{self.reason} These can: {names}." if self.able else self.reason


def refusal(
    algorithm: Algorithm, instance: Instance, delta: int, catalogue: Catalogue
) -> Refusal | None:
    if instance.bounds is None or not algorithm.bounded:
        return None
    try:
        check_tree_exists(instance.degree_bounds(delta))
    except DegtreeError as error:
        return Refusal(str(error), ())
    if algorithm.obeys(instance):
        return None
    what = (
        f"a bound below {algorithm.least_bound}"
        if algorithm.least_bound
        else "a vertex's own bound"
    )
    able = [other for other in rivals(catalogue, delta) if other.obeys(instance)]
    return Refusal(f"{algorithm.title} cannot obey {what}.", able)


def rivals(catalogue: Catalogue, delta: int) -> list[Algorithm]:
    """The algorithms that keep to this δ."""
    return [
        algorithm
        for algorithm in catalogue.algorithms.values()
        if algorithm.bounded and algorithm.serves(delta)
    ]

"""What to run: an algorithm, δ and options."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from degtree_core.algorithms.swaps.variants import VARIANTS
from degtree_core.catalogue import Catalogue
from degtree_core.io.documents import Document, instance_of, solution_of
from degtree_core.model.algorithm import Algorithm
from degtree_core.model.instance import Instance
from degtree_core.running import check_fit, checked_delta


class Settings(NamedTuple):
    algorithm: Algorithm
    delta: int
    options: Mapping[str, Any]

    @property
    def title(self) -> str:
        return f"{self.algorithm.title} at δ = {self.delta}"

    def for_rival(self, rival: Algorithm) -> "Settings":
        """The same δ for another algorithm, and those of the options that it has too."""
        names = {option.name for option in rival.options if option.kind != "table"}
        shared = {name: value for name, value in self.options.items() if name in names}
        return Settings(rival, self.delta, shared)


def nearest_delta(algorithm: Algorithm, delta: int) -> int:
    return min(
        algorithm.deltas or [max(delta, algorithm.least_delta)],
        key=lambda served: abs(served - delta),
    )


def settings_for(
    document: Document | None,
    catalogue: Catalogue,
    algorithm: str | None = None,
    delta: int | None = None,
    options: Mapping[str, Any] | None = None,
) -> Settings:
    """What is asked for, filled in from a stored solution, or else a plugin, or else DNLS at 3."""
    stored = solution_of(document)
    known = stored is not None and stored.algorithm in (*catalogue.algorithms, *VARIANTS)
    chosen = catalogue[
        algorithm or (stored.algorithm if stored and known else [*catalogue.own, "dnls"][0])
    ]
    if delta is None:
        delta = nearest_delta(chosen, stored.delta if stored else 3)
    check_fit(chosen, 1, checked_delta(delta))
    kept = stored.options if stored and stored.algorithm == chosen.name else {}
    names = {option.name for option in chosen.options}
    return Settings(
        chosen, delta, {name: kept[name] for name in names & set(kept)} | dict(options or {})
    )


def with_instance(document: Document, instance: Instance) -> Document:
    """The document on a changed instance, to be run again.

    A stored solution still gives `settings_for` its algorithm and δ, but its tree no longer holds.
    """
    if instance is instance_of(document):
        return document
    stored = solution_of(document)
    return replace(stored, instance=instance) if stored else instance

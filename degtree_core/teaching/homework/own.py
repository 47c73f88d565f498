"""Homework on the teacher's own instance: the same graph with other costs, or the same points
moved a little, or the instance itself."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from random import Random

import numpy as np

from degtree_core.algorithms.registry import lookup
from degtree_core.errors import DegtreeError, NoTreeFits, brief
from degtree_core.geometry.points import Floats
from degtree_core.model.instance import Instance
from degtree_core.model.trace import Trace
from degtree_core.model.words import Words, counted, vertices_of
from degtree_core.running import record
from degtree_core.teaching import marking
from degtree_core.teaching.clean import is_crowded
from degtree_core.teaching.fairness import MARGIN, first_near_tie
from degtree_core.teaching.homework.variants import MARKED, MOST, draws

FEWEST = 3
ATTEMPTS, WIDENED_EVERY = 450, 25
USUAL, LEAST, GREATEST = 24, 15, 5000
"""Costs keep their scale if the MST's median edge is between LEAST and GREATEST. Otherwise they are
scaled so that it becomes USUAL."""

COST_SPREAD, POINT_SPREAD = 0.25, 0.1
"""How far a cost may move, as a share of the MST's median edge; and how far a point may move, as a
share of the MST's shortest edge."""


def check_model(model: Instance) -> None:
    """Refuse an instance on which no exercise could be read or answered."""
    if not FEWEST <= len(model) <= MOST:
        raise DegtreeError(
            f"An exercise has from {FEWEST} to {MOST} vertices, and this instance has "
            f"{len(model):,}: more cannot be read on a phone."
        )
    names = [model.label(v).casefold() for v in range(len(model))]
    if twice := [v for v, name in enumerate(names) if name in names[:v]]:
        raise DegtreeError(
            f"Two vertices are called {brief(model.label(twice[0]))}, so a student could not tell "
            "them apart: rename one."
        )


def varied(model: Instance, rng: Random, name: str, purpose: str) -> Iterator[Instance]:
    """Instances like the model, in whole numbers, which grow as more are asked for. Larger
    numbers have fewer near ties, and moving them as far changes the run less.

    Their numbers add up to a multiple of 3 for marks, and to one more for anything else. So a
    practice instance is never somebody's homework, however few variants a small graph has.
    """
    edges, bounds = model.costs.edges(), model.bounds
    typical = float(np.median(abs(model.costs.of(model.mst)))) or 1.0
    shortest = float(model.costs.of(model.mst).min())
    keeps_scale = LEAST <= typical <= GREATEST or (model.costs.whole and not model.to_scale)
    scale = 1.0 if keeps_scale else USUAL / typical
    original = model.points if model.to_scale else model.costs.of(edges)
    for attempt in range(ATTEMPTS):
        growth = 1.3 ** (attempt // WIDENED_EVERY)
        if model.to_scale:
            numbers = _shaken(
                original * scale * growth, max(2, POINT_SPREAD * shortest * scale), rng
            )
        else:
            spread = max(2, COST_SPREAD * typical * scale * growth**0.5)
            numbers = _shaken(original * scale * growth, spread, rng)
            numbers = np.maximum(numbers, 1) if original.min() > 0 else numbers
        numbers.flat[numbers.argmax()] += ((purpose != MARKED) - numbers.sum()) % 3
        if np.array_equal(numbers, original):
            continue
        if model.to_scale:
            yield Instance(numbers, name, model.labels, bounds=bounds)
        else:
            at = model.positions
            yield Instance.from_edges(
                len(model), edges, numbers, model.labels, bounds, points=at, name=name
            )


def _shaken(values: Floats, reach: float, rng: Random) -> Floats:
    noise = np.reshape([2 * rng.random() - 1 for _ in range(values.size)], values.shape)
    shaken: Floats = np.rint(values + reach * noise) + 0.0  # with no negative zero
    return shaken


def size_of(model: Instance, same: bool) -> str:
    how = "as they are" if same else "moved a little" if model.to_scale else "with other costs"
    return f"your {vertices_of(model)}, {how}"


@dataclass(frozen=True)
class OwnExercise:
    """Every student makes as many moves as the algorithm makes on the teacher's `model`. With
    `same`, they all get the model itself."""

    algorithm: str
    delta: int
    seed: int
    model: Instance
    same: bool

    @cached_property
    def _run(self) -> Trace:
        run = record(self.model, self.algorithm, self.delta, {})
        title = lookup(self.algorithm).title
        if run.stuck:
            raise DegtreeError(f"Homework needs a run that ends with a tree. {run.stuck}")
        if not _moves_in(run):
            raise DegtreeError(
                f"{title} has no move to make here at δ = {self.delta}: the MST fits already."
                + (" Try a lower δ." if self.delta > 2 else "")
            )
        return run

    @property
    def size(self) -> str:
        return size_of(self.model, self.same)

    @property
    def described(self) -> str:
        count = _moves_in(self._run)
        worth = "worth one mark" if count == 1 else "each worth one mark"
        return f"{self.size}, with {counted(count, 'move')} to make, {worth}"

    def notes(self) -> list[str]:
        notes = []
        if self.same and (doubt := first_near_tie(self._run)):
            text = (
                "This instance has a tie, or a lead of under {margin}, by move {number}, among "
                "{among:vertices}. Every move that ties exactly is marked right, but a near tie "
                "needs more digits than a sheet prints."
            )
            facts = {"margin": MARGIN, "number": doubt.clear + 1, "among": doubt.vertices}
            notes.append(Words(self.model)(text, **facts))
        if is_crowded(self.model):
            notes.append(
                "Some vertices are very close. A page draws them apart, but a sheet does not."
            )
        return notes

    def run_for(self, student: str, purpose: str = MARKED) -> Trace:
        wanted = _moves_in(self._run)
        if self.same:
            return self._run
        for instance in varied(self.model, *draws(self.seed, student, purpose), purpose):
            try:
                run = record(instance, self.algorithm, self.delta, {})
            except NoTreeFits:
                continue
            if not run.stuck and _moves_in(run) == wanted and not first_near_tie(run):
                return run
        raise DegtreeError(
            f"No fair variant of this instance was found for {brief(student)}. Try a smaller one, "
            "or give everyone the instance itself with --same."
        )


def _moves_in(run: Trace) -> int:
    return sum(step.kind == marking.referee_of(run).decides for step in run)

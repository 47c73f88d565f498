"""A search for bad points: many short climbs, each by the evolution strategy CMA-ES.

A ratio of trees has cliffs and sharp ridges, on which moving one point at a time soon gets stuck.
CMA-ES (Hansen and Ostermeier, 2001) learns which points must move together.
"""

import numpy as np

from degtree_core.errors import DegtreeError, Stopped
from degtree_core.generators.special import FIELD
from degtree_core.geometry.points import Floats, distance_matrix
from degtree_core.model.instance import Instance, edited
from degtree_core.worst.goal import Attempt, Goal

PATIENCE = 25
"""A climb ends after this many generations that gain less than `GAIN` of its height above 1."""

GAIN = 2e-3
FLAT = 1e-9
TRIES_PER_POINT = 1000


class Failure(DegtreeError):
    """The algorithm failed on `instance`, which is the worst case of all."""

    def __init__(self, message: str, instance: Instance) -> None:
        super().__init__(message)
        self.instance = instance

    def __reduce__(self) -> tuple[type, tuple[str, Instance]]:
        return Failure, (str(self), self.instance)


def check_movable(instance: Instance) -> None:
    if not instance.to_scale:
        raise DegtreeError(
            "The search for a worst case moves points in the plane to change their lengths, and "
            "these costs are not the lengths drawn. Start from generated points instead."
        )


class WorstCaseSearch:
    """Moves the points of `start` within the box round them, and keeps its labels and bounds.

    `leader` is the top of the present climb, and `best` of all. The state can be pickled between
    generations.
    """

    def __init__(self, goal: Goal, start: Instance, seed: int) -> None:
        check_movable(start)
        goal.check(len(start))
        self.goal, self.start, self.tried = goal, start, 0
        self.best: Attempt | None = None
        self.leader: Attempt | None = None
        self._rng = np.random.default_rng(seed)
        self._centre = (start.points.min(axis=0) + start.points.max(axis=0)) / 2
        sides = np.ptp(start.points, axis=0)
        self._sides = np.maximum(sides, sides.max() / 2 or FIELD)
        self._climbs = self._stalled = 0
        self._height = self._milestone = -np.inf
        self._begin_climb()

    @property
    def budget(self) -> int:
        """How many tries a search makes, unless it is told otherwise."""
        return TRIES_PER_POINT * len(self.start)

    def advance(self) -> None:
        """Try one generation of points."""
        if self.best is None:
            self._evaluate(self.start)
        strategy, scored = self._strategy, []
        strategy.reseed_rng(int(self._rng.integers(2**32)))  # its own is lost in a pickle
        for _ in range(strategy.population_size):
            genes = strategy.ask()
            scored.append((genes, -self._evaluate(self._instance(genes.reshape(-1, 2)))))
        strategy.tell(scored)
        self._stalled += 1
        if self._height > self._milestone + GAIN * abs(self._height):
            self._milestone, self._stalled = self._height, 0
        if self._stalled >= PATIENCE or strategy.should_stop():
            self._begin_climb()

    def _evaluate(self, instance: Instance) -> float:
        """The height to climb: the ratio less 1. Where that is nearly 0, and so gives no direction,
        a negative figure that rises as a vertex comes nearer to being overloaded."""
        try:
            attempt = self.goal.attempt(instance)
        except Stopped:
            raise
        except DegtreeError as error:
            raise Failure(str(error), instance) from None
        self.tried += 1
        height = attempt.ratio - 1
        if height < FLAT:
            height = -1 / (1 + crowding(instance, self.goal.settings.delta))
        if height > self._height:
            self._height, self.leader = height, attempt
        if self.best is None or attempt.ratio > self.best.ratio:
            self.best = attempt
        return height

    def _begin_climb(self) -> None:
        """Start a new climb. The starts take turns: the best points, those with one point moved
        anywhere, and new random points."""
        from cmaes import CMA

        rng, turn = self._rng, self._climbs % 3
        if self.best and self.best.ratio - 1 < FLAT:
            turn = 2
        points = _fitted((self.best.solution.instance if self.best else self.start).points)
        if turn == 1:
            points[rng.integers(len(points))] = rng.uniform(-0.5, 0.5, 2)
        elif turn == 2:
            points = rng.uniform(-0.5, 0.5, points.shape)
        spacing = 1 / np.sqrt(len(points))
        self._strategy = CMA(points.ravel(), spacing * (0.1, 0.1, 0.3)[turn])
        self._height = self._milestone = -np.inf
        self._stalled = 0
        self._climbs += 1

    def _instance(self, points: Floats) -> Instance:
        start, shape = self.start, _fitted(points)
        scale = 1 / ((np.ptp(shape, axis=0) / self._sides).max() or 1.0)
        return edited(start, self._centre + scale * shape, start.labels, start.bounds)


def _fitted(points: Floats) -> Floats:
    """The same shape in the unit square about the origin. No ratio depends on size or place."""
    low, high = points.min(axis=0), points.max(axis=0)
    fitted: Floats = (points - (low + high) / 2) / ((high - low).max() or 1.0)
    return fitted


def crowding(instance: Instance, delta: int) -> float:
    """How near some vertex is to being overloaded in the MST.

    A vertex keeps its nearest points as neighbours when they lie in directions far enough apart
    and at like distances. This is the least angle between one too many of them, times the root of
    their shortest distance over their longest.
    """
    apart, points, most = distance_matrix(instance.points), instance.points, 0.0
    bounds, nearest = instance.degree_bounds(delta), np.argsort(apart, kind="stable")
    for bound in set(bounds[bounds < len(points) - 1].tolist()):
        centres = np.flatnonzero(bounds == bound)[:, None]
        leaves = nearest[centres, np.arange(1, bound + 2)]
        spokes, away = apart[centres, leaves], points[leaves] - points[centres]
        bearings = np.sort(np.arctan2(away[..., 1], away[..., 0]))
        angles = np.diff(bearings, append=bearings[:, :1] + 2 * np.pi).min(axis=1)
        evenness = spokes[:, 0] / np.where(spokes[:, -1], spokes[:, -1], 1)
        most = max(most, float((angles * np.sqrt(evenness)).max()))
    return most


def random_start(name: str, n: int, seed: int) -> Instance:
    points = _fitted(np.random.default_rng(seed).random((n, 2)))
    return Instance((points + 0.5) * FIELD, name)

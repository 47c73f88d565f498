"""What a study runs. Its instances follow from its seed alone."""

import numbers
import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from degtree_core.algorithms.registry import ALGORITHMS, lookup
from degtree_core.errors import DegtreeError, brief
from degtree_core.generators import KINDS, checked_size, generate
from degtree_core.geometry.trees import degrees
from degtree_core.model.algorithm import Algorithm
from degtree_core.model.fit import obstacle
from degtree_core.model.instance import Instance
from degtree_core.running import check_fit, check_instance, checked_delta

MOST_DRAWS = 5000
MOST_RUNS = 5_000_000
"""A study keeps all its results in memory."""

DEFAULT_ALGORITHMS = (
    *("mst", "dnls", "fls", "fwls", "fwls-b", "bcls", "prim", "rpm", "mhc", "kry", "kry-b"),
    *("chan3", "chan4", "double-tree", "christofides", "cube2", "exact", "exact-b", "polish"),
)
"""The paper's, and three yardsticks. A longer list would keep a stored study from resuming."""


def quick_algorithms(delta: int, instances: str = "uniform") -> list[str]:
    """The default algorithms that can take such instances at δ, and that end by themselves."""
    serving = _serving(delta, _sample(instances, 100))
    return [name for name in DEFAULT_ALGORITHMS if name in serving and not serving[name].anytime]


def able_algorithms(delta: int, instances: str) -> list[str]:
    """All the algorithms that a series on such instances may hold at δ."""
    sample = _sample(instances, 100)
    return [
        name for name, one in _serving(delta, sample).items() if not _may_get_stuck(one, sample)
    ]


def _serving(delta: int, sample: Instance) -> dict[str, Algorithm]:
    return {
        name: algorithm
        for name, algorithm in ALGORITHMS.items()
        if algorithm.serves(delta) and not obstacle(algorithm, sample)
    }


def _may_get_stuck(algorithm: Algorithm, sample: Instance) -> bool:
    return algorithm.bounded and not (algorithm.proves or sample.costs.complete)


def _sample(kind: str, n: int) -> Instance:
    """A small instance with the bounds that those of this kind and size have."""
    return generate(kind, min(n, 100))


def _items(values: Any, what: str, example: str) -> list[Any]:
    """Any list, range or array, with numpy's scalars turned into Python's."""
    if isinstance(values, np.ndarray):
        values = values.tolist()
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise DegtreeError(f"{what} must be a list such as {example}, not {brief(values)}.")
    return [value.item() if isinstance(value, np.generic) else value for value in values]


def _names(algorithms: Any) -> list[str]:
    known = [lookup(one) for one in _items(algorithms, "algorithms", '["dnls", "prim"]')]
    for algorithm in known:
        if ALGORITHMS.get(algorithm.name) is not algorithm:
            raise DegtreeError(
                f"An experiment runs built-in algorithms, not {brief(algorithm.name)}."
            )
    return list(dict.fromkeys(algorithm.name for algorithm in known))


def _settle(frozen: object, **values: object) -> None:
    for name, value in values.items():
        object.__setattr__(frozen, name, value)


@dataclass(frozen=True)
class Series:
    """Some algorithms at one δ, on one kind of instance.

    Args:
        delta: The degree bound.
        instances: The kind, as `generate` takes it.
        sizes: The numbers of vertices.
        count: How many instances of each size.
        algorithms: Names from `ALGORITHMS`.
        overloaded: Keep only the instances whose MST breaks a bound.

    >>> Series(3, "special", [50, 20], 10, ["dnls", "prim"]).sizes
    (20, 50)
    """

    delta: int
    instances: str
    sizes: Sequence[int]
    count: int
    algorithms: Sequence[str]
    overloaded: bool = False

    def __post_init__(self) -> None:
        delta, names = checked_delta(self.delta), _names(self.algorithms)
        asked = _items(self.sizes, "sizes", "[20, 50]")
        sizes = sorted({checked_size(self.instances, n, 0) for n in asked})
        if not isinstance(self.count, numbers.Integral):
            raise DegtreeError(f"count must be a whole number, not {brief(self.count)}.")
        if self.count < 1 or not sizes or not names:
            raise DegtreeError(
                "An experiment needs a size, an algorithm and a count of at least 1."
            )
        _settle(
            self,
            delta=delta,
            instances=str(self.instances),
            sizes=tuple(sizes),
            count=int(self.count),
            algorithms=tuple(names),
            overloaded=bool(self.overloaded),
        )
        sample = _sample(self.instances, sizes[-1])
        for algorithm in map(lookup, names):
            check_fit(algorithm, sizes[-1], delta)
            check_instance(algorithm, sample, delta)
            if _may_get_stuck(algorithm, sample):
                raise DegtreeError(
                    f"An experiment needs a tree from every run, and {algorithm.name} can get "
                    f"stuck on {self.instances} instances, which lack edges. Use random-costs."
                )


class Case(NamedTuple):
    """One instance of a series, with the algorithms to run on it."""

    series: Series
    n: int
    number: int
    seed: int
    algorithms: Sequence[str]

    def instance(self) -> Instance:
        """Series that differ only in δ share their instances, as in the paper."""
        kind, delta = self.series.instances, self.series.delta
        rng = np.random.default_rng([self.seed, zlib.crc32(kind.encode()), self.n, self.number])
        for _ in range(MOST_DRAWS):
            instance = generate(kind, self.n, int(rng.integers(2**31)))
            if not self.series.overloaded:
                return instance
            if (degrees(self.n, instance.mst) > instance.degree_bounds(delta)).any():
                return instance
        raise DegtreeError(
            f"In {MOST_DRAWS:,} draws, no {kind} instance of {self.n} points had an MST "
            f"degree above {'its bound' if instance.bounds else delta}."
        )


@dataclass(frozen=True)
class Study:
    """What `run_study` runs.

    Args:
        series: A list of `Series`, no two with the same δ and kind.
        seed: The same seed gives the same instances.

    >>> Study([Series(2, "uniform", [20], 5, ["dnls"])], seed=1).seed
    1
    """

    series: Sequence[Series]
    seed: int = 0

    def __post_init__(self) -> None:
        checked_size("uniform", 1, self.seed)
        series = _items(self.series, "series", "[Series(…)]")
        if not all(isinstance(one, Series) for one in series):
            raise DegtreeError(f"A study is made of Series, not {brief(series)}.")
        if len({(one.delta, one.instances) for one in series}) < len(series):
            raise DegtreeError("Two series of a study have the same δ and kind of instance.")
        kept = self.series if isinstance(self.series, tuple) else series
        _settle(self, series=kept, seed=int(self.seed))
        if (runs := run_count(self)) > MOST_RUNS:
            raise DegtreeError(
                f"This study has {runs:,} runs, and the limit is {MOST_RUNS:,}: lower the count, "
                "or split it into studies with different seeds."
            )

    def cases(self) -> Iterator[Case]:
        """An entry for each instance of the study, whose `instance()` generates it.

        >>> [case.n for case in Study([Series(2, "uniform", [10, 20], 2, ["dnls"])]).cases()]
        [10, 20, 10, 20]
        """
        for series in self.series:
            for number in range(series.count):  # every size gets an early first result
                for n in series.sizes:
                    yield Case(series, n, number, self.seed, series.algorithms)


def run_count(study: Study) -> int:
    return sum(one.count * len(one.sizes) * len(one.algorithms) for one in study.series)


def paper_study(
    seed: int = 0,
    count: int = 30,
    sizes: Sequence[int] = range(10, 101, 10),
    algorithms: Sequence[str] | None = None,
) -> Study:
    """The four series of Andersen and Ras, each with those of the algorithms that serve its δ.

    Args:
        seed: The same seed gives the same instances.
        count: How many instances of each size.
        sizes: The numbers of points.
        algorithms: By default the paper's, with `exact`, `exact-b` and `polish`.

    >>> [(series.delta, series.instances) for series in paper_study().series]
    [(2, 'uniform'), (3, 'uniform'), (3, 'special'), (4, 'special')]
    """
    chosen = [] if algorithms is None else _names(algorithms)
    known = [lookup(name) for name in chosen or DEFAULT_ALGORITHMS]
    sizes = [checked_size("uniform", n, seed) for n in _items(sizes, "sizes", "[20, 50]")]
    series = []
    for delta, kind in ((2, "uniform"), (3, "uniform"), (3, "special"), (4, "special")):
        names = [algorithm.name for algorithm in known if algorithm.serves(delta)]
        fitting = [max(n, KINDS[kind].least) for n in sizes]
        if names:
            series.append(
                Series(delta, kind, fitting, count, names, (delta, kind) == (3, "uniform"))
            )
    return Study(series, seed)

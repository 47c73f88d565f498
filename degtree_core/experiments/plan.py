"""What a study runs. Its generated instances follow from its seed alone."""

import numbers
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from degtree_core.algorithms.registry import ALGORITHMS, lookup
from degtree_core.errors import DegtreeError, brief
from degtree_core.experiments.checking import algorithm_names, as_list, path_list, settle
from degtree_core.experiments.file_series import FileSeries
from degtree_core.generators import KINDS, checked_size, generate
from degtree_core.geometry.trees import degrees
from degtree_core.io.files import FilePath
from degtree_core.model.algorithm import TIME_LIMIT, Algorithm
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
    return list(_serving(delta, _sample(instances, 100)))


def _serving(delta: int, sample: Instance) -> dict[str, Algorithm]:
    return {
        name: algorithm
        for name, algorithm in ALGORITHMS.items()
        if algorithm.serves(delta) and not obstacle(algorithm, sample)
    }


def may_get_stuck(series: "Series") -> bool:
    """Does it run a heuristic on graphs that lack edges?"""
    heuristics = [one for one in map(lookup, series.algorithms) if one.bounded and not one.proves]
    return bool(heuristics) and not _sample(series.instances, series.sizes[-1]).costs.complete


def _sample(kind: str, n: int) -> Instance:
    """A small instance with the bounds that those of this kind and size have."""
    return generate(kind, min(n, 100))


@dataclass(frozen=True)
class Series:
    """Some algorithms at one δ, on one kind of instance.

    Args:
        delta: The degree bound.
        instances: The kind, as `generate` takes it.
        sizes: The numbers of vertices.
        count: How many instances of each size.
        algorithms: Names from `ALGORITHMS`. It may be empty if the study has plugins.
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
        delta, names = checked_delta(self.delta), algorithm_names(self.algorithms)
        asked = as_list(self.sizes, "sizes", "[20, 50]")
        sizes = sorted({checked_size(self.instances, n, 0) for n in asked})
        if not isinstance(self.count, numbers.Integral):
            raise DegtreeError(f"count must be a whole number, not {brief(self.count)}.")
        if self.count < 1 or not sizes:
            raise DegtreeError("An experiment needs a size, and a count of at least 1.")
        settle(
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


def generated_name(kind: str, n: int, number: int) -> str:
    """What the results call an instance that has no file."""
    return f"{kind}-{n}-{number}"


class Case(NamedTuple):
    """One instance of a series, with the algorithms to run on it."""

    series: Series
    n: int
    number: int
    seed: int
    algorithms: Sequence[str]

    @property
    def name(self) -> str:
        return generated_name(self.series.instances, self.n, self.number)

    @property
    def digest(self) -> str:
        """Empty, since a generated instance never changes and so needs no digest."""
        return ""

    def instance(self) -> Instance:
        """Series that differ only in δ share their instances, as in the paper."""
        kind, delta = self.series.instances, self.series.delta
        rng = np.random.default_rng([self.seed, zlib.crc32(kind.encode()), self.n, self.number])
        for _ in range(MOST_DRAWS):
            instance = generate(kind, self.n, seed := int(rng.integers(2**31)))
            if not self.series.overloaded:
                return instance
            if (degrees(self.n, instance.mst) > instance.degree_bounds(delta)).any():
                return generate(kind, self.n, seed)  # anew, so that each run pays for the MST
        raise DegtreeError(
            f"In {MOST_DRAWS:,} draws, no {kind} instance of {self.n} points had an MST "
            f"degree above {'its bound' if instance.bounds else delta}."
        )


@dataclass(frozen=True)
class Study:
    """What `run_study` runs.

    Args:
        series: A list of `Series` and `FileSeries`, no two with the same δ and kind.
        seed: The same seed gives the same instances.
        plugins: Python files with algorithms of your own, or folders of them. They all run in
            every series.
        known: A table of best known weights, with the columns `instance,delta,weight`.
        time_limit: Seconds for each run. By default a plugin has 60, and the others no limit.

    >>> Study([Series(2, "uniform", [20], 5, ["dnls"])], seed=1).seed
    1
    """

    series: Sequence[Series | FileSeries]
    seed: int = 0
    # The window names a study's folder after its repr, so these fields must stay out of the repr.
    plugins: Sequence[FilePath] = field(default=(), repr=False)
    known: FilePath | None = field(default=None, repr=False)
    time_limit: float | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        checked_size("uniform", 1, self.seed)
        series = as_list(self.series, "series", "[Series(…)]")
        if not all(isinstance(one, Series | FileSeries) for one in series):
            raise DegtreeError(f"A study is made of Series, not {brief(series)}.")
        if len({(one.delta, one.instances) for one in series}) < len(series):
            raise DegtreeError("Two series of a study have the same δ and kind of instance.")
        kept = self.series if isinstance(self.series, tuple) else series
        settle(self, series=kept, seed=int(self.seed), plugins=path_list(self.plugins, "plugins"))
        if self.known is not None:
            settle(self, known=path_list([self.known], "known")[0])
        if self.time_limit is not None:
            settle(self, time_limit=TIME_LIMIT.checked(self.time_limit, 1))
        if not (self.plugins or all(one.algorithms for one in series)):
            raise DegtreeError("An experiment needs an algorithm or a plugin.")
        generated = [one for one in series if isinstance(one, Series)]
        check_run_count(sum(one.count * len(one.sizes) * len(one.algorithms) for one in generated))

    def cases(self) -> Iterator[Case]:
        """An entry for each generated instance of the study, whose `instance()` generates it.

        >>> [case.n for case in Study([Series(2, "uniform", [10, 20], 2, ["dnls"])]).cases()]
        [10, 20, 10, 20]
        """
        for series in self.series:
            if isinstance(series, Series):
                yield from generated_cases(series, self.seed)


def generated_cases(series: Series, seed: int) -> Iterator[Case]:
    for number in range(series.count):  # every size gets an early first result
        for n in series.sizes:
            yield Case(series, n, number, seed, series.algorithms)


def check_run_count(runs: int) -> None:
    if runs > MOST_RUNS:
        raise DegtreeError(
            f"This study has {runs:,} runs, and the limit is {MOST_RUNS:,}: lower the count, "
            "or split it into studies with different seeds."
        )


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
    chosen = [] if algorithms is None else algorithm_names(algorithms)
    known = [lookup(name) for name in chosen or DEFAULT_ALGORITHMS]
    sizes = [checked_size("uniform", n, seed) for n in as_list(sizes, "sizes", "[20, 50]")]
    series = []
    for delta, kind in ((2, "uniform"), (3, "uniform"), (3, "special"), (4, "special")):
        names = [algorithm.name for algorithm in known if algorithm.serves(delta)]
        fitting = [max(n, KINDS[kind].least) for n in sizes]
        if names:
            series.append(
                Series(delta, kind, fitting, count, names, (delta, kind) == (3, "uniform"))
            )
    return Study(series, seed)

"""How the algorithms of one series stand against each other, and against the best known weights."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from statistics import fmean

from degtree_core.algorithms.registry import ALGORITHMS
from degtree_core.experiments.journal import CheckedRun
from degtree_core.experiments.known import KnownWeights, known_weight
from degtree_core.model.solution import TOLERANCE
from degtree_core.model.words import counted, listed, number


def is_lighter(weight: float, other: float) -> bool:
    """Whole weights are exact. Others must differ by more than rounding."""
    whole = weight.is_integer() and other.is_integer()
    return weight < other - (0 if whole else TOLERANCE * abs(other))


def gap(weight: float, best: float) -> float:
    """How far a weight is above the best, in per cent. Infinite above a best of 0."""
    if not (is_lighter(weight, best) or is_lighter(best, weight)):
        return 0.0
    return 100 * (weight - best) / abs(best) if best else math.copysign(math.inf, weight)


def percent(value: float) -> str:
    if not math.isfinite(value):
        return ""
    return f"{value:.{3 if 0 < abs(value) < 0.1 else 2 if abs(value) < 100 else 0}f}%".replace(
        "-", "−"
    )


def _mean(values: Iterable[float]) -> float:
    """NaN if no value is finite."""
    finite = list(filter(math.isfinite, values))
    return fmean(finite) if finite else math.nan


class Standings:
    """`algorithms` is in the order of rank. One that ignores δ, as `mst` does, takes no part.

    An instance's `best` is its known weight, or else the least that any run here has found.
    `title` gives what a table or a plot calls an algorithm.
    """

    def __init__(
        self, runs: Iterable[CheckedRun], known: KnownWeights, title: Callable[[str], str] = str
    ) -> None:
        self.title = title
        unbounded = {name for name, algorithm in ALGORITHMS.items() if not algorithm.bounded}
        ordered = sorted(runs, key=lambda run: (run.n, run.number, run.instance, run.algorithm))
        self.runs = {(r.instance, r.algorithm): r for r in ordered if r.algorithm not in unbounded}
        self.instances = list(dict.fromkeys(instance for instance, _ in self.runs))
        self.weights: dict[str, dict[str, float]] = {name: {} for _, name in self.runs}
        """For each algorithm, the weights on the instances that it solved."""
        self.known: dict[str, float] = {}
        self.lightest: dict[str, float] = {}
        for (instance, name), run in self.runs.items():
            if (value := known_weight(known, instance, run.delta)) is not None:
                self.known[instance] = value
            if run.weight is not None:
                self.weights[name][instance] = run.weight
                self.lightest[instance] = min(run.weight, self.lightest.get(instance, math.inf))
        self.best = self.lightest | self.known
        self._merit = {name: self._merit_of(name) for name in self.weights}
        self.algorithms = sorted(self.weights, key=lambda name: (self._merit[name], name))

    def _solved_by_all(self, names: Iterable[str]) -> list[str]:
        solved = [self.weights[name] for name in names]
        return [one for one in self.instances if all(one in weights for weights in solved)]

    def gaps(self, name: str, instances: Iterable[str]) -> list[float]:
        return [gap(self.weights[name][one], self.best[one]) for one in instances]

    def _merit_of(self, name: str) -> tuple[int, float]:
        """Less is better. Gaps are compared only on instances that all the rivals solved."""
        solved = len(self.weights[name])
        rivals = [other for other, weights in self.weights.items() if len(weights) == solved]
        mean = _mean(self.gaps(name, self._solved_by_all(rivals)))
        return -solved, 0.0 if math.isnan(mean) else mean

    def rank(self, name: str) -> int:
        return 1 + sum(merit < self._merit[name] for merit in self._merit.values())

    def wins(self, name: str, rival: str) -> list[str]:
        """The instances on which `name` has a lighter tree than `rival`, or the only tree."""
        theirs = self.weights[rival]
        return [
            instance
            for instance, weight in self.weights[name].items()
            if (instance, rival) in self.runs
            and (instance not in theirs or is_lighter(weight, theirs[instance]))
        ]

    def profile(self, name: str, thresholds: Sequence[float]) -> list[float]:
        """For each gap, the share of all instances on which an algorithm comes that near to the
        best. This is the performance profile of Dolan and Moré (2002)."""
        gaps = sorted(self.gaps(name, self.weights[name]))
        return [bisect_right(gaps, most) / len(self.instances) for most in thresholds]

    @property
    def _common(self) -> list[str] | None:
        """The instances solved by every algorithm that solved any. None if that is all that any
        solved."""
        names = [name for name, weights in self.weights.items() if weights]
        common = self._solved_by_all(names)
        return common if any(len(self.weights[name]) > len(common) for name in names) else None

    def table(self) -> list[list[str]]:
        """The ranking as text, under a row of headings."""
        common = self._common
        gaps = ["mean gap"] if common is None else ["mean gap, own set"]
        gaps += [f"mean gap, common {len(common):,}"] if common else []
        headings = ["rank", "algorithm", "solved", "best", *gaps, "worst gap", "seconds"]
        rows = [[*headings, "not solved"], *(self._row(name, common) for name in self.algorithms)]
        return rows if any(row[-1] for row in rows[1:]) else [row[:-1] for row in rows]

    def _row(self, name: str, common: list[str] | None) -> list[str]:
        runs = [self.runs[one, name] for one in self.instances if (one, name) in self.runs]
        gaps = self.gaps(name, self.weights[name])
        means = [_mean(gaps), *([_mean(self.gaps(name, common if gaps else ()))] if common else [])]
        seconds = _mean(run.seconds for run in runs if run.status == "solved")
        unsolved = Counter(run.status for run in runs if run.status != "solved")
        return [
            str(self.rank(name)),
            self.title(name),
            f"{len(gaps):,} of {len(runs):,} ({100 * len(gaps) // len(runs)}%)",
            f"{sum(value <= 0 for value in gaps):,}",
            *map(percent, [*means, max(gaps, default=math.nan)]),
            f"{seconds:.3f}" if gaps else "",
            ", ".join(f"{count:,} {status}" for status, count in unsolved.most_common()),
        ]

    def cell(self, instance: str, name: str) -> str:
        """A run's weight and gap, or how it ended."""
        if (run := self.runs.get((instance, name))) is None:
            return ""
        if run.weight is None:
            return run.status
        above = gap(run.weight, self.best[instance])
        sign = "+" if above > 0 else ""
        return number(run.weight) + (
            f" ({sign}{percent(above)})" if percent(above) and above else ""
        )

    def remarks(self) -> list[str]:
        """What a reader of the table has to know."""
        source = "the lightest tree found here"
        if self.known:
            source = "the known weight" + (
                "" if len(self.known) == len(self.instances) else f", or without one {source}"
            )
        said = [
            f"A gap is how far a tree's weight is above {source}, and “best” counts the "
            "instances with no gap. The rank goes by the number solved, and then by the mean gap "
            "on the instances that all with that number solved."
        ]
        if (common := self._common) is not None:
            said.append(
                "The algorithms solved different instances. An algorithm's own set is those that "
                "it solved. The worst gap and the seconds are over that set too, so these cannot "
                "be compared between rows with different sets."
            )
            if common:
                size = counted(len(common), "instance")
                said.append(
                    f"The common set is the {size} that every algorithm solved, apart from any "
                    "that solved none."
                )
        if zeros := [one for one, best in self.best.items() if best == 0]:
            said.append(f"The best weight of {listed(zeros)} is 0, so no mean has a gap above it.")
        lightest = self.lightest
        if beaten := [one for one, w in self.known.items() if is_lighter(lightest.get(one, w), w)]:
            said.append(
                f"The known weight is beaten on {listed(beaten, 20)}. If that is a surprise, check "
                "that it is for the same costs: published ones are often rounded."
            )
        return said

"""Means, ratios and their confidence intervals, for our runs and the paper's."""

import csv
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

import degtree_resources
from degtree_core.algorithms.registry import ALGORITHMS
from degtree_core.experiments.journal import CheckedRun, Run, checked

MEASURES = ("weight", "bottleneck")
PAPER_COUNT = 30
PAPER_KEPT = dict(zip(range(10, 101, 10), (2, 17, 14, 20, 30, 32, 40, 50, 43, 59), strict=True))
"""How many uniform instances the paper kept at δ = 3, by size."""

Cell = tuple[int, str, str, int]
"""δ, the kind of instance, the algorithm and n."""


class Estimate(NamedTuple):
    """A value, and the half width of its 95% interval (infinite from one instance)."""

    value: float
    margin: float


def ratio_of_means(tops: Sequence[float], bottoms: Sequence[float]) -> Estimate:
    """The paper's statistic, with the interval of the delta method."""
    top, bottom, count = np.array(tops), np.array(bottoms), len(tops)
    if not bottom.any():
        return Estimate(1.0, 0.0)
    value = float(top.sum() / bottom.sum())
    if count < 2:
        return Estimate(value, math.inf)
    error = (top - value * bottom).std(ddof=1) / bottom.mean() / math.sqrt(count)
    return Estimate(value, float(stdtrit(count - 1, 0.975) * error))


@cache
def paper_means() -> dict[tuple[Cell, str], float]:
    rows = csv.DictReader(degtree_resources.text("paper/results.csv").splitlines())
    return {
        (
            (int(row["delta"]), row["instances"], row["algorithm"], int(row["n"])),
            row["measure"],
        ): float(row["mean"])
        for row in rows
    }


def paper_figure(cell: Cell, measure: str) -> float | None:
    """The paper's seconds, or its weight or bottleneck over the MST's."""
    means, (delta, kind, _, n) = paper_means(), cell
    value = means.get((cell, measure))
    if value is None or measure == "seconds":
        return value
    return value / means[(delta, kind, "mst", n), measure]


class Summary:
    """`runs` holds all the runs, and `cells` those that are solved."""

    def __init__(self, runs: Iterable[Run | CheckedRun] = ()) -> None:
        self.runs: list[CheckedRun] = []
        self.cells: defaultdict[Cell, list[CheckedRun]] = defaultdict(list)
        self.tried: Counter[Cell] = Counter()
        self._optima: dict[tuple[int, str, str, str], float | None] = {}
        self.add(runs)

    def add(self, runs: Iterable[Run | CheckedRun]) -> None:
        for run in map(checked, runs):
            self.runs.append(run)
            self.tried[run[:4]] += 1
            if run.status == "solved":
                self.cells[run[:4]].append(run)
            algorithm = ALGORITHMS.get(run.algorithm)
            if algorithm and algorithm.proves and run.optimal:
                about = run.delta, run.instances, run.instance, algorithm.objective
                self._optima[about] = run.lower_bound

    def yardstick(self, run: CheckedRun, measure: str, against: str) -> float | None:
        """What a run's measure is divided by: the MST's, the optimum's if known, or 1 second."""
        if measure == "seconds":
            return 1.0
        if against == "mst":
            return float(getattr(run, f"mst_{measure}"))
        return self._optima.get((run.delta, run.instances, run.instance, measure))

    def estimate(self, cell: Cell, measure: str, against: str = "mst") -> Estimate | None:
        pairs = [
            (getattr(run, measure), bottom)
            for run in self.cells.get(cell, ())
            if (bottom := self.yardstick(run, measure, against)) is not None
        ]
        return ratio_of_means(*zip(*pairs, strict=True)) if pairs else None

    def differs(self, cell: Cell, measure: str) -> bool:
        """Is the paper's ratio outside the 95% interval of the difference? The paper gives no
        spread, so it is taken to be ours."""
        ours, theirs = self.estimate(cell, measure), paper_figure(cell, measure)
        if ours is None or theirs is None:
            return False
        count = PAPER_KEPT[cell[3]] if cell[:2] == (3, "uniform") else PAPER_COUNT
        return (
            abs(ours.value - theirs)
            > ours.margin * math.sqrt(1 + len(self.cells[cell]) / count) + 5e-5
        )

    def means(self, counted: bool) -> list[tuple[object, ...]]:
        """Rows with the columns of the paper's results. A mean is over the solved runs, and if
        they are `counted`, two more columns say how many of how many those are."""
        rows: list[tuple[object, ...]] = [
            ("delta", "instances", "algorithm", "n", "measure", "mean", "solved", "of")
        ]
        for cell, runs in sorted(self.cells.items()):
            for measure in (*MEASURES, "seconds"):
                mean = math.fsum(getattr(run, measure) for run in runs) / len(runs)
                rows.append((*cell, measure, mean, len(runs), self.tried[cell]))
        return rows if counted else [row[:-2] for row in rows]

"""The paths that may replace a star: a vertex's edges to its children."""

from collections.abc import Callable, Sequence
from itertools import pairwise, permutations
from typing import NamedTuple

from degtree_core.model.algorithm import Problem

Path = tuple[int, ...]
Score = tuple[float, ...]


def weight(spans: list[float]) -> Score:
    return (sum(spans),)


def bottleneck(spans: list[float]) -> Score:
    return max(spans), sum(spans)


class StarRule(NamedTuple):
    """`score` judges a path by its edges' lengths. The centre comes first unless `anywhere`."""

    score: Callable[[list[float]], Score]
    anywhere: bool = False

    def ranked(self, problem: Problem, v: int, children: Sequence[int]) -> list[tuple[Score, Path]]:
        """Every path through v and its children, best first."""
        if self.anywhere:
            paths = [path for path in permutations((v, *children)) if path[0] < path[-1]]
        else:
            paths = [(v, *order) for order in permutations(children)]
        skip = 1 if problem.options.get("printed_rule") else 0
        return sorted(
            (self.score([problem.length(*link) for link in pairwise(path[skip:])]), path)
            for path in paths
        )

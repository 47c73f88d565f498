"""An algorithm made from a plain function, which takes a problem and returns edges."""

import numbers
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from degtree_core.errors import InvalidRun, brief
from degtree_core.geometry.points import Edge, edge
from degtree_core.model.algorithm import Algorithm, Problem, Steps
from degtree_core.model.steps import Step
from degtree_core.model.words import say

PSEUDOCODE = ("edges ← what the function returns", "add each of them, in that order")


def from_function(function: Callable[[Problem], Any], name: str) -> Algorithm:
    """It is given any costs and any own bounds, and its edges are shown one at a time."""
    summary = (function.__doc__ or "").strip().partition("\n")[0]
    run = partial(_add_each, function)
    return Algorithm(name, name, run, PSEUDOCODE, summary=summary, least_bound=1, needs="any")


def _add_each(function: Callable[[Problem], Any], problem: Problem) -> Steps:
    yield Step("phase", 1, "Call the function.")
    returned = function(problem)
    pairs = getattr(returned, "edges", returned)  # a Solution, or a networkx graph
    if not isinstance(pairs, Iterable) or isinstance(pairs, str):
        raise InvalidRun(f"the function returned {brief(returned)}, not a list of edges")
    added: set[Edge] = set()
    for pair in pairs:
        link = _as_edge(pair, problem.n)
        if link in added:
            raise InvalidRun(f"the function returned the edge {link} twice")
        added.add(link)
        yield Step("add", 2, say("Add {link:e} ({link:len}).", link=link), add=[link])


def _as_edge(pair: Any, n: int) -> Edge:
    ends = list(pair) if isinstance(pair, Iterable) else []
    whole = len(ends) == 2 and all(isinstance(end, numbers.Integral) for end in ends)
    if not (whole and ends[0] != ends[1] and all(0 <= end < n for end in ends)):
        raise InvalidRun(
            f"the function returned {brief(pair)} as an edge, but an edge is a pair of different "
            f"vertex numbers from 0 to {n - 1}"
        )
    return edge(int(ends[0]), int(ends[1]))

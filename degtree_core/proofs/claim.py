"""A claim that can be proved on an instance, and the helper with which its proof makes steps."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, partial
from typing import Any, NamedTuple

from degtree_core.geometry.points import Edge, edge
from degtree_core.model.algorithm import Option, Problem, Steps
from degtree_core.model.inequality import Inequality, Relation, Side, Unit
from degtree_core.model.solution import TOLERANCE
from degtree_core.model.steps import PREMISE_FAILS, Overlay, Step, exchange
from degtree_core.model.words import Saying, Words, say

Named = tuple[Side, str | Saying]
"""One side of an inequality: its value, and what it is called."""


def measure(
    left: Named, relation: Relation, right: Named, unit: Unit = "cost", slack: float = 0.0
) -> Inequality:
    """Sides that break "≤" or "=" only by a rounding error are given as equal.

    `slack` is an absolute allowance, for the values of a linear program.
    """
    (low, low_name), (high, high_name) = left, right
    if not (isinstance(low, tuple) or isinstance(high, tuple)):
        broken = low != high if relation == "=" else relation == "<=" and low > high
        if broken and math.isclose(low, high, rel_tol=TOLERANCE, abs_tol=slack):
            high = low
    return Inequality(low, relation, high, _saying(low_name), _saying(high_name), unit)


def _saying(text: str | Saying) -> Saying:
    return say(text) if isinstance(text, str) else text


class Prover:
    """Makes the steps of one proof, and keeps track of the edges that are on show."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.instance = problem, problem.instance
        self.edges: set[Edge] = set()

    @cached_property
    def words(self) -> Words:
        return Words(self.instance)

    def weight(self, edges: Iterable[Edge]) -> float:
        return self.problem.costs.weight(list(edges))

    def with_costs(self, style: str, label: str, edges: Sequence[Edge]) -> Overlay:
        """An overlay of edges, each with its cost written on it."""
        return Overlay(style, label, edges, texts=[self.words.length(link) for link in edges])

    def show(
        self,
        line: int,
        says: str | Saying,
        inequality: Inequality | None = None,
        tree: Iterable[Edge] | None = None,
        **more: Any,
    ) -> Step:
        """A step with no motion. A `tree` takes the place of the edges on show."""
        old = self.edges
        self.edges = old if tree is None else {edge(*link) for link in tree}
        add, remove = sorted(self.edges - old), sorted(old - self.edges)
        kind = "phase" if add or remove else "show"
        return Step(
            kind, line, _saying(says), add=add, remove=remove, inequality=inequality, **more
        )

    def move(
        self,
        line: int,
        says: str | Saying,
        inequality: Inequality | None = None,
        remove: Iterable[Edge] = (),
        add: Iterable[Edge] = (),
        **more: Any,
    ) -> Step:
        """A step in which edges are seen to leave and to enter."""
        leaving, entering = ({edge(*link) for link in links} for links in (remove, add))
        self.edges = self.edges - leaving | entering
        changes = sorted(leaving - entering), sorted(entering - leaving)
        return exchange(line, _saying(says), *changes, inequality=inequality, **more)

    def fail(
        self, line: int, why: str | Saying, inequality: Inequality | None = None, **more: Any
    ) -> Step:
        """The step at which the proof stops. Whatever is yielded after it is never asked for."""
        says = partial(_stopping, _saying(why))
        return Step(PREMISE_FAILS, line, says, inequality=inequality, **more)


def _stopping(why: Saying, words: Words) -> str:
    return f"The proof stops: {why(words)}"


class Claim(NamedTuple):
    """A theorem, and how to show its proof on an instance."""

    name: str
    title: str
    statement: str
    premise: str
    outline: Sequence[str]
    """The lines of the argument, to which the steps refer."""
    steps: Callable[[Prover], Steps]
    algorithm: str
    """The algorithm that it is about, or that best stands beside it."""
    least_delta: int = 2
    usual_delta: int = 3
    only_delta: bool = False
    """Does it speak of `usual_delta` alone?"""
    drawn_at: int | None = None
    """The δ of its pictures, if the δ that is asked for plays no part."""
    options: Sequence[Option] = ()
    max_points: int = 2000
    slow: bool = False
    """It may run the exact solver."""

    def takes(self, options: Mapping[str, Any]) -> dict[str, Any]:
        """Pick out, from an algorithm's options, those that the proof also accepts."""
        return {one.name: options[one.name] for one in self.options if one.name in options}

    def serves(self, delta: int) -> bool:
        return delta == self.usual_delta if self.only_delta else delta >= self.least_delta

"""What an algorithm is given, and what its entry in the registry says about it."""

import math
import numbers
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from types import ModuleType
from typing import Any, Literal, NamedTuple, Protocol, TypeVar

import numpy as np

from degtree_core.cancelling import (
    NO_TREE,
    cancel_scope,
    cancelled,
    in_thread,
    report_progress,
    shielded,
    wait_for,
)
from degtree_core.costs.base import Costs
from degtree_core.errors import DegtreeError, Stopped, brief
from degtree_core.geometry.points import MAX_POINTS, Edge, Floats, Ints, as_pairs
from degtree_core.model.instance import Instance
from degtree_core.model.solution import Proof
from degtree_core.model.steps import Listing, State, Step

PAPER = (
    "P. J. Andersen and C. J. Ras, Algorithms for Euclidean Degree Bounded Spanning Tree Problems"
)

Result = TypeVar("Result")
Steps = Iterator[Step]
ProvingSteps = Generator[Step, None, Proof | None]
Wanted = Literal["words", "moves", "tree"]
"""What the caller keeps of a run: all of it, the steps' edges and marks, or only the last tree.
An algorithm may spare itself the rest."""


class Problem:
    """What an algorithm's `run` is given. `solve` and `trace` make it.

    Args:
        instance: The `Instance` to solve. `n` is its number of vertices.
        delta: The bound of the vertices that have none of their own.
        options: The options in force, by name.
        expired: Call it to learn whether the run is cancelled or out of time.
        wanted: What the caller keeps: "words" (everything, and then `narrated` is true), "moves"
            or only the last "tree". An algorithm may spare itself the rest.

    >>> problem = Problem(dt.Instance([(0, 0), (3, 0), (3, 4)]), 2, {})
    >>> problem.n, problem.mst, problem.mst_weight
    (3, [(0, 1), (1, 2)], 7.0)
    """

    _progress = 0.0

    def __init__(
        self,
        instance: Instance,
        delta: int,
        options: Mapping[str, Any],
        expired: Callable[[], bool] = cancelled,
        wanted: Wanted = "words",
    ) -> None:
        self.instance = instance
        self.n = len(instance)
        self.delta = delta
        self.options = options
        self.expired = expired
        self.wanted, self.narrated = wanted, wanted == "words"

    @property
    def progress(self) -> float:
        """Set it to the fraction of the work that is done, for the progress bar."""
        return self._progress

    @progress.setter
    def progress(self, fraction: float) -> None:
        self._progress = fraction
        report_progress(fraction)

    def stop_if_expired(self) -> None:
        """Raise a DegtreeError if the run is cancelled or out of time.

        >>> dt.Problem(dt.generate("star4"), 3, {}).stop_if_expired()
        """
        if self.expired():
            raise Stopped(NO_TREE)

    def interruptibly(self, work: Callable[..., Result], *arguments: Any) -> Result:
        """Make a long call in a thread, and stop waiting for it if the run expires.

        Args:
            work: The function to call. Its result is returned.
            *arguments: What to call it with.

        >>> dt.Problem(dt.generate("star4"), 3, {}).interruptibly(pow, 2, 10)
        1024
        """
        with cancel_scope(lambda _: self.expired()), shielded(False):
            return wait_for(in_thread(work, *arguments))

    @cached_property
    def bounds(self) -> Ints:
        """The bound in force at each vertex: its own, or else δ."""
        return self.instance.degree_bounds(self.delta)

    @property
    def mst_weight(self) -> float:
        """The weight of the minimum spanning tree."""
        return self.instance._mst_figures[0]

    @property
    def points(self) -> Floats:
        """The coordinates. They give the costs only to an algorithm that `needs` the plane."""
        return self.instance.points

    @cached_property
    def costs(self) -> Costs:
        """Many costs at once: `costs.of(edges)`, or `costs.matrix()`."""
        return self.instance.costs

    def length(self, u: int, v: int) -> float:
        """The cost of the edge between two vertices, or inf if there is none.

        Args:
            u: A vertex number.
            v: Another.

        >>> dt.Problem(dt.Instance([(0, 0), (3, 4)]), 2, {}).length(0, 1)
        5.0
        """
        return self.costs.length(u, v)

    @cached_property
    def mst(self) -> list[Edge]:
        """The edges of the minimum spanning tree."""
        return as_pairs(self.instance.mst)


@dataclass(frozen=True)
class Option:
    """A setting of an algorithm. The window and the command line build their controls from it.

    Args:
        name: Its keyword in `solve`, and its key in `problem.options`.
        title: What the window calls it.
        kind: "int", "float", "bool", "vertex", or "table" for a row of whole numbers a vertex.
        default: Its value when none is given.
        help: A sentence about it.
        low: The least value of a number.
        high: The greatest.
        fill: For a table, gives the one in force from n, δ and all the options.
        voids: For a switch, the objective whose guarantee is lost when it is on.

    >>> def star(problem):
    ...     hub = problem.options["hub"]
    ...     yield dt.Step("add", 1, "Join all.", add=[(hub, v) for v in range(3) if v != hub])
    >>> hub = Option("hub", "Hub", "vertex", 0)
    >>> mine = dt.Algorithm("star", "Star", star, ["join all to the hub"], options=[hub])
    >>> dt.solve([(0, 0), (5, 0), (1, 0)], mine, hub=2).edges
    [(0, 2), (1, 2)]
    """

    name: str
    title: str
    kind: Literal["int", "float", "bool", "vertex", "table"]
    default: Any
    help: str = ""
    low: float = 0
    high: float = 2**63 - 1
    fill: Callable[[int, int, Mapping[str, Any]], list[list[int]]] | None = None
    voids: str = ""

    def checked(self, value: Any, n: int) -> Any:
        """The value in its plain JSON form, or an error that says what was wanted.

        Args:
            value: What the user gave. None stands for the default.
            n: The number of vertices.

        >>> Option("tries", "Tries", "int", 10).checked(None, 5)
        10
        """
        if value is None:
            return self.default
        if self.kind == "table":
            return self._checked_table(value, n)
        if self.kind == "bool":
            if not isinstance(value, bool | np.bool_):
                raise DegtreeError(f"{self.name} must be true or false, not {brief(value)}.")
            return bool(value)
        whole = self.kind != "float"
        high = n - 1 if self.kind == "vertex" else self.high
        if (
            isinstance(value, bool)
            or not isinstance(value, numbers.Integral if whole else numbers.Real)
            or not self.low <= value <= high  # type: ignore[operator]
        ):
            noun = {"int": "a whole number", "float": "a number", "vertex": "a vertex"}[self.kind]
            span = f"from {self.low:,} to {high:,}" if high < 2**62 else f"of {self.low} or more"
            raise DegtreeError(f"{self.name} must be {noun} {span}, not {brief(value)}.")
        return int(value) if whole else float(value)  # type: ignore[call-overload]

    def _checked_table(self, value: Any, n: int) -> Any:
        try:
            table = np.asarray(value)
        except ValueError:
            table = np.empty(0)
        if table.ndim != 2 or len(table) != n or table.dtype.kind not in "iu" or table.min() < 1:
            raise DegtreeError(f"{self.name} must be {n} equal rows of whole numbers from 1 up.")
        return table.tolist()


SEED = Option("seed", "Seed", "int", 0, "The same seed gives the same run.")
ROOT = Option("root", "Root", "vertex", 0, "The vertex to start from.")
LEAF_ROOT = Option("root", "Root", "vertex", None, "By default, the MST's first leaf.")
TIME_LIMIT = Option(
    "time_limit", "Time limit (s)", "float", 60.0, "Then the best tree so far is returned.", 0, 1e9
)
STEP_LIMIT = Option("step_limit", "Limit on steps", "int", None, "The most steps to keep.", 1)


class Verdict(NamedTuple):
    """A referee's answer about a move. `best` holds for a tie with the chosen move too.

    `broke` names the rule that the move breaks, in words that are the same for every move that
    breaks it. It is empty for a best move.
    """

    allowed: bool
    best: bool
    text: str
    broke: str = ""


class Referee(Protocol):
    """Applies an algorithm's rule to any state: for candidate lists, questions and quizzes."""

    decides: str
    """The kind of the steps that it rules on."""

    def listing(self, state: State) -> Listing: ...

    def judge(self, state: State, add: Edge, remove: Edge | None) -> Verdict: ...


@dataclass(frozen=True)
class Algorithm:
    """An algorithm, and what the window and the command line say about it.

    Args:
        name: What `solve` and the command line call it.
        title: What the window calls it.
        run: A generator that takes a `Problem` and yields `Step`s, which leave a tree.
        pseudocode: The lines to which the steps refer.
        family: Its heading in lists.
        summary: Its idea, in a sentence.
        deltas: The δ that it serves. None means every δ from `least_delta`.
        objective: "weight" or "bottleneck".
        guarantee: What it guarantees, in words.
        ratios: The guaranteed factors over the MST's "weight" and "bottleneck". They are checked
            on every run, and claimed only where the triangle inequality holds.
        citation: Where it is from.
        options: Its settings, from which the window and the command line build their controls.
        referee: Applies its rule to any state, for candidate lists, "why not" and Predict.
        max_points: The most vertices that it takes.
        bounded: False if it may break δ.
        anytime: It watches `problem.expired()`, and ends with its best tree.
        slow: It may compute for long between two steps.
        proves: It finds the optimum of its objective.
        least_bound: The smallest own bound of a vertex that it obeys. With None it knows only δ.
        ratios_for: Gives the ratios from the least bound in force, where they depend on it.
        over_optimum: A guaranteed factor over the optimum of its objective.
        needs: Points in the "plane", a "complete" graph, or "any" costs.
        least_delta: The least δ that it serves.

    >>> def in_order(problem):
    ...     for v in range(1, problem.n):
    ...         yield dt.Step("add", 1, f"Join {v - 1} to {v}.", add=[(v - 1, v)])
    >>> mine = Algorithm("in-order", "In order", in_order, ["join each vertex to the next"])
    >>> dt.solve([(0, 0), (5, 0), (1, 0)], mine).weight
    9.0
    """

    name: str
    title: str
    run: Callable[[Problem], Steps | ProvingSteps]
    pseudocode: Sequence[str]
    family: str = "Your own"
    summary: str = ""
    deltas: tuple[int, ...] | None = None
    objective: Literal["weight", "bottleneck"] = "weight"
    guarantee: str = "none"
    ratios: Mapping[str, float] = field(default_factory=dict)
    citation: str = ""
    options: Sequence[Option] = ()
    referee: Referee | None = None
    max_points: int = MAX_POINTS
    bounded: bool = True
    anytime: bool = False
    slow: bool = False
    proves: bool = False
    least_bound: int | None = None
    ratios_for: Callable[[int], Mapping[str, float]] | None = None
    over_optimum: float | None = None
    needs: Literal["plane", "complete", "any"] = "plane"
    least_delta: int = 2

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Load a pickle. In old ones, the names `exact.exact` and `polish.polish` meant functions,
        and they now lead to those functions' modules."""
        if isinstance(run := state["run"], ModuleType):
            state["run"] = getattr(run, state["name"])
        vars(self).update(state)

    def serves(self, delta: int) -> bool:
        """Can it run at this δ?

        Args:
            delta: The degree bound.

        >>> dt.ALGORITHMS["kry"].serves(2)
        False
        """
        return delta >= self.least_delta if self.deltas is None else delta in self.deltas

    def obeys(self, instance: Instance) -> bool:
        """Can it run under the own bounds of an instance's vertices?

        Args:
            instance: An `Instance`, with or without bounds.

        >>> dt.ALGORITHMS["prim"].obeys(dt.generate("hubs"))
        True
        """
        if instance.bounds is None or not self.bounded:
            return True
        least = min(filter(None, instance.bounds))
        return self.least_bound is not None and self.least_bound <= least

    def promised(self, options: Mapping[str, Any], least: int | None = None) -> dict[str, float]:
        """The ratios that hold in the plane.

        Args:
            options: The options in force, since one may void a ratio.
            least: The least bound in force.

        >>> dt.ALGORITHMS["kry"].promised({})["weight"]
        1.5
        """
        ratios = self.ratios_for(least) if self.ratios_for and least else self.ratios
        void = {
            option.voids for option in self.options if option.voids and options.get(option.name)
        }
        return {measure: ratio for measure, ratio in ratios.items() if measure not in void}

    def promise(self, options: Mapping[str, Any], least: int | None = None) -> str:
        """The guarantee in the plane, in words.

        Args:
            options: The options in force.
            least: The least bound in force.

        >>> dt.ALGORITHMS["adoption"].promise({}, least=2)
        "weight ≤ 2 × the MST's"
        """
        if self.objective not in self.ratios:
            return self.guarantee
        if self.objective not in self.promised(options):
            return "none with these options"
        if not (self.ratios_for and least):
            return self.guarantee
        ratio = self.promised(options, least).get(self.objective)
        if ratio is None:
            return f"none with a bound of {least}"
        return f"{self.objective} ≤ {math.ceil(1000 * ratio) / 1000:g} × the MST's"

    @property
    def served(self) -> str:
        """The δ that it serves, in words."""
        if self.deltas is None:
            return f"δ ≥ {self.least_delta}"
        return "δ = " + ", ".join(map(str, self.deltas))

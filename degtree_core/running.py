"""Running an algorithm. `solve` and `trace` drain the same generator."""

import math
import numbers
import time
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from degtree_core.algorithms.branch_and_bound.audit import search_faults
from degtree_core.algorithms.low_degree.feasibility import tree_within_bounds
from degtree_core.algorithms.registry import ALGORITHMS, lookup
from degtree_core.cancelling import NO_TREE, cancel_scope, cancelled, check_cancelled, shielded
from degtree_core.errors import (
    Cycles,
    DegtreeError,
    InvalidRun,
    NoTreeFits,
    Stopped,
    Stuck,
    TimedOut,
    TooManySteps,
    brief,
)
from degtree_core.garbage import rare_collections
from degtree_core.geometry import trees
from degtree_core.geometry.points import MAX_POINTS, Edge, Ints, as_edges
from degtree_core.model.algorithm import (
    ROOT,
    SEED,
    STEP_LIMIT,
    TIME_LIMIT,
    Algorithm,
    Problem,
    Wanted,
)
from degtree_core.model.arguments import KEYWORDS, as_instance, by_name
from degtree_core.model.fit import check_connected, check_room, obstacle
from degtree_core.model.guarantees import broken_guarantees
from degtree_core.model.instance import Instance
from degtree_core.model.solution import (
    Proof,
    Solution,
    faults,
    measured,
    shape_faults,
)
from degtree_core.model.spelling import did_you_mean
from degtree_core.model.steps import SILENT, Step
from degtree_core.model.trace import Trace

MANY = 20_000
"""From this many vertices, a run holds back the garbage collector."""

IN_A_CYCLE = "got stuck in a cycle"

DEAD_ENDS = (Stuck, NoTreeFits, TooManySteps)
"""The endings whose steps `trace` keeps. `watch` keeps those of every ending."""


def solve(
    points: ArrayLike | Instance,
    algorithm: str | Algorithm = "dnls",
    delta: int = 3,
    **options: Any,
) -> Solution:
    """Run an algorithm and return its tree, as a `Solution`.

    It raises `NotConnected`, `NoTreeFits` or `Stuck` if there is no tree to return, and a
    `DegtreeError` for bad input.

    Args:
        points: An `Instance`, a networkx graph, or points as `Instance` takes them. Whatever
            `load` returns will do. It is never modified.
        algorithm: A name in `ALGORITHMS`, or an `Algorithm` of your own.
        delta: The most edges at a vertex that has no bound of its own; 2 asks for a path.
        **options: Four of them describe the instance. `weight` and `symmetrise` are for a networkx
            graph, as in `Instance.from_graph`. `bounds` maps the names of some vertices to their
            own bounds. `component` keeps the "largest" component, or that of a named vertex.
            Every algorithm accepts `seed` (0), `root` (an index, or else a name) and `time_limit`
            (seconds), and ignores the first two if it has no use for them. When the time is up,
            `mhc`, the polishers and the exact solvers return their best tree, and the others
            fail. The limit of the last four is 60 by default. `rpm` and `mhc` take `allele_rate`
            (2.0; higher makes more alleles 1). `rpm` takes `alleles`, a table to use instead of
            a random one. `mhc` takes `evaluations` (5000) and `restart_after` (250 failures).
            `branch-and-bound` takes `node_limit` (2000), and then returns its best tree.
            `kry` and `kry-b` take `printed_rule` (False), to score paths as the paper prints it.

    >>> plus = [(0, 0), (1, 0), (0, 1), (-1, 0), (0, -1)]
    >>> solve(plus, "dnls", delta=3).edges
    [(0, 2), (0, 3), (0, 4), (1, 2)]
    """
    instance, options = by_name(points, options, option_names(algorithm))
    return run(instance, algorithm, delta, options)


def trace(
    points: ArrayLike | Instance,
    algorithm: str | Algorithm = "dnls",
    delta: int = 3,
    **options: Any,
) -> Trace:
    """Like `solve`, but return a `Trace` of every step.

    A run that gets stuck, proves that no tree fits or reaches the limit on steps is returned
    too, so that it can be watched: see `Trace.stuck`.

    Args:
        points: An `Instance`, a networkx graph, or points as `Instance` takes them.
        algorithm: A name in `ALGORITHMS`, or an `Algorithm` of your own.
        delta: The most edges at a vertex that has no bound of its own.
        **options: As for `solve`, and `step_limit`. By default that is 1,000 steps for each
            vertex, but at least 100,000 and at most 20,000,000.

    >>> plus = [(0, 0), (1, 0), (0, 1), (-1, 0), (0, -1)]
    >>> [step.add for step in trace(plus, "dnls", delta=3) if step.kind == "swap"]
    [((1, 2),)]
    """
    instance, options = by_name(points, options, option_names(algorithm))
    return record(instance, algorithm, delta, options)


def check(solution: Solution | Trace) -> list[str]:
    """List what is wrong with a solution: nothing, for a tree within its bounds with true figures.

    It does not prove `optimal` again, except for a trace of "branch-and-bound". There it checks
    every node of the search, without the solver.

    Args:
        solution: A `Solution`, or a `Trace` that ends at one.

    >>> check(solve([(0, 0), (1, 0), (0, 1), (-1, 0)], "mst", delta=2))
    ['vertex 0 has degree 3, above δ = 2']
    """
    if isinstance(solution, Trace):
        return check(solution.solution) + search_faults(solution)
    if not isinstance(solution, Solution):
        raise DegtreeError(f"check takes a Solution or a Trace, not {brief(solution)}.")
    algorithm = ALGORITHMS.get(solution.algorithm)
    return faults(solution, algorithm.objective if algorithm else None)


def record(
    points: ArrayLike | Instance,
    algorithm: str | Algorithm,
    delta: int,
    options: Mapping[str, Any],
    wanted: Wanted = "words",
) -> Trace:
    """A run with its steps, even if it comes to a dead end. Any other failure is raised."""
    return _traced(points, lookup(algorithm), delta, options, wanted, DEAD_ENDS)


def watch(
    points: ArrayLike | Instance,
    algorithm: str | Algorithm,
    delta: int,
    options: Mapping[str, Any],
    wanted: Wanted = "words",
) -> Trace:
    """A run with its steps so far, however it ends. The trace's `status` and `stuck` say how.

    It raises only if the run is refused, or is stopped before its first step.
    """
    return _traced(points, lookup(algorithm), delta, options, wanted, (Exception,))


def run(
    points: ArrayLike | Instance, algorithm: str | Algorithm, delta: int, options: Mapping[str, Any]
) -> Solution:
    """A run's tree, with no steps kept. If there is none, the error's `status` says why."""
    return _Attempt(points, lookup(algorithm), delta, options, "tree").solution()


def option_names(algorithm: str | Algorithm) -> list[str]:
    return [option.name for option in lookup(algorithm).options]


def default_step_limit(n: int) -> int:
    return min(max(1000 * n, 100_000), 20_000_000)


def _traced(
    points: ArrayLike | Instance,
    algorithm: Algorithm,
    delta: int,
    options: Mapping[str, Any],
    wanted: Wanted,
    kept: tuple[type[Exception], ...],
) -> Trace:
    steps: list[Step] = []
    attempt = _Attempt(points, algorithm, delta, options, wanted, steps)
    try:
        return Trace(attempt.solution(), steps, algorithm.pseudocode)
    except kept as error:
        if isinstance(error, MemoryError) or (isinstance(error, Stopped) and not steps):
            raise
        failure = error if isinstance(error, DegtreeError) else _unexpected(algorithm, error)
    blockers = failure._overlays if isinstance(failure, Stuck) else ()
    steps.append(Step("phase", steps[-1].line if steps else 0, str(failure), overlays=blockers))
    with shielded():
        return Trace(attempt.so_far(), steps, algorithm.pseudocode, str(failure), failure.status)


def _unexpected(algorithm: Algorithm, error: Exception) -> DegtreeError:
    return DegtreeError(f"{algorithm.name} failed unexpectedly ({type(error).__name__}: {error}).")


class _Attempt:
    """One run of an algorithm. Making it checks the request, and `solution` runs it."""

    def __init__(
        self,
        points: ArrayLike | Instance,
        algorithm: Algorithm,
        delta: int,
        options: Mapping[str, Any],
        wanted: Wanted,
        kept: list[Step] | None = None,
    ) -> None:
        instance, delta = as_instance(points), checked_delta(delta)
        check_fit(algorithm, len(instance), delta)
        check_instance(algorithm, instance, delta)
        settings = settle(algorithm, len(instance), options)
        self._algorithm, self._kept = algorithm, kept
        self._problem = Problem(instance, delta, settings, wanted=wanted)
        self._seconds = settings.get(TIME_LIMIT.name, options.get(TIME_LIMIT.name))
        self._most_steps = options.get(STEP_LIMIT.name) or default_step_limit(len(instance))
        self._laid = as_edges(())
        """The edges of a first step that gave a whole tree as an array."""
        self._present: dict[Edge, bool] = {}
        """Whether each edge that a later step added or removed is there now."""

    def solution(self) -> Solution:
        algorithm, problem = self._algorithm, self._problem
        deadline = math.inf if self._seconds is None else time.monotonic() + self._seconds
        with (
            cancel_scope(self._has_steps_enough if algorithm.anytime else None, self._seconds),
            shielded(algorithm.anytime),
            rare_collections(problem.n >= MANY),
        ):
            try:
                proof = self._drain()
            except Stuck as failure:
                raise _explained(failure, algorithm, problem) from None
            except Stopped as stop:
                raise self._why_stopped(stop, time.monotonic() >= deadline) from None
            cut_short = algorithm.anytime and cancelled()  # perhaps before its guarantee held
        edges, name = self._edges(), algorithm.name
        wrong = shape_faults(problem.instance, edges, problem.delta if algorithm.bounded else None)
        if wrong:
            raise InvalidRun(f"{name} did not end with a valid tree: {'; '.join(wrong)}.")
        solution = self._measured(edges, proof, spans=True)
        for measure, most in ({} if cut_short else broken_guarantees(algorithm, solution)).items():
            message = f"{name} broke its bound: the {measure} is above {most} × the MST's."
            warnings.warn(message, RuntimeWarning, stacklevel=4 if self._kept is None else 5)
        return solution

    def so_far(self) -> Solution:
        """The edges at which a run that failed has stopped, with their figures."""
        return self._measured(self._edges())

    def _drain(self) -> Proof | None:
        """Take all the steps, and return what the algorithm has proved."""
        algorithm, kept, present = self._algorithm, self._kept, self._present
        # At the limit, an algorithm that can end early is asked to stop. It gets as many steps
        # again to do so.
        most = self._most_steps * (2 if algorithm.anytime else 1)
        steps = iter(algorithm.run(self._problem))
        while True:
            try:
                step = next(steps)
            except StopIteration as end:
                return end.value if isinstance(end.value, Proof) else None
            if kept is not None:
                if len(kept) >= most:
                    raise self._too_long()
                kept.append(step)
            for u, v in step.remove:
                present[(u, v) if u < v else (v, u)] = False
            if isinstance(step.add, np.ndarray) and not (len(self._laid) or present):
                self._laid = as_edges(step.add)
            else:
                for u, v in step.add:
                    present[(u, v) if u < v else (v, u)] = True
            if not (step is SILENT or algorithm.anytime):
                check_cancelled()

    def _has_steps_enough(self, _progress: float = 0.0) -> bool:
        return self._kept is not None and len(self._kept) >= self._most_steps

    def _too_long(self) -> TooManySteps:
        return TooManySteps(
            f"{self._algorithm.name} reached the limit of {self._most_steps:,} steps before it had "
            "a tree. It may never end; if it only needs longer, raise the option step_limit."
        )

    def _why_stopped(self, stop: Stopped, out_of_time: bool) -> DegtreeError:
        """Turn a Stopped into the error that names its cause: the limit on steps, the time limit,
        or Cancel. The code that raised it cannot tell these apart."""
        if not out_of_time and self._algorithm.anytime and self._has_steps_enough():
            return self._too_long()
        cause = f"ran out of time ({self._seconds:g} s)" if out_of_time else "was cancelled"
        text = str(stop).replace(NO_TREE, f"{self._algorithm.name} {cause} before it had a tree.")
        return TimedOut(text) if out_of_time else Stopped(text)

    def _edges(self) -> Ints:
        laid, present = self._laid, self._present
        touched = as_edges(list(present))
        added = touched[np.fromiter(present.values(), bool, len(present))]
        if len(laid) and len(touched):
            laid = laid[~trees.among(np.sort(laid, axis=1), touched, self._problem.n)]
        return np.vstack([laid, added])

    def _measured(self, edges: Ints, proof: Proof | None = None, spans: bool = False) -> Solution:
        algorithm, problem = self._algorithm, self._problem
        run = algorithm.name, problem.delta, problem.options, algorithm.objective
        return measured(problem.instance, edges, *run, proof, spans)


def _explained(failure: Stuck, algorithm: Algorithm, problem: Problem) -> DegtreeError:
    """A heuristic that is stuck cannot tell whether any tree fits, so try to find out."""
    if isinstance(failure, Cycles):  # its rule is at fault, and not the instance
        return Cycles(f"{algorithm.name} {IN_A_CYCLE}: {failure}")
    others = "exact" if way_on(algorithm.name) == "exact" else "polish, or exact"
    advice = (
        f"Getting stuck does not prove that no tree fits: try {others}, which finds one or proves "
        "that there is none; or raise δ."
    )
    try:
        if tree_within_bounds(problem) is not None:
            advice = "A tree does exist: polish or exact will find one."
    except NoTreeFits as proof:
        return proof
    except Stopped:
        pass
    explained = Stuck(f"{algorithm.name} got stuck: {failure} {advice}")
    explained._overlays, explained._algorithm = failure._overlays, algorithm.name
    return explained


def way_on(stuck: str) -> str:
    """The algorithm to go on with, after the one of this name has got stuck."""
    return "exact" if stuck in ("polish", "polish-b") else "polish"


def checked_delta(delta: Any) -> int:
    if isinstance(delta, bool) or not isinstance(delta, numbers.Integral) or int(delta) < 2:
        raise DegtreeError(f"δ (delta) must be a whole number of at least 2, not {brief(delta)}.")
    if int(delta) > MAX_POINTS:
        raise DegtreeError(f"δ (delta) must be at most {MAX_POINTS:,}.")
    return int(delta)


def check_fit(algorithm: Algorithm, n: int, delta: int) -> None:
    if not algorithm.serves(delta):
        others = ", ".join(name for name, other in ALGORITHMS.items() if other.serves(delta))
        raise DegtreeError(
            f"{algorithm.name} serves only {algorithm.served}, not δ = {delta}; "
            f"for that use {others}."
        )
    if n == 0:
        raise DegtreeError("There are no points: a tree needs at least one.")
    if n > algorithm.max_points:
        raise DegtreeError(
            f"{algorithm.name} takes at most {algorithm.max_points:,} points, to stay within "
            f"memory, and this instance has {n:,}."
        )


def check_instance(algorithm: Algorithm, instance: Instance, delta: int) -> None:
    """Refuse an instance that has no tree, or that the algorithm does not serve."""
    check_connected(instance)
    if algorithm.bounded:
        check_room(instance, delta)
    if cause := obstacle(algorithm, instance):
        others = ", ".join(
            name
            for name, other in ALGORITHMS.items()
            if other.bounded and other.serves(delta) and not obstacle(other, instance)
        )
        raise DegtreeError(f"{algorithm.name} {cause}; for this instance use {others}.")


def settle(algorithm: Algorithm, n: int, given: Mapping[str, Any]) -> dict[str, Any]:
    """Check the options, and return those that the algorithm uses, with defaults filled in."""
    known = {
        option.name: option for option in (SEED, ROOT, TIME_LIMIT, STEP_LIMIT, *algorithm.options)
    }
    for name, value in given.items():
        if name not in known:
            raise DegtreeError(
                f"{algorithm.name} has no option {brief(name)}; it takes {', '.join(known)}."
                + did_you_mean(name, [*known, *KEYWORDS, "delta", "algorithm"])
            )
        known[name].checked(value, n)
    return {option.name: option.checked(given.get(option.name), n) for option in algorithm.options}

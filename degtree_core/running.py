"""Running an algorithm. `solve` and `trace` drain the same generator."""

import gc
import numbers
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from degtree_core.algorithms.registry import ALGORITHMS, lookup
from degtree_core.cancelling import cancel_scope, cancelled, check_cancelled, shielded
from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry import trees
from degtree_core.geometry.points import MAX_POINTS, Edge, Ints, as_edges
from degtree_core.model.algorithm import ROOT, SEED, TIME_LIMIT, Algorithm, Problem, Wanted
from degtree_core.model.bounds import check_tree_exists
from degtree_core.model.instance import Instance
from degtree_core.model.solution import (
    TOLERANCE,
    Proof,
    Solution,
    faults,
    measured,
    ratio,
    shape_faults,
)
from degtree_core.model.steps import Step
from degtree_core.model.trace import Trace

MANY, RARELY = 20_000, 1_000_000


def solve(
    points: ArrayLike | Instance,
    algorithm: str | Algorithm = "dnls",
    delta: int = 3,
    **options: Any,
) -> Solution:
    """Run an algorithm and return its tree. `points` is never modified.

    Every algorithm accepts `seed`, `root` and `time_limit`; its row in ALGORITHMS lists the
    options that it uses.

    >>> plus = [(0, 0), (1, 0), (0, 1), (-1, 0), (0, -1)]
    >>> solve(plus, "dnls", delta=3).edges
    [(0, 2), (0, 3), (0, 4), (1, 2)]
    """
    return run(points, algorithm, delta, options)


def trace(
    points: ArrayLike | Instance,
    algorithm: str | Algorithm = "dnls",
    delta: int = 3,
    **options: Any,
) -> Trace:
    """Like `solve`, but keep every step."""
    return record(points, algorithm, delta, options)


def check(solution: Solution | Trace) -> list[str]:
    """What is wrong with a solution: empty for a spanning tree within δ with true figures."""
    if isinstance(solution, Trace):
        solution = solution.solution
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
    steps: list[Step] = []
    chosen = lookup(algorithm)
    return Trace(run(points, chosen, delta, options, steps, wanted), steps, chosen.pseudocode)


def run(
    points: ArrayLike | Instance,
    algorithm: str | Algorithm,
    delta: int,
    options: Mapping[str, Any],
    steps: list[Step] | None = None,
    wanted: Wanted = "words",
) -> Solution:
    chosen = lookup(algorithm)
    instance = _as_instance(points)
    delta = checked_delta(delta)
    check_fit(chosen, len(instance), delta)
    check_bounds(chosen, instance, delta)
    settings = settle(chosen, len(instance), options)
    limit = settings.get(TIME_LIMIT.name, options.get(TIME_LIMIT.name))
    problem = Problem(instance, delta, settings, wanted="tree" if steps is None else wanted)
    with cancel_scope(seconds=limit), shielded(chosen.anytime), _rare_collections(problem.n):
        edges, proof = _drain(chosen, problem, steps)
        cut_short = chosen.anytime and cancelled()  # perhaps before it had a tree with a guarantee
    wrong = shape_faults(instance, edges, delta if chosen.bounded else None)
    if wrong:
        raise DegtreeError(f"{chosen.name} did not end with a valid tree: {'; '.join(wrong)}.")
    solution = measured(
        instance, edges, chosen.name, delta, settings, chosen.objective, proof, spans=True
    )
    promised = {} if cut_short else chosen.promised(settings, int(problem.bounds.min()))
    for measure, most in promised.items():
        if ratio(solution, measure) > most * (1 + TOLERANCE):
            message = f"{chosen.name} broke its bound: the {measure} is above {most} × the MST's."
            warnings.warn(message, RuntimeWarning, stacklevel=3)
    return solution


@contextmanager
def _rare_collections(n: int) -> Iterator[None]:
    """Looking for cycles among a large run's objects, again and again, would take half its time."""
    before = gc.get_threshold()
    if n < MANY or not 0 < before[0] < RARELY:
        yield
        return
    gc.set_threshold(RARELY)
    try:
        yield
    finally:
        gc.set_threshold(*before)


def _as_instance(points: Any) -> Instance:
    """Whatever `load` returns will do."""
    if isinstance(points, Trace):
        points = points.solution
    if isinstance(points, Solution):
        return points.instance
    return points if isinstance(points, Instance) else Instance(points)


def _drain(
    algorithm: Algorithm, problem: Problem, kept: list[Step] | None
) -> tuple[Ints, Proof | None]:
    """The edges that the steps leave, and what the algorithm returns."""
    laid = as_edges(())
    present: dict[Edge, bool] = {}  # what has become of an edge since
    steps = iter(algorithm.run(problem))
    stopped = f"{algorithm.name} was cancelled or ran out of time before it had a tree."
    while True:
        try:
            step = next(steps)
        except StopIteration as end:
            proof = end.value if isinstance(end.value, Proof) else None
            return _changed(laid, present, problem.n), proof
        for u, v in step.remove:
            present[(u, v) if u < v else (v, u)] = False
        if isinstance(step.add, np.ndarray) and not (len(laid) or present):
            laid = as_edges(step.add)
        else:
            for u, v in step.add:
                present[(u, v) if u < v else (v, u)] = True
        if kept is not None:
            kept.append(step)
        if not (step.fine or algorithm.anytime):
            check_cancelled(stopped)


def _changed(laid: Ints, present: dict[Edge, bool], n: int) -> Ints:
    touched = as_edges(list(present))
    added = touched[np.fromiter(present.values(), bool, len(present))]
    if len(laid) and len(touched):
        laid = laid[~trees.among(np.sort(laid, axis=1), touched, n)]
    return np.vstack([laid, added])


def checked_delta(delta: Any) -> int:
    if isinstance(delta, bool) or not isinstance(delta, numbers.Integral) or int(delta) < 2:
        raise DegtreeError(f"δ (delta) must be a whole number of at least 2, not {brief(delta)}.")
    if int(delta) > MAX_POINTS:
        raise DegtreeError(f"δ (delta) must be at most {MAX_POINTS:,}; 5 already bounds nothing.")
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


def check_bounds(algorithm: Algorithm, instance: Instance, delta: int) -> None:
    if instance.bounds is None or not algorithm.bounded:
        return
    check_tree_exists(instance.degree_bounds(delta))
    if not algorithm.obeys(instance):
        others = ", ".join(
            name
            for name, other in ALGORITHMS.items()
            if other.bounded and other.serves(delta) and other.obeys(instance)
        )
        what = (
            f"a bound below {algorithm.least_bound}"
            if algorithm.least_bound
            else "a vertex's own bound"
        )
        raise DegtreeError(f"{algorithm.name} cannot obey {what}; for these bounds use {others}.")


def settle(algorithm: Algorithm, n: int, given: Mapping[str, Any]) -> dict[str, Any]:
    """Check the options, and return those that the algorithm uses, with defaults filled in."""
    known = {option.name: option for option in (SEED, ROOT, TIME_LIMIT, *algorithm.options)}
    for name, value in given.items():
        if name not in known:
            raise DegtreeError(
                f"{algorithm.name} has no option {brief(name)}; it takes {', '.join(known)}."
            )
        known[name].checked(value, n)
    return {option.name: option.checked(given.get(option.name), n) for option in algorithm.options}

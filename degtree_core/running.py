"""Running an algorithm. `solve` and `trace` drain the same generator."""

import gc
import numbers
import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from degtree_core.algorithms.registry import ALGORITHMS, lookup
from degtree_core.errors import DegtreeError, Stopped, brief
from degtree_core.geometry import trees
from degtree_core.geometry.points import MAX_POINTS, Edge, Ints, as_edges
from degtree_core.jit import watching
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

Watcher = Callable[[float], bool]
"""Told often what share of the work is done; answers True to cancel."""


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
    return run(points, algorithm, delta, options, None)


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
    row = ALGORITHMS.get(solution.algorithm)
    return faults(solution, row.objective if row else None)


def record(
    points: ArrayLike | Instance,
    algorithm: str | Algorithm,
    delta: int,
    options: Mapping[str, Any],
    watcher: Watcher | None = None,
    wanted: Wanted = "words",
) -> Trace:
    steps: list[Step] = []
    row = lookup(algorithm)
    return Trace(run(points, row, delta, options, steps, watcher, wanted), steps, row.pseudocode)


def run(
    points: ArrayLike | Instance,
    algorithm: str | Algorithm,
    delta: int,
    options: Mapping[str, Any],
    steps: list[Step] | None,
    watcher: Watcher | None = None,
    wanted: Wanted = "words",
) -> Solution:
    row = lookup(algorithm)
    instance = _as_instance(points)
    delta = checked_delta(delta)
    check_fit(row, len(instance), delta)
    check_bounds(row, instance, delta)
    settings = settle(row, len(instance), options)
    limit = settings.get(TIME_LIMIT.name, options.get(TIME_LIMIT.name))
    deadline = time.monotonic() + (float("inf") if limit is None else limit)

    def expired() -> bool:
        return bool(watcher and watcher(problem.progress)) or time.monotonic() > deadline

    problem = Problem(instance, delta, settings, expired, "tree" if steps is None else wanted)
    watched = watcher is not None or limit is not None
    with watching(expired if watched and not row.anytime else None), _rare_collections(problem.n):
        edges, proof = _drain(row, problem, steps, watched)
    wrong = shape_faults(instance, edges, delta if row.bounded else None)
    if wrong:
        raise DegtreeError(f"{row.name} did not end with a valid tree: {'; '.join(wrong)}.")
    solution = measured(
        instance, edges, row.name, delta, settings, row.objective, proof, spans=True
    )
    cut_short = row.anytime and expired()  # perhaps before it had a tree with a guarantee
    promised = {} if cut_short else row.promised(settings, int(problem.bounds.min()))
    for measure, most in promised.items():
        if ratio(solution, measure) > most * (1 + TOLERANCE):
            message = f"{row.name} broke its bound: the {measure} is above {most} × the MST's."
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
    row: Algorithm, problem: Problem, kept: list[Step] | None, watched: bool
) -> tuple[Ints, Proof | None]:
    """The edges that the steps leave, and what the algorithm returns."""
    laid = as_edges(())
    present: dict[Edge, bool] = {}  # what has become of an edge since
    steps = iter(row.run(problem))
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
        if watched and not step.fine and problem.expired() and not row.anytime:
            raise Stopped(f"{row.name} was cancelled or ran out of time before it had a tree.")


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


def check_fit(row: Algorithm, n: int, delta: int) -> None:
    if not row.serves(delta):
        others = ", ".join(name for name, other in ALGORITHMS.items() if other.serves(delta))
        raise DegtreeError(
            f"{row.name} serves only {row.served}, not δ = {delta}; for that use {others}."
        )
    if n == 0:
        raise DegtreeError("There are no points: a tree needs at least one.")
    if n > row.max_points:
        raise DegtreeError(
            f"{row.name} takes at most {row.max_points:,} points, to stay within memory, "
            f"and this instance has {n:,}."
        )


def check_bounds(row: Algorithm, instance: Instance, delta: int) -> None:
    if instance.bounds is None or not row.bounded:
        return
    check_tree_exists(instance.degree_bounds(delta))
    if not row.obeys(instance):
        others = ", ".join(
            name
            for name, other in ALGORITHMS.items()
            if other.bounded and other.serves(delta) and other.obeys(instance)
        )
        what = f"a bound below {row.least_bound}" if row.least_bound else "a vertex's own bound"
        raise DegtreeError(f"{row.name} cannot obey {what}; for these bounds use {others}.")


def settle(row: Algorithm, n: int, given: Mapping[str, Any]) -> dict[str, Any]:
    """Check the options, and return those that the algorithm uses, with defaults filled in."""
    known = {option.name: option for option in (SEED, ROOT, TIME_LIMIT, *row.options)}
    for name, value in given.items():
        if name not in known:
            raise DegtreeError(
                f"{row.name} has no option {brief(name)}; it takes {', '.join(known)}."
            )
        known[name].checked(value, n)
    return {option.name: option.checked(given.get(option.name), n) for option in row.options}

"""Running an algorithm. `solve` and `trace` drain the same generator."""

import gc
import numbers
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from degtree_core.algorithms.low_degree.feasibility import tree_within_bounds
from degtree_core.algorithms.registry import ALGORITHMS, lookup
from degtree_core.cancelling import cancel_scope, cancelled, check_cancelled, shielded
from degtree_core.errors import DegtreeError, NoTreeFits, Stopped, Stuck, brief
from degtree_core.geometry import trees
from degtree_core.geometry.points import MAX_POINTS, Edge, Ints, as_edges
from degtree_core.model.algorithm import ROOT, SEED, TIME_LIMIT, Algorithm, Problem, Wanted
from degtree_core.model.fit import check_connected, check_room, obstacle
from degtree_core.model.graphs import is_graph
from degtree_core.model.guarantees import broken_guarantees
from degtree_core.model.instance import Instance
from degtree_core.model.solution import (
    Proof,
    Solution,
    faults,
    measured,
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
    """Run an algorithm and return its tree, as a `Solution`.

    It raises `NotConnected`, `NoTreeFits` or `Stuck` if there is no tree to return, and a
    `DegtreeError` for bad input.

    Args:
        points: An `Instance`, a networkx graph, or points as `Instance` takes them. Whatever
            `load` returns will do. It is never modified.
        algorithm: A name in `ALGORITHMS`, or an `Algorithm` of your own.
        delta: The most edges at a vertex that has no bound of its own; 2 asks for a path.
        **options: Every algorithm accepts `seed` (0), `root` (a vertex number) and `time_limit`
            (seconds), and ignores the first two if it has no use for them. When the time is up,
            `mhc`, the polishers and the exact solvers return their best tree, and the others
            fail. The limit of the last four is 60 by default. `rpm` and `mhc` take `allele_rate`
            (2.0; higher makes more alleles 1). `rpm` takes `alleles`, a table to use instead of
            a random one. `mhc` takes `evaluations` (5000) and `restart_after` (250 failures).
            `kry` and `kry-b` take `printed_rule` (False), to score paths as the paper prints it.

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
    """Like `solve`, but return a `Trace` of every step.

    A run that starts but ends with no tree is returned too, so that it can be watched: see
    `Trace.stuck`.

    Args:
        points: An `Instance`, a networkx graph, or points as `Instance` takes them.
        algorithm: A name in `ALGORITHMS`, or an `Algorithm` of your own.
        delta: The most edges at a vertex that has no bound of its own.
        **options: As for `solve`.

    >>> plus = [(0, 0), (1, 0), (0, 1), (-1, 0), (0, -1)]
    >>> [step.add for step in trace(plus, "dnls", delta=3) if step.kind == "swap"]
    [((1, 2),)]
    """
    return record(points, algorithm, delta, options)


def check(solution: Solution | Trace) -> list[str]:
    """List what is wrong with a solution: nothing, for a tree within its bounds with true figures.

    It does not prove `optimal` again.

    Args:
        solution: A `Solution`, or a `Trace` that ends at one.

    >>> check(solve([(0, 0), (1, 0), (0, 1), (-1, 0)], "mst", delta=2))
    ['vertex 0 has degree 3, above δ = 2']
    """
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
    """A run with its steps. One that ends with no tree is kept too, with the reason in `stuck`."""
    steps: list[Step] = []
    chosen = lookup(algorithm)
    solution, failure = _attempt(points, chosen, delta, options, steps, wanted)
    if failure:
        steps.append(Step("phase", steps[-1].line if steps else 0, str(failure)))
    return Trace(solution, steps, chosen.pseudocode, str(failure or ""))


def run(
    points: ArrayLike | Instance, algorithm: str | Algorithm, delta: int, options: Mapping[str, Any]
) -> Solution:
    solution, failure = _attempt(points, lookup(algorithm), delta, options, None, "tree")
    if failure:
        raise failure
    return solution


def _attempt(
    points: ArrayLike | Instance,
    algorithm: Algorithm,
    delta: int,
    options: Mapping[str, Any],
    steps: list[Step] | None,
    wanted: Wanted,
) -> tuple[Solution, DegtreeError | None]:
    """Where a run ends, and the reason if that is not at a tree within the bounds."""
    instance, delta, name = _as_instance(points), checked_delta(delta), algorithm.name
    check_fit(algorithm, len(instance), delta)
    check_instance(algorithm, instance, delta)
    settings = settle(algorithm, len(instance), options)
    limit = settings.get(TIME_LIMIT.name, options.get(TIME_LIMIT.name))
    problem = Problem(instance, delta, settings, wanted=wanted)
    with cancel_scope(seconds=limit), shielded(algorithm.anytime), _rare_collections(problem.n):
        edges, ending = _drain(algorithm, problem, steps)
        cut_short = algorithm.anytime and cancelled()  # perhaps before its guarantee held
        if isinstance(ending, DegtreeError):
            partial = measured(instance, edges, name, delta, settings, algorithm.objective)
            return partial, _explained(ending, algorithm, problem)
    wrong = shape_faults(instance, edges, delta if algorithm.bounded else None)
    if wrong:
        raise DegtreeError(f"{name} did not end with a valid tree: {'; '.join(wrong)}.")
    solution = measured(
        instance, edges, name, delta, settings, algorithm.objective, ending, spans=True
    )
    for measure, most in ({} if cut_short else broken_guarantees(algorithm, solution)).items():
        message = f"{name} broke its bound: the {measure} is above {most} × the MST's."
        warnings.warn(message, RuntimeWarning, stacklevel=4)
    return solution, None


def _explained(failure: DegtreeError, algorithm: Algorithm, problem: Problem) -> DegtreeError:
    """A heuristic that is stuck cannot tell whether any tree fits, so try to find out."""
    if not isinstance(failure, Stuck):
        return failure
    others = "exact" if algorithm.name.startswith("polish") else "polish, or exact"
    advice = (
        f"A tree may still exist: try {others}, which finds one or proves that there is none; "
        "or raise δ."
    )
    try:
        if tree_within_bounds(problem) is not None:
            advice = "A tree does exist: polish or exact will find one."
    except NoTreeFits as proof:
        return proof
    except Stopped:
        pass
    return Stuck(f"{algorithm.name} got stuck: {failure} {advice}")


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
    if is_graph(points):
        return Instance.from_graph(points)
    return points if isinstance(points, Instance) else Instance(points)


def _drain(
    algorithm: Algorithm, problem: Problem, kept: list[Step] | None
) -> tuple[Ints, Proof | Stuck | NoTreeFits | None]:
    """The edges that the steps leave, and what the algorithm returns, or why it has no tree."""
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
        except (Stuck, NoTreeFits) as failure:
            return _changed(laid, present, problem.n), failure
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
    known = {option.name: option for option in (SEED, ROOT, TIME_LIMIT, *algorithm.options)}
    for name, value in given.items():
        if name not in known:
            raise DegtreeError(
                f"{algorithm.name} has no option {brief(name)}; it takes {', '.join(known)}."
            )
        known[name].checked(value, n)
    return {option.name: option.checked(given.get(option.name), n) for option in algorithm.options}

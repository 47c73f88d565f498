"""The Lagrangian bound: its value for given multipliers, the best ones, and a step towards them."""

import math
import numbers
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from degtree_core.algorithms.branch_and_bound import bounding
from degtree_core.algorithms.branch_and_bound.bounding import PenalisedMST, TreeFamily
from degtree_core.algorithms.exact.branch_and_cut.highs import Solver
from degtree_core.algorithms.iterative_relaxation.program import SpanningTreeLP
from degtree_core.costs.graph import check_edge_count
from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry import trees
from degtree_core.geometry.points import MAX_COORDINATE, Floats
from degtree_core.model.arguments import as_instance
from degtree_core.model.fit import check_connected
from degtree_core.model.instance import Instance
from degtree_core.running import checked_delta

ASCENT_STEPS, MOST_ROUNDS = 300, 40
FEW = 12
"""On more vertices than this, the search for the best multipliers is narrower."""

LEAST_GAIN = 0.2
"""A hint closes at least this share of the gap to the best bound, so that a few hints get there."""


def lagrangian_bound(
    points: ArrayLike | Instance,
    multipliers: Mapping[Any, float] | Sequence[float],
    delta: int = 3,
) -> float:
    """A lower bound on the weight of every tree within the bounds, from multipliers λ ≥ 0.

    It is the weight of the MST when the edge u–v costs c + λ(u) + λ(v), less each vertex's λ times
    its degree bound. It is not rounded up, though on whole costs it may be.

    Args:
        points: An `Instance`, a networkx graph, or up to 5,000 points.
        multipliers: By vertex number or label, where those left out are 0; or one for each vertex.
        delta: The most edges at a vertex that has no bound of its own.

    >>> plus = [(0, 0), (3, 0), (0, 4), (-3, 0)]
    >>> lagrangian_bound(plus, {}, delta=2), lagrangian_bound(plus, {0: 1}, delta=2)
    (10.0, 11.0)
    """
    instance = as_instance(points)
    n, bounds = len(instance), instance.degree_bounds(checked_delta(delta))
    if n == 0:
        raise DegtreeError("There are no points: a tree needs at least one.")
    values = checked_multipliers(instance, multipliers)
    check_connected(instance)
    tree = instance.mst
    if values.any():
        check_edge_count(instance.costs.edge_count)
        edges = instance.costs.edges()
        penalised = instance.costs.of(edges) + values[edges[:, 0]] + values[edges[:, 1]]
        tree = Instance.from_edges(n, edges, penalised).mst
    overload = trees.degrees(n, tree) - bounds
    return math.fsum([*instance.costs.of(tree).tolist(), *(values * overload).tolist()])


def checked_multipliers(instance: Instance, given: Any) -> Floats:
    """One multiplier for each vertex, or an error that names the one at fault."""
    n = len(instance)
    if not isinstance(given, Mapping):
        if np.ndim(given) != 1 or len(given) != n:
            raise DegtreeError(
                f"Give the multipliers as a dict such as {{0: 2}}, or as a list of {n:,} numbers."
            )
        given = dict(enumerate(given))
    values = np.zeros(n)
    for key, value in given.items():
        v = _vertex(instance, key)
        is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
        if not (is_number and 0 <= value <= MAX_COORDINATE):
            raise DegtreeError(
                f"The multiplier of vertex {instance.label(v)} must be a finite number of 0 or "
                f"more, not {brief(value)}."
            )
        values[v] = value
    return values


def _vertex(instance: Instance, key: Any) -> int:
    if isinstance(key, int | np.integer) and not isinstance(key, bool) and 0 <= key < len(instance):
        return int(key)
    named = [v for v in range(len(instance)) if instance.label(v) == key]
    if len(named) != 1:
        raise DegtreeError(
            f"A multiplier is given for {brief(key)}, which names no single vertex: use a number "
            f"from 0 to {len(instance) - 1:,}."
        )
    return named[0]


def greatest_bound(instance: Instance, delta: int) -> float:
    """The best bound over all real multipliers, which is the linear program's value. It is
    infinite if that has no solution."""
    with closing(SpanningTreeLP(instance.costs, instance.degree_bounds(delta))) as lp:
        return lp.value if lp.solve() else math.inf


def best_multipliers(instance: Instance, delta: int, unit: float, optimum: float) -> PenalisedMST:
    """Multiples of `unit` with as high a bound as can be found, for a small instance.

    The search ends once the bound proves `optimum`, the weight of the optimal tree. To learn
    whether it does, ask `bounding.reaches`.
    """
    family = TreeFamily(instance, instance.degree_bounds(delta))
    best = family.under(np.zeros(len(instance)))
    seen = [best]
    for tried in _trials(family, seen, unit, optimum):
        if bounding.reaches(instance, best.bound, optimum):
            break
        seen.append(tried)
        best = tried if tried.bound > best.bound else best
    return bounding.simplified(family, best)


def _trials(
    family: TreeFamily, seen: list[PenalisedMST], unit: float, optimum: float
) -> Iterator[PenalisedMST]:
    """Subgradient steps, the LP's multipliers rounded, and then cutting planes near those. The
    caller adds each trial to `seen`.

    Every tree that was seen caps the bound by a linear function of the multipliers. An integer
    program finds the multipliers with the highest cap, until no cap is above the best bound.
    """
    yield from bounding.ascend(family, seen[0], optimum, unit, ASCENT_STEPS)
    n, costs, nothing = len(family.bounds), family.instance.costs, np.zeros(0)
    with closing(SpanningTreeLP(costs, family.bounds)) as lp:
        if not lp.solve():
            return
        yield (start := family.under(bounding.multiples(lp.multipliers, unit)))
    centre, reach = np.rint(start.multipliers / unit), 40 if n <= FEW else 3
    with closing(Solver(scale=1, whole_costs=False)) as solver:
        model, columns = solver.model, np.arange(n + 1, dtype=np.int32)
        model.setOptionValue("solver", "choose")
        model.setOptionValue("mip_max_nodes", 200 if n <= FEW else 1)
        lower, upper = np.r_[np.maximum(centre - reach, 0), -np.inf], np.r_[centre + reach, np.inf]
        model.addCols(n + 1, np.r_[np.zeros(n), -1], lower, upper, 0, nothing, nothing, nothing)
        model.changeColsIntegrality(n, columns[:n], np.ones(n, np.uint8))
        capped: set[bytes] = set()
        for _ in range(MOST_ROUNDS if n <= FEW else MOST_ROUNDS // 2):
            for one in seen:
                if (key := one.overload.tobytes()) not in capped:
                    capped.add(key)
                    most = (costs.weight(one.edges) - start.bound) / unit
                    model.addRow(-np.inf, most, n + 1, columns, np.r_[-one.overload, 1.0])
            cap = -solver.estimate(10**6)
            if not cap > (max(one.bound for one in seen) - start.bound) / unit + 1e-6:
                return
            counts = np.maximum(model.getSolution().col_value[:n], 0)
            yield family.under(bounding.multiples(counts * unit, unit))


def raising_step(
    family: TreeFamily, now: PenalisedMST, best: PenalisedMST, unit: float
) -> PenalisedMST | None:
    """Multipliers with a higher bound than `now`, of which as few as possible have moved.

    It tries one vertex, then the whole subgradient, then the way to the `best` multipliers, since
    the first two can stall below the best bound, or zigzag towards it in tiny steps.
    """
    rounding = family.instance.costs.rounding(now.bound)
    enough = now.bound + max(rounding, LEAST_GAIN * (best.bound - now.bound))
    slope = np.where((now.multipliers > 0) | (now.overload > 0), np.sign(now.overload), 0)
    singles = [np.where(np.arange(len(slope)) == v, slope, 0) for v in np.flatnonzero(slope)]
    for ways in (singles, [slope]):
        found = [_line_search(family, now, way * unit, unit) for way in ways]
        if found and (top := max(found, key=lambda one: one.bound)).bound > enough:
            return top
    return best if best.bound > now.bound + rounding else None


def _line_search(family: TreeFamily, now: PenalisedMST, way: Floats, unit: float) -> PenalisedMST:
    """Go along `way` in strides that double and then halve, for as long as the bound rises."""
    stride, growing = 1, True
    while stride:
        moved = np.maximum(now.multipliers + stride * way, 0)
        tried = family.under(bounding.multiples(moved, unit))
        if rises := tried.bound > now.bound + family.instance.costs.rounding(now.bound):
            now = tried
        growing = growing and rises and stride < 2**50
        stride = stride * 2 if growing else stride // 2
    return now

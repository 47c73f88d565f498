"""The Lagrangian bound of a small graph, by Kruskal's algorithm on the penalised costs.

With multipliers λ ≥ 0, the edge u–v costs c + λ(u) + λ(v). No tree within the bounds b is lighter
than the MST under those costs, less Σ λ(v) b(v).
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from degtree_core.geometry.points import Edge, Floats, Ints, as_pairs
from degtree_core.model.instance import Instance
from degtree_core.model.words import DIGITS, Words

PATIENCE = 4
"""After this many subgradient steps that do not raise the bound, the step size is halved."""


class PenalisedMST(NamedTuple):
    """The MST under some multipliers, and the bound that it gives.

    `edges` are in the order in which Kruskal's algorithm takes them. `overload` is each vertex's
    degree less its bound, which is the subgradient.
    """

    multipliers: Floats
    edges: list[Edge]
    overload: Ints
    bound: float

    @property
    def fits(self) -> bool:
        return bool(self.overload.max() <= 0)

    @property
    def nonzero(self) -> dict[int, float]:
        return {v: value for v, value in enumerate(self.multipliers.tolist()) if value}


class TreeFamily:
    """The spanning trees that hold every forced edge and no forbidden one."""

    def __init__(
        self,
        instance: Instance,
        bounds: Ints,
        forced: Sequence[Edge] = (),
        forbidden: Sequence[Edge] = (),
    ) -> None:
        """The forced edges must hold no cycle."""
        self.instance, self.bounds = instance, bounds
        self.forced, self.forbidden = list(forced), list(forbidden)
        decided = {*forced, *forbidden}
        free = [link for link in as_pairs(instance.costs.edges()) if link not in decided]
        self._edges = self.forced + free
        self._ends = np.array(self._edges, dtype=np.intp).reshape(-1, 2)
        self._costs = instance.costs.of(self._ends)

    def penalised_mst(self, multipliers: Floats) -> PenalisedMST | None:
        """Forced edges come first, and ties go by index. None if the family has no tree."""
        n, first = len(self.bounds), len(self.forced)
        penalised = self._costs + multipliers[self._ends[:, 0]] + multipliers[self._ends[:, 1]]
        order = (penalised[first:].argsort(kind="stable") + first).tolist()
        component, members = list(range(n)), [[v] for v in range(n)]
        rows: list[int] = []
        for row in [*range(first), *order]:
            u, v = self._edges[row]
            kept, gone = component[u], component[v]
            if kept != gone:
                for vertex in members[gone]:
                    component[vertex] = kept
                members[kept] += members[gone]
                rows.append(row)
                if len(rows) == n - 1:
                    break
        if len(rows) < n - 1:
            return None
        overload = np.bincount(self._ends[rows].ravel(), minlength=n) - self.bounds
        bound = math.fsum([*self._costs[rows].tolist(), *(multipliers * overload).tolist()])
        return PenalisedMST(multipliers, [self._edges[row] for row in rows], overload, bound)

    def under(self, multipliers: Floats) -> PenalisedMST:
        """As `penalised_mst`, for a family that is known to have a tree."""
        found = self.penalised_mst(multipliers)
        assert found is not None
        return found


def multiplier_unit(instance: Instance) -> float:
    """Multipliers are multiples of this, so that what is shown is what is used: ½ on whole costs,
    and otherwise the last digit to which costs are written."""
    words = Words(instance)
    if words.decimals is not None:
        return 10.0**-words.decimals / (2 if words.exact else 1)
    typical = typical_cost(instance)
    return 10.0 ** (math.floor(math.log10(typical)) - DIGITS + 1)


def typical_cost(instance: Instance) -> float:
    """The median size of the MST's costs other than 0, or 1 if there are none."""
    sizes = abs(instance.costs.of(instance.mst))
    return float(np.median(sizes[sizes > 0])) if sizes.any() else 1.0


def multiples(values: Floats, unit: float) -> Floats:
    """The nearest multiples of the unit, as the floats that their decimals stand for."""
    counts = np.rint(values / unit)
    rounded: Floats = counts / round(1 / unit) if 1e-15 < unit < 1 else counts * unit
    return rounded


def rounded_up(instance: Instance, bound: float) -> float:
    """Round a lower bound up if all costs are whole, since every tree's weight is whole then."""
    return float(math.ceil(bound)) if instance.costs.whole else bound


def reaches(instance: Instance, bound: float, weight: float) -> bool:
    """Does this bound show that no tree is lighter than `weight`?"""
    return weight < math.inf and (
        rounded_up(instance, bound) >= weight - instance.costs.rounding(weight)
    )


def ascend(
    family: TreeFamily, start: PenalisedMST, target: float, unit: float, steps: int
) -> Iterator[PenalisedMST]:
    """Subgradient steps towards a bound of `target`. Each raises the multipliers of the vertices
    with too many edges, and lowers those of the vertices with room."""
    here, exact, best, size, stalled = start, start.multipliers, start.bound, 2.0, 0
    for _ in range(steps):
        way = np.where((exact > 0) | (here.overload > 0), here.overload, 0)
        if not way.any() or size < 1e-3:
            return
        exact = np.maximum(exact + size * max(target - here.bound, unit) / (way @ way) * way, 0)
        yield (here := family.under(multiples(exact, unit)))
        best, stalled = (here.bound, 0) if here.bound > best else (best, stalled + 1)
        if stalled == PATIENCE:
            size, stalled = size / 2, 0


def simplified(family: TreeFamily, found: PenalisedMST) -> PenalisedMST:
    """Replace multipliers by zeros, or else by whole numbers, if the bound stays as high. They are
    easier to check by hand."""
    for v, value in found.nonzero.items():
        for easier in dict.fromkeys((0, math.floor(value), math.ceil(value))):
            multipliers = found.multipliers.copy()
            multipliers[v] = easier
            if (tried := family.under(multipliers)).bound >= found.bound:
                found = tried
                break
    return found

"""Smaller costs under which all spanning trees rank as they did.

People write a huge cost for "no edge". Beside 10¹⁶, floating point cannot tell 1 from 2, and a
linear program is lost long before that. But suppose that each cost is q·M + r, where M is more
than the r of a whole tree can differ by. Then trees rank by their sum of q, and next by their sum
of r, and any other M that is large enough ranks them alike.
"""

import math

import numpy as np

from degtree_core.costs.base import Costs
from degtree_core.costs.graph import GraphCosts
from degtree_core.geometry.points import Floats

HUGE = 1e8
"""Costs below this size need no help."""


def has_huge_costs(costs: Costs) -> bool:
    return max(costs.highest, -costs.lowest) >= HUGE


def compressed(costs: Costs) -> Costs:
    """Smaller costs that rank all spanning trees alike, or else the same object."""
    if not isinstance(costs, GraphCosts) or not has_huge_costs(costs):
        return costs
    values, which = np.unique(costs.cost, return_inverse=True)
    smaller = _compressed(values, costs.n - 1)
    if smaller.max() > np.abs(values).max() / 2:
        return costs
    return GraphCosts(costs.start, costs.neighbour, smaller[which])


def _compressed(values: Floats, edge_count: int) -> Floats:
    """Values from 0 up, whose sums of `edge_count` terms rank as those of `values` do."""
    largest = float(np.abs(values).max())
    if largest == 0:
        return values
    powers = range(math.floor(math.log10(largest)), 3, -1)
    for unit in (largest, *(float(10**power) for power in powers)):
        multiples = np.rint(values / unit)
        if np.abs(multiples).max() > HUGE:
            break
        remainders = values - multiples * unit
        if unit > 1000 * edge_count * np.ptp(remainders) and unit > 1:
            remainders = _compressed(remainders, edge_count) if np.ptp(remainders) else 0 * values
            smaller_unit = edge_count * remainders.max() or 1.0
            smaller: Floats = (multiples - multiples.min()) * (2 * smaller_unit) + remainders
            return smaller
    shifted: Floats = values - values.min()
    return shifted

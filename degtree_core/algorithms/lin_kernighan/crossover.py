"""The best of two trees, by partition crossover (Whitley, Hains and Howe, 2009).

The edges that only one of the trees has fall into components. A vertex has all such edges in one
of them, so whichever tree each component is taken from, every degree is that of one of the trees.
"""

import numpy as np

from degtree_core.cancelling import check_cancelled
from degtree_core.costs.base import Costs
from degtree_core.geometry import trees
from degtree_core.geometry.points import Ints


def crossover(costs: Costs, tree: Ints, other: Ints) -> Ints:
    """The lighter tree, with each part of the other that saves weight and leaves it a tree."""
    n, (tree, other) = costs.n, sorted((tree, other), key=costs.weight)
    shared = trees.among(tree, other, n)
    edges = np.vstack([tree[~shared], other[~trees.among(other, tree, n)]])
    taken = np.arange(len(edges)) < len(edges) // 2
    part = trees.components(n, edges)[1][edges[:, 0]]
    sign = np.where(taken, 1, -1)
    saving, surplus = np.bincount(part, sign * costs.of(edges)), np.bincount(part, sign)
    count, joined = trees.components(n, tree[shared])
    for one in np.flatnonzero((saving > 0) & (surplus == 0)):
        check_cancelled()
        trial = taken ^ (part == one)
        if trees.components(count, joined[edges[trial]])[0] == 1:
            taken = trial
    return np.vstack([tree[shared], edges[taken]])

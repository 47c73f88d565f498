"""What blocks a swap search that has no allowed swap left."""

from contextlib import closing
from itertools import islice

from degtree_core.algorithms.swaps.rules import IGNORE_LOCKS
from degtree_core.algorithms.swaps.search.best_swap import SwapSearch
from degtree_core.algorithms.swaps.tree import Swap, SwapTree
from degtree_core.model.steps import Overlay

MOST_LOOKED_AT = 200


def blocked_swaps(tree: SwapTree) -> list[Overlay]:
    """For each overloaded vertex, the lightest swap that would relieve it, and the ends of its
    new edge that have no room for it."""
    lightest: dict[int, Swap] = {}
    with closing(SwapSearch(tree, IGNORE_LOCKS).ranked()) as swaps:
        for swap in islice(swaps, MOST_LOOKED_AT):
            for v in filter(tree.overloaded, swap.lowered):
                lightest.setdefault(v, swap)
    raised = {v for swap in lightest.values() for v in swap.raised}
    full = sorted(v for v in raised if tree.degree[v] >= tree.bound[v])
    edges = sorted({swap.into for swap in lightest.values()})
    return [
        Overlay("accent", "would relieve an overloaded vertex", edges),
        Overlay("focus", "would leave", sorted({swap.out for swap in lightest.values()})),
        Overlay("focus", "has no room for the new edge", (), full),
    ]

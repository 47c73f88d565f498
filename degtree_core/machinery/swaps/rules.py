"""Which swaps an algorithm may take. One small rule covers them all.

A swap scores +1 for each overloaded vertex whose degree falls, and pays `toll` for each closed
vertex whose degree rises. It is allowed when the score is at least `need`.
"""

from collections.abc import Container
from dataclasses import dataclass

from degtree_core.machinery.swaps.tree import Swap, SwapTree

FORBIDDEN = 9
"""A toll that no swap can pay."""


@dataclass(frozen=True)
class Rule:
    need: int
    toll: int
    locks: bool = False
    """With locks, only a locked or semi-locked vertex is ever closed."""

    def closed(self, tree: SwapTree, locked: Container[int], v: int) -> bool:
        return tree.degree[v] >= tree.delta and (not self.locks or v in locked)

    def score(self, tree: SwapTree, locked: Container[int], swap: Swap) -> int:
        relieved = sum(tree.degree[v] > tree.delta for v in swap.lowered)
        return relieved - self.toll * sum(self.closed(tree, locked, v) for v in swap.raised)


LOWER_EXCESS = Rule(need=1, toll=1)
KEEP_EXCESS = Rule(need=0, toll=1)
RESPECT_LOCKS = Rule(need=1, toll=FORBIDDEN, locks=True)

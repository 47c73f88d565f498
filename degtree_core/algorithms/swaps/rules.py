"""Which swaps an algorithm allows.

A swap scores 1 for each overloaded vertex whose degree falls, and loses `penalty` for each closed
vertex whose degree rises. It is allowed when the score is at least `need`.
"""

from collections.abc import Container
from dataclasses import dataclass

from degtree_core.algorithms.swaps.tree import Swap, SwapTree

FORBIDDEN = 9
"""A penalty that no swap can make up for."""


@dataclass(frozen=True)
class Rule:
    need: int
    penalty: int
    locks: bool = False
    """With locks, only a locked or semi-locked vertex is ever closed."""

    def closed(self, tree: SwapTree, locked: Container[int], v: int) -> bool:
        return tree.degree[v] >= tree.bound[v] and (not self.locks or v in locked)

    def score(self, tree: SwapTree, locked: Container[int], swap: Swap) -> int:
        relieved = sum(map(tree.overloaded, swap.lowered))
        return relieved - self.penalty * sum(self.closed(tree, locked, v) for v in swap.raised)


LOWER_EXCESS = Rule(need=1, penalty=1)
KEEP_EXCESS = Rule(need=0, penalty=1)
RESPECT_LOCKS = Rule(need=1, penalty=FORBIDDEN, locks=True)
IGNORE_LOCKS = Rule(need=1, penalty=0, locks=True)
"""DNLS's neighbourhood before any vertex is locked."""

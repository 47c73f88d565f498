"""DNLS with its semi-locks, or all its locks, turned off. Both can cycle, which is their lesson."""

from collections.abc import Mapping
from dataclasses import replace
from types import MappingProxyType

from degtree_core.algorithms.swaps.user_rule import EdgeSwap, SwapState
from degtree_core.algorithms.swaps.user_search import swap_search
from degtree_core.model.algorithm import Algorithm
from degtree_core.model.steps import LOCKED

FAMILY = "Edge swaps"


def _raises_no_locked_vertex(swap: EdgeSwap, state: SwapState) -> bool:
    return not any(v in state.marks for v in swap.raised)


def _lock_while_overloaded(swap: EdgeSwap, state: SwapState) -> dict[int, str | None]:
    return {v: LOCKED if state.degree[v] - 1 > state.bound[v] else None for v in swap.lowered}


NO_SEMI_LOCKS = replace(
    swap_search(
        "dnls-no-semi-locks", allowed=_raises_no_locked_vertex, marks=_lock_while_overloaded
    ),
    title="DNLS without semi-locks",
    pseudocode=(
        "T ← MST; every vertex is unlocked",
        "while some vertex is overloaded:",
        "    list the swaps that lower an overloaded vertex's degree, and do not raise the degree "
        "of a locked vertex",
        "    make the one that leaves T lightest",
        "    lock each vertex whose degree fell, or unlock it if it is within δ",
        "return T",
    ),
    family=FAMILY,
    summary="A relieved vertex that is within δ may be overloaded again, so it can cycle.",
)
NO_LOCKS = replace(
    swap_search("dnls-no-locks"),
    title="DNLS without locks",
    family=FAMILY,
    summary="Any swap may be undone by the next, so it can cycle.",
)
VARIANTS: Mapping[str, Algorithm] = MappingProxyType(
    {one.name: one for one in (NO_SEMI_LOCKS, NO_LOCKS)}
)

"""Each swap search as a student carries it out: its rule in words, and its exercises' length."""

from collections.abc import Mapping
from typing import NamedTuple

from degtree_core.algorithms.statements import (
    KEEPING,
    LOCKED_LIMIT,
    LOCKING,
    RELIEVE,
    SEMI_LOCKED_LIMIT,
    SHARED_END,
    UNLOCKED_LIMIT,
)
from degtree_core.algorithms.swaps.choices import (
    Chooser,
    LeastBottleneck,
    LeastExcess,
    LighterOrLower,
    Lightest,
    LightestUnlocked,
)


class ByHand(NamedTuple):
    rule: tuple[str, ...]
    extra_swaps: Mapping[int, Mapping[int, int]]
    """At a δ and from a number of vertices up: how many swaps an exercise has beyond its excess."""


_SWAP = (
    "A vertex is overloaded if it has more edges than {bound}. Start from the minimum spanning "
    "tree, and swap until no vertex is overloaded.",
    "A swap removes one edge, which leaves two components, and rejoins them with a new edge. Its "
    "change in weight is the new {noun} minus the old.",
)
_EXCESS = "The excess is how many edges too many the overloaded vertices have, added up."
_LIGHTEST = "take the one that leaves the tree lightest."

BY_HAND: Mapping[type[Chooser], ByHand] = {
    LightestUnlocked: ByHand(
        (
            *_SWAP,
            f"{RELIEVE} {LOCKED_LIMIT} {SEMI_LOCKED_LIMIT} {UNLOCKED_LIMIT}",
            SHARED_END,
            f"Of the swaps that these rules allow, {_LIGHTEST}",
            f"Every vertex starts unlocked. {LOCKING} {KEEPING}",
        ),
        {2: {6: 1, 13: 3, 17: 4}, 3: {8: 1}},  # a swap overloads a neighbour
    ),
    LeastExcess: ByHand(
        (*_SWAP, _EXCESS, "Take a swap that leaves the least excess, whatever it weighs."),
        {2: {7: -1}},  # one swap relieves two vertices
    ),
    Lightest: ByHand((*_SWAP, _EXCESS, f"Of the swaps that lower the excess, {_LIGHTEST}"), {}),
    LeastBottleneck: ByHand(
        (
            *_SWAP,
            _EXCESS,
            "Of the swaps that lower the excess, take the one that leaves the least bottleneck: "
            f"the greatest {{noun}} of any edge in the tree. If several do, {_LIGHTEST}",
        ),
        {},
    ),
    LighterOrLower: ByHand(
        (
            *_SWAP,
            _EXCESS,
            "Of the swaps that do not raise the excess, find the one that leaves the tree "
            "lightest. If its change in weight is below zero, take it.",
            f"Otherwise, of the swaps that lower the excess, {_LIGHTEST}",
        ),
        {2: {10: 1}},  # one swap is a free saving
    ),
}

"""Repeated points. The MST is found among the distinct points, and the copies are then chained
in."""

from typing import NamedTuple

import numpy as np

from degtree_core.cancelling import check_cancelled
from degtree_core.geometry.neighbours import Neighbours
from degtree_core.geometry.points import Flags, Floats, Ints, lengths
from degtree_core.geometry.trees import components, in_order

NEIGHBOURS = 10


class Copies(NamedTuple):
    """`links` joins each copy to the next one. `last` is the last copy of each first one."""

    firsts: Ints
    last: Ints
    links: Ints


def find_copies(points: Floats) -> Copies | None:
    """None if no point repeats. Hashing picks out the few that may, and only they are sorted."""
    x, y = (points + 0.0).view(np.uint64).T  # adding 0.0 makes −0.0 the same as 0.0
    hashes = (x ^ (x >> np.uint64(32))) * np.uint64(0x9E3779B97F4A7C15) + y
    if (np.diff(np.sort(hashes)) != 0).all():
        return None
    order = np.argsort(hashes)
    shared = np.diff(hashes[order]) == 0
    order = np.sort(order[np.r_[shared, False] | np.r_[False, shared]])
    order = order[np.lexsort((points[order, 1], points[order, 0]))]
    repeats = (points[order[1:]] == points[order[:-1]]).all(axis=1)
    last = np.arange(len(points))
    last[order[np.r_[True, ~repeats]]] = order[np.r_[~repeats, True]]
    links = np.column_stack([order[:-1][repeats], order[1:][repeats]])
    return Copies(np.delete(np.arange(len(points)), links[:, 1]), last, links)


def with_copies(points: Floats, copies: Copies, edges: Ints) -> Ints:
    """String each point's copies into a chain, and deal its edges in turn to the two ends.

    `edges` is the MST of the first copies, numbered among themselves.
    """
    repeated = copies.last[copies.firsts] != copies.firsts
    ends = copies.firsts[_in_turn(points[copies.firsts], edges, repeated)].ravel()
    every_other = np.sort(ends * len(ends) + np.arange(len(ends)))[1::2] % max(len(ends), 1)
    ends[every_other] = copies.last[ends[every_other]]
    return np.vstack([ends.reshape(-1, 2), copies.links])


def _in_turn(points: Floats, edges: Ints, repeated: Flags) -> Ints:
    """The MST's edges in the order in which they are dealt out.

    Any order gives an MST, but stored runs and lessons start from the one that this gives.
    Components grow in rounds. In each, all but the largest take their shortest edge, if it is
    shorter than the radius of each of their points, the distance to its 10th nearest. When under a
    quarter can, a few radii widen; if too many would have to, all components go ahead.
    """
    n, k = len(points), NEIGHBOURS
    left = in_order(edges, n)
    left = left[np.argsort(lengths(points, left), kind="stable")]
    count, component, dealt = n, np.arange(n), []
    finder = Neighbours(points, component)
    index, span, radius = finder.nearest(component, k)
    rows = [(component, index, span)]
    while np.bincount(left.ravel(), minlength=n)[repeated].max(initial=0) > 1:
        check_cancelled()
        shortest = np.full(count, len(left))
        np.minimum.at(shortest, component[left].ravel(), np.arange(len(left)).repeat(2))
        growing = np.arange(count) != np.bincount(component).argmax()
        unsure = radius <= lengths(points, left[shortest])[component]
        going = growing & (np.bincount(component[unsure], minlength=count) == 0)
        if going.sum() * 4 < count:
            sources = np.flatnonzero((radius <= _seen_exits(rows, component)) & growing[component])
            if len(sources) * k <= 2 * n:
                k *= 3
                index, span, radius[sources] = finder.nearest(sources, k)
                rows.append((sources, index, span))
                continue
            going = growing
        taken = np.bincount(shortest[going], minlength=len(left)) > 0
        dealt.append(left[taken])
        count, merged = components(count, component[left[taken]])
        component, left = merged[component], left[~taken]
    return np.vstack([*dealt, left])


def _seen_exits(rows: list[tuple[Ints, Ints, Floats]], component: Ints) -> Floats:
    """For each point, the shortest way out of its component that some row of neighbours shows."""
    least = np.full(len(component), np.inf)
    for sources, index, span in rows:
        row, column = np.nonzero(component[index] != component[sources, None])
        for ends in (sources[row], index[row, column]):
            np.minimum.at(least, component[ends], span[row, column])
    return least[component]

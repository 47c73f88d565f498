"""A lower bound on the bottleneck, from the cut vertices of the graph of short edges.

Keep only the edges up to some cost. If taking out a cut vertex leaves more components than it may
have edges, no tree fits. A component behind a cut vertex is a dead end, in which a tree must have
a leaf; so no tree fits either if there are more dead ends than the bounds allow leaves.
"""

from typing import Literal, NamedTuple

import numpy as np

from degtree_core.algorithms.lin_kernighan.candidates import (
    candidates,
    cheapest_first,
    grouped,
    nearest_pairs,
)
from degtree_core.cancelling import check_cancelled, until_cancelled
from degtree_core.geometry import trees
from degtree_core.geometry.points import Ints
from degtree_core.jit import expect, kernel
from degtree_core.model.algorithm import Problem

ROUNDS = 12


class Component(NamedTuple):
    """Vertices from which every short edge to the others leads to the cut vertex."""

    cut_vertex: int
    vertices: Ints


class LowerBound(NamedTuple):
    """No tree within the bounds has a bottleneck below `length`, and why. At inf there is none."""

    length: float
    reason: Literal["mst", "leaf", "cut vertex", "dead ends"]
    components: tuple[Component, ...] = ()


def bottleneck_lower_bound(problem: Problem) -> LowerBound:
    """The highest bound that is found before the time runs out."""
    best = LowerBound(problem.costs.bottleneck(problem.instance.mst), "mst")
    with until_cancelled():
        best = max(best, _leaf_bound(problem), key=lambda lower_bound: lower_bound.length)
        pairs = candidates(problem)
        for _ in range(ROUNDS):
            lower_bound = _last_obstacle(problem, pairs, best.length)
            if lower_bound is None:
                break
            # The obstacle was found among the candidates. It stands in the whole graph up to
            # the cheapest edge of all that leads out of one of its components.
            exits = np.vstack([_cheapest_exit(problem, one) for one in lower_bound.components])
            length = float(problem.costs.of(exits).min(initial=np.inf))
            if length > best.length:
                best = lower_bound._replace(length=length)
            if length >= lower_bound.length:
                break
            pairs = cheapest_first(problem.costs, np.vstack([pairs, exits]))
    return best


def _leaf_bound(problem: Problem) -> LowerBound:
    """The bound that comes from leaves: a vertex with a bound of 1 needs an edge to a vertex with a
    higher bound, and the dearest of those cheapest edges is the bound."""
    leaf = problem.bounds == 1
    if not leaf.any():
        return LowerBound(-np.inf, "leaf")
    reach = problem.costs.nearest(np.flatnonzero(leaf), 4, np.flatnonzero(~leaf))[1].min(axis=1)
    alone = np.flatnonzero(leaf)[[reach.argmax()]]
    return LowerBound(float(reach.max()), "leaf", (Component(-1, alone),))


def _cheapest_exit(problem: Problem, component: Component) -> Ints:
    """The cheapest edge out of a component that avoids its cut vertex, as an array of one or no
    rows."""
    outside = np.ones(problem.n, dtype=bool)
    outside[component.vertices] = outside[component.cut_vertex] = False
    # Asking for a few guards against the k-d tree rounding a near tie the other way.
    pairs = nearest_pairs(problem.costs, component.vertices, np.flatnonzero(outside), 4)
    return problem.costs.cheapest_first(pairs)[:1]


def _last_obstacle(problem: Problem, pairs: Ints, known: float) -> LowerBound | None:
    """Bisect for the longest edges that leave an obstacle, if those up to `known` leave one."""
    span = problem.costs.of(pairs)
    first, order = grouped(problem.n, pairs.ravel())
    near = pairs[:, ::-1].ravel()[order]
    expect(5e-5 * len(pairs) if problem.n > 1000 else 0.0, _depth_first)

    low, high, found = int(np.searchsorted(span, known, side="right")), len(pairs) + 1, None
    count = low
    while low < high:
        check_cancelled()
        stop = first[:-1] + trees.degrees(problem.n, pairs[:count])
        if obstacle := _obstacle(problem, first, stop, near):
            found = obstacle._replace(length=span.item(count) if count < len(span) else np.inf)
            low = count + 1
        else:
            high = count
        count = (low + high) // 2
    return found


def _obstacle(problem: Problem, first: Ints, stop: Ints, near: Ints) -> LowerBound | None:
    """Why no tree fits in the connected graph in which v has the neighbours near[first:stop]."""
    n, bounds, root = problem.n, problem.bounds, 0
    number, lowest, parent, size = (np.empty(n, dtype=np.intp) for _ in range(4))
    for _ in range(2):  # the second time from a cut vertex, so that every component is a subtree
        number[:] = -1
        _depth_first(first.copy(), stop, near, root, number, lowest, parent, size)
        tops = np.flatnonzero((parent >= 0) & (lowest >= number[parent]))
        component_count = np.bincount(parent[tops], minlength=n) + (parent >= 0)
        if component_count.max() < 2:
            return None
        root = int(np.where(component_count > 1, component_count - bounds, -np.inf).argmax())
        if parent[root] < 0:
            break
    order = np.argsort(number)

    def components(chosen: Ints) -> tuple[Component, ...]:
        return tuple(
            Component(parent.item(v), order[number[v] : number[v] + size[v]]) for v in chosen
        )

    tops = tops[np.argsort(number[tops])]
    if component_count[root] > bounds[root]:
        behind = tops[parent[tops] == root]
        return LowerBound(
            0.0, "cut vertex", components(behind[np.argsort(size[behind])][: bounds[root]])
        )
    # A dead end has no cut vertex inside it. One with a bound of 1 inside needs no further leaf.
    inmost = tops[np.append(number[tops[1:]], n) >= number[tops] + size[tops]]
    forced = np.append(0, (bounds[order] == 1).cumsum())
    inmost = inmost[forced[number[inmost] + size[inmost]] == forced[number[inmost]]]
    free_leaves = 2 + int((bounds - 2).sum())
    if len(inmost) > free_leaves:
        return LowerBound(
            0.0, "dead ends", components(inmost[np.argsort(size[inmost])][: free_leaves + 1])
        )
    return None


@kernel(allocates=False, views=True)
def _depth_first(
    cursor: Ints,
    stop: Ints,
    near: Ints,
    root: int,
    number: Ints,
    lowest: Ints,
    parent: Ints,
    size: Ints,
) -> None:
    """Hopcroft and Tarjan's search. It numbers the vertices in the order that it meets them.

    `lowest[v]` is the lowest number that an edge from v's subtree reaches. If that is no lower
    than the parent's, the parent is the subtree's only way out.
    """
    v, count = root, 1
    number[v], lowest[v], parent[v] = 0, 0, -1
    while v >= 0:
        if cursor[v] < stop[v]:
            w = near[cursor[v]]
            cursor[v] += 1
            if number[w] < 0:
                number[w], lowest[w], parent[w] = count, count, v
                v, count = w, count + 1
            else:
                lowest[v] = min(lowest[v], number[w])
        else:
            size[v] = count - number[v]
            if parent[v] >= 0:
                lowest[parent[v]] = min(lowest[parent[v]], lowest[v])
            v = parent[v]

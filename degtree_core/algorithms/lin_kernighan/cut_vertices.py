"""A lower bound on the bottleneck, from the cut vertices of the graph of short edges.

Keep only the edges up to some length. If taking out one vertex, a gate, leaves more pieces than
the gate may have edges, no tree fits. A piece behind a gate is a dead end, in which a tree must
have a leaf; so no tree fits either if there are more dead ends than the bounds allow leaves.
"""

from typing import Literal, NamedTuple

import numpy as np

from degtree_core.algorithms.lin_kernighan.candidates import (
    candidates,
    grouped,
    nearest_pairs,
    shortest_first,
)
from degtree_core.cancelling import check_cancelled, until_cancelled
from degtree_core.geometry import trees
from degtree_core.geometry.points import Ints, lengths
from degtree_core.jit import expect, kernel
from degtree_core.model.algorithm import Problem

ROUNDS = 12


class Piece(NamedTuple):
    """Vertices from which every short edge to the others leads to the gate."""

    gate: int
    vertices: Ints


class Floor(NamedTuple):
    """No tree within the bounds has a bottleneck below `length`, and why."""

    length: float
    reason: Literal["mst", "leaf", "gate", "dead ends"]
    pieces: tuple[Piece, ...] = ()


def bottleneck_floor(problem: Problem) -> Floor:
    """The highest bound that is found before the time runs out."""
    best = Floor(trees.bottleneck(problem.points, problem.instance.mst), "mst")
    with until_cancelled():
        best = max(best, _leaf_floor(problem), key=lambda floor: floor.length)
        pairs = candidates(problem)
        for _ in range(ROUNDS):
            floor = _last_obstacle(problem, pairs, best.length)
            if floor is None:
                break
            # The obstacle was found among the candidates. It stands in the complete graph up
            # to the shortest edge of all that leads out of one of its pieces.
            exits = np.array([_shortest_exit(problem, piece) for piece in floor.pieces])
            length = float(lengths(problem.points, exits).min())
            if length > best.length:
                best = floor._replace(length=length)
            if length >= floor.length:
                break
            pairs = shortest_first(problem.points, np.vstack([pairs, exits]))
    return best


def _leaf_floor(problem: Problem) -> Floor:
    """A vertex with a bound of 1 must reach one with a higher bound."""
    leaf = problem.bounds == 1
    pairs = nearest_pairs(problem.points, np.flatnonzero(leaf), np.flatnonzero(~leaf), 4)
    if not len(pairs):
        return Floor(0.0, "leaf")
    reach = lengths(problem.points, pairs).reshape(int(leaf.sum()), -1).min(axis=1)
    alone = np.flatnonzero(leaf)[[reach.argmax()]]
    return Floor(float(reach.max()), "leaf", (Piece(-1, alone),))


def _shortest_exit(problem: Problem, piece: Piece) -> Ints:
    outside = np.ones(problem.n, dtype=bool)
    outside[piece.vertices] = outside[piece.gate] = False
    # Asking for a few guards against the k-d tree rounding a near tie the other way.
    pairs = nearest_pairs(problem.points, piece.vertices, np.flatnonzero(outside), 4)
    shortest: Ints = pairs[lengths(problem.points, pairs).argmin()]
    return shortest


def _last_obstacle(problem: Problem, pairs: Ints, known: float) -> Floor | None:
    """Bisect for the longest edges that leave an obstacle, if those up to `known` leave one."""
    span = lengths(problem.points, pairs)
    first, order = grouped(problem.n, pairs.ravel())
    near = pairs[:, ::-1].ravel()[order]
    expect(5e-5 * len(pairs) * (problem.n > 1000), _depth_first)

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


def _obstacle(problem: Problem, first: Ints, stop: Ints, near: Ints) -> Floor | None:
    """Why no tree fits in the connected graph in which v has the neighbours near[first:stop]."""
    n, bounds, root = problem.n, problem.bounds, 0
    number, lowest, parent, size = (np.empty(n, dtype=np.intp) for _ in range(4))
    for _ in range(2):  # the second time from a gate, so that every piece is a subtree
        number[:] = -1
        _depth_first(first.copy(), stop, near, root, number, lowest, parent, size)
        tops = np.flatnonzero((parent >= 0) & (lowest >= number[parent]))
        piece_count = np.bincount(parent[tops], minlength=n) + (parent >= 0)
        if piece_count.max() < 2:
            return None
        root = int(np.where(piece_count > 1, piece_count - bounds, -np.inf).argmax())
        if parent[root] < 0:
            break
    order = np.argsort(number)

    def pieces(chosen: Ints) -> tuple[Piece, ...]:
        return tuple(Piece(parent.item(v), order[number[v] : number[v] + size[v]]) for v in chosen)

    tops = tops[np.argsort(number[tops])]
    if piece_count[root] > bounds[root]:
        behind = tops[parent[tops] == root]
        return Floor(0.0, "gate", pieces(behind[np.argsort(size[behind])][: bounds[root]]))
    # A dead end has no gate inside it. One with a bound of 1 inside needs no further leaf.
    inmost = tops[np.append(number[tops[1:]], n) >= number[tops] + size[tops]]
    forced = np.append(0, (bounds[order] == 1).cumsum())
    inmost = inmost[forced[number[inmost] + size[inmost]] == forced[number[inmost]]]
    free_leaves = 2 + int((bounds - 2).sum())
    if len(inmost) > free_leaves:
        return Floor(0.0, "dead ends", pieces(inmost[np.argsort(size[inmost])][: free_leaves + 1]))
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

"""From a problem and a tree to the arrays on which the kernels work."""

import numpy as np

from degtree_core.algorithms.lin_kernighan.candidates import candidates, grouped
from degtree_core.algorithms.lin_kernighan.moves import Graph
from degtree_core.algorithms.lin_kernighan.tour import Tour
from degtree_core.algorithms.lin_kernighan.tree import Tree
from degtree_core.cancelling import check_cancelled
from degtree_core.geometry import trees
from degtree_core.geometry.points import Ints, lengths
from degtree_core.model.algorithm import Problem

ROOM_TO_GROW = 8
"""However high its bound, one search takes a vertex to twice its degree and this many, at most."""


def needs_path(problem: Problem) -> bool:
    return bool(problem.bounds.max() <= 2)


def as_graph(problem: Problem, edges: Ints) -> Graph:
    n, points, pairs = problem.n, problem.points, candidates(problem)
    source, near, length = pairs.ravel(), pairs[:, ::-1].ravel(), lengths(points, pairs).repeat(2)
    # A path has two ends whatever they cost. At the price of a fairly long edge, the dummy is a
    # candidate only in the moves that are likely to need it.
    at = int(0.9 * len(length))
    end_cost = np.where(problem.bounds == 1, -np.inf, length[at])
    if needs_path(problem):
        source = np.concatenate([source[:at], np.arange(n), source[at:]])
        near = np.concatenate([near[:at], np.full(n, n), near[at:]])
        length = np.concatenate([length[:at], np.full(n, length[at]), length[at:]])
    check_cancelled()
    first, order = grouped(n + 1, source)
    weight, (x, y) = float(lengths(points, edges).sum()), points.T.copy()
    return Graph(x, y, first, near[order], length[order], end_cost, 64 * weight, 1e-11 * weight)


def as_tour(problem: Problem, path: Ints, depth: int) -> Tour:
    n = problem.n
    order = np.append(trees.rooted(n, path, trees.first_leaf(n, path)).order, n)
    return Tour(order, np.argsort(order), plan=np.zeros(6 * depth + 8, dtype=np.intp))


def as_tree(problem: Problem, edges: Ints) -> Tree:
    n, degree = problem.n, trees.degrees(problem.n, edges)
    bound = np.minimum(problem.bounds, 2 * degree + ROOM_TO_GROW)
    first = np.append(0, (bound + 1).cumsum())
    around = np.zeros(first[-1], dtype=np.intp)
    filled = np.arange(first[-1]) < (first[:-1] + degree).repeat(bound + 1)
    around[filled] = edges[:, ::-1].ravel()[grouped(n, edges.ravel())[1]]
    parent = np.array(trees.rooted(n, edges, 0).parent, dtype=np.intp)
    return Tree(parent, first, around, degree, bound, np.zeros_like(degree), np.zeros_like(degree))


def edges_of(state: Tour | Tree) -> Ints:
    if isinstance(state, Tour):
        dummy = state.place[-1]
        row = np.concatenate([state.order[dummy + 1 :], state.order[:dummy]])
        return np.column_stack([row[:-1], row[1:]])
    below = np.flatnonzero(state.parent >= 0)
    return np.column_stack([below, state.parent[below]])

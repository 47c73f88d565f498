"""From a problem and a tree to the arrays on which the kernels work."""

from functools import singledispatch
from typing import Any

import numpy as np

from degtree_core.algorithms.lin_kernighan.candidates import Guide, grouped
from degtree_core.algorithms.lin_kernighan.moves import Coordinates, NeighbourLists
from degtree_core.algorithms.lin_kernighan.tour import Tour
from degtree_core.algorithms.lin_kernighan.tree import Tree
from degtree_core.cancelling import check_cancelled
from degtree_core.costs.base import Costs
from degtree_core.costs.plane import PlaneCosts
from degtree_core.geometry import trees
from degtree_core.geometry.points import Ints
from degtree_core.model.algorithm import Problem

ROOM_TO_GROW = 8
"""However high its bound, one search takes a vertex to twice its degree and this many, at most."""


def needs_path(problem: Problem) -> bool:
    return bool(problem.bounds.max() <= 2)


@singledispatch
def _for_kernels(costs: Costs) -> Any:
    return costs.space()


@_for_kernels.register
def _(costs: PlaneCosts) -> Coordinates:
    return Coordinates(*costs.points.T.copy())


def as_graph(problem: Problem, edges: Ints, guide: Guide) -> NeighbourLists:
    n, costs, multiplier = problem.n, problem.costs, np.append(guide.multipliers, 0.0)
    own = costs.of(guide.pairs)
    penalised = own + multiplier[guide.pairs].sum(axis=1)
    order = np.argsort(penalised, kind="stable")
    pairs, cost = guide.pairs[order], own[order].repeat(2)
    source, near = pairs.ravel(), pairs[:, ::-1].ravel()
    # A path has two ends whatever they cost. Giving the dummy's edges a fairly high cost makes it a
    # candidate only in the moves that are likely to need it.
    dear = penalised[order[int(0.9 * len(order))]]
    end_cost = np.where(problem.bounds == 1, -np.inf, dear)
    if needs_path(problem):
        at = 2 * np.searchsorted(penalised[order], dear + guide.multipliers)
        source, near = np.insert(source, at, np.arange(n)), np.insert(near, at, n)
        cost = np.insert(cost, at, dear)
    check_cancelled()
    first, order = grouped(n + 1, source)
    size = np.abs(costs.of(edges))
    weight = float(size[np.isfinite(size)].sum())
    surcharge = 64 * (weight + float(np.abs(own).max() + np.abs(dear))) or 1.0
    least_saving = max(1e-11 * weight, 1e-14 * surcharge)
    lists = first, near[order], cost[order]
    return NeighbourLists(
        _for_kernels(costs), n, *lists, multiplier, end_cost, surcharge, least_saving
    )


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

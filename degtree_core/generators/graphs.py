"""Graphs with whole costs."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from degtree_core.costs.graph import GraphCosts
from degtree_core.generators.special import FIELD
from degtree_core.geometry.points import Floats

DEAREST, DEAREST_AT_HUB = 20, 7
LEFT_OUT = 0.25
"""The chance that a sparse graph lacks an edge of its lattice."""


class GeneratedGraph(NamedTuple):
    costs: GraphCosts
    points: Floats | None = None


GraphMaker = Callable[[np.random.Generator, int], GeneratedGraph]


def _symmetric(rng: np.random.Generator, n: int, low: int, high: int) -> Floats:
    upper = np.triu(rng.integers(low, high, (n, n), endpoint=True), 1).astype(float)
    matrix: Floats = upper + upper.T
    return matrix


def random_costs(rng: np.random.Generator, n: int) -> GeneratedGraph:
    """A complete graph, with a range of costs wide enough that few are tied."""
    return GeneratedGraph(GraphCosts.of_matrix(_symmetric(rng, n, 1, max(99, n * n))))


def star_costs(rng: np.random.Generator, n: int) -> GeneratedGraph:
    """A complete graph in which the edges of vertex 0 are cheaper than all others."""
    dearest = max(99, n * n)
    matrix = _symmetric(rng, n, dearest // 3 + 1, dearest)
    matrix[0] = matrix[:, 0] = rng.integers(1, dearest // 3, n, endpoint=True)
    return GeneratedGraph(GraphCosts.of_matrix(matrix))


def sparse_graph(rng: np.random.Generator, n: int) -> GeneratedGraph:
    """Most of a triangular lattice, so that no edges cross.

    A path that snakes along the rows is always kept, so a tree exists at every δ. The edges at a
    few hubs are kept too, and are cheap, so that the MST has vertices to relieve.
    """
    width = math.ceil(math.sqrt(1.3 * n))
    row, step = np.divmod(np.arange(n), width)
    column = np.where(row % 2, width - 1 - step, step)
    lattice = np.column_stack([column + row % 2 / 2, -row * 0.9])
    at = np.full((row[-1] + 2, width + 1), -1)
    at[row, column] = np.arange(n)
    below = at[row + 1, column + row % 2 - 1], at[row + 1, column + row % 2]
    ahead = np.concatenate([at[row, column + 1], *below])
    edges = np.column_stack([np.tile(np.arange(n), 3), ahead])[ahead >= 0]
    degree = np.bincount(edges.ravel(), minlength=n)
    hubs = np.argsort(rng.random(n) - degree)[: 1 + n // 12]
    at_hub, on_path = np.isin(edges, hubs).any(axis=1), abs(edges[:, 0] - edges[:, 1]) == 1
    cost = rng.integers(
        np.where(at_hub, 1, DEAREST_AT_HUB - 2),
        np.where(at_hub, DEAREST_AT_HUB, DEAREST),
        endpoint=True,
    )
    kept = at_hub | on_path | (rng.random(len(edges)) > LEFT_OUT)
    number = np.argsort(np.lexsort((column, row)))  # in reading order
    points = np.empty((n, 2))
    points[number] = lattice - lattice.min(axis=0) + rng.uniform(0, 0.2, (n, 2))
    costs = GraphCosts.of_edges(n, number[edges[kept]], cost[kept].astype(float))
    return GeneratedGraph(costs, np.rint(points * (FIELD / (width + 1))))


PRISM = ((0, 0), (1, 0.8), (1, -0.8), (2.4, 0.8), (2.4, -0.8), (3.4, 0))
TRIANGLES = ((0, 1), (0, 2), (1, 2), (3, 4), (3, 5), (4, 5))
RUNGS, DIAGONALS = ((1, 3), (2, 4)), ((1, 4), (2, 3))


def fractional_graph(rng: np.random.Generator, n: int) -> GeneratedGraph:
    """A chain of prisms, on which the spanning-tree LP with a bound of 2 is fractional.

    A prism is two triangles, joined by two cheap rungs and a dear diagonal. The LP takes both rungs
    and half of each side. A path must leave out a rung for a fourth side, or take the diagonal.
    """
    prisms = (n - 2) // len(PRISM)
    spare, in_a_row = n - len(PRISM) * prisms, math.ceil(math.sqrt(prisms / 2))
    points: list[tuple[float, float]] = []
    edges: list[tuple[int, int]] = []
    cost: list[int] = []

    def join(links: Sequence[tuple[int, int]], low: int, high: int) -> None:
        edges.extend((len(points) + u, len(points) + v) for u, v in links)
        cost.extend(rng.integers(low, high, len(links), endpoint=True).tolist())

    def extend(more: Iterable[tuple[float, float]]) -> None:
        join([(-1, 0)] if points else [], 4, 9)
        points.extend(more)

    for k in range(spare // 2, 0, -1):
        extend([(-1.1, 1.1 * (k - 1))])
    for prism in range(prisms):
        row, place = divmod(prism, in_a_row)
        join(TRIANGLES, 10, 12)
        join(RUNGS, 1, 3)
        join([DIAGONALS[rng.integers(2)]], 17, DEAREST)
        along = [(4.5 * place + x, y - 2.8 * row) for x, y in PRISM]
        extend((4.5 * in_a_row - 1.1 - x if row % 2 else x, y) for x, y in along)
    x, y = points[-1]
    for k in range(spare - spare // 2):
        extend([(x - 1.1 if row % 2 else x + 1.1, y - 1.1 * k)])
    drawn = np.array(points) - np.min(points, axis=0)
    costs = GraphCosts.of_edges(n, np.array(edges), np.array(cost, float))
    return GeneratedGraph(costs, np.rint(drawn * (FIELD / drawn.max())))

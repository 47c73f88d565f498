"""A Hamiltonian path in the cube of a tree (Karaganis, 1968).

A tree with an edge ab has a path from a to b through all its vertices: split the tree at ab, take
such a path on each side from a to a neighbour a′ and from b to a neighbour b′, and join a′ to b′.
"""

from collections.abc import Iterator
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from degtree_core.cancelling import slices
from degtree_core.geometry.points import Edge, Ints, as_edges, as_pairs
from degtree_core.geometry.trees import adjacency
from degtree_core.model.algorithm import Problem


class Join(NamedTuple):
    """An MST edge that is split, and the path edge that joins its two sides. Both list their ends
    with the same side first."""

    split: Edge
    across: Edge


def first_split(problem: Problem) -> Edge:
    """Choose the longest MST edge to split first, since the path spans that edge only once, and
    every other twice."""
    mst = problem.instance.mst
    return as_pairs(mst[[problem.costs.of(mst).argmax()]])[0]


def joins(problem: Problem) -> Iterator[Join]:
    """The n − 1 edges of the path. None spans more than three edges of the MST."""
    around = adjacency(problem.n, problem.instance.mst)  # the MST, less the splits so far
    todo = [first_split(problem)] if problem.n > 1 else []
    while todo:
        a, b = todo.pop()
        around[a].remove(b)
        around[b].remove(a)
        choices = product(around[a] or [a], around[b] or [b])
        left, right = min(choices, key=lambda link: problem.length(*link))
        yield Join((a, b), (left, right))
        todo += [link for link in ((b, right), (a, left)) if link[0] != link[1]]


def cube_path(problem: Problem) -> Ints:
    """The whole path at once. Raises Stopped if the time runs out."""
    remaining, edges = joins(problem), []
    for start, stop in slices(problem.n - 1):
        edges += [join.across for join in islice(remaining, stop - start)]
    return np.sort(as_edges(edges), axis=1)

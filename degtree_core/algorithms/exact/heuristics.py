"""Quick ways to a good tree within the bounds. Each returns a valid tree, however late it is."""

from itertools import chain

import numpy as np

from degtree_core.algorithms.lin_kernighan.candidates import shortest_first
from degtree_core.algorithms.lin_kernighan.cut_vertices import bottleneck_lower_bound
from degtree_core.algorithms.lin_kernighan.search import Search, shortenings
from degtree_core.algorithms.lin_kernighan.start import fits, light_start, narrow_start
from degtree_core.geometry import trees
from degtree_core.geometry.points import Ints
from degtree_core.model.algorithm import Problem

__all__ = ["fits", "improved", "narrowed", "quick_tree", "repaired"]


def quick_tree(problem: Problem) -> Ints:
    """The MST if it fits, and else the greedy tree."""
    return light_start(problem).edges


def repaired(problem: Problem, edges: Ints) -> Ints:
    """A tree that keeps what it can of these edges.

    Those of a tree or forest are taken shortest first, and a longer list in the order given.
    """
    n = problem.n
    if len(edges) == n - 1 and fits(problem, edges) and trees.components(n, edges)[0] == 1:
        return edges
    preferred = shortest_first(problem.points, edges) if len(edges) < n else edges
    return light_start(problem, preferred).edges


def improved(problem: Problem, edges: Ints, longest: float = np.inf, effort: float = 1.0) -> Ints:
    """A tree within the bounds, made lighter. `effort` scales the number of kicks.

    It gains no edge above `longest`, and sheds those that it has if it can.
    """
    if problem.n <= 2:
        return edges
    search = Search(problem, edges, seed=0)
    if trees.bottleneck(problem.points, edges) > longest and not search.shed(longest):
        return edges
    for _ in chain(search.moves(longest), search.kicks(longest, effort)):
        pass
    return search.edges


def narrowed(problem: Problem, edges: Ints | None = None) -> tuple[Ints, float]:
    """A tree whose longest edge is short, and a length that no tree's bottleneck is below."""
    search = Search(problem, narrow_start(problem).edges if edges is None else edges, seed=0)
    lower_bound = bottleneck_lower_bound(problem).length
    for _ in shortenings(search, lower_bound):
        pass
    return search.edges, lower_bound

"""Quick ways to a light tree within δ."""

from collections.abc import Iterator

import numpy as np

from degtree_core.geometry import trees
from degtree_core.geometry.points import Ints, as_edges
from degtree_core.machinery.paths.search import PathSearch
from degtree_core.machinery.swaps.choices import Lighter, Lightest
from degtree_core.machinery.swaps.tree import Swap, SwapTree
from degtree_core.model.algorithm import Problem


def fits(problem: Problem, edges: Ints) -> bool:
    return bool(trees.degrees(problem.n, edges).max() <= problem.delta)


def repaired(problem: Problem, edges: Ints) -> Ints:
    """A tree brought within δ by FWLS."""
    if fits(problem, edges):
        return edges
    tree = SwapTree(problem, edges)
    search = Lightest(tree)
    while tree.excess:
        swap = search.best()
        tree.apply(swap)
        search.update(swap)
    return tree.ends


def free_swaps(tree: SwapTree) -> Iterator[Swap]:
    """Apply the swaps that lighten a tree and keep it within δ, the best first."""
    search = Lighter(tree)
    while not tree.problem.expired() and (swap := search.improvement()):
        tree.apply(swap)
        search.update(swap)
        yield swap


def improved(problem: Problem, edges: Ints, longest: float = np.inf) -> Ints:
    """A tree within δ, made lighter. A path also tries to shed its edges above `longest`."""
    if problem.delta > 2:
        tree = SwapTree(problem, edges)
        for _ in free_swaps(tree):
            pass
        return tree.ends
    search = PathSearch(problem, edges, longest)
    for _ in search.moves(np.random.default_rng(0), 5 * problem.n):
        pass
    return as_edges(search.edges())

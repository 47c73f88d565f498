"""Quick ways to a good tree within the bounds. In a sparse graph it may hold missing edges."""

from itertools import chain

from degtree_core.algorithms.lin_kernighan.candidates import Guide
from degtree_core.algorithms.lin_kernighan.greedy import greedy_tree
from degtree_core.algorithms.lin_kernighan.moves import ANY_EDGE
from degtree_core.algorithms.lin_kernighan.search import Search
from degtree_core.geometry.points import Ints
from degtree_core.model.algorithm import Problem


def improved(
    problem: Problem,
    preferred: Ints,
    longest: float = ANY_EDGE,
    effort: float = 0.0,
    guide: Guide | None = None,
    seed: int = 0,
) -> Ints:
    """The greedy tree on these edges in their order, made lighter by moves.

    It gains no edge above `longest`, and sheds those that it has if it can. `effort` scales the
    number of kicks.
    """
    edges = greedy_tree(problem, preferred)
    if problem.n <= 2:
        return edges
    search = Search(problem, edges, seed, guide, told=False)
    if search.longest > longest and not search.shed(longest):
        return edges
    for _ in chain(search.moves(longest), search.kicks(longest, effort)):
        pass
    return search.edges

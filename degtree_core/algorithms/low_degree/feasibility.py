"""Does any tree fit the bounds? In general that is NP-hard, but it is often quick to settle."""

from collections import Counter

from degtree_core.algorithms.low_degree.furer_raghavachari import improve
from degtree_core.algorithms.low_degree.narration import no_better_tree
from degtree_core.algorithms.low_degree.search import LowDegreeTree, Witness
from degtree_core.errors import Stuck
from degtree_core.geometry.points import Ints, as_pairs
from degtree_core.model.algorithm import Problem

MOST_SEARCHED = 5_000
"""The search is tried only up to this many vertices, since its time grows with their square."""
MOST_EDGES = 1_000_000


def tree_within_bounds(problem: Problem) -> Ints | None:
    """A tree that fits, or None if that is left open. Raises NoTreeFits if it is proved that
    there is none."""
    if problem.costs.edge_count > MOST_EDGES:
        return None
    _check_cut_vertices(problem)
    if problem.n > MOST_SEARCHED:
        return None
    tree = LowDegreeTree(Problem(problem.instance, problem.delta, {}, wanted="tree"))
    try:
        for _ in improve(tree):
            pass
    except Stuck:
        return None
    return tree.edges()


def _check_cut_vertices(problem: Problem) -> None:
    """A vertex needs an edge in each biconnected component that it lies in."""
    import rustworkx

    graph: rustworkx.PyGraph[None, None] = rustworkx.PyGraph()
    graph.extend_from_edge_list(as_pairs(problem.costs.edges()))
    blocks = rustworkx.biconnected_components(graph)
    counts = Counter(v for v, _ in {(v, block) for link, block in blocks.items() for v in link})
    for v, count in sorted(counts.items()):
        if count > problem.bounds[v]:
            raise no_better_tree(problem, Witness([v], count))

"""Fürer and Raghavachari's local search for a spanning tree of low degree."""

from degtree_core.algorithms.low_degree.narration import LowDegreeNarrator, charted, no_better_tree
from degtree_core.algorithms.low_degree.referee import LowDegreeReferee
from degtree_core.algorithms.low_degree.search import LowDegreeTree, Marks
from degtree_core.algorithms.mst.narration import finish, lay_mst
from degtree_core.costs.graph import MAX_COMPLETE
from degtree_core.model.algorithm import Algorithm, Problem, Steps

PSEUDOCODE = (
    "T ← any spanning tree, here the MST",
    "while some vertex is overloaded; k is the greatest degree:",
    "    mark the vertices of degree k and k − 1, and look at T without them",
    "    for each edge between two components of what is left:",
    "        if its cycle has a vertex of degree k: swap to relieve it, and start again",
    "        else: unmark the cycle's vertices, which merges components",
    "    if no such edge is left: stop; the marked vertices are the witness",
    "return T",
)


def furer_raghavachari(problem: Problem) -> Steps:
    """A tree within δ whenever one within δ − 1 exists, whatever it weighs.

    >>> from degtree_core import solve
    >>> solve([(0, 0), (10, 0), (0, 11), (-12, 0), (0, -13)], "furer-raghavachari").edges
    [(0, 1), (0, 3), (0, 4), (1, 2)]
    """
    tree = LowDegreeTree(problem)
    yield charted(lay_mst(problem, 1), tree)
    for step in improve(tree):
        yield charted(step, tree)
    yield charted(finish(problem, 8, tree.edges()), tree)


def improve(tree: LowDegreeTree) -> Steps:
    narrator = LowDegreeNarrator(tree)
    while tree.excess.max() > 0:
        marks = Marks(tree)
        yield narrator.marking(3, marks)
        for link in marks.edges_between_components():
            marked = marks.on_cycle(link)
            if (worst := marks.worst_of(marked)) is not None:
                reliefs = marks.reliefs(worst, link)
                yield narrator.found(4, marks, reliefs)
                for v, into in reliefs:
                    yield narrator.swapping(5, v, tree.relieve(v, into), into, v == worst)
                break
            marks.unmark(marked, link)
            yield narrator.unmarking(6, marks, link, marked)
        else:
            yield narrator.witnessing(7, marks)
            raise no_better_tree(tree.problem, marks.witness())


FURER_RAGHAVACHARI = Algorithm(
    "furer-raghavachari",
    "Fürer–Raghavachari",
    furer_raghavachari,
    PSEUDOCODE,
    family="From the textbook",
    summary="Local search for a low degree, whatever the weight. If it fails, it shows why.",
    guarantee="a tree whenever one within δ − 1 exists",
    citation="M. Fürer and B. Raghavachari (1994)",
    referee=LowDegreeReferee(),
    max_points=MAX_COMPLETE,  # it lists every edge
    slow=True,
    least_bound=1,
    needs="any",
)

"""Adoption: an overloaded vertex hands a neighbour over to a vertex that has room for it."""

from degtree_core.algorithms.approximations.narration.adoptions import adopting, matched, weighing
from degtree_core.algorithms.approximations.search.adoptions import AdoptingTree, cheapest_matches
from degtree_core.algorithms.mst.narration import finish, lay_mst
from degtree_core.cancelling import report_progress
from degtree_core.model.algorithm import Algorithm, Problem, Steps

PSEUDOCODE = (
    "T ← MST",
    "match each unit of excess with a spare place at some vertex, at the least total cost",
    "for each match of an overloaded vertex v with a vertex u:",
    "    list the neighbours of v, except the one on the way to u",
    "    u adopts the one that adds the least weight",
    "return T",
)


def adoption(problem: Problem) -> Steps:
    """Fekete, Khuller, Klemmstein, Raghavachari and Young (1997), for any bounds that allow a tree.

    With every bound d(v) ≥ 2, the weight is at most 2 − min (d(v) − 2) / (deg(v) − 2) times the
    MST's, over the vertices whose degree in the MST is above 2.

    >>> from degtree_core import Instance, solve
    >>> line = Instance([(0, 0), (1, 0), (3, 0)], bounds=[None, 1, None])
    >>> solve(line, "adoption").edges
    [(0, 1), (0, 2)]
    """
    yield lay_mst(problem, 1)
    tree, matches = AdoptingTree(problem), cheapest_matches(problem)
    if matches:
        yield matched(2, matches)
    for done, match in enumerate(matches):
        choices = tree.adoptable(match)
        yield weighing(4, match, choices)
        cost, cheapest = choices[0]
        tree.adopt(match, cheapest)
        yield adopting(5, match, cheapest, cost)
        report_progress(done / len(matches))
    yield finish(problem, 6, tree.edges())


def _ratios(least_bound: int) -> dict[str, float]:
    """The guaranteed ratio for a least bound. It uses that no degree in a plane MST is above 5."""
    return {"weight": max(1.0, 2 - (least_bound - 2) / 3)} if least_bound >= 2 else {}


ADOPTION = Algorithm(
    "adoption",
    "Adoption",
    adoption,
    PSEUDOCODE,
    family="Beyond the paper",
    summary="Overloaded vertices hand neighbours over to vertices that have room.",
    guarantee="weight ≤ 2, 5/3 or 4/3 × MST, for a least bound of 2, 3 or 4",
    ratios={"weight": 2.0},
    ratios_for=_ratios,
    citation="S. P. Fekete, S. Khuller, M. Klemmstein, B. Raghavachari and N. Young (1997)",
    max_points=10_000,
    least_bound=1,
    needs="complete",
)

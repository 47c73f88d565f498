"""The optimal δ-MST."""

from degtree_core.algorithms.exact.minimum_weight import MinimumWeightTree
from degtree_core.algorithms.exact.narration import WeightNarrator
from degtree_core.algorithms.exact.no_tree import check_cut_vertices, no_tree
from degtree_core.algorithms.exact.pricing import MAX_POINTS
from degtree_core.algorithms.mst.narration import lay_mst
from degtree_core.cancelling import until_cancelled
from degtree_core.model.algorithm import TIME_LIMIT, Algorithm, Problem, ProvingSteps


def exact(problem: Problem) -> ProvingSteps:
    """The lightest tree within the bounds, with a proof; or, if time runs out, with a true bound.

    The Lagrangian relaxation is that of Held and Karp (1971), as Volgenant (1989) applied it to
    degree bounds. Branch and cut follows Padberg and Rinaldi (1991). Before that it does all that
    `polish` does, so that given the time its tree is never the heavier.

    >>> import degtree_core as dt
    >>> solution = dt.solve([(0, 0), (3, 0), (0, 4), (-3, 0)], "exact", delta=2)
    >>> solution.weight, solution.optimal
    (11.0, True)
    """
    yield lay_mst(problem, line=1)
    search = MinimumWeightTree(problem)
    tell = WeightNarrator(search)
    search.start()
    yield from tell.better_tree(line=1)
    if search.tree is None:
        check_cut_vertices(problem)
    with until_cancelled():
        search.descend()
        yield from tell.better_tree(line=1)
        while search.bound_is_rising():
            for relaxation in search.adjust_multipliers():
                yield from tell.round(relaxation, line=3)
            yield tell.priced(search.price(), line=4)
            yield from tell.better_tree(line=5)
        search.kick()
        yield from tell.better_tree(line=5)
        if smaller := search.compressed_problem():
            for _ in search.solve_instead(smaller):
                yield from tell.better_tree(line=8)
        elif search.is_small:
            yield from tell.branching(search.branch_on_trees(), line=8)
        else:
            for core in search.rule_out_edges():
                yield tell.ruled_out(core, line=6)
                for solution in search.branch_and_cut(core):
                    yield from tell.solution(solution, cut_line=7, branch_line=8)
    if search.tree is None:
        raise no_tree(proved=search.settled)
    yield tell.verdict(line=9)
    return search.proof


EXACT = Algorithm(
    "exact",
    "Exact (weight)",
    exact,
    (
        "the MST is a first lower bound; build a greedy tree within the bounds, and improve it",
        "while the lower bound rises (Lagrangian relaxation):",
        "    adjust each vertex's multiplier; find the penalised MST",
        "    that used only the candidate edges: check all the others too (pricing)",
        "    keep any lighter tree within the bounds",
        "rule out the edges whose reduced cost is above the gap",
        "solve the LP relaxation; add cutting planes that its solution breaks",
        "while a gap is left: branch on an edge",
        "return the best tree and the lower bound",
    ),
    family="Beyond the paper",
    summary="The lightest tree within δ, with a proof.",
    guarantee="optimal, unless the time runs out",
    citation="M. Held and R. M. Karp (1971); A. Volgenant (1989); branch and cut on HiGHS",
    options=(TIME_LIMIT,),
    max_points=MAX_POINTS,
    anytime=True,
    slow=True,
    proves=True,
    least_bound=1,
    needs="any",
)

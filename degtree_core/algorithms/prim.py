"""δ-Prim, and the randomised primal method, which is δ-Prim steered by a table of alleles."""

from degtree_core.machinery.growth import alleles
from degtree_core.machinery.growth.frontier import Frontier
from degtree_core.machinery.growth.outside import Outside
from degtree_core.machinery.growth.referee import GrowthReferee
from degtree_core.model.algorithm import ROOT, SEED, Algorithm, Problem, Steps
from degtree_core.narration.growth import joining, offering, planting
from degtree_core.narration.mst import finish

NEAREST, BY_ALLELE = GrowthReferee(uses_alleles=False), GrowthReferee(uses_alleles=True)


def prim(problem: Problem) -> Steps:
    """Prim's algorithm, with no new edge at a full vertex (Narula and Ho, 1980). No guarantee.

    >>> from degtree_core import solve
    >>> solve([(0, 0), (10, 0), (0, 11), (-12, 0)], "prim", delta=2).edges
    [(0, 1), (0, 2), (2, 3)]
    """
    return grow(problem, None, NEAREST)


def rpm(problem: Problem) -> Steps:
    """The same growth, where a table of alleles picks each offer (Knowles and Corne, 2000)."""
    return grow(problem, alleles.in_force(problem.n, problem.delta, problem.options), BY_ALLELE)


def grow(problem: Problem, table: list[list[int]] | None, referee: GrowthReferee) -> Steps:
    newest, delta = problem.options["root"], problem.delta
    tree = Frontier(Outside(problem.points), delta, newest, table)
    yield planting(1, newest)
    edges, open_count = [], 1
    while tree.left:
        yield offering(3, referee, newest, open_count, tree.left)
        _, u, v = tree.grow()
        edges.append((u, v))
        filled = [u] if tree.degree[u] == delta else []
        yield joining(4, u, v, newest, filled)
        newest, open_count = v, open_count + 1 - len(filled)
        problem.progress = len(edges) / problem.n
    yield finish(problem, 5, edges)


def _pseudocode(offer: str) -> tuple[str, ...]:
    return (
        "T ← the root alone",
        "while some vertex is outside T:",
        f"    each open vertex of T offers an edge to {offer}",
        "    add the shortest offer to T",
        "return T",
    )


PRIM = Algorithm(
    "prim",
    "δ-Prim",
    prim,
    _pseudocode("its nearest outside vertex"),
    family="Growth",
    summary="Prim's algorithm, with no new edge at a vertex that is full.",
    citation="S. C. Narula and C. A. Ho (1980)",
    options=(ROOT,),
    referee=NEAREST,
)
RPM = Algorithm(
    "rpm",
    "RPM",
    rpm,
    _pseudocode("the outside vertex that its allele picks (1 is the nearest)"),
    family="Growth",
    summary="The randomised primal method: a table of alleles decides what each vertex offers.",
    citation="J. Knowles and D. Corne (2000)",
    options=(ROOT, SEED, alleles.RATE, alleles.TABLE),
    referee=BY_ALLELE,
)

"""δ-Prim, and the randomised primal method, which is δ-Prim steered by a table of alleles."""

import numpy as np
from numpy.typing import ArrayLike

from degtree_core.algorithms.growth import alleles
from degtree_core.algorithms.growth.frontier import growth
from degtree_core.algorithms.growth.narration import Ties, joining, offering, planting
from degtree_core.algorithms.growth.referee import GrowthReferee
from degtree_core.algorithms.mst.narration import finish, first_edges
from degtree_core.cancelling import report_progress
from degtree_core.errors import Stuck
from degtree_core.geometry.points import Ints, as_edges
from degtree_core.model.algorithm import ROOT, SEED, Algorithm, Problem, Steps
from degtree_core.model.steps import Overlay, Step
from degtree_core.model.words import Words

NEAREST, BY_ALLELE = GrowthReferee(uses_alleles=False), GrowthReferee(uses_alleles=True)
TIES_UP_TO = 500
"""On more vertices a join's sentence leaves out its ties. The list of offers still has them."""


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
    newest, left, open_count = problem.options["root"], problem.n - 1, 1
    edges = [as_edges(())]
    ties = Ties(problem, referee) if problem.narrated and problem.n <= TIES_UP_TO else None
    yield planting(1, newest)
    for joins in growth(problem.costs, problem.bounds, newest, table):
        edges.append(joins[:, :2])
        for u, v, u_full, v_full in joins.tolist() if problem.wanted != "tree" else ():
            yield offering(3, referee, newest, open_count, left)
            yield joining(4, u, v, newest, u_full, v_full, ties)
            newest, left, open_count = v, left - 1, open_count + 1 - u_full - v_full
        report_progress(sum(map(len, edges)) / problem.n)
    tree = np.vstack(edges)
    if problem.wanted == "tree":
        yield Step("add", 4, "", add=first_edges(problem, tree))
    check_spanning(problem, tree)
    yield finish(problem, 5, tree)


def check_spanning(problem: Problem, edges: ArrayLike) -> None:
    """Raise Stuck if the growth ended with vertices outside, as it can where edges are missing."""
    ends = as_edges(edges)
    if len(ends) < problem.n - 1:
        outside = np.setdiff1d(np.arange(problem.n), [problem.options["root"], *ends.ravel()])
        which = "vertex {outside:vs} is" if len(outside) == 1 else "vertices {outside:vs} are"
        text = f"{which} still outside the tree, and no open vertex has an edge to offer."
        stuck = Stuck(Words(problem.instance)(text, outside=outside.tolist()))
        stuck._overlays = _blocked_edges(problem, outside) if problem.narrated else ()
        raise stuck


def _blocked_edges(problem: Problem, outside: Ints) -> list[Overlay]:
    """The edges that lead out of the tree. Each starts at a full vertex."""
    edges = problem.costs.edges()
    leaving = edges[np.isin(edges, outside).sum(axis=1) == 1]
    return [
        Overlay("accent", "would reach an outside vertex", leaving),
        Overlay("focus", "has no room for it", (), np.setdiff1d(leaving, outside)),
    ]


def _pseudocode(offer: str) -> tuple[str, ...]:
    return (
        "T ← the root alone",
        "while some vertex is outside T:",
        f"    each open vertex of T offers an edge to {offer}",
        "    add the cheapest offer to T",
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
    least_bound=1,
    needs="any",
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
    least_bound=2,
    needs="any",
)

"""δ-Prim, and the randomised primal method, which is δ-Prim steered by a table of alleles."""

from degtree_core.geometry.points import edge
from degtree_core.machinery.growth import alleles
from degtree_core.machinery.growth.frontier import Frontier
from degtree_core.machinery.growth.outside import Outside
from degtree_core.machinery.growth.referee import GrowthReferee
from degtree_core.model.algorithm import ROOT, SEED, Algorithm, Problem, Steps
from degtree_core.model.steps import FULL, OPEN, Overlay, Step
from degtree_core.model.words import say
from degtree_core.narration.mst import finish

NEAREST, BY_ALLELE = GrowthReferee(uses_alleles=False), GrowthReferee(uses_alleles=True)


def prim(problem: Problem) -> Steps:
    offers = "Each open vertex of the tree offers its nearest outside vertex."
    return grow(problem, None, NEAREST, offers)


def rpm(problem: Problem) -> Steps:
    table = alleles.in_force(problem.n, problem.delta, problem.options)
    offers = "Each open vertex reads its allele a, and offers its a-th nearest outside vertex."
    return grow(problem, table, BY_ALLELE, offers)


def grow(
    problem: Problem, table: list[list[int]] | None, referee: GrowthReferee, offers: str
) -> Steps:
    root, delta = problem.options["root"], problem.delta
    tree = Frontier(Outside(problem.points), delta, root, table)
    says = say("The tree starts as the root alone, vertex {root:v}.", root=root)
    yield Step("mark", 1, says, marks={root: OPEN}, backdrop=[Overlay("root", "root", (), [root])])
    weighing = Step("show", 3, offers, fine=True, listing=referee.listing)
    edges = []
    while tree.left:
        yield weighing
        _, u, v = tree.grow()
        edges.append(edge(u, v))
        text, marks = "Add {link:e}: at {link:len} it is the shortest offer.", {v: OPEN}
        if tree.degree[u] == delta:
            text, marks[u] = text + " Vertex {link[0]:v} is now full, and offers no more.", FULL
        problem.progress = len(edges) / problem.n
        yield Step("add", 4, say(text, link=(u, v)), add=edges[-1:], marks=marks)
    yield finish(problem, 5, edges)


def _pseudocode(offer: str) -> tuple[str, ...]:
    return (
        "T ← the root alone",
        "while some vertex is outside T:",
        f"    each vertex v of T with degree below δ offers its {offer} outside vertex",
        "    add the shortest offer to T",
        "return T",
    )


PRIM = Algorithm(
    "prim",
    "δ-Prim",
    prim,
    _pseudocode("nearest"),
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
    _pseudocode("a(v, degree)-th nearest"),
    family="Growth",
    summary="The randomised primal method: a table of alleles decides what each vertex offers.",
    citation="J. Knowles and D. Corne (2000)",
    options=(ROOT, SEED, alleles.RATE, alleles.TABLE),
    referee=BY_ALLELE,
)

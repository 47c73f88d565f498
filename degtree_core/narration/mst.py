"""The steps with which most algorithms begin and end."""

import numpy as np

from degtree_core.geometry import trees
from degtree_core.model.algorithm import Problem
from degtree_core.model.steps import Overlay, Step
from degtree_core.model.words import say


def lay_mst(problem: Problem, line: int) -> Step:
    """The first step of every algorithm that starts from the MST."""
    over = np.flatnonzero(trees.degrees(problem.n, problem.instance.mst) > problem.delta)
    if len(over):
        rest = "Vertex {over:vs} has" if len(over) == 1 else "Vertices {over:vs} have"
        rest += " more than δ = {delta} edges."
    else:
        rest = "No vertex has more than δ = {delta} edges: the MST already fits."
    says = say(
        "Start from the minimum spanning tree, of weight {weight:n}. " + rest,
        weight=trees.weight(problem.points, problem.instance.mst),
        over=over.tolist(),
        delta=problem.delta,
    )
    return Step("add", line, says, add=problem.mst)


def root_mst(problem: Problem, line: int) -> tuple[trees.Rooted, Step]:
    """Root the MST where the options say, or else at its first leaf."""
    root = problem.options["root"]
    if root is None:
        root = trees.first_leaf(problem.n, problem.instance.mst)
    says = say(
        "Hang the tree from vertex {root:v}: every other vertex now has a parent.", root=root
    )
    step = Step("phase", line, says, backdrop=[Overlay("root", "root", (), [root])])
    return trees.rooted(problem.n, problem.instance.mst, root), step


def finish(problem: Problem, line: int, edges: object) -> Step:
    """The last step of an algorithm: its tree against the MST."""
    weight = trees.weight(problem.points, edges)
    floor = trees.weight(problem.points, problem.instance.mst)
    says = say(
        "Done: no vertex has more than δ = {delta} edges. "
        "The tree weighs {weight:n}, which is {ratio:.4f} × the MST.",
        delta=problem.delta,
        weight=weight,
        ratio=weight / floor if floor else 1.0,
    )
    return Step("phase", line, says, backdrop=())

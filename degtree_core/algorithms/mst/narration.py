"""What Kruskal's algorithm says, and the steps with which most algorithms begin and end."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge, Ints, as_pairs
from degtree_core.model.algorithm import Problem
from degtree_core.model.solution import against_mst
from degtree_core.model.steps import Overlay, Step
from degtree_core.model.words import say


def lay_mst(problem: Problem, line: int) -> Step:
    """The first step of every algorithm that starts from the MST."""
    over = np.flatnonzero(trees.degrees(problem.n, problem.instance.mst) > problem.bounds)
    if len(over) == 1:
        rest = "Vertex {over:vs} is overloaded: it has more edges than {first:bound}."
    elif len(over):
        rest = "Vertices {over:vs} are overloaded: each has more edges than {delta:bounds}."
    else:
        rest = "No vertex has more edges than {delta:bounds}: the MST already fits."
    says = say(
        "Start from the minimum spanning tree, of weight {weight:f}. " + rest,
        weight=problem.mst_weight,
        over=over.tolist(),
        first=(over.item(0) if len(over) else 0, problem.delta),
        delta=problem.delta,
    )
    return Step("add", line, says, add=first_edges(problem, problem.instance.mst))


def first_edges(problem: Problem, edges: Ints) -> Any:
    """A whole tree's edges as a first step takes them: pairs, or the array itself if no step is
    kept."""
    return edges if problem.wanted == "tree" else as_pairs(edges)


def root_mst(problem: Problem, line: int) -> tuple[trees.Rooted, Step]:
    """Root the MST where the options say, or else at its first leaf."""
    root = problem.options["root"]
    if root is None:
        root = trees.first_leaf(problem.n, problem.instance.mst)
    says = say(
        "Make vertex {root:v} the root. Every other vertex now has a parent, on the way to the "
        "root, and its other neighbours are its children.",
        root=root,
    )
    step = Step("phase", line, says, backdrop=[Overlay("root", "root", (), [root])])
    return trees.rooted(problem.n, problem.instance.mst, root), step


def finish(problem: Problem, line: int, edges: ArrayLike) -> Step:
    """The last step of an algorithm: its tree against the MST."""
    weight = problem.costs.weight(edges)
    says = say(
        "Done: no vertex has more edges than {delta:bounds}. "
        "The tree weighs {weight:f}, which is {ratio}.",
        delta=problem.delta,
        weight=weight,
        ratio=against_mst(weight, problem.mst_weight, "the MST"),
    )
    return Step("phase", line, says, backdrop=())


def apart(line: int, skips_are_told: bool) -> Step:
    text = "Every vertex starts as a component of its own."
    if not skips_are_told:
        text += " There are too many edges to show those that are skipped."
    return Step("phase", line, text)


def merging(line: int, link: Edge, skipped: Ints, left: int) -> Step:
    """Kruskal's algorithm adds `link`, after passing over the `skipped` edges."""
    text, overlays = "", []
    if len(skipped):
        text = "Skip {skipped:es}: " + ("it" if len(skipped) == 1 else "each")
        text += " would close a cycle. "
        overlays = [Overlay("accent", "skipped: closes a cycle", skipped)]
    text += "The cheapest edge between two components is {link:e} ({link:len}). "
    text += "That leaves {left:,} components." if left > 1 else "It joins the last two."
    says = say(text, link=link, skipped=skipped, left=left)
    return Step("add", line, says, add=(link,), overlays=overlays)


def lightest(problem: Problem, line: int) -> Step:
    over = int((trees.degrees(problem.n, problem.instance.mst) > problem.bounds).sum())
    text = "No spanning tree is lighter than this one, at {weight:f}. "
    if over:
        text += "But {over:#vertex has/vertices have} more edges than {delta:bounds}."
    else:
        text += "And no vertex has more edges than {delta:bounds}."
    return Step("phase", line, say(text, weight=problem.mst_weight, over=over, delta=problem.delta))

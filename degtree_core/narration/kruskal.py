"""What the MST says as it is shown, shortest edge first."""

from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge
from degtree_core.model.algorithm import Problem
from degtree_core.model.steps import Step
from degtree_core.model.words import say


def merging(line: int, link: Edge, left: int) -> Step:
    text = "The shortest edge between two pieces is {link:e} ({link:len}). "
    text += "Now {left:,} pieces are left." if left > 1 else "It joins the last two."
    return Step("add", line, say(text, link=link, left=left), add=(link,))


def lightest(problem: Problem, line: int) -> Step:
    over = int((trees.degrees(problem.n, problem.instance.mst) > problem.bounds).sum())
    text = "No spanning tree is lighter than this one, at {weight:n}. "
    if over:
        text += "But {over:#vertex has/vertices have} more edges than {delta:bounds}."
    else:
        text += "And no vertex has more edges than {delta:bounds}."
    return Step("phase", line, say(text, weight=problem.mst_weight, over=over, delta=problem.delta))

"""What Fürer and Raghavachari's search says, and what a witness proves."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from degtree_core.algorithms.low_degree.search import LowDegreeTree, Marks, Witness
from degtree_core.cancelling import report_progress
from degtree_core.errors import DegtreeError, NoTreeFits, Stuck
from degtree_core.geometry.points import Edge
from degtree_core.model.algorithm import Problem
from degtree_core.model.steps import SILENT, Overlay, Step
from degtree_core.model.words import Words, say

MOST_EXPLAINED = 300
"""On more vertices only the swaps and the witness are told: the marks would fill the memory."""


def charted(step: Step, tree: LowDegreeTree) -> Step:
    """The step with the figure that this search lowers, which is charted in place of the weight."""
    problem = tree.problem
    if step is SILENT or not problem.narrated:
        return step
    worst = int(tree.excess.max())
    if problem.instance.bounds:
        return replace(step, values={"greatest excess at a vertex": float(max(worst, 0))})
    delta = float(problem.delta)
    return replace(step, values={"greatest degree": worst + delta, "δ": delta})


class LowDegreeNarrator:
    def __init__(self, tree: LowDegreeTree) -> None:
        self._tree, self._problem = tree, tree.problem
        self._first_excess = int(tree.excess.clip(0).sum())
        self._silent = not tree.problem.narrated
        self._brief = tree.problem.n > MOST_EXPLAINED

    def _degree(self, v: int) -> int:
        return int(self._tree.excess[v] + self._problem.bounds[v])

    def _picture(self, marks: Marks, label: str = "marked") -> list[Overlay]:
        edges = self._tree.edges()
        left = edges[~marks.marked[edges].any(axis=1)]
        return [
            Overlay("halo", "components left", left, np.flatnonzero(~marks.marked)),
            Overlay("focus", label, (), np.flatnonzero(marks.marked)),
        ]

    def marking(self, line: int, marks: Marks) -> Step:
        if self._silent or self._brief:
            return SILENT
        if self._problem.instance.bounds:
            text = (
                "The most overloaded vertex is {worst:#edge} over its bound. Mark every vertex "
                "that is {worst} or {nearly} over: {marked:vertices}. "
            )
        else:
            text = (
                "The greatest degree is k = {k}. Mark every vertex of degree {k} or {less}: "
                "{marked:vertices}. "
            )
        text += "Without the marked vertices, the tree falls into {count:#component}."
        k, (marked, count) = marks.worst + self._problem.delta, marks.witness()
        says = say(
            text,
            worst=marks.worst,
            nearly=marks.worst - 1,
            k=k,
            less=k - 1,
            marked=marked,
            count=count,
        )
        return Step("show", line, says, overlays=self._picture(marks))

    def _on_cycle(self, marks: Marks, link: Edge) -> list[Overlay]:
        cycle = self._tree.path(*link)
        return [
            *self._picture(marks),
            Overlay("accent", "the edge and its cycle", list(pairwise([*cycle, cycle[0]]))),
        ]

    def found(self, line: int, marks: Marks, reliefs: list[tuple[int, Edge]]) -> Step:
        if self._silent or self._brief:
            return SILENT
        worst, link = reliefs[-1]
        ends = [v for v, _ in reliefs if v in link]
        text = (
            "The edge {link:e} joins two components. The cycle that it would close passes through "
            "vertex {worst:v}, of degree {degree}, so it can relieve that vertex."
        )
        if ends:
            text += " But first make room for it at {ends:vertices}."
        says = say(text, link=link, worst=worst, degree=self._degree(worst), ends=ends)
        return Step("show", line, says, fine=True, overlays=self._on_cycle(marks, link))

    def unmarking(self, line: int, marks: Marks, link: Edge, freed: list[int]) -> Step:
        if self._silent or self._brief:
            return SILENT
        says = say(
            "The edge {link:e} joins two components, but its cycle misses the most overloaded "
            "vertices. It could relieve {any}{freed:vertices} if need be, so unmark {them}. "
            "That leaves {count:#component}.",
            link=link,
            any="" if len(freed) == 1 else "any one of ",
            freed=freed,
            them="that vertex" if len(freed) == 1 else "them",
            count=marks.witness().components,
        )
        return Step("show", line, says, overlays=self._on_cycle(marks, link))

    def swapping(self, line: int, v: int, out: Edge, into: Edge, is_worst: bool) -> Step:
        report_progress(1 - self._tree.excess.clip(0).sum() / self._first_excess)
        text = "Swap {out:e} for {into:e}: the degree of vertex {v:v} falls to {degree}"
        if is_worst:
            text += ", and no other vertex becomes as overloaded as it was."
        else:
            text += ", which makes room there for the next swap."
        says = say(text, out=out, into=into, v=v, degree=self._degree(v))
        return Step("swap", line, says, add=(into,), remove=(out,))

    def witnessing(self, line: int, marks: Marks) -> Step:
        if self._silent:
            return SILENT
        text = "No edge of the graph joins two of the components. "
        text += _argument(self._problem, marks.witness())
        return Step("phase", line, text, backdrop=self._picture(marks, "the witness"))


def _argument(problem: Problem, witness: Witness) -> str:
    count, needed = len(witness.vertices), witness.edges_needed
    if count == 1:
        text = "Without vertex {vertices:vs} the graph falls into {components} components, "
        text += "so every spanning tree has at least {needed} edges there."
    else:
        text = "Without {vertices:vertices} the graph falls into {components} components. To join "
        text += "these {count} vertices and those components, every spanning tree needs at "
        text += "least {count} + {components} − 1 = {needed} edges at those vertices"
        text += "." if problem.instance.bounds else ", so one of them has at least {degree}."
    facts = {"count": count, "needed": needed, "degree": math.ceil(needed / count)}
    return Words(problem.instance)(text, **witness._asdict(), **facts)


def no_better_tree(problem: Problem, witness: Witness) -> DegtreeError:
    """A proof that no tree fits, if the witness is one."""
    room = int(problem.bounds[witness.vertices].sum())
    if witness.edges_needed <= room:
        return Stuck(
            "its witness shows only that no tree would fit if every bound were lower by 1."
        )
    allowed = (
        f"The bounds allow {room}." if problem.instance.bounds else f"But δ = {problem.delta}."
    )
    return NoTreeFits(f"No tree fits these bounds. {_argument(problem, witness)} {allowed}")

"""What iterative relaxation says. Edges with x = 1 are the tree so far; others are overlays."""

import numpy as np

from degtree_core.algorithms.iterative_relaxation.constraints import as_fraction, written_out
from degtree_core.algorithms.iterative_relaxation.program import SpanningTreeLP
from degtree_core.cancelling import report_progress
from degtree_core.geometry.points import Edge, Ints, as_pairs
from degtree_core.model.algorithm import Problem
from degtree_core.model.solution import TOLERANCE, against_mst
from degtree_core.model.steps import Overlay, Step, change
from degtree_core.model.words import say

MOST_SPELT_OUT = 6
"""On more fractional edges there is room for each value, but not for "x =" before it."""

MOST_DRAWN = 100
"""More deleted edges than this are not drawn."""


def solution_overlays(lp: SpanningTreeLP) -> list[Overlay]:
    """The fractional edges with their values, and the vertices that have lost their constraint."""
    texts = list(map(as_fraction, lp.x[lp.fractional].tolist()))
    if len(texts) <= MOST_SPELT_OUT:
        texts = [f"x = {text}" for text in texts]
    return [
        Overlay("accent", "fractional edges, with x", lp.edges[lp.fractional], texts=texts),
        Overlay("focus", "constraint dropped", (), np.flatnonzero(~lp.in_force)),
    ]


class RelaxationNarrator:
    def __init__(self, problem: Problem, lp: SpanningTreeLP) -> None:
        self._problem, self._lp = problem, lp
        self._tree: list[Edge] = []
        self._values: list[float] = []
        self._old_sets = 0
        self._deleted: list[Edge] = []
        """The deleted edges of a graph. They are marked, or they would look as if they were still
        there."""

    def _picture(self) -> list[Overlay]:
        return [*solution_overlays(self._lp), Overlay("zone", "deleted", tuple(self._deleted))]

    def constraining(self, line: int) -> Step:
        b = (
            "b, which is one less than its bound"
            if self._problem.instance.bounds
            else "b = {b}, which is δ − 1"
        )
        text = (
            "The LP gives each edge a value x from 0 to 1, as if part of it could be in the tree. "
            f"At each vertex the values may add up to at most {b}."
        )
        says = say(text, b=self._problem.delta - 1)
        return Step("phase", line, says, listing=written_out(self._lp, solved=False))

    def solved(self, line: int) -> Step:
        lp, old, value = self._lp, self._tree, self._lp.value
        if not self._values:
            text = "The LP's value is {value:f}: no tree within these constraints is lighter. "
        elif value < self._values[-1] - TOLERANCE * abs(value):
            text = "The LP's value falls from {last:f} to {value:f}. "
        else:
            text = "The LP's value stays at {value:f}. "
        count = int(lp.fractional.sum())
        if count:
            text += (
                "It takes {whole:#edge} whole (x = 1), of weight {weight:f}, and has "
                "{count:#fractional edge}."
            )
        else:
            text += "No edge is fractional."
        self._tree, weight = as_pairs(lp.whole), lp.costs.weight(lp.whole)
        facts = {"last": self._values[-1] if self._values else 0, "whole": len(self._tree)}
        says = say(text, value=value, weight=weight, count=count, **facts)
        self._values.append(value)
        report_progress(len(self._tree) / self._problem.n)
        values = {"LP's value": value, "first LP's value": self._values[0]}
        listing, self._old_sets = written_out(lp, old_sets=self._old_sets), len(lp.sets)
        return change(
            line, says, old, self._tree, backdrop=self._picture(), values=values, listing=listing
        )

    def deleting(self, line: int, deleted: Ints) -> Step:
        if len(deleted):
            text = "Delete {count:#edge} with x = 0, never to return. That leaves {left:#edge}."
        else:
            text = "No edge has x = 0, so all {left:#edge} stay."
        says = say(
            text,
            count=len(deleted),
            them="it" if len(deleted) == 1 else "them",
            left=len(self._lp.edges),
        )
        drawn = [Overlay("zone", "deleted", deleted)] if len(deleted) <= MOST_DRAWN else []
        if self._problem.instance.is_graph and len(self._deleted) + len(deleted) <= MOST_DRAWN:
            self._deleted += as_pairs(deleted)
        return Step(
            "show", line, says, fine=not len(deleted), overlays=drawn, listing=written_out(self._lp)
        )

    def dropping(self, line: int, v: int) -> Step:
        text = (
            "Vertex {v:v} has only {left:#edge} left, so its degree cannot pass b + 1 = {most}: "
            "drop its constraint. It is the first such vertex"
        )
        if self._lp.binding[v]:
            text += " whose x add up to exactly b, so that its constraint may hold the LP back."
        else:
            text += ", and none of them is held back by its constraint."
        left, most = int((self._lp.edges == v).sum()), self._lp.bounds.item(v) + 1
        says = say(text, v=v, left=left, most=most)
        return Step("show", line, says, backdrop=self._picture(), listing=written_out(self._lp))

    def done(self, line: int) -> Step:
        problem, weight = self._problem, self._lp.costs.weight(self._tree)
        says = say(
            "Done: the edges with x = 1 are a tree, and no vertex has more edges than "
            "{delta:bounds}. It weighs {weight:f} ({ratio}). That is no more than the first "
            "LP's value of {first:f}, and so no more than any tree within {tighter}.",
            delta=problem.delta,
            weight=weight,
            ratio=against_mst(weight, problem.mst_weight, "the MST"),
            first=self._values[0],
            tighter="the bounds b" if problem.instance.bounds else f"b = {problem.delta - 1}",
        )
        return Step("phase", line, says, listing=written_out(self._lp))

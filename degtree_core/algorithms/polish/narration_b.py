"""What polish-b says. The edge that is to go next is always marked."""

import numpy as np

from degtree_core.algorithms.lin_kernighan.cut_vertices import LowerBound
from degtree_core.algorithms.lin_kernighan.layout import needs_path
from degtree_core.algorithms.lin_kernighan.search import Change
from degtree_core.algorithms.lin_kernighan.start import Start
from degtree_core.algorithms.mst.narration import first_edges
from degtree_core.algorithms.polish.narration import EXCHANGE, STARTS, MoveNarrator
from degtree_core.cancelling import cancelled
from degtree_core.geometry.points import Edge, Ints, as_pairs
from degtree_core.model.algorithm import Problem
from degtree_core.model.steps import Overlay, Step, change
from degtree_core.model.words import say

REASONS = {
    "mst": "No spanning tree has a lower bottleneck than the MST, so the lower bound is "
    "B = {lower_bound:f}.",
    "leaf": "Vertex {inside:vs} may have only one edge, which must lead to a vertex that may have "
    "more. The best such edge is {lower_bound:f}, so that is the lower bound B.",
    "cut vertex": "With only the edges below {lower_bound:f}, vertex {cut_vertex[0]:v} is a cut "
    "vertex: the only link between {parts} components. But {cut_vertex:bound} lets it serve only "
    "{count} of them. So the lower bound is B = {lower_bound:f}.",
    "dead ends": "With only the edges below {lower_bound:f}, there are dead ends behind the cut "
    "{vertex_or_more} {cut_vertices:vs}. ",
}


class BottleneckPolishNarrator(MoveNarrator):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._lower_bound = 0.0
        self._longest: Edge = (0, 0)

    def start(self, line: int, start: Start) -> Step:
        text = STARTS[start.how]
        overlays = self._mark_longest(start.edges)
        if overlays:
            text += " Its heaviest edge is {longest:e} ({longest:len})."
        says = say(text, delta=self.problem.delta, longest=self._longest)
        return Step(
            "add", line, says, add=first_edges(self.problem, start.edges), overlays=overlays
        )

    def rebuilt(self, line: int, old: Ints, new: Ints) -> Step:
        text = "Rebuild with Lagrange multipliers: a penalty on each edge at a crowded vertex. "
        text += "That gives a tree whose heaviest edge is {longest:e} ({longest:len})."
        overlays = self._mark_longest(new)
        says = say(text, longest=self._longest)
        return change(line, says, as_pairs(old), as_pairs(new), overlays=overlays)

    def lower_bound(self, line: int, lower_bound: LowerBound, tree: Ints) -> Step:
        self._lower_bound, text, overlays = lower_bound.length, REASONS[lower_bound.reason], []
        cut_vertices = list(
            dict.fromkeys(
                component.cut_vertex
                for component in lower_bound.components
                if component.cut_vertex >= 0
            )
        )
        inside = [v for component in lower_bound.components for v in component.vertices.tolist()]
        if lower_bound.reason == "dead ends":
            if not needs_path(self.problem):
                text += "Each needs a leaf, and the bounds leave room for only {room} more."
            elif self.problem.bounds.min() == 1:
                text += "Each needs an end of the path, and the bounds of 1 leave {room:#end} free."
            else:
                text += "Each needs an end of the path, and a path has only two."
            text += " So the lower bound is B = {lower_bound:f}."
        if inside:
            overlays.append(Overlay("accent", "dead end", (), inside))
        if cut_vertices:
            overlays.append(Overlay("root", "cut vertex", (), cut_vertices))
        count = len(lower_bound.components)
        says = say(
            text,
            lower_bound=lower_bound.length,
            inside=inside[:1],
            cut_vertices=cut_vertices,
            vertex_or_more="vertex" if len(cut_vertices) == 1 else "vertices",
            cut_vertex=(cut_vertices[0] if cut_vertices else 0, self.problem.delta),
            count=count,
            parts=count + 1,
            room=count - 1,
        )
        return Step("phase", line, says, overlays=overlays, values=self._values(tree))

    def shortened(self, line: int, move: Change, tree: Ints) -> Step:
        gone, overlays = self._longest, self._mark_longest(tree)
        if move.successes > 1:
            text = "{move.successes:,} moves trade {edges:#edge}, and add none that is heavier."
        elif move.kicks:
            text = "No move takes out {gone:e}, but {move.kicks:#kick} and the repairs do: "
            text += EXCHANGE + "." + self.once(" A kick rewires a few edges at random.")
        else:
            text = f"The heaviest edge, {{gone:e}}, gives way: {EXCHANGE}."
            if gone not in move.remove:
                text = f"{EXCHANGE}."
        text += " The heaviest is now {longest:e} ({longest:len})."
        says = say(text, move=move, edges=len(move.add), gone=gone, longest=self._longest)
        values = self._values(tree)
        return change(line, says, move.remove, move.add, overlays=overlays, values=values)

    def stopped(self, met_line: int, stuck_line: int, tree: Ints) -> Step:
        overlays, line = self._mark_longest(tree), stuck_line
        if self.problem.costs.bottleneck(tree) <= self._lower_bound:
            text, line = "The heaviest edge has come down to B: no tree can do better.", met_line
        elif cancelled():
            text = "The time ran out with {longest:e} ({longest:len}) as the heaviest edge."
        else:
            text = (
                "Neither moves nor kicks take out {longest:e} ({longest:len}), so give up. It may "
                "be the best possible, but only B = {lower_bound:f} is proved."
            )
        says = say(text, longest=self._longest, lower_bound=self._lower_bound)
        return Step("phase", line, says, overlays=overlays)

    def finish(self, line: int, tree: Ints) -> Step:
        costs = self.problem.costs
        says = say(
            "Done: no vertex has more edges than {delta:bounds}. The bottleneck is {longest:f}, "
            "and the tree weighs {weight:f}.",
            delta=self.problem.delta,
            longest=costs.bottleneck(tree),
            weight=costs.weight(tree),
        )
        return Step("phase", line, says, backdrop=())

    def _mark_longest(self, tree: Ints) -> list[Overlay]:
        if not len(tree):
            return []
        [self._longest] = as_pairs(np.sort(tree[[self.problem.costs.of(tree).argmax()]]))
        return [Overlay("focus", "heaviest edge", [self._longest])]

    def _values(self, tree: Ints) -> dict[str, float]:
        longest = self.problem.costs.bottleneck(tree)
        return {"heaviest edge": longest, "lower bound": self._lower_bound}

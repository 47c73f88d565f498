"""What polish says. Each kind of move is explained once, and after that only named."""

from typing import Any

from degtree_core.algorithms.lin_kernighan.layout import needs_path
from degtree_core.algorithms.lin_kernighan.search import Change
from degtree_core.algorithms.lin_kernighan.start import Start
from degtree_core.algorithms.mst.narration import first_edges
from degtree_core.cancelling import NO_TREE, cancelled
from degtree_core.errors import DegtreeError, Stopped, Stuck
from degtree_core.geometry.points import Ints, as_pairs
from degtree_core.model.algorithm import Problem
from degtree_core.model.solution import Proof
from degtree_core.model.steps import Step, change
from degtree_core.model.words import Once, say

STARTS = {
    "mst": "Start from the minimum spanning tree. No vertex has more edges than {delta:bounds}, "
    "so no tree can do better.",
    "greedy": "Start from the greedy tree: take the edges lightest first, and skip any that closes "
    "a cycle, overloads a vertex or leaves a component no way to join the rest.",
    "cube": "Start from Cube2's path, in which no edge spans more than three edges of the MST.",
    "sweep": "The time ran out before a good start was ready, so join the vertices in one sweep.",
    "mended": "The greedy tree runs out of edges here, so swaps make room for those that it lacks. "
    "Start from that tree.",
    "low degree": "The greedy tree runs out of edges here, so start from the tree that Fürer and "
    "Raghavachari's search finds.",
    "forest": "Take the edges lightest first, and skip any that closes a cycle or overloads a "
    "vertex. The edges run out before this forest is a tree.",
}
EXCHANGE = "{move.remove:es} out, {move.add:es} in"
EXPLANATIONS = {
    "Swap": " A swap trades one edge for a lighter one.",
    "2-opt move": " A 2-opt move removes two edges and joins the components another way.",
    "3-opt move": " A 3-opt move removes three edges, so a whole component can move elsewhere.",
    "Lin–Kernighan chain": " Each new edge of a chain pushes an old one out at its far end, until "
    "the loose ends meet with a saving.",
}


def no_first_tree() -> DegtreeError:
    if cancelled():
        return Stopped(NO_TREE)
    return Stuck("neither swaps nor multipliers turn its greedy forest into a tree.")


class MoveNarrator:
    """What both polish and polish-b say."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.once = Once()

    def named(self, move: Change) -> tuple[str, str]:
        """What a move is called, and its explanation if that is still to be given."""
        name = list(EXPLANATIONS)[min(len(move.remove), 4) - 1]
        return name, self.once(EXPLANATIONS[name])

    def move(self, line: int, move: Change) -> Step:
        if move.successes > 1:
            text = "{move.successes:,} moves trade {edges:#edge} and save {move.saving:f}."
        else:
            name, explanation = self.named(move)
            text = f"{name}: {EXCHANGE}. That saves {{move.saving:f}}.{explanation}"
        return self.step(line, text, move)

    def step(self, line: int, text: str, move: Change, **more: Any) -> Step:
        says = say(text, move=move, edges=len(move.add), failed=move.kicks - move.successes)
        return change(line, says, move.remove, move.add, **more)


class WeightPolishNarrator(MoveNarrator):
    def start(self, line: int, start: Start) -> Step:
        says = say(
            STARTS[start.how] + " It weighs {weight:f}.",
            delta=self.problem.delta,
            weight=self.problem.costs.weight(start.edges),
        )
        return Step("add", line, says, add=first_edges(self.problem, start.edges))

    def no_move(self, line: int, tree: Ints) -> Step:
        if cancelled():
            return Step("phase", line, "The time ran out while moves were still being tried.")
        says = say(
            "The search finds no move that lightens this {shape}. It is a local optimum, of "
            "weight {weight:f}.",
            shape="path" if needs_path(self.problem) else "tree",
            weight=self.problem.costs.weight(tree),
        )
        return Step("phase", line, says)

    def rebuilt(self, line: int, old: Ints, new: Ints, proof: Proof) -> Step:
        saving = self.problem.costs.weight(old) - self.problem.costs.weight(new)
        text = "Rebuild with Lagrange multipliers: a penalty on each edge at a crowded vertex. "
        if len(old) < len(new):
            text += "That gives a first tree. "
        else:
            text += "That saves {saving:f}. " if saving else "That gives no lighter tree. "
        if proof.optimal:
            text += "They also prove that no tree within the bounds is lighter."
        else:
            text += "They also give a lower bound of {bound:f}."
        says = say(text, saving=saving, bound=proof.lower_bound)
        return change(line, says, as_pairs(old), as_pairs(new))

    def kick(self, line: int, move: Change) -> Step:
        if move.successes > 1:
            text = "{move.successes:,} of {move.kicks:,} more kicks work, and save {move.saving:f}."
        else:
            text = "After {failed:#failed kick}, one works" if move.kicks > 1 else "A kick works"
            text += f": with its repairs, {EXCHANGE}. That saves {{move.saving:f}}."
            text += self.once(
                " A kick rewires a few edges at random. If the repairs do not make up for it, it "
                "is undone."
            )
        return self.step(line, text, move)

    def no_kick(self, line: int, tried: int, optimal: bool) -> Step:
        if optimal:
            return Step("phase", line, "The weight has met the lower bound: no tree is lighter.")
        text = "The time ran out after" if cancelled() else "The search ends after"
        return Step("phase", line, say(text + " {tried:#kick} in all.", tried=tried))

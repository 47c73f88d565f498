"""What the algorithms that grow a tree say: `prim`, `rpm` and `mhc`."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from degtree_core.algorithms.growth.referee import GrowthReferee
from degtree_core.algorithms.statements import LAST_PLACE
from degtree_core.geometry.points import Edge, as_edges, edge
from degtree_core.geometry.trees import degrees
from degtree_core.model.algorithm import Problem, Referee
from degtree_core.model.instance import Instance
from degtree_core.model.steps import FULL, MARKS, OPEN, Overlay, State, Step, change
from degtree_core.model.words import Words, counted, say


def planting(line: int, root: int) -> Step:
    says = say("The tree starts as the root alone, vertex {root:v}.", root=root)
    backdrop = [Overlay("root", "root", (), [root])]
    return Step("mark", line, says, marks={root: OPEN}, backdrop=backdrop)


def offering(line: int, referee: Referee, newest: int, open_count: int, left: int) -> Step:
    """`newest` is the vertex that joined last, and `left` counts those outside."""
    says = partial(_tell_offers, newest, open_count, left)
    return Step("show", line, says, fine=True, listing=referee.listing)


def _tell_offers(_newest: int, open_count: int, left: int, words: Words) -> str:
    """Say how many vertices are open and how many outside.

    The first argument is not used, but old pickled traces still pass it.
    """
    text = "The tree has {count:#open vertex/open vertices}, and {left:#vertex is/vertices are} "
    text += "still outside. Look at the offers."
    if open_count == 1 and left > 1 and 1 in (words.instance.bounds or ()):
        text += f" {LAST_PLACE}"
    return words(text, count=open_count, left=left)


class Ties:
    """Finds the edges that tied with a chosen edge, but only when that step's sentence is read."""

    def __init__(self, problem: Problem, referee: GrowthReferee) -> None:
        self._referee, self._delta, self._options = referee, problem.delta, problem.options
        self._joins: list[Edge] = []

    def record(self, u: int, v: int) -> Callable[[Instance], list[Edge]]:
        """Note the next join, and return the function that finds its ties."""
        self._joins.append((u, v))
        return partial(self._after, len(self._joins) - 1)

    def _after(self, count: int, instance: Instance) -> list[Edge]:
        edges = as_edges(self._joins[:count])
        degree, bounds = degrees(len(instance), edges), instance.degree_bounds(self._delta)
        marks = np.where(degree < bounds, MARKS.index(OPEN), MARKS.index(FULL)) * (degree > 0)
        if not count:
            marks[self._options["root"]] = MARKS.index(OPEN)
        return self._referee.tied(State(instance, self._delta, self._options, edges, degree, marks))


def joining(
    line: int, u: int, v: int, newest: int, u_full: int, v_full: int, ties: Ties | None
) -> Step:
    """Tree vertex u takes in v, which may leave either with no room."""
    marks = {v: FULL if v_full else OPEN}
    if u_full:
        marks[u] = FULL
    says = partial(
        _tell_joining, u, v, newest, marks, find_ties=ties.record(u, v) if ties else None
    )
    return Step("add", line, says, add=[edge(u, v)], marks=marks)


def _tell_joining(
    u: int,
    v: int,
    newest: int,
    marks: dict[int, str],
    words: Words,
    find_ties: Callable[[Instance], list[Edge]] | None = None,
) -> str:
    filled = [w for w in (u, v) if marks.get(w) == FULL]
    text = "The cheapest offer is {link:e} ({link:len}), so the tree "
    text += (
        "carries on from vertex {u:v}." if u == newest else "goes back to grow from vertex {u:v}."
    )
    if tied := find_ties(words.instance) if find_ties else []:
        text += " It ties with {tied:es}; a tie goes to the vertices that come first."
    if filled:
        text += " That leaves {filled:vertices} full."
    mst = words.instance.mst  # the MST's rows are sorted
    row = bisect_left(mst, edge(u, v), key=tuple)
    if row == len(mst) or tuple(mst[row]) != edge(u, v):
        text += " The MST does not use this edge."
    return words(text, link=(u, v), u=u, filled=filled, tied=tied)


class ClimbNarrator:
    """Tells of the trees that `mhc` keeps, and counts its climbs and the tries between them.

    Where missing edges leave vertices outside a tree, its `weight` is only a score. That is
    compared, but never told or charted.
    """

    def __init__(self, instance: Instance) -> None:
        self._words = Words(instance)
        self._edges: Sequence[Edge] = ()
        self._weight, self._best = 0.0, float("inf")
        self._climb, self._told_at = 1, 0

    def _outside(self, edges: Sequence[Edge]) -> int:
        return len(self._words.instance) - 1 - len(edges)

    def _tree(self, edges: Sequence[Edge], weight: float) -> str:
        if left := self._outside(edges):
            return f"a tree that leaves {counted(left, 'vertex', 'vertices')} outside"
        return f"a tree of weight {self._words.figure(weight)}"

    def start(self, line: int, edges: Sequence[Edge], weight: float) -> Step:
        return self._show(line, "A random table grows {tree}.", edges, weight)

    def kept(
        self,
        line: int,
        edges: Sequence[Edge],
        weight: float,
        done: int,
        mutation: tuple[int, int, int],
    ) -> Step:
        """`mutation` is a vertex, with its allele before and after."""
        failed, self._told_at = done - self._told_at - 1, done
        v, was, allele = mutation
        text = "After {failed:#failed try/failed tries}, " if failed else "At the next try, "
        text += "an allele of vertex {v:v} goes from {was} to {allele}. That brings in {new:es} "
        if self._outside(self._edges):
            text += "and gives {tree}."
        elif self._climb == 1:
            text += "and saves {saving:f}."
        elif abs(weight - self._best) <= self._words.instance.costs.rounding(weight):
            text += "and saves {saving:f}, which equals the record."
        elif weight < self._best:
            text += "and saves {saving:f}: a new record."
        else:
            text += "and saves {saving:f}; the record is still {behind:f} lighter."
        new = sorted(set(edges) - set(self._edges))
        step = self._show(
            line, text, edges, weight, failed=failed, v=v, was=was, allele=allele, new=new
        )
        step.overlays = (Overlay("focus", "allele changed", (), (v,)),)
        return step

    def restart(self, line: int, edges: Sequence[Edge], weight: float, done: int) -> Step:
        failed, self._told_at = done - self._told_at, done
        text = (
            "After {failed:#failed try/failed tries}, climb {climb} ends at {old}. "
            "A new random table starts again from {tree}."
        )
        old = self._tree(self._edges, self._weight)
        step = self._show(line, text, edges, weight, failed=failed, old=old)
        self._climb += 1
        return step

    def back_to_best(self, line: int, edges: Sequence[Edge], weight: float) -> Step:
        return self._show(line, "Take the best seen in {climb:#climb}: {tree}.", edges, weight)

    def _show(
        self, line: int, text: str, edges: Sequence[Edge], weight: float, **facts: object
    ) -> Step:
        says = say(
            text,
            tree=self._tree(edges, weight),
            saving=self._weight - weight,
            behind=weight - self._best,
            climb=self._climb,
            **facts,
        )
        old, self._edges, self._weight = self._edges, edges, weight
        self._best = min(self._best, weight)
        values = {} if self._outside(edges) else {"this climb": weight, "best weight": self._best}
        return change(line, says, old, edges, values=values)

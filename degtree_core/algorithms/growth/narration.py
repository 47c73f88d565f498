"""What the algorithms that grow a tree say: `prim`, `rpm` and `mhc`."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import partial

from degtree_core.geometry.points import Edge, edge
from degtree_core.model.algorithm import Referee
from degtree_core.model.steps import FULL, OPEN, Overlay, Step, change
from degtree_core.model.words import Words, say


def planting(line: int, root: int) -> Step:
    says = say("The tree starts as the root alone, vertex {root:v}.", root=root)
    backdrop = [Overlay("root", "root", (), [root])]
    return Step("mark", line, says, marks={root: OPEN}, backdrop=backdrop)


def offering(line: int, referee: Referee, newest: int, open_count: int, left: int) -> Step:
    """`newest` is the vertex that joined last, and `left` counts those outside."""
    says = partial(_tell_offers, newest, open_count, left)
    return Step("show", line, says, fine=True, listing=referee.listing)


def _tell_offers(newest: int, open_count: int, left: int, words: Words) -> str:
    outside = "the last vertex" if left == 1 else f"the {left:,} vertices outside"
    if open_count == 1:
        text = "Vertex {newest:v} has joined. There is only one open vertex to reach {outside}."
    else:
        text = "Vertex {newest:v} has joined. Now {count:,} open vertices compete for {outside}."
    if open_count == 1 and left > 1 and 1 in (words.instance.bounds or ()):
        text += " Its last edge may not go to a vertex with a bound of 1, which would end growth."
    return words(text, newest=newest, count=open_count, outside=outside)


def joining(line: int, u: int, v: int, newest: int, u_full: int, v_full: int) -> Step:
    """Tree vertex u takes in v, which may leave either with no room."""
    marks = {v: FULL if v_full else OPEN}
    if u_full:
        marks[u] = FULL
    says = partial(_tell_joining, u, v, newest, marks)
    return Step("add", line, says, add=[edge(u, v)], marks=marks)


def _tell_joining(u: int, v: int, newest: int, marks: dict[int, str], words: Words) -> str:
    filled = [w for w in (u, v) if marks.get(w) == FULL]
    text = "The shortest offer is {link:e} ({link:len}), so the tree "
    text += "carries on from {u:v}." if u == newest else "goes back to grow from {u:v}."
    if filled:
        text += " That leaves {filled:vs} full."
    mst = words.instance.mst  # its rows are in order
    row = bisect_left(mst, edge(u, v), key=tuple)
    if row == len(mst) or tuple(mst[row]) != edge(u, v):
        text += " The MST does not use this edge."
    return words(text, link=(u, v), u=u, filled=filled)


class ClimbNarrator:
    """Tells of the trees that `mhc` keeps, and counts its climbs and the tries between them."""

    def __init__(self) -> None:
        self._edges: Sequence[Edge] = ()
        self._weight, self._best = 0.0, float("inf")
        self._climb, self._told_at = 1, 0

    def start(self, line: int, edges: Sequence[Edge], weight: float) -> Step:
        return self._show(line, "A random table grows a tree of weight {weight:n}.", edges, weight)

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
        text += "an allele of {v:v} goes from {was} to {allele}. "
        text += "That brings in {new:es} and saves {saving:n}"
        if self._climb == 1:
            text += "."
        elif weight < self._best:
            text += ": a new record."
        else:
            text += "; the record is still {behind:n} lighter."
        new = sorted(set(edges) - set(self._edges))
        step = self._show(
            line, text, edges, weight, failed=failed, v=v, was=was, allele=allele, new=new
        )
        step.overlays = (Overlay("focus", "allele changed", (), (v,)),)
        return step

    def restart(self, line: int, edges: Sequence[Edge], weight: float, done: int) -> Step:
        failed, self._told_at = done - self._told_at, done
        text = (
            "Climb {climb} is stuck at {old:n} after {failed:#failed try/failed tries}. "
            "A new random table starts again from {weight:n}."
        )
        step = self._show(line, text, edges, weight, failed=failed, old=self._weight)
        self._climb += 1
        return step

    def back_to_best(self, line: int, edges: Sequence[Edge], weight: float) -> Step:
        text = "Take the lightest tree seen in {climb:#climb}, of weight {weight:n}."
        return self._show(line, text, edges, weight)

    def _show(
        self, line: int, text: str, edges: Sequence[Edge], weight: float, **facts: object
    ) -> Step:
        says = say(
            text,
            weight=weight,
            saving=self._weight - weight,
            behind=weight - self._best,
            climb=self._climb,
            **facts,
        )
        old, self._edges, self._weight = self._edges, edges, weight
        self._best = min(self._best, weight)
        values = {"this climb": weight, "best weight": self._best}
        return change(line, says, old, edges, values=values)

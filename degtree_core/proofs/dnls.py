"""DNLS always ends: a pair of counts falls at every swap, and a swap always exists."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from degtree_core.errors import NoTreeFits
from degtree_core.geometry import trees
from degtree_core.geometry.points import Ints, as_edges, edge
from degtree_core.model.algorithm import Steps
from degtree_core.model.steps import LOCKED, PLAIN, Overlay
from degtree_core.model.words import say
from degtree_core.proofs import premises
from degtree_core.proofs.claim import Claim, Prover, measure
from degtree_core.running import record

OUTLINE = (
    "count the pair (unlocked vertices, excess at locked ones)",
    "each swap relieves an overloaded vertex:",
    "    if a vertex stops being unlocked, the first count falls",
    "    if none does, the second count falls",
    "so the pair falls in dictionary order, and cannot for ever",
    "while a vertex is overloaded, a swap exists:",
    "    cut one of its edges, and join a leaf of each side",
    "so DNLS ends, with a tree within the bounds",
)


def steps(prover: Prover) -> Steps:
    problem = prover.problem
    marks: dict[int, str] = {}
    yield from premises.bounds_of_two(prover, 1)
    pair = problem.n, 0
    text = (
        "Count the unlocked vertices and the excess at the locked ones: this pair starts at "
        "{pair}, and we show that it falls at every swap."
    )
    yield prover.show(1, say(text, pair=pair), tree=problem.mst)
    try:
        run = record(problem.instance, "dnls", problem.delta, {}, "moves")
    except NoTreeFits:  # with too few edges for any tree within the bounds, it does not start
        yield from premises.complete(prover, 6, _NEEDS_EDGES)
        raise
    for swap, locking in pairwise(run):
        if swap.kind != "swap":
            continue
        marks |= locking.marks
        degree = trees.degrees(problem.n, list(prover.edges ^ {*swap.remove, *swap.add}))
        before, pair = pair, _pair(degree - problem.bounds, marks)
        line, text = (3, _FIRST_FALLS) if pair[0] < before[0] else (4, _SECOND_FALLS)
        falls = measure((pair, "the pair now"), "<", (before, "the pair before"))
        yield prover.move(line, text, falls, swap.remove, swap.add, marks=locking.marks)
    text = (
        "Each swap lowers the first count, or keeps it and lowers the second, and neither goes "
        "below 0, so the swaps must come to an end."
    )
    if not marks and not run.stuck:
        text += " Here no vertex is overloaded, so there are none. Tighter bounds may show some."
    yield prover.show(5, text)
    last = set(prover.edges)
    yield from premises.complete(prover, 6, _NEEDS_EDGES)
    yield from _a_swap_exists(prover, marks)
    yield prover.show(
        8,
        "The swaps come to an end, and never while a vertex is overloaded, so DNLS ends with a "
        "tree within the bounds, whatever it weighs.",
        tree=last,
        marks=marks,
    )


_NEEDS_EDGES = "that a swap always exists needs an edge between every two vertices"
_FIRST_FALLS = (
    "This swap lowers an unlocked vertex, which is never unlocked again, so the first count "
    "falls, whatever the second does."
)
_SECOND_FALLS = (
    "This swap marks no new vertex, and semi-locked ones are never overloaded, so it relieves a "
    "locked one; as no locked degree rises, the second count falls."
)


def _pair(over: Ints, marks: Mapping[int, str]) -> tuple[int, int]:
    return len(over) - len(marks), sum(over.item(v) for v in marks if marks[v] == LOCKED)


def _a_swap_exists(prover: Prover, marks: Mapping[int, str]) -> Steps:
    """The steps that show that an allowed swap always exists, on the MST if it has an overloaded
    vertex."""
    problem = prover.problem
    over = trees.degrees(problem.n, problem.mst) - problem.bounds
    cutting = (
        "Cut any edge of an overloaded vertex: each side is then a lone vertex or has a leaf, and "
        "the overloaded vertex is neither."
    )
    joining = (
        "Joining such a vertex of each side is allowed: neither was overloaded, so neither is "
        "locked, and each ends with at most two edges."
    )
    if over.max() <= 0:
        yield prover.show(6, cutting)
        yield prover.show(7, joining)
        return
    v = int(over.argmax())
    cut = next(link for link in problem.mst if v in link)
    rest = as_edges([link for link in problem.mst if link != cut])
    side, loose = trees.components(problem.n, rest)[1], trees.degrees(problem.n, rest) <= 1
    near, far = (np.flatnonzero(loose & (side == side[end])) for end in (v, sum(cut) - v))
    spans = problem.costs.between(near[:, None], far)
    i, j = np.unravel_index(spans.argmin(), spans.shape)
    link = edge(near.item(i), far.item(j))
    ends = Overlay("focus", "leaf or lone vertex", (), link)
    yield prover.show(
        6,
        "Back at the MST, we show that a swap exists. " + cutting,
        tree=problem.mst,
        marks=dict.fromkeys(marks, PLAIN),
        overlays=[Overlay("fault", "edge to cut", [cut]), ends],
    )
    yield prover.move(7, joining, remove=[cut], add=[link], overlays=[ends])


DNLS = Claim(
    "dnls",
    "Why DNLS always ends",
    "DNLS always ends, with a tree within the bounds.",
    "Every bound is at least 2. That a swap exists needs a complete graph.",
    OUTLINE,
    steps,
    algorithm="dnls",
)

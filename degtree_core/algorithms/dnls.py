"""Diminishing neighbourhood local search: relieve a vertex, then never let it relapse."""

from functools import partial

import numpy as np

from degtree_core.machinery.swaps.choices import LightestUnlocked
from degtree_core.machinery.swaps.referee import SwapReferee
from degtree_core.machinery.swaps.tree import SwapTree
from degtree_core.model.algorithm import PAPER, Algorithm, Problem, Steps
from degtree_core.model.steps import LOCKED, SEMI_LOCKED, Candidate, Listing, Overlay, State, Step
from degtree_core.model.words import Words
from degtree_core.narration.mst import finish, lay_mst
from degtree_core.narration.swaps import take, weighing

PSEUDOCODE = (
    "T ← MST; every vertex is unlocked",
    "while some degree exceeds δ:",
    "    N ← swaps that relieve such a vertex and raise no locked or full semi-locked one",
    "    take the lightest swap in N",
    "    each vertex that lost an edge: lock it if above δ, else semi-lock it",
    "    (this is a new cut in the integer program)",
    "return T",
)
REFEREE = SwapReferee(LightestUnlocked)


def dnls(problem: Problem) -> Steps:
    tree, delta = SwapTree(problem), problem.delta
    status: dict[int, str] = {}  # a vertex that is not in here is unlocked
    neighbourhood = LightestUnlocked(tree, status)
    yield lay_mst(problem, 1)
    while tree.excess > 0:
        yield weighing(tree, 3, REFEREE, "relieves an overloaded vertex and respects the locks")
        swap = neighbourhood.best()
        yield take(tree, swap, 4, "no allowed swap is lighter")
        marks = {v: LOCKED if tree.degree[v] > delta else SEMI_LOCKED for v in swap.lowered}
        yield locking(tree, marks, status)
        status.update(marks)
        yield cutting(tree, [v for v in swap.lowered if tree.degree[v] >= delta])
        neighbourhood.update(swap)
    yield finish(problem, 7, tree.ends)


def locking(tree: SwapTree, marks: dict[int, str], status: dict[int, str]) -> Step:
    changed = {v: mark for v, mark in marks.items() if status.get(v) != mark}
    fallen = [(v, tree.degree[v], v in changed) for v in marks]
    return Step("mark", 5, partial(_tell_locks, fallen, tree.delta), marks=changed)


def _tell_locks(fallen: list[tuple[int, int, bool]], delta: int, words: Words) -> str:
    sentences = []
    for v, degree, changed in fallen:
        if degree > delta:
            fate = ", still above δ, so it {verb} locked: it may gain no edge."
        else:
            fate = ", within δ, so it {verb} semi-locked: it may never pass δ again."
        verb = "is" if changed else "stays"
        sentences.append(words("Vertex {v:v} fell to degree {d}" + fate, v=v, d=degree, verb=verb))
    return " ".join(sentences)


def cutting(tree: SwapTree, relieved: list[int]) -> Step:
    cuts = [(v, tree.degree[v]) for v in relieved]
    summed = [tree.edges[slot] for v in relieved for slot in tree.slots[v]]
    overlay = Overlay("accent", "new cut", summed)
    says = partial(_tell_cuts, cuts)
    return Step("show", 6, says, fine=True, cuts=cuts, overlays=(overlay,), listing=cuts_in_force)


def _tell_cuts(cuts: list[tuple[int, int]], words: Words) -> str:
    sums = " and ".join(
        words("Σ x(e) ≤ {most} over the edges at {v:v}", v=v, most=m) for v, m in cuts
    )
    return (
        f"In the integer program this adds the cut {sums}. "
        "The last tree breaks it, so the search can never return there."
    )


def cuts_in_force(state: State) -> Listing:
    words, marked = Words(state.instance), np.flatnonzero(state.marks)
    most = np.maximum(state.degree[marked], state.delta)
    rows = [
        Candidate(words("Σ x(e) at vertex {v:v}", v=marked.item(row)), f"≤ {most[row]}")
        for row in np.argsort(-most, kind="stable")[:20]
    ]
    return Listing(f"Degree limits in force: {len(marked):,}", rows)


DNLS = Algorithm(
    "dnls",
    "DNLS",
    dnls,
    PSEUDOCODE,
    family="Edge swaps",
    summary="Diminishing neighbourhood local search: the lightest relieving swap, under locks.",
    citation=PAPER,
    referee=REFEREE,
)

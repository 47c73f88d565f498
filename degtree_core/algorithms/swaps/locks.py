"""DNLS's lock rule, and what it says after a swap: who is locked now, and what that forbids."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from degtree_core.algorithms.statements import LOCKING
from degtree_core.algorithms.swaps.choices import LightestUnlocked
from degtree_core.algorithms.swaps.narration import forbid
from degtree_core.algorithms.swaps.tree import SwapTree
from degtree_core.geometry.points import as_pairs
from degtree_core.model.algorithm import Verdict
from degtree_core.model.steps import (
    LOCKED,
    SEMI_LOCKED,
    SILENT,
    Candidate,
    ForbiddenSwap,
    Listing,
    Overlay,
    State,
    Step,
)
from degtree_core.model.words import Words, among

SHOWN = 20
MOST_LIT = 30
"""The edges of a hub with more are not picked out at every step."""

FORBIDDEN_UP_TO = 10_000
"""The search for forbidden swaps outgrows that for allowed ones, so larger runs do without it."""


def lock_state(degree: int, bound: int) -> str:
    """The state of a vertex whose degree has just fallen."""
    return LOCKED if degree > bound else SEMI_LOCKED


class LockRule:
    """The same rule, for a student who is asked for the state."""

    names: Sequence[str] = ("unlocked", SEMI_LOCKED, LOCKED)

    def due(self, after: State, vertex: int) -> str:
        return lock_state(after.degree.item(vertex), after.bounds.item(vertex))

    def judge(self, after: State, vertex: int, answer: str) -> Verdict:
        due = self.due(after, vertex)
        text = Words(after.instance)(
            "Vertex {v:v} fell to degree {degree}, {side} {bound:bound}, so it is {due}",
            v=vertex,
            degree=after.degree[vertex],
            side="still above" if due == LOCKED else "within",
            bound=(vertex, after.delta),
            due=due,
        )
        if answer == due:
            return Verdict(True, True, f"{text}.")
        return Verdict(True, False, f"{text}, not {answer}.", LOCKING)


def forbidden_swap(neighbourhood: LightestUnlocked, status: dict[int, str]) -> ForbiddenSwap | None:
    """The swap that would win now but for a lock. It is only for show, and DNLS never needs it."""
    problem = neighbourhood.tree.problem
    if not (problem.narrated and problem.n <= FORBIDDEN_UP_TO):
        return None
    if not (found := neighbourhood.forbidden()):
        return None
    swap, by = found
    return forbid(swap, by, status[by])


def locking(tree: SwapTree, line: int, marks: dict[int, str], status: dict[int, str]) -> Step:
    if tree.problem.wanted == "tree":
        return SILENT
    changed = {v: mark for v, mark in marks.items() if status.get(v) != mark}
    if not tree.problem.narrated:
        return Step("mark", line, "", marks=changed)
    fallen = [(v, tree.degree[v], mark, v in changed) for v, mark in marks.items()]
    return Step("mark", line, partial(_tell_locks, fallen, tree.delta), marks=changed)


def _tell_locks(fallen: list[tuple[int, int, str, bool]], delta: int, words: Words) -> str:
    return " ".join(
        words(
            "Vertex {v:v} is down to degree {degree}, {side} {bound:bound}, so it {verb} {mark}.",
            v=v,
            degree=degree,
            side="still above" if mark == LOCKED else "within",
            bound=(v, delta),
            verb="is" if changed else "stays",
            mark=mark,
        )
        for v, degree, mark, changed in fallen
    )


def limiting(tree: SwapTree, line: int, lowered: Sequence[int], before: dict[int, str]) -> Step:
    """The limits that the new locks set. Each is a cut in the paper's integer program.

    `before` holds the marks as they were before the swap.
    """
    if not tree.problem.narrated:
        return SILENT
    relieved = [v for v in lowered if tree.degree[v] >= tree.bound[v]]
    cuts = [(v, tree.degree[v]) for v in relieved]
    counted_edges = [link for v, most in cuts if most <= MOST_LIT for link in tree.edges_at(v)]
    overlay = Overlay("accent", "edges that the cut counts", counted_edges)
    says = partial(_tell_limits, cuts)
    added = [v for v in lowered if before.get(v) != SEMI_LOCKED]
    listing = partial(_limits, added=added, tightened=[v for v in added if v in before])
    return Step("show", line, says, fine=True, cuts=cuts, overlays=(overlay,), listing=listing)


def _tell_limits(cuts: list[tuple[int, int]], words: Words) -> str:
    limits = " and ".join(
        words("the degree of vertex {v:v} is at most {most}", v=v, most=most) for v, most in cuts
    )
    return (
        f"From now on {limits}. Such a limit is a cut: it shuts out the previous tree, but every "
        "tree within the bounds obeys it."
    )


def _limits(state: State, added: Sequence[int] = (), tightened: Sequence[int] = ()) -> Listing:
    """The cuts in force, the new ones first. A vertex that is `tightened` loses its weaker cut."""
    words, marked = Words(state.instance), np.flatnonzero(state.marks)
    most = np.maximum(state.degree, state.bounds)
    rows = []
    for v in marked[np.lexsort((-most[marked], ~np.isin(marked, added)))][:SHOWN].tolist():
        edges = as_pairs(state.edges[np.any(state.edges == v, axis=1)])
        status = ["added"] * (v in added) + ["tight"] * (len(edges) == most.item(v))
        text = words("vertex {v:v}, {mark}", v=v, mark=state.mark(v))
        rows.append(Candidate(text, f"degree ≤ {most[v]}", lights=edges, status=", ".join(status)))
        if v in tightened:
            text = words("vertex {v:v}, before", v=v)
            rows.append(Candidate(text, f"degree ≤ {most[v] + 1}", lights=edges, status="dropped"))
    return Listing(f"Limits so far (cuts), {among(len(rows), len(marked) + len(tightened))}", rows)

"""The LP of a small graph written out, a row for each constraint that it has at a step."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from degtree_core.algorithms.exact.branch_and_cut.support import INTEGRAL
from degtree_core.algorithms.iterative_relaxation.program import SpanningTreeLP
from degtree_core.geometry.points import Edge, Flags, as_pairs
from degtree_core.model.steps import Candidate, Listing, State
from degtree_core.model.words import Words

MOST_VERTICES = 20
"""The LP of a larger instance is not written out."""

MOST_TERMS = 4
"""A longer sum is given in words."""


class Constraint(NamedTuple):
    """The x of `edges` add up to at most `limit`. They are the edges at one vertex, or among a
    set of `vertices`. `total` is their sum, once the LP is solved."""

    vertices: Sequence[int]
    edges: Sequence[Edge]
    limit: int
    total: float | None
    status: str


def as_fraction(value: float) -> str:
    """'1/2', which cannot be taken for a cost."""
    near = Fraction(value).limit_denominator(20)
    return str(near) if abs(near - value) < 1e-6 else f"{value:.2f}"


def written_out(
    lp: SpanningTreeLP, solved: bool = True, old_sets: int | None = None
) -> Callable[[State], Listing] | None:
    """A step's listing of the LP as it is now. Sets after the first `old_sets` are marked added."""
    if lp.costs.n > MOST_VERTICES:
        return None

    def constraint(vertices: list[int], counted: Flags, limit: int, mark: str) -> Constraint:
        total = float(lp.x[counted].sum()) if solved else None
        tight = total is not None and mark != "dropped" and total > limit - INTEGRAL
        status = ", ".join(filter(None, [mark, "tight" if tight else ""]))
        return Constraint(vertices, as_pairs(lp.edges[counted]), limit, total, status)

    degree_rows = [
        constraint([v], np.any(lp.edges == v, axis=1), bound, "" if lp.in_force[v] else "dropped")
        for v, bound in enumerate(lp.bounds.tolist())
    ]
    set_rows = [
        constraint(
            np.flatnonzero(members).tolist(),
            np.all(members[lp.edges], axis=1),
            int(members.sum()) - 1,
            "added" if old_sets is not None and number >= old_sets else "",
        )
        for number, members in enumerate(lp.sets)
    ]
    set_rows = list({tuple(row.vertices): row for row in set_rows}.values())  # a set may come twice
    # What has changed comes first, since a panel may have room for only a few rows.
    rows = sorted(degree_rows + set_rows, key=lambda row: row.status in ("", "tight"))
    return partial(_listing, as_pairs(lp.edges), lp.value if solved else None, rows)


def _listing(
    edges: list[Edge], value: float | None, rows: list[Constraint], state: State
) -> Listing:
    words, needed = Words(state.instance), len(state.instance) - 1
    objective = "" if value is None else words("{value:f}", value=value)
    return Listing(
        f"The LP's rows so far, {len(rows) + 2} in all",
        [
            Candidate("minimise Σ cost × x, 0 ≤ x ≤ 1", objective, lights=edges),
            Candidate(f"all edges: Σ x = {needed}", objective and str(needed), lights=edges),
            *(_row(words, row) for row in rows),
        ],
    )


def _row(words: Words, row: Constraint) -> Candidate:
    terms = " + ".join(words("x({link:e})", link=link) for link in row.edges[:MOST_TERMS])
    if not 0 < len(row.edges) <= MOST_TERMS:
        terms = f"Σ x over {len(row.edges)} edges"
    where = "at {vertices:vs}" if len(row.vertices) == 1 else "no cycle in {vertices:vs}"
    text = f"{words(where, vertices=row.vertices)}: {terms} ≤ {row.limit}"
    total = "" if row.total is None else as_fraction(row.total)
    return Candidate(text, total, lights=row.edges, status=row.status)

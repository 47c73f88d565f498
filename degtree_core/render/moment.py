"""Everything there is to show at one step, before any view or theme is chosen."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from degtree_core.costs.base import Costs
from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge, Floats, Ints, as_edges, edge
from degtree_core.model.instance import Instance
from degtree_core.model.solution import Solution
from degtree_core.model.steps import Candidate, ForbiddenSwap, Listing, Overlay, State, Step
from degtree_core.model.trace import Trace, backdrop_at, state_at
from degtree_core.render.sheet import CROWD
from degtree_core.render.theme import (
    FORBIDDEN,
    FORBIDDEN_OUT,
    GRAPH,
    HUES,
    LIT,
    PICKED,
    PREVIEW,
    PREVIEW_OUT,
)

MOST_MOVING = 60
"""A step that changes more edges than this appears at once."""

SMALL_GRAPH, SPARSE, MOST_SPARSE = 200, 5, 20_000
"""A graph's edges are drawn if they number at most SMALL_GRAPH, or at most SPARSE for each vertex
and MOST_SPARSE in all."""

CANDIDATES_DRAWN = 40
NOTHING = Step("phase", 0, "")


class Moment(NamedTuple):
    """The state after a step, with that step. `extras` are the viewer's own overlays, and
    `lengths` asks for the length of every edge in play to be written on it."""

    state: State
    step: Step = NOTHING
    backdrop: Sequence[Overlay] = ()
    listing: Listing | None = None
    extras: Sequence[Overlay] = ()
    lengths: bool = False
    entering_next: Sequence[Edge] = ()
    """At a step that has a forbidden swap, the edges that the next step adds."""

    @property
    def _viewers_hues(self) -> set[str]:
        """The colours that the viewer's own overlays use. The step's overlays of those colours are
        left out, so that each colour has one meaning."""
        shown = (one for one in self.extras if len(one.edges) or len(one.vertices))
        return {HUES[one.style] for one in shown if one.style in HUES}

    @property
    def passing(self) -> list[Overlay]:
        """The overlays that are drawn for this step alone."""
        hues = self._viewers_hues
        own = [*self.step.overlays, *forbidden_overlays(self.step.forbidden, self.entering_next)]
        return [*(one for one in own if HUES.get(one.style) not in hues), *self.extras]

    @property
    def lasting(self) -> list[Overlay]:
        """The overlays that outlast the step, the lowest first."""
        return [*graph_of(self.state.instance), *self.backdrop]

    @property
    def overlays(self) -> list[Overlay]:
        return [*self.lasting, *self.passing]

    @property
    def moves(self) -> bool:
        """Is the step shown as a motion? Laying down or lifting a whole tree is not, and
        nor is a phase, such as the return to the best tree at the end."""
        add, remove = len(self.step.add), len(self.step.remove)
        if self.step.kind == "phase":
            return False
        return 0 < add + remove <= (MOST_MOVING if add and remove else 1)

    @property
    def entering(self) -> Sequence[Edge]:
        return self.step.add if self.moves else ()

    @property
    def leaving(self) -> Sequence[Edge]:
        return self.step.remove if self.moves else ()

    @property
    def parts_tree(self) -> bool:
        """Should one side of the leaving edge be shaded? It is for a swap on few enough points,
        unless the user's own move is on show."""
        swap = self.step.kind == "swap" and len(self.state.instance) <= CROWD
        return swap and HUES[PICKED] not in self._viewers_hues

    @property
    def candidates(self) -> Sequence[Candidate]:
        return self.listing.rows[:CANDIDATES_DRAWN] if self.listing else ()

    def pointed_at(self) -> Ints:
        """The vertices that are lit, with the ends of the edges that are."""
        lights = [one for one in self.extras if one.style == LIT]
        ends = [v for one in lights for v in (*one.vertices, *as_edges(one.edges).flat)]
        return np.unique(np.array(ends, dtype=np.intp))

    def offers(self) -> tuple[list[Edge], list[Edge]]:
        """The edges that the best candidate would add, and those that only the others would."""
        best = {edge(*link) for row in self.candidates[:1] for link in row.add}
        others = {edge(*link) for row in self.candidates[1:] for link in row.add}
        if others and HUES["candidate"] in self._viewers_hues:
            others = set()
        return sorted(best), sorted(others - best)

    def action(self) -> Ints:
        """The vertices that the step is about."""
        step, edges = self.step, [*self.entering, *self.leaving]
        if self.listing and self.listing.rows:
            edges += [*self.listing.rows[0].add, *self.listing.rows[0].remove]
        parts: list[ArrayLike] = [
            as_edges(edges).ravel(),
            list(step.marks) if len(step.marks) <= 8 else [],
        ]
        previews = [one for one in self.extras if one.style in (PREVIEW, PREVIEW_OUT)]
        for overlay in (*step.overlays, *previews):
            if len(overlay.edges) + len(overlay.vertices) <= MOST_MOVING and not len(overlay.radii):
                parts += [as_edges(overlay.edges).ravel(), list(overlay.vertices)]
        return np.unique(np.concatenate(parts).astype(np.intp))

    def spots(self) -> Floats:
        """The points of the step that are not vertices yet."""
        return np.vstack(
            [np.empty((0, 2)), *(np.reshape(one.spots, (-1, 2)) for one in self.step.overlays)]
        )


def forbidden_overlays(swap: ForbiddenSwap | None, entering: Sequence[Edge] = ()) -> list[Overlay]:
    """The two edges of a swap that a lock forbids, and a ring round the vertex that forbids it.

    Its new edge is crossed out, unless that is `entering` all the same, by another swap.
    """
    if swap is None:
        return []
    ring = Overlay(FORBIDDEN, "forbids it", (), [] if swap.by is None else [swap.by])
    if edge(*swap.add) in {edge(*link) for link in entering}:
        crossed = Overlay(FORBIDDEN, "forbidden: out, for the same new edge", [swap.remove])
        return [Overlay(FORBIDDEN_OUT, "", [swap.remove]), crossed, ring]
    leaving = Overlay(FORBIDDEN_OUT, "forbidden: out", [swap.remove])
    return [leaving, Overlay(FORBIDDEN, "forbidden: in", [swap.add]), ring]


def graph_of(instance: Instance) -> list[Overlay]:
    """Every edge of a graph, if they are few or sparse enough to leave the tree in sight."""
    if not instance.is_graph:
        return []
    count = instance.costs.edge_count
    if not 0 < count <= max(SMALL_GRAPH, min(SPARSE * len(instance), MOST_SPARSE)):
        return []
    return [Overlay(GRAPH, "edge of the graph", _edges_of(instance.costs))]


@lru_cache(maxsize=2)
def _edges_of(costs: Costs) -> Ints:
    return costs.edges()


def moment_at(trace: Trace, k: int, listing: Listing | None = None) -> Moment:
    step = trace[k - 1] if k else NOTHING
    following = trace[k].add if step.forbidden and k < len(trace) else ()
    return Moment(state_at(trace, k), step, backdrop_at(trace, k), listing, entering_next=following)


def lit(vertices: Sequence[int] = (), edges: Sequence[Edge] = ()) -> Overlay:
    """An overlay that highlights these vertices and edges, as when the pointer is over their name.
    The edges need not be in the tree."""
    return Overlay(LIT, "", edges, vertices)


def beside_optimum(edges: Ints, best: Solution) -> list[Overlay]:
    """The overlays that lay the best tree known over these edges."""
    others, n = as_edges(best.edges), len(best.instance)
    name = "the optimal tree" if best.optimal else "the best tree found"
    return [
        Overlay("differs", f"not in {name}", edges[~trees.among(edges, others, n)]),
        Overlay("optimum", f"only in {name}", others[~trees.among(others, edges, n)]),
    ]


def tried_on(moment: Moment, candidate: Candidate) -> Moment:
    """The moment as it would be after a candidate, with the loads that it would leave."""
    state, n = moment.state, len(moment.state.instance)
    add, remove = (np.sort(as_edges(edges), axis=1) for edges in (candidate.add, candidate.remove))
    kept = state.edges[~trees.among(state.edges, np.vstack([add, remove]), n)]
    edges = np.vstack([kept, add])
    previews = Overlay(PREVIEW_OUT, "would leave", remove), Overlay(PREVIEW, "would enter", add)
    after = replace(state, edges=edges, degree=trees.degrees(n, edges))
    extras = *moment.extras, *previews
    return moment._replace(state=after, step=NOTHING, listing=None, extras=extras)


def bare(instance: Instance) -> Moment:
    """Points with no tree."""
    zeros = np.zeros(len(instance), dtype=np.intp)
    return Moment(State(instance, 2, {}, as_edges([]), zeros, zeros))

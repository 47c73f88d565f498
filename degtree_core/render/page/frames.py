"""A run as a page plays it. A frame holds a step's words and overlays, and only what it changes."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from degtree_core.cancelling import tracked
from degtree_core.geometry import trees
from degtree_core.geometry.points import Edge, as_edges, as_pairs, edge
from degtree_core.model.steps import MARKS, Listing, Overlay, State, Step
from degtree_core.model.trace import Trace, listing_at
from degtree_core.model.words import Words
from degtree_core.render import legend
from degtree_core.render.figure import CANDIDATES_UP_TO, extent, frames_of, status_of
from degtree_core.render.links import terms
from degtree_core.render.moment import Moment, bare, graph_of, moment_at
from degtree_core.render.page import search
from degtree_core.render.page.document import Page, lights
from degtree_core.render.page.plan import Plan, pairs
from degtree_core.render.rows import is_struck, rows_at
from degtree_core.render.search_tree import best_tree_at
from degtree_core.render.step_words import sentence_at

MOST_FRAMES, VERTICES_IN_ALL_FRAMES = 20_000, 20_000_000
"""A longer run shows only some of its steps. Each frame takes time that grows with the vertices."""

COSTS_UP_TO = 60
"""On more points there is no room to write lengths, so the page holds none."""

SHADED_UP_TO = 200
"""On more vertices, the smaller component of a swap is not shaded."""

Extras = Callable[[State], Sequence[Overlay]]
"""Gives what to lay over the tree of any step, such as the optimum."""


def steps_shown(trace: Trace, notes: list[str], most: int = MOST_FRAMES) -> list[int]:
    """The steps that a page shows of a run. If those are not all, it adds a note."""
    return frames_of(trace, most, notes, VERTICES_IN_ALL_FRAMES)


def share_run(
    page: Page,
    trace: Trace,
    steps: Sequence[int],
    extras: Extras = lambda state: (),
    lengths: bool = False,
) -> int:
    """Add a run to a page, and return its index. Its frames are position 0 and then `steps`."""
    solution, instance = trace.solution, trace.solution.instance
    frames = _Frames(page, trace, extras, lengths)
    positions = [0, *filter(None, steps)]
    listed = list(map(frames.at, tracked(positions, len(positions), "The export was cancelled.")))
    if nodes := search.search_nodes(trace, positions):
        page.styles |= search.STYLES
        for k, frame in zip(positions, listed, strict=True):
            frame["best"] = best_tree_at(trace, k)
    pseudocode = [
        {"indent": len(line) - len(line.lstrip()), "says": page.sentence(terms(line.strip()))}
        for line in trace.pseudocode
    ]
    bounds = instance.degree_bounds(solution.delta).tolist() if instance.bounds else solution.delta
    return page.share(
        {
            "drawing": frames.plan.index,
            "bounds": bounds,
            "pseudocode": pseudocode,
            "costs": frames.costs(),
            "search": nodes or None,
            "frames": listed,
        }
    )


class _Frames:
    """Makes the frames of one run, which must be asked for in order."""

    def __init__(self, page: Page, trace: Trace, extras: Extras, lengths: bool) -> None:
        self._page, self._trace, self._extras, self._lengths = page, trace, extras, lengths
        instance = self._instance = trace.solution.instance
        self.plan = Plan(page, instance, instance.positions, extent(trace))
        self._last = bare(instance).state
        self._costed = instance.is_graph or len(instance) <= COSTS_UP_TO
        self._drawn: set[Edge] = {
            link for one in graph_of(instance) for link in as_pairs(as_edges(one.edges))
        }

    def at(self, k: int) -> dict[str, Any]:
        page, trace, n = self._page, self._trace, len(self._instance)
        moment = moment_at(trace, k, listing_at(trace, k) if n <= CANDIDATES_UP_TO else None)
        moment = moment._replace(extras=self._extras(moment.state), lengths=self._lengths)
        passing = [one for one in (*moment.passing, *_marks_of(moment)) if _draws(one)]
        lasting = list(filter(_draws, moment.backdrop))
        entries = legend.entries_on(moment, self.plan.sheet)
        shaded = moment.parts_tree and n <= SHADED_UP_TO and bool(moment.step.add)
        changes = self._changes(moment.state)
        if self._costed:
            for edges in (changes["add"], *(one.edges for one in (*passing, *lasting))):
                self._drawn.update(edge(u, v) for u, v in pairs(edges))
        parts = {
            **changes,
            "layers": [self.plan.layer(one, lasting=True) for one in lasting]
            + [self.plan.layer(one) for one in passing],
            "focus": moment.action().tolist(),
            "parted": pairs(moment.step.add)[0] if shaded else None,
            "line": moment.step.line,
        }
        frame = {name: part for name, part in parts.items() if part} | {
            "says": page.sentence(sentence_at(trace, k)),
            "status": status_of(trace, k),
            "legend": page.share(
                [entry._asdict() for entry in entries if shaded or entry != legend.COMPONENT]
            ),
        }
        if moment.listing and moment.listing.rows:
            frame["listing"] = self._listing(moment.listing, moment.step)
        return frame

    def _changes(self, state: State) -> dict[str, Any]:
        last, self._last, n = self._last, state, len(self._instance)
        marked = np.flatnonzero(state.marks != last.marks).tolist()
        return {
            "add": pairs(state.edges[~trees.among(state.edges, last.edges, n)]),
            "remove": pairs(last.edges[~trees.among(last.edges, state.edges, n)]),
            "marks": {v: MARKS[state.marks[v]] for v in marked},
        }

    def _listing(self, listing: Listing, step: Step) -> int:
        rows = [
            {"text": row.text, "value": row.value, "status": row.status, "struck": is_struck(row)}
            | lights((), [*row.remove, *row.add, *row.lights])
            for row in rows_at(step, listing, self._instance)
        ]
        heading = self._page.sentence(terms(listing.title))
        return self._page.share({"heading": heading, "rows": list(map(self._page.share, rows))})

    def costs(self) -> dict[str, str]:
        """The cost, in writing, of each edge that some frame draws."""
        words, links = Words(self._instance), sorted(self._drawn)
        costs = self._instance.costs.of(links).tolist() if links else []
        return {
            f"{u}-{v}": words.figure(cost)
            for (u, v), cost in zip(links, costs, strict=True)
            if cost < np.inf
        }


def _marks_of(moment: Moment) -> list[Overlay]:
    """The step's own edges and its candidates, which the window animates, as overlays."""
    best, others = moment.offers()
    return [
        Overlay("candidate", "", others),
        Overlay("favourite", "", best),
        Overlay("leaving", "", moment.leaving),
        Overlay("entering", "", moment.entering),
    ]


def _draws(overlay: Overlay) -> bool:
    parts = overlay.edges, overlay.vertices, overlay.segments, overlay.spots, overlay.angles
    return any(map(len, parts))

"""An exercise on a page: the student makes an algorithm's moves.

The page draws the tree and records moves. It holds no algorithm: homework is marked later, and
practice is given the referee's verdict on every move that it can record.
"""

import json
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from degtree_core.geometry.points import Floats
from degtree_core.model.instance import Instance
from degtree_core.model.steps import State
from degtree_core.model.trace import Trace
from degtree_core.model.words import Words
from degtree_core.render.page.document import Page
from degtree_core.render.page.plan import Plan
from degtree_core.render.theme import PICKED, PICKED_OUT, PREVIEW, PREVIEW_OUT
from degtree_core.teaching import marking, rules
from degtree_core.teaching.pages import words
from degtree_core.teaching.tutor import Tutor

ROOM = 0.085
"""Vertices are drawn at least this far apart, as a fraction of the picture's longer side."""

MOST_EDGES_DRAWN = 50
"""A graph with more edges shows only its tree, and the student reads the table."""

LENGTHS_UP_TO = 12
"""On more points, an exercise starts without the lengths written on its edges."""


def exercise_page(run: Trace, kind: str, whose: str, page: Page, more: Mapping[str, Any]) -> str:
    """A page with one exercise on a whole run. `whose` is HTML, and the rest is as for
    `exercise_view`."""
    referee, instance = marking.referee_of(run), run.solution.instance
    start, heading = marking.decisions(run, referee)[0].before, rules.title_of(run)
    view = exercise_view(page, run, referee, start, kind, more)
    page.screens.append({"view": view | {"lengths": len(instance) <= LENGTHS_UP_TO}})
    # A homework page that is made again finds the moves that were made on the old one.
    identity = json.dumps(
        [kind, whose, heading, instance.points.tolist(), start.bounds.tolist(), more]
    )
    return page.html(kind.capitalize(), heading, whose=whose, identity=identity)


def exercise_view(
    page: Page, run: Trace, referee: Tutor, start: State, kind: str, more: Mapping[str, Any]
) -> dict[str, Any]:
    """Add an exercise to a page. The student goes on from `start`. `kind` is one of those in
    `words`, and `more` is the data that the script needs for it."""
    instance, locks, swaps = start.instance, referee.locks, referee.decides == "swap"
    root, (graph, remark) = start.options.get("root"), graph_data(page, start)
    page.styles |= {PICKED, PICKED_OUT, PREVIEW, PREVIEW_OUT, "candidate"}
    if not swaps and root is None:  # a forest, whose degrees play no part
        graph["bounds"] = None
    drawn = _draws_every_edge(instance)
    exercise = {
        "kind": kind,
        "marks": {v: start.mark(v) for v in np.flatnonzero(start.marks).tolist()},
        "swaps": swaps,
        "root": root,
        "locks": locks.names if locks else None,
        "asks_states": bool(locks) and kind != words.WHY_NOT,
        "rule": rules.rule_of(run, referee),
        "prompts": words.prompts(kind, instance, swaps, drawn, grows=root is not None),
        "legend": words.legend_of(instance, swaps, bool(locks), drawn, grows=root is not None),
    }
    return {"exercise": page.share(graph | exercise | dict(more)), "remark": remark}


def graph_data(page: Page, start: State) -> tuple[dict[str, Any], str]:
    """What any exercise needs of its instance and its first tree, and a remark on the picture."""
    instance, written = start.instance, Words(start.instance)
    positions, moved = _positions(instance.positions)
    costs = instance.costs.matrix().tolist()
    data = {
        "drawing": Plan(page, instance, positions, positions, _draws_every_edge(instance)).index,
        "edges": sorted(np.sort(start.edges).tolist()),
        "bounds": start.bounds.tolist(),
        "costs": [[cost if cost < math.inf else None for cost in row] for row in costs],
        "decimals": written.decimals,
        "exact": written.exact,
    }
    return data, _remark(instance, moved)


def _draws_every_edge(instance: Instance) -> bool:
    return instance.is_graph and instance.costs.edge_count <= MOST_EDGES_DRAWN


def _remark(instance: Instance, moved: bool) -> str:
    if not instance.to_scale:
        return "The picture is not to scale: go by the numbers."
    return "Crowded vertices are drawn apart. The lengths are the true ones." if moved else ""


def _positions(points: Floats) -> tuple[Floats, bool]:
    """Where the vertices are drawn, within a unit square, and whether any had
    to be pushed away from a neighbour so that both can be clicked."""

    def fitted(at: Floats) -> Floats:
        inside: Floats = (at - at.min(axis=0)) / (float(np.ptp(at, axis=0).max()) or 1.0)
        return inside

    at = fitted(points)
    room = min(ROOM, 0.9 / len(at)) if np.ptp(at, axis=0).min() < ROOM else ROOM
    if _apart(at)[1].min() >= room:
        return at, False
    turns = 2.4 * np.arange(len(at))  # points that coincide need a direction to part in
    at += 1e-4 * np.column_stack([np.cos(turns), np.sin(turns)])
    for _ in range(200):
        offset, distance = _apart(at)
        push = np.maximum(room - distance, 0) / np.maximum(distance, 1e-12)
        at += (offset * push[..., None]).sum(axis=1) / 4
    return fitted(at), True


def _apart(at: Floats) -> tuple[Floats, Floats]:
    """The offset and the distance between each two points. A point is far from itself."""
    offset = at[:, None] - at
    return offset, np.hypot(offset[..., 0], offset[..., 1]) + 9 * np.eye(len(at))

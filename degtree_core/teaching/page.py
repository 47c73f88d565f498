"""An exercise as one HTML file that needs nothing installed and no network.

The page draws the tree and records moves. It holds no algorithm: homework is marked later, and
a practice page is given the referee's verdict on every move that it can record.
"""

import hashlib
import json
import math
from collections.abc import Mapping
from html import escape
from string import Template
from typing import Any

import numpy as np

import degtree_resources
from degtree_core.geometry.points import Floats
from degtree_core.model.instance import Instance
from degtree_core.model.steps import FULL, LOCKED, OPEN, SEMI_LOCKED
from degtree_core.model.trace import Trace
from degtree_core.model.words import Words
from degtree_core.render.scene import OUTLINES
from degtree_core.render.theme import BADGES, DARK, LIGHT, LIT, OVERLOADED, VERMILION, Theme, pen
from degtree_core.teaching import marking, rules

ROOM = 0.085
"""Vertices are drawn at least this far apart, as a fraction of the picture's longer side."""

LONGEST_NAME = 12
MOST_EDGES_DRAWN = 50
_CIRCLE = "M-.5 0a.5 .5 0 1 0 1 0a.5 .5 0 1 0-1 0Z"


def exercise_page(run: Trace, mode: str, whose: str, more: Mapping[str, Any]) -> str:
    """`mode` is "homework" or "practice", and `more` is the data that its script needs.
    `whose` is HTML."""
    heading, data = rules.title_of(run), {**_exercise(run), **more}
    points = run.solution.instance.points.tolist()
    identity = json.dumps([mode, whose, heading, points, data["bounds"], more])
    data["key"] = "degtree-" + hashlib.sha256(identity.encode()).hexdigest()[:16]
    return Template(template("exercise.html")).substitute(
        title=escape(f"{mode.capitalize()}: {heading}"),
        kind=mode.capitalize(),
        heading=escape(heading),
        whose=whose,
        rule="".join(f"<li>{escape(line)}</li>" for line in rules.rule_of(run)),
        colours=colours(),
        style=template("page.css") + template("exercise.css"),
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        script="\n".join(template(f"{name}.js") for name in ("board", "moves", mode, "controls")),
    )


def template(name: str) -> str:
    return degtree_resources.text(f"templates/{name}")


def colours() -> str:
    """The window's two themes as CSS variables."""

    def variables(theme: Theme) -> str:
        pens = {"leaving": "leaving", "entering": "entering", "shade": "component", "due": LIT}
        named = theme._asdict() | {name: pen(style, theme).colour for name, style in pens.items()}
        return ":root { " + " ".join(f"--{name}: {value};" for name, value in named.items()) + " }"

    return f"{variables(LIGHT)}\n@media (prefers-color-scheme: dark) {{ {variables(DARK)} }}"


def _exercise(run: Trace) -> dict[str, Any]:
    instance, referee = run.solution.instance, marking.referee_of(run)
    start = marking.decisions(run, referee)[0].before
    swaps, locks = referee.decides == "swap", referee.locks
    positions, moved = _positions(instance.positions)
    words, costs = Words(instance), instance.costs.matrix().tolist()
    legend = (
        [OVERLOADED, "excess", *([LOCKED, SEMI_LOCKED] if locks else [])] if swaps else [OPEN, FULL]
    )
    return {
        "swaps": swaps,
        "locks": locks.names if locks else None,
        "root": run.solution.options.get("root"),
        "costs": [[cost if cost < math.inf else None for cost in row] for row in costs],
        "noun": instance.costs.noun,
        "graph": instance.costs.edges().tolist() if _shows_every_edge(instance) else [],
        "positions": positions.round(4).tolist(),
        "spacing": round(float(_apart(positions)[1].min()), 4),
        "names": _names(instance),
        "bounds": start.bounds.tolist(),
        "own_bounds": instance.degree_bounds(0).tolist(),
        "edges": sorted(np.sort(start.edges).tolist()),
        "places": words.decimals,
        "exact": words.exact,
        "look": _look(),
        "legend": legend,
        "remark": _remark(instance, moved),
    }


def _shows_every_edge(instance: Instance) -> bool:
    return not instance.to_scale and instance.costs.edge_count <= MOST_EDGES_DRAWN


def _remark(instance: Instance, moved: bool) -> str:
    if not instance.to_scale:
        return "The picture is not to scale: go by the numbers."
    return "Crowded vertices are drawn apart. The lengths are the true ones." if moved else ""


def _names(instance: Instance) -> list[str]:
    """The labels, cut short if that leaves no two alike."""
    labels = [instance.label(v) for v in range(len(instance))]
    short = [
        name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 1] + "…" for name in labels
    ]
    return short if len(set(short)) == len(set(labels)) else labels


def _positions(points: Floats) -> tuple[Floats, bool]:
    """Where the vertices are drawn, within a unit square with y downwards, and whether any had
    to be pushed away from a neighbour so that both can be clicked."""

    def fitted(at: Floats) -> Floats:
        inside: Floats = (at - at.min(axis=0)) / (float(np.ptp(at, axis=0).max()) or 1.0)
        return inside

    at = fitted(points * (1, -1))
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


def _look() -> dict[str, dict[str, Any]]:
    """The signs that the window draws, as SVG paths of size 1."""

    def sign(label: str, form: str, fill: str, scale: float) -> dict[str, Any]:
        rings = ("L".join(f"{x:.2f} {y:.2f}" for x, y in ring) for ring in OUTLINES.get(form, ()))
        outline = "".join(f"M{ring}Z" for ring in rings) or _CIRCLE
        return {"label": label, "outline": outline, "fill": fill, "scale": scale}

    signs = {
        name: sign(name, BADGES[name].form, BADGES[name].fill, max(BADGES[name].size, 0.7))
        for name in (OVERLOADED, LOCKED, SEMI_LOCKED, OPEN, FULL)
    }
    return signs | {"excess": sign("one edge over the bound", "plus", VERMILION, 1.0)}

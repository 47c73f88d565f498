"""A step as a JSON object, and back."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from degtree_core.algorithms.branch_and_bound.narration import node_listing
from degtree_core.costs.base import Costs
from degtree_core.errors import DegtreeError, brief
from degtree_core.geometry.points import edge
from degtree_core.io.fields import edge_list, field, number_rows, typed, vertex
from degtree_core.model.algorithm import Referee
from degtree_core.model.instance import printable
from degtree_core.model.moves import exact_weights
from degtree_core.model.steps import (
    KINDS,
    MARKS,
    OUTCOMES,
    OVERLAY_STYLES,
    SEARCH_STYLES,
    Candidate,
    ForbiddenSwap,
    Listing,
    Overlay,
    SearchNode,
    State,
    Step,
    told,
)
from degtree_core.model.trace import Trace, listing_at, timeline
from degtree_core.model.words import Words

STORED_ROWS, STORED_CONSTRAINTS = 8, 100
_ROW_KEYS = "text", "value", "add", "remove"
"""These are written even when they are empty."""


def step_objects(trace: Trace, with_candidates: bool) -> Iterator[dict[str, Any]]:
    """The steps of a run, with the figures that follow from them. These are never read back."""
    instance, index = trace.solution.instance, timeline(trace)
    words, change = Words(instance), index.changes(instance.costs)[0]
    for k, (step, weight) in enumerate(zip(trace, exact_weights(trace), strict=True), 1):
        result = step_object(step, words)
        if len(step.add) or len(step.remove):
            result.update(change=change.item(k), weight=weight, excess=index.excess.item(k))
        if with_candidates and not step.node and (listing := listing_at(trace, k)):
            # Moves may be cut short, but a linear program is useful only whole.
            moves = any(len(row.add) for row in listing.rows)
            kept = listing.rows[:STORED_ROWS] if moves else listing.rows[:STORED_CONSTRAINTS]
            rows = [_candidate_object(row, instance.costs) for row in kept]
            result["candidates"] = {"title": listing.title, "rows": rows}
        yield result


def _candidate_object(row: Candidate, costs: Costs) -> dict[str, Any]:
    result = {key: part for key, part in row._asdict().items() if key in _ROW_KEYS or len(part)}
    if len(row.add) and len(row.remove):
        result["change"] = costs.weight(row.add) - costs.weight(row.remove)
    return result


def step_object(step: Step, words: Words) -> dict[str, Any]:
    result: dict[str, Any] = {
        "kind": step.kind,
        "line": step.line,
        "text": told(step, words),
        "add": list(step.add),
        "remove": list(step.remove),
        "marks": {str(v): mark for v, mark in step.marks.items()},
    }
    further = {
        "fine": step.fine,
        "weighs": step.listing is not None,
        "values": step.values,
        "cuts": [{"vertex": v, "at_most": most} for v, most in step.cuts],
        "overlays": [_overlay_object(overlay) for overlay in step.overlays],
    }
    result.update({key: value for key, value in further.items() if value})
    if step.backdrop is not None:
        result["backdrop"] = [_overlay_object(overlay) for overlay in step.backdrop]
    if swap := step.forbidden:
        result["forbidden"] = {
            "remove": [swap.remove],
            "add": [swap.add],
            "change": swap.change,
            "by": swap.by,
            "text": swap.says if isinstance(swap.says, str) else swap.says(words),
        }
    if node := step.node:
        multipliers = {str(v): value for v, value in node.multipliers.items()}
        result["node"] = node._asdict() | {"multipliers": multipliers}
    return result


def _overlay_object(overlay: Overlay) -> dict[str, Any]:
    keys = "edges", "vertices", "radii", "segments", "spots", "texts", "notes", "angles"
    parts = {key: getattr(overlay, key) for key in keys}
    filled = {key: np.asarray(part).tolist() for key, part in parts.items() if len(part)}
    return {"style": overlay.style, "label": overlay.label, **filled}


def read_step(data: Any, n: int, referee: Referee | None) -> Step:
    marks = {}
    for key, mark in field(data, "marks", dict, {}).items():
        marks[_keyed_vertex(key, n, "a mark")] = _one_of(mark, MARKS, "mark")
    line = field(data, "line", int, 0)
    if not 0 <= line < 10**6:
        raise DegtreeError(f"there is no pseudocode line {brief(line)}.")
    step = Step(
        _one_of(field(data, "kind", str), KINDS, "kind of step"),
        line,
        _text(data, "text"),
        add=edge_list(data, "add", n, []),
        remove=edge_list(data, "remove", n, []),
        marks=marks,
        fine=field(data, "fine", bool, False),
        overlays=[_read_overlay(one, n) for one in field(data, "overlays", list, [])],
        values={k: typed(v, float, "a value") for k, v in field(data, "values", dict, {}).items()},
        cuts=[
            (vertex(field(cut, "vertex", int), n, "a cut"), field(cut, "at_most", int))
            for cut in field(data, "cuts", list, [])
        ],
    )
    if "backdrop" in data:
        step.backdrop = [_read_overlay(one, n) for one in field(data, "backdrop", list)]
    if "forbidden" in data:
        step.forbidden = _read_forbidden(data["forbidden"], n)
        step.says = _text(data, "text").removesuffix(str(step.forbidden.says)).rstrip()
    if "node" in data:
        step.node = _read_node(field(data, "node", dict), n)
        step.listing = partial(node_listing, step.node)
    elif "candidates" in data:
        step.listing = partial(_stored, _read_listing(data["candidates"], n))
    elif referee and field(data, "weighs", bool, False) and not step.cuts:
        step.listing = referee.listing
    return step


def _keyed_vertex(key: str, n: int, owner: str) -> int:
    return vertex(int(key) if key.isascii() and key.isdigit() and len(key) < 10 else key, n, owner)


def _read_node(data: Any, n: int) -> SearchNode:
    return SearchNode(
        field(data, "id", int),
        field(data, "parent", int, None),
        [edge(*link) for link in edge_list(data, "forced", n)],
        [edge(*link) for link in edge_list(data, "forbidden", n)],
        {
            _keyed_vertex(key, n, "a multiplier"): typed(value, float, "a multiplier")
            for key, value in field(data, "multipliers", dict).items()
        },
        field(data, "bound", float, None),
        _one_of(field(data, "outcome", str), OUTCOMES, "outcome"),
    )


def _one_of(value: Any, choices: tuple[str, ...], what: str) -> str:
    if value not in choices:
        raise DegtreeError(f"{brief(value)} is no {what}; those are {', '.join(choices)}.")
    return str(value)


def _text(owner: Any, key: str) -> str:
    return printable(field(owner, key, str, ""))


def _stored(listing: Listing, state: State) -> Listing:
    return listing


def _read_forbidden(data: Any, n: int) -> ForbiddenSwap:
    remove, add = edge_list(data, "remove", n), edge_list(data, "add", n)
    if len(remove) != 1 or len(add) != 1:
        raise DegtreeError("a forbidden swap removes one edge and adds one.")
    by = field(data, "by", int, None)
    by = None if by is None else vertex(by, n, "a forbidden swap")
    return ForbiddenSwap(remove[0], add[0], field(data, "change", float), by, _text(data, "text"))


def _read_listing(data: Any, n: int) -> Listing:
    rows = [
        Candidate(
            _text(row, "text"),
            _text(row, "value"),
            edge_list(row, "add", n, []),
            edge_list(row, "remove", n, []),
            edge_list(row, "lights", n, []),
            _text(row, "status"),
        )
        for row in field(data, "rows", list)
    ]
    return Listing(_text(data, "title"), rows)


def _read_overlay(data: Any, n: int) -> Overlay:
    def coordinates(key: str, width: int) -> list[list[float]]:
        rows = number_rows(field(data, key, list, []), width, key)
        return [[typed(value, float, "a coordinate") for value in row] for row in rows]

    vertices = [vertex(v, n, "an overlay") for v in field(data, "vertices", list, [])]
    radii = [typed(radius, float, "a radius") for radius in field(data, "radii", list, [])]
    if radii and len(radii) != len(vertices):
        raise DegtreeError("an overlay needs as many radii as vertices.")
    edges = edge_list(data, "edges", n, [])
    texts = [printable(typed(text, str, "a text")) for text in field(data, "texts", list, [])]
    if texts and len(texts) != len(edges):
        raise DegtreeError("an overlay needs as many texts as edges.")
    notes = [printable(typed(note, str, "a note")) for note in field(data, "notes", list, [])]
    spots = coordinates("spots", 2)
    if notes and len(notes) != len(vertices or spots):
        raise DegtreeError("an overlay needs as many notes as vertices, or else as spots.")
    angles = coordinates("angles", 4)
    if any(not 0 <= end - start <= 360 for *_, start, end in angles):
        raise DegtreeError("an overlay's angles must each span 0 to 360 degrees.")
    return Overlay(
        _one_of(field(data, "style", str), OVERLAY_STYLES + SEARCH_STYLES, "overlay style"),
        _text(data, "label"),
        edges,
        vertices,
        radii,
        coordinates("segments", 4),
        spots,
        texts,
        notes,
        angles,
    )
